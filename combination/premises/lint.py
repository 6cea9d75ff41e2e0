"""Warnings of input that is legal, but most likely not what its author meant.

Each looks up a few terms in the graphs, and reads their triples only if it finds one.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, islice
from typing import TypeAlias

import numpy as np

from embedding.rdf import RdfLiteral, TripleTable
from embedding.reasoning.unknown_names import unknown_names, values_of
from embedding.regimes import Premises
from embedding.regimes.profiles import Profile
from rif import model
from rif.datatypes import SUPPORTED_DATATYPES, parse_value
from rif.errors import Fault, Position
from rif.model import Const
from rif.support.string_table import indices_of
from rif.syntax import show
from rif.vocabulary import (
    LANG_STRING,
    OWL,
    PLAIN_LITERAL,
    RDFS,
    RIF_IRI,
    RIF_LOCAL,
    STANDARD_PREFIXES,
    SWRLB,
    XS_STRING,
)

_MOST = 5  # warnings of a kind
_MOST_COMPARED = 5000  # IRIs of a graph, for a suggestion
_MOST_SEARCHED = 200_000  # triples; finding a term's place reads the file again
_BUILT_IN = tuple(STANDARD_PREFIXES.values())

# The terms that entail something, unlike owl:Class or owl:versionInfo.
_OWL_WORDS = """sameAs differentFrom equivalentClass equivalentProperty inverseOf onProperty
    disjointWith propertyDisjointWith disjointUnionOf intersectionOf unionOf complementOf oneOf
    propertyChainAxiom hasKey members distinctMembers sourceIndividual TransitiveProperty
    SymmetricProperty AsymmetricProperty FunctionalProperty InverseFunctionalProperty
    ReflexiveProperty IrreflexiveProperty"""
_OWL_TERMS = dict.fromkeys((OWL + word for word in _OWL_WORDS.split()), "owl-rl")
_RDFS_TERMS = {RDFS + word: "rdfs" for word in ("subPropertyOf", "domain", "range")}

_Place: TypeAlias = str | tuple[Const, int | str]  # a property, or an argument of a predicate


class Lint:
    """A checker for likely mistakes. `profile` is None if neither user nor import named one."""

    def __init__(self, premises: Premises, profile: Profile | None) -> None:
        self._documents, self._prefixes = premises.documents, premises.prefixes
        self._tables = premises.as_ontologies().tables
        self._profile = profile
        self._values: dict[str | None, list[_Values]] = {}  # of a property, or of any

    def of_premises(self, *, with_rdfs: bool) -> Iterator[Fault]:
        """Warnings of vocabulary that has no effect, and of literals that never match.

        Nearly every graph has some RDFS, so that is named only when an answer was no.
        """
        if self._profile is None:
            idle = self._idle(_OWL_TERMS), self._idle(_RDFS_TERMS if with_rdfs else {})
            yield from islice(chain(*idle), 1)
        yield from islice(self._lookalikes(self._conditions()), _MOST)

    def of_goal(self, goal: model.Formula | TripleTable) -> Iterator[Fault]:
        """Warnings of a goal's names that no premise has, and of its literals that never match."""
        yield from self._unknown_names(goal)
        if not isinstance(goal, TripleTable):
            yield from islice(self._lookalikes([goal]), _MOST)

    def _idle(self, terms: Mapping[str, str]) -> Iterator[Fault]:
        """Those of the terms that a graph uses and no rule reads. Each names its profile."""
        for table in self._tables:
            for iri in indices_of(table.iris, terms):
                if iri not in self._in_rules:
                    name = table.source.name if table.source else "a graph"
                    message = f"{name} uses {self._iri(iri)}, which means nothing under simple"
                    hint = f'give `profile="{terms[iri]}"`, or `profile="simple"` if that is meant'
                    yield Fault("idle-vocabulary", message, self._place(table, iri), hint)

    def _unknown_names(self, goal: model.Formula | TripleTable) -> Iterator[Fault]:
        """The IRIs of the goal that no premise has."""
        places: dict[str, Position | None] = {}
        if isinstance(goal, TripleTable):
            places = dict.fromkeys(goal.iris)
        else:
            calls = (model.ExternalAtom, model.ExternalExpr)
            built_in = {n.content.op.lexical for n in model.walk(goal) if isinstance(n, calls)}
            for constant in _iris([goal]):
                if constant.lexical not in built_in:
                    places.setdefault(constant.lexical, constant.at)
        names = [iri for iri in places if not iri.startswith(_BUILT_IN)]
        for iri, meant in unknown_names(names, self._tables, self._in_rules, _MOST_COMPARED):
            hint = f"did you mean {self._iri(meant)}?" if meant else "check its spelling and prefix"
            at = self._place(goal, iri) if isinstance(goal, TripleTable) else places[iri]
            yield Fault("unknown-name", f"{self._iri(iri)} appears in no premise", at, hint)

    def _lookalikes(self, conditions: Iterable[model.Formula]) -> Iterator[Fault]:
        """The literals that no fact has in their place, where one has the same text."""
        wanted: dict[tuple[_Place, Const], Position | None] = {}
        for condition in conditions:
            for place, term in _tests(condition):
                wanted.setdefault((place, term), term.at)
        if not wanted:
            return
        stated = self._stated({place for place, _ in wanted})
        for (place, term), twin in self._twins(wanted, stated):
            if self._may_hold(place, term, stated[place]):
                continue
            name = self._iri(place) if isinstance(place, str) else self._show(place[0])
            mine, theirs = self._show(term), self._show(twin)
            message = f"this never matches: the premises give {name} {theirs}, which is not {mine}"
            hint = f"write {theirs} here, or {mine} in the data"
            yield Fault("lookalike", message, wanted[place, term], hint)

    def _conditions(self) -> Iterator[model.Formula]:
        for clause in self._clauses():
            if isinstance(clause, model.Implies):
                yield clause.body

    def _clauses(self) -> Iterator[model.Clause]:
        for document in self._documents:
            for rule in model.rules(document):
                yield rule.clause if isinstance(rule, model.Forall) else rule

    def _stated(self, places: Collection[_Place]) -> dict[_Place, set[Const | None]]:
        """What facts and conclusions put in these places. None stands for anything."""
        stated: dict[_Place, set[Const | None]] = {place: set() for place in places}
        is_open = False
        for clause in self._clauses():
            for node in model.walk(clause.head if isinstance(clause, model.Implies) else clause):
                is_open |= isinstance(node, model.Equal)
                for place, term in _arguments(node):
                    is_open |= place is None
                    if place in stated:
                        stated[place].add(term if isinstance(term, Const) else None)
        return {place: {None} for place in places} if is_open else stated

    def _twins(
        self, wanted: Collection[tuple[_Place, Const]], stated: Mapping[_Place, set[Const | None]]
    ) -> Iterator[tuple[tuple[_Place, Const], Const]]:
        given: defaultdict[tuple[_Place, str], list[Const]] = defaultdict(list)
        for place, terms in stated.items():
            for term in sorted(filter(None, terms), key=repr):
                given[place, _text(term)].append(term)
        texts = {_text(term) for place, term in wanted if isinstance(place, str)}
        for table in self._tables:
            if found := _with_texts(table, texts):
                rows = table.triples[1:, np.isin(table.triples[2], [*found])].astype(np.int64)
                for pair in np.unique(rows[0] << 32 | rows[1]).tolist():
                    if pair >> 32 < len(table.iris):
                        term = found[pair & 0xFFFFFFFF]
                        given[table.iris[pair >> 32], _text(term)].append(term)
        for place, term in wanted:
            if (twins := given.get((place, _text(term)))) and term not in twins:
                yield (place, term), twins[0]

    def _may_hold(self, place: _Place, term: Const, stated: set[Const | None]) -> bool:
        """Above simple, a value of any property may come to be one of this."""
        value = _value(term)
        if any(other is None or _value(other) == value for other in stated):
            return True
        if not isinstance(place, str):
            return False
        is_simple = self._profile is None or self._profile.name == "simple"
        key = place if is_simple else None
        if key not in self._values:
            self._values[key] = [_Values(table, key) for table in self._tables]
        return any(value in values for values in self._values[key])

    @cached_property
    def _in_rules(self) -> set[str]:
        return {constant.lexical for constant in _iris(self._documents)}

    def _place(self, table: TripleTable, iri: str) -> Position | None:
        if table.source is None or len(table) > _MOST_SEARCHED:
            return None
        texts = f"<{iri}>", show(Const(iri, RIF_IRI), table.prefixes), f'"{iri}"'
        return next(filter(None, map(table.source.locate, texts)), None)

    def _iri(self, iri: str) -> str:
        return self._show(Const(iri, RIF_IRI))

    def _show(self, term: Const) -> str:
        return show(term, self._prefixes)


