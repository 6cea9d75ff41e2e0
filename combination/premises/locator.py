"""Where an import is: by a map or a catalog, beside the importing file, or on the network."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote

from rif.errors import Fault, InputError, Position, warn
from rif.input.formats import IMPORT_EXTENSIONS
from rif.input.source import Source

if TYPE_CHECKING:
    from combination.premises.catalog import Catalog, Entry

MAX_FETCHES = 1000  # a server can make up imports without end

_COMPRESSIONS = ("", ".gz", ".bz2", ".xz")
_CATALOG_NAME = "catalog-v001.xml"
_LOCAL_FILE = re.compile(r"file:(?://(?:localhost)?(?=/)|(?!//))([^?#]*)")


class Locator:
    """A resolver from the IRIs of imports to their sources.

    `prefixes` maps the start of an IRI to a folder, or a whole IRI to a file.

    With `root`, no import is read from outside that folder, by any name or link.
    """

    def __init__(
        self,
        prefixes: Mapping[str, str | os.PathLike[str]] = {},
        catalog: str | os.PathLike[str] | None = None,
        *,
        allow_network: bool = False,
        root: str | os.PathLike[str] | None = None,
    ) -> None:
        if root is not None and not Path(root).is_dir():
            raise InputError(Fault("option", f"the root of imports, {root}, is no folder"))
        self._root = None if root is None else Path(root).resolve()
        self._catalogs: dict[Path, Catalog] = {}
        self._warned: set[Entry] = set()
        self._prefixes = {str(prefix): os.fspath(path) for prefix, path in prefixes.items()}
        self._catalog = self._read_catalog(Path(catalog)) if catalog else None
        self._allow_network = allow_network
        self._fetched: dict[str, Source] = {}

    def find(self, location: str, importer: Source | None, *, graph: bool) -> Source | None:
        """The source of an imported graph or rule document, or None if it is not at hand."""
        return self._find(location, importer, "graph" if graph else "rules")

    def context(self, location: str, importer: Source) -> Source:
        """The source of a JSON-LD context, which is looked for as an import is."""
        if found := self._find(location, importer, "context"):
            return found
        raise InputError(self.missing(location, None, "context"))

    def _find(self, location: str, importer: Source | None, kind: str) -> Source | None:
        """A document from the network can name no file on this machine.

        No document is taken for its own import just because it has the same name.
        """
        extensions = tuple(f".{name}" for name in IMPORT_EXTENSIONS[kind].split())
        trusted = importer not in self._fetched.values()
        mapped = (
            path
            for place in _mapped(location, self._prefixes)
            for path in _variants(place, extensions)
        )
        if found := self._first(mapped):
            return found
        self._check_map(location, extensions)
        own = importer.path if importer else None
        if entry := self._entry(location, own):
            if found := self._first(_catalogued(entry, extensions)):
                return found
            if found := self._fetch(entry.target + entry.rest, kind):
                return found
        found = self._first(_nearby(location, own, extensions, trusted)) or self._fetch(
            location, kind
        )
        if entry:
            message = (
                f"the catalog has <{location}> at {entry.written}{entry.rest}, which is not at hand"
            )
            self._warn(entry, message + (f"; {found.name} is read instead" if found else ""))
        return found

    def _first(self, paths: Iterable[Path]) -> Source | None:
        path = next(filter(self._is_at_hand, paths), None)
        return Source.from_path(_shortest(path)) if path else None

    def _fetch(self, location: str, kind: str) -> Source | None:
        if not (self._allow_network and location.lower().startswith(("http:", "https:"))):
            return None
        from combination.premises.network import fetch

        if location not in self._fetched:
            if len(self._fetched) >= MAX_FETCHES:
                message = f"<{location}> is past the limit of {MAX_FETCHES:,} downloads"
                hint = "download the documents, and say where they are with `map`"
                raise InputError(Fault("missing-import", message, hint=hint))
            self._fetched[location] = fetch(location, kind)
        return self._fetched[location]

    def missing(self, location: str, at: Position | None, what: str = "import") -> Fault:
        """The fault for an import that was not found, with the ways to supply it."""
        hint = f'say where it is with `map={{"{location}": FILE}}`'
        hint += ", or put it beside the importing file"
        if name := _last_segment(location):
            hint += f" as {name}"
        if not self._allow_network and location.startswith(("http:", "https:")):
            hint += ", or fetch it with `allow_network=True`"
        where = f" in {_shortest(self._root)}, to which imports are confined" if self._root else ""
        return Fault("missing-import", f"the {what} <{location}> is not at hand{where}", at, hint)

    def _is_at_hand(self, path: Path) -> bool:
        try:
            return path.is_file() and (not self._root or path.resolve().is_relative_to(self._root))
        except (OSError, ValueError):
            return False

    def _entry(self, location: str, importer: Path | None) -> "Entry | None":
        catalog = self._catalog
        if (
            not catalog
            and importer
            and self._is_at_hand(beside := importer.with_name(_CATALOG_NAME))
        ):
            catalog = self._read_catalog(beside)
        return catalog.match(location) if catalog else None

    def _read_catalog(self, path: Path) -> "Catalog":
        from combination.premises.catalog import Catalog

        source = Source.from_path(path)
        if (key := path.resolve()) not in self._catalogs:
            self._catalogs[key] = Catalog(source, self._named_catalog)
        return self._catalogs[key]

    def _named_catalog(self, entry: "Entry") -> "Catalog | None":
        """None is downloaded. One that is missing or broken is passed over (XML Catalogs, 8)."""
        complaint = "is not at hand"
        if (path := _local_path(entry.target)) and self._is_at_hand(Path(path)):
            try:
                return self._read_catalog(_shortest(Path(path)))
            except InputError as error:
                complaint = f"cannot be read ({error.faults[0].message})"
        self._warn(entry, f"the catalog {entry.written} {complaint}, and is skipped")
        return None

    def _warn(self, entry: "Entry", message: str) -> None:
        if entry not in self._warned:
            self._warned.add(entry)
            warn(entry.fault(message, "correct the entry, or remove it"))

    def _check_map(self, location: str, extensions: tuple[str, ...]) -> None:
        """A mistyped path must not leave the import to some other file of its name."""
        for prefix in filter(location.startswith, self._prefixes):
            target = self._prefixes[prefix]
            if not any(map(os.path.exists, _variants(Path(target), extensions))):
                message = f"the import <{location}> is mapped to {target}, which does not exist"
                hint = "paths start from the working directory"
                raise InputError(Fault("missing-import", message, hint=hint))


def _mapped(location: str, prefixes: Mapping[str, str]) -> Iterator[Path]:
    """The longest prefix first. What follows it cannot lead out of the folder."""
    for prefix in sorted(filter(location.startswith, prefixes), key=len, reverse=True):
        target, rest = prefixes[prefix], unquote(location[len(prefix) :].partition("#")[0])
        if ".." not in rest.replace("\\", "/").split("/"):
            is_folder = Path(target).is_dir()
            yield Path(target, rest.lstrip("/")) if is_folder else Path(target + rest.rstrip("/"))


def _catalogued(entry: "Entry", extensions: tuple[str, ...]) -> Iterator[Path]:
    """What follows a rewritten prefix cannot lead out of its folder."""
    rest = unquote(entry.rest)
    if (target := _local_path(entry.target)) and ".." not in rest.replace("\\", "/").split("/"):
        yield from _variants(Path(target + rest), extensions)
        if rest:  # a folder, whose last slash was left out
            yield from _variants(Path(f"{target}/{rest}"), extensions)


def _nearby(
    location: str, importer: Path | None, extensions: tuple[str, ...], trusted: bool
) -> Iterator[Path]:
    if trusted and (path := _local_path(location)):
        yield from _variants(Path(path), extensions)
    if importer and (name := _last_segment(location)):
        beside = _variants(importer.parent / name, extensions)
        yield from (path for path in beside if path != importer)


def _variants(path: Path, extensions: tuple[str, ...]) -> Iterator[Path]:
    yield path
    stems = [str(path)]
    if path.suffix.lower() in extensions:
        stems.append(str(path.with_suffix("")))
        yield Path(stems[-1])
    for compression in _COMPRESSIONS:
        yield from (Path(stem + ending + compression) for stem in stems for ending in extensions)


def _shortest(path: Path) -> Path:
    """For messages: relative to the working directory, if it lies below."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _last_segment(location: str) -> str:
    path = location.partition("#")[0].partition("?")[0].rstrip("/")
    name = unquote(path[max(path.rfind("/"), path.rfind(":")) + 1 :])
    return "" if "/" in name or "\\" in name else name


def _local_path(location: str) -> str | None:
    if not (found := _LOCAL_FILE.match(location)):
        return None
    path = unquote(found[1])
    return path.lstrip("/") if os.name == "nt" else path
