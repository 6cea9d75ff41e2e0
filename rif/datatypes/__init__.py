"""The datatypes of RIF-DTB, by XSD 1.1: from lexical forms to values and back.

Python's `==` on values is identity. Comparison, which is coarser, belongs to `rif.builtins`.
"""

from rif.datatypes.decimals import Exact
from rif.datatypes.durations import Duration
from rif.datatypes.floats import Double, Float
from rif.datatypes.lexical import RIF_DATATYPES, SUPPORTED_DATATYPES, parse_value, spell
from rif.datatypes.moments import (
    Date,
    DateTime,
    GDay,
    GMonth,
    GMonthDay,
    GYear,
    GYearMonth,
    Moment,
    Time,
)
from rif.datatypes.regions import REGIONS, Region, contains, region_of
from rif.datatypes.values import (
    VALUE_TYPES,
    AnyURI,
    Base64Binary,
    Boolean,
    HexBinary,
    LangString,
    Value,
    XMLLiteral,
)

__all__ = [
    "REGIONS",
    "RIF_DATATYPES",
    "SUPPORTED_DATATYPES",
    "VALUE_TYPES",
    "AnyURI",
    "Base64Binary",
    "Boolean",
    "Date",
    "DateTime",
    "Double",
    "Duration",
    "Exact",
    "Float",
    "GDay",
    "GMonth",
    "GMonthDay",
    "GYear",
    "GYearMonth",
    "HexBinary",
    "LangString",
    "Moment",
    "Region",
    "Time",
    "Value",
    "XMLLiteral",
    "contains",
    "parse_value",
    "region_of",
    "spell",
]
