"""A user's Python callables as built-ins.

Each result is remembered. So whatever a callable does, all the rules and questions of one
`Combination` see one function, and a fixpoint is a model under that function.
"""

import inspect
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

import numpy as np
from rdflib import URIRef

from combination.python.values import SOURCES, from_python, to_python
from rif.builtins import Builtin, Individual, OutsideDomain, Term, Undetermined
from rif.builtins.builtin import Direction
from rif.builtins.outcomes import Failed
from rif.builtins.relations import SAME_NUMBER, at, relation
from rif.builtins.terms import ARGUMENT_TYPES
from rif.errors import Fault, InputError, reject
from rif.input import iri
from rif.vocabulary import FUNC, OWL, PRED, RDF, RDFS, SWAP, SWRLB, XS

_RESERVED = (FUNC, PRED, SWRLB, SWAP, XS, RDF, RDFS, OWL, "urn:rif-combination:")
_ANY_VALUE = tuple(SOURCES)
_NAME = (URIRef,)


def own_builtins(
    functions: Mapping[str, Callable[..., object]], predicates: Mapping[str, Callable[..., object]]
) -> dict[str, Builtin]:
    """Wrap the user's callables as built-ins, by IRI.

    Raises `InputError` for the IRIs and signatures that cannot be used.
    """
    found: dict[str, Builtin] = {}
    faults: list[Fault] = []
    for callables, is_predicate in ((functions, False), (predicates, True)):
        if not isinstance(callables, Mapping):
            raise TypeError(f"built-ins come in a dict by IRI, not a {type(callables).__name__}")
        for name, function in callables.items():
            try:
                _check_name(str(name), found)
                found[str(name)] = _Own(str(name), function, is_predicate).builtin
            except InputError as error:
                faults += error.faults
    reject(faults)
    return found


class _Own:
    def __init__(self, name: str, function: Callable[..., object], is_predicate: bool) -> None:
        if not callable(function):
            raise TypeError(f"the built-in <{name}> must be callable, and is {function!r}")
        self._function, self._is_predicate = function, is_predicate
        self._results: dict[tuple[object, ...], Term | None] = {}
        least, most, self._types = _signature(name, function)
        self._plain = Builtin(
            name,
            is_predicate,
            least,
            most,
            tuple(map(_domain, self._types)),
            self._holds if is_predicate else self._value,
            by_name=frozenset(p for p, types in enumerate(self._types) if types == _NAME),
        )

    @property
    def builtin(self) -> Builtin:
        """A function is also a relation whose first argument is the result, as in SWRL."""
        plain = self._plain
        if self._is_predicate:
            return plain
        arity = plain.min_arity + 1, None if plain.max_arity is None else plain.max_arity + 1
        forward = Direction(at(0), self._solve, SAME_NUMBER)
        related = relation(plain.iri, arity, (ARGUMENT_TYPES, *plain.domains), [forward])
        return replace(related, by_name=frozenset(p + 1 for p in plain.by_name), function=plain)

    def _holds(self, *args: Term) -> bool:
        return any(self._results_for(args))

    def _value(self, *args: Term) -> Term:
        """As a term, which the checks allow only if it takes no IRI."""
        found = self._results_for(args)
        if not found:
            raise OutsideDomain("it returned None")
        return found[0]

    def _solve(self, given: Sequence[Term], _: int) -> list[tuple[Term, ...]]:
        self._plain.check(given)
        return [(term,) for term in self._results_for(given)]

    def _results_for(self, args: Sequence[Term]) -> list[Term]:
        """There are several only for a thing that has several IRIs."""
        results = map(self._result, product(*map(_readings, args)))
        return list(dict.fromkeys(term for term in results if term is not None))

    def _result(self, args: tuple[Any, ...]) -> Term | None:
        if args not in self._results:
            types = (self._types[min(place, len(self._types) - 1)] for place in range(len(args)))
            self._results[args] = self._call([*map(_argument, args, types)])
        return self._results[args]

    def _call(self, args: list[object]) -> Term | None:
        try:
            result = self._function(*args)
        except Exception as error:
            raise Failed(f"raised {error!r}", args) from error
        if self._is_predicate:
            if not isinstance(result, bool | np.bool_):
                raise Failed(f"returned {reprlib.repr(result)}, which is not True or False", args)
            return bool(result)
        try:
            return None if result is None else from_python(result)
        except ValueError as error:
            raise Failed(f"returned {error}", args) from None
        except RecursionError:
            raise Failed("returned a list that is nested too deeply", args) from None


