"""Reads JSON-LD. Section numbers are those of JSON-LD 1.1 Processing Algorithms and API."""

from embedding.rdf.read.json_ld.context import ContextProcessor, Contexts
from embedding.rdf.read.json_ld.document import MAX_DEPTH, Omissions, load, place_of
from embedding.rdf.read.json_ld.expansion import Expander
from embedding.rdf.read.json_ld.to_rdf import Deserializer
from embedding.rdf.table import TripleTable
from rif.errors import Fault, InputError, warn
from rif.input.source import Source

__all__ = ["Contexts", "read_json_ld"]


def read_json_ld(source: Source, contexts: Contexts | None) -> TripleTable:
    """The union of a document's graphs, with a warning for what the specification drops."""
    omissions = Omissions(source)
    expander = Expander(source, ContextProcessor(source.base, contexts), omissions)
    deserializer = Deserializer(source, omissions)
    try:
        for node in expander.nodes(load(source)):
            deserializer.add(node)
    except RecursionError:
        message = f"{source.name} nests too deeply, with its contexts"
        hint = f"flatten it to well under {MAX_DEPTH} levels"
        raise InputError(Fault("too-deep", message, hint=hint)) from None
    omissions.report()
    for term in sorted(expander.non_prefixes & deserializer.schemes.keys()):
        iri = deserializer.schemes[term]
        message = f"{iri!r} is read as an IRI as it stands, since the term {term!r} is no prefix"
        hint = f'define {term!r} by an object with "@id" and "@prefix": true'
        warn(Fault("json-ld-prefix", message, place_of(source, iri), hint))
    return deserializer.table(expander.prefixes)
