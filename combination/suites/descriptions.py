"""A manifest that is an RDF graph, read by subject and property."""

import os
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

from combination.suites.cases import broken
from embedding.languages.reading import read_any_graph
from embedding.rdf import RdfLiteral
from embedding.rdf.table import Blank, Term, terms_of
from rif.errors import InputError
from rif.input.source import Source
from rif.vocabulary import RDF_FIRST, RDF_NIL, RDF_REST


class Descriptions:
    """Subjects and values come in the order of the document."""

    def __init__(self, source: Source) -> None:
        self.source = source
        table = read_any_graph(source)
        terms = list(terms_of(table))
        self._values: dict[tuple[Term, Term], dict[Term, None]] = {}
        for s, p, o in table.triples.T.tolist():
            self._values.setdefault((terms[s], terms[p]), {})[terms[o]] = None

    def having(self, *properties: str) -> list[Term]:
        return list(dict.fromkeys(s for s, p in self._values if p in properties))

    def values(self, subject: Term, property: str) -> list[Term]:
        return list(self._values.get((subject, property), ()))

    def names(self, subject: Term, property: str, namespace: str) -> list[str]:
        """The local names of those values that are in the namespace."""
        iris = (value for value in self.values(subject, property) if isinstance(value, str))
        return [iri.removeprefix(namespace) for iri in iris if iri.startswith(namespace)]

    def optional(self, subject: Term, property: str) -> Term | None:
        return self.one(subject, property) if (subject, property) in self._values else None

    def one(self, subject: Term, property: str) -> Term:
        values = self.values(subject, property)
        if len(values) != 1:
            cause = f"has {len(values) or 'no'} values of <{property}>"
            raise self.fault(subject, cause, "give it exactly one")
        return values[0]

    def members(self, subject: Term, property: str) -> Iterator[Term]:
        """Of the lists that are the property's values."""
        for cell in self.values(subject, property):
            seen = set()
            while cell != RDF_NIL:
                if cell in seen or not self.values(cell, RDF_FIRST):
                    cause = f"has a value of <{property}> that is not a list"
                    raise self.fault(subject, cause, "write the members in ( )")
                seen.add(cell)
                yield self.one(cell, RDF_FIRST)
                cell = self.one(cell, RDF_REST)

    def file(self, term: Term) -> Path:
        """The path from where the manifest's own path starts, so that messages are short."""
        if not isinstance(term, str) or not term.startswith("file:///"):
            raise self.fault(term, "is not a local file", "write an IRI relative to the manifest")
        target, folder = (unquote(urlsplit(iri).path) for iri in (term, self.source.base))
        steps = os.path.relpath(target, Path(folder).parent)
        return Path(os.path.normpath(Path(self.source.name).parent / steps))

    def fault(self, subject: Term, cause: str, hint: str) -> InputError:
        name = short_name(subject)
        return broken(self.source, f"{name} {cause}", hint, self.source.locate(name))


def text_of(term: Term) -> str:
    if isinstance(term, Blank):
        return f"_:{term.label}"
    return term.lexical if isinstance(term, RdfLiteral) else term


def short_name(term: Term) -> str:
    return text_of(term).rpartition("#")[2].rpartition("/")[2] or text_of(term)
