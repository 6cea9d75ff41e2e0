"""The documents and graphs that the user gave, with all that they import."""

import os
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from combination.premises.locator import Locator
from embedding.languages import Content, content_of, read_any
from embedding.rdf import TripleTable, from_rdflib
from embedding.regimes import Inputs
from embedding.regimes.profiles import Profile
from rif.builtins import STANDARD, Registry
from rif.documents import source_of
from rif.errors import Fault, InputError, reject, warn
from rif.gaps import Gap, GapKind
from rif.input.formats import format_called
from rif.input.source import Source
from rif.model import Document, Import
from rif.vocabulary import OWL, PLAIN_LITERAL, RIF, RIF_IRI, RIF_TEXT

if TYPE_CHECKING:
    from embedding.languages.swrl.context import Context
    from embedding.languages.swrl.reading import Found
    from embedding.rdf.removal import Removal

Premise: TypeAlias = str | os.PathLike[str] | Document | Source | Iterable[tuple[Any, Any, Any]]


class Premises:
    """A file is read once, however often it is named. All the faults are raised together."""

    def __init__(
        self,
        given: Iterable[Premise],
        locator: Locator,
        *,
        generalized: bool = False,
        builtins: Registry = STANDARD,
    ) -> None:
        self.documents: list[Document] = []
        self.tables: list[TripleTable] = []
        self.imports: list[Import] = []
        self.prefixes: dict[str, str] = {}  # the first declaration of each
        self.base: str | None = None  # of the first premise that has one
        self.profiles: list[Import] = []  # those that graphs name by rif:usedWithProfile
        self.given: list[Premise] = []
        self.contents: list[Content] = []  # of each premise, in the order given
        self.swrl: dict[TripleTable, Document] = {}  # the rules of each, after `add_swrl`
        self.locator = locator
        self._read_any = partial(
            read_any, generalized=generalized, contexts=locator.context, builtins=builtins
        )
        self._builtins = builtins
        self._read: dict[object, Content] = {}
        self._rule_properties: list[str] = []
        self._holding_swrl: list[TripleTable] = []
        self._spellings: dict[TripleTable, NDArray[np.bool_]] = {}
        self._imported: dict[TripleTable, None] = {}
        self._waiting: deque[tuple[Import, Source | None]] = deque()
        self._ontologies: set[str] = set()  # those that owl:imports has brought
        self._take(given)

    def changed(
        self, more: Iterable[Premise], removals: "Mapping[TripleTable, Removal]"
    ) -> "Premises":
        """A copy with these. A file that is named again is read again."""
        other = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, list | dict | set | deque):
                setattr(other, name, copy(value))
        vars(other).pop("context", None)
        for table, removal in removals.items():
            other._remove(table, removal)
        sources = [
            source_of(p, "<premise>") if isinstance(p, str | os.PathLike) else p for p in more
        ]
        for source in sources:
            if isinstance(source, Source) and source.path:
                other._read.pop(source.path.resolve(), None)
        other._take(sources)
        return other

    def _remove(self, table: TripleTable, removal: "Removal") -> None:
        smaller, rows, _ = removal
        is_import = OWL + "imports" in table.iris and self._ontologies
        fixed = is_import and (table.triples[1, rows] == table.iris.index(OWL + "imports")).any()
        if table in self._spellings:
            spelling = self._spellings.pop(table)
            fixed = fixed or (table not in self._holding_swrl and spelling[rows].any())
            self._spellings[smaller] = spelling[~rows]
        if fixed:
            message = "an import, or a triple that spells a RIF document, cannot be removed"
            raise InputError(Fault("not-removable", message, hint="make a new Combination"))
        for tables in (self.tables, self._holding_swrl):
            tables[:] = [smaller if own is table else own for own in tables]
        self._imported = {smaller if own is table else own: None for own in self._imported}
        for key, content in self._read.items():
            if content.table is table:
                self._read[key] = content._replace(table=smaller)

    def _take(self, given: Iterable[Premise]) -> None:
        faults: list[Fault] = []
        for premise in given:
            try:
                self._add(premise)
            except InputError as error:
                faults += error.faults
        reject([*faults, *self._follow_imports()])

    def forbidden_literals(self, *, draft_2008: bool) -> Iterator[Fault]:
        """An imported graph may not use RIF's own symbol spaces (Compatibility, section 5.2)."""
        mends = {
            PLAIN_LITERAL: 'write "text" or "text"@tag',
            RIF_TEXT: 'write "text" or "text"@tag, or give `draft_2008=True`',
            RIF_IRI: "write the IRI itself, or give `draft_2008=True`",
        }
        if draft_2008:
            del mends[RIF_IRI], mends[RIF_TEXT]
        for table in self._imported:
            first = {datatype: lexical for lexical, datatype, _ in reversed(table.literals)}
            for datatype in filter(first.__contains__, mends):
                assert table.source
                message = f'the imported graph holds "{first[datatype]}"^^<{datatype}>'
                at = table.source.locate(first[datatype])
                yield Fault("forbidden-literal", message, at, mends[datatype])

    def follow_owl_imports(self) -> list[Gap]:
        """Add the ontologies that the graphs import, and give a fault for each that is not at hand.

        An ontology that is a premise already is known by its IRI, wherever it came from.
        """
        from embedding.owl.from_rdf import imports_of, ontology_iris

        known = self._ontologies.union(*map(ontology_iris, self.tables))
        missing: dict[str, Fault] = {}
        for table in self.tables:  # which grows
            for name in imports_of(table):
                if name in known or self._is_swrl_vocabulary(name):
                    continue
                source = self.locator.find(name, table.source, graph=True)
                if source is None:
                    written = (f"<{name}>", f'"{name}"', name)
                    places = (table.source.locate(text) for text in written if table.source)
                    at = next(filter(None, places), None)
                    missing.setdefault(name, self.locator.missing(name, at))
                elif (found := self._load(source).table) is None:
                    raise InputError(Fault("import-kind", f"<{name}> is no ontology, but rules"))
                else:
                    known.update([name, *ontology_iris(found)])
                    self._ontologies.add(name)
            reject(self._follow_imports())
        hint = "; or do without it by `ignore_imports=True`"
        return [
            Gap(GapKind.MISSING_IMPORT, f.message, f.at, f"{f.hint}{hint}")
            for name, f in missing.items()
            if name not in known
        ]

    def read_swrl(self) -> "list[Found]":
        """The SWRL rules of all the premises, which should be complete by now."""
        if not self._holding_swrl:
            return []
        from embedding.languages.swrl.reading import read_swrl

        found = read_swrl(self._holding_swrl, self.context)
        for table, _, prefixes, spelling in found:
            self._spellings[table] = spelling | self._spellings.get(table, False)
            self._learn(prefixes)
        return found

    def add_swrl(self, profile: Profile) -> list[Gap]:
        """Add the SWRL rules to the documents, and give the gaps that they leave."""
        earlier, self.swrl = [*map(id, self.swrl.values())], {}
        self.documents = [document for document in self.documents if id(document) not in earlier]
        if not (found := self.read_swrl()):
            return []
        from embedding.languages.swrl.to_rif import Translation

        translation = Translation(profile, self.context)
        self.swrl = {own.table: translation.document(own.rules, own.prefixes) for own in found}
        self.documents += self.swrl.values()
        if translation.promises_owl:
            return translation.missed
        for fault in translation.missed:
            warn(
                replace(
                    fault, hint='with `profile="owl-dl"` the answer is unknown where it matters'
                )
            )
        return []

    @cached_property
    def context(self) -> "Context":
        from embedding.languages.swrl.context import Context

        return Context(self.tables, self.prefixes, self._builtins)

    def without_rules(self, table: TripleTable) -> TripleTable:
        """Less the triples that spell rules."""
        if table not in self._spellings:
            return table
        return replace(table, triples=table.triples[:, ~self._spellings[table]])

    def as_inputs(self, gaps: Sequence[Gap]) -> Inputs:
        imported, properties = list(self._imported), self._rule_properties
        bare = {table: self.without_rules(table) for table in self._spellings}
        return Inputs(self.documents, self.tables, imported, properties, self.prefixes, gaps, bare)

    def _is_swrl_vocabulary(self, ontology: str) -> bool:
        if not self._holding_swrl:
            return False
        from embedding.languages.swrl.vocabulary import ONTOLOGIES

        return ontology.removesuffix("#") in ONTOLOGIES

    def _follow_imports(self) -> list[Fault]:
        faults: list[Fault] = []
        while self._waiting:
            directive, importer = self._waiting.popleft()
            try:
                self._follow(directive, importer)
            except InputError as error:
                faults += (replace(fault, at=fault.at or directive.at) for fault in error.faults)
        return faults

    def _add(self, premise: Premise) -> None:
        if isinstance(premise, str | os.PathLike):
            premise = source_of(premise, "<premise>")
        if isinstance(premise, Source):
            content = self._load(premise)
            declared = next((document.base for document in content.documents), None)
            self.base = self.base or declared or premise.base
        elif isinstance(premise, Document):
            source = premise.at and premise.at.source
            content = Content(None, [premise])
            self._keep(content, source if isinstance(source, Source) else None)
            self.base = self.base or premise.base
        elif isinstance(premise, Iterable) and not isinstance(premise, bytes):
            content = self._keep(content_of(from_rdflib(premise)), None)
        else:
            kinds = "a path, a text, a document, an rdflib graph or triples"
            raise TypeError(f"a premise is {kinds}, not {type(premise).__name__}")
        self.given.append(premise)
        self.contents.append(content)

    def _follow(self, directive: Import, importer: Source | None) -> None:
        self.imports.append(directive)
        wants_graph = directive.profile is not None
        source = self.locator.find(directive.location, importer, graph=wants_graph)
        if source is None:
            raise InputError(self.locator.missing(directive.location, directive.at))
        content = self._load(source)
        has_rules = content.documents or content.has_swrl
        if not (content.table is not None if wants_graph else has_rules):
            raise InputError(_wrong_kind(directive, source))
        if content.table is not None:
            self._imported[content.table] = None

    def _load(self, source: Source) -> Content:
        key = source.path.resolve() if source.path else source
        if key not in self._read:
            content = self._read_any(source)
            if not any(source.chunks(1 << 10)):
                hint = "if something failed to write it, make it again"
                warn(Fault("empty-file", f"{source.name} is empty", hint=hint))
            self._read[key] = self._keep(content, source)
        return self._read[key]

    def _keep(self, content: Content, source: Source | None) -> Content:
        if content.table is not None and RIF + "usedWithProfile" in content.table.iris:
            from combination.premises.used_with import split_off

            content, rules, profiles = split_off(content)
            self._waiting.extend((directive, source) for directive in rules)
            self.profiles += profiles
        self._rule_properties += content.properties
        for document in content.documents:
            self.documents.append(document)
            self._waiting.extend((directive, source) for directive in document.imports)
            self._learn(document.prefixes)
        if content.table is not None:
            self.tables.append(content.table)
            self._learn(content.table.prefixes)
            self._holding_swrl += [content.table] * content.has_swrl
            if content.rule_triples is not None:
                self._spellings[content.table] = content.rule_triples
        return content

    def _learn(self, prefixes: Mapping[str, str]) -> None:
        for name, namespace in prefixes.items():
            self.prefixes.setdefault(name, namespace)


def in_format(given: Iterable[Premise], name: str | None) -> Iterator[Premise]:
    """With each path or text read in the format of that name, if there is one."""
    format = None if name is None else format_called(name)
    for premise in given:
        if format and isinstance(premise, str | os.PathLike):
            premise = source_of(premise, "<premise>")
            premise.given_format = format
        yield premise


def _wrong_kind(directive: Import, source: Source) -> Fault:
    if directive.profile is None:
        message = f"{source.name} is a graph, but its import names no profile"
        hint = f"write Import(<{directive.location}> <http://www.w3.org/ns/entailment/Simple>)"
    else:
        message = f"{source.name} is a rule document, but its import names a profile"
        hint = f"write Import(<{directive.location}>)"
    return Fault("import-kind", message, directive.at, hint)
