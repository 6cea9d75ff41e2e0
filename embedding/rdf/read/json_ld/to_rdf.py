"""From expanded JSON-LD to triples (8.1 to 8.3). The graphs of a dataset are merged."""

import json
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from math import isinf
from typing import Any

from embedding.rdf.builder import Node, TripleBuilder
from embedding.rdf.read.errors import IRI_HINT, LANGUAGE_HINT
from embedding.rdf.read.json_ld.context import KEYWORDS
from embedding.rdf.read.json_ld.document import Omissions, as_list, invalid, place_of
from embedding.rdf.read.json_ld.expansion import Expanded
from embedding.rdf.read.oxigraph import iri_defect, label_defect, literal_defect
from embedding.rdf.table import Blank, RdfLiteral, TripleTable
from rif.input.formats import unsupported
from rif.input.iri import is_absolute
from rif.input.source import Source
from rif.vocabulary import LANG_STRING, RDF, RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE, XS, XS_STRING

_INTEGER_DIGITS = 21  # a number with more is a double


class Deserializer:
    """Collects the triples of expanded nodes. None stands for a term that is ill-formed."""

    def __init__(self, source: Source, omissions: Omissions) -> None:
        self._source, self._omissions = source, omissions
        self._builder = TripleBuilder()
        self.schemes: dict[str, str] = {}  # of the IRIs with no host, each with the first such IRI
        self._named = cache(self._name)
        self._is_literal_type = cache(self._check_literal_type)

    def add(self, node: Expanded) -> None:
        """Add what a top-level node says."""
        self._describe(self._subject(node), node, True)

    def table(self, prefixes: Mapping[str, str]) -> TripleTable:
        """The graph so far."""
        return self._builder.table(prefixes)

    def _describe(self, subject: Node | None, node: Expanded, is_kept: bool) -> None:
        """`is_kept` is false within a graph whose name is ill-formed."""
        for key, items in node.items():
            if key not in KEYWORDS:
                property = self._property(key)
                for item in items:
                    self._link(subject, property, item, is_kept)
            elif key == "@type":
                for name in as_list(items):
                    self._add(subject, RDF_TYPE, self._named(name), is_kept)
            elif key == "@reverse":
                for iri, others in items.items():
                    for other in others:
                        self._add(
                            name := self._subject(other), self._property(iri), subject, is_kept
                        )
                        self._describe(name, other, is_kept)
            elif key in ("@graph", "@included"):
                is_inner_kept = subject is not None if key == "@graph" else is_kept
                for inner in items:
                    if "@value" in inner or "@list" in inner:
                        hint = 'give the value as a node, or remove "@container": "@graph"'
                        text = str(inner.get("@value", "@list"))
                        self._omissions.note(text, "a graph holds only nodes", hint)
                    else:
                        self._describe(self._subject(inner), inner, is_inner_kept)

    def _link(
        self, subject: Node | None, property: Node | None, item: Expanded, is_kept: bool
    ) -> None:
        if "@value" in item:
            self._add(subject, property, self._literal(item), is_kept)
        elif "@list" in item:
            is_stated = subject is not None and property is not None
            for member in item["@list"]:
                cell = self._builder.new_blank() if is_stated else None
                self._add(subject, property, cell, is_kept)
                self._link(cell, RDF_FIRST, member, is_kept)
                subject, property = cell, RDF_REST
            self._add(subject, property, RDF_NIL, is_kept)
        else:
            self._add(subject, property, value := self._subject(item), is_kept)
            self._describe(value, item, is_kept)

    def _add(
        self, subject: Node | None, property: Node | None, value: Node | None, is_kept: bool
    ) -> None:
        if is_kept and subject is not None and property is not None and value is not None:
            self._builder.extend((subject, property, value))

    def _subject(self, node: Expanded) -> Node | None:
        return self._named(node["@id"]) if "@id" in node else self._builder.new_blank()

    def _property(self, name: str) -> Node | None:
        if name.startswith("_:"):
            self._omissions.note(name, "a blank node cannot be a property", "use an IRI")
            return None
        return self._named(name)

    def _name(self, name: str) -> Node | None:
        if name.startswith("_:"):
            if not (cause := label_defect(name[2:])):
                self._builder.labels.add(name[2:])
                return Blank(name[2:])
            hint = "use letters and digits in a blank node's label"
        elif not is_absolute(name):
            cause, hint = "it expands to no IRI", "define it in @context, or set @vocab or @base"
        elif cause := iri_defect(name):
            hint = IRI_HINT
        else:
            self._note_scheme(name)
            return name
        self._omissions.note(name, cause, hint)
        return None

    def _note_scheme(self, iri: str) -> None:
        if "://" not in iri:
            self.schemes.setdefault(iri.partition(":")[0], iri)

    def _literal(self, item: Expanded) -> RdfLiteral | None:
        value, datatype, language = item["@value"], item.get("@type"), item.get("@language")
        if datatype == "@json":
            return RdfLiteral(self._canonical_json(value), RDF + "JSON")
        if isinstance(value, bool):
            value, datatype = str(value).lower(), datatype or XS + "boolean"
        elif isinstance(value, Decimal):
            value, datatype = _number(value, datatype)
        elif language is not None:
            if item.get("@direction"):
                raise unsupported("an RDF 1.2 base direction", place_of(self._source, "@direction"))
            datatype = LANG_STRING
        if datatype is None:
            return RdfLiteral(value, XS_STRING)
        if not self._is_literal_type(datatype, language or ""):
            return None
        return RdfLiteral(value, datatype, (language or "").lower())

    def _check_literal_type(self, datatype: str, language: str) -> bool:
        self._note_scheme(datatype)
        if cause := literal_defect(datatype, language):
            hint = LANGUAGE_HINT if language else IRI_HINT
            self._omissions.note(language or datatype, cause, hint)
        return not cause

    def _canonical_json(self, value: Any) -> str:
        """RFC 8785."""
        if isinstance(value, list):
            return f"[{','.join(map(self._canonical_json, value))}]"
        if isinstance(value, dict):
            keys = sorted(value, key=lambda key: key.encode("utf-16-be"))
            entries = [f"{self._canonical_json(k)}:{self._canonical_json(value[k])}" for k in keys]
            return f"{{{','.join(entries)}}}"
        if not isinstance(value, Decimal):
            return json.dumps(value, ensure_ascii=False)
        if isinf(double := float(value)):
            raise invalid(self._source, "@json", "a number in a JSON literal must fit a double")
        if not double:
            return "0"
        sign, digits, exponent = _scientific(shortest := Decimal(repr(double)))
        if -7 < exponent < _INTEGER_DIGITS:
            plain = f"{shortest:f}"
            return plain.removesuffix(".0")
        return f"{sign}{digits[0]}{'.' * (len(digits) > 1)}{digits[1:]}e{exponent:+}"


def _number(value: Decimal, datatype: str | None) -> tuple[str, str]:
    """The canonical form of a JSON number, and its datatype (8.6)."""
    sign, digits, exponent = _scientific(value)
    if len(digits) <= exponent + 1 <= _INTEGER_DIGITS and datatype != XS + "double":
        return str(int(value)), datatype or XS + "integer"
    return f"{sign}{digits[0]}.{digits[1:] or 0}E{exponent}", datatype or XS + "double"


def _scientific(value: Decimal) -> tuple[str, str, int]:
    """The sign, the significant digits, and the power of ten of the first."""
    digits = "".join(map(str, value.as_tuple().digits)).rstrip("0")
    return "-" * value.is_signed(), digits or "0", value.adjusted() if digits else 0
