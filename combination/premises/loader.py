"""Reading the documents and graphs that the user gave, with all that they import."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from combination.premises.imports import (
    USED_WITH_PROFILE,
    LoadedPremises,
    Premise,
    split_used_with,
    wrong_kind,
)
from combination.premises.locator import Locator
from embedding.languages import Content, content_of, read_any
from embedding.rdf import from_rdflib
from embedding.regimes.profiles import Profile
from rif.builtins import STANDARD, Registry
from rif.documents import source_of
from rif.errors import Fault, InputError, reject, warn
from rif.gaps import Gap, GapKind
from rif.input.formats import format_called
from rif.input.source import Source
from rif.model import Document, Import


class Loader:
    """A reader of premises that follows their imports.

    Each method returns new premises and leaves the old as they were. A file is read once, however
    often it is named or imported.
    """

    def __init__(
        self, locator: Locator, *, generalized: bool = False, builtins: Registry = STANDARD
    ) -> None:
        self.locator, self._builtins = locator, builtins
        self._read_any = partial(
            read_any, generalized=generalized, contexts=locator.context, builtins=builtins
        )

    def read(self, given: Iterable[Premise], old: LoadedPremises | None = None) -> LoadedPremises:
        """Read premises and their RIF imports, and raise all the faults together.

        They are added to the `old` ones. A file of those that is named again is read again.
        """
        premises = old = old or LoadedPremises()
        faults, stale = list[Fault](), set(old.files)
        for premise in given:
            try:
                if isinstance(premise, str | os.PathLike):
                    premise = source_of(premise, "<premise>")
                if isinstance(premise, Source) and premise.path and _key(premise) in stale:
                    stale.remove(key := _key(premise))
                    files = {k: content for k, content in premises.files.items() if k != key}
                    premises = replace(premises, files=files)
                premises = self._add(premises, premise)
            except InputError as error:
                faults += error.faults
        return self._follow_imports(premises, len(old.imports), faults)

    def with_owl_imports(self, premises: LoadedPremises) -> tuple[LoadedPremises, list[Gap]]:
        """Add the ontologies that the graphs import, and give a gap for each that is not at hand.

        An ontology that is a premise already is known by its IRI, wherever it came from.
        """
        from embedding.owl.from_rdf import imports_of, ontology_iris

        known = set(premises.ontologies).union(*map(ontology_iris, premises.tables))
        missing: dict[str, Fault] = {}
        done = 0
        while done < len(premises.tables):
            table, followed, done = premises.tables[done], len(premises.imports), done + 1
            for name in imports_of(table):
                if name in known or (premises.with_swrl and _is_swrl_vocabulary(name)):
                    continue
                if (source := self.locator.find(name, table.source, graph=True)) is None:
                    written = (f"<{name}>", f'"{name}"', name)
                    places = (table.source.locate(text) for text in written if table.source)
                    at = next(filter(None, places), None)
                    missing.setdefault(name, self.locator.missing(name, at))
                    continue
                premises, content = self._load(premises, source)
                if content.table is None:
                    raise InputError(Fault("import-kind", f"<{name}> is no ontology, but rules"))
                known.update([name, *ontology_iris(content.table)])
                premises = replace(premises, ontologies=premises.ontologies | {name})
            premises = self._follow_imports(premises, followed, [])
        hint = "; or do without it by `ignore_imports=True`"
        return premises, [
            Gap(GapKind.MISSING_IMPORT, f.message, f.at, f"{f.hint}{hint}")
            for name, f in missing.items()
            if name not in known
        ]

    def with_swrl(
        self, premises: LoadedPremises, profile: Profile
    ) -> tuple[LoadedPremises, list[Gap]]:
        """Add the graphs' SWRL rules as documents, in place of any earlier, and give their gaps."""
        if not premises.with_swrl:
            return premises, []
        from embedding.languages.swrl.context import Context
        from embedding.languages.swrl.reading import read_swrl
        from embedding.languages.swrl.to_rif import Translation

        prefixes, masks = dict(premises.prefixes), dict(premises.rule_triples)
        earlier = {*map(id, premises.swrl.values())}
        others = [document for document in premises.documents if id(document) not in earlier]
        context = Context(premises.tables, prefixes, self._builtins, others)
        found = read_swrl(premises.with_swrl, context)
        for own in found:
            masks[own.table] = own.rule_triples | masks.get(own.table, False)
            prefixes |= _merged(prefixes, own.prefixes)
        translation = Translation(
            context,
            has_identity=profile.knows_owl,
            promises_owl=profile.promises_owl,
        )
        swrl = {own.table: translation.document(own.rules, own.prefixes) for own in found}
        documents = [*others, *swrl.values()]
        premises = replace(
            premises,
            documents=documents,
            prefixes=prefixes,
            rule_triples=masks,
            swrl=swrl,
            doubtful=frozenset(name for own in found for name in own.doubtful),
        )
        if profile.promises_owl:
            return premises, translation.missed
        hint = 'with `profile="owl-dl"` the answer is unknown where it matters'
        for fault in translation.missed:
            warn(replace(fault, hint=hint))
        return premises, []

    def _add(self, premises: LoadedPremises, premise: Premise) -> LoadedPremises:
        base: str | None = None
        if isinstance(premise, Source):
            premises, content = self._load(premises, premise)
            base = next((document.base for document in content.documents), None) or premise.base
        elif isinstance(premise, Document):
            source, base = premise.at and premise.at.source, premise.base
            source = source if isinstance(source, Source) else None
            premises, content = _with_content(premises, Content(None, [premise]), source)
        elif isinstance(premise, Iterable) and not isinstance(premise, str | bytes):
            premises, content = _with_content(premises, content_of(from_rdflib(premise)), None)
        else:
            kinds = "a path, a text, a document, an rdflib graph or triples"
            raise TypeError(f"a premise is {kinds}, not {type(premise).__name__}")
        given = [*premises.given, (premise, content)]
        return replace(premises, given=given, base=premises.base or base)

    def _follow_imports(
        self, premises: LoadedPremises, done: int, faults: list[Fault]
    ) -> LoadedPremises:
        """Follow all but the first `done` imports, and raise their faults after these."""
        while done < len(premises.imports):
            (directive, importer), done = premises.imports[done], done + 1
            wants_graph = directive.profile is not None
            try:
                source = self.locator.find(directive.location, importer, graph=wants_graph)
                if source is None:
                    raise InputError(self.locator.missing(directive.location, directive.at))
                premises, content = self._load(premises, source)
                has_rules = content.documents or content.has_swrl
                if not (content.table is not None if wants_graph else has_rules):
                    raise InputError(wrong_kind(directive, source))
                if content.table is not None and content.table not in premises.imported:
                    premises = replace(premises, imported=[*premises.imported, content.table])
            except InputError as error:
                faults += (replace(fault, at=fault.at or directive.at) for fault in error.faults)
        reject(faults)
        return premises

    def _load(self, premises: LoadedPremises, source: Source) -> tuple[LoadedPremises, Content]:
        if (key := _key(source)) in premises.files:
            return premises, premises.files[key]
        content = self._read_any(source)
        if not any(source.chunks(1 << 10)):
            hint = "if something failed to write it, make it again"
            warn(Fault("empty-file", f"{source.name} is empty", hint=hint))
        premises, content = _with_content(premises, content, source)
        return replace(premises, files={**premises.files, key: content}), content


