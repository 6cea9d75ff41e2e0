"""The data values. Each primitive value space has Python types of its own, so none overlap."""

from decimal import Decimal
from typing import TypeAlias, get_args

from rif.datatypes.durations import Duration
from rif.datatypes.floats import Double, Float
from rif.datatypes.moments import Date, DateTime, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time
from rif.support.records import record


@record
class LangString:
    """A string with a language tag, which is put in lower case."""

    text: str
    language: str

    def __post_init__(self) -> None:
        if not self.language.islower():
            object.__setattr__(self, "language", self.language.lower())


@record
class Boolean:
    """A value of xsd:boolean. Python's own `True` would be the integer 1."""

    value: bool


@record
class AnyURI:
    """A value of xsd:anyURI, which is neither a string nor an IRI constant."""

    text: str


@record
class HexBinary:
    """A value of xsd:hexBinary."""

    octets: bytes


@record
class Base64Binary:
    """A value of xsd:base64Binary."""

    octets: bytes


@record
class XMLLiteral:
    """XML content. `text` is in canonical form."""

    text: str


# A whole number is always an `int`, never a `Decimal`.
Value: TypeAlias = (
    str
    | int
    | Decimal
    | LangString
    | Boolean
    | Double
    | Float
    | DateTime
    | Date
    | Time
    | GYearMonth
    | GYear
    | GMonthDay
    | GMonth
    | GDay
    | Duration
    | AnyURI
    | HexBinary
    | Base64Binary
    | XMLLiteral
)
VALUE_TYPES: tuple[type, ...] = get_args(Value)
