"""Compares a SPARQL query's answer with a file of results, up to the labels of blank nodes."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from combination.output.flags import verdict_with_flags
from combination.problem import Problem
from combination.sparql.forms import Answer, answer
from combination.sparql.functions import value_of
from combination.sparql.syntax.reader import read_query
from combination.suites.cases import Check, Solutions, broken, opened
from combination.suites.results import Finding, Outcome
from embedding.languages.reading import read_any_graph
from embedding.rdf import RdfLiteral, TripleTable
from embedding.rdf.table import Blank, Term, terms_of
from rif.input.source import Source
from rif.input.xml import parse_xml
from rif.vocabulary import LANG_STRING, XS_STRING

_Row: TypeAlias = tuple[tuple[str, Term], ...]  # by the variable's name

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def judged(check: Check, expected: Solutions, problem: Problem) -> Finding:
    """The finding on a query's answer, compared with the expected results.

    Too few rows are undecided if the answer says that there may be more, and else wrong.
    """
    assert check.goal
    found = answer(problem, read_query(opened(check.goal), {}))
    if found.verdict.clash:
        return Finding(
            check,
            Outcome.WRONG,
            found.verdict.answer,
            verdict_with_flags(found.verdict).reason or "",
        )
    ours, theirs = _rows_of(found), _read(expected.path, found)
    if found.is_ordered and len(ours) == len(theirs):
        ours, theirs = ([(("", str(n)), *r) for n, r in enumerate(t)] for t in (ours, theirs))
    gaps = "\n".join(gap.message for gap in found.rows.gaps)
    count = f"{len(ours)} row{'s' * (len(ours) != 1)}"
    if not _is_among(ours, theirs):
        return Finding(check, Outcome.WRONG, f"{count}, not all among them", _listed(ours))
    if len(ours) == len(theirs):
        return Finding(check, Outcome.PASSED, f"{count}{', and perhaps more' * bool(gaps)}")
    outcome = Outcome.UNDECIDED if gaps else Outcome.WRONG
    return Finding(check, outcome, f"{len(ours)} of the {len(theirs)}", gaps or _listed(ours))


def _rows_of(found: Answer) -> list[_Row]:
    if found.query.gives_graph:
        return _triples(found.graph())
    if found.query.form == "ASK":
        return [()] * found.rows.length
    cells = found.solutions(lambda table: [*terms_of(table)], None)
    pairs = (zip(found.variables, row, strict=True) for row in cells)
    return [tuple(sorted((name, term) for name, term in row if term is not None)) for row in pairs]


def _triples(table: TripleTable) -> list[_Row]:
    terms = [*terms_of(table)]
    rows = dict.fromkeys(map(tuple, table.triples.T.tolist()))
    return [tuple(zip("spo", map(terms.__getitem__, row), strict=True)) for row in rows]


def _read(path: Path, found: Answer) -> list[_Row]:
    source = Source.from_path(path)
    if found.query.gives_graph:
        return _triples(read_any_graph(source))
    try:
        return [*{".srx": _from_xml, ".srj": _from_json}[path.suffix](source)]
    except (LookupError, ValueError, TypeError):
        hint = "give SPARQL results in XML (.srx) or JSON (.srj)"
        raise broken(source, "these results cannot be read", hint) from None


def _from_xml(source: Source) -> Iterator[_Row]:
    root = parse_xml(source)
    yield from (() for flag in root.iter("{*}boolean") if (flag.text or "").strip() == "true")
    for result in root.iter("{*}result"):
        row = []
        for binding in result.iter("{*}binding"):
            cell = binding.findall("*")[0]
            kind = str(cell.tag).rpartition("}")[2]
            term = _term(kind, cell.text or "", cell.get("datatype"), cell.get(_LANGUAGE))
            row.append((binding.attrib["name"], term))
        yield tuple(sorted(row))


def _from_json(source: Source) -> Iterator[_Row]:
    data = json.loads(source.text)
    for row in [{}] * data["boolean"] if "boolean" in data else data["results"]["bindings"]:
        yield tuple(
            (name, _term(cell["type"], cell["value"], cell.get("datatype"), cell.get("xml:lang")))
            for name, cell in sorted(row.items())
        )


def _term(kind: str, text: str, datatype: str | None, language: str | None) -> Term:
    if kind in ("uri", "bnode"):
        return text if kind == "uri" else Blank(text)
    if language:
        return RdfLiteral(text, LANG_STRING, language.lower())
    return RdfLiteral(text, datatype or XS_STRING)


def _shape(row: _Row) -> tuple[object, ...]:
    """Without the labels of blank nodes, and with a literal's datatype and value."""

    def cell(term: Term) -> object:
        if isinstance(term, RdfLiteral) and (value := value_of(term)) is not None:
            return term.datatype, value
        return None if isinstance(term, Blank) else term

    return tuple((name, cell(term)) for name, term in row)


def _is_among(ours: Sequence[_Row], theirs: Sequence[_Row]) -> bool:
    if Counter(map(_shape, ours)) - Counter(map(_shape, theirs)):
        return False
    ours, theirs = ([r for r in t if any(type(c) is Blank for _, c in r)] for t in (ours, theirs))
    return _can_pair(ours, theirs, set())


def _can_pair(ours: Sequence[_Row], theirs: Sequence[_Row], pairs: set[tuple[Term, Term]]) -> bool:
    """Whether the one-to-one `pairs` of blank nodes extend so as to map each row to another."""
    if not ours:
        return True
    for row in dict.fromkeys(row for row in theirs if _shape(row) == _shape(ours[0])):
        cells = zip(ours[0], row, strict=True)
        more = pairs | {(a, b) for (_, a), (_, b) in cells if isinstance(a, Blank)}
        rest = [*theirs]
        rest.remove(row)
        is_one_to_one = len({a for a, _ in more}) == len({b for _, b in more}) == len(more)
        if is_one_to_one and _can_pair(ours[1:], rest, more):
            return True
    return False


def _listed(rows: Sequence[_Row]) -> str:
    texts = (
        " ".join(f"?{name}={t if isinstance(t, str) else t[0]}" for name, t in r) for r in rows
    )
    return "\n".join(texts)
