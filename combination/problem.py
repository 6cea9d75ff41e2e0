"""Checked premises under one semantics. The library and the command both ask through this."""

import os
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from combination.output.solutions import listed
from combination.premises.loader import Premise, Premises
from combination.premises.locator import Locator
from embedding.languages.reading import read_any_graph
from embedding.rdf import TripleTable, from_rdflib
from embedding.reasoning.knowledge_base import KnowledgeBase
from embedding.regimes import regime_for
from embedding.regimes.profiles import PROFILES, Profile, highest, profile_named
from embedding.regimes.semantics import Semantics
from rif import model, syntax
from rif.builtins import STANDARD, Registry
from rif.checks import check_condition, check_documents
from rif.datatypes import RIF_DATATYPES, SUPPORTED_DATATYPES
from rif.errors import Fault, InputError, reject, warn
from rif.input.source import Source
from rif.input.suggest import nearest_iri
from rif.reasoning import Answers, Budget
from rif.reasoning.monitor import Monitor
from rif.reasoning.verdict import Answer, Verdict
from rif.vocabulary import STANDARD_PREFIXES

if TYPE_CHECKING:
    from embedding.reasoning.proofs import ProofResult

Goal: TypeAlias = model.Formula | Source | Iterable[tuple[Any, Any, Any]]
_Result = TypeVar("_Result")


@dataclass(frozen=True, kw_only=True)
class Options:
    """As `Combination` takes them."""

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
    """Raises `InputError` for premises that cannot be used. Reasoning waits for a question."""

    def __init__(self, premises: Iterable[Premise] | Premises, options: Options) -> None:
        if options.rdf_version not in ("1.0", "1.1"):
            message = f"the RDF version is 1.0 or 1.1, not {options.rdf_version!r}"
            raise InputError(Fault("option", message))
        chosen = profile_named(options.profile) if options.profile else None
        datatypes, builtins = _datatypes(options.datatypes), options.builtins
        if not isinstance(premises, Premises):
            network, root = options.allow_network, options.import_root
            locator = Locator(options.map, options.catalog, allow_network=network, root=root)
            premises = Premises(
                premises, locator, generalized=options.generalized, builtins=builtins
            )
        self.options, self.premises = options, premises
        faults = list(self.premises.forbidden_literals(draft_2008=options.draft_2008))
        profile = _collecting(faults, lambda: _governing(chosen, self.premises))
        self.is_bridged = bool(profile or self.premises.tables)
        self.semantics = Semantics(
            profile or PROFILES["simple"],
            rdf_11=options.rdf_version == "1.1",
            datatypes=datatypes,
            draft_2008=options.draft_2008,
            builtins=builtins,
        )
        gaps = []
        if self.semantics.profile.follows_owl_imports:
            missing = _collecting(faults, self.premises.follow_owl_imports) or []
            gaps = [] if options.ignore_imports else missing
        missed = _collecting(faults, lambda: self.premises.add_swrl(self.semantics.profile)) or []
        documents = self.premises.documents
        _collecting(
            faults, lambda: check_documents(documents, datatypes=datatypes, builtins=builtins)
        )
        reject(faults)
        for gap in gaps:
            warn(gap)
        inputs = self.premises.as_inputs([*gaps, *missed])
        if options.dl_safe:
            from embedding.languages.dl_safety import restricted

            inputs = restricted(inputs, self.semantics)
        self.inputs = inputs
        self.regime = regime_for(inputs, self.semantics)
        self._embedded: dict[bool, KnowledgeBase] = {}
        self._named_profile = profile
        self._has_advised = False  # of the premises' near misses

    def with_premises(self, premises: Premises) -> "Problem":
        """For premises that differ only in triples that the regime does not read."""
        other = copy(self)
        other.premises, other._embedded = premises, {}
        other.regime = self.regime.with_tables(premises.tables, premises.prefixes)
        return other

    def carry_on(
        self, earlier: "Problem", change: Callable[[KnowledgeBase], KnowledgeBase | None]
    ) -> None:
        """Take over the earlier problem's work, as far as `change` can bring it up to date."""
        self._has_advised = earlier._has_advised
        for bridged, embedded in earlier._embedded.items():
            if bridged >= self.is_bridged and (changed := change(embedded)):
                self._embedded[bridged] = changed

    def embedded(self, *, about_graphs: bool = False) -> KnowledgeBase:
        """A question about graphs makes a combination even of rule documents alone."""
        self._advise()
        return self._embed(about_graphs)

    def _embed(self, about_graphs: bool) -> KnowledgeBase:
        bridged = self.is_bridged or about_graphs
        if bridged not in self._embedded:
            budget, monitor = self.options.budget, self.options.monitor
            with monitor.phase("embed"):
                made = KnowledgeBase(self.regime, bridged=bridged, budget=budget, monitor=monitor)
            self._embedded[bridged] = made
        return self._embedded[bridged]

    def entails(self, goal: Goal) -> Verdict:
        read = self._goal(goal)
        verdict = self._embed(isinstance(read, TripleTable)).entails(read)
        if verdict.answer is Answer.NOT_ENTAILED:
            self._advise(read, is_denied=True)
        return verdict

    def query(self, given: model.Formula | Source) -> Answers:
        formula = self.condition(given, free_variables=True)
        return listed(self.embedded().query(formula), [formula, *self.premises.documents])

    def explain(self, goal: Goal | None) -> "tuple[ProofResult, dict[str, str]]":
        read = None if goal is None else self._goal(goal)
        account = self._embed(isinstance(read, TripleTable)).explain(read)
        if account.verdict.answer in (Answer.NOT_ENTAILED, Answer.SATISFIABLE):
            self._advise(read, is_denied=read is not None)
        own = read.prefixes if isinstance(read, TripleTable) else {}
        return account, {**own, **self.premises.prefixes}

    def _advise(
        self, goal: model.Formula | TripleTable | None = None, *, is_denied: bool = False
    ) -> None:
        if self._has_advised and goal is None:
            return
        from combination.premises.lint import Lint

        misses = Lint(self.premises, self._named_profile)
        faults = [] if self._has_advised else [*misses.of_premises(with_rdfs=is_denied)]
        self._has_advised = True
        for fault in (*faults, *(() if goal is None else misses.of_goal(goal))):
            warn(fault)

    def _goal(self, goal: Goal) -> model.Formula | TripleTable:
        read: model.Formula | TripleTable
        if isinstance(goal, Source) and goal.format.is_graph:
            contexts = self.premises.locator.context
            read = read_any_graph(goal, generalized=self.options.generalized, contexts=contexts)
        elif isinstance(goal, Source | model.Node):
            read = self.condition(goal, free_variables=False)
        else:
            read = from_rdflib(goal)
        if isinstance(goal, Source) and isinstance(read, TripleTable) and not len(read):
            warn(Fault("empty-goal", f"{goal.name} holds no triple, so anything entails it"))
        return read

    def condition(self, given: model.Formula | Source, *, free_variables: bool) -> model.Formula:
        if isinstance(given, Source):
            given = syntax.read_condition(given, prefixes=self.premises.prefixes)
        datatypes, builtins = self.semantics.datatypes, self.semantics.builtins
        check_condition(
            given, free_variables=free_variables, datatypes=datatypes, builtins=builtins
        )
        if free_variables:
            self._advise(given)
        return given