def _with_content(
    premises: LoadedPremises, content: Content, source: Source | None
) -> tuple[LoadedPremises, Content]:
    """The premises with this content, and the content as it was kept. No import is followed."""
    imports, profiles = list[Import](), list[Import]()
    if content.table is not None and USED_WITH_PROFILE in content.table.iris:
        content, imports, profiles = split_used_with(content)
    imports += (directive for document in content.documents for directive in document.imports)
    tables, mask = [] if content.table is None else [content.table], content.rule_triples
    declared = (*(d.prefixes for d in content.documents), *(t.prefixes for t in tables))
    return replace(
        premises,
        documents=[*premises.documents, *content.documents],
        tables=[*premises.tables, *tables],
        imports=[*premises.imports, *((directive, source) for directive in imports)],
        profiles=[*premises.profiles, *profiles],
        prefixes=_merged(premises.prefixes, *declared),
        rule_properties=[*premises.rule_properties, *content.properties],
        rule_triples={**premises.rule_triples, **{t: mask for t in tables if mask is not None}},
        with_swrl=[*premises.with_swrl, *tables * content.has_swrl],
    ), content


def _merged(*declarations: Mapping[str, str]) -> dict[str, str]:
    """The first declaration of each prefix, in their order."""
    prefixes: dict[str, str] = {}
    for own in declarations:
        prefixes |= {name: namespace for name, namespace in own.items() if name not in prefixes}
    return prefixes


def _key(source: Source) -> object:
    return source.path.resolve() if source.path else source


def _is_swrl_vocabulary(ontology: str) -> bool:
    from embedding.languages.swrl.vocabulary import ONTOLOGIES

    return ontology.removesuffix("#") in ONTOLOGIES


def in_format(given: Iterable[Premise], name: str | None) -> Iterator[Premise]:
    """The premises, with each path or text to be read in the format of that name, if any."""
    format = None if name is None else format_called(name)
    for premise in given:
        if format and isinstance(premise, str | os.PathLike):
            premise = source_of(premise, "<premise>")
            premise.given_format = format
        yield premise
