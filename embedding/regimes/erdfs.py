"""Extensional RDFS (de Bruijn and Heymans), in which a schema triple holds if what it says does.

So a schema triple is entailed if it holds of a fresh instance. That is complete where the RDFS
vocabulary has only its standard use, and no rule reads or writes the schema.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from embedding import trees
from embedding.rdf import TripleTable
from embedding.regimes.base import Embedding, Regime
from embedding.trees import iri, iri_of, local, member, triple
from rif import model
from rif.errors import Position
from rif.gaps import Gap, GapKind
from rif.reasoning import Reasoner
from rif.reasoning.verdict import Verdict, all_of, with_gaps
from rif.syntax import show
from rif.vocabulary import RDF, RDF_TYPE, RDFS

_CLASS, _PROPERTY = RDFS + "Class", RDF + "Property"
_SUBCLASS, _SUBPROPERTY = RDFS + "subClassOf", RDFS + "subPropertyOf"
_DOMAIN, _RANGE = RDFS + "domain", RDFS + "range"
# The schema properties, with what their subjects and objects must be.
_SCHEMA = {
    _SUBCLASS: (_CLASS, _CLASS),
    _SUBPROPERTY: (_PROPERTY, _PROPERTY),
    _DOMAIN: (_PROPERTY, _CLASS),
    _RANGE: (_PROPERTY, _CLASS),
}
_ONLY_PROPERTIES = frozenset([*_SCHEMA, RDF_TYPE])
_ONLY_TYPES = frozenset(
    [_CLASS, _PROPERTY, RDFS + "Resource", RDFS + "Datatype", RDFS + "ContainerMembershipProperty"]
)


class Extensional(Regime):
    """The regime of extensional RDFS, which tests a schema triple on a fresh instance."""

    decides_by_rules_alone = False

    def _embed(self) -> Embedding:
        gaps = [gap for table in self.tables for gap in self._nonstandard_in_graph(table)]
        for sentence in self._sentences():
            if isinstance(sentence, model.Forall | model.Implies):
                gaps += self._reaching_schema(sentence)
            gaps += self._nonstandard_in_tree(sentence)
        return replace(super()._embed(), gaps=[*self.premises.gaps, *gaps])

    def _sentences(self) -> Iterator[model.Rule]:
        return (rule for document in self.premises.documents for rule in model.rules(document))

    @cached_property
    def _hides_schema(self) -> bool:
        """Whether rules or value spaces may entail schema triples that only an instance shows."""
        has_rules = any(isinstance(s, model.Forall | model.Implies) for s in self._sentences())
        return has_rules or bool(self.semantics.exact)

    def condition(self, formula: model.Formula) -> tuple[model.Formula, list[Gap]]:
        gaps = [*self._nonstandard_in_tree(formula)]
        return formula, gaps + ([*self._reaching_schema(formula)] if self._hides_schema else [])

    def entails(self, reasoner: Reasoner, goal: model.Formula | TripleTable) -> Verdict:
        if isinstance(goal, TripleTable):
            schema, rest = _split_graph(goal)
            gaps = [*self._nonstandard_in_graph(goal)]
            if self._hides_schema and _may_be_schema(rest):
                gaps.append(_gap("a schema triple of the goal has a blank node or a literal", None))
            verdicts = [super().entails(reasoner, rest)]
        else:
            parts = [(trees.ground_triple(part), part) for part in trees.conjuncts(goal)]
            schema = [found for found, _ in parts if found and found[1] in _SCHEMA]
            others = tuple(part for found, part in parts if not found or found[1] not in _SCHEMA)
            gaps = [*self._nonstandard_in_tree(goal)]
            verdicts = [super().entails(reasoner, model.And(others))]
        verdicts += (_by_fresh_instance(reasoner, *statement) for statement in schema)
        return with_gaps(all_of(verdicts), gaps)

    def _nonstandard_in_graph(self, table: TripleTable) -> Iterator[Gap]:
        special = _ONLY_PROPERTIES | _ONLY_TYPES
        numbers = {text: n for n, text in enumerate(table.iris) if text in special}
        subjects, properties, objects = table.triples
        for text, number in numbers.items():
            misused = (subjects == number) | (objects == number)
            if text in _ONLY_TYPES:
                is_typing = (properties == numbers.get(RDF_TYPE, -1)) & (subjects != number)
                misused = (misused & ~is_typing) | (properties == number)
            if misused.any():
                place = f" in {table.source.name}" if table.source else ""
                yield _gap(f"{show(iri(text))} has a nonstandard use{place}", None)

    def _nonstandard_in_tree(self, tree: model.Node) -> Iterator[Gap]:
        placed = set()
        for _, key, value in trees.triples(tree):
            if iri_of(key) in _ONLY_PROPERTIES:
                placed.add(id(key))
            if iri_of(key) == RDF_TYPE and iri_of(value) in _ONLY_TYPES:
                placed.add(id(value))
        for node in model.walk(tree):
            if iri_of(node) in _ONLY_PROPERTIES | _ONLY_TYPES and id(node) not in placed:
                yield _gap(f"{show(node)} has a nonstandard use", node.at)

    def _reaching_schema(self, tree: model.Node) -> Iterator[Gap]:
        reaches = any(isinstance(node, model.Subclass) for node in model.walk(tree)) or any(
            isinstance(key, model.Var) or iri_of(key) in _SCHEMA or iri_of(value) in _ONLY_TYPES
            for _, key, value in trees.triples(tree)
        )
        if reaches:
            yield _gap("variables here can match or make schema triples", tree.at)


def _gap(message: str, at: Position | None) -> Gap:
    return Gap(GapKind.PROFILE, f"{message}, so extensional RDFS may entail more than is found", at)


def _may_be_schema(table: TripleTable) -> bool:
    keys = np.unique(table.triples[1]).tolist()
    return any(key >= len(table.iris) or table.iris[key] in _SCHEMA for key in keys)


def _split_graph(table: TripleTable) -> tuple[list[tuple[str, str, str]], TripleTable]:
    """The schema triples between IRIs, and the others."""
    keys = [number for number, text in enumerate(table.iris) if text in _SCHEMA]
    chosen = np.isin(table.triples[1], keys) & (table.triples < len(table.iris)).all(axis=0)
    iris = table.iris
    schema = [(iris[s], iris[p], iris[o]) for s, p, o in table.triples[:, chosen].T.tolist()]
    return schema, replace(table, triples=table.triples[:, ~chosen])


def _by_fresh_instance(reasoner: Reasoner, subject: str, key: str, value: str) -> Verdict:
    x, y, low, high = local("x"), local("y"), iri(subject), iri(value)
    assumed = member(x, low) if key == _SUBCLASS else triple(x, low, y)
    wanted = triple(x, high, y) if key == _SUBPROPERTY else member(y if key == _RANGE else x, high)
    kinds = model.And(tuple(map(member, (low, high), map(iri, _SCHEMA[key]))))
    return all_of([reasoner.entails(kinds), reasoner.entails(wanted, assuming=[assumed])])
