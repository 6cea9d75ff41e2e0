"""The properties of one data value that the prover understands. None holds of anything else."""

import operator
import re
from typing import TypeAlias

from rif import builtins
from rif.datatypes import (
    AnyURI,
    Base64Binary,
    DateTime,
    Exact,
    HexBinary,
    LangString,
    Value,
    contains,
)
from rif.datatypes.decimals import add
from rif.datatypes.moments import MAX_ZONE
from rif.support.records import record
from rif.vocabulary import OWL, PRED, XS

REALS = (OWL + "real", OWL + "rational")

_ORDERS = {
    "less-than": operator.lt,
    "less-than-or-equal": operator.le,
    "greater-than": operator.gt,
    "greater-than-or-equal": operator.ge,
}


@record
class IsLiteral:
    """The test for being a data value.

    There may be literals beyond the supported datatypes. With `is_known`, those do not count.
    """

    is_known: bool = False

    def holds(self, value: Value) -> bool:
        """Whether the value passes, as every value does."""
        return True


@record
class InDatatype:
    """The test for membership in a datatype's value space."""

    iri: str

    def holds(self, value: Value) -> bool:
        """Whether the value is in the datatype. owl:real and owl:rational count as xsd:decimal."""
        return contains(XS + "decimal" if self.iri in REALS else self.iri, value)


@record
class Compares:
    """The test that a numeric comparison holds of the value and the limit, in that order.

    With `is_flipped` the limit comes first.
    """

    iri: str
    limit: Value
    is_flipped: bool = False

    def holds(self, value: Value) -> bool:
        """Whether the comparison is true. Outside its domain it is not."""
        args = (self.limit, value) if self.is_flipped else (value, self.limit)
        try:
            return bool(builtins.STANDARD.require(self.iri).apply(*args))
        except builtins.OutsideDomain:
            return False


@record
class InTime:
    """A comparison with a dateTime in XSD's partial order: no zone means any within 14 hours."""

    order: str
    limit: DateTime

    def cuts(self, *, has_zone: bool) -> list[Exact]:
        """The instants at which the test may change."""
        doubt = 0 if has_zone == (self.limit.zone is not None) else MAX_ZONE * 60
        return [add(_instant(self.limit), shift) for shift in (-doubt, doubt)]

    def holds(self, value: Value) -> bool:
        """Whether the value is a dateTime that is so ordered in every possible zone."""
        if not isinstance(value, DateTime):
            return False
        early, late = self.cuts(has_zone=value.zone is not None)
        order = self.order if early == late else self.order.removesuffix("-or-equal")
        return all(_ORDERS[order](_instant(value), cut) for cut in (early, late))


@record
class LongerThan:
    """The test that a text or binary value has more than `length` units."""

    length: int

    def holds(self, value: Value) -> bool:
        """Whether the value has a length, and a greater one."""
        content = content_of(value)
        return content is not None and len(content) > self.length


@record
class Matches:
    """The test that a text matches a regular expression, in the syntax of XPath."""

    pattern: str

    def holds(self, value: Value) -> bool:
        """Whether the value has a text that the pattern matches."""
        builtin, content = builtins.STANDARD.require(PRED + "matches"), content_of(value)
        return isinstance(content, str) and bool(builtin.apply(content, self.pattern))


@record
class InLanguage:
    """The test that a language tag is in a range, by extended filtering (RFC 4647, 3.3.2)."""

    range: str

    def holds(self, value: Value) -> bool:
        """Whether the value has a language tag in the range."""
        first, *others = self.range.lower().split("-")
        pattern = "[^-]+" if first == "*" else re.escape(first)
        pattern += "".join(f"(-[^-]{{2,}})*-{re.escape(tag)}" for tag in others if tag != "*")
        return isinstance(value, LangString) and bool(re.match(f"{pattern}(-|$)", value.language))


ValueTest: TypeAlias = (
    IsLiteral | InDatatype | Compares | InTime | LongerThan | Matches | InLanguage
)
LITERAL, KNOWN_VALUE = IsLiteral(), IsLiteral(is_known=True)


def content_of(value: Value) -> str | bytes | None:
    """What the length facets measure."""
    if isinstance(value, LangString | AnyURI):
        return value.text
    if isinstance(value, HexBinary | Base64Binary):
        return value.octets
    return value if isinstance(value, str) else None


def _instant(moment: DateTime) -> Exact:
    return add(moment.local_seconds(), -60 * (moment.zone or 0))
