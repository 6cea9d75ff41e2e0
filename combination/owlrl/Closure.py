"""What owlrl's classes of semantics share. Each is a choice among the project's axioms."""

from collections.abc import Collection, Iterator
from typing import ClassVar

from rdflib import ConjunctiveGraph, Graph, URIRef

from combination.library import Incomplete, Unsatisfiable
from embedding.axioms import rules_of
from embedding.rdf import from_rdflib, to_rdflib
from embedding.rdf.rdflib import add_to_rdflib
from embedding.reasoning.knowledge_base import KnowledgeBase
from embedding.regimes import Premises, Regime
from embedding.regimes.profiles import PROFILES
from embedding.regimes.semantics import Semantics
from rif import model
from rif.reasoning import Budget
from rif.reasoning.monitor import Monitor
from rif.reasoning.theory import AXIOM_NAMES
from rif.reasoning.verdict import Answer

# The methods by which a subclass extends owlrl. Nothing calls them here.
_HOOKS = ("rules", "one_time_rules", "add_axioms", "add_d_axioms", "pre_process", "post_process")


class Core:
    """One expansion of one graph. A subclass adds to `_rules`, and may choose `_semantics`."""

    _semantics: ClassVar[Semantics] = Semantics(PROFILES["simple"], datatypes=frozenset())

    def __init_subclass__(cls) -> None:
        for hook in (*_HOOKS, "restriction_typing_check"):
            if hasattr(cls, hook):
                fix = "write the rules in RIF, SWRL or N3, and give them to a Combination"
                raise TypeError(f"{cls.__name__}.{hook} would never be called; {fix}")

    def __init__(
        self,
        graph: Graph,
        axioms: bool,
        daxioms: bool,
        rdfs: bool = False,
        destination: Graph | str | None = None,
    ) -> None:
        if not isinstance(graph, Graph):
            raise TypeError(f"expected an rdflib graph or dataset, not {type(graph).__name__}")
        if isinstance(destination, str):
            if not isinstance(graph, ConjunctiveGraph):
                raise ValueError("only in a dataset can the destination be the name of a graph")
            destination = graph.get_context(URIRef(destination))
        if not isinstance(destination, Graph | None):
            raise TypeError(f"the destination is a graph, not {type(destination).__name__}")
        self.graph, self.destination = graph, graph if destination is None else destination
        self.axioms, self.daxioms, self.rdfs = axioms, daxioms, rdfs

    def closure(self) -> None:
        """Add all the inferences to the destination or, after any exception, none."""
        premises = Premises(tables=[from_rdflib(self.graph)], axioms=[*self._rules()])
        regime = Regime(premises, self._semantics)
        base = KnowledgeBase.load(regime, bridged=True, budget=Budget(), monitor=Monitor())
        closure = base.closure(new=True, everything=True, generalized=False)
        verdict = closure.frames.verdict
        if verdict.answer is Answer.UNSATISFIABLE:
            raise Unsatisfiable(verdict)
        if verdict.answer is Answer.UNKNOWN:
            raise Incomplete(verdict, to_rdflib(closure.table({})))
        add_to_rdflib(closure.table({}), self.destination, are_new=self.destination is self.graph)
        if isinstance(self.graph, ConjunctiveGraph):
            self.graph.default_union = True  # as owlrl leaves it, and programs rely on

    def flush_stored_triples(self) -> None:
        """Programs call this after `closure`, which leaves nothing for it."""

    def _rules(self) -> Iterator[model.Rule]:
        """Those beyond the profile of `_semantics`."""
        if self.daxioms:
            yield from named("owlrl", ["datatypes"])


def named(file: str, names: Collection[str]) -> list[model.Rule]:
    """The rules of a file in `embedding.axioms` that have these names."""
    labelled = ((rule.annotation and rule.annotation.id, rule) for rule in rules_of(file))
    by_name = {label.lexical.removeprefix(AXIOM_NAMES): rule for label, rule in labelled if label}
    return [by_name[name] for name in names]


def axiomatic_triples(file: str) -> Iterator[model.Rule]:
    """The facts of a file in `embedding.axioms` that are triples."""
    return (rule for rule in rules_of(file) if isinstance(rule, model.Frame | model.Member))
