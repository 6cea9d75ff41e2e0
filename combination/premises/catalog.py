"""OASIS XML Catalogs 1.1, which say where the document of an IRI is."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import NamedTuple
from urllib.parse import quote

from rif.errors import Fault, InputError, Position, warn
from rif.input import iri
from rif.input.source import Source
from rif.input.xml import parse_xml

_NAMESPACE = "{urn:oasis:names:tc:entity:xmlns:xml:catalog}"
_XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"
_ATTRIBUTES = {  # of each entry: what it matches, and what it gives
    "uri": ("name", "uri"),
    "rewriteURI": ("uriStartString", "rewritePrefix"),
    "uriSuffix": ("uriSuffix", "uri"),
    "delegateURI": ("uriStartString", "catalog"),
    "system": ("systemId", "uri"),
    "rewriteSystem": ("systemIdStartString", "rewritePrefix"),
    "systemSuffix": ("systemIdSuffix", "uri"),
    "delegateSystem": ("systemIdStartString", "catalog"),
    "public": ("publicId", "uri"),
    "delegatePublic": ("publicIdStartString", "catalog"),
    "nextCatalog": ("", "catalog"),
}
_PUBLIC_URN = "urn:publicid:"
_UNWRAPPED = {"+": " ", ":": "//", ";": "::"} | {f"%{ord(c):X}": c for c in "+:/;'?#%"}  # 6.4


class _Family(NamedTuple):
    """The entries for one kind of identifier, in the order in which they are tried (7.1, 7.2)."""

    exact: str
    rewrite: str
    suffix: str
    delegate: str


_URI = _Family("uri", "rewriteURI", "uriSuffix", "delegateURI")
_SYSTEM = _Family("system", "rewriteSystem", "systemSuffix", "delegateSystem")
_PUBLIC = _Family("public", "", "", "delegatePublic")


class Entry(NamedTuple):
    """An entry of a catalog. In a match, `rest` is what follows the prefix that it rewrites."""

    key: str
    target: str
    source: Source
    written: str  # the target, before it was resolved
    rest: str = ""

    def fault(self, message: str, hint: str) -> Fault:
        """A warning about this entry."""
        at = self.source.locate(f'"{self.written}"') or Position(self.source, 1, 1)
        return Fault("catalog", message, at, hint)


class Catalog:
    """The entries of one catalog file. `others` reads those that it names, or gives None."""

    def __init__(self, source: Source, others: "Callable[[Entry], Catalog | None]") -> None:
        self._others = others
        self._entries = defaultdict[str, list[Entry]](list)
        for kind, entry in _read(source):
            self._entries[kind].append(entry)

    def match(self, location: str) -> Entry | None:
        """The entry for an IRI, which is tried as a URI and then as a system identifier."""
        if location.lower().startswith(_PUBLIC_URN):
            name = location[len(_PUBLIC_URN) :]
            for written, meant in _UNWRAPPED.items():
                name = name.replace(written, meant)
            return self._search(_normalised(name), _PUBLIC)
        name = _normalised(location)
        for family in (_URI, _SYSTEM):
            if found := self._search(name, family):
                return found
        return None

    def _search(self, name: str, family: _Family) -> Entry | None:
        """Depth first through nextCatalog. A delegation replaces the catalogs that are left."""
        waiting, seen = list[Iterator[Catalog]]([iter([self])]), set[Catalog]()
        while waiting:
            if (catalog := next(waiting[-1], None)) is None:
                waiting.pop()
            elif catalog not in seen:
                seen.add(catalog)
                if found := catalog._own(name, family):
                    return found
                if delegates := catalog._longest_first(family.delegate, name.startswith):
                    waiting.clear()
                named = delegates or catalog._entries["nextCatalog"]
                waiting.append(filter(None, map(self._others, named)))
        return None

    def _own(self, name: str, family: _Family) -> Entry | None:
        document = name if family is _PUBLIC else name.partition("#")[0]
        for entry in self._longest_first(family.exact, (name, document).__contains__):
            return entry
        for entry in self._longest_first(family.rewrite, name.startswith):
            return entry._replace(rest=document[len(entry.key) :])
        suffixes = self._longest_first(
            family.suffix, lambda key: name.endswith(key) or document.endswith(key)
        )
        return suffixes[0] if suffixes else None

    def _longest_first(self, kind: str, matches: Callable[[str], bool]) -> list[Entry]:
        found = (entry for entry in self._entries[kind] if matches(entry.key))
        return sorted(found, key=lambda entry: -len(entry.key))


def _read(source: Source) -> Iterable[tuple[str, Entry]]:
    root = parse_xml(source)
    if (tag := str(root.tag)).rpartition("}")[2] != "catalog":
        message = f"{source.name} is not an XML catalog"
        raise InputError(Fault("catalog", message, Position(source, 1, 1), "its root is <catalog>"))
    namespaces = {tag.removesuffix("catalog"), _NAMESPACE, ""}
    groups = {f"{namespace}group" for namespace in namespaces}
    for element in root.iter(*map("".join, product(namespaces, _ATTRIBUTES))):
        holders = [*element.iterancestors()]
        if any(holder.tag not in groups for holder in holders[:-1]):
            continue  # an element of another namespace is ignored with all that it holds
        kind = str(element.tag).rpartition("}")[2]
        matched, given = _ATTRIBUTES[kind]
        key, target = element.get(matched) if matched else "", element.get(given)
        if key is None or target is None:
            message = f"a <{kind}> has no {matched if key is None else given}, and is skipped"
            warn(Fault("catalog", message, Position(source, 1, 1)))
            continue
        base = source.base
        for holder in reversed([element, *holders]):
            base = iri.resolve(base, holder.get(_XML_BASE, ""))
        key = " ".join(key.split()) if "public" in kind.lower() else key
        yield kind, Entry(_normalised(key), iri.resolve(base, target), source, target)


def _normalised(name: str) -> str:
    """Section 6.3, so that a character and its escape are the same."""
    escaped = quote(name, safe="%#/:?=&@+,;$!*'()[]~", errors="surrogatepass")
    return re.sub(r"%[0-9a-f]{2}", lambda escape: escape[0].upper(), escaped, flags=re.IGNORECASE)
