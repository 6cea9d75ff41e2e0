"""The built-in functions and predicates of RIF-DTB, SWRL and N3, and a user's own, in one table."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import import_module

from rif.builtins.builtin import Builtin
from rif.builtins.limits import MAX_DIGITS, MAX_ITEMS, MAX_LENGTH
from rif.builtins.outcomes import OutsideDomain, TooLarge, Undetermined
from rif.builtins.terms import Individual, NewIri, Term
from rif.vocabulary import SWAP, SWRLB

__all__ = [
    "MAX_DIGITS",
    "MAX_ITEMS",
    "MAX_LENGTH",
    "Builtin",
    "Individual",
    "NewIri",
    "OutsideDomain",
    "Term",
    "TooLarge",
    "Undetermined",
    "iris",
    "is_own",
    "lookup",
    "providing",
]

# The modules that have a `family`. A search imports them in this order, as far as it must go.
_FAMILIES = (
    "dtb.guards",
    "dtb.numbers",
    "dtb.identity",
    "dtb.strings",
    "dtb.lists",
    "dtb.booleans",
    "dtb.plain_literals",
    "dtb.casts",
    "dtb.durations",
    "dtb.dates",
)
# Those of other languages, by the start of their IRIs.
_OTHER_FAMILIES: Mapping[str, tuple[str, ...]] = {
    **{
        f"{SWAP}{name}#": (f"n3.{name}",)
        for name in ("math", "string", "list", "log", "time", "crypto")
    },
    SWRLB: ("swrl.comparisons", "swrl.numbers", "swrl.strings", "swrl.dates", "swrl.lists"),
    "urn:rif-combination:": ("relations",),
}


# Readers, checks, passes and runs all look built-ins up. Unlike a global, this is not shared
# between threads. What is cached for the whole process must never depend on it.
_own: ContextVar[Mapping[str, Builtin] | None] = ContextVar("own built-ins", default=None)


@contextmanager
def providing(own: Mapping[str, Builtin]) -> Iterator[None]:
    """Within this, the table also holds these built-ins, and no other user's."""
    token = _own.set(own)
    try:
        yield
    finally:
        _own.reset(token)


def is_own(iri: str) -> bool:
    return iri in (_own.get() or ())


@cache
def _members(module: str) -> Mapping[str, Builtin]:
    members = import_module(f"{__name__}.{module}").family.members
    return {builtin.iri: builtin for builtin in members}


def _families(iri: str) -> tuple[str, ...]:
    return next((own for start, own in _OTHER_FAMILIES.items() if iri.startswith(start)), _FAMILIES)


def lookup(iri: str) -> Builtin | None:
    if (own := _own.get()) and iri in own:
        return own[iri]
    for module in _families(iri):
        if builtin := _members(module).get(iri):
            return builtin
    return None


def iris(like: str = "") -> Collection[str]:
    """The user's, and those of RIF-DTB or of the other language in whose namespace this IRI is."""
    standard = (iri for module in sorted(_families(like)) for iri in _members(module))
    return dict.fromkeys([*standard, *(_own.get() or ())]).keys()
