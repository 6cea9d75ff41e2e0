"""N3's `list:` built-ins, with the functions that cwm and EYE have beyond the report."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement, pairwise
from typing import TypeAlias

from rif.builtins.builtin import Direction
from rif.builtins.limits import check_items
from rif.builtins.n3.family import N3Family, direction
from rif.builtins.outcomes import OutsideDomain
from rif.builtins.registry import STANDARD
from rif.builtins.relations import SAME_NUMBER, Rows, at, relation
from rif.builtins.sameness import Numbering
from rif.builtins.terms import ARGUMENT_TYPES, Term
from rif.vocabulary import FUNC

_List: TypeAlias = tuple[Term, ...]

family = N3Family("list")

family.add("length", STANDARD.require(FUNC + "count"), SAME_NUMBER)
family.add("reverse", STANDARD.require(FUNC + "reverse"))


@family.result("member", many=True)
def _members(items: _List) -> _List:
    return items


_IN = direction(at(0), _members, many=True)
family.keep(relation(family.namespace + "in", (2, 2), (ARGUMENT_TYPES, (tuple,)), [_IN]))


@family.result("first", many=True)
def _first(items: _List) -> _List:
    return items[:1]


@family.result("last", many=True)
def _last(items: _List) -> _List:
    return items[-1:]


@family.result("rest", many=True)
def _rest(items: _List) -> _List:
    return (items[1:],) if items else ()


def _joined(pair: _List) -> _List:
    if len(pair) != 2 or not isinstance(pair[1], tuple):
        raise OutsideDomain("the object is not a list of an item and a list")
    check_items(len(pair[1]) + 1)
    return (pair[0], *pair[1])


@family.result("firstRest", None, direction(at(0), _joined), many=True)
def _first_and_rest(items: _List) -> _List:
    return ((items[0], items[1:]),) if items else ()


@family.result("iterate", many=True)
def _iterate(items: _List) -> _List:
    return tuple(enumerate(items))


@family.result("remove")
def _remove(items: _List, unwanted: Term) -> _List:
    number = Numbering().number
    return tuple(item for item in items if number(item) != number(unwanted))


def _only_list(given: Sequence[Term]) -> _List:
    if not isinstance(given[0], tuple):
        raise OutsideDomain("a list is needed")
    return given[0]


_EVERY_INDEX = Direction(at(1, 2), lambda given, _: enumerate(_only_list(given)))


@family.result("memberAt", None, _EVERY_INDEX, many=True)
def _member_at(items: _List, index: int) -> _List:
    return items[index : index + 1] if index >= 0 else ()


def _splits(given: Sequence[Term], count: int) -> Rows:
    items = _only_list(given)
    check_items(math.comb(len(items) + count - 1, count - 1) * len(items))
    for cuts in combinations_with_replacement(range(len(items) + 1), count - 1):
        yield tuple(items[start:stop] for start, stop in pairwise((0, *cuts, len(items))))


_SPLITS = Direction(lambda arity: tuple(range(arity - 1)) if arity > 2 else (), _splits)
family.add("append", STANDARD.require(FUNC + "concatenate"), None, _SPLITS)
