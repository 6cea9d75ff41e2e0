"""The built-in functions and predicates of RIF-DTB, SWRL and N3, and a user's own."""

from rif.builtins.builtin import Builtin
from rif.builtins.outcomes import OutsideDomain, TooLarge, Undetermined
from rif.builtins.registry import STANDARD, Registry
from rif.builtins.terms import Individual, NewIri, Term

__all__ = [
    "STANDARD",
    "Builtin",
    "Individual",
    "NewIri",
    "OutsideDomain",
    "Registry",
    "Term",
    "TooLarge",
    "Undetermined",
]
