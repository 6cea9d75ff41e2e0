"""Which lists a condition needs the cells of.

Every list has its rdf:first and rdf:rest, but only finitely many can be stored. A *reader* is a
place in an atom where the cells of the term may decide whether the atom holds: the subject of
rdf:first, and from there any place in a head whose term a rule takes apart without having matched
it. A list that a condition puts in such a place is noted, so that it gets its cells.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from embedding import trees
from embedding.rdf import TripleTable
from embedding.trees import conjuncts, head_and_body, iri, iri_of
from rif import model
from rif.builtins import Registry
from rif.vocabulary import OWL, RDF, RDF_FIRST, RDF_REST, RDF_TYPE, RDFS

_Path: TypeAlias = tuple[int, ...]  # an argument, an item of that, and so on
_ANY_KEY = "any"  # of a triple whose property or class is not a constant
# The properties by which a profile can turn triples of one property or class into another's.
_SCHEMA = (
    *(RDFS + name for name in ("subPropertyOf", "subClassOf", "domain", "range")),
    *(OWL + name for name in ("equivalentProperty", "equivalentClass", "inverseOf", "sameAs")),
)


class Needs(NamedTuple):
    """What a condition needs of the terms that it gives to readers."""

    noted: list[tuple[model.Term, tuple[model.Formula, ...]]]  # with the conditions that bind each
    unbound: list[model.Term]  # the terms with a variable that only a reader binds
    built: list[model.Term]  # those of them that the condition itself writes or computes


class Readers:
    """The readers of cells in some rules and graphs."""

    def __init__(
        self, rules: Sequence[model.Rule], tables: Sequence[TripleTable], builtins: Registry
    ) -> None:
        self._builtins = builtins
        self._places: dict[Hashable, set[_Path]] = {}
        self._links = _schema_links(rules, tables)
        self._has_cell_axioms = any(map(_has_axioms_on_cells, tables))
        self._add(iri(RDF_FIRST), (0,))
        self._add(iri(RDF_REST), (0,))
        self._add(iri(RDF + "List"), (0,))
        clauses = [head_and_body(r) for r in rules if isinstance(r, model.Forall)]
        while any([self._follow(head, body) for head, body in clauses]):  # noqa: C419
            pass

    def _follow(self, head: model.Formula, body: model.Formula) -> bool:
        """Add the places of the head that the condition reads. Whether any is new."""
        names = {name for term in self.needs(body).unbound for name in _names(term)}
        found = [
            (key, (position, *path))
            for key, args in (map(_keyed, _parts(head)) if names else ())
            for position, arg in enumerate(args)
            for path in _paths(arg, names)
        ]
        return any([self._add(key, path) for key, path in found])  # noqa: C419

    def _add(self, key: Hashable, path: _Path) -> bool:
        is_new, waiting = path not in self._places.get(key, ()), [(key, path)]
        while waiting:
            key, path = waiting.pop()
            if path not in self._places.setdefault(key, set()):
                self._places[key].add(path)
                for other, is_inverse in self._links.get(key, ()):
                    waiting.append((other, (1 - path[0], *path[1:]) if is_inverse else path))
        return is_new

    def _read(self, part: model.Formula) -> list[model.Term]:
        """The terms that an atom gives to readers, less the constants."""
        key, args = _keyed(part)
        paths = [*self._places.get(key, ())]
        if isinstance(part, model.Frame | model.Member):
            paths += self._places.get(_ANY_KEY, ())
            if self._has_cell_axioms and isinstance(args[0], model.List):
                paths.append((0,))
        if key == _ANY_KEY:  # which may be rdf:first
            paths.append((0,))
        terms = (_at(args[first], rest) for first, *rest in sorted({*paths}) if first < len(args))
        return [t for t in terms if not isinstance(t, model.Const) and t != model.List()]

    def needs(
        self, condition: model.Formula, direct: Mapping[model.Formula, model.Formula] = {}
    ) -> Needs:
        """The needs of a condition. The frames in `direct` have a form that needs no cells."""
        needs = Needs([], [], [])
        waiting = [_parts(condition)]
        while waiting:
            parts = waiting.pop()
            choices = [p for p in parts if isinstance(p, model.Or) and self._reads(p)]
            others = [part for part in parts if part not in choices] if choices else parts
            waiting += ([*others, *_parts(case)] for part in choices for case in part.formulas)
            if any(map(self._read, others)):
                self._bind(others, direct, needs)
        return needs

    def _reads(self, choice: model.Or) -> bool:
        parts = (part for case in choice.formulas for part in _parts(case))
        return any(self._reads(p) if isinstance(p, model.Or) else self._read(p) for p in parts)

    def _bind(
        self,
        parts: Sequence[model.Formula],
        direct: Mapping[model.Formula, model.Formula],
        needs: Needs,
    ) -> None:
        """Pass bindings from part to part, as far as they go without guessing a list."""
        bound: set[str] = set()
        stored: set[str] = set()  # found in triples, whose lists have their cells
        before: list[model.Formula] = []
        waiting = sorted(((part, self._read(part)) for part in parts), key=lambda p: bool(p[1]))
        while True:
            left = []
            for part, read in waiting:
                if not (all(_names(t) <= bound for t in read) and self._can_run(part, bound)):
                    left.append((part, read))
                    continue
                is_direct = bool(direct) and part in direct
                for term in () if is_direct else read:
                    if not (isinstance(term, model.Var) and term.name in stored):
                        needs.noted.append((term, tuple(before) if _names(term) else ()))
                before.append(direct[part] if is_direct else part)
                bound |= _bound_by(part)
                if isinstance(part, model.Frame | model.Member) and not is_direct:
                    stored.update(v.name for v in matched(part))
            if len(left) == len(waiting):
                # A triple of any property is not taken to be about all the lists that there are.
                free = next(
                    (n for n, (p, r) in enumerate(left) if r and _keyed(p)[0] == _ANY_KEY), -1
                )
                if free < 0:
                    break
                left[free] = left[free][0], []
            waiting = left
        computed = {term for part in parts for term in results(part, self._builtins)}
        for part, read in left:
            unbound = [term for term in read if not _names(term) <= bound]
            needs.unbound.extend(unbound)
            if part not in direct:
                built = (t for t in unbound if not isinstance(t, model.Var) or t in computed)
                needs.built.extend(built)

    def _can_run(self, part: model.Formula, bound: set[str]) -> bool:
        if isinstance(part, model.Or):
            return set(model.free_variables(part)) <= bound | _bound_by(part)
        calls = (node for node in model.walk(part) if isinstance(node, model.ExternalExpr))
        if not all(_names(call) <= bound for call in calls):
            return False
        if isinstance(part, model.Equal):
            return _names(part.left) <= bound or _names(part.right) <= bound
        if isinstance(part, model.ExternalAtom):
            args, builtin = part.content.args, self._builtins.require(part.content.op.lexical)
            free = {position for position, arg in enumerate(args) if not _names(arg) <= bound}
            return not free or any(free <= {*d.outputs(len(args))} for d in builtin.directions)
        return True


def matched(part: model.Frame | model.Member) -> Iterator[model.Var]:
    """The variables that are terms of the triples, or items of lists that are."""
    waiting = [term for triple in trees.triples(part) for term in triple]
    while waiting:
        match waiting.pop():
            case model.Var(name):
                yield model.Var(name)
            case model.List(items, rest):
                waiting += (*items, rest) if rest else items


def results(part: model.Formula, builtins: Registry) -> Iterator[model.Term]:
    """The terms to which this part of a condition gives a list that it writes or computes."""
    match part:
        case model.Equal(left, model.List() | model.ExternalExpr()):
            yield left
        case model.Equal(model.List() | model.ExternalExpr(), right):
            yield right
        case model.ExternalAtom(model.Atom(op, args)) if builtin := builtins.get(op.lexical):
            for direction in builtin.directions[:1]:
                outputs = (args[position] for position in direction.outputs(len(args)))
                yield from (model.Var(name) for output in outputs for name in _names(output))


def _names(tree: model.Node) -> set[str]:
    return {node.name for node in model.walk(tree) if isinstance(node, model.Var)}


def _parts(formula: model.Formula) -> list[model.Formula]:
    """The conjuncts, with those under `Exists` among them."""
    parts: list[model.Formula] = []
    for part in conjuncts(formula):
        parts += _parts(part.formula) if isinstance(part, model.Exists) else [part]
    return parts


def _bound_by(part: model.Formula) -> set[str]:
    if not isinstance(part, model.Or):
        return _names(part)
    cases = ({name for own in _parts(case) for name in _bound_by(own)} for case in part.formulas)
    return _names(part).intersection(*cases)


def _keyed(part: model.Formula) -> tuple[Hashable, Sequence[model.Term]]:
    """The predicate, property or class of an atom, and its arguments."""
    if isinstance(part, model.Atom):
        order = sorted(range(len(part.args)), key=part.names.__getitem__ if part.names else None)
        return part.op, [part.args[position] for position in order]
    if not isinstance(part, model.Frame | model.Member):
        return None, ()
    subject, key, value = next(trees.triples(part))
    key = value if iri_of(key) == RDF_TYPE else key
    return key if isinstance(key, model.Const) else _ANY_KEY, (subject, value)


def _inner(term: model.Term) -> Sequence[model.Term]:
    """The parts of a term that have a fixed position."""
    if isinstance(term, model.List) and term.rest is None:
        return term.items
    return term.args if isinstance(term, model.Expr) else ()


def _paths(term: model.Term, names: set[str]) -> Iterator[_Path]:
    """The way to each of these variables in the term, or to the nearest part that holds it."""
    if inner := _inner(term):
        yield from ((n, *path) for n, part in enumerate(inner) for path in _paths(part, names))
    elif names & _names(term):
        yield ()


def _at(term: model.Term, path: Iterable[int]) -> model.Term:
    for position in path:
        if position >= len(inner := _inner(term)):
            break
        term = inner[position]
    return term


def _has_axioms_on_cells(table: TripleTable) -> bool:
    """Whether rdf:first or rdf:rest is in a restriction, a chain or a key, as OWL writes them."""
    keys, values = (
        [table.iris.index(name) for name in names if name in table.iris]
        for names in ((OWL + "onProperty", RDF_FIRST), (RDF_FIRST, RDF_REST))
    )
    return bool(values) and bool(
        np.isin(table.triples[1, np.isin(table.triples[2], values)], keys).any()
    )


def _schema_links(
    rules: Sequence[model.Rule], tables: Sequence[TripleTable]
) -> dict[Hashable, list[tuple[Hashable, bool]]]:
    """By property or class, the others that its triples may give, and whether turned round."""
    heads = (part for rule in rules for part in _parts(head_and_body(rule)[0]))
    stated = [found for found in map(trees.ground_triple, heads) if found and found[1] in _SCHEMA]
    for table in tables:
        keys = [table.iris.index(name) for name in _SCHEMA if name in table.iris]
        rows = table.triples[:, np.isin(table.triples[1], keys)] if keys else table.triples[:, :0]
        for subject, key, value in rows[:, (rows < len(table.iris)).all(axis=0)].T.tolist():
            stated.append((table.iris[subject], table.iris[key], table.iris[value]))
    links: dict[Hashable, list[tuple[Hashable, bool]]] = {}
    for one, how, other in stated:
        is_inverse = how in (OWL + "inverseOf", RDFS + "range")
        links.setdefault(iri(one), []).append((iri(other), is_inverse))
        if how.startswith(OWL):  # these hold both ways
            links.setdefault(iri(other), []).append((iri(one), is_inverse))
    return links
