"""Lexical spaces, canonical forms and identity, by XSD 1.1 Part 2."""

import datetime
import math
import pickle
import random
import struct
from fractions import Fraction
from itertools import combinations

import pytest

from rif.datatypes import SUPPORTED_DATATYPES, Date, Double, Float, parse_value, spell

DATATYPES = {iri.partition("#")[2]: iri for iri in SUPPORTED_DATATYPES}

# For each datatype, spellings and the canonical form of their values.
CANONICAL = {
    "integer": {"01": "1", "+1": "1", "-0": "0", "-" + "9" * 5000: "-" + "9" * 5000},
    "decimal": {
        "1.": "1",
        "-.50": "-0.5",
        "-0.0": "0",
        "100.0": "100",
        "0.0000001": "0.0000001",
        "1." + "0" * 5000 + "1": "1." + "0" * 5000 + "1",
    },
    "long": {"-9223372036854775808": "-9223372036854775808"},
    "unsignedByte": {"255": "255", "-0": "0"},
    "double": {
        "100": "1.0E2",
        ".1e-0": "1.0E-1",
        "-0": "-0.0E0",
        "+INF": "INF",
        "NaN": "NaN",
        "1e400": "INF",
        "-1e-400": "-0.0E0",
        "9007199254740993": "9.007199254740992E15",
    },
    "float": {
        "0.1": "1.0E-1",
        "16777217": "1.6777216E7",
        "16777217.0000000000000001": "1.6777218E7",  # as a double, this is the tie
        "1e40": "INF",
        "-1e99999999999999999999": "-INF",
        "340282356779733661637539395458142568447": "3.4028235E38",
        "340282356779733661637539395458142568448": "INF",
        "1e-46": "0.0E0",
    },
    "boolean": {"1": "true", "0": "false"},
    "dateTime": {
        "1999-12-31T24:00:00.0": "2000-01-01T00:00:00",
        "2020-01-01T00:00:00.1234567890-00:00": "2020-01-01T00:00:00.123456789Z",
        "-0044-03-15T12:00:00+14:00": "-0044-03-15T12:00:00+14:00",
    },
    "date": {
        "0000-02-29": "0000-02-29",
        "-0000-01-01": "0000-01-01",
        "12020-01-01+02:00": "12020-01-01+02:00",
    },
    "time": {"24:00:00Z": "00:00:00Z", "01:02:03.50-00:30": "01:02:03.5-00:30"},
    "gYear": {"-0001Z": "-0001Z"},
    "gYearMonth": {"2020-02-05:00": "2020-02-05:00"},
    "gMonthDay": {"--02-29": "--02-29"},
    "gMonth": {"--12+00:00": "--12Z"},
    "gDay": {"---31": "---31"},
    "duration": {"P13M": "P1Y1M", "-P1MT36H": "-P1M1DT12H", "-P0D": "PT0S", "PT61.50S": "PT1M1.5S"},
    "dayTimeDuration": {"PT1440M": "P1D"},
    "hexBinary": {"0fb7": "0FB7", "": ""},
    "base64Binary": {"Zm 9v Yg = =": "Zm9vYg==", "": ""},
    "anyURI": {"no IRI": "no IRI"},
    "string": {" a\t\U0001f600": " a\t\U0001f600"},
    "token": {"": "", "a b": "a b"},
    "PlainLiteral": {"a@b@EN-us": "a@b@en-us", "a@": "a"},
    "XMLLiteral": {
        "<a c='1'  b=\"&#34;\"/>": '<a b="&quot;" c="1"></a>',
        "<![CDATA[<]]>&#65;<!--c-->": "&lt;A<!--c-->",
        '<a xmlns:p="urn:p" xmlns:q="urn:q"><p:b/></a>': '<a><p:b xmlns:p="urn:p"></p:b></a>',
    },
}

ILL_TYPED = {
    "integer": ["", "+", "1.0", "1_000", "\u0661", "\u00b2", " 1", "1\n", "--1"],
    "decimal": ["", ".", "1e3", "NaN", "1 2", "1,5"],
    "long": ["9223372036854775808"],
    "byte": ["128", "-129"],
    "positiveInteger": ["0"],
    "negativeInteger": ["-0"],
    "unsignedLong": ["-1", "18446744073709551616"],
    "double": ["inf", "nan", "Infinity", "-NaN", "1e", "e1", "1_0", "0x1p0"],
    "float": ["1f", "1.0 "],
    "boolean": ["yes", "True", ""],
    "dateTime": [
        "2020-01-01",
        "2020-01-01 00:00:00",
        "2020-01-01T24:00:01",
        "2020-01-01T23:59:60",
        "2020-01-01T00:00:00.",
        "2020-01-01T00:00:00+14:01",
        "2020-02-30T24:00:00",
    ],
    "dateTimeStamp": ["2020-01-01T00:00:00"],
    "date": ["1900-02-29", "2020-04-31", "02020-01-01", "+2020-01-01", "20-01-01", "2020-W01-1"],
    "time": ["1:00:00", "12:00", "24:00:00.1"],
    "gMonthDay": ["--02-30"],
    "gMonth": ["--13", "--01--"],
    "duration": ["P", "PT", "P1YT", "P1W", "P-1D", "+P1D", "P1.5D", "P1M1Y", "P1S"],
    "yearMonthDuration": ["P1D", "P1YT0S"],
    "dayTimeDuration": ["P0M", "P1Y"],
    "hexBinary": ["F", "0G", "0F 0F"],
    "base64Binary": ["Zm9", "Zh==", "====", " Zm9v", "Zm  9v", "Zg==Zg=="],
    "string": ["\x00", "\ud800", "\uffff"],
    "normalizedString": ["a\tb"],
    "token": ["a  b", "a "],
    "language": ["", "en_US", "abcdefghi", "1a"],
    "NMTOKEN": ["", "a b", "a!"],
    "Name": ["1a", "\u00b7"],
    "NCName": ["a:b"],
    "PlainLiteral": ["a", "a@no tag"],
    "langString": ["a"],
    "XMLLiteral": ["<a>", "<p:a/>", "&nbsp;", "</w><w>", "<!DOCTYPE a><a/>", "<a b='1' b='2'/>"],
}

