"""The facts on Spark: a base, and a saved table of the new ones of each round since."""

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from combination.spark.batches import columns
from combination.spark.frames import is_small, sized
from combination.spark.joins import Facts
from combination.spark.schema import Schema
from combination.spark.statistics import Survey, survey
from combination.spark.workspace import Place, Workspace


class Store:
    """Every table has the cells of a fact and `closed`. Only the first base may repeat a row."""

    known: Facts
    recent: Facts
    last: Survey  # of the table that was saved last

    def __init__(self, workspace: Workspace, given: DataFrame, schema: Schema) -> None:
        self.width = len(given.columns) - 1
        self.kinds: set[str] = set()
        self._workspace = workspace
        self._places: list[Place] = []
        self._own: Place | None = None  # that of the base, once it has been rewritten
        self._rebase(given, schema, "false")

    @property
    def derived(self) -> DataFrame:
        """The facts that are not known to have been given."""
        if self._own:
            return self.known.frame
        return self._workspace.read(self._base, *self._places)

    @property
    def open(self) -> list[DataFrame]:
        """The recent facts that have yet to be expanded."""
        return [self.recent.frame.where("not closed").drop("closed")] * self.last.has_open

    def add(self, candidates: DataFrame, schema: Schema) -> None:
        """Those that are new become the recent facts."""
        cells, workspace = columns(self.width), self._workspace
        candidates = candidates.groupBy(*cells).agg(sql.expr("max(closed) as closed"))
        known, rows, draft = self.known.frame.select(*cells), len(self.known.census), None
        if not is_small(rows):  # few candidates are looked up, which spares shuffling all the facts
            candidates = workspace.read(candidates, draft := workspace.write(candidates))
            if is_small(count := candidates.count()):
                few = sized(candidates.select(*cells), count)
                known, rows = known.join(few, cells, "left_semi").distinct(), count
        self._places.append(
            workspace.write(candidates.join(sized(known, rows), cells, "left_anti"))
        )
        if draft:
            draft.remove()
        self._note(survey(new := workspace.read(self._base, self._places[-1]), schema), new)
        self.known.census.update(self.last.census)
        self.known = self.known._replace(
            frame=self._base.union(workspace.read(self._base, *self._places))
        )

    def flagged(self) -> DataFrame:
        """All the facts, and whether each is `recent`. Those that are not have been expanded."""
        older = [self._base]
        older += [self._workspace.read(self._base, *self._places[:-1])] if self._places[1:] else []
        frame = self.recent.frame.withColumn("recent", sql.lit(True))
        for part in older:
            frame = frame.union(
                part.withColumns({"closed": sql.lit(True), "recent": sql.lit(False)})
            )
        return frame

    def replace(self, facts: DataFrame, schema: Schema) -> None:
        """By a table like `flagged`, of which a fact is recent only if it is new in every row."""
        flags = map(sql.expr, ("max(closed) as closed", "min(recent) as recent"))
        facts = facts.groupBy(*columns(self.width)).agg(*flags)
        outdated = [*self._places, *filter(None, [self._own])]
        self._own, self._places = self._workspace.write(facts), []
        self._rebase(self._workspace.read(facts, self._own), schema, "recent")
        for place in outdated:
            place.remove()

    def _rebase(self, facts: DataFrame, schema: Schema, recent: str) -> None:
        self._base = facts.drop("recent")
        self._note(survey(facts, schema, recent), facts.where(recent).drop("recent"))
        self.known = Facts(self._base, self.last.census)

    def _note(self, found: Survey, recent: DataFrame) -> None:
        self.last = found
        self.recent = Facts(recent, found.recent)
        self.kinds |= found.kinds
