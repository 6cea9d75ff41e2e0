"""Gives the prover a question that the rules left unknown, and words its result as a verdict."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

import numpy as np

from embedding import axioms
from embedding.owl.model import Role
from embedding.owl.to_rules.dl_rules import as_frames
from embedding.owl.vocabulary import is_reserved
from embedding.prover import describe
from embedding.prover.budget import Exhausted, SolverBudget
from embedding.prover.encoding import Encoder, OwlEncoder
from embedding.prover.model import Structure
from embedding.prover.problem import Facts, Rows
from embedding.prover.results import ModelExcerpt, UnsatCore
from embedding.prover.signature import OwlSignature, Signature
from embedding.rdf import RdfLiteral, TripleTable
from embedding.reasoning.loading import GivenGraph
from embedding.regimes import Regime
from embedding.regimes.owl import Owl
from embedding.regimes.semantics import TYPE, meaning
from embedding.trees import iri_of
from rif import model
from rif.datatypes import VALUE_TYPES
from rif.gaps import Gap, GapKind
from rif.lowering.program import AXIOM_SCOPE
from rif.reasoning import Budget, Reasoner
from rif.reasoning.terms.dictionary import Node
from rif.reasoning.verdict import Clash, Verdict, entailment_verdict, satisfiability_verdict
from rif.terms import Blank, Constant, Iri, Nil
from rif.vocabulary import PRED

if TYPE_CHECKING:
    from embedding.prover.search import Refutation

_ABSENT = Gap(
    GapKind.PROVER,
    "reasoning by cases and with unnamed individuals needs the prover",
    hint="install this package again with its extra 'prover'",
)
# With the evidence if the prover decided. That is a function, since a minimal core takes time.
ProverResult: TypeAlias = tuple[Verdict, Callable[[], UnsatCore | ModelExcerpt] | None]


class ProverBridge(NamedTuple):
    """A question for the first-order prover.

    The reasoner has said `unknown` of the goal, or with none of whether there is a model.
    """

    regime: Regime
    reasoner: Reasoner
    graphs: Sequence[GivenGraph]
    goal: model.Formula | TripleTable | None
    unknown: Verdict

    def decide(self, budget: Budget, started: float) -> ProverResult:
        """The prover's verdict in what is left of the budget, and a way to get its evidence."""
        if not find_spec("z3"):
            return self._still_unknown(_ABSENT)
        try:
            return self._search(SolverBudget(budget, started))
        except Exhausted as stop:
            message = f"no proof and no finite model was found within {stop.overrun.limit}"
            return self._still_unknown(Gap(GapKind.BUDGET, message, hint=stop.overrun.hint))
        except RecursionError:
            return self._still_unknown(
                Gap(GapKind.PROVER, "the input nests too deeply for the prover")
            )

    def _search(self, budget: SolverBudget) -> ProverResult:
        from embedding.prover.search import Impasse, Search

        regime, has_goal = self.regime, self.goal is not None
        encoder, rows = self._owl(regime, budget) if isinstance(regime, Owl) else self._rdf(budget)
        for gap in self.unknown.gaps:
            if gap.kind.binds_the_prover:
                encoder.signature.weaken(gap.message)
        problem = encoder.problem(self._facts(rows, encoder.signature), has_goal=has_goal)
        judge = entailment_verdict if has_goal else satisfiability_verdict
        search = Search(problem, budget)
        found = search.run()
        if isinstance(found, Impasse):
            return self._still_unknown(
                Gap(GapKind.PROVER, f"the prover has no proof: {found.reason}")
            )
        if isinstance(found, Structure):
            return judge(), lambda: describe.model_excerpt(
                search.minimised(found), problem, regime.prefixes
            )
        if found.uses_goal:
            if not encoder.is_whole_goal:
                return self._still_unknown(Gap(GapKind.PROVER, "only a part of the goal is proved"))
            return entailment_verdict(proved=True), partial(self._core, found)
        core = self._core(found)
        facts = tuple(premise.text for premise in core.premises)
        given = tuple(premise.text for premise in core.premises if premise.kind != "derived")
        clash = Clash(
            rule="every case fails", name="prover", at=None, facts=facts, unequal=None, given=given
        )
        return judge(clash=clash), lambda: core

    def _core(self, refutation: "Refutation") -> UnsatCore:
        premises, is_minimal = refutation.minimal()
        return UnsatCore(
            tuple(describe.core_premise(p, self.regime.prefixes) for p in premises), is_minimal
        )

    def _still_unknown(self, gap: Gap) -> ProverResult:
        return replace(self.unknown, gaps=(*self.unknown.gaps, gap)), None

    def _rdf(self, budget: SolverBudget) -> tuple[Encoder, list[Rows]]:
        """Up to D, triples stay triples and the profile's axioms are rules like any others."""
        regime, semantics = self.regime, self.regime.semantics
        encoder = Encoder(Signature(semantics, self._literal), budget.tick)
        for name in semantics.profile.axioms:
            encoder.add_rules(axioms.rules_of(name), AXIOM_SCOPE)
        for scope, document in enumerate(regime.embedding.documents):
            encoder.add_rules(model.rules(document), scope)
        trees, tables = [*cast(Sequence[model.Node], regime.embedding.documents)], [*regime.tables]
        if isinstance(self.goal, TripleTable):
            encoder.ask_graph(self.goal)
            tables.append(self.goal)
        elif self.goal:
            encoder.ask_condition(self.goal)
            trees.append(self.goal)
        named = {iri_of(node) for tree in trees for node in model.walk(tree)}
        used = (n for n in semantics.exact if n in named or any(n in t.iris for t in tables))
        encoder.add_datatypes(sorted(used))
        return encoder, [graph.ids[graph.table.triples] for graph in self.graphs]

    def _owl(self, regime: Owl, budget: SolverBudget) -> tuple[Encoder, list[Rows]]:
        signature = OwlSignature(
            regime.semantics, self._literal, is_direct=regime.semantics.profile.is_direct
        )
        encoder = OwlEncoder(signature, budget.tick)
        condition, table = (None, None) if self.goal is None else regime.parts_of(self.goal)
        if condition and regime.semantics.profile.is_direct:
            condition = as_frames(condition, regime.semantics.builtins)
        for gap in regime.lasting_gaps(condition):
            signature.weaken(gap.message)
        for scope, document in enumerate(regime.premises.documents):
            encoder.add_rules(model.rules(document), scope)
        encoder.add_ontology(regime.ontology, regime.prefixes)
        encoder.add_individuals(regime.individuals(condition))
        if condition:
            encoder.ask_condition(condition)
        if table is not None:
            read = regime.read_goal(table)
            encoder.ask_ontology(table, read, regime.matched_roles)
            encoder.is_whole_goal &= regime.beside_axioms(self.reasoner, table, read)
        tables, seen = (
            regime.premises.as_ontologies().tables,
            (*regime.matched_roles, Role.INDIVIDUAL),
        )
        parts = zip(self.graphs, tables, regime.ontology.roles, strict=True)
        return encoder, [graph.ids[t.triples[:, np.isin(roles, seen)]] for graph, t, roles in parts]

    def _literal(self, lexical_form: RdfLiteral) -> Constant:
        return meaning(lexical_form, None, self.regime.semantics)

    def _facts(self, parts: Sequence[Rows], signature: Signature) -> Facts:
        dictionary = self.reasoner.dictionary
        rows = np.concatenate([np.zeros((3, 0), np.int64), *parts], axis=1)
        if (with_lists := dictionary.are(rows, Node, Nil).any(axis=0)).any():
            signature.weaken("triples about lists are left out")
            rows = rows[:, ~with_lists]

        def term(number: int) -> Constant:
            entry = dictionary[number]
            assert not isinstance(entry, Node)
            return entry

        def derive() -> Rows:
            return np.concatenate([rows[:, :0], *self._derived()], axis=1)

        return Facts(
            rows, term, dictionary.get, lambda ids: dictionary.are(ids, *VALUE_TYPES), derive
        )

    def _derived(self) -> Iterator[Rows]:
        """The closure's triples in the user's own classes and properties, if it is sure to end."""
        nodes = (
            node for document in self.regime.embedding.documents for node in model.walk(document)
        )
        if any(map(_may_make_terms, nodes)):
            return
        dictionary = self.reasoner.dictionary
        for (keys, subjects, values), _ in self.reasoner.frames(brief=True).tables():
            rows = np.stack([subjects, keys, values])
            rows = rows[:, (rows < len(dictionary)).all(axis=0)]
            rows = rows[:, dictionary.are(rows, Iri, Blank, *VALUE_TYPES).all(axis=0)]
            names = np.where(rows[1] == dictionary.get(TYPE), rows[2], rows[1])
            entries = ((n, dictionary[n]) for n in np.unique(names).tolist())
            own = [n for n, e in entries if isinstance(e, Iri) and not is_reserved(e.text)]
            yield rows[:, np.isin(names, own)]


def _may_make_terms(node: model.Node) -> bool:
    if isinstance(node, model.ExternalAtom):
        return not node.content.op.lexical.startswith(PRED)
    return isinstance(node, model.Expr | model.List)
