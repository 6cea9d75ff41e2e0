"""Rule documents and graphs under one semantics, ready for questions."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from time import monotonic
from typing import TYPE_CHECKING, Any

import numpy as np

from embedding.rdf import TripleTable
from embedding.reasoning import loading
from embedding.reasoning.axiomatic_triples import of_the_empty_graph
from embedding.reasoning.closure import Closure
from embedding.reasoning.decoding import LITERAL_KINDS, Spellings
from embedding.regimes import Regime, collections
from embedding.regimes.gaps import embedding_gaps
from embedding.regimes.semantics import CONTAINER_PREFIX, WITNESS_EXAMPLES
from rif import model
from rif.errors import warn
from rif.gaps import Gap, GapKind
from rif.reasoning import Answers, Budget, Reasoner
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.monitor import Monitor
from rif.reasoning.terms.dictionary import Node
from rif.reasoning.theory import Theory
from rif.reasoning.verdict import Verdict, with_gaps

if TYPE_CHECKING:
    from embedding.rdf.removal import Removal
    from embedding.reasoning.proofs import ProofResult
    from embedding.reasoning.prover_bridge import ProverResult
    from rif.proofs.explainer import Explainer


class KnowledgeBase:
    """Unless `bridged`, the documents are plain RIF: no graphs, and `#` is not rdf:type."""

    def __init__(self, regime: Regime, *, bridged: bool, budget: Budget, monitor: Monitor) -> None:
        self._regime = regime
        semantics = regime.semantics
        plain = Theory(datatypes=semantics.recognised, builtins=semantics.builtins)
        self._theory = semantics.theory() if bridged else plain
        self._gaps = (*regime.gaps, *embedding_gaps(regime.documents, regime))
        axioms = (*self._theory.axioms, *regime.axioms)
        start = Evaluation(replace(self._theory, axioms=axioms, gaps=self._gaps))
        documents = regime.documents
        self._with_lists = with_lists = collections.are_collections(documents, semantics.builtins)
        self._load(start, with_lists=with_lists)
        if with_lists:
            loose = any(graph.has_loose_cells for graph in self._graphs)
            documents = collections.with_collections(
                documents, semantics.builtins, has_loose_cells=loose
            )
        monitor.watch(start)
        self._documents, self._start, self._monitor = documents, start, monitor
        self._options: dict[str, Any] = {"budget": budget, "prefixes": regime.prefixes}

    @cached_property
    def _reasoner(self) -> Reasoner:
        with self._monitor.phase("lower"):
            start = self._start.fork()
            return Reasoner(self._documents, start=start, monitor=self._monitor, **self._options)

    @cached_property
    def _explainer(self) -> "Explainer":
        """Keeping rounds costs time, so only proofs pay for it."""
        from embedding.reasoning.proofs import Origins
        from rif.proofs.explainer import Explainer

        with self._monitor.phase("lower"):
            return Explainer(
                self._documents,
                provenance=Origins(self._graphs, self._given, self._start.dictionary),
                examples=WITNESS_EXAMPLES,
                start=self._start.fork_with_rounds(),
                monitor=self._monitor,
                **self._options,
            )

    def with_more(self, regime: Regime) -> "KnowledgeBase | None":
        """For a regime that only adds to this one, go on from what has been derived. Else None."""
        old, documents = self._regime, list(regime.documents)
        for document in old.documents:
            if document not in documents:
                return None
            documents.remove(document)
        count = len(old.tables)
        extends = regime.tables[:count] == old.tables and regime.axioms == old.axioms
        has_lists = collections.are_collections(documents, regime.semantics.builtins)
        if has_lists or not (
            extends and regime.semantics == old.semantics and self._can_change(regime)
        ):
            return None
        graphs: dict[int, loading.GivenGraph] = {}

        def load(run: Evaluation) -> None:
            for number, (scope, table) in enumerate(regime.facts[count:], count):
                graphs[number] = loading.intern(run, scope, table, regime.semantics)
                loading.assert_graph(run, graphs[number])

        gaps = (*regime.gaps, *embedding_gaps(regime.documents, regime))
        reasoner = self._reasoner.with_more(documents, load, gaps, regime.prefixes)
        other = self._successor(regime, reasoner, [*self._graphs, *graphs.values()])
        other._gaps, other._documents = gaps, [*self._documents, *documents]
        other._given = self._given.union(t for graph in graphs.values() for t in graph.slices())
        return other

    def without(self, regime: Regime, removals: "Mapping[int, Removal]") -> "KnowledgeBase | None":
        """For a regime that differs only by these removals, each from the table of its number."""
        if not self._can_change(regime):
            return None
        graphs, frames, terms = loading.remove_triples(self._graphs, removals)
        other = self._successor(regime, self._reasoner.without(frames, terms), graphs)
        other._given = self._given.difference(frames)
        return other

    def _can_change(self, regime: Regime) -> bool:
        """Whether there is work to keep, and the facts are the graphs as they stand."""
        is_plain = [table for _, table in regime.facts] == regime.tables
        return is_plain and not self._with_lists and "_reasoner" in vars(self)

    def _successor(
        self, regime: Regime, reasoner: Reasoner, graphs: list[loading.GivenGraph]
    ) -> "KnowledgeBase":
        other = copy(self)
        for name in vars(self):
            if isinstance(getattr(KnowledgeBase, name, None), cached_property):
                delattr(other, name)
        other._regime, other._reasoner, other._start = regime, reasoner, reasoner.start
        other._graphs = graphs
        other._options = {**self._options, "prefixes": regime.prefixes}
        return other

    def _load(self, start: Evaluation, *, with_lists: bool) -> None:
        """Where the facts begin with the given graphs, the two stores share their rows."""
        regime, semantics = self._regime, self._regime.semantics
        shared = loading.shared_labels(regime.tables) if with_lists else ()
        self._graphs = [
            loading.intern(
                start, loading.scope_of(table, number), table, semantics, with_lists, shared
            )
            for number, table in enumerate(regime.tables)
        ]
        others = [(scope, table) for scope, table in regime.facts if table not in regime.tables]
        holder = start if len(regime.facts) - len(others) == len(regime.tables) else start.fork()
        for graph in self._graphs:
            loading.assert_graph(holder, graph)
        self._given = holder.frames()
        for scope, table in others:
            loading.assert_graph(
                start, loading.intern(start, scope, table, semantics, with_lists, shared)
            )

    @property
    def reasoner(self) -> Reasoner:
        """For a caller who puts its conditions through the regime, and minds the `gaps`."""
        return self._reasoner

    @property
    def gaps(self) -> Sequence[Gap]:
        return self._gaps

    @property
    def graphs(self) -> Sequence[loading.GivenGraph]:
        return self._graphs

    def satisfiable(self) -> Verdict:
        return self._decide(self._reasoner, None)[0]

    def entails(self, goal: model.Formula | TripleTable) -> Verdict:
        return self._decide(self._reasoner, goal)[0]

    def explain(self, goal: model.Formula | TripleTable | None) -> "ProofResult":
        """With no goal, whether the premises have a model."""
        from embedding.reasoning.proofs import ProofResult, proof_result

        explainer = self._explainer
        explainer.forget()
        verdict, grounds = self._decide(explainer, goal)
        if grounds:
            return ProofResult(verdict, grounds=grounds())
        return proof_result(self._regime, explainer, goal, verdict)

    def _decide(
        self, reasoner: Reasoner, goal: model.Formula | TripleTable | None
    ) -> "ProverResult":
        """The rules come first, and the prover gets what they leave unknown with time to spare."""
        started = monotonic()
        verdict = reasoner.satisfiable() if goal is None else self._entails(reasoner, goal)
        is_stopped = any(gap.kind.stops_the_run for gap in verdict.gaps)
        if is_stopped or not self._regime.is_for_prover(verdict.gaps):
            return verdict, None
        from embedding.reasoning.prover_bridge import ProverBridge

        with self._monitor.phase("reason"):
            handover = ProverBridge(self._regime, reasoner, self._graphs, goal, verdict)
            return handover.ruling(self._options["budget"], started)

    def _entails(self, reasoner: Reasoner, goal: model.Formula | TripleTable) -> Verdict:
        verdict = self._regime.entails(reasoner, goal)
        if isinstance(goal, TripleTable):
            return verdict
        return with_gaps(verdict, embedding_gaps([goal], self._regime))

    def query(self, formula: model.Formula) -> Answers:
        formula, gaps = self._regime.condition(formula)
        answers = self._reasoner.query(formula)
        self._warn_of(answers, [*gaps, *embedding_gaps([formula], self._regime)])
        return answers

    def _warn_of(self, answers: Answers, more: Sequence[Gap] = ()) -> None:
        if not answers.verdict.clash:
            self.warn_of_gaps(more)

    def warn_of_gaps(self, more: Sequence[Gap] = ()) -> None:
        """A list holds all that the rules give, and the profile may entail others."""
        gaps = [gap for gap in (*self._gaps, *more) if gap.kind is not GapKind.MISSING_IMPORT]
        for gap in gaps[:1]:
            warn(gap.as_warning())

    def spellings(self, answers: Answers, blank_prefix: str = "") -> Spellings:
        return Spellings(answers.dictionary, self._graphs, blank_prefix)

    def closure(
        self, *, new: bool, everything: bool, generalized: bool, blank_prefix: str = ""
    ) -> Closure:
        frames = self._reasoner.frames(brief=not (everything or generalized))
        self._warn_of(frames)
        trivial = None if everything else self._of_the_empty_graph(frames, generalized)
        return Closure(frames, self._graphs, self._given, trivial, new, generalized, blank_prefix)

    def _of_the_empty_graph(self, frames: Answers, generalized: bool) -> Answers:
        """With the terms of `frames` about which the axioms alone say something."""
        dictionary = frames.dictionary
        numbers = np.arange(len(dictionary))
        literals = numbers[dictionary.are(numbers, *LITERAL_KINDS)].tolist() if generalized else []
        entries = [
            *dictionary.iris_starting_with(CONTAINER_PREFIX),
            *map(dictionary.__getitem__, literals),
        ]
        return of_the_empty_graph(self._theory, (e for e in entries if not isinstance(e, Node)))
