"""Decoding ids back to names and syntax trees."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rif import model
from rif.datatypes import spell
from rif.engine import rows
from rif.engine.rows import CHUNK, Ids
from rif.lowering.program import Fixed, Predicate, Relation
from rif.reasoning.terms.congruence import CongruenceClosure
from rif.reasoning.terms.dictionary import Cell, Node
from rif.syntax import show
from rif.terms import Constant, External, Function, Iri, Nil, Symbol, Witness, as_const
from rif.vocabulary import RIF_IRI, RIF_LOCAL

MAX_DEPTH = 100
MAX_SIZE = 200_000


class Names:
    """A table from the root of each class of equal terms to the terms by which users know it.

    Those are the class's constants and its closed list, or failing these one function term. A
    witness has no name, and a symbol goes by its IRI.
    """

    def __init__(self, congruence: CongruenceClosure) -> None:
        dictionary = congruence.dictionary
        symbols = dictionary.are(np.arange(len(dictionary)), Symbol).nonzero()[0]
        entries = map(dictionary.__getitem__, symbols.tolist())
        iris = [dictionary.add(Iri(entry.iri)) for entry in entries if isinstance(entry, Symbol)]
        everything = np.arange(len(dictionary))
        self._starts = everything.copy()  # by root, into `_names`
        self._is_named = ~dictionary.are(everything, Witness)
        self._counts = self._is_named.astype(np.int64)
        more: list[int] = []
        roots, counts = [*congruence.classes.merged], list[int]()
        nodes = {*dictionary.are(everything, Node).nonzero()[0].tolist()} if roots else set()
        for root in roots:
            names = members = congruence.classes.members(root)
            if not nodes.isdisjoint(members):
                kept = (
                    m for m in members if m not in nodes or (m == root and congruence.is_list(m))
                )
                names = [*kept] or [min(members)]
            more += names
            counts.append(len(names))
        self._counts[roots] = counts
        self._starts[roots] = len(everything) + np.cumsum(counts) - counts
        self._names = np.concatenate([everything, rows.ids(more)])
        self._names[symbols] = iris
        self._plain = not more and not iris

    def count(self, columns: Sequence[Ids], length: int) -> int:
        """The number of rows that `spread` would give."""
        product = np.ones(length, dtype=np.int64)
        for column in columns:
            product *= self._counts[column]
        return int(product.sum())

    def spread(self, columns: Sequence[Ids], length: int) -> Iterator[tuple[list[Ids], int]]:
        """For each row of roots, a row for each choice of their names."""
        if self._plain:
            named = np.ones(length, dtype=np.bool_)
            for column in columns:
                named &= self._is_named.take(column)
            yield rows.where((list(columns), length), named)
        elif length:
            yield from self._spread_from(0, list(columns), length)

    def _spread_from(
        self, position: int, columns: list[Ids], length: int
    ) -> Iterator[tuple[list[Ids], int]]:
        if position == len(columns):
            yield columns, length
            return
        roots = columns[position]
        if (self._counts.take(roots) == 1).all():
            names = self._names.take(self._starts.take(roots))
            wider = [*columns[:position], names, *columns[position + 1 :]]
            yield from self._spread_from(position + 1, wider, length)
            return
        for indices, names in rows.expand(self._starts[roots], self._counts[roots], CHUNK):
            wider = [column[indices] for column in columns]
            wider[position] = self._names[names]
            yield from self._spread_from(position + 1, wider, len(indices))


class _Built(NamedTuple):
    term: model.Term
    depth: int = 0
    size: int = 1


class Display:
    """A decoder of ids into syntax trees, for messages and answers.

    A term that is deeper than MAX_DEPTH or larger than MAX_SIZE has parts shown as locals, and then
    `abridged` is set.
    """

    def __init__(self, congruence: CongruenceClosure, prefixes: Mapping[str, str]) -> None:
        self.abridged = False
        self._congruence = congruence
        self._prefixes = prefixes
        self._built: dict[int, _Built] = {}

    def text(self, node: model.Node) -> str:
        """The node in the presentation syntax."""
        return show(node, self._prefixes)

    def constant(self, term: Constant) -> model.Const:
        """The syntax for a constant. Proofs override this to keep local names apart."""
        return as_const(term)

    def witness(self, witness: Witness) -> model.Term:
        """A variable whose name says what the witness stands for."""
        return model.Var(_describe(witness))

    def term(self, number: int) -> model.Term:
        """The syntax for the term with this id."""
        waiting = [number]
        while waiting:
            current = waiting.pop()
            if current in self._built:
                continue
            parts = self._parts(current)
            if missing := [part for part in parts if part not in self._built]:
                waiting += [current, *missing]
            else:
                self._built[current] = self._build(current, [self._built[p] for p in parts])
        return self._built[number].term

    def atom(self, predicate: Predicate, args: Sequence[int]) -> model.Atomic | None:
        """The syntax for a fact; None for the predicates that only the reasoner knows."""
        terms = tuple(map(self.term, args))
        match predicate:
            case Fixed.FRAME:
                return model.Frame(terms[1], ((terms[0], terms[2]),))
            case Fixed.MEMBER:
                return model.Member(*terms)
            case Fixed.SUBCLASS:
                return model.Subclass(*terms)
            case Relation(symbol, _, names):
                return model.Atom(self.constant(symbol), terms, names)
        return None

    def _parts(self, number: int) -> Sequence[int]:
        """The arguments with which the term was first made. Their roots might form a cycle."""
        entry = self._congruence.dictionary[number]
        if not isinstance(entry, Node):
            return ()
        if entry.functor is not Cell.CELL:
            return entry.args
        items = []
        while isinstance(entry, Node):
            items.append(entry.args[0])
            entry = self._congruence.dictionary[entry.args[1]]
        return items

    def _build(self, number: int, parts: Sequence[_Built]) -> _Built:
        entry = self._congruence.dictionary[number]
        if isinstance(entry, Nil):
            return _Built(model.List())
        if isinstance(entry, Witness):
            return _Built(self.witness(entry))
        if not isinstance(entry, Node):
            return _Built(self.constant(entry))
        depth = 1 + max((part.depth for part in parts), default=0)
        size = 1 + sum(part.size for part in parts)
        if depth > MAX_DEPTH or size > MAX_SIZE:
            self.abridged = True
            return _Built(model.Const(f"term{number}", RIF_LOCAL))
        args = tuple(part.term for part in parts)
        term: model.Term
        match entry.functor:
            case Function(symbol, _, names):
                term = model.Expr(self.constant(symbol), args, names)
            case External(iri):
                term = model.ExternalExpr(model.Expr(model.Const(iri, RIF_IRI), args))
            case Cell.CELL:
                term = model.List(args)
            case _:
                term = model.List(args[:-1], args[-1])
        return _Built(term, depth, size)


def _describe(witness: Witness) -> str:
    if witness.region is None:
        return f"any-{witness.family}" if witness.family else "anything"
    datatype = spell(next(witness.region.values()))[1]
    return "some-" + datatype.rpartition("#")[2]
