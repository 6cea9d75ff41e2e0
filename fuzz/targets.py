"""What is fuzzed. A target returns or raises InputError; any other outcome is a finding.

No target follows an import, so a generated document opens nothing.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from embedding.languages import read_any
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.reading import read_swrl
from embedding.rdf import read_graph
from embedding.rdf.read.ntriples import read_columns
from embedding.rdf.read.oxigraph import PARSE_ERRORS, read_exactly
from embedding.rdf.table import terms_of
from rif import syntax
from rif.builtins import OutsideDomain, TooLarge
from rif.builtins.regex import matches
from rif.checks import check_documents, core_faults
from rif.datatypes import SUPPORTED_DATATYPES, parse_value, spell
from rif.input.source import Format, Source

ROOT = Path(__file__).resolve().parents[1]

_BASE = "http://example.org/"
_DATATYPES = sorted(SUPPORTED_DATATYPES)


class Target(NamedTuple):
    """`seeds` matches the names of sample files, and the languages of blocks in the manual."""

    run: Callable[[bytes], None]
    seeds: str


def _source(data: bytes, format: Format | None) -> Source:
    return Source.from_bytes(data, "fuzzed", base=_BASE, format=format)


def _rif(format: Format, written: str) -> Callable[[bytes], None]:
    def run(data: bytes) -> None:
        document = syntax.read_document(_source(data, format))
        check_documents([document])
        core_faults(document)
        again = syntax.read_document(_source(syntax.write(document, written).encode(), format))
        assert syntax.show(again) == syntax.show(document), "it reads back as another tree"

    return run


def _premise(format: Format | None) -> Callable[[bytes], None]:
    def run(data: bytes) -> None:
        content = read_any(_source(data, format))
        check_documents(content.documents)
        if content.has_swrl:
            read_swrl([content.table], Context([content.table], content.table.prefixes))

    return run


def _mappings(data: bytes) -> None:
    """RIF, SWRL and OWL, as a graph spells them."""
    content = read_any(_source(data, Format.TURTLE))
    context = Context([content.table], content.table.prefixes)
    for _, fault in context.ontology.faults:
        fault.describe()
    if content.has_swrl:
        read_swrl([content.table], context)


def _triples(table) -> set:
    terms = list(terms_of(table))
    return {tuple(terms[n] for n in row) for row in table.triples.T.tolist()}


def _n_triples(data: bytes) -> None:
    source = _source(data, Format.N_TRIPLES)
    with suppress(*PARSE_ERRORS):
        fast = _triples(read_columns(source.chunks()))
        try:
            exact = _triples(read_exactly(source, Format.N_TRIPLES))
        except PARSE_ERRORS as error:
            raise AssertionError("only the fast path accepts it") from error
        assert fast == exact, "the fast path reads other triples"
    read_graph(source, generalized=True)


def _values(data: bytes) -> None:
    """The text as a literal of every datatype, and as a regular expression."""
    text = data.decode(errors="ignore")
    for datatype in _DATATYPES:
        if (value := parse_value(text, datatype)) is not None:
            assert parse_value(*spell(value)) == value, "it is spelt as another value"
    with suppress(OutsideDomain, TooLarge):
        matches("an example 1", text, ("", "i", "smx", "q")[len(text) % 4])


def _sparql(data: bytes) -> None:
    from combination.sparql.syntax.reader import read_query

    read_query(_source(data, None), {})


TARGETS = {
    "rif-ps": Target(_rif(Format.RIF_PS, "ps"), "rifps"),
    "rif-xml": Target(_rif(Format.RIF_XML, "xml"), "rif"),
    "n3": Target(_premise(Format.N3), "n3"),
    "swrl": Target(_premise(Format.SWRL), "swrl"),
    "rdf-xml": Target(_premise(Format.RDF_XML), "rdf|owl"),
    "owl-functional": Target(_premise(Format.OWL_FUNCTIONAL), "ofn"),
    "owl-xml": Target(_premise(Format.OWL_XML), "owx"),
    "n-triples": Target(_n_triples, "nt"),
    "values": Target(_values, "values"),
    "mappings": Target(_mappings, "ttl"),
    "any-format": Target(_premise(None), "rifps|rif|n3|swrl|rdf|nt|nq|ttl|trig|jsonld|ofn|owx"),
    "sparql": Target(_sparql, "rq|sparql"),
}


def seeds(target: Target, folders: list[Path]) -> Iterator[bytes]:
    for folder in folders:
        for path in sorted(folder.rglob("*.*")):
            if path.is_file() and re.fullmatch(target.seeds, path.suffix[1:]):
                yield path.read_bytes()
    for page in sorted(ROOT.glob("docs/*.md")):
        yield from re.findall(
            rb"(?ms)^```(?:%b)\n(.*?)^```$" % target.seeds.encode(), page.read_bytes()
        )
    if target.seeds == "values":
        calls = (ROOT / "tests/rif/builtins/calls.txt").read_bytes()
        yield from re.findall(rb"'([^'\n]+)'", calls) + re.findall(rb" [a-zA-Z]+:(\S+)", calls)