def _collecting(faults: list[Fault], step: Callable[[], _Result]) -> _Result | None:
    try:
        return step()
    except InputError as error:
        faults += error.faults
        return None


def _governing(chosen: Profile | None, premises: Premises) -> Profile | None:
    """A profile that a graph names yields to that of the imports, unless it is the higher."""
    named, of_graphs = highest(premises.imports), highest(premises.profiles)
    if of_graphs and (named is None or named.name in of_graphs.above):
        named = of_graphs
    if chosen and named and chosen != named and named.name not in chosen.above:
        message = (
            f"the imports ask for the profile {named.name}, which {chosen.name} does not cover"
        )
        warn(Fault("weaker-profile", message, hint="leave out `profile` to follow the imports"))
    return chosen or named


def _datatypes(names: Iterable[str] | None) -> frozenset[str]:
    if names is None:
        return RIF_DATATYPES
    iris = frozenset(map(_expanded, [names] if isinstance(names, str) else names))
    faults = []
    for iri in sorted(iris - SUPPORTED_DATATYPES):
        meant = nearest_iri(iri, SUPPORTED_DATATYPES)
        hint = f"did you mean {meant}?" if meant else None
        faults.append(Fault("unknown-datatype", f"the datatype {iri} is not supported", hint=hint))
    reject(faults)
    return iris


def _expanded(name: str) -> str:
    prefix, _, local = str(name).partition(":")
    return STANDARD_PREFIXES[prefix] + local if prefix in STANDARD_PREFIXES else str(name)
