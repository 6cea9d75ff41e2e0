"""Functions and predicates on closed lists.

Positions count from 0, and negative ones from the end. Items are compared by identity, so 1 is not
1.0e0.
"""

from itertools import chain, compress
from typing import TypeAlias

from rif.builtins.builtin import Family
from rif.builtins.limits import check_items
from rif.builtins.outcomes import OutsideDomain, Undetermined
from rif.builtins.sameness import Numbering
from rif.builtins.terms import Term
from rif.vocabulary import FUNC

_List: TypeAlias = tuple[Term, ...]

_UNKNOWN_EQUALITY = "it is not known whether two of the items are equal"

family = Family()


def _boundary(items: _List, position: int) -> int:
    """The position as counted from the start. It may lie past the end."""
    if position < -len(items):
        raise OutsideDomain("the position is before the start of the list")
    return position + len(items) if position < 0 else position


def _index(items: _List, position: int) -> int:
    if position >= len(items):
        raise OutsideDomain("the position is past the end of the list")
    return _boundary(items, position)


def _memberships(items: _List, others: _List) -> list[bool]:
    """For each item, whether it is among the others."""
    numbering = Numbering()
    numbers = [numbering.number(item) for item in items]
    present = {numbering.number(other) for other in others}
    if numbering.may_overlap(set(numbers) - present, present):
        raise Undetermined(_UNKNOWN_EQUALITY)
    return [number in present for number in numbers]


@family.predicate("is-list")
def _is_list(term: Term) -> bool:
    return isinstance(term, tuple)


@family.predicate("list-contains", solvers={1: lambda items: items})
def _list_contains(items: _List, wanted: Term) -> bool:
    if not isinstance(wanted, tuple):
        return wanted in items
    numbering = Numbering()
    return numbering.number(wanted) in map(numbering.number, items)


@family.function("make-list")
def _make_list(*items: Term) -> _List:
    return items


@family.function("count")
def _count(items: _List) -> int:
    return len(items)


@family.function("get")
def _get(items: _List, position: int) -> Term:
    return items[_index(items, position)]


@family.function("sublist")
def _sublist(items: _List, start: int, stop: int | None = None) -> _List:
    return items[_boundary(items, start) : None if stop is None else _boundary(items, stop)]


@family.function("concatenate")
def _concatenate(*lists: _List) -> _List:
    check_items(sum(map(len, lists)))
    return tuple(chain.from_iterable(lists))


@family.function("append")
def _append(items: _List, *added: Term) -> _List:
    return _concatenate(items, added)


@family.function("insert-before")
def _insert_before(items: _List, position: int, added: Term) -> _List:
    index = _index(items, position)
    return _concatenate(items[:index], (added,), items[index:])


@family.function("remove")
def _remove(items: _List, position: int) -> _List:
    index = _index(items, position)
    return items[:index] + items[index + 1 :]


@family.function("reverse")
def _reverse(items: _List) -> _List:
    return items[::-1]


@family.function("index-of")
def _index_of(items: _List, wanted: Term) -> _List:
    return tuple(index for index, found in enumerate(_memberships(items, (wanted,))) if found)


@family.function("union")
def _union(*lists: _List) -> _List:
    numbering = Numbering()
    firsts: dict[int, Term] = {}
    for item in chain.from_iterable(lists):
        firsts.setdefault(numbering.number(item), item)
    if numbering.may_overlap(firsts, firsts):
        raise Undetermined(_UNKNOWN_EQUALITY)
    check_items(len(firsts))
    return tuple(firsts.values())


family.add_function(FUNC + "distinct-values", _union, (tuple,))


@family.function("intersect")
def _intersect(items: _List, others: _List) -> _List:
    return tuple(compress(items, _memberships(items, others)))


@family.function("except")
def _except(items: _List, others: _List) -> _List:
    return tuple(compress(items, (not found for found in _memberships(items, others))))
