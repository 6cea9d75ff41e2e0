"""Expressions on whole columns. An error is UNBOUND; a function runs once for each distinct row."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import cached_property, partial
from typing import Any

import numpy as np

from combination.sparql import algebra as a
from combination.sparql.functions import FALSE, TRUE, function, literal_of, sort_key, truth
from combination.sparql.solutions import UNBOUND, Rows, classes
from combination.sparql.terms import Terms
from embedding.rdf import RdfLiteral
from embedding.rdf.read.oxigraph import iri_defect
from embedding.rdf.table import Term
from embedding.reasoning.decoding import LITERAL_KINDS
from rif.builtins import OutsideDomain, Undetermined
from rif.datatypes import Double
from rif.engine import rows
from rif.engine.rows import Ids, Mask
from rif.input.iri import resolve
from rif.model import Var
from rif.vocabulary import XS, XS_STRING

_CALLS_BETWEEN_CHECKS = 1 << 10


class Calculator:
    """An evaluator of expressions. `base` resolves IRIs, and `check` may stop the work."""

    def __init__(self, terms: Terms, base: str, check: Callable[[], None]) -> None:
        self.terms = terms
        self._base, self._check = base, check
        # The nodes of BNODE, by row and label. Clear it when the rows change.
        self.labelled: dict[tuple[int, int], int] = {}

    def column(
        self, expression: a.Expression, table: Rows, exists: Callable[[a.Exists], Mask]
    ) -> Ids:
        """The expression's value in each row.

        `exists` tells for which of the table's rows a pattern has a match.
        """
        if isinstance(expression, Var):
            return table[expression.name]
        if isinstance(expression, a.Exists):
            return self._booleans(exists(expression))
        if not isinstance(expression, a.Call):
            return rows.spread(self.terms.number(expression), table.length)
        args = [self.column(arg, table, exists) for arg in expression.args]
        match expression.name, args:
            case "!", [only]:
                holds, fails = self.truths(only)
                return self._booleans(fails, ~(holds | fails))
            case "&&" | "||" as connective, _:
                return self._connected(args, table.length, is_any=connective == "||")
            case "IN", [sought, *others]:
                equal = [self._equality("=", sought, other) for other in others]
                return self._connected(equal, table.length, is_any=True)
            case "=" | "!=" as sign, [one, other]:
                return self._equality(sign, one, other)
            case "SAMETERM", [one, other]:
                return self._booleans(one == other, (one < 0) | (other < 0))
            case "BOUND", [only]:
                return self._booleans(only >= 0)
            case "IF", [condition, then, otherwise]:
                return np.select(self.truths(condition), [then, otherwise], UNBOUND)
            case "COALESCE", _:
                unbound = rows.spread(UNBOUND, table.length)
                return np.select([*(arg >= 0 for arg in args), True], [*args, unbound])
            case "BNODE", _:
                return self._blank_nodes(args, table)
            case "IRI", _:
                return self.apply(self._iri, args, table.length)
            case "NOW", _:
                return rows.spread(self._now, table.length)
            case "RAND" | "UUID" | "STRUUID" as name, _:
                return self.terms.numbers(_random(name) for _ in range(table.length))
        return self.apply(function(expression.name), args, table.length)

    def apply(self, compute: Callable[..., Any], args: Sequence[Ids], length: int) -> Ids:
        """Apply a function once to each distinct row. An unbound argument gives UNBOUND."""
        indexes, kinds = classes(args, length)
        columns = [self.terms.cells(arg[indexes]) for arg in args]
        results = np.full(len(indexes), UNBOUND)
        for number, row in enumerate(zip(*columns, strict=True) if args else [()] * len(indexes)):
            if not number % _CALLS_BETWEEN_CHECKS:
                self._check()
            if None not in row:
                results[number] = self.result(partial(compute, *row))
        return results[kinds]

    def result(self, compute: Callable[[], Any]) -> int:
        """The number of the term that `compute` gives, or UNBOUND on an error."""
        try:
            term = compute()
        except (OutsideDomain, Undetermined):
            return UNBOUND
        return self.terms.number(literal_of(term) if isinstance(term, bool) else term)

    def truths(self, column: Ids) -> tuple[Mask, Mask]:
        """Where the effective boolean value is true, and where it is false."""
        true, false = self.terms.number(TRUE), self.terms.number(FALSE)
        if not ((column == true) | (column == false) | (column < 0)).all():
            column = self.apply(truth, [column], len(column))
        return column == true, column == false

    def ranks(self, column: Ids) -> Ids:
        """The rank of each term in the order of ORDER BY. Equal values have one rank."""
        indexes, kinds = classes([column], len(column))
        keys = [*map(sort_key, self.terms.cells(column[indexes]))]
        rank = {key: index for index, key in enumerate(sorted(keys))}
        return rows.ids([*map(rank.__getitem__, keys)])[kinds]

    def _booleans(self, holds: Mask, is_error: Mask | bool = False) -> Ids:
        found = np.where(holds, self.terms.number(TRUE), self.terms.number(FALSE))
        return np.where(is_error, UNBOUND, found)

    def _connected(self, args: Sequence[Ids], length: int, *, is_any: bool) -> Ids:
        """One operand can decide, even beside an error (section 17.2)."""
        decided, unanimous = np.zeros(length, np.bool_), np.ones(length, np.bool_)
        for holds, fails in map(self.truths, args):
            decided |= holds if is_any else fails
            unanimous &= fails if is_any else holds
        return self._booleans(decided if is_any else unanimous, ~(decided | unanimous))

    def _equality(self, sign: str, one: Ids, other: Ids) -> Ids:
        found = self._booleans((one == other) == (sign == "="), (one < 0) | (other < 0))
        both = self.terms.are(one, *LITERAL_KINDS) & self.terms.are(other, *LITERAL_KINDS)
        if both.any():
            found[both] = self.apply(function(sign), [one[both], other[both]], int(both.sum()))
        return found

    def _blank_nodes(self, args: Sequence[Ids], table: Rows) -> Ids:
        """With a label, the same node within a solution, and another in each other one."""
        if not args:
            return self.terms.fresh_blanks(table.length)
        labels = self.apply(lambda t: t if _is_simple(t) else None, args, table.length).tolist()
        return rows.ids([self._labelled(index, label) for index, label in enumerate(labels)])

    def _labelled(self, index: int, label: int) -> int:
        if label >= 0 and (index, label) not in self.labelled:
            self.labelled[index, label] = int(self.terms.fresh_blanks(1)[0])
        return self.labelled.get((index, label), UNBOUND)

    def _iri(self, term: Term) -> str | None:
        if isinstance(term, RdfLiteral) and _is_simple(term):
            iri = resolve(self._base, term.lexical)
            return None if iri_defect(iri) else iri
        return term if isinstance(term, str) else None

    @cached_property
    def _now(self) -> int:
        now = datetime.now(UTC).isoformat().replace("+00:00", "Z")
        return self.terms.number(RdfLiteral(now, XS + "dateTime"))


def _is_simple(term: Term) -> bool:
    return isinstance(term, RdfLiteral) and term.datatype == XS_STRING


def _random(name: str) -> Term:
    from random import SystemRandom
    from uuid import uuid4

    if name == "RAND":
        return literal_of(Double(SystemRandom().random()))
    return uuid4().urn if name == "UUID" else literal_of(str(uuid4()))
