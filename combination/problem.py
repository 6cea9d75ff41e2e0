"""Checked premises under one semantics. The library and the command both ask through this."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeAlias

from combination.output.solutions import listed
from combination.premises.imports import LoadedPremises, Premise
from combination.premises.loader import Loader
from combination.premises.locator import Locator
from embedding.languages.reading import read_any_graph
from embedding.rdf import TripleTable, from_rdflib
from embedding.reasoning.knowledge_base import KnowledgeBase, Retraction
from embedding.regimes import regime_for
from embedding.regimes.profiles import PROFILES, Profile, profile_named
from embedding.regimes.semantics import Semantics
from rif import model, syntax
from rif.builtins import STANDARD, Registry
from rif.checks import check_condition, check_documents
from rif.datatypes import SUPPORTED_DATATYPES
from rif.errors import Fault, InputError, reject, warn
from rif.gaps import Gap
from rif.input.formats import Format
from rif.input.source import Source
from rif.input.suggest import nearest_iri
from rif.reasoning import Answers, Budget
from rif.reasoning.monitor import Monitor
from rif.reasoning.verdict import Answer, Clash, Verdict
from rif.vocabulary import STANDARD_PREFIXES, SWRLB

if TYPE_CHECKING:
    from embedding.reasoning.proofs import ProofResult

Goal: TypeAlias = model.Formula | Source | Iterable[tuple[Any, Any, Any]]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of a problem, as `Combination` takes them."""

    profile: str | None = None
    rdf_version: str = "1.0"
    datatypes: Iterable[str] | None = None
    draft_2008: bool = False
    generalized: bool = False
    dl_safe: bool = False
    map: Mapping[str, str | os.PathLike[str]] = field(default_factory=dict)
    catalog: str | os.PathLike[str] | None = None
    allow_network: bool = False
    import_root: str | os.PathLike[str] | None = None
    ignore_imports: bool = False
    builtins: Registry = STANDARD
    budget: Budget = field(default_factory=Budget)
    monitor: Monitor = field(default_factory=Monitor)


