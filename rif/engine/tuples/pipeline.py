"""A rule, entered at one atom of its body, as functions on Python tuples.

A match is a tuple that grows: the rule's constants, then each row that it has matched.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from operator import itemgetter
from time import monotonic
from typing import Any, TypeAlias

from rif.engine.plan import Plan
from rif.engine.rows import WHOLE, Row
from rif.engine.rules import Absent, Atom, Call, Mode, Rule, Special
from rif.engine.store import Store, View
from rif.engine.tuples.hash_index import MOST_MATCHES, HashIndex, TooWide, getter

Stage: TypeAlias = Callable[[list[Row]], list[Row]]
Finder: TypeAlias = Callable[[Hashable, int | None, tuple[int, ...]], HashIndex]

_LONGEST_CALLS = 0.05  # seconds


class Pipeline:
    """A rule compiled to stages, each of which extends or filters a list of matches.

    Put `constants` before a row of the entry atom, and pass that through `stages`.
    """

    def __init__(
        self, store: Store, interpretation: Any, rule: Rule, entry: int, find: Finder
    ) -> None:
        self.constants = (WHOLE, *rule.constants)
        self.stages: list[Stage] = []
        self.heads: list[tuple[Hashable, Callable[[Row], Row]]] = []
        self._slots = {arg: slot for slot, arg in enumerate(self.constants)}
        self._width = len(self.constants)
        self._interpretation, self._find = interpretation, find
        atom = rule.atoms[entry]
        self._append(_args(atom), matched=[0] if atom.partition >= 0 else [])
        others = (*rule.body[:entry], *rule.body[entry + 1 :])
        rest = Rule(
            rule.heads, tuple(p for p in others if not (isinstance(p, Call) and p.optional))
        )
        plan = Plan(store, rest, [View.ALL] * len(rest.body), atom.variables, rest.head_variables)
        for step in filter(None, map(plan.step, range(len(rest.body)))):
            if isinstance(step.literal, Call):
                assert step.mode
                self._call(step.literal, step.mode)
            else:
                self._match(step.literal, step.keep)
        for head in rule.heads:
            if isinstance(head.predicate, Special):
                self.stages.append(partial(_harmless, self._row(head.args)))
            else:
                self.heads.append((head.predicate, self._row(_args(head))))

    def _match(self, literal: Atom | Absent, keep: frozenset[int]) -> None:
        atom = literal.atom if isinstance(literal, Absent) else literal
        args, partition = _args(atom), atom.partition if atom.partition >= 0 else None
        matched = [index for index, arg in enumerate(args) if arg in self._slots]
        given = tuple(matched if partition is None else matched[1:])
        lookup = self._find(atom.predicate, partition, given)
        key_of = getter([self._slots[args[index]] for index in given])
        free = [arg for arg in args if arg not in self._slots]
        if len(set(free)) == len(free) and keep.isdisjoint(free):
            self.stages.append(partial(_filter, lookup, key_of, isinstance(literal, Absent)))
        elif isinstance(literal, Absent):
            raise TooWide
        else:
            self.stages.append(partial(_extend, lookup, key_of))
            self._append(args, matched)

    def _call(self, call: Call, mode: Mode) -> None:
        if mode.solve_row is None:
            raise TooWide
        given = self._row(call.args[p] for p in mode.given)
        self.stages.append(partial(_solve, partial(mode.solve_row, self._interpretation), given))
        self._append([arg for p, arg in enumerate(call.args) if p not in mode.given], [])

    def _append(self, args: Sequence[int], matched: Sequence[int]) -> None:
        """Matches grow by a row for these arguments, which must agree with what they hold."""
        pairs = []
        for index, arg in enumerate(args):
            slot = self._width + index
            if self._slots.setdefault(arg, slot) != slot and index not in matched:
                pairs.append((self._slots[arg], slot))
        self._width += len(args)
        if pairs:
            earlier, later = zip(*pairs, strict=True)
            self.stages.append(partial(_agreeing, getter(earlier), getter(later)))

    def _row(self, args: Iterable[int]) -> Callable[[Row], Row]:
        slots = [self._slots[arg] for arg in args]
        if len(slots) == 1:
            return itemgetter(slice(slots[0], slots[0] + 1))
        return getter(slots)


def _args(atom: Atom) -> tuple[int, ...]:
    return atom.partition, *atom.args


def _extend(lookup: HashIndex, key_of: Callable[[Row], Any], matches: list[Row]) -> list[Row]:
    longer = []
    for match in matches:
        for row in lookup[key_of(match)]:
            longer.append(match + row)
        if len(longer) > MOST_MATCHES:
            raise TooWide
    return longer


def _filter(
    lookup: HashIndex, key_of: Callable[[Row], Any], absent: bool, matches: list[Row]
) -> list[Row]:
    return [match for match in matches if bool(lookup[key_of(match)]) is not absent]


def _agreeing(
    one: Callable[[Row], Any], other: Callable[[Row], Any], matches: list[Row]
) -> list[Row]:
    return [match for match in matches if one(match) == other(match)]


def _solve(
    solve: Callable[[Row], Iterable[Row]], given: Callable[[Row], Row], matches: list[Row]
) -> list[Row]:
    longer: list[Row] = []
    until = monotonic() + _LONGEST_CALLS
    for match in matches:
        longer += map(match.__add__, solve(given(match)))
        if len(longer) > MOST_MATCHES or monotonic() > until:
            raise TooWide
    return longer


def _harmless(sides_of: Callable[[Row], Row], matches: list[Row]) -> list[Row]:
    """Pass the matches if none gives a clash or a new equality, which need a full round."""
    if any(len(set(sides_of(match))) != 1 for match in matches):
        raise TooWide
    return matches