def _readings(term: Term) -> Iterable[object]:
    if not isinstance(term, Individual):
        return [term]
    if not term.iris:
        raise OutsideDomain("IRIs go to the parameters that are annotated as URIRef, and only IRIs")
    return (str.__new__(URIRef, name) for name in term.iris)


def _argument(reading: Any, types: tuple[type, ...]) -> object:
    try:
        return reading if types == _NAME else to_python(reading, types)
    except RecursionError:
        raise Undetermined("a list is nested too deeply") from None


def _domain(types: tuple[type, ...]) -> tuple[type, ...]:
    if types == _NAME:
        return (Individual,)
    if types == _ANY_VALUE:
        return ARGUMENT_TYPES  # for the sake of the hint in `_readings`
    return tuple(dict.fromkeys(source for kind in types for source in SOURCES[kind]))


def _check_name(name: str, taken: Mapping[str, Builtin]) -> None:
    if cause := iri.defect(name):
        raise _refusal(name, f"is not named by an IRI: {cause}")
    if name.startswith(_RESERVED):
        raise _refusal(name, "is in a standard's namespace", "give it an IRI of your own")
    if name in taken:
        raise _refusal(name, "is both a function and a predicate")


def _signature(
    name: str, function: Callable[..., object]
) -> tuple[int, int | None, list[tuple[type, ...]]]:
    """The least and the greatest number of arguments, and the types that each may have."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # written in C, with no signature
        return 0, None, [_ANY_VALUE]
    if inspect.iscoroutinefunction(function) or inspect.isgeneratorfunction(function):
        raise _refusal(name, "is a coroutine or a generator", "return the result itself")
    least, is_bounded, types = 0, True, []
    for p in signature.parameters.values():
        if p.kind is p.KEYWORD_ONLY and p.default is p.empty:
            raise _refusal(name, f"needs the keyword {p.name}", "bind it with functools.partial")
        if p.kind not in (p.KEYWORD_ONLY, p.VAR_KEYWORD):
            types.append(_types(name, p, function))
            is_bounded = p.kind is not p.VAR_POSITIONAL
            least += is_bounded and p.default is p.empty
            if not is_bounded and types[-1] == _NAME:
                raise _refusal(name, f"takes any number of IRIs as {p.name}", "name each parameter")
    return least, len(types) if is_bounded else None, types or [_ANY_VALUE]


def _types(name: str, parameter: inspect.Parameter, function: object) -> tuple[type, ...]:
    annotation = parameter.annotation
    if isinstance(annotation, str):  # from `from __future__ import annotations`
        known = {kind.__name__: kind for kind in (*SOURCES, URIRef)}
        with suppress(Exception):  # it is then refused below
            annotation = eval(annotation, {**known, **getattr(function, "__globals__", {})})
    if annotation in (parameter.empty, object, Any):
        return _ANY_VALUE
    options = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else [annotation]
    types = tuple(get_origin(option) or option for option in options if option is not NoneType)
    if types != _NAME and not (types and all(kind in _ANY_VALUE for kind in types)):
        choices = ", ".join(kind.__name__ for kind in SOURCES)
        hint = f"annotate it with any of {choices}; with URIRef alone; or not at all"
        raise _refusal(name, f"cannot be given its parameter `{parameter}`", hint)
    return types


def _refusal(name: str, complaint: str, hint: str | None = None) -> InputError:
    return InputError(Fault("own-builtin", f"the built-in <{name}> {complaint}", hint=hint))
