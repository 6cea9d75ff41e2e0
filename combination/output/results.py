"""Answers as a table for people, or in the result formats of SPARQL 1.1."""

import csv
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from combination.cli.output import print_json
from combination.output.solutions import solutions
from embedding.rdf import RdfLiteral, TripleTable
from embedding.reasoning.forms import AnswerDecoder
from rif import model
from rif.reasoning import Answers
from rif.syntax.presentation.printer import Printer, bracketed, joined, quoted
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, XS_STRING, with_standard_prefixes

if TYPE_CHECKING:
    from combination.sparql.forms import Answer

TERM_DATATYPE = "urn:rif-combination:term"  # of a literal whose text is a list or a function term

_WIDEST_COLUMN = 60
_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n]")
_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+([eE][+-]?[0-9]+)?")


class _Cell(NamedTuple):
    """`kind` is as in SPARQL's JSON. `in_full` spells a term that RDF lacks, with no prefix."""

    kind: str
    text: str
    datatype: str = ""
    language: str = ""
    in_full: str = ""

    @property
    def value(self) -> str:
        return self.in_full or self.text


_UNBOUND = _Cell("", "")


class Table(NamedTuple):
    """The rows of an answer, ready to be written.

    With `is_boolean` it answers ASK, by having a row or none.
    """

    variables: Sequence[str]
    rows: Sequence[tuple[_Cell, ...]]
    prefixes: Mapping[str, str]
    is_boolean: bool = False


def of_condition(answers: Answers, decoder: AnswerDecoder, prefixes: Mapping[str, str]) -> Table:
    """The answers to a RIF condition as a sorted table."""
    printer = _printer(prefixes)

    def compound(term: model.Term) -> _Cell:
        short, full = (joined(each.piece(term)) for each in (printer, Printer({})))
        return _Cell("literal", short, TERM_DATATYPE, in_full=full)

    rows = sorted(solutions(answers, decoder, _cells, compound))
    return Table(answers.variables, rows, prefixes)


def of_sparql(answer: "Answer") -> Table:
    """The answer to SELECT or ASK as a table, sorted unless the query orders it."""
    if answer.query.form == "ASK":
        return Table((), [()] * answer.rows.length, {}, is_boolean=True)
    rows = answer.solutions(_cells, _UNBOUND)
    return Table(
        answer.variables, rows if answer.is_ordered else sorted(rows), answer.query.prefixes
    )


def _cells(table: TripleTable) -> list[_Cell]:
    literals = [*(RdfLiteral(text, XS_STRING) for text in table.strings), *table.literals]
    return [
        *(_Cell("uri", iri) for iri in table.iris),
        *(_Cell("bnode", label) for label in table.blanks),
        *(_Cell("literal", *literal) for literal in literals),
    ]


def _printer(prefixes: Mapping[str, str]) -> Printer:
    return Printer(with_standard_prefixes(prefixes))


def _table(table: Table) -> None:
    printer = _printer(table.prefixes)

    @cache
    def shown(cell: _Cell) -> str:
        if cell.in_full or not cell.kind:
            return cell.text
        if cell.kind == "bnode":
            return f"_:{cell.text}"
        if cell.language:
            return joined(printer.piece(model.Const(f"{cell.text}@{cell.language}", PLAIN_LITERAL)))
        return joined(printer.piece(model.Const(cell.text, cell.datatype or RIF_IRI)))

    if not table.variables:
        print("yes" if table.rows else "no")
        return
    lines = [[f"?{name}" for name in table.variables], *([*map(shown, row)] for row in table.rows)]
    widths = [min(_WIDEST_COLUMN, max(map(len, column))) for column in zip(*lines, strict=True)]
    _print("  ".join(map(str.ljust, line, widths)).rstrip(" ") for line in lines)


def _csv(table: Table) -> None:
    def inert(text: str) -> str:
        """An apostrophe keeps a spreadsheet from running the text as a formula."""
        return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text

    @cache
    def shown(cell: _Cell) -> str:
        return f"_:{cell.text}" if cell.kind == "bnode" else inert(cell.value)

    writer = csv.writer(sys.stdout)
    if table.is_boolean:
        writer.writerow(["true" if table.rows else "false"])
        return
    writer.writerow(map(inert, table.variables))
    writer.writerows(map(shown, row) for row in table.rows)


def _tsv(table: Table) -> None:
    @cache
    def shown(cell: _Cell) -> str:
        if cell.kind != "literal":
            return cell.kind and (bracketed(cell.text) if cell.kind == "uri" else f"_:{cell.text}")
        datatype = "" if cell.datatype == XS_STRING else f"^^{bracketed(cell.datatype)}"
        return quoted(cell.value) + (f"@{cell.language}" if cell.language else datatype)

    if table.is_boolean:
        print("true" if table.rows else "false")
        return
    print("\t".join(f"?{name}" for name in table.variables))
    _print("\t".join(map(shown, row)) for row in table.rows)


def _json(table: Table) -> None:
    @cache
    def shown(cell: _Cell) -> dict[str, str]:
        term = {"type": cell.kind, "value": cell.value}
        if cell.language:
            return term | {"xml:lang": cell.language}
        return term if cell.datatype in ("", XS_STRING) else term | {"datatype": cell.datatype}

    if table.is_boolean:
        print_json({"head": {}, "boolean": bool(table.rows)})
        return
    pairs = (zip(table.variables, row, strict=True) for row in table.rows)
    bindings = [{name: shown(cell) for name, cell in row if cell.kind} for row in pairs]
    print_json({"head": {"vars": table.variables}, "results": {"bindings": bindings}})


def _print(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{line}\n" for line in lines)


WRITERS: Mapping[str, Callable[[Table], None]] = {
    "table": _table,
    "csv": _csv,
    "tsv": _tsv,
    "json": _json,
}
