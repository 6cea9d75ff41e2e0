"""Classes of equal terms, as the connected components of the equations."""

from collections.abc import Iterable, Iterator

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from combination.spark import tuning
from combination.spark.dataframes import sized
from combination.spark.workspace import Workspace
from rif.support.union_find import UnionFind


class Renaming:
    """A table of each `term` that another represents, with that `root`: the least of its class."""

    def __init__(self, workspace: Workspace, table: DataFrame) -> None:
        self._workspace = workspace
        self.table = workspace.save(table)
        self.size: int = self.table.count()

    def then(self, later: "Renaming") -> "Renaming":
        """The composition of this renaming with a later one."""
        return Renaming(self._workspace, later.applied(self.table, ["root"]).union(later.table))

    def applied(self, frame: DataFrame, cells: Iterable[str]) -> DataFrame:
        """The frame with each term in these columns replaced by its root."""
        return _replaced(frame, cells, self.table, self.size)

    def spread(self, frame: DataFrame, cells: Iterable[str]) -> DataFrame:
        """A row for each choice of names for the roots in these columns."""
        roots = self.table.selectExpr("root", "root as term").distinct()
        return _replaced(frame, cells, roots.unionByName(self.table), 2 * self.size)


def components(workspace: Workspace, edges: DataFrame, count: int) -> Renaming:
    """The renaming of each term to the least of its connected component.

    `edges` are about `count` pairs of different terms.
    """
    labelled = _labels(workspace, edges.toDF("one", "other"), count, 0)
    rooted = labelled.selectExpr("term", "min(term) over (partition by label) as root")
    return Renaming(workspace, rooted.where("term != root"))


def _replaced(frame: DataFrame, cells: Iterable[str], pairs: DataFrame, rows: int) -> DataFrame:
    lookup, kept = sized(pairs.toDF("before", "after"), rows), frame.columns
    for cell in cells:
        joined = frame.join(lookup, sql.expr(f"{cell} = before"), "left")
        replaced = (f"coalesce(after, {c}) as {c}" if c == cell else c for c in kept)
        frame = joined.selectExpr(*replaced)
    return frame


def _labels(workspace: Workspace, edges: DataFrame, count: int, depth: int) -> DataFrame:
    """Each term with a label that only its component has.

    A large graph is contracted: each node goes to the first of itself and its neighbours, in a
    random order. In expectation that leaves a constant share of the nodes, whatever the shape.
    """
    if count <= tuning.EDGES_IN_A_TASK:
        return edges.repartition(1).mapInArrow(_label_batches, "term string, label string")
    ends = edges.selectExpr("explode(array(one, other)) as term", "one", "other")
    ranked = (
        f"struct(xxhash64({end}, {depth}) as rank, {end} as node)" for end in ("one", "other")
    )
    first = sql.expr(f"min(least({', '.join(ranked)})).node as label")
    groups = workspace.save(ends.groupBy("term").agg(first))
    rest = _replaced(edges, ["one", "other"], groups, 2 * count).where("one != other")
    rest = rest.selectExpr("least(one, other) as one", "greatest(one, other) as other")
    rest = workspace.save(rest.distinct())
    labels = _labels(workspace, rest, left := rest.count(), depth + 1)
    return workspace.save(_replaced(groups, ["label"], labels, 2 * left))


def _label_batches(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    numbers: dict[str, int] = {}
    classes = UnionFind()
    for batch in batches:
        for pair in zip(*(column.to_pylist() for column in batch.columns), strict=True):
            roots = {classes.find(numbers.setdefault(term, len(numbers))) for term in pair}
            if len(roots) == 2:
                classes.union(*sorted(roots, key=lambda root: -len(classes.members(root))))
    terms = list(numbers)
    labels = [terms[classes.find(number)] for number in range(len(terms))]
    yield pa.record_batch([pa.array(c, pa.string()) for c in (terms, labels)], ["term", "label"])
