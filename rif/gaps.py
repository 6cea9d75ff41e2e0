"""Gaps: the reasons why something may be entailed although it was not derived."""

from dataclasses import replace
from enum import StrEnum
from operator import attrgetter

from rif.errors import Fault, Position

_fields = attrgetter("code", "message", "at", "hint")


class GapKind(StrEnum):
    """The cause of a gap. Its value is the code that users see."""

    BUDGET = "budget"  # a limit on time, facts or memory was reached
    UNNAMED = "unnamed"  # a built-in or an equality met things that no term names
    UNDETERMINED = "undetermined"  # a built-in's result depends on what is not known
    TOO_LARGE = "too-large"  # a built-in's result is over its size limit
    CASES = "cases"  # the answer may depend on which data value a term denotes
    PROVER = "prover"  # the prover is absent, or could not close the other gaps
    DATATYPES = "datatypes"  # a built-in needs the values of a datatype that is not recognised
    LISTS = "lists"  # a list may lack its cells, or a collection is not taken for a list
    EQUAL_SYMBOLS = "equal-symbols"  # two predicates or functions were made equal
    PROFILE = "profile"  # the input is outside what the profile's rules are complete for
    SWRL_NOT_HORN = "swrl-not-horn"  # Horn rules cover a class atom only in part
    MISSING_IMPORT = "missing-import"  # an owl:imports is not at hand
    LARGE_ONTOLOGY = "large-ontology"  # the axioms do not fit on Spark's driver
    WITHHELD = "withheld"  # SPARQL left out rows that another gap puts in doubt

    @property
    def stops_the_run(self) -> bool:
        """Whether reasoning ended before its fixpoint, so that no further work should begin."""
        return self is GapKind.BUDGET

    @property
    def prover_may_close(self) -> bool:
        """Whether reasoning by cases could close it, under any profile. No strategy could."""
        return self is GapKind.CASES

    @property
    def binds_the_prover(self) -> bool:
        """Whether the prover shares it, so that its countermodels refute nothing."""
        return self in (GapKind.DATATYPES, GapKind.LISTS)

    @property
    def only_warns_in_lists(self) -> bool:
        """Whether a list of answers stands despite it, as all that the rules give."""
        return self in (GapKind.PROFILE, GapKind.MISSING_IMPORT)


class Gap(Fault):
    """A reason for the answer `unknown`. Its `code` is the plain text of its kind.

    It equals the `Fault` with the same fields, which is all that users know it as.
    """

    __slots__ = ()

    def __init__(
        self, code: GapKind, message: str, at: Position | None = None, hint: str | None = None
    ) -> None:
        super().__init__(GapKind(code).value, message, at, hint)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fault) and _fields(self) == _fields(other)

    def __hash__(self) -> int:
        return super().__hash__()

    @classmethod
    def of(cls, kind: GapKind, fault: Fault) -> "Gap":
        """The gap that a fault leaves, in that fault's words."""
        return cls(kind, fault.message, fault.at, fault.hint)

    @property
    def kind(self) -> GapKind:
        """The cause, as a member of the enumeration."""
        return GapKind(self.code)

    def as_warning(self) -> Fault:
        """The warning that goes with a list of answers to which this gap applies."""
        return replace(self, message=f"more may be entailed than is listed: {self.message}")
