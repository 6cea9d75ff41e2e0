"""Frozen dataclasses with slots, whose methods are compiled when they are first called.

`dataclass` compiles six methods for each class at import, which was a fifth of a short run.
"""

from collections.abc import Callable, Sequence
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform, overload

_Class = TypeVar("_Class", bound=type)


@overload
def record(cls: _Class, /) -> _Class: ...
@overload
def record(
    *, eq: bool = True, kw_only: bool = False, eager: bool = False
) -> Callable[[_Class], _Class]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(
    cls: type | None = None, /, *, eq: bool = True, kw_only: bool = False, eager: bool = False
) -> Any:
    """A class decorator that means `dataclass(frozen=True, slots=True)`.

    Every field is a parameter of `__init__`. If `eager`, that is compiled at once, so that
    `inspect.signature` shows the fields before the class is first used.
    """

    def make(plain: type) -> type:
        plain.__doc__ = plain.__doc__ or plain.__name__  # or `dataclass` would work one out, slowly
        made: type = dataclass(init=False, repr=False, eq=False, slots=True, kw_only=kw_only)(plain)
        writers = {"__init__": _init} | ({"__eq__": _eq, "__hash__": _hash} if eq else {})
        methods = {name: _deferred(made, name, write) for name, write in writers.items()}
        if eager:
            methods["__init__"] = _compiled(made, "__init__", _init)
        for name, method in (_SHARED | methods).items():
            if vars(made).get(name) is None:
                setattr(made, name, method)
        return made

    return make if cls is None else make(cls)


def _deferred(
    cls: type, name: str, write: Callable[[type, dict[str, Any]], str]
) -> Callable[..., Any]:
    def first_call(*args: Any, **keywords: Any) -> Any:
        setattr(cls, name, method := _compiled(cls, name, write))
        return method(*args, **keywords)

    return first_call


def _compiled(cls: type, name: str, write: Callable[[type, dict[str, Any]], str]) -> Any:
    scope: dict[str, Any] = {}
    exec(f"def {name}{write(cls, scope)}", scope)
    scope[name].__qualname__ = f"{cls.__qualname__}.{name}"
    return scope[name]


def _init(cls: type, scope: dict[str, Any]) -> str:
    """The source of `__init__`.

    Setting a slot through its descriptor is twice as quick as `object.__setattr__`.
    """
    positional, named, body = ["self"], list[str](), []
    scope["_missing"] = MISSING
    for part in fields(cls):
        parameter = value = name = part.name
        if part.default is not MISSING:
            scope[f"_default_{name}"], parameter = part.default, f"{name}=_default_{name}"
        elif part.default_factory is not MISSING:
            scope[f"_default_{name}"], parameter = part.default_factory, f"{name}=_missing"
            value = f"_default_{name}() if {name} is _missing else {name}"
        (named if part.kw_only else positional).append(parameter)
        scope[f"_set_{name}"] = getattr(cls, name).__set__
        body.append(f"_set_{name}(self, {value})")
    body.append("self.__post_init__()" if hasattr(cls, "__post_init__") else "pass")
    return f"({', '.join([*positional, '*', *named] if named else positional)}): {'; '.join(body)}"


def _eq(cls: type, _: dict[str, Any]) -> str:
    test = f"{_key(cls, 'self')} == {_key(cls, 'other')}"
    return f"(self, other): return {test} if other.__class__ is self.__class__ else NotImplemented"


def _hash(cls: type, _: dict[str, Any]) -> str:
    return f"(self): return hash({_key(cls, 'self')})"


def _key(cls: type, owner: str) -> str:
    return f"({''.join(f'{owner}.{part.name},' for part in fields(cls) if part.compare)})"


def _repr(self: Any) -> str:
    parts = (f"{part.name}={getattr(self, part.name)!r}" for part in fields(self) if part.repr)
    return f"{type(self).__qualname__}({', '.join(parts)})"


def _refuse(self: Any, name: str, *_: object) -> None:
    raise FrozenInstanceError(f"cannot change the field {name!r}")


def _state(self: Any) -> list[Any]:
    return [getattr(self, part.name) for part in fields(self)]


def _restore(self: Any, state: Sequence[Any]) -> None:
    for part, value in zip(fields(self), state, strict=True):
        object.__setattr__(self, part.name, value)


_SHARED: dict[str, Callable[..., Any]] = {
    "__repr__": _repr,
    "__setattr__": _refuse,
    "__delattr__": _refuse,
    "__getstate__": _state,
    "__setstate__": _restore,
}
