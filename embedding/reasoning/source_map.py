"""Proofs without the rewrites of the profiles: each rule as its author wrote it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from embedding import trees
from embedding.owl.to_rules import different
from embedding.owl.vocabulary import THING
from embedding.regimes import Regime, list_rules
from embedding.trees import (
    ARE_COLLECTIONS,
    head_and_body,
    iri,
    iri_of,
    is_hidden,
    triple,
    written_of,
)
from rif import model
from rif.proofs.steps import Failure, Kind, Obstacle, Step
from rif.reasoning.theory import AXIOM_NAMES
from rif.rewriting import replace_nodes, replace_variables
from rif.syntax import show
from rif.vocabulary import OWL_DIFFERENT_FROM, RDF_FIRST, RDF_REST

_LIST_AXIOMS = (ARE_COLLECTIONS, list_rules.LIST_IS_COLLECTION, list_rules.COLLECTION_IS_LIST)
_SUBCLASS, _AMONG = (iri(AXIOM_NAMES + name) for name in ("subclass", "among"))


class _Source(NamedTuple):
    """A rule before any rewrite, with the names of its variables and of the built-ins it calls."""

    rule: model.Node
    text: str
    is_axiom: bool
    variables: frozenset[str]
    names: frozenset[str]
    is_of_lists: bool


class SourceMapper:
    """A mapper of proofs and failures from rewritten rules back to those the author wrote."""

    def __init__(self, regime: Regime) -> None:
        self._prefixes, self._profile = regime.prefixes, regime.semantics.profile.name
        self._sources: dict[int, _Source] = {}

    def proof(self, proof: Step) -> Step:
        """The proof with each step in terms of the rule as written."""
        told: dict[Step, Step] = {}
        for step in proof.in_order():
            premises = tuple(told[premise] for premise in step.premises)
            told[step] = self._step(
                step if premises == step.premises else replace(step, premises=premises)
            )
        return told[proof]

    def failure(self, failure: Failure) -> Failure:
        """The failure in terms of the rules as written.

        Where a rule has become several, the one that got furthest speaks for it.
        """
        furthest: dict[object, Obstacle] = {}
        for place, obstacle in enumerate(failure.obstacles):
            source = self._source(obstacle.rule)
            if is_hidden(obstacle.condition) or source.is_of_lists:
                continue
            key = place if source.rule is obstacle.rule else id(source.rule)
            if key not in furthest or furthest[key].met < obstacle.met:
                furthest[key] = self._obstacle(obstacle, source)
        remote = failure.remote + len(failure.obstacles) - len(furthest)
        cases = tuple(map(self.failure, failure.cases))
        assumed = tuple(rule for rule in failure.assumed if not _is_mere_thing(rule))
        obstacles = tuple(furthest.values())
        return replace(failure, obstacles=obstacles, remote=remote, cases=cases, assumed=assumed)

    def _obstacle(self, obstacle: Obstacle, source: _Source) -> Obstacle:
        def narrowed(node: model.Node) -> model.Node:
            """A widened condition has the author's own as its first case."""
            if isinstance(node, model.Or) and len(node.formulas) == 2:
                first, added = node.formulas
                if isinstance(added, model.Exists) and isinstance(first, model.Frame):
                    is_own = any(v.name in source.variables for v in added.variables)
                    return node if is_own else first
            return node

        condition = replace_nodes(obstacle.condition, narrowed)
        return replace(
            obstacle,
            rule=source.rule,
            name="the ontology" if source.is_axiom else obstacle.name,
            is_axiom=obstacle.is_axiom or source.is_axiom,
            written=source.text,
            condition=condition,
            wants_name=isinstance(condition, model.Or) and _is_added(condition, source),
        )

    def _source(self, rule: model.Node) -> _Source:
        if id(rule) not in self._sources:
            written = written_of(rule)
            first = written.rule or rule
            nodes = list(model.walk(first))
            self._sources[id(rule)] = _Source(
                first,
                written.spell(self._prefixes) if written.spell else "",
                written.axiom,
                frozenset(node.name for node in nodes if isinstance(node, model.Var)),
                frozenset(filter(None, map(iri_of, nodes))),
                first in _LIST_AXIOMS,
            )
        return self._sources[id(rule)]

    def _step(self, step: Step) -> Step:
        if step.kind is Kind.SEMANTICS or step.kind is Kind.AXIOM:
            return self._of_the_profile(step)
        if step.kind is not Kind.RULE or step.rule is None:
            return step
        source = self._source(step.rule)
        if source.rule is not step.rule:
            step = _before_rewriting(step, source)
        if source.is_of_lists:
            return replace(step, kind=Kind.AXIOM, name=step.name or "list-is-collection", at=None)
        if source.is_axiom:
            return replace(step, kind=Kind.ONTOLOGY, written=source.text)
        return replace(step, written=source.text) if source.text else step

    def _of_the_profile(self, step: Step) -> Step:
        """OWL DL keeps its two commonest kinds of axiom as facts."""
        for fact in (premise.conclusion for premise in step.premises if premise.auxiliary):
            if isinstance(fact, model.Atom) and fact.op == _SUBCLASS:
                classes = " ".join(show(term, self._prefixes) for term in fact.args)
                return replace(step, written=f"SubClassOf({classes})")
            if isinstance(fact, model.Atom) and fact.op == _AMONG:
                terms = (
                    p.conclusion.args[2]
                    for p in step.premises
                    if isinstance(p.conclusion, model.Atom)
                )
                listed = " ".join(show(term, self._prefixes) for term in terms)
                premises = tuple(
                    replace(p, auxiliary=True) if p.kind is Kind.BUILTIN else p  # of their places
                    for p in step.premises
                )
                return replace(step, premises=premises, written=f"DifferentIndividuals({listed})")
        return step if step.name else replace(step, name=self._profile)


