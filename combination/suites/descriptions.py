"""A manifest that is an RDF graph, read by subject and property."""

import os
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

from combination.suites.cases import broken
from embedding.languages.reading import read_any_graph
from embedding.rdf import RdfLiteral
from embedding.rdf.table import Blank, Term
from embedding.rdf.view import GraphView, MalformedList
from rif.errors import InputError
from rif.input.source import Source
from rif.vocabulary import RDF_FIRST, RDF_REST


class Descriptions:
    """A manifest's graph, whose look-ups raise InputError where it has not the expected shape."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._graph = GraphView(read_any_graph(source))
        self.values = self._graph.values

    def having(self, *properties: str) -> list[Term]:
        """The subjects that have any of these properties, in the order of the document."""
        return self._graph.subjects(self._graph.rows(properties))

    def names(self, subject: Term, property: str, namespace: str) -> list[str]:
        """The local names of those values that are in the namespace."""
        iris = (value for value in self.values(subject, property) if isinstance(value, str))
        return [iri.removeprefix(namespace) for iri in iris if iri.startswith(namespace)]

    def optional(self, subject: Term, property: str) -> Term | None:
        """The subject's only value for the property, or None if it has none."""
        return self.one(subject, property) if self.values(subject, property) else None

    def one(self, subject: Term, property: str) -> Term:
        """The subject's only value for the property."""

        def error(number: str) -> InputError:
            cause = f"has {number} values of <{property}>"
            return self.fault(subject, cause, "give it exactly one")

        return self._graph.one(subject, property, error=error)

    def members(self, subject: Term, property: str) -> Iterator[Term]:
        """The members of the lists that are the subject's values for the property."""
        for head in self.values(subject, property):
            try:
                yield from self._graph.members(head).values()
            except MalformedList as error:
                if self.optional(cell := error.args[1], RDF_FIRST):
                    self.one(cell, RDF_REST)  # these two name a forked or unfinished cell
                cause = f"has a value of <{property}> that is not a list"
                raise self.fault(subject, cause, "write the members in ( )") from None

    def file(self, term: Term) -> Path:
        """The local file that an IRI names, by way of the manifest's path, to keep it short."""
        if not isinstance(term, str) or not term.startswith("file:///"):
            raise self.fault(term, "is not a local file", "write an IRI relative to the manifest")
        target, folder = (unquote(urlsplit(iri).path) for iri in (term, self.source.base))
        steps = os.path.relpath(target, Path(folder).parent)
        return Path(os.path.normpath(Path(self.source.name).parent / steps))

    def fault(self, subject: Term, cause: str, hint: str) -> InputError:
        """The error for a subject of the manifest, at the first mention of its name."""
        name = short_name(subject)
        return broken(self.source, f"{name} {cause}", hint, self.source.locate(name))


def text_of(term: Term) -> str:
    """A term as plain text: an IRI, a lexical form, or _: and a label."""
    if isinstance(term, Blank):
        return f"_:{term.label}"
    return term.lexical if isinstance(term, RdfLiteral) else term


def short_name(term: Term) -> str:
    """What follows the last # or / in a term's text, or all of it if nothing does."""
    return text_of(term).rpartition("#")[2].rpartition("/")[2] or text_of(term)
