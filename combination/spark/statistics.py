"""Statistics of a table of facts, from which the driver tells which rules can fire."""

import json
from dataclasses import dataclass, field
from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from combination.spark import keys
from combination.spark.counts import BUCKETS, FactCounts
from combination.spark.dataframes import begins
from combination.spark.patterns import FRAME, NOTE, Fact
from combination.spark.schema import Schema


@dataclass
class Statistics:
    """The counts, schema facts and notes of one table.

    `has_open` says that some rows are not closed, and `kinds` which rare terms occur.
    """

    counts: FactCounts
    recent: FactCounts
    schema: list[Fact] = field(default_factory=list)
    notes: list[list[Any]] = field(default_factory=list)
    has_open: bool = False
    kinds: set[str] = field(default_factory=set)


_RARE = (keys.LOCAL, keys.PENDING, keys.ILLEGAL_IRI)


def collect_statistics(frame: DataFrame, schema: Schema, recent: str = "true") -> Statistics:
    """Gather a table's statistics in one aggregation. `recent` is a condition in SQL."""
    cells = [column for column in frame.columns if column[1:].isdigit()]
    relation, key, _, value = map(sql.col, cells[:4])
    is_frame = relation == FRAME
    is_member = is_frame & (key == schema.type)
    is_wanted = (
        relation.isin([NOTE, *sorted(schema.relations)])
        | (is_frame & key.isin(sorted(schema.properties)))
        | (is_member & value.isin(sorted(schema.classes)))
    )
    has = (" or ".join(begins(cell, kind) for cell in cells[1:]) for kind in _RARE)
    groups = frame.groupBy(
        relation,
        sql.when(is_frame, key),
        sql.when(is_member, sql.crc32(value.cast("binary")) % BUCKETS),
        sql.expr(recent),
        sql.when(is_wanted, sql.concat_ws("\t", *cells)),
    ).agg(sql.expr("count(*)"), sql.expr("min(closed)"), *(sql.expr(f"max({h})") for h in has))
    found = Statistics(FactCounts(schema.type), FactCounts(schema.type))
    for row in groups.collect():
        *group, is_recent, text, count, is_closed = row[: -len(_RARE)]
        fact = tuple(filter(None, (text or "").split("\t")))
        if group[0] == NOTE:
            found.notes.append(json.loads(fact[1]))
            continue
        for counts in (found.counts, found.recent)[: 1 + is_recent]:
            counts.add(count, *(part for part in group if part is not None))
        found.schema += [fact] if fact else []
        found.has_open |= not is_closed
        found.kinds.update(k for k, seen in zip(_RARE, row[-len(_RARE) :], strict=True) if seen)
    found.notes.sort()
    return found