# The literals of one row are one value. Those of different rows are not.
IDENTITIES = [
    ["integer 1", "byte +01", "decimal 1.0"],
    ["double 1", "double 10e-1"],
    ["float 1"],
    ["boolean 1", "boolean true"],
    ["string 1", "NMTOKEN 1", "PlainLiteral 1@"],
    ["PlainLiteral 1@en", "PlainLiteral 1@EN"],
    ["anyURI 1"],
    ["XMLLiteral 1", "XMLLiteral &#49;"],
    ["hexBinary 31"],
    ["base64Binary MQ=="],
    ["integer 0", "decimal -0.0"],
    ["double 0"],
    ["double -0"],
    ["double NaN", "double NaN"],
    ["float NaN"],
    ["duration PT0S", "yearMonthDuration P0Y", "dayTimeDuration -P0D"],
    ["dateTime 1972-01-01T00:00:00Z", "dateTimeStamp 1971-12-31T24:00:00+00:00"],
    ["dateTime 1972-01-01T01:00:00+01:00"],
    ["dateTime 1972-01-01T00:00:00"],
    ["date 1972-01-01"],
    ["time 00:00:00", "time 24:00:00"],
    ["gYear 1972"],
]


@pytest.mark.parametrize("name", CANONICAL)
def test_canonical_forms(name):
    for lexical, canonical in CANONICAL[name].items():
        value = parse_value(lexical, DATATYPES[name])
        assert spell(value)[0] == canonical
        assert parse_value(*spell(value)) == value
        assert pickle.loads(pickle.dumps(value)) == value


@pytest.mark.parametrize("name", ILL_TYPED)
def test_ill_typed_spellings(name):
    assert [s for s in ILL_TYPED[name] if parse_value(s, DATATYPES[name]) is not None] == []


def test_python_equality_is_identity_of_values():
    rows = [
        {parse_value(lexical, DATATYPES[name]) for name, lexical in map(str.split, row)}
        for row in IDENTITIES
    ]
    assert all(len(row) == 1 and None not in row for row in rows)
    assert all(a != b for (a,), (b,) in combinations(rows, 2))


@pytest.mark.parametrize(("kind", "layout"), [(Double, "d"), (Float, "f")])
def test_every_floating_number_reads_back(kind, layout):
    rng = random.Random(1)
    for _ in range(1000):
        value = kind(*struct.unpack(layout, rng.randbytes(struct.calcsize(layout))))
        assert parse_value(*spell(value)) == value


def test_a_float_is_rounded_once():
    rng = random.Random(2)
    for _ in range(500):
        bits = rng.randrange(1, 0x7F7FFFFF)
        low, high = struct.unpack("2f", struct.pack("2I", bits, bits + 1))
        tie = math.floor((Fraction(low) + Fraction(high)) / 2 * 10**200)
        found = [parse_value(f"{tie + step}e-200", DATATYPES["float"]) for step in (-1, 0, 1)]
        assert found == [Float(low), Float(high if bits % 2 else low), Float(high)]


def test_long_numerals_have_their_values():
    rng = random.Random(3)
    for length in (599, 600, 601, 1201, 4000):
        digits = "1" + "".join(rng.choices("0009", k=length - 1))
        for sign in ("+", "-", "-000"):
            assert parse_value(sign + digits, DATATYPES["integer"]) == int(sign + digits)
        assert spell(-int(digits))[0] == "-" + digits


def test_the_calendar_agrees_with_datetime_and_repeats_every_400_years():
    rng = random.Random(4)
    start = Date(1, 1, 1).local_seconds()
    for ordinal in [*range(1, 1500), *(rng.randrange(1, 3_652_059) for _ in range(1500))]:
        day, cycles = datetime.date.fromordinal(ordinal), rng.randint(-50, 50)
        date = Date(day.year + 400 * cycles, day.month, day.day)
        seconds = start + (ordinal - 1 + 146_097 * cycles) * 86_400
        assert date.local_seconds() == seconds
        assert Date.at(seconds, None) == date
