"""Axioms in the functional-style syntax of OWL 2, for messages."""

import json
import re
from collections.abc import Mapping

from embedding.owl import model as m
from embedding.owl.model import Part, parts
from embedding.rdf import RdfLiteral
from rif.vocabulary import XS_STRING, with_standard_prefixes

_WIDTH = 300
_LOCAL_NAME = re.compile(r"\w([\w.-]*[\w-])?")

_NAMES: Mapping[type, str] = {  # {} is Object or Data
    m.Intersection: "{}IntersectionOf",
    m.Union: "{}UnionOf",
    m.Complement: "{}ComplementOf",
    m.OneOf: "{}OneOf",
    m.Some: "{}SomeValuesFrom",
    m.Only: "{}AllValuesFrom",
    m.HasValue: "{}HasValue",
    m.HasSelf: "ObjectHasSelf",
    m.SubPropertyOf: "Sub{}PropertyOf",
    m.EquivalentProperties: "Equivalent{}Properties",
    m.DisjointProperties: "Disjoint{}Properties",
    m.Domain: "{}PropertyDomain",
    m.Range: "{}PropertyRange",
    m.PropertyAssertion: "{}PropertyAssertion",
}


def kind_of(whole: m.Axiom | m.Expression) -> str:
    """The construct's name, such as ObjectUnionOf."""
    match whole:
        case m.Cardinality(_, _, most):
            bound = "Min" if most is None else "Exact" if whole.is_exact else "Max"
            name = f"{{}}{bound}Cardinality"
        case m.Characteristic(_, trait):
            name = f"{trait.value}{{}}Property"
        case m.PropertyAssertion(is_negative=True):
            name = "Negative{}PropertyAssertion"
        case m.EquivalentClasses((m.Datatype(), _)):
            name = "DatatypeDefinition"
        case m.EquivalentProperties((_, m.Property(is_inverse=True))):
            name = "InverseObjectProperties"
        case _:
            name = _NAMES.get(type(whole), type(whole).__name__)
    first = next((part for part in parts(whole)[:1] if isinstance(part, m.Property)), whole)
    return name.format("Data" if getattr(first, "is_data", False) else "Object")


def show(part: Part, prefixes: Mapping[str, str] = {}) -> str:
    """A part of an ontology as one line, cut short if long. The standard prefixes are known."""
    text = _Writer(with_standard_prefixes(prefixes)).write(part)
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."


class _Writer:
    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._prefixes = sorted(prefixes.items(), key=lambda item: -len(item[1]))

    def write(self, part: Part) -> str:
        match part:
            case str(iri) | m.Class(iri) | m.Datatype(iri) | m.Property(iri, is_inverse=False):
                return self._name(iri)
            case m.Property():
                return f"ObjectInverseOf({self._name(part.iri)})"
            case m.Anonymous(_, label):
                return f"_:{label}"
            case RdfLiteral(lexical, datatype, language):
                quoted = json.dumps(lexical, ensure_ascii=False)
                if language:
                    return f"{quoted}@{language}"
                return quoted if datatype == XS_STRING else f"{quoted}^^{self._name(datatype)}"
        return f"{kind_of(part)}({self._arguments(part)})"

    def _arguments(self, whole: m.Axiom | m.Expression) -> str:
        match whole:
            case m.Cardinality(_, least, most):
                return f"{least if most is None else most} {self._all(*parts(whole))}"
            case m.DatatypeRestriction(datatype, facets):
                return self._all(datatype, *(part for facet in facets for part in facet))
            case m.SubPropertyOf(chain, above) if len(chain) > 1:
                return f"ObjectPropertyChain({self._all(*chain)}) {self.write(above)}"
            case m.EquivalentProperties((first, m.Property(iri, is_inverse=True))):
                return self._all(first, iri)
            case m.HasKey(expression, keys):
                objects = self._all(*(key for key in keys if not key.is_data))
                data = self._all(*(key for key in keys if key.is_data))
                return f"{self.write(expression)} ({objects}) ({data})"
        return self._all(*parts(whole))

    def _all(self, *some: Part) -> str:
        return " ".join(map(self.write, some[:_WIDTH]))

    def _name(self, iri: str) -> str:
        for prefix, namespace in self._prefixes:
            if iri.startswith(namespace) and _LOCAL_NAME.fullmatch(iri, len(namespace)):
                return f"{prefix}:{iri[len(namespace) :]}"
        return f"<{iri}>"
