"""Conversion between triple tables and rdflib's objects. rdflib is imported at first use."""

import reprlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from embedding.rdf.table import Blank, RdfLiteral, TableBuilder, Term, TripleTable
from rif.errors import Fault, InputError
from rif.vocabulary import LANG_STRING, XS, XS_STRING

if TYPE_CHECKING:
    from rdflib import BNode, Graph, Literal, URIRef

_ROWS_AT_A_TIME = 1 << 16
_SLOTS = {"_language", "_datatype", "_value", "_ill_typed"}  # of rdflib's Literal
_NAMES = {"_check_well_formed_types", "_toPythonMapping", "_well_formed_by_value"}  # of rdflib.term


def from_rdflib(triples: Iterable[Any]) -> TripleTable:
    """Build a table from a graph, all of a dataset's graphs, or any triples of rdflib terms."""
    from rdflib import ConjunctiveGraph, Graph
    from rdflib.graph import ReadOnlyGraphAggregate

    prefixes = {}
    if isinstance(triples, ReadOnlyGraphAggregate):  # its own store is empty
        prefixes = {k: v for graph in triples.graphs for k, v in _prefixes(graph).items()}
        triples = triples.triples((None, None, None))
    elif isinstance(triples, Graph):
        prefixes = _prefixes(triples)
    if isinstance(triples, ConjunctiveGraph):
        # A Dataset's own view is its default graph alone, unless it was made otherwise.
        triples = (triple for triple, _ in triples.store.triples((None, None, None), None))
    originals: dict[RdfLiteral, Any] = {}
    table = TableBuilder(_terms(triples, originals)).build(lambda term: term)
    unusual = {literal: node for literal, node in originals.items() if node is not None}
    return replace(table, prefixes=prefixes, originals=unusual)


def rdflib_terms(table: TripleTable) -> "list[URIRef | BNode | Literal]":
    """Convert the table's terms to rdflib's, in the order of their ids.

    A string has no datatype, unless the rdflib term that it came from had one.
    """
    from rdflib import BNode, Literal

    literals = [*map(Literal, table.strings), *rdflib_literals(table.literals)]
    if table.originals:
        keys = [*(RdfLiteral(text, XS_STRING) for text in table.strings), *table.literals]
        literals = [*map(table.originals.get, keys, literals)]
    return [*_iris(table.iris), *map(BNode, table.blanks), *literals]


def to_rdflib(table: TripleTable) -> "Graph":
    """Build a new rdflib graph with the table's triples and prefixes."""
    from rdflib import Graph

    graph = Graph()
    for prefix, namespace in zip(table.prefixes, _iris(table.prefixes.values()), strict=True):
        graph.bind(prefix, namespace, replace=True)
    for triple in _triples(table):
        graph.add(triple)
    return graph


def add_to_rdflib(table: TripleTable, graph: "Graph", *, are_new: bool = False) -> None:
    """Add the table's triples to an rdflib graph: all of them or, after any exception, none.

    A dataset's default graph takes them. `are_new` promises that the graph has none of them yet.
    """
    from rdflib import ConjunctiveGraph

    if isinstance(graph, ConjunctiveGraph):  # whose `remove` would reach all its graphs
        graph = default_graph(graph)
    added = []
    try:
        for triple in _triples(table):
            if are_new or triple not in graph:
                added.append(triple)
                graph.add(triple)
    except BaseException:
        for triple in added:
            graph.remove(triple)
        raise


def default_graph(dataset: Any) -> Any:
    """The default graph of an rdflib dataset. Newer versions warn of its older name."""
    return dataset.default_graph if hasattr(dataset, "default_graph") else dataset.default_context


def _triples(table: TripleTable) -> Iterator[tuple[Any, Any, Any]]:
    terms = rdflib_terms(table)
    for start in range(0, len(table), _ROWS_AT_A_TIME):
        for s, p, o in table.triples[:, start : start + _ROWS_AT_A_TIME].T.tolist():
            yield terms[s], terms[p], terms[o]


def _prefixes(graph: "Graph") -> dict[str, str]:
    """The prefixes of the graph's namespace manager if one is found, or else of its store.

    Asking a graph for its manager makes one, and binds rdflib's defaults in the store.
    """
    manager = vars(graph).get("_Graph__namespace_manager")
    store = graph.store if manager is None else manager.store
    return {prefix: str(namespace) for prefix, namespace in store.namespaces()}


def _terms(triples: Iterable[Any], originals: dict[RdfLiteral, Any]) -> Iterator[Term]:
    """Convert the triples' terms, three for each.

    `originals` collects the node of each string, or None once the string has come in the form that
    `rdflib_terms` would give it.
    """
    from rdflib import BNode, Literal, URIRef

    for triple in triples:
        if not isinstance(triple, tuple | list) or len(triple) != 3:
            hint = "give an rdflib graph, or tuples of a subject, a property and an object"
            message = f"{reprlib.repr(triple)} is not a triple"
            raise InputError(Fault("not-a-triple", message, hint=hint))
        for node in triple:
            is_literal = type(node) is Literal  # for an abstract base, `isinstance` is slow to fail
            if not is_literal and isinstance(node, URIRef):
                yield str(node)
            elif not is_literal and isinstance(node, BNode):
                yield Blank(str(node))
            elif not isinstance(node, Literal):
                message = f"{reprlib.repr(node)}, a {type(node).__name__}, is not an RDF term"
                hint = "use rdflib's URIRef, BNode or Literal"
                raise InputError(Fault("not-a-term", message, hint=hint))
            else:
                tag, datatype = node.language or "", node.datatype
                name = LANG_STRING if tag else str(datatype or XS_STRING)
                yield (literal := RdfLiteral(str(node), name, tag.lower()))
                if datatype is None and tag == literal.language:
                    originals[literal] = None
                elif tag or name == XS_STRING:
                    originals.setdefault(literal, node)


def _iris(iris: Iterable[str]) -> "Iterator[URIRef]":
    """Make URIRefs as the constructor does, but without its log line for each odd character."""
    from rdflib import URIRef

    return (str.__new__(URIRef, iri) for iri in iris)


def rdflib_literals(literals: Iterable[RdfLiteral]) -> "Iterator[Literal]":
    """Convert literals to rdflib's, silently and with their lexical forms unchanged.

    Even with normalize=False, rdflib's constructor collapses the spaces of an xsd:token, logs a
    traceback for a form that it cannot convert, and warns of a bad boolean. So it is used only if
    the private names that avoid it are gone.
    """
    from rdflib import Literal, URIRef, term

    is_as_expected = {*getattr(Literal, "__slots__", ())} == _SLOTS and vars(term).keys() >= _NAMES
    datatypes: dict[str, URIRef] = {}
    for lexical, datatype, language in literals:
        if not is_as_expected:
            yield Literal(lexical, language, None if language else datatype, normalize=False)
            continue
        literal = str.__new__(Literal, lexical)
        literal._language = language or None
        literal._datatype = literal._ill_typed = None
        literal._value = lexical if language else None
        if not language:
            iri = literal._datatype = datatypes.setdefault(datatype, str.__new__(URIRef, datatype))
            if iri in term._toPythonMapping:
                if datatype != XS + "boolean" or lexical in ("true", "false", "1", "0"):
                    with suppress(Exception):  # converters are pluggable, and raise what they like
                        literal._value = (term._toPythonMapping[iri] or str)(lexical)
                is_well_formed = term._check_well_formed_types.get(iri, term._well_formed_by_value)
                literal._ill_typed = not is_well_formed(lexical, literal._value)
        yield literal
