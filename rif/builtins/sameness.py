"""Which terms are the same, which may be, and which cannot be.

Two values are the same or they are not. An individual may turn out to be anything, so a term that
holds one may be the same as any term that it unifies with.
"""

from collections.abc import Iterable
from itertools import islice
from typing import TypeAlias

from rif.builtins.limits import MAX_ITEMS
from rif.builtins.outcomes import TooLarge
from rif.builtins.terms import Individual, NewIri, Term
from rif.datatypes import Value
from rif.terms import Opaque

# A term, with the items of a list replaced by their numbers.
_Shape: TypeAlias = Value | Individual | NewIri | Opaque | tuple[int, ...]


class Numbering:
    """Gives terms numbers that are equal exactly when the terms are known to be the same.

    Python's `==` and `hash` on tuples recurse, and visit a shared sublist once for each path to it.
    Rules can build lists too deep for the one and too much shared for the other.
    """

    def __init__(self) -> None:
        self._numbers: dict[_Shape, int] = {}
        self._shapes: list[_Shape] = []
        self._open: set[int] = set()  # the terms that hold an individual
        self._lists: dict[int, int] = {}  # by `id`: the caller keeps its terms alive

    def number(self, term: Term) -> int:
        """The term's number, assigned at first sight."""
        if not isinstance(term, tuple):
            return self._intern(term)
        pending = [term]
        while pending:
            items = pending.pop()
            if id(items) in self._lists:
                continue
            if inner := [i for i in items if isinstance(i, tuple) and id(i) not in self._lists]:
                pending += [items, *inner]
            else:
                self._lists[id(items)] = self._intern(tuple(map(self.number, items)))
        return self._lists[id(term)]

    def _intern(self, shape: _Shape) -> int:
        number = self._numbers.setdefault(shape, len(self._shapes))
        if number == len(self._shapes):
            self._shapes.append(shape)
            holds_open_item = isinstance(shape, tuple) and not self._open.isdisjoint(shape)
            if holds_open_item or isinstance(shape, Individual):
                self._open.add(number)
        return number

    def may_overlap(self, these: Iterable[int], those: Iterable[int]) -> bool:
        """Whether one of these may be one of those, other than by having the same number."""
        left, right = set(these), set(those)
        sides = (left & self._open, right), (right & self._open, left - self._open)
        pairs = ((a, b) for some, rest in sides for a in some for b in rest if a != b)
        if any(self._unify(a, b) for a, b in islice(pairs, MAX_ITEMS)):
            return True
        if next(pairs, None):
            raise TooLarge(f"more than {MAX_ITEMS:,} pairs of items would have to be compared")
        return False

    def _unify(self, first: int, second: int) -> bool:
        """Without an occurs check: a list may be one of its own items."""
        merged: dict[int, int] = {}
        pairs = [(first, second)]
        while pairs:
            a, b = (_representative(merged, number) for number in pairs.pop())
            if a == b:
                continue
            match self._shapes[a], self._shapes[b]:
                case Individual(), _:
                    merged[a] = b
                case _, Individual():
                    merged[b] = a
                case tuple(these), tuple(those) if len(these) == len(those):
                    merged[a] = b
                    pairs += zip(these, those, strict=True)
                case _:
                    return False
        return True


def _representative(merged: dict[int, int], number: int) -> int:
    while number in merged:
        number = merged[number]
    return number