def _before_rewriting(step: Step, source: _Source) -> Step:
    own = (
        premise
        for premise in step.premises
        if not is_hidden(premise.conclusion)
        and not (
            premise.kind is Kind.BUILTIN
            and premise.conclusion
            and _is_added(premise.conclusion, source)
        )
    )
    bindings = {n: t for n, t in step.bindings.items() if n.rstrip("'") in source.variables}
    premises = (*own, *_differences(step), *(() if source.is_of_lists else _cells(step, source)))
    return replace(step, rule=source.rule, premises=premises, bindings=bindings)


def _is_mere_thing(rule: model.Node) -> bool:
    return isinstance(rule, model.Member) and iri_of(rule.cls) == THING


def _is_added(formula: model.Formula, source: _Source) -> bool:
    """Whether it calls a built-in predicate that the author did not."""
    calls = (node for node in model.walk(formula) if isinstance(node, model.ExternalAtom))
    return any(call.content.op.lexical not in source.names for call in calls)


def _differences(step: Step) -> Iterator[Step]:
    """The owl:differentFrom triples that the rule has found in lists."""
    facts = (premise.conclusion for premise in step.premises)
    listed = {
        fact.args[:2]: fact.args[2]
        for fact in facts
        if isinstance(fact, model.Atom) and is_hidden(fact, different.AMONG)
    }
    for axiom, one, other in different.pairs_used(step.bindings) if listed else ():
        pair = triple(listed[axiom, one], iri(OWL_DIFFERENT_FROM), listed[axiom, other])
        yield Step(pair, Kind.SEMANTICS, name="owl:AllDifferent")


def _cells(step: Step, source: _Source) -> Iterator[Step]:
    """The rdf:first and rdf:rest of the lists that the rule has taken apart by itself."""
    assert isinstance(source.rule, model.Rule)
    stated = {premise.conclusion for premise in step.premises}
    for whole, key, _ in trees.triples(head_and_body(source.rule)[1]):
        if iri_of(key) in (RDF_FIRST, RDF_REST):
            for term in _lists_for(replace_variables(whole, step.bindings), step):
                item, tail = term.items[0], model.List(term.items[1:])
                cell = triple(term, key, item if iri_of(key) == RDF_FIRST else tail)
                if cell not in stated:
                    stated.add(cell)
                    rule, values = (
                        list_rules.LIST_IS_COLLECTION,
                        {"list": term, "item": item, "tail": tail},
                    )
                    yield Step(
                        cell, Kind.AXIOM, rule=rule, name="list-is-collection", bindings=values
                    )


def _lists_for(term: model.Term, step: Step) -> Iterator[model.List]:
    """The term, or what the step's equations make it, if that is a list with items."""
    equations = (p.conclusion for p in step.premises if isinstance(p.conclusion, model.Equal))
    sides = (side for e in equations if term in (e.left, e.right) for side in (e.left, e.right))
    return (t for t in (term, *sides) if isinstance(t, model.List) and t.items and t.rest is None)
