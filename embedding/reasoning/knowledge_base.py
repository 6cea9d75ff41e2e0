"""Rule documents and graphs under one semantics, ready for questions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np

from embedding.rdf import TripleTable
from embedding.reasoning import loading
from embedding.reasoning.axiomatic_triples import of_the_empty_graph
from embedding.reasoning.closure import Closure
from embedding.reasoning.decoding import LITERAL_KINDS
from embedding.reasoning.forms import AnswerDecoder, WrittenLiterals
from embedding.reasoning.origins import Origins
from embedding.regimes import Regime, collections
from embedding.regimes.gaps import embedding_gaps
from embedding.regimes.semantics import CONTAINER_PREFIX, WITNESS_EXAMPLES
from embedding.trees import iri_of
from rif import model
from rif.errors import warn
from rif.gaps import Gap, GapKind
from rif.reasoning import Answers, Budget, Reasoner
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.frames import FrameSet
from rif.reasoning.monitor import Monitor
from rif.reasoning.terms.dictionary import Node
from rif.reasoning.theory import Theory
from rif.reasoning.verdict import Clash, Verdict, with_gaps
from rif.support.records import record
from rif.vocabulary import DTLIT, OWL_SAME_AS

if TYPE_CHECKING:
    from embedding.rdf.removal import Removal
    from embedding.reasoning.clash_sources import Statement
    from embedding.reasoning.proofs import ProofResult
    from embedding.reasoning.prover_bridge import ProverResult
    from embedding.regimes.list_rules import ListRules
    from rif.proofs.explainer import Explainer


@record(eq=False)
class State:
    """What a knowledge base holds before any reasoning. An update makes a new one."""

    regime: Regime
    theory: Theory
    documents: Sequence[model.Document]
    gaps: Sequence[Gap]
    graphs: Sequence[loading.GivenGraph]
    asserted: FrameSet  # the triples of all the graphs
    start: Evaluation  # with the facts loaded; reasoners fork it
    bridged: bool
    lists: "ListRules | None"  # if RDF's collections are RIF's lists


class Retraction(NamedTuple):
    """Triples to remove, and what that does to each graph that has any, by its number."""

    triples: TripleTable
    removals: "Mapping[int, Removal]"


class KnowledgeBase:
    """Premises loaded under one regime, which answers questions and keeps what it derives."""

    def __init__(
        self, state: State, budget: Budget, monitor: Monitor, reasoner: Reasoner | None = None
    ) -> None:
        self._state, self._regime, self._reasoner = state, state.regime, reasoner
        self._budget, self._monitor = budget, monitor
        self._origins = Origins(state.graphs, state.asserted, state.start.dictionary)
        self._traced: tuple[Clash, Sequence[Statement]] | None = None
        if reasoner:
            reasoner.provenance = self._origins
        self._twin: KnowledgeBase | None = None  # see `_with_lists`
        self._clashed: tuple[Clash, KnowledgeBase] | None = None  # for the latest goal's lists

    @classmethod
    def load(
        cls,
        regime: Regime,
        *,
        bridged: bool,
        budget: Budget,
        monitor: Monitor,
        with_lists: bool = False,
    ) -> Self:
        """Load the regime's embedding. Unless `bridged`, it is plain RIF: `#` is not rdf:type.

        Collections are lists if the rules use lists, or for a goal's sake `with_lists`.
        """
        semantics, documents = regime.semantics, regime.embedding.documents
        plain = Theory(datatypes=semantics.recognised, builtins=semantics.builtins)
        theory, gaps = semantics.theory() if bridged else plain, _gaps_of(regime)
        axioms = (*theory.axioms, *regime.embedding.axioms)
        start = Evaluation(replace(theory, axioms=axioms, gaps=gaps))
        with_lists = with_lists or collections.are_collections(regime, documents, bridged=bridged)
        graphs, asserted = loading.load_graphs(start, regime, with_lists=with_lists)
        lists = None
        if with_lists:
            from embedding.regimes.list_rules import ListRules

            lists, loose = ListRules(regime), any(graph.has_loose_cells for graph in graphs)
            documents, more = lists.documents(has_loose_cells=loose)
            gaps = (*gaps, *more)
            start.theory = replace(start.theory, gaps=gaps)
        monitor.watch(start)
        state = State(regime, theory, documents, gaps, graphs, asserted, start, bridged, lists)
        return cls(state, budget, monitor)

    @property
    def reasoner(self) -> Reasoner:
        """The reasoner, made at first use. It neither applies the regime nor warns of `gaps`."""
        if self._reasoner is None:
            self._reasoner = self.new_reasoner(self.written)
        return self._reasoner

    def new_reasoner(self, forms: WrittenLiterals | None) -> Reasoner:
        """A reasoner that has derived nothing. With no `forms`, its rules see only values."""
        with self._monitor.phase("lower"):
            return Reasoner(
                self._state.documents,
                start=self._state.start.fork(),
                provenance=self._origins,
                monitor=self._monitor,
                budget=self._budget,
                prefixes=self._regime.prefixes,
                forms=forms,
            )

    @cached_property
    def _explainer(self) -> "Explainer":
        """A reasoner that records rounds. That costs time, so only proofs pay for it."""
        from rif.proofs.explainer import Explainer

        state = self._state
        with self._monitor.phase("lower"):
            return Explainer(
                state.documents,
                provenance=self._origins,
                examples=WITNESS_EXAMPLES,
                start=state.start.fork_with_rounds(),
                monitor=self._monitor,
                budget=self._budget,
                prefixes=self._regime.prefixes,
                forms=self.written,
            )

    @property
    def gaps(self) -> Sequence[Gap]:
        """The reasons why the embedding may entail less than the profile does."""
        return self._state.gaps

    @property
    def graphs(self) -> Sequence[loading.GivenGraph]:
        """The graphs of the premises, with the ids of their terms."""
        return self._state.graphs

    @cached_property
    def written(self) -> WrittenLiterals:
        """The literals of the premises, as they were written."""
        return WrittenLiterals(self._regime, self._state.documents, self.graphs)

    def updated(self, regime: Regime, retraction: Retraction | None) -> "KnowledgeBase | None":
        """The knowledge base for the changed premises, if it can go on from what is derived."""
        added = _without(regime.embedding.documents, self._regime.embedding.documents)
        if not self._is_incremental(regime, added, retraction):
            return None
        state, graphs = self._state, [*self.graphs]
        if retraction:
            graphs, frames, terms = loading.remove_triples(graphs, retraction.removals)
            reasoner = self.reasoner.without(frames, terms)
            state = replace(state, asserted=state.asserted.difference(frames))
        else:
            count, gaps = len(graphs), _gaps_of(regime)
            if state.lists:  # the rules are the same, so the gaps of their lists remain
                gaps = (*gaps, *(gap for gap in state.gaps if gap.kind is GapKind.LISTS))

            def load(run: Evaluation) -> None:
                facts = regime.embedding.facts[count:]
                graphs[count:] = (loading.intern(run, *own, regime.semantics) for own in facts)
                for graph in graphs[count:]:
                    loading.assert_graph(run, graph)

            reasoner = self.reasoner.with_more(added, load, gaps, regime.prefixes)
            asserted = state.asserted.union(t for graph in graphs[count:] for t in graph.slices())
            documents = [*state.documents, *added]
            state = replace(state, documents=documents, gaps=gaps, asserted=asserted)
        state = replace(state, regime=regime, graphs=graphs, start=reasoner.start)
        return KnowledgeBase(state, self._budget, self._monitor, reasoner)

    def _is_incremental(
        self, new: Regime, added: Sequence[model.Document], retraction: Retraction | None
    ) -> bool:
        """Whether there is derived work, and it is sound to keep it under the new regime."""
        old = self._regime
        if retraction:
            is_plain_change = not (added or new.reads(retraction.triples))
        else:
            is_plain_change = [*new.tables[: len(old.tables)]] == [*old.tables]
        return (
            is_plain_change
            and self._reasoner is not None
            and not self._reasoner.reads_forms
            and not _calls_dtlit(added)
            and (new.semantics, new.embedding.axioms) == (old.semantics, old.embedding.axioms)
            and len(new.embedding.documents) == len(old.embedding.documents) + len(added)
            and [table for _, table in new.embedding.facts] == [*new.tables]
            and not self._changes_lists(new, added)
        )

    def _changes_lists(self, new: Regime, added: Sequence[model.Document]) -> bool:
        """Whether what is added may bear on which nodes are lists, or on the rules for them."""
        if not self._state.lists:
            return collections.are_collections(new, added, bridged=self._state.bridged)
        tables = new.tables[len(self._regime.tables) :]
        if added or any(new.reads(table) or OWL_SAME_AS in table.iris for table in tables):
            return True
        cells = loading.blanks_of_lists(self.graphs, self._state.start.dictionary)
        labels = {label for table in tables if not table.source for label in table.blanks}
        return bool(labels) and any(blank.label in labels for blank, _ in cells)

    def _with_lists(self) -> "KnowledgeBase":
        """The premises loaded again for the goals that use lists, which no other goal may feel."""
        if self._twin is None:
            with self._monitor.phase("embed"):
                self._twin = self.load(
                    self._regime,
                    bridged=self._state.bridged,
                    budget=self._budget,
                    monitor=self._monitor,
                    with_lists=True,
                )
        return self._twin

    def _for_goal(
        self, goal: model.Formula | TripleTable | None, *, is_query: bool = False
    ) -> "tuple[KnowledgeBase, list[Gap]]":
        """The knowledge base that knows the goal's lists, and the gaps that the goal brings."""
        if goal is None:
            return self, []
        conditions = [] if isinstance(goal, TripleTable) else [goal]
        base, gaps = self, embedding_gaps(conditions, self._regime) if conditions else []
        if not self._state.lists and collections.are_collections(
            self._regime, conditions, bridged=self._state.bridged
        ):
            base = self._with_lists()
        if (state := base._state).lists:
            documents, more = state.lists.for_goal(goal, is_query=is_query)
            gaps += more
            if documents:
                state = replace(state, documents=[*state.documents, *documents])
                base = KnowledgeBase(state, self._budget, self._monitor)
        if _calls_dtlit(conditions):  # for which a reasoner takes in the forms of all literals
            base = KnowledgeBase(state, self._budget, self._monitor)
        return base, gaps

    def satisfiable(self) -> Verdict:
        """Whether the premises have a model."""
        return self._decide(self.reasoner, None)[0]

    def entails(self, goal: model.Formula | TripleTable) -> Verdict:
        """Whether a condition or a graph follows from the premises."""
        base, gaps = self._for_goal(goal)
        verdict, _ = base._decide(base.reasoner, goal, gaps)
        self._note_clash(verdict, base)
        return verdict

    def explain(self, goal: model.Formula | TripleTable | None) -> "ProofResult":
        """The verdict with its proof or failure. With no goal, that of `satisfiable`."""
        from embedding.reasoning.proofs import ProofResult, proof_result

        base, gaps = self._for_goal(goal)
        explainer = base._explainer
        explainer.forget()
        verdict, evidence = base._decide(explainer, goal, gaps)
        self._note_clash(verdict, base)
        if evidence:
            return ProofResult(verdict, evidence=evidence())
        return proof_result(self._regime, explainer, goal, verdict)

    def _note_clash(self, verdict: Verdict, base: "KnowledgeBase") -> None:
        """A clash that a goal's lists bring out can be traced only where it was found."""
        if verdict.clash and base is not self:
            self._clashed = verdict.clash, base

    def traced(
        self, clash: Clash, explained: "ProofResult | None" = None
    ) -> "tuple[Clash, Sequence[Statement]]":
        """A clash of premises that have this one, and their statements from which it is derived.

        Unless it is `explained`, that takes a second run, once. A budget may leave it with none.
        """
        from embedding.reasoning.clash_sources import behind_clash

        if self._clashed and self._clashed[0] is clash:
            return self._clashed[1].traced(clash, explained)
        if explained or not self._traced:
            explainer = self._explainer
            explainer.is_quiet = True
            try:
                result = explained or self.explain(None)
                found = result.verdict.clash
                statements = behind_clash(result, self._regime, explainer) if found else ()
            finally:
                explainer.is_quiet = False
            self._traced = found or clash, statements
        return self._traced

    def _decide(
        self, reasoner: Reasoner, goal: model.Formula | TripleTable | None, gaps: Sequence[Gap] = ()
    ) -> "ProverResult":
        """The rules come first, and the prover gets what they leave unknown with time to spare."""
        started = monotonic()
        verdict = reasoner.satisfiable() if goal is None else self._regime.entails(reasoner, goal)
        verdict = with_gaps(verdict, gaps) if gaps else verdict
        is_stopped = any(gap.kind.stops_the_run for gap in verdict.gaps)
        if is_stopped or not self._regime.is_for_prover(verdict.gaps):
            return verdict, None
        from embedding.reasoning.prover_bridge import ProverBridge

        with self._monitor.phase("reason"):
            bridge = ProverBridge(self._regime, reasoner, self.graphs, goal, verdict)
            return bridge.decide(self._budget, started)

    def query(self, formula: model.Formula) -> Answers:
        """The values of a condition's free variables, with a warning if the profile has more."""
        formula, gaps = self._regime.condition(formula)
        base, more = self._for_goal(formula, is_query=True)
        answers = base.reasoner.query(formula, self._regime.presumed_in(formula))
        self._note_clash(answers.verdict, base)
        base._warn_of(answers, [*gaps, *more])
        return answers

    def _warn_of(self, answers: Answers, more: Sequence[Gap] = ()) -> None:
        if not answers.verdict.clash:
            self.warn_of_gaps(more)

    def warn_of_gaps(self, more: Sequence[Gap] = ()) -> None:
        """Warn of the first gap: a list has all that the rules give, and more may be entailed."""
        gaps = [gap for gap in (*self.gaps, *more) if gap.kind is not GapKind.MISSING_IMPORT]
        for gap in gaps[:1]:
            warn(gap.as_warning())

    def decoder(self, answers: Answers, blank_prefix: str = "") -> AnswerDecoder:
        """A decoder from the ids in these answers to RDF terms."""
        base = self._twin if self._twin and collections.are_identified(answers.congruence) else self
        return AnswerDecoder(answers.dictionary, base.written, blank_prefix)

    def closure(
        self, *, new: bool, everything: bool, generalized: bool, blank_prefix: str = ""
    ) -> Closure:
        """The entailed triples: only the `new` ones, or with `everything` the axiomatic too."""
        frames = self.reasoner.frames(brief=not (everything or generalized))
        self._warn_of(frames)
        axiomatic = None if everything else self._of_the_empty_graph(frames, generalized)
        return Closure(
            frames, self.written, self._state.asserted, axiomatic, new, generalized, blank_prefix
        )

    def _of_the_empty_graph(self, frames: Answers, generalized: bool) -> Answers:
        """With the terms of `frames` about which the axioms alone say something."""
        dictionary = frames.dictionary
        numbers = np.arange(len(dictionary))
        literals = numbers[dictionary.are(numbers, *LITERAL_KINDS)].tolist() if generalized else []
        entries = [
            *dictionary.iris_starting_with(CONTAINER_PREFIX),
            *map(dictionary.__getitem__, literals),
        ]
        return of_the_empty_graph(
            self._state.theory, (e for e in entries if not isinstance(e, Node))
        )


def _calls_dtlit(trees: Sequence[model.Node]) -> bool:
    return any(iri_of(node) == DTLIT for tree in trees for node in model.walk(tree))


def _gaps_of(regime: Regime) -> tuple[Gap, ...]:
    return (*regime.embedding.gaps, *embedding_gaps(regime.embedding.documents, regime))


def _without(new: Sequence[model.Document], old: Sequence[model.Document]) -> list[model.Document]:
    """The difference of two multisets."""
    left = list(new)
    for document in old:
        if document in left:
            left.remove(document)
    return left
