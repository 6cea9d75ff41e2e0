"""The facts on Spark: a base, and a saved table of the new ones of each round since."""

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from combination.spark.batches import columns
from combination.spark.dataframes import is_small, sized, union
from combination.spark.joins import Facts
from combination.spark.schema import Schema
from combination.spark.statistics import Statistics, collect_statistics
from combination.spark.workspace import HadoopPath, Workspace


class Store:
    """The known and the recent facts, as saved tables.

    Every table has the cells of a fact and `closed`. Only the first base may repeat a row.
    """

    known: Facts
    recent: Facts
    last: Statistics  # of the table that was saved last

    def __init__(self, workspace: Workspace, given: DataFrame, schema: Schema) -> None:
        self.width = len(given.columns) - 1
        self.kinds: set[str] = set()
        self._workspace = workspace
        self._paths: list[HadoopPath] = []
        self._own: HadoopPath | None = None  # that of the base, once it has been rewritten
        self._rebase(given, schema, "false")

    @property
    def derived(self) -> DataFrame:
        """The facts that are not known to have been given."""
        if self._own:
            return self.known.frame
        return self._workspace.read(self._base, *self._paths)

    @property
    def open(self) -> list[DataFrame]:
        """The recent facts that have yet to be expanded."""
        return [self.recent.frame.where("not closed").drop("closed")] * self.last.has_open

    def add(self, candidates: DataFrame, schema: Schema) -> None:
        """Save the candidates that are new, and make them the recent facts."""
        cells, workspace = columns(self.width), self._workspace
        candidates = candidates.groupBy(*cells).agg(sql.expr("max(closed) as closed"))
        known, rows, draft = self.known.frame.select(*cells), len(self.known.counts), None
        if not is_small(rows):  # few candidates are looked up, which spares shuffling all the facts
            candidates = workspace.read(candidates, draft := workspace.write(candidates))
            if is_small(count := candidates.count()):
                few = sized(candidates.select(*cells), count)
                known, rows = known.join(few, cells, "left_semi").distinct(), count
        self._paths.append(workspace.write(candidates.join(sized(known, rows), cells, "left_anti")))
        if draft:
            draft.remove()
        self._note(
            collect_statistics(new := workspace.read(self._base, self._paths[-1]), schema), new
        )
        self.known.counts.update(self.last.counts)
        added = workspace.read(self._base, *self._paths)
        self.known = Facts(self._base.union(added), self.known.counts)

    def flagged(self) -> DataFrame:
        """All the facts, and whether each is `recent`. Those that are not have been expanded."""
        older = [self._base]
        older += [self._workspace.read(self._base, *self._paths[:-1])] if self._paths[1:] else []
        frame = self.recent.frame.withColumn("recent", sql.lit(True))
        flags = {"closed": sql.lit(True), "recent": sql.lit(False)}
        return frame.union(union(older).withColumns(flags))

    def replace(self, facts: DataFrame, schema: Schema) -> None:
        """Replace all facts by a table like `flagged`. A fact is recent if all its rows are."""
        flags = map(sql.expr, ("max(closed) as closed", "min(recent) as recent"))
        facts = facts.groupBy(*columns(self.width)).agg(*flags)
        outdated = [*self._paths, *filter(None, [self._own])]
        self._own, self._paths = self._workspace.write(facts), []
        self._rebase(self._workspace.read(facts, self._own), schema, "recent")
        for path in outdated:
            path.remove()

    def _rebase(self, facts: DataFrame, schema: Schema, recent: str) -> None:
        self._base = facts.drop("recent")
        self._note(collect_statistics(facts, schema, recent), facts.where(recent).drop("recent"))
        self.known = Facts(self._base, self.last.counts)

    def _note(self, found: Statistics, recent: DataFrame) -> None:
        self.last = found
        self.recent = Facts(recent, found.recent)
        self.kinds |= found.kinds
