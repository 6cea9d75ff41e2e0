"""The schema triples of all graphs, their lists, and what has been made of each."""

from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from embedding.owl import vocabulary as v
from embedding.owl.from_rdf import patterns
from embedding.owl.from_rdf.causes import Cause, Mark, Unreadable
from embedding.owl.from_rdf.graph import Sort, Triple
from embedding.owl.model import Anonymous, Element, Role
from embedding.rdf.view import ListDefect, MalformedList, list_cells
from rif.vocabulary import RDF_FIRST, RDF_REST, RDF_TYPE

_CAUSES = {
    ListDefect.CYCLIC: Cause.CYCLIC_LIST,
    ListDefect.BROKEN: Cause.BROKEN_LIST,
    ListDefect.FORKED: Cause.FORKED_LIST,
}


class Blame(NamedTuple):
    """The term for which a triple is unread, and how early that was found."""

    rank: int  # lowest where the fault is; it spreads to whatever contains that
    culprit: Element


class Allowance:
    """A budget that keeps the work linear in the triples, however they share blank nodes."""

    SMALL = 100  # is always granted, so that one greedy construct cannot starve the others

    def __init__(self, triples: int) -> None:
        self.left = 100_000 + 10 * triples

    def covers(self, size: int) -> bool:
        """Whether a construct of this size may still be read."""
        return size <= max(self.left, self.SMALL)


class Schema:
    """The schema triples by subject and property, each marked with a role or a cause."""

    def __init__(self, triples: Iterable[Triple]) -> None:
        self.triples = list(dict.fromkeys(triples))
        self.marks: dict[Triple, Mark] = {}
        self.syntax: dict[Anonymous, Sort] = {}  # the blank nodes that are no individuals
        self._blames: dict[Triple, Blame] = {}
        self._about: dict[Element, dict[str, list[Triple]]] = {}
        self._types: dict[Element, list[Triple]] = {}
        self._members: dict[Triple, Sequence[Element] | Unreadable] = {}
        self._cells: dict[Triple, list[Triple]] = {}
        for triple in self.triples:
            self._index(triple)
        allowance = Allowance(len(self.triples))
        for triple in self.triples:
            if triple.property in patterns.OWL_LISTS or triple.property in patterns.SWRL_LISTS:
                self._read_list(triple, allowance)

    def _index(self, triple: Triple) -> None:
        node, name, value = triple
        if name != RDF_TYPE:
            self._about.setdefault(node, {}).setdefault(name, []).append(triple)
        elif isinstance(value, str):
            self._types.setdefault(node, []).append(triple)
        if isinstance(node, Anonymous):
            node_type = value if name == RDF_TYPE else None
            if name in patterns.STRUCTURE_PARTS or node_type in patterns.STRUCTURE_TYPES:
                self.syntax[node] = Sort.STRUCTURE
            elif name in patterns.AXIOM_PARTS or node_type in patterns.AXIOM_TYPES:
                self.syntax.setdefault(node, Sort.AXIOM)

    def having(self, node: Element, name: str) -> Sequence[Triple]:
        """The triples with this subject and this property, which is not rdf:type."""
        return self._about.get(node, {}).get(name, ())

    def about(self, node: Element, names: Container[str]) -> list[Triple]:
        """The triples with this subject and any of these properties, other than rdf:type."""
        described = self._about.get(node, {})
        return [triple for name in described if name in names for triple in described[name]]

    def typings(self, node: Element, types: Container[Element]) -> list[Triple]:
        """The triples that give the node one of these types."""
        return [triple for triple in self._types.get(node, ()) if triple.value in types]

    def members(self, triple: Triple) -> Sequence[Element]:
        """The members of the list that is the triple's value. Raises Unreadable."""
        if isinstance(found := self._members[triple], Unreadable):
            raise Unreadable(found.cause, found.culprit)
        return found

    def values(self, triple: Triple) -> Sequence[Element]:
        """The triple's value, or the members of its list; nothing if that is malformed."""
        found = self._members.get(triple, (triple.value,))
        return () if isinstance(found, Unreadable) else found

    def _read_list(self, triple: Triple, allowance: Allowance) -> None:
        cells = self._cells[triple] = []
        try:
            self._members[triple] = self._follow(triple.value, cells, allowance)
        except Unreadable as fault:
            self._members[triple] = fault
            if triple.property in patterns.OWL_LISTS:
                self.blame([triple], fault)
        allowance.left -= len(cells)

    def _follow(self, head: Element, cells: list[Triple], allowance: Allowance) -> list[Element]:
        try:
            for node in list_cells(head, lambda *key: [t.value for t in self.having(*key)[:2]]):
                firsts, rests = self.having(node, RDF_FIRST), self.having(node, RDF_REST)
                if not allowance.covers(len(cells) + len(firsts) + len(rests)):
                    raise Unreadable(Cause.TOO_LARGE, head)
                cells += *firsts, *rests, *self.typings(node, (v.LIST,))
        except MalformedList as error:
            raise Unreadable(_CAUSES[error.args[0]], error.args[1]) from None
        return [triple.value for triple in cells if triple.property == RDF_FIRST]

    def claim(self, triples: Iterable[Triple], role: Role = Role.AXIOM) -> None:
        """Mark the triples and their lists as read.

        This overrides blame, since what two constructs share is read if either is.
        """
        for triple in triples:
            self.marks[triple] = role
            for cell in self._cells.get(triple, ()):
                self.marks[cell] = role

    def blame(self, triples: Iterable[Triple], fault: Unreadable) -> None:
        """Mark the triples and their lists as unread, unless they have a mark already."""
        for triple in triples:
            if triple not in self.marks:
                for part in (triple, *self._cells.get(triple, ())):
                    self.marks.setdefault(part, fault.cause)
                    self._blames.setdefault(part, Blame(len(self._blames), fault.culprit))

    def blamed(self, triple: Triple) -> Blame:
        """Why a triple that was blamed is unread."""
        return self._blames[triple]

    @contextmanager
    def reading(self, triples: Sequence[Triple]) -> Iterator[None]:
        """Claims the triples for an axiom, or blames them if the block finds them unreadable."""
        try:
            yield
        except Unreadable as fault:
            self.blame(triples, fault)
        else:
            self.claim(triples)


def single(triples: Sequence[Triple], node: Element) -> Triple:
    """The only one of the triples about the node. Raises Unreadable for none or several."""
    if len(triples) != 1:
        raise Unreadable(Cause.AMBIGUOUS if triples else Cause.INCOMPLETE, node)
    return triples[0]
