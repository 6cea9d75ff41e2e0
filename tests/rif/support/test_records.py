"""A record behaves as the frozen dataclass that it stands for."""

import copy
import inspect
import pickle
from dataclasses import FrozenInstanceError, dataclass, field, fields, replace

import pytest

from rif import model
from rif.support.records import record


def frozen(cls=None, **options):
    return dataclass(cls, frozen=True, slots=True, **options)


@pytest.fixture(params=[record, frozen])
def point(request):
    @request.param(kw_only=True)
    class Placed:
        at: int = field(default=0, compare=False, repr=False)

    @request.param
    class Point(Placed):
        x: int
        tags: tuple = field(default_factory=tuple)

        def __post_init__(self):
            object.__setattr__(self, "x", abs(self.x))

    return Point


def test_making(point):
    assert [getattr(point(-1, at=2), part.name) for part in fields(point)] == [2, 1, ()]
    assert replace(point(1), tags=(2,)).tags == (2,)
    assert point.__match_args__ == ("x", "tags")
    assert repr(point(1)).endswith("Point(x=1, tags=())")
    with pytest.raises(TypeError, match=r"Point.__init__\(\) takes"):
        point(1, (), 2)


def test_comparing(point):
    assert point(1) == point(1, at=2) != point(2)
    assert point(1) != (1, ())
    assert hash(point(1, at=2)) == hash((1, ()))


def test_nothing_changes(point):
    with pytest.raises(FrozenInstanceError):
        point(1).x = 2
    with pytest.raises(FrozenInstanceError):
        del point(1).x


def test_a_tree_can_be_copied_and_pickled():
    tree = model.Equal(model.Var("x"), model.List((model.Const("a", "b"),)))
    assert copy.deepcopy(tree) == pickle.loads(pickle.dumps(tree)) == tree


def test_an_eager_record_shows_its_fields_before_its_first_use():
    @record(eager=True)
    class Pair:
        left: int
        right: int = 0

    assert list(inspect.signature(Pair).parameters) == ["left", "right"]
    assert Pair(1) == Pair(left=1, right=0)
