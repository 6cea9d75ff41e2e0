"""The mappings of RIF RDF and OWL Compatibility, appendix "Embeddings", on syntax trees.

They define what the reasoner's own loading of graphs must equal.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from embedding.rdf import RdfLiteral, TripleTable, from_rdflib, to_rdflib
from rif import model
from rif.datatypes import SUPPORTED_DATATYPES
from rif.terms import Blank, Opaque, internal, literal
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, RIF_TEXT, XS_STRING

if TYPE_CHECKING:
    from rdflib import Graph

SHARED_SCOPE = -1  # of the blank nodes in rdflib objects, which are the caller's own

# The datatypes of which a literal with no value cannot be written as a constant of RIF.
_RESERVED = SUPPORTED_DATATYPES | {RIF_IRI, RIF_LOCAL, RIF_TEXT}


def tr(item: Any) -> model.Const | model.Var | model.Frame:
    """The RIF term for an rdflib term, or the frame for a triple of them.

    A blank node is a variable. An ill-typed literal is a local constant, as RIF has no such thing.
    """
    if isinstance(item, tuple):
        return next(frames(from_rdflib([item]), model.Var))
    term = next(frames(from_rdflib([(item, item, item)]), model.Var)).object
    assert isinstance(term, model.Const | model.Var)
    return term


def tr_r(graph: Iterable[Any]) -> model.Document:
    """The graph as a document of facts, with a local constant for each blank node."""
    facts = frames(from_rdflib(graph), lambda label: model.Const(label, RIF_LOCAL))
    return model.Document(group=model.Group(tuple(facts)))


def tr_q(graph: Iterable[Any]) -> model.Formula:
    """The graph as a condition, with an existential variable for each blank node."""
    table = from_rdflib(graph)
    condition = model.And(tuple(frames(table, model.Var)))
    variables = tuple(map(model.Var, table.blanks))
    return model.Exists(variables, condition) if variables else condition


def sk(graph: Iterable[Any]) -> "Graph":
    """A copy of the graph with a new IRI for each blank node."""
    from uuid import uuid4

    table = from_rdflib(graph)
    iris = [*table.iris, *(uuid4().urn for _ in table.blanks)]  # so that no term changes its number
    return to_rdflib(replace(table, iris=iris, blanks=[]))


def constant(rdf_literal: RdfLiteral) -> model.Const:
    """The RIF constant for an RDF literal: a local one if the literal is ill-typed."""
    lexical, datatype, language = rdf_literal
    if language:
        lexical, datatype = f"{lexical}@{language}", PLAIN_LITERAL
    is_opaque = isinstance(literal(lexical, datatype, SUPPORTED_DATATYPES), Opaque)
    if is_opaque and datatype in _RESERVED:
        return model.Const(f"{lexical}^^{datatype}", RIF_LOCAL)
    return model.Const(lexical, datatype)


def frames(
    table: TripleTable,
    blank: Callable[[str], model.Term],
    constant_of: Callable[[RdfLiteral], model.Const] = constant,
) -> Iterator[model.Frame]:
    """A frame for each distinct triple of the table."""
    terms = [
        *(model.Const(iri, RIF_IRI) for iri in table.iris),
        *map(blank, table.blanks),
        *(constant_of(RdfLiteral(text, XS_STRING)) for text in table.strings),
        *map(constant_of, table.literals),
    ]
    for subject, key, value in dict.fromkeys(map(tuple, table.triples.T.tolist())):
        yield model.Frame(terms[subject], ((terms[key], terms[value]),))


def scope_of(table: TripleTable, number: int) -> int:
    """The scope of the blank nodes of the graph with this number."""
    return number if table.source else SHARED_SCOPE


class Locals:
    """A renamer that keeps the local constants of several scopes apart, changing few names."""

    def __init__(self) -> None:
        self._names: dict[tuple[object, str], str] = {}
        self._taken: set[str] = set()

    def rename(self, scope: object, const: model.Const) -> model.Const:
        """The local constant that stands for this local or blank node. Others stay as they are."""
        if isinstance(blank := internal(const.lexical, const.symspace), Blank):
            scope = blank.scope
        elif const.symspace != RIF_LOCAL:
            return const
        if (scope, const.lexical) not in self._names:
            name = const.lexical
            while name in self._taken:
                name = f"{name}-{len(self._taken)}"
            self._taken.add(name)
            self._names[scope, const.lexical] = name
        name = self._names[scope, const.lexical]
        return model.Const(name, RIF_LOCAL, annotation=const.annotation, at=const.at)

    def of(self, scope: object) -> Callable[[str], model.Const]:
        """A function from a name to its local constant in this scope."""
        return lambda name: self.rename(scope, model.Const(name, RIF_LOCAL))