class Problem:
    """Checked premises with the options under which questions about them are answered.

    Raises `InputError` for premises that cannot be used. Reasoning waits for a question. An update
    gives a new problem, and leaves this one as it was.
    """

    def __init__(
        self,
        premises: Iterable[Premise] | LoadedPremises,
        options: Options,
        loader: Loader | None = None,
    ) -> None:
        if options.rdf_version not in ("1.0", "1.1"):
            message = f"the RDF version is 1.0 or 1.1, not {options.rdf_version!r}"
            raise InputError(Fault("option", message))
        chosen = profile_named(options.profile) if options.profile else None
        datatypes = _datatypes(options.datatypes)
        self.options, self.loader = options, loader or _loader(options)
        if not isinstance(premises, LoadedPremises):
            premises = self.loader.read(premises)
        self._named_profile, self.premises = self._checked(premises, chosen, datatypes)
        self.is_bridged = bool(self._named_profile or self.premises.tables)
        self.semantics = Semantics(
            self._named_profile or PROFILES["simple"],
            rdf_11=options.rdf_version == "1.1",
            datatypes=datatypes,
            draft_2008=options.draft_2008,
            builtins=options.builtins,
        )
        if options.dl_safe:
            from embedding.regimes.dl_safe_rules import restricted

            self.regime = regime_for(restricted(self.premises, self.semantics), self.semantics)
        else:
            self.regime = regime_for(self.premises, self.semantics)
        self._bases: dict[bool, KnowledgeBase] = {}  # by whether they are bridged
        self._has_linted = False  # the premises
        self._dead_rules: set[Fault] = set()  # that have been warned of
        self._has_checked_rules = False

    def _checked(
        self, premises: LoadedPremises, chosen: Profile | None, datatypes: frozenset[str]
    ) -> tuple[Profile | None, LoadedPremises]:
        """The governing profile, and the premises as it completes them. Raises all the faults."""
        options, profile, missing, missed = self.options, None, list[Gap](), list[Gap]()
        faults = list(premises.forbidden_literals(draft_2008=options.draft_2008))
        with _collecting(faults):
            profile = _governing(chosen, premises.named_profile())
        if profile and profile.knows_owl:
            with _collecting(faults):
                premises, missing = self.loader.with_owl_imports(premises)
        with _collecting(faults):
            premises, missed = self.loader.with_swrl(premises, profile or PROFILES["simple"])
        with _collecting(faults):
            check_documents(premises.documents, datatypes=datatypes, builtins=options.builtins)
        reject(faults)
        missing = [] if options.ignore_imports else missing
        for gap in missing:
            warn(gap)
        return profile, replace(premises, gaps=[*missing, *missed])

    def with_more(self, more: Iterable[Premise], blank_prefix: str) -> "Problem":
        """The problem with these premises too. Results label their blank nodes `blank_prefix`."""
        premises = self.loader.read(more, self.premises)
        tables = premises.tables[len(self.premises.tables) :]
        if any(label.startswith(blank_prefix) for table in tables for label in table.blanks):
            message = "a blank node that came from a file or a rule cannot be given more triples"
            hint = "read the file with rdflib, whose blank nodes stay the caller's own"
            raise InputError(Fault("foreign-blank-node", message, hint=hint))
        other = self._updated(premises, tables, None)
        other._has_linted = self._has_linted
        return other

    def with_fewer(self, triples: Iterable[tuple[Any, Any, Any]], blank_prefix: str) -> "Problem":
        """The problem with these triples taken out of its graphs."""
        from embedding.rdf.removal import without

        unwanted, tables, removals = from_rdflib(triples), self.premises.tables, {}
        for number, table in enumerate(tables):
            own = _in_terms_of(unwanted, f"{blank_prefix}g{number}-") if table.source else unwanted
            if removal := without(table, own):
                removals[number] = removal
        if not removals:
            return self
        premises = self.premises.without({tables[n]: gone for n, gone in removals.items()})
        return self._updated(premises, [unwanted], Retraction(unwanted, removals))

    def _updated(
        self,
        premises: LoadedPremises,
        changes: Sequence[TripleTable],
        retraction: Retraction | None,
    ) -> "Problem":
        """The problem for changed premises, with each knowledge base that can be updated."""
        has_new_rules = len(premises.documents) != len(self.premises.documents)
        if has_new_rules or not self.is_bridged or any(map(self._reads, changes)):
            other = Problem(premises, self.options, self.loader)
            other._dead_rules = set(self._dead_rules)
        else:  # nothing needs checking again
            other = copy(self)
            other.premises, other.regime = premises, self.regime.with_graphs(premises)
        other._bases = {
            bridged: updated
            for bridged, base in self._bases.items()
            if bridged >= other.is_bridged and (updated := base.updated(other.regime, retraction))
        }
        return other

    def _reads(self, table: TripleTable) -> bool:
        """Whether the regime, or the reading or rewriting of rules, depends on these triples."""
        if self.options.dl_safe:
            from embedding.regimes.dl_safe_rules import valueless

            if any(valueless([table], self.semantics)):
                return True  # the rules are told of each such literal
        if self.premises.doubtful and not self.premises.doubtful.isdisjoint(table.iris):
            return True
        return self.regime.reads(table) or self._may_claim_builtin(table)

    def _may_claim_builtin(self, table: TripleTable) -> bool:
        """Whether the triples have a name that SWRL text, with no prefix, uses for a built-in."""
        if not any(own.source and own.source.format is Format.SWRL for own in self.premises.swrl):
            return False
        from embedding.languages.swrl.model import local_name

        builtins = {*map(local_name, STANDARD.iris(SWRLB))}
        return not builtins.isdisjoint(map(local_name, table.iris))

    def knowledge_base(self, *, about_graphs: bool = False) -> KnowledgeBase:
        """The premises, loaded. A question `about_graphs` bridges even rule documents alone."""
        self._lint()
        return self._base(about_graphs)

    def _base(self, about_graphs: bool) -> KnowledgeBase:
        bridged = self.is_bridged or about_graphs
        if bridged not in self._bases:
            budget, monitor = self.options.budget, self.options.monitor
            with monitor.phase("embed"):
                self._bases[bridged] = KnowledgeBase.load(
                    self.regime, bridged=bridged, budget=budget, monitor=monitor
                )
        return self._bases[bridged]

    def entails(self, goal: Goal, *, warn_of_clash: bool = False) -> Verdict:
        """Whether a condition or a graph follows from the premises.

        `warn_of_clash` is for callers who may never look at the verdict's reason.
        """
        read = self._goal(goal)
        base = self._base(isinstance(read, TripleTable))
        verdict = base.entails(read)
        if verdict.clash and warn_of_clash:
            _warn_of_clash(base, verdict.clash)
        if verdict.answer is Answer.NOT_ENTAILED:
            self._lint(read, is_denied=True)
        elif verdict.answer is Answer.UNKNOWN:
            self._warn_of_dead_rules()
        return verdict

    def query(self, asked: model.Formula | Source) -> Answers:
        """The values of a condition's free variables."""
        formula = self.condition(asked, free_variables=True)
        return listed(self.knowledge_base().query(formula), [formula, *self.premises.documents])

    def explain(
        self, goal: Goal | None, *, warn_of_clash: bool = False
    ) -> "tuple[ProofResult, dict[str, str]]":
        """The proof or failure of a goal, or with None of satisfiability; and its prefixes."""
        read = None if goal is None else self._goal(goal)
        base = self._base(isinstance(read, TripleTable))
        result = base.explain(read)
        if result.verdict.clash and warn_of_clash and read is not None:
            _warn_of_clash(base, result.verdict.clash, result)
        if result.verdict.answer in (Answer.NOT_ENTAILED, Answer.SATISFIABLE):
            self._lint(read, is_denied=read is not None)
        elif result.verdict.answer is Answer.UNKNOWN:
            self._warn_of_dead_rules()
        own = read.prefixes if isinstance(read, TripleTable) else {}
        return result, {**own, **self.premises.prefixes}

    def _warn_of_dead_rules(self) -> None:
        """Warn of the conditions of rules that can never hold, once."""
        if self._has_checked_rules or not self.premises.documents:
            return
        from combination.premises.dead_rules import DeadRules

        self._has_checked_rules = True
        for fault in DeadRules(self.premises, self.semantics).faults():
            if fault not in self._dead_rules:
                self._dead_rules.add(fault)
                warn(fault)

    def _lint(
        self, goal: model.Formula | TripleTable | None = None, *, is_denied: bool = False
    ) -> None:
        self._warn_of_dead_rules()
        if self._has_linted and goal is None:
            return
        from combination.premises.lint import Lint

        lint = Lint(self.premises, self._named_profile)
        faults = [] if self._has_linted else [*lint.of_premises(with_rdfs=is_denied)]
        self._has_linted = True
        for fault in (*faults, *(() if goal is None else lint.of_goal(goal))):
            warn(fault)

    def _goal(self, goal: Goal) -> model.Formula | TripleTable:
        read: model.Formula | TripleTable
        if isinstance(goal, Source) and goal.format.is_graph:
            contexts = self.loader.locator.context
            read = read_any_graph(goal, generalized=self.options.generalized, contexts=contexts)
        elif isinstance(goal, Source | model.Node):
            read = self.condition(goal, free_variables=False)
        else:
            read = from_rdflib(goal)
        if isinstance(goal, Source) and isinstance(read, TripleTable) and not len(read):
            warn(Fault("empty-goal", f"{goal.name} holds no triple, so anything entails it"))
        return read

    def condition(self, asked: model.Formula | Source, *, free_variables: bool) -> model.Formula:
        """Read a condition under the premises' prefixes, and check it."""
        if isinstance(asked, Source):
            asked = syntax.read_condition(asked, prefixes=self.premises.prefixes)
        datatypes, builtins = self.semantics.datatypes, self.semantics.builtins
        check_condition(
            asked, free_variables=free_variables, datatypes=datatypes, builtins=builtins
        )
        if free_variables:
            self._lint(asked)
        return asked


