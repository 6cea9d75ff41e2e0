"""The proof forest of a congruence closure: which unions made two terms equal."""

from collections.abc import Sequence

from rif.reasoning.terms.congruence import Union


class ProofForest:
    """The log of unions as a graph on terms.

    Unions go by their index in the log. Each joined two classes, so there is no cycle.
    """

    def __init__(self, unions: Sequence[Union]) -> None:
        self.unions = unions
        self._edges: dict[int, list[tuple[int, int]]] = {}  # by term, each union and its other end
        for index, union in enumerate(unions):
            self._edges.setdefault(union.left, []).append((index, union.right))
            self._edges.setdefault(union.right, []).append((index, union.left))
        self._above: dict[int, tuple[int, int, int]] = {}  # depth, union and parent
        self._tops: dict[int, int] = {}

    def equal_to(self, term: int, before: int) -> list[int]:
        """The term's class, given the unions before this one. The term itself comes first."""
        found, seen = [term], {term}
        for member in found:  # which grows
            for index, other in self._edges.get(member, ()):
                if index < before and other not in seen:
                    seen.add(other)
                    found.append(other)
        return found

    def are_equal(self, one: int, other: int, before: int) -> bool:
        """Whether the unions before this one make two distinct terms equal."""
        self._root_at(one)
        is_joined = other in self._above and self._tops[one] == self._tops[other]
        return is_joined and self.joining(one, other)[0] < before

    def joining(self, one: int, other: int) -> tuple[int, bool]:
        """The union that made two terms equal, and whether the first was on its left."""
        self._root_at(one)
        ends, last = [one, other], (-1, False)
        while ends[0] != ends[1]:
            side = int(self._above[ends[1]][0] > self._above[ends[0]][0])
            _, index, parent = self._above[ends[side]]
            last = max(last, (index, (self.unions[index].left == ends[side]) != side))
            ends[side] = parent
        return last

    def _root_at(self, top: int) -> None:
        waiting = [] if top in self._above else [top]
        self._above.setdefault(top, (0, -1, top))
        while waiting:
            parent = waiting.pop()
            self._tops[parent] = top
            for index, child in self._edges.get(parent, ()):
                if child not in self._above:
                    self._above[child] = self._above[parent][0] + 1, index, parent
                    waiting.append(child)
