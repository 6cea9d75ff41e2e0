"""The premises with the record of their imports, and the rules for what may be imported."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from embedding.languages import Content
from embedding.rdf import TripleTable
from embedding.rdf.table import terms_of
from embedding.regimes import Premises
from embedding.regimes.profiles import Profile, highest
from rif.errors import Fault, InputError
from rif.input.source import Source
from rif.model import Document, Import
from rif.support.records import record
from rif.vocabulary import OWL, PLAIN_LITERAL, RDF_TYPE, RIF, RIF_IRI, RIF_TEXT

if TYPE_CHECKING:
    from embedding.rdf.removal import Removal

Premise: TypeAlias = str | os.PathLike[str] | Document | Source | Iterable[tuple[Any, Any, Any]]

USED_WITH_PROFILE = RIF + "usedWithProfile"


@record(eq=False, kw_only=True)
class LoadedPremises(Premises):
    """Premises with the record of where they came from, from which a `Loader` can go on."""

    given: Sequence[tuple[Premise, Content]] = ()  # the user's own, in order, as each was read
    base: str | None = None  # of the first of them that has one
    files: Mapping[object, Content] = field(default_factory=dict)  # by path, or else by source
    imports: Sequence[tuple[Import, Source | None]] = ()  # each with the source that states it
    profiles: Sequence[Import] = ()  # those that graphs name by rif:usedWithProfile
    ontologies: frozenset[str] = frozenset()  # those that owl:imports has brought
    with_swrl: Sequence[TripleTable] = ()  # the graphs that hold SWRL rules
    swrl: Mapping[TripleTable, Document] = field(default_factory=dict)  # those rules, in RIF
    doubtful: frozenset[str] = frozenset()  # IRIs whose triples decide how those rules are read

    def named_profile(self) -> Profile | None:
        """The highest profile that the imports name, or a graph's own if that is higher still."""
        named = highest(directive for directive, _ in self.imports)
        of_graphs = highest(self.profiles)
        return of_graphs if of_graphs and (not named or named.name in of_graphs.above) else named

    def forbidden_literals(self, *, draft_2008: bool) -> Iterator[Fault]:
        """Faults for literals of RIF's symbol spaces in imported graphs (Compatibility, 5.2)."""
        fixes = {
            PLAIN_LITERAL: 'write "text" or "text"@tag',
            RIF_TEXT: 'write "text" or "text"@tag, or give `draft_2008=True`',
            RIF_IRI: "write the IRI itself, or give `draft_2008=True`",
        }
        if draft_2008:
            del fixes[RIF_IRI], fixes[RIF_TEXT]
        for table in self.imported:
            first = {datatype: lexical for lexical, datatype, _ in reversed(table.literals)}
            for datatype in filter(first.__contains__, fixes):
                assert table.source
                message = f'the imported graph holds "{first[datatype]}"^^<{datatype}>'
                at = table.source.locate(first[datatype], in_literals=True)
                yield Fault("forbidden-literal", message, at, fixes[datatype])

    def without(self, removals: "Mapping[TripleTable, Removal]") -> Self:
        """The same with triples removed. Raises `InputError` for those that must stay."""
        if any(self._must_stay(table, removal.rows) for table, removal in removals.items()):
            message = "an import, or a triple that spells a RIF document, cannot be removed"
            raise InputError(Fault("not-removable", message, hint="make a new Combination"))

        def smaller(table: TripleTable) -> TripleTable:
            return removals[table].table if table in removals else table

        return replace(
            self,
            tables=[*map(smaller, self.tables)],
            imported=[*map(smaller, self.imported)],
            with_swrl=[*map(smaller, self.with_swrl)],
            files={
                key: own if own.table is None else own._replace(table=smaller(own.table))
                for key, own in self.files.items()
            },
            rule_triples={
                smaller(table): mask[~removals[table].rows] if table in removals else mask
                for table, mask in self.rule_triples.items()
            },
        )

    def _must_stay(self, table: TripleTable, rows: NDArray[np.bool_]) -> bool:
        key = table.iris.index(OWL + "imports") if OWL + "imports" in table.iris else -1
        if self.ontologies and (table.triples[1, rows] == key).any():
            return True
        has_rif = table in self.rule_triples and table not in self.with_swrl
        return has_rif and bool(self.rule_triples[table][rows].any())


def split_used_with(content: Content) -> tuple[Content, list[Import], list[Import]]:
    """Split a graph into its other triples, the rules it imports and the profiles it names.

    It does both by rif:usedWithProfile (SPARQL 1.1 Entailment Regimes, 8.4). Rules that the graph
    itself encodes need no import.
    """
    from embedding.rdf.removal import without

    table = content.table
    assert table is not None
    chosen = table.triples[:, table.triples[1] == table.iris.index(USED_WITH_PROFILE)]
    if (removal := without(table, replace(table, triples=chosen))) is None:
        return content, [], []
    terms, rules, profiles = [*terms_of(table)], [], []
    at = table.source.locate("usedWithProfile") if table.source else None
    for subject, _, value in chosen.T.tolist():
        location, profile = terms[subject], terms[value]
        about = table.triples[1:, table.triples[0] == subject].T.tolist()
        is_here = (RDF_TYPE, RIF + "Document") in ((terms[p], terms[o]) for p, o in about)
        is_here = is_here and bool(content.documents)
        if not isinstance(profile, str) or not (is_here or isinstance(location, str)):
            message = "rif:usedWithProfile links the IRI of a rule document to that of a profile"
            hint = "write <rules.rifps> rif:usedWithProfile <http://www.w3.org/ns/entailment/RDFS>"
            raise InputError(Fault("import-kind", message, at, hint))
        rules += [] if is_here else [Import(str(location), at=at)]
        profiles.append(Import(str(location), profile, at=at))
    rule_triples = None if content.rule_triples is None else content.rule_triples[~removal.rows]
    return content._replace(table=removal.table, rule_triples=rule_triples), rules, profiles


def wrong_kind(directive: Import, source: Source) -> Fault:
    """The fault of an import that finds a graph where it wants rules, or the reverse."""
    if directive.profile is None:
        message = f"{source.name} is a graph, but its import names no profile"
        hint = f"write Import(<{directive.location}> <http://www.w3.org/ns/entailment/Simple>)"
    else:
        message = f"{source.name} is a rule document, but its import names a profile"
        hint = f"write Import(<{directive.location}>)"
    return Fault("import-kind", message, directive.at, hint)
