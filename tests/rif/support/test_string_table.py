"""A column of texts numbers them as a dict does."""

import pickle
import random

import numpy as np
import pytest

from rif.support import string_table as module
from rif.support.string_table import Batch, StringTable, starting_with

LETTERS = "ab\x00\n\xff\u20ac\U0001f600\ud800"


def random_texts(dice, count):
    def one():
        padding = "a" * dice.choice([0, 0, 0, 6, 60, 125, 135, 1000])
        return padding + "".join(dice.choices(LETTERS, k=dice.randrange(4)))

    return [one() for _ in range(count)]


def column_of(texts):
    column = StringTable()
    column.add(Batch.of(texts))
    return column


@pytest.mark.parametrize("seed", range(4))
def test_texts_are_numbered_in_order_of_arrival(seed):
    dice, column, expected = random.Random(seed), StringTable(), {}
    for count in (0, 1, 30, 3000, 300):
        some = random_texts(dice, count)
        places = [expected.setdefault(text, len(expected)) for text in some]
        assert column.add(Batch.of(some)).tolist() == places
    assert list(column) == [column[place] for place in range(len(column))] == list(expected)
    assert (column[-1], column[5:1:-2]) == (list(expected)[-1], list(expected)[5:1:-2])
    probes = random_texts(dice, 300)
    assert [*map(column.find, probes)] == [*map(expected.get, probes)]
    for prefix in ("", "a", "\u20ac", "a" * 61):
        assert starting_with(column, prefix) == starting_with(list(expected), prefix)
    assert column.characters() == set("".join(expected))
    assert pickle.loads(pickle.dumps(column)) == list(expected)


def test_texts_of_one_hash_stay_apart(monkeypatch):
    monkeypatch.setattr(module, "_mixed", lambda words: words & np.uint64(1 << 63))
    monkeypatch.setattr(module, "_multipliers", lambda width: np.ones(width, np.uint64))
    dice, column, seen = random.Random(0), StringTable(), set()
    for count in (5, 40, 40):
        some = random_texts(dice, count)
        seen.update(some)
        places = column.add(Batch.of(some))
        assert column.take(places) == some
        assert [*map(column.index, some)] == places.tolist()
    assert sorted(column) == sorted(seen)


def test_a_copy_grows_apart():
    first = column_of(["a", "b"])
    second = first.copy()
    assert second.merge(column_of(["c", "a"])).tolist() == [2, 0]
    assert (list(first), list(second)) == (["a", "b"], ["a", "b", "c"])
    assert "c" not in first
    with pytest.raises(ValueError, match="not among"):
        first.index("c")
    with pytest.raises(IndexError):
        first[2]


def test_the_texts_that_do_not_match():
    column = column_of(["abababab", "", "ab", "abx", "xab", "\xff", "ab" * 70])
    assert sorted(column.unlike(rb"(?:ab)+")) == ["", "abx", "xab", "\xff"]
