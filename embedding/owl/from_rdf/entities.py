"""Terms as the entities, properties and values that their position in a construct calls for."""

from embedding.owl import vocabulary as v
from embedding.owl.from_rdf.causes import Cause, Unreadable
from embedding.owl.from_rdf.graph import Triple
from embedding.owl.from_rdf.kinds import Kinds
from embedding.owl.from_rdf.schema import Schema
from embedding.owl.model import Anonymous, Class, Datatype, Element, Individual, Kind, Property
from embedding.rdf import RdfLiteral


class Entities:
    """A converter of terms to entities. It raises Unreadable for a term of the wrong kind."""

    def __init__(self, schema: Schema, kinds: Kinds) -> None:
        self._schema = schema
        self._kinds = kinds
        self.inverses: dict[Element, Triple] = {}  # what defines each blank property (Table 11)
        for triple in schema.triples:
            node, name, value = triple
            if name == v.INVERSE_OF and isinstance(node, Anonymous) and isinstance(value, str):
                self.inverses.setdefault(node, triple)

    def class_kind(self, term: Element) -> Kind:
        """Whether the term is a class or a datatype."""
        return _only(self._kinds.of_class(term), term, Cause.NOT_CLASS, Cause.CLASS_AND_DATATYPE)

    def property_kind(self, term: Element) -> Kind:
        """Whether the term is an object, a data or an annotation property."""
        kinds = self._kinds.of_property(term)
        return _only(kinds, term, Cause.WRONG_PROPERTY_KIND, Cause.TWO_PROPERTY_KINDS)

    def named(self, term: Element) -> Class | Datatype:
        """The named class or datatype that an IRI is."""
        if not isinstance(term, str):
            raise Unreadable(Cause.NOT_NAME, term)
        return Class(term) if self.class_kind(term) is Kind.CLASS else Datatype(term)

    def property(self, term: Element, is_data: bool | None = None) -> Property:
        """An object or a data property; of either kind if `is_data` is None."""
        kind = self.property_kind(term)
        if isinstance(term, str) and kind is not Kind.ANNOTATION_PROPERTY:
            found = Property(term, kind is Kind.DATA_PROPERTY)
        elif kind is not Kind.OBJECT_PROPERTY:
            raise Unreadable(Cause.WRONG_PROPERTY_KIND, term)
        elif term in self.inverses:
            found = Property(self.property(self.inverses[term].value, False).iri, is_inverse=True)
        else:
            raise Unreadable(Cause.INCOMPLETE, term)
        if is_data not in (None, found.is_data):
            raise Unreadable(Cause.WRONG_PROPERTY_KIND, term)
        return found

    def individual(self, term: Element) -> Individual:
        """The term as an individual, which no literal, reserved IRI or expression is."""
        if isinstance(term, RdfLiteral):
            raise Unreadable(Cause.NOT_INDIVIDUAL, term)
        if isinstance(term, str) and v.is_reserved(term):
            raise Unreadable(Cause.RESERVED, term)
        if term in self._schema.syntax:
            raise Unreadable(Cause.STRUCTURE_AS_INDIVIDUAL, term)
        return term

    def element(self, term: Element, is_data: bool) -> Element:
        """The term as a literal if `is_data`, and else as an individual."""
        return literal(term) if is_data else self.individual(term)


def literal(term: Element) -> RdfLiteral:
    """The term as a literal. Raises Unreadable if it is none."""
    if not isinstance(term, RdfLiteral):
        raise Unreadable(Cause.NOT_LITERAL, term)
    return term


def _only(kinds: frozenset[Kind], term: Element, none: Cause, several: Cause) -> Kind:
    if len(kinds) > 1:
        raise Unreadable(several, term)
    if not kinds:
        raise Unreadable(Cause.RESERVED if isinstance(term, str) else none, term)
    return next(iter(kinds))
