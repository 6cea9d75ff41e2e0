"""The set functions of section 18.5.1."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from combination.sparql.algebra import Aggregate
from combination.sparql.expressions import Calculator
from combination.sparql.functions import concatenated, function, literal_of
from combination.sparql.solutions import UNBOUND, classes
from embedding.rdf.table import Term
from rif.engine import rows
from rif.engine.rows import Ids


def aggregated(
    aggregate: Aggregate, args: Sequence[Ids], groups: Ids, size: int, calculator: Calculator
) -> Ids:
    """A value for each of `size` groups. `args` has the argument, or all columns for COUNT(*).

    COUNT, MIN, MAX and SAMPLE pass over errors. The others are errors then.
    """
    terms, name = calculator.terms, aggregate.name
    indexes = np.arange(len(groups))
    if aggregate.is_distinct:
        indexes = np.sort(classes([groups, *map(terms.identity, args)], len(groups))[0])
    if aggregate.argument is not None and name in ("COUNT", "MIN", "MAX", "SAMPLE"):
        indexes = indexes[args[0][indexes] >= 0]
    groups = groups[indexes]
    counts = np.bincount(groups, minlength=size)
    if name == "COUNT":
        sizes, kinds = np.unique(counts, return_inverse=True)
        return terms.numbers(map(literal_of, sizes.tolist()))[kinds]
    values = args[0][indexes]
    if name in ("MIN", "MAX", "SAMPLE"):
        ranks = calculator.ranks(values) if name != "SAMPLE" else np.zeros_like(values)
        order = np.lexsort((-ranks if name == "MAX" else ranks, groups))
        chosen, found = order[rows.firsts(groups[order])], rows.spread(UNBOUND, size)
        found[groups[chosen]] = values[chosen]
        return found
    cells: list[Any] = terms.cells(values[rows.sort_order(groups)])
    ends = counts.cumsum().tolist()
    members = (cells[start:end] for start, end in zip([0, *ends], ends, strict=False))
    results = (
        UNBOUND if None in some else calculator.result(partial(_folded, aggregate, some))
        for some in members
    )
    return rows.ids([*results])


def _folded(aggregate: Aggregate, members: Sequence[Term]) -> Any:
    if aggregate.name == "GROUP_CONCAT":
        separator = literal_of(aggregate.separator)
        parts = [part for member in members for part in (separator, function("STR")(member))]
        return concatenated(*parts[1:])
    total = reduce(function("+"), members, literal_of(0))
    is_mean = aggregate.name == "AVG" and members
    return function("/")(total, literal_of(len(members))) if is_mean else total
