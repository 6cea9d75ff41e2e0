"""The statements of the premises from which a clash was derived."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from embedding import translate, trees
from embedding.prover.results import UnsatCore
from embedding.rdf import TripleTable
from embedding.reasoning.proofs import ProofResult
from embedding.reasoning.source_map import SourceMapper
from embedding.regimes import Regime
from embedding.trees import iri
from rif import model
from rif.proofs.explainer import Explainer
from rif.proofs.steps import Kind, Step
from rif.syntax import show
from rif.vocabulary import RIF_IRI, RIF_LOCAL

_AXIOM = "an axiom of the ontology"


class Statement(NamedTuple):
    """A triple, fact, axiom or rule as text, and where the premises have it."""

    text: str
    place: str


def behind_clash(result: ProofResult, regime: Regime, explainer: Explainer) -> list[Statement]:
    """The statements on which the result's clash rests. Triples with a literal come first."""
    found = (
        _of_core(result.evidence, regime, explainer)
        if isinstance(result.evidence, UnsatCore)
        else _of_proof(result.proof, regime)
    )
    return [*dict.fromkeys(found)]


def _of_core(core: UnsatCore, regime: Regime, explainer: Explainer) -> Iterator[Statement]:
    """The prover also starts from triples that the rules derived, so those are traced in turn."""
    for premise in core.premises:
        explainer.forget()
        if premise.fact:
            explainer.entails(regime.askable(premise.fact))
        if explainer.outcomes:
            yield from _of_proof(SourceMapper(regime).proof(explainer.outcomes[0].prove()), regime)
        elif premise.kind != "derived":
            place = {"axiom": _AXIOM, "triple": "given"}.get(premise.kind, "stated")
            yield Statement(premise.text, f"{place} at {premise.at}" if premise.at else place)


def _of_proof(proof: Step | None, regime: Regime) -> Iterator[Statement]:
    steps, prefixes = [*proof.in_order()] if proof else [], regime.prefixes
    facts = [step for step in steps if step.kind is Kind.GIVEN or _is_stated(step)]
    in_facts = {literal for step in facts for literal in _literals(step)}
    in_axioms = (_literals(step) for step in steps if step.auxiliary and not step.premises)
    for literal in dict.fromkeys(chain.from_iterable(in_axioms)):
        if literal not in in_facts:  # an ill-typed literal clashes whatever triple has it
            yield from _with_literal(literal, regime.tables, prefixes)
    for step in sorted(facts, key=lambda step: not _literals(step)):
        assert step.conclusion
        stated = f"stated at {step.at}" if step.at else "stated"
        place = f"given in {step.source}" if step.source else stated
        yield Statement(show(step.conclusion, prefixes), place)
    for step in steps:
        if step.written and step.kind in (Kind.AXIOM, Kind.ONTOLOGY):
            yield Statement(step.written, _AXIOM)


def _is_stated(step: Step) -> bool:
    """Whether the step is a fact of a document, or an instance of a rule that matches none."""
    has_facts = any(premise.kind is not Kind.BUILTIN for premise in step.premises)
    is_own = step.kind is Kind.RULE and not trees.is_hidden(step.conclusion)
    return is_own and step.conclusion is not None and not has_facts


def _literals(step: Step) -> list[model.Const]:
    nodes = model.walk(step.conclusion) if step.conclusion else ()
    constants = (node for node in nodes if isinstance(node, model.Const))
    return [c for c in constants if c.symspace not in (RIF_IRI, RIF_LOCAL)]


def _with_literal(
    literal: model.Const, tables: Sequence[TripleTable], prefixes: Mapping[str, str]
) -> Iterator[Statement]:
    """The triples that have the literal as their object, if it is ill-typed."""
    for number, table in enumerate(tables, 1):
        first = len(table.iris) + len(table.blanks) + len(table.strings)
        own = [n for n, t in enumerate(table.literals, first) if translate.constant(t) == literal]
        name = table.source.name if table.source else f"graph {number}"
        for row in table.triples[:2, np.isin(table.triples[2], own)].T.tolist():
            subject, key = (_node(table, term) for term in row)
            yield Statement(show(trees.triple(subject, key, literal), prefixes), f"given in {name}")


def _node(table: TripleTable, term: int) -> model.Const:
    if term < len(table.iris):
        return iri(table.iris[term])
    blank = term - len(table.iris)
    return trees.local(table.blanks[blank] if blank < len(table.blanks) else "literal")
