"""The algebra, from the leaves up. Each pattern is evaluated once, and the results are joined.

No row is ever wrong. Where a pattern may have more matches than were found, a row that those could
take away is withheld.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import assert_never

import numpy as np

from combination.sparql import algebra as a
from combination.sparql.aggregates import aggregated
from combination.sparql.dataset import ActiveGraph, Dataset
from combination.sparql.expressions import Calculator
from combination.sparql.outcomes import WITHHELD
from combination.sparql.paths import Paths
from combination.sparql.solutions import EMPTY, UNIT, Rows, classes, distinct, union
from rif.engine import rows
from rif.engine.rows import Ids, Mask
from rif.gaps import Gap
from rif.model import Var

_SELF_CONTAINED = (a.Basic, a.Values, a.Subquery)
_KIND = f"{a.HIDDEN} kind"  # a column that no variable can name


class Evaluator:
    """An evaluator of algebra patterns over one active graph."""

    def __init__(self, dataset: Dataset, graph: ActiveGraph, calculator: Calculator) -> None:
        self._dataset, self._graph, self._calculator = dataset, graph, calculator
        self._terms, self._joiner = dataset.terms, dataset.joiner
        self._paths = Paths(graph.match, cache(graph.given_nodes), self._terms, self._joiner)

    def solve(self, pattern: a.Pattern, seed: Rows = UNIT) -> Rows:
        """The solutions that extend a row of the seed, whose values stand for its variables."""
        self._joiner.check()
        match pattern:
            case a.Basic(triples):
                return self._joiner.join(seed, self._graph.match(self._narrowed(triples, seed)))
            case a.Route():
                return self._joiner.join(seed, self._paths.solve(pattern, seed))
            case a.Values(variables, table):
                columns = (self._terms.numbers(r[n] for r in table) for n in range(len(variables)))
                names = (variable.name for variable in variables)
                data = Rows(dict(zip(names, columns, strict=True)), len(table))
                return self._joiner.join(seed, data)
            case a.Subquery(inner):
                return self._joiner.join(seed, self.solve(inner))
            case a.Service():
                return self._dataset.call(pattern, seed)
            case a.Graph():
                return union([EMPTY, *self._in_graphs(pattern, seed)])
            case a.Join(left, right):
                found = self.solve(left, seed)
                if isinstance(right, a.Basic | a.Route | a.Service):
                    return self.solve(right, found)
                return self._joiner.join(found, self._beside(right, seed, found))
            case a.Union(left, right):
                return union([self.solve(left, seed), self.solve(right, seed)])
            case a.LeftJoin():
                return self._left_join(pattern, seed)
            case a.Minus():
                return self._minus(pattern, seed)
            case a.Filter(inner, condition):
                found = self.solve(inner, seed)
                holds, gaps = self._test(condition, found)
                return found.where(holds).lacking(gaps)
            case a.Extend():
                return self._extend(pattern, seed)
            case a.Group():
                return self._group(pattern, seed)
            case a.Order(inner, keys):
                found, ranks = self.solve(inner, seed), list[Ids]()
                for expression, descends in reversed(keys):
                    column, sure, gaps = self._column(expression, found)
                    rank = self._calculator.ranks(column)
                    ranks = [r[sure] for r in (*ranks, -rank if descends else rank)]
                    found = found.where(sure).lacking(gaps)
                return found.take(np.lexsort(ranks))
            case a.Project(inner, variables):
                return self.solve(inner, seed).only(variable.name for variable in variables)
            case a.Distinct(inner):
                return distinct(self.solve(inner, seed), self._terms.identity)
            case a.Slice():
                return self._slice(pattern, seed)
        assert_never(pattern)

    def _narrowed(self, triples: tuple[a.Triple, ...], seed: Rows) -> tuple[a.Triple, ...]:
        """With the IRIs of a lone row put in, so that goal direction can use them."""
        if seed.length != 1 or not seed.columns:
            return triples
        numbers = np.concatenate([*seed.columns.values()])
        cells = zip(seed.columns, self._terms.cells(numbers), numbers.tolist(), strict=True)
        known: dict[a.Slot, a.Slot] = {
            Var(name): cell
            for name, cell, number in cells
            if isinstance(cell, str) and self._graph.is_own(number)
        }
        return tuple((known.get(s, s), p, known.get(o, o)) for s, p, o in triples)

    def _beside(self, right: a.Pattern, seed: Rows, left: Rows) -> Rows:
        """The right operand. The left one has the seed, so only a dependent pattern needs it."""
        if isinstance(right, a.Route):
            return self._paths.solve(right, left)
        if isinstance(right, a.Service) and isinstance(right.endpoint, Var):
            endpoints = distinct(left.only([right.endpoint.name]), self._terms.identity)
            return self.solve(right, endpoints)
        is_free = isinstance(right, _SELF_CONTAINED) or a.mentioned(right).isdisjoint(seed.columns)
        return self.solve(right, UNIT if is_free else seed)

    def _in_graphs(self, pattern: a.Graph, seed: Rows) -> Iterator[Rows]:
        wanted = None if isinstance(pattern.name, Var) else pattern.name
        for name, graph in self._dataset.named(wanted):
            found = Evaluator(self._dataset, graph, self._calculator).solve(pattern.pattern, seed)
            if isinstance(pattern.name, Var):
                binding = Rows({pattern.name.name: self._terms.numbers([name])}, 1)
                found = self._joiner.join(found, binding)
            yield found

    def _left_join(self, pattern: a.LeftJoin, seed: Rows) -> Rows:
        left = self.solve(pattern.left, seed)
        right = self._beside(pattern.right, seed, left)
        origins, joined = self._joiner.origins_and_join(left, right)
        gaps = right.gaps
        if pattern.condition is not None:
            holds, more = self._test(pattern.condition, joined)
            origins, joined, gaps = origins[holds], joined.where(holds), (*gaps, *more)
        alone = np.ones(left.length, np.bool_)
        alone[origins] = False
        return union([joined, _withheld_if_gaps(left.where(alone), gaps)])

    def _minus(self, pattern: a.Minus, seed: Rows) -> Rows:
        left = self.solve(pattern.left, seed)
        right = self._beside(pattern.right, seed, left)
        ours = {*seed.columns, *(variable.name for variable in a.in_scope(pattern.left))}
        shared = [variable.name for variable in a.in_scope(pattern.right) if variable.name in ours]
        kept = left.where(~self._joiner.matched(left, right, shared))
        return _withheld_if_gaps(kept, right.gaps if shared else ())

    def _extend(self, pattern: a.Extend, seed: Rows) -> Rows:
        found, name = self.solve(pattern.pattern, seed), pattern.variable.name
        if not isinstance(pattern.pattern, a.Extend):
            self._calculator.labelled.clear()
        column, sure, gaps = self._column(pattern.expression, found)
        if name in found.columns:  # by the seed
            identity, old = self._terms.identity, found[name]
            sure = sure & ((old < 0) | (column < 0) | (identity(old) == identity(column)))
            column = np.where(old < 0, column, old)
        return found.plus(name, column).where(sure).lacking(gaps)

    def _group(self, pattern: a.Group, seed: Rows) -> Rows:
        found = self.solve(pattern.pattern, seed)
        keys = found.only(key.name for key in pattern.keys)
        indexes, groups = classes([*map(self._terms.identity, keys.columns.values())], found.length)
        result = keys.take(indexes) if pattern.keys else Rows({}, 1, found.gaps)
        for aggregate in pattern.aggregates:
            if aggregate.argument is None:
                args = [c for name, c in found.columns.items() if not name.startswith(a.HIDDEN)]
            else:
                column, _, gaps = self._column(aggregate.argument, found)
                args, result = [column], result.lacking(gaps)
            values = aggregated(aggregate, args, groups, result.length, self._calculator)
            result = result.plus(aggregate.variable.name, values)
        return _withheld_if_gaps(result, result.gaps if pattern.aggregates else ())

    def _slice(self, pattern: a.Slice, seed: Rows) -> Rows:
        found = self.solve(pattern.pattern, seed)
        stop = None if pattern.length is None else pattern.start + pattern.length
        part = found.take(rows.ids(range(found.length)[pattern.start : stop]))
        if a.is_ordered(pattern.pattern) and pattern.length != 0:
            return _withheld_if_gaps(part, found.gaps)
        return replace(part, gaps=()) if part.length == pattern.length else part

    def _test(self, condition: a.Expression, table: Rows) -> tuple[Mask, tuple[Gap, ...]]:
        """Where the condition surely holds, and why it may hold elsewhere."""
        if isinstance(condition, a.Exists):
            return self._exists(condition, table)
        if isinstance(condition, a.Call) and condition.name == "&&":
            holds, missing = np.ones(table.length, np.bool_), list[Gap]()
            for part in condition.args:
                indexes = holds.nonzero()[0]
                holds[indexes], more = self._test(part, table.take(indexes))
                missing += more
            return holds, tuple(missing)
        column, sure, gaps = self._column(condition, table)
        return self._calculator.truths(column)[0] & sure, gaps

    def _column(self, expression: a.Expression, table: Rows) -> tuple[Ids, Mask, tuple[Gap, ...]]:
        """The values, the rows where they are sure, and why they are not in the others."""
        sure, gaps = np.ones(table.length, np.bool_), list[Gap]()

        def exists(node: a.Exists) -> Mask:
            found, more = self._exists(node, table)
            if more and not found.all():
                sure[~found] = False
                gaps.extend((*more, WITHHELD))
            return found

        return self._calculator.column(expression, table, exists), sure, tuple(gaps)

    def _exists(self, node: a.Exists, table: Rows) -> tuple[Mask, tuple[Gap, ...]]:
        """All the rows are put to the pattern together, each kind with a number of its own."""
        names = a.mentioned(node.pattern)
        outer = replace(table.only(filter(names.__contains__, table.columns)), gaps=())
        if isinstance(node.pattern, _SELF_CONTAINED):
            found = self.solve(node.pattern)
            holds = self._joiner.matched(outer, found)
        else:
            indexes, kinds = classes([*outer.columns.values()], outer.length)
            found = self.solve(
                node.pattern, outer.take(indexes).plus(_KIND, np.arange(len(indexes)))
            )
            holds = np.isin(kinds, found[_KIND])
        return holds, () if holds.all() else found.gaps


def _withheld_if_gaps(found: Rows, gaps: tuple[Gap, ...]) -> Rows:
    """For rows that stand only if a pattern has no further match."""
    if not (gaps and found.length):
        return found
    return found.take(rows.ids([])).lacking((*gaps, WITHHELD))
