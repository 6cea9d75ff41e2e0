"""The few things that are done to DataFrames of rows of text."""

from collections.abc import Iterable, Sequence
from functools import reduce

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

from combination.spark import tuning
from combination.spark.batches import batch_of, columns
from combination.spark.patterns import Fact, Mask, Templates, mask_of


def layout(width: int) -> str:
    """The Spark schema of `width` string columns."""
    return ", ".join(f"{column} string" for column in columns(width))


def frame_of(spark: SparkSession, rows: Iterable[Fact], width: int) -> DataFrame:
    """A DataFrame of rows that the driver holds."""
    return spark.createDataFrame(pa.Table.from_batches([batch_of(list(rows), width)]))


def union(frames: Sequence[DataFrame]) -> DataFrame:
    """All the rows of the frames, with duplicates."""
    return reduce(lambda one, other: one.union(other), frames)


def is_small(rows: float) -> bool:
    """Whether a table of so many rows may be broadcast."""
    return rows <= tuning.BROADCAST_ROWS


def sized(frame: DataFrame, rows: float) -> DataFrame:
    """The frame with a join hint for its number of rows.

    Spark would judge by the size of the files, which hold text very tightly.
    """
    return frame.hint("broadcast" if is_small(rows) else "merge")


def begins(column: str, *kinds: str) -> str:
    """In SQL, whether the key is of one of these kinds."""
    return f"ascii({column}) in ({', '.join(str(ord(kind)) for kind in kinds)})"


def rewrite(frame: DataFrame, templates: Templates, width: int) -> DataFrame:
    """A row, and whether it is `closed`, for each template of each pattern that a row matches.

    This is one broadcast join, however many patterns there are.
    """
    masks = {mask: number for number, mask in enumerate(sorted({*map(mask_of, templates)}))}
    table: dict[str, list[object]] = {"probe": [], "is_closed": []}
    table |= {f"{kind}{index}": [] for index in range(width) for kind in ("text", "choice")}
    for pattern, own in templates.items():
        constants = (cell for cell in pattern if isinstance(cell, str))
        probe = "\t".join([str(masks[mask_of(pattern)]), *constants])
        for template, is_closed in own.items():
            table["probe"].append(probe)
            table["is_closed"].append(is_closed)
            for index, cell in enumerate((*template, *[""] * (width - len(template)))):
                table[f"text{index}"].append(cell if isinstance(cell, str) else "")
                table[f"choice{index}"].append(1 if isinstance(cell, str) else cell + 2)
    given = ", ".join(column for column in frame.columns if column[1:].isdigit())
    probes = ", ".join(_probe(mask, number) for mask, number in masks.items())
    probing = frame.selectExpr(*given.split(", "), f"explode(array({probes})) as probe")
    lookup = sql.broadcast(frame.sparkSession.createDataFrame(pa.table(table)))
    cells = (f"elt(int(choice{n}), text{n}, {given}) as c{n}" for n in range(width))
    return probing.join(lookup, "probe").selectExpr(*cells, "is_closed as closed")


def _probe(mask: Mask, number: int) -> str:
    key = f"concat_ws('\\t', '{number}', {', '.join(f'c{index}' for index in mask.fixed)})"
    tests = " and ".join(f"c{one} = c{other}" for one, other in mask.equal)
    return f"if({tests}, {key}, null)" if tests else key
