"""`rif convert`: rules from one language to another."""

import io
from collections.abc import Sequence
from dataclasses import replace
from warnings import catch_warnings

from combination.premises.loader import Loader
from combination.premises.locator import Locator
from embedding.languages.convert.conversion import Conversion
from embedding.rdf import TripleTable, read_graph, write_graph
from embedding.regimes import Premises
from rif import syntax
from rif.errors import Fault, InputError, warn
from rif.input.source import Format, Source


def converted(source: Source, others: list[Source], to: str, format: Format | None) -> bytes:
    """The source's rules in the language `to`.

    `format` is the one that the name of the output suggests.
    """
    beside, missing = _beside(source, others)
    tables = [table for table in beside.tables if table.source is not source]
    conversion = Conversion(source, tables, beside.prefixes)
    for fault in missing if to == "owl" else ():
        warn(replace(fault, hint="give it by --with, so that the check of OWL 2 DL covers it"))
    if to == "swrl" and format is Format.SWRL:
        return conversion.as_swrl_text().encode()
    if to in ("swrl", "owl"):
        graph = conversion.as_swrl_graph() if to == "swrl" else conversion.as_ontology()
        return _graph(graph, format)
    document = conversion.as_document()
    if to == "n3":
        from embedding.languages.n3.writer import write_n3

        return write_n3(document).encode()
    from embedding.languages.convert.rewrite_calls import standard

    if to != "rdf":
        return syntax.write(standard(document), "ps" if to == "ps" else "xml").encode()
    from embedding.languages.rif_in_rdf import write_rif_in_rdf

    text = write_rif_in_rdf(standard(document))
    if format is None or format is Format.TURTLE or not format.is_graph:
        return text.encode()
    return _graph(read_graph(Source.from_text(text, format=Format.TURTLE)), format)


def _beside(source: Source, others: list[Source]) -> tuple[Premises, Sequence[Fault]]:
    """With the source's imports if they are at hand, and else with the reasons why not."""
    loader = Loader(Locator())
    with catch_warnings(action="ignore"):  # the source has its own when it is converted
        try:
            return loader.with_owl_imports(loader.read([source, *others]))
        except InputError as error:
            return loader.read(others), error.faults


def _graph(table: TripleTable, format: Format | None) -> bytes:
    out = io.BytesIO()
    write_graph(table, out, format if format and format.is_graph else Format.TURTLE)
    return out.getvalue()