class _Values:
    """The data values that a graph gives a property, or any. Its strings stay packed."""

    def __init__(self, table: TripleTable, key: str | None) -> None:
        objects = table.triples[2] if key is None else values_of(table, key)
        first, strings = len(table.iris) + len(table.blanks), len(table.strings)
        self._strings = table.strings
        self._uses = np.bincount(objects, minlength=first + strings)[first:]
        others = np.flatnonzero(self._uses[strings:]).tolist()
        self._others = {_value(_constant(table.literals[number])) for number in others}

    def __contains__(self, value: object) -> bool:
        places = indices_of(self._strings, [value]) if isinstance(value, str) else {}
        return any(self._uses[place] for place in places.values()) or value in self._others


def _iris(trees: Iterable[model.Node]) -> Iterator[Const]:
    nodes = (node for tree in trees for node in model.walk(tree))
    return (node for node in nodes if isinstance(node, Const) and node.symspace == RIF_IRI)


def _arguments(node: model.Node) -> Iterator[tuple[_Place | None, model.Term]]:
    """The place is None for a property that is not an IRI."""
    if isinstance(node, model.Frame):
        for key, value in node.slots:
            yield key.lexical if isinstance(key, Const) and key.symspace == RIF_IRI else None, value
    elif isinstance(node, model.Atom):
        for number, value in enumerate(node.args):
            yield (node.op, node.names[number] if node.names else number), value


