"""Checks each construct's arguments, and adds its triples. It serves both syntaxes."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from embedding.owl import vocabulary as v
from embedding.owl.constructs import CONSTRUCTS, ENTITIES, SLOTS
from embedding.rdf.builder import Node, Triple, TripleBuilder
from embedding.rdf.read.errors import IRI_HINT, LANGUAGE_HINT
from embedding.rdf.read.oxigraph import check_base, iri_defect, literal_defect
from embedding.rdf.table import Blank, RdfLiteral, TripleTable
from rif.errors import Fault, InputError, Position
from rif.input.iri import resolve
from rif.input.source import Source
from rif.input.suggest import nearest
from rif.vocabulary import LANG_STRING, OWL, RDF_TYPE, STANDARD_PREFIXES


class Item(NamedTuple):
    """A construct or a leaf that has been mapped. `SLOTS` names the kinds."""

    kind: str
    value: Any
    at: Position


class Annotation(NamedTuple):
    """An annotation, with those that annotate it in turn."""

    property: Node
    value: Node
    annotations: "Sequence[Annotation]"


class Mapper:
    """The mapper of one document's constructs to triples. Its methods raise InputError."""

    def __init__(self, source: Source) -> None:
        check_base(source)
        self.prefixes: dict[str, str] = {}
        self._source = source
        self._out = TripleBuilder()
        self._checked: set[str] = set()

    def table(self) -> TripleTable:
        """The graph of all that has been mapped, with the document's prefixes."""
        return self._out.table(self.prefixes)

    def error(self, cause: str, at: Position, hint: str | None = None) -> InputError:
        """A syntax error that names the document's format."""
        message = f"invalid {self._source.format.value}: {cause}"
        return InputError(Fault("graph-syntax", message, at, hint))

    def iri(self, reference: str, base: str, at: Position) -> Item:
        """The item for an IRI reference, resolved against the base."""
        return self._iri(reference if reference in self._checked else resolve(base, reference), at)

    def abbreviated(self, name: str, at: Position) -> Item:
        """The item for a prefixed name."""
        prefix, colon, local = name.partition(":")
        if not colon:  # as the OWL API reads it
            prefix, local = "", name
        namespace = self.prefixes.get(prefix, STANDARD_PREFIXES.get(prefix))
        if namespace is None:
            meant = nearest(prefix, self.prefixes)
            hint = (
                f"did you mean {meant}:?" if meant else "declare it with Prefix, before any axiom"
            )
            raise self.error(f"the prefix {prefix}: is not declared", at, hint)
        return self._iri(namespace + local, at)

    def anonymous(self, label: str, at: Position) -> Item:
        """The item for an anonymous individual."""
        self._out.labels.add(label)
        return Item("blank", Blank(label), at)

    def literal(self, lexical: str, datatype: str, language: str, at: Position) -> Item:
        """The item for a literal. A language tag overrides the datatype."""
        if (language or datatype == LANG_STRING) and (cause := literal_defect(datatype, language)):
            raise self.error(cause, at, LANGUAGE_HINT)
        literal = RdfLiteral(lexical, LANG_STRING if language else datatype, language.lower())
        return Item("literal", literal, at)

    def check_name(self, name: str, at: Position) -> None:
        """Refuse a name that is no construct, and suggest the nearest one."""
        if name not in CONSTRUCTS:
            meant = nearest(name, CONSTRUCTS)
            raise self.error(f"{name} is no construct here", at, meant and f"did you mean {meant}?")

    def close(self, name: str, items: Sequence[Item], at: Position) -> Item:
        """Check a construct's arguments, add its triples, and give the item for it."""
        kind, slots, build = CONSTRUCTS[name]
        notes: list[Annotation] = []
        if kind in ("axiom", "Annotation"):
            notes = [item.value for item in takewhile(lambda i: i.kind == "Annotation", items)]
        value = build(self._out, *self._arguments(name, slots, items[len(notes) :], at))
        if name == "Declaration":
            value = [(value, RDF_TYPE, ENTITIES[items[-1].kind])]
        if kind == "Annotation":
            return Item(kind, Annotation(value[0], value[1], notes), at)
        if kind == "axiom" and isinstance(value, list):
            for triple in value:
                self._out.extend(triple)
                if notes:  # Mapping to RDF Graphs, 2.3.1
                    self._annotate(self._reified(v.AXIOM, triple), notes)
        elif kind == "axiom":
            self._annotate(value, notes)
        return Item(kind, value, at)

    def ontology(self, name: Item | None, version: Item | None, items: Sequence[Item]) -> None:
        """Add the header, with the imports and annotations, which are the `items`."""
        out = self._out
        header: Node = out.add(name.value if name else out.node(None), (RDF_TYPE, OWL + "Ontology"))
        if version:
            out.add(header, (OWL + "versionIRI", version.value))
        for item in items:
            if item.kind == "Import":
                out.add(header, (OWL + "imports", item.value))
            elif item.kind == "Annotation":
                self._annotate(header, [item.value])
            else:
                hint = "an ontology holds imports, annotations and axioms, such as SubClassOf"
                raise self.error("this is no axiom", item.at, hint)

    def _annotate(self, subject: Node, annotations: Sequence[Annotation]) -> None:
        """Add annotations of the subject, and their own at any depth (table 2)."""
        waiting = [(subject, annotations)]
        for subject, annotations in waiting:  # which grows
            for key, value, inner in annotations:
                self._out.add(subject, (key, value))
                if inner:
                    holder = self._reified(v.ANNOTATION, (subject, key, value))
                    waiting.append((holder, inner))

    def _reified(self, kind: str, triple: Triple) -> Node:
        keys = v.ANNOTATED_SOURCE, v.ANNOTATED_PROPERTY, v.ANNOTATED_TARGET
        return self._out.node(kind, *zip(keys, triple, strict=True))

    def _iri(self, iri: str, at: Position) -> Item:
        if iri not in self._checked:
            if cause := iri_defect(iri):
                raise self.error(f"{iri[:100]!r} is no IRI: {cause}", at, IRI_HINT)
            self._checked.add(iri)
        return Item("IRI", iri, at)

    def _arguments(
        self, name: str, slots: Sequence[str], items: Sequence[Item], at: Position
    ) -> list[Any]:
        spare = len(items) - sum(slot[-1] not in "?*" for slot in slots)
        arguments, start = [], 0
        for slot in slots:
            wanted, kinds = SLOTS[slot.rstrip("?*+")]
            least = int(slot[-1] not in "?*")
            more = {"?": min(spare, 1), "*": spare, "+": spare}.get(slot[-1], 0)
            taken = items[start : start + least + max(more, 0)]
            for item in taken:
                if item.kind not in kinds:
                    raise self.error(f"{name} needs {wanted} here", item.at, _shape(name, slots))
            if len(taken) < least:
                raise self.error(f"{name} lacks {wanted}", at, _shape(name, slots))
            start += len(taken)
            arguments.append([i.value for i in taken] if slot[-1] in "?*+" else taken[0].value)
        if start < len(items):
            raise self.error(f"{name} has too many arguments", items[start].at, _shape(name, slots))
        return arguments


def _shape(name: str, slots: Sequence[str]) -> str:
    endings = {"?": ", or none", "*": ", any number of times", "+": ", once or more"}
    parts = (SLOTS[slot.rstrip("?*+")][0] + endings.get(slot[-1], "") for slot in slots)
    return f"{name} takes {'; '.join(parts)}"
