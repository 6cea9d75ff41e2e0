"""Finds built-ins by IRI: the standard ones, imported at first use, and a user's own."""

from collections.abc import Collection, Mapping
from functools import cache
from importlib import import_module

from rif.builtins.builtin import Builtin
from rif.vocabulary import SWAP, SWRLB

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


class Registry:
    """The built-ins that rules may call: those of RIF-DTB, SWRL and N3, and a user's `own`."""

    def __init__(self, own: Mapping[str, Builtin]) -> None:
        self.own = own

    def get(self, iri: str) -> Builtin | None:
        """The built-in with this IRI, or None if there is none."""
        if iri in self.own:
            return self.own[iri]
        return next((_members(m)[iri] for m in _families(iri) if iri in _members(m)), None)

    def require(self, iri: str) -> Builtin:
        """The built-in with an IRI that is known to name one, as after the checks."""
        found = self.get(iri)
        assert found, iri
        return found

    def iris(self, like: str = "") -> Collection[str]:
        """The IRIs of the user's built-ins, and of the language in whose namespace `like` is.

        That language is RIF-DTB unless it is SWRL or N3.
        """
        standard = (iri for module in sorted(_families(like)) for iri in _members(module))
        return dict.fromkeys([*standard, *self.own]).keys()


STANDARD = Registry({})


@cache
def _members(module: str) -> Mapping[str, Builtin]:
    members = import_module(f"rif.builtins.{module}").family.members
    return {builtin.iri: builtin for builtin in members}


def _families(iri: str) -> tuple[str, ...]:
    return next((own for start, own in _OTHER_FAMILIES.items() if iri.startswith(start)), _FAMILIES)