def _tests(condition: model.Formula) -> Iterator[tuple[_Place, Const]]:
    """The literals that a condition asks for in a place, directly or by `?x = 5`."""
    waiting, equal, bound = [condition], [], {}
    while waiting:
        match node := waiting.pop():
            case model.And(parts):
                waiting += reversed(parts)
            case model.Exists(_, part):
                waiting.append(part)
            case model.Equal(model.Var(name), Const() as term) | model.Equal(
                Const() as term, model.Var(name)
            ):
                equal.append((name, term))
            case model.ExternalAtom(model.Atom(op, (left, right))) if op.lexical == SWRLB + "equal":
                # Unlike =, it finds numbers of different types equal, so only a string is tested.
                if any(isinstance(s, Const) and s.symspace == XS_STRING for s in (left, right)):
                    waiting.append(model.Equal(left, right))
            case _:
                for place, value in _arguments(node):
                    if place and isinstance(value, model.Var):
                        bound[value.name] = place
                    elif place and isinstance(value, Const) and _is_literal(value):
                        yield place, value
    yield from ((bound[n], term) for n, term in equal if n in bound and _is_literal(term))


def _is_literal(term: Const) -> bool:
    return term.symspace not in (RIF_IRI, RIF_LOCAL)


def _with_texts(table: TripleTable, texts: Collection[str]) -> dict[int, Const]:
    """By number, the table's terms that have one of these texts."""
    found = {n: Const(iri, RIF_IRI) for iri, n in indices_of(table.iris, texts).items()}
    first = len(table.iris) + len(table.blanks)
    found |= {first + n: Const(s, XS_STRING) for s, n in indices_of(table.strings, texts).items()}
    literals = enumerate(table.literals if texts else (), first + len(table.strings))
    return found | {n: _constant(literal) for n, literal in literals if literal.lexical in texts}


def _constant(literal: RdfLiteral) -> Const:
    if literal.datatype == LANG_STRING:
        return Const(f"{literal.lexical}@{literal.language}", PLAIN_LITERAL)
    return Const(literal.lexical, literal.datatype)


def _text(term: Const) -> str:
    return term.lexical.rpartition("@")[0] if term.symspace == PLAIN_LITERAL else term.lexical


def _value(term: Const) -> object:
    value = (
        parse_value(term.lexical, term.symspace) if term.symspace in SUPPORTED_DATATYPES else None
    )
    return term if value is None else value
