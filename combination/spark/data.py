"""The given triples on Spark: read, checked and saved once."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import unquote

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

from combination.spark import parsing, schema, tuning
from combination.spark.batches import columns
from combination.spark.dataframes import frame_of, layout, union
from combination.spark.keys import OPAQUE
from combination.spark.parsing import IMPLIED, LEXICAL_FORM, RESPELT, WIDTH, WRITTEN
from combination.spark.patterns import FRAME, TYPE_KEY
from combination.spark.statistics import collect_statistics
from combination.spark.workspace import HadoopPath, Workspace
from embedding.rdf import TripleTable, read_graph
from embedding.regimes import Regime
from embedding.translate import scope_of
from rif.errors import Fault, InputError, Position, reject
from rif.input.source import Format, Source

TRIPLE = ("subject", "predicate", "object")

_MOST_FAULTS = 10
_FRAME_NAME = "the DataFrame"


class Lines(NamedTuple):
    """One graph, as the `file`, `offset` and `line` of `parse_batches`.

    `blank_prefix` keeps its blank nodes apart from those of other graphs.
    """

    frame: DataFrame
    blank_prefix: str = ""
    is_text: bool = True


def lines_of_files(spark: SparkSession, path: str, number: int) -> Lines:
    """The lines of a file, a folder or a glob pattern, as graph `number`."""
    place = HadoopPath(spark, path)
    text = spark.read.text(place.glob if place.exists() else path, recursiveFileLookup=True)
    cells = "_metadata.file_path as file", "_metadata.file_block_start as offset"
    return Lines(text.selectExpr(*cells, "binary(value) as line"), f"d{number}-")


def lines_of_triples(triples: DataFrame) -> Lines:
    """A DataFrame of subjects, predicates and objects as lines of N-Triples."""
    types = dict(triples.dtypes)
    if wrong := [name for name in TRIPLE if types.get(name) != "string"]:
        message = f"{_FRAME_NAME} has no column of strings named {' or '.join(wrong)}"
        hint = f"give the columns {', '.join(TRIPLE)}, each with a term as N-Triples spells it"
        raise InputError(Fault("columns", message, hint=hint))
    line = f"binary(concat_ws(' ', {', '.join(TRIPLE)}, '.')) as line"
    frame = triples.selectExpr(f"'{_FRAME_NAME}' as file", "0L as offset", line)
    return Lines(frame, is_text=False)


class Data:
    """The given graphs and the regime's, parsed into rows and saved. Raises `InputError`."""

    def __init__(self, workspace: Workspace, graphs: Sequence[Lines], regime: Regime) -> None:
        spark, semantics = workspace.spark, regime.semantics
        parse = partial(parsing.parse_batches, semantics.portable)
        parsed = [
            frame.mapInArrow(partial(parse, blank_prefix, is_text), layout(WIDTH))
            for frame, blank_prefix, is_text in graphs
        ]
        self._read = workspace.save(union(parsed)) if parsed else frame_of(spark, [], WIDTH)
        self._rows = self._read
        if tables := [(n, table) for n, table in enumerate(regime.tables) if len(table)]:
            own = (b for n, t in tables for b in parsing.rows_of(t, scope_of(t, n), semantics))
            batches = pa.Table.from_batches(own).combine_chunks()
            self._rows = self._read.union(workspace.save(spark.createDataFrame(batches)))
        found = collect_statistics(self._as_facts(self._rows, WIDTH), schema.Schema())
        reject(dict.fromkeys(_fault(graphs, *note) for note in found.notes[:_MOST_FAULTS]))
        self.counts = found.counts

    def facts(self, width: int) -> DataFrame:
        """The given and implied facts, padded to `width`, with the column `closed`."""
        return self._as_facts(self._tagged(WRITTEN, LEXICAL_FORM, present=False), width)

    @property
    def given(self) -> DataFrame:
        """The property, subject and object of each triple, as keys."""
        return self._tagged(FRAME, RESPELT).drop("c0")

    @property
    def written(self) -> DataFrame:
        """The given triples with their literals in the original lexical forms."""
        return self._tagged(FRAME, WRITTEN).drop("c0")

    @property
    def lexical_forms(self) -> DataFrame:
        """The key, token and sort order of each literal whose lexical form is not canonical."""
        return self._tagged(LEXICAL_FORM).drop("c0").toDF("key", "token", "rank")

    def ontology(self) -> TripleTable | None:
        """What Spark has read in the vocabulary of RDFS and OWL; None if that is too much."""

        def among(cell: str, others: Iterable[str]) -> Any:
            key = sql.col(cell)
            is_owl = key.startswith(schema.OWL_START) & ~key.isin(sorted(schema.ABOUT_INDIVIDUALS))
            return is_owl | key.isin(sorted(others))

        is_typing = (sql.col("c1") == TYPE_KEY) & among("c3", schema.CLASSES)
        triples = self._read.where(sql.col("c0").isin(FRAME, WRITTEN))
        found = triples.where(among("c1", schema.PROPERTIES) | is_typing)
        rows = found.limit(tuning.SCHEMA_FACTS + 1).collect()
        if len(rows) > tuning.SCHEMA_FACTS:
            return None
        text = "".join(sorted(f"{s} {p} {o.removeprefix(OPAQUE)} .\n" for _, p, s, o in rows))
        return replace(read_graph(Source.from_text(text, format=Format.N_TRIPLES)), source=None)

    def _tagged(self, *tags: str, present: bool = True) -> DataFrame:
        return self._rows.where(sql.col("c0").isin(*tags) == present)

    def _as_facts(self, rows: DataFrame, width: int) -> DataFrame:
        relation = f"if(c0 in ('{RESPELT}', '{IMPLIED}'), '{FRAME}', c0) as c0"
        padding = (f"'' as {cell}" for cell in columns(width)[WIDTH:])
        return rows.selectExpr(relation, *columns(WIDTH)[1:], *padding, "true as closed")


class _Line(NamedTuple):
    """Stands for a file of which the driver has one line."""

    name: str
    text: str

    def line(self, number: int) -> str:
        return self.text


def _fault(graphs: Sequence[Lines], kind: str, file: str, *parts: Any) -> Fault:
    name = unquote(re.sub("^file:(//)?", "", file))
    if kind == parsing.RULES:
        hint = "put the rules in a file of their own, in a format that Spark does not read: Turtle"
        return Fault("not-on-spark", f"{name} holds rules, in SWRL or RIF", hint=hint)
    offset, place, column, text, code, message, hint = parts
    if file == _FRAME_NAME:
        return Fault(code, f"{message}, in the row {text.removesuffix(' .')!r}", hint=hint)
    before = max(_lines_before(graphs, file, offset)) if offset else 0
    return Fault(code, message, Position(_Line(name, text), before + place + 1, column), hint)


def _lines_before(graphs: Sequence[Lines], file: str, offset: int) -> Iterator[int]:
    for graph in graphs:
        yield graph.frame.where((sql.col("file") == file) & (sql.col("offset") < offset)).count()
