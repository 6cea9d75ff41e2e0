"""The expansion algorithm (5.1) and value expansion (5.3), which remove the contexts."""

from collections.abc import Iterator
from operator import itemgetter
from typing import Any, TypeAlias

from embedding.rdf.read.json_ld.context import (
    DIRECTIONS,
    KEYWORDS,
    Context,
    ContextProcessor,
    Definition,
)
from embedding.rdf.read.json_ld.document import Omissions, as_list, invalid
from embedding.rdf.read.oxigraph import iri_defect
from rif.errors import InputError
from rif.input.source import Source

Expanded: TypeAlias = dict[str, Any]  # a node, a value or a list

_UNDEFINED = Definition()
_IN_VALUES = {"@direction", "@index", "@language", "@type", "@value"}
_MAPS = frozenset(("@index", "@type", "@id"))
_FREE = (None, "@graph")  # the active properties under which only nodes count


class Expander:
    """Expands one document. `prefixes` are those that its outermost contexts define."""

    def __init__(self, source: Source, processor: ContextProcessor, omissions: Omissions) -> None:
        self._source, self._processor, self._omissions = source, processor, omissions
        self._datatypes: set[str] = set()  # those that proved to be IRIs
        self._outermost: dict[Context, None] = {}

    @property
    def prefixes(self) -> dict[str, str]:
        """The first definition of each."""
        found: dict[str, str] = {}
        for context in self._outermost:
            for name, term in context.terms.items():
                is_namespace = term.is_prefix or (term.iri or "").endswith(("/", "#"))
                if term.iri and is_namespace and ":" not in name and not iri_defect(term.iri):
                    found.setdefault(name, term.iri)
        return found

    @property
    def non_prefixes(self) -> set[str]:
        """The terms of the outermost contexts that look like prefixes, and are none (4.2.2)."""
        return {
            name
            for context in self._outermost
            for name, term in context.terms.items()
            if term.iri and not term.is_prefix and term.iri.endswith(("/", "#", "_"))
        }

    def nodes(self, document: Any) -> Iterator[Expanded]:
        """The top-level nodes of the expanded document."""
        initial = Context(self._source.base)
        for element in as_list(document):
            yield from self._expand(initial, None, element)

    def _expand(
        self, active: Context, property: str | None, element: Any, from_map: bool = False
    ) -> list[Expanded]:
        """What an element expands to: any number of objects."""
        if element is None:
            return []
        term = active.terms.get(property or "", _UNDEFINED)
        if isinstance(element, list):
            items: list[Expanded] = []
            for item in element:
                expanded = self._expand(active, property, item, from_map)
                is_list = "@list" in term.container and isinstance(item, list)
                items += [{"@list": expanded}] if is_list else expanded
            return items
        if not isinstance(element, dict):
            if property in _FREE:
                return []
            if term.source:
                active = self._processor.scoped(active, term, overrides=True)
                term = active.terms.get(property or "", _UNDEFINED)
            return [_value(active, term, element)]
        if active.previous and not from_map:
            keys = [*map(active.key, element)]
            if "@value" not in keys and keys != ["@id"]:
                active = active.previous
        if term.source:
            active = self._processor.scoped(active, term, overrides=True)
        if "@context" in element:
            if sum(key == "@context" for key, _ in element.items()) > 1:
                raise self._invalid("@context", "an object has @context twice")
            active = self._processor.embedded(active, element["@context"], self._source)
            if property is None:
                self._outermost[active] = None
        result: Expanded = {}
        self._add_entries(result, self._typed(active, element), active, property, element)
        return self._finished(result, property)

    def _typed(self, untyped: Context, element: dict[str, Any]) -> Context:
        """Step 11: the context with those that the object's types bring."""
        active = untyped
        entries = [entry for entry in element.items() if untyped.key(entry[0]) == "@type"]
        for _, names in sorted(entries, key=itemgetter(0)):
            for name in sorted(map(str, as_list(names))):
                if term := untyped.terms.get(name):
                    active = self._processor.scoped(active, term, propagates=False)
        return active

    def _add_entries(
        self,
        result: Expanded,
        active: Context,
        untyped: Context,
        property: str | None,
        element: dict[str, Any],
    ) -> None:
        """Steps 13 and 14."""
        for key, value in element.items():
            iri = active.key(key)
            if iri in KEYWORDS:
                if iri == "@context":
                    continue
                if property == "@reverse":
                    raise self._invalid("@reverse", f"@reverse holds properties, and no {iri}")
                if iri == "@nest":
                    self._add_nested(result, active, untyped, key, value)
                elif iri in result and iri not in ("@included", "@type", "@reverse"):
                    raise self._invalid(key, f"an object has {iri} twice")
                else:
                    context = untyped if iri == "@type" else active
                    self._add_keyword(result, context, property, key, iri, value)
                continue
            term = active.terms.get(key, _UNDEFINED)
            if iri is None or ":" not in iri:
                if (term is _UNDEFINED or iri) and value is not None:  # null is meant
                    hint = "define the key in @context, or set @vocab"
                    self._omissions.note(key, "it expands to no IRI", hint)
                continue
            container = term.container
            if term.type == "@json":
                items = [{"@value": value, "@type": "@json"}]
            elif value is None:
                continue
            elif "@language" in container and isinstance(value, dict):
                items = [*self._language_map(active, key, term, value)]
            elif container and container & _MAPS and isinstance(value, dict):
                items = self._map(active, key, term, value)
            else:
                items = self._expand(active, key, value)
            if "@list" in container:
                if isinstance(value, list) or len(items) != 1 or "@list" not in items[0]:
                    is_null = (
                        not items and isinstance(value, dict) and not self._is_set(active, value)
                    )
                    items = [] if is_null else [{"@list": items}]
            elif "@graph" in container and not container & _MAPS:
                items = [{"@graph": [item]} for item in items]
            if term.is_reverse:
                self._add_reverse(result, key, iri, items)
            elif iri in result:
                result[iri] += items
            else:
                result[iri] = items

    def _is_set(self, active: Context, element: dict[str, Any]) -> bool:
        return "@set" in map(active.key, element)

    def _add_nested(
        self, result: Expanded, active: Context, untyped: Context, key: str, value: Any
    ) -> None:
        active = self._processor.scoped(active, active.terms.get(key, _UNDEFINED), overrides=True)
        for nested in as_list(value):
            if not isinstance(nested, dict) or "@value" in map(active.key, nested):
                raise self._invalid(key, "@nest holds objects of properties")
            self._add_entries(result, active, untyped, key, nested)

    def _add_reverse(self, result: Expanded, key: str, iri: str, items: list[Expanded]) -> None:
        if not all(map(_is_node, items)):
            raise self._invalid(key, "the value of a reverse property must be a node")
        result.setdefault("@reverse", {}).setdefault(iri, []).extend(items)

    def _add_keyword(
        self,
        result: Expanded,
        active: Context,
        property: str | None,
        key: str,
        keyword: str,
        value: Any,
    ) -> None:
        """Step 13.4."""
        match keyword:
            case "@id" | "@language" | "@index":
                if not isinstance(value, str):
                    raise self._invalid(key, f"{keyword} takes a string")
                result[keyword] = _reference(active, value) if keyword == "@id" else value
            case "@type":
                if not all(isinstance(name, str) for name in as_list(value)):
                    raise self._invalid(key, "@type takes a string, or an array of strings")
                types = [_reference(active, name, vocabulary=True) for name in as_list(value)]
                if keyword in result:
                    result[keyword] = [*as_list(result[keyword]), *types]
                else:
                    result[keyword] = types if isinstance(value, list) else types[0]
            case "@value":
                result[keyword] = value
            case "@direction":
                if value not in DIRECTIONS:
                    raise self._invalid(key, '@direction is "ltr" or "rtl"')
                result[keyword] = value
            case "@graph":
                result[keyword] = self._expand(active, keyword, value)
            case "@included":
                items = self._expand(active, keyword, value)
                if not all(map(_is_node, items)):
                    raise self._invalid(key, "@included holds only nodes")
                result.setdefault(keyword, []).extend(items)
            case "@list" if property not in _FREE:
                result[keyword] = self._expand(active, property, as_list(value))
            case "@set":
                result[keyword] = self._expand(active, property, value)
            case "@reverse":
                if not isinstance(value, dict):
                    raise self._invalid(key, "@reverse takes an object")
                for entries in self._expand(active, keyword, value):
                    for iri, items in entries.pop(keyword, {}).items():
                        result.setdefault(iri, []).extend(items)
                    for iri, items in entries.items():
                        self._add_reverse(result, key, iri, items)
            case _:
                hint = "remove it, or move it to where it belongs"
                self._omissions.note(key, f"{keyword} means nothing in this place", hint)

    def _language_map(
        self, active: Context, key: str, term: Definition, entries: dict[str, Any]
    ) -> Iterator[Expanded]:
        """Step 13.7."""
        direction = (active.strings | term.strings).get("@direction")
        for language, texts in entries.items():
            tag = None if active.key(language) == "@none" else language
            for text in as_list(texts):
                if isinstance(text, str):
                    yield {"@value": text, "@language": tag, "@direction": direction}
                elif text is not None:
                    raise self._invalid(key, "a language map holds only strings")

    def _map(
        self, active: Context, key: str, term: Definition, entries: dict[str, Any]
    ) -> list[Expanded]:
        """Step 13.8: a map by index, by identifier or by type."""
        found, container = [], term.container
        outer = active if "@index" in container else active.previous or active
        for index, value in entries.items():
            context = outer
            if "@type" in container:
                context = self._processor.scoped(outer, outer.terms.get(index, _UNDEFINED))
            for item in self._expand(context, key, as_list(value), from_map=True):
                if "@graph" in container and not _is_graph(item):
                    item = {"@graph": [item]}
                found.append(item)
                if active.expand(index, vocabulary=True) == "@none":
                    continue
                if "@index" in container and term.index is None:
                    continue
                if not _is_node(item):
                    raise self._invalid(key, f"the map {key!r} holds only nodes")
                if term.index is not None:
                    own = _value(active, active.terms.get(term.index, _UNDEFINED), index)
                    item.setdefault(active.key(term.index) or term.index, []).insert(0, own)
                elif "@id" in container:
                    item.setdefault("@id", _reference(active, index))
                else:
                    kind = _reference(active, index, vocabulary=True)
                    item["@type"] = [kind, *as_list(item.get("@type", []))]
        return found

    def _finished(self, result: Expanded, property: str | None) -> list[Expanded]:
        """Steps 15 to 20."""
        if "@value" in result:
            return [result] if self._has_value(result) and property not in _FREE else []
        for keyword in ("@set", "@list"):
            if keyword in result and result.keys() - {keyword, "@index"}:
                raise self._invalid(keyword, f"only @index can stand beside {keyword}")
        if "@set" in result:
            return as_list(result["@set"])
        return [] if len(result) == 1 and "@language" in result else [result]

    def _has_value(self, result: Expanded) -> bool:
        value, datatype = result["@value"], result.get("@type")
        if (
            isinstance(datatype, list) and len(datatype) == 1
        ):  # ill-formed, but its meaning is clear
            datatype = result["@type"] = datatype[0]
        for key in sorted(result.keys() - _IN_VALUES):
            raise self._invalid("@value", f"{key} cannot stand beside @value")
        if datatype is not None and ("@language" in result or "@direction" in result):
            raise self._invalid("@value", "a @value with @type has no @language or @direction")
        if datatype == "@json":
            return True
        if isinstance(value, list | dict):
            raise self._invalid("@value", '@value takes an array or an object only as "@json"')
        if value is None:
            return False
        if "@language" in result and not isinstance(value, str):
            raise self._invalid("@language", "only a string can have @language")
        if datatype is not None and not (isinstance(datatype, str) and datatype in self._datatypes):
            if not isinstance(datatype, str) or iri_defect(datatype):
                raise self._invalid("@value", f"the @type of a @value is one IRI, not {datatype!r}")
            self._datatypes.add(datatype)
        return True

    def _invalid(self, word: str, cause: str) -> InputError:
        return invalid(self._source, word, cause)


def _value(active: Context, term: Definition, value: Any) -> Expanded:
    """5.3.2."""
    if term.type in (None, "@none", "@id", "@vocab"):
        if not isinstance(value, str):
            return {"@value": value}
        if term.type in ("@id", "@vocab"):
            return {"@id": _reference(active, value, vocabulary=term.type == "@vocab")}
        return {"@value": value, **active.strings, **term.strings}
    return {"@value": value, "@type": term.type}


def _reference(active: Context, name: str, *, vocabulary: bool = False) -> str:
    """What expands to nothing stays as it is, and is reported when it proves to be no IRI."""
    return active.expand(name, vocabulary=vocabulary, base=True) or name


def _is_node(item: Expanded) -> bool:
    return "@value" not in item and "@list" not in item


def _is_graph(item: Expanded) -> bool:
    return "@graph" in item and item.keys() <= {"@graph", "@id", "@index"}
