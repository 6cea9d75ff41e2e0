"""Reads a source of any format, and finds the rules that a graph spells."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from embedding.rdf import TripleTable, read_graph
from rif import syntax
from rif.builtins import STANDARD, Registry
from rif.errors import InputError
from rif.input.formats import TURTLE_FAMILY, Format, extension_of
from rif.input.source import Source
from rif.model import Document
from rif.vocabulary import RIF

if TYPE_CHECKING:
    from embedding.rdf.read.json_ld import Contexts

# A graph that has none of these IRIs holds no SWRL.
SWRL_SIGNS = (
    *(f"http://www.w3.org/2003/11/swrl#{name}" for name in ("Imp", "body", "head", "Variable")),
    *(f"http://www.w3.org/2003/11/ruleml#{name}" for name in ("Imp", "Implies", "body", "head")),
)


class Content(NamedTuple):
    """What a source holds: its format, its rules and its triples.

    A RIF document has no table, and a plain graph no documents.

    SWRL may use the names of other premises, so it is read when all are known (`swrl.reading`).
    """

    format: Format | None  # as it proved to be; None for what was given as an object
    documents: Sequence[Document] = ()
    table: TripleTable | None = None
    properties: tuple[str, ...] = ()  # the IRIs in property position in N3 rules
    rule_triples: NDArray[np.bool_] | None = None  # marks the triples that describe RIF documents
    has_swrl: bool = False


def read_any(
    source: Source,
    *,
    generalized: bool = False,
    contexts: "Contexts | None" = None,
    builtins: Registry = STANDARD,
) -> Content:
    """Read a source of any format.

    What opens as a graph is read as one, which is much quicker, until it proves to be N3.
    """
    if source.format.is_graph:
        try:
            table = read_any_graph(source, generalized=generalized, contexts=contexts)
        except InputError as error:
            if not _proves_n3(source, error):
                raise
        else:
            return content_of(table, source.format)
    elif source.format is Format.SWRL:
        empty = TripleTable(np.empty((3, 0), np.int32), source=source)
        return Content(Format.SWRL, table=empty, has_swrl=True)
    elif source.format is Format.RIF_XML:
        from embedding.languages.undeclared_variables import with_undeclared_variables

        return Content(source.format, [with_undeclared_variables(syntax.read_document(source))])
    elif source.format is not Format.N3:
        return Content(source.format, [syntax.read_document(source)])
    from embedding.languages.n3 import read_n3

    document, table, properties = read_n3(source, builtins)
    content = content_of(table, Format.N3)
    documents = [*([document] if document.group else []), *content.documents]
    return content._replace(documents=documents, properties=properties)


def read_any_graph(
    source: Source, *, generalized: bool = False, contexts: "Contexts | None" = None
) -> TripleTable:
    """The graph in a document of any RDF syntax, or that which one of OWL's syntaxes maps to."""
    if source.format is Format.OWL_XML:
        from embedding.owl.syntax.xml import read_owl_xml as read
    elif source.format is Format.OWL_FUNCTIONAL:
        from embedding.owl.syntax.functional import read_functional as read
    else:
        return read_graph(source, generalized=generalized, contexts=contexts)
    return replace(read(source), source=source)


def content_of(table: TripleTable, format: Format | None = None) -> Content:
    """The graph with the rules in it. If it has none, this costs a few look-ups."""
    content = Content(format, table=table, has_swrl=any(iri in table.iris for iri in SWRL_SIGNS))
    if RIF + "Document" not in table.iris:
        return content
    from embedding.languages.rif_in_rdf import read_documents

    documents, rule_triples = read_documents(table)
    return content._replace(documents=documents, rule_triples=rule_triples)


def _proves_n3(source: Source, error: InputError) -> bool:
    """N3 takes many slips of Turtle for statements, so it needs a rule or the name to be meant."""
    if source.given_format or source.format not in TURTLE_FAMILY:
        return False
    code = error.faults[0].code
    return code == "not-a-graph" or (code == "graph-syntax" and extension_of(source.name) == "n3")
