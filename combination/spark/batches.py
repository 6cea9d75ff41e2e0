"""Rows of text as Arrow has them. Columns are c0, c1 and so on, and a short row is padded."""

from collections.abc import Sequence

import pyarrow as pa

from combination.spark.patterns import Fact


def columns(width: int) -> list[str]:
    """The names of the first `width` columns."""
    return [f"c{index}" for index in range(width)]


def batch_of(rows: Sequence[Fact], width: int) -> pa.RecordBatch:
    """An Arrow batch of these rows, padded with empty strings to `width`."""
    cells = ([row[index] if index < len(row) else "" for row in rows] for index in range(width))
    return pa.record_batch([pa.array(column, pa.string()) for column in cells], columns(width))
