"""Active contexts: how they are built (4.1, 4.2), and how they expand IRIs (5.2)."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, TypeAlias

from embedding.rdf.read.json_ld.document import as_list, invalid, load, place_of
from rif.errors import Fault, InputError
from rif.input.iri import is_absolute, resolve
from rif.input.source import Source

MAX_CONTEXTS = 100  # that one reference brings in, however often each

# Finds the context at an IRI for the document that names it, or raises InputError.
Contexts: TypeAlias = Callable[[str, Source], Source]


def _keywords(names: str) -> frozenset[str]:
    return frozenset(f"@{name}" for name in names.split())


_SETTINGS = _keywords("base direction import language propagate protected version vocab")
_IN_DEFINITIONS = _keywords(
    "id reverse container context direction index language nest prefix protected type"
)
KEYWORDS = _SETTINGS | _IN_DEFINITIONS | _keywords("graph included json list none set value")
DIRECTIONS = ("ltr", "rtl")

_CONTAINERS = {  # each may have @set too, but for @list
    _keywords(names)
    for names in ("", "list", "index", "language", "id", "type", "graph", "graph id", "graph index")
}
_LIKE_A_KEYWORD = re.compile(r"@[A-Za-z]+").fullmatch
_INLINE_HINT = 'put the context itself in the file, as the value of "@context"'
_MOST_REMEMBERED = 1000  # contexts that are derived from one


@dataclass(slots=True)
class Definition:
    """A term definition. Two are equal if one may replace the other although it is protected."""

    iri: str | None = None
    is_reverse: bool = False
    is_prefix: bool = False
    type: str | None = None
    container: frozenset[str] = frozenset()
    index: str | None = None
    nest: str | None = None
    strings: dict[str, str | None] = field(default_factory=dict)  # its @language and @direction
    scoped: tuple[Any, ...] = ()  # its own context, if it has one, which may be null
    source: Source | None = field(default=None, compare=False)  # where that is written
    is_protected: bool = field(default=False, compare=False)


@dataclass(slots=True, eq=False)
class Context:
    """An active context. `previous` is the one that nested nodes return to."""

    base: str | None
    vocabulary: str | None = None
    strings: dict[str, str | None] = field(default_factory=dict)  # its @language and @direction
    terms: dict[str, Definition] = field(default_factory=dict)
    previous: "Context | None" = None
    derived: "dict[object, Context]" = field(default_factory=dict)
    keys: dict[str, str | None] = field(default_factory=dict)  # those that were expanded

    def copy(self) -> "Context":
        """A context like this one, to be changed."""
        return Context(self.base, self.vocabulary, {**self.strings}, {**self.terms}, self.previous)

    def key(self, key: str) -> str | None:
        """The IRI or the keyword that a key stands for. The context must be complete."""
        try:
            return self.keys[key]
        except KeyError:
            return self.keys.setdefault(key, self.expand(key, vocabulary=True))

    def expand(self, value: str, *, vocabulary: bool = False, base: bool = False) -> str | None:
        """IRI expansion, against the terms and @vocab, or the base, or both."""
        if value[:1] == "@" and _LIKE_A_KEYWORD(value):
            return value if value in KEYWORDS else None
        if (term := self.terms.get(value)) and (vocabulary or term.iri in KEYWORDS):
            return term.iri
        prefix, colon, suffix = value.partition(":")
        if prefix and colon:
            if prefix == "_" or suffix.startswith("//"):
                return value
            if (term := self.terms.get(prefix)) and term.iri and term.is_prefix:
                return term.iri + suffix
            if is_absolute(value):
                return value
        if vocabulary and self.vocabulary is not None:
            return self.vocabulary + value
        return resolve(self.base, value) if base and self.base else value


def is_node_name(text: str | None) -> bool:
    """Whether the text has the form of an absolute IRI or of a blank node identifier."""
    return text is not None and (is_absolute(text) or text.startswith("_:"))


class ContextProcessor:
    """The context processing algorithm for one document, which loads each remote context once."""

    def __init__(self, base: str, find: Contexts | None) -> None:
        self._base, self._find = base, find
        self._loaded: dict[str, tuple[Any, Source]] = {}
        self._checked: dict[object, Any] = {}  # scoped contexts, by their IRIs or identities

    def embedded(self, active: Context, local: Any, source: Source) -> Context:
        """The context within an object that has "@context"."""
        if (key := repr(local)) not in active.derived:
            if len(active.derived) > _MOST_REMEMBERED:
                active.derived.clear()
            active.derived[key] = self._process(active, local, source)
        return active.derived[key]

    def scoped(
        self, active: Context, term: Definition, *, overrides: bool = False, propagates: bool = True
    ) -> Context:
        """The context under a property or a type. With `overrides`, no term is protected."""
        if term.source is None:
            return active
        local = term.scoped[0]  # which `_checked` keeps alive
        if (key := (id(local), term.source, overrides, propagates)) not in active.derived:
            active.derived[key] = self._process(active, local, term.source, overrides, propagates)
        return active.derived[key]

    def _process(
        self,
        active: Context,
        local: Any,
        source: Source,
        overrides: bool = False,
        propagates: bool = True,
        within: tuple[str, ...] = (),
        brought: Iterator[int] | None = None,
    ) -> Context:
        """4.1.2. `within` are the remote contexts that include this one."""
        result = active.copy()
        if isinstance(local, dict):
            propagates = local.get("@propagate", propagates)
        if not propagates and result.previous is None:
            result.previous = active
        for part in as_list(local):
            if part is None:
                if not overrides and any(term.is_protected for term in result.terms.values()):
                    raise invalid(source, "@context", "null cannot clear protected terms")
                result = Context(self._base, previous=None if propagates else result.previous)
            elif isinstance(part, str):
                location, counter = resolve(source.base, part), brought or count(1)
                if location in within:
                    raise _unusable(part, source, "includes itself")
                if next(counter) > MAX_CONTEXTS:
                    complaint = f"is past the limit of {MAX_CONTEXTS} in one another"
                    raise _unusable(part, source, complaint)
                remote, origin = self._load(part, source)
                result = self._process(
                    result, remote, origin, overrides, propagates, (*within, location), counter
                )
            elif isinstance(part, dict):
                self._apply(result, part, source, overrides, is_remote=bool(within))
            else:
                raise invalid(source, "@context", "a context is an object, an IRI or null")
        return result

    def _apply(
        self, result: Context, own: dict[str, Any], source: Source, overrides: bool, is_remote: bool
    ) -> None:
        """Steps 5.5 to 5.13."""
        imported, origin = (
            self._imported(own["@import"], source) if "@import" in own else ({}, source)
        )
        local = imported | own
        _apply_settings(result, local, source, is_remote)
        sources = {term: source if term in own else origin for term in local}
        definer = _Definer(result, local, sources, overrides)
        terms = [term for term in local if term not in _SETTINGS]
        for term in terms:
            definer.define(term)
        for term in terms:
            if (found := result.terms.get(term)) and found.source:
                self._check(result, found.scoped[0], found.source)

    def _check(self, active: Context, scoped: Any, source: Source) -> None:
        """A scoped context must be valid even if it is never used, and may refer to itself."""
        if id(scoped) in self._checked:
            return
        self._checked[id(scoped)] = scoped
        if isinstance(scoped, str):
            if (location := resolve(source.base, scoped)) in self._checked:
                return
            self._checked[location] = scoped
        self._process(active, scoped, source, overrides=True)

    def _imported(self, reference: Any, source: Source) -> tuple[dict[str, Any], Source]:
        if not isinstance(reference, str):
            raise invalid(source, "@import", "@import takes one IRI")
        imported, origin = self._load(reference, source)
        if not isinstance(imported, dict):
            raise _unusable(reference, source, "must be one object to be imported")
        if "@import" in imported:
            raise _unusable(reference, source, "is imported, so it cannot have @import itself")
        return imported, origin

    def _load(self, reference: str, source: Source) -> tuple[Any, Source]:
        if (location := resolve(source.base, reference)) not in self._loaded:
            if self._find is None:
                raise _unusable(reference, source, "is not loaded here")
            try:
                found = self._find(location, source)
            except InputError as error:
                message, hint = error.faults[0].message, error.faults[0].hint
                at = place_of(source, reference)
                raise InputError(Fault("remote-context", message, at, hint)) from None
            if not isinstance(loaded := load(found), dict) or "@context" not in loaded:
                raise _unusable(reference, source, 'is no object with the key "@context"')
            self._loaded[location] = loaded["@context"], found
        return self._loaded[location]


def _unusable(reference: str, source: Source, complaint: str) -> InputError:
    message = f"the context {reference!r} {complaint}"
    return InputError(Fault("remote-context", message, place_of(source, reference), _INLINE_HINT))


def _apply_settings(
    result: Context, local: dict[str, Any], source: Source, is_remote: bool
) -> None:
    if str(local.get("@version", 1.1)).rstrip("0") != "1.1" or local.get("@version") == "1.1":
        raise invalid(source, "@version", "@version can only be the number 1.1")
    for key in ("@propagate", "@protected"):
        if not isinstance(local.get(key, False), bool):
            raise invalid(source, key, f"{key} is true or false")
    if "@base" in local and not is_remote:
        base = local["@base"]
        if base is not None and not (isinstance(base, str) and (result.base or is_absolute(base))):
            raise invalid(source, "@base", "@base is an IRI or null")
        result.base = None if base is None else resolve(result.base or "", base)
    if "@vocab" in local:
        given = local["@vocab"]
        iri = result.expand(given, vocabulary=True, base=True) if isinstance(given, str) else None
        if given is not None and not is_node_name(iri):
            raise invalid(source, "@vocab", "@vocab is an IRI or null")
        result.vocabulary = iri
    result.strings |= _string_settings(local, source)


def _string_settings(given: dict[str, Any], source: Source) -> dict[str, str | None]:
    if not isinstance(given.get("@language"), str | None):
        raise invalid(source, "@language", "@language is a string or null")
    if given.get("@direction") not in (None, *DIRECTIONS):
        raise invalid(source, "@direction", '@direction is "ltr", "rtl" or null')
    return {key: given[key] for key in ("@language", "@direction") if key in given}


class _Definer:
    """Creates the term definitions of one local context, each after those that it uses (4.2.2)."""

    def __init__(
        self, active: Context, local: dict[str, Any], sources: dict[str, Source], overrides: bool
    ) -> None:
        self._active, self._local, self._sources = active, local, sources
        self._overrides = overrides
        self._is_done: dict[str, bool] = {}

    def define(self, term: str) -> None:
        if term in self._is_done:
            if not self._is_done[term]:
                raise self._invalid(term, "is defined by itself")
            return
        self._is_done[term] = False
        given = self._local[term]
        if term == "@type" and isinstance(given, dict) and given:
            if (
                given.keys() - {"@container", "@protected"}
                or given.get("@container", "@set") != "@set"
            ):
                raise self._invalid(term, 'can only be given "@container": "@set" and @protected')
        elif not term or term in KEYWORDS:
            raise self._invalid(term, "cannot be defined")
        elif _LIKE_A_KEYWORD(term):
            self._is_done[term] = True
            return
        old = self._active.terms.pop(term, None)
        new = self._definition(term, given)
        if old and old.is_protected and not self._overrides:
            if new != old:
                raise self._invalid(term, "is protected, and cannot be defined otherwise")
            new = old
        if new:
            self._active.terms[term] = new
        self._is_done[term] = True

    def _definition(self, term: str, given: Any) -> Definition | None:
        """None if the term stands for a word that is reserved for future keywords."""
        is_simple = isinstance(given, str)
        if is_simple or given is None:
            given = {"@id": given}
        if not isinstance(given, dict):
            raise self._invalid(term, "must be defined by a string, an object or null")
        for key in sorted(given.keys() - _IN_DEFINITIONS):
            raise self._invalid(term, f"cannot have {key!r} in its definition")
        new = Definition(is_protected=given.get("@protected", self._local.get("@protected", False)))
        if not isinstance(new.is_protected, bool):
            raise self._invalid(term, "needs true or false for @protected")
        if "@type" in given:
            new.type = self._expand(term, given["@type"])
            if new.type not in ("@id", "@json", "@none", "@vocab") and not is_absolute(
                new.type or ""
            ):
                raise self._invalid(term, "needs an absolute IRI, @id, @vocab or @json for @type")
        name = given.get("@reverse", given.get("@id"))
        if isinstance(name, str) and name not in KEYWORDS and _LIKE_A_KEYWORD(name):
            return None
        self._map_iri(term, given, new, is_simple)
        self._map_container(term, given, new)
        if "@context" in given:
            new = replace(new, scoped=(given["@context"],), source=self._sources[term])
        if "@type" not in given:
            new.strings = _string_settings(given, self._sources[term])
        if "@nest" in given:
            new.nest = given["@nest"]
            if not isinstance(new.nest, str) or new.nest in KEYWORDS - {"@nest"}:
                raise self._invalid(term, "needs a term or @nest for @nest")
        if "@prefix" in given:
            new.is_prefix = given["@prefix"]
            if not isinstance(new.is_prefix, bool):
                raise self._invalid(term, "needs true or false for @prefix")
            if ":" in term or "/" in term or (new.is_prefix and new.iri in KEYWORDS):
                raise self._invalid(term, "cannot be a prefix")
        return new

    def _map_iri(self, term: str, given: dict[str, Any], new: Definition, is_simple: bool) -> None:
        """Steps 13 to 18."""
        if "@reverse" in given:
            if "@id" in given or "@nest" in given:
                raise self._invalid(term, "cannot have @id or @nest beside @reverse")
            new.iri, new.is_reverse = self._expand(term, given["@reverse"]), True
            if not is_node_name(new.iri):
                raise self._invalid(term, "needs an IRI for @reverse")
        elif (name := given.get("@id", term)) is None:
            return
        elif name != term:
            new.iri = iri = self._expand(term, name)
            # A name that is no IRI costs only the statements that use the term, with a warning.
            if not iri or iri == "@context":
                raise self._invalid(term, f"cannot stand for {name!r}")
            if ":" in term[1:-1] or "/" in term:
                self._is_done[term] = True
                if self._expand(term, term) != iri:
                    raise self._invalid(
                        term, "has the form of an IRI, and cannot stand for another"
                    )
            elif is_simple and ":" not in term:
                new.is_prefix = iri[-1] in ":/?#[]@" or iri.startswith("_:")
        elif ":" in term[1:]:
            prefix, _, suffix = term.partition(":")
            self._need_prefix(term)
            known = None if suffix.startswith("//") else self._active.terms.get(prefix)
            new.iri = known.iri + suffix if known and known.iri else term
        else:
            new.iri = self._active.expand(term, vocabulary=True)
            if term != "@type" and not is_node_name(new.iri):
                raise self._invalid(term, "stands for no IRI: it needs @id, or the context @vocab")

    def _map_container(self, term: str, given: dict[str, Any], new: Definition) -> None:
        """Steps 13.5, 19 and 20."""
        if given.get("@container") is not None:
            names = as_list(given["@container"])
            new.container = frozenset(map(str, names))
            if (
                new.container - {"@set"} not in _CONTAINERS
                or new.container == {"@list", "@set"}
                or (new.is_reverse and new.container - {"@set", "@index"})
            ):
                raise self._invalid(term, "cannot have this @container")
        if "@type" in new.container:
            new.type = new.type or "@id"
            if new.type not in ("@id", "@vocab"):
                raise self._invalid(term, "is a type map, so its @type is @id or @vocab")
        if "@index" in given:
            new.index = given["@index"]
            if "@index" not in new.container or not is_absolute(
                self._expand(term, new.index) or ""
            ):
                raise self._invalid(term, 'needs a property for @index, and "@container": "@index"')

    def _expand(self, term: str, value: Any) -> str | None:
        if not isinstance(value, str):
            raise self._invalid(term, "needs a string for each IRI in its definition")
        if value in self._local and value not in KEYWORDS:
            self.define(value)
        if value not in self._active.terms:
            self._need_prefix(value)
        return self._active.expand(value, vocabulary=True)

    def _need_prefix(self, value: str) -> None:
        prefix, colon, suffix = value.partition(":")
        if colon and prefix in self._local and prefix != "_" and not suffix.startswith("//"):
            self.define(prefix)

    def _invalid(self, term: str, complaint: str) -> InputError:
        return invalid(self._sources[term], term, f"the term {term!r} {complaint}")