def _warn_of_clash(
    base: KnowledgeBase, clash: Clash, explained: "ProofResult | None" = None
) -> None:
    from combination.output.clash import clash_warning

    warn(clash_warning(*base.traced(clash, explained)), each_time=True)


def _loader(options: Options) -> Loader:
    network, root = options.allow_network, options.import_root
    locator = Locator(options.map, options.catalog, allow_network=network, root=root)
    return Loader(locator, generalized=options.generalized, builtins=options.builtins)


@contextmanager
def _collecting(faults: list[Fault]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults += error.faults


def _governing(chosen: Profile | None, named: Profile | None) -> Profile | None:
    """The user's choice, with a warning if the premises name a profile that it does not cover."""
    if chosen and named and chosen != named and named.name not in chosen.above:
        message = (
            f"the imports ask for the profile {named.name}, which {chosen.name} does not cover"
        )
        warn(Fault("weaker-profile", message, hint="leave out `profile` to follow the imports"))
    return chosen or named


def _datatypes(names: Iterable[str] | None) -> frozenset[str]:
    """The datatypes listed. `default` stands for all, and a name after a minus is left out."""
    if names is None:
        return SUPPORTED_DATATYPES
    listed = set(map(str, [names] if isinstance(names, str) else names))
    left_out = {_expanded(name[1:]) for name in listed if name.startswith("-")}
    iris = frozenset(_expanded(name) for name in listed - {"default"} if not name.startswith("-"))
    if "default" in listed:
        iris |= SUPPORTED_DATATYPES
    faults = []
    if left_out and "default" not in listed:
        message = "a datatype can be left out only of the default"
        faults.append(Fault("option", message, hint="begin the list of `datatypes` with default"))
    for iri in sorted((iris | left_out) - SUPPORTED_DATATYPES):
        meant = nearest_iri(iri, SUPPORTED_DATATYPES)
        hint = f"did you mean {meant}?" if meant else None
        faults.append(Fault("unknown-datatype", f"the datatype {iri} is not supported", hint=hint))
    reject(faults)
    return iris - left_out


def _expanded(name: str) -> str:
    prefix, _, local = name.partition(":")
    return STANDARD_PREFIXES[prefix] + local if prefix in STANDARD_PREFIXES else name


def _in_terms_of(table: TripleTable, prefix: str) -> TripleTable:
    """The triples with a file's own blank node labels, which results give with this prefix."""
    labels = [b.removeprefix(prefix) if b.startswith(prefix) else f" {b}" for b in table.blanks]
    return replace(table, blanks=labels)
