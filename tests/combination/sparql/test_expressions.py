"""Operators, functions and aggregates. The values are those of SPARQL 1.1, sections 17 and 18.5."""

import re

import pytest

from combination import Combination
from tests.support import shortened, turtle

NOW = '"2011-01-10T14:45:13.815-05:00"^^xsd:dateTime'
ERROR = None
EXPRESSIONS = {
    "1 + 2 * 3 - 4": "3",
    "7 -2": "5",
    "7 - -2": "9",
    "1/2": "0.5",
    "4/2": "2.0",
    "1.5 + 1.5": "3.0",
    "1 + 1e0": '"2.0E0"^^xsd:double',
    "1/0": ERROR,
    "1e0/0": '"INF"^^xsd:double',
    "0.1 + 0.2 = 0.3": "true",
    "-01": '"-01"^^xsd:integer',
    "+1.50": '"+1.50"^^xsd:decimal',
    "-(1)": "-1",
    "1e0": '"1e0"^^xsd:double',
    "0.0000001": "0.0000001",
    '1 + "1"': ERROR,
    "1 = 1.0e0": "true",
    "sameTerm(1, 01)": "false",
    '"NaN"^^xsd:double = "NaN"^^xsd:double': "false",
    '"a" < "b" && false < true': "true",
    '"a" < 1': ERROR,
    '"a" = 1': "false",
    '"a"^^:t = "b"^^:t': ERROR,
    '"a"^^:t = "a"^^:t': "true",
    '"a"@en = "a"@EN': "true",
    ':a != "a"': "true",
    f'{NOW} = "2011-01-10T19:45:13.815Z"^^xsd:dateTime': "true",
    '"2020-01-31"^^xsd:date + "P1M"^^xsd:duration': '"2020-02-29"^^xsd:date',
    '"2020-01-03"^^xsd:date - "2020-01-01"^^xsd:date': '"P2D"^^xsd:dayTimeDuration',
    "true || 1/0": "true",
    "false || 1/0": ERROR,
    "1/0 && false": "false",
    '!""': "true",
    '!"x"^^xsd:integer': "true",
    "!:a": ERROR,
    "2 IN ()": "false",
    "2 IN (1/0, 2)": "true",
    "2 NOT IN (3, 1/0)": ERROR,
    "2 NOT IN (2.0)": "false",
    "rdf:nil IN (rdf:nil)": "true",
    'IF(0, 1/0, "no")': '"no"',
    "COALESCE(?none, 1/0, 3)": "3",
    "COALESCE()": ERROR,
    "isBlank(BNODE()) && BNODE() != BNODE()": "true",
    'BNODE("a") = BNODE("a")': "true",
    'isNumeric("1200"^^xsd:byte)': "false",
    "isURI(:a) && isLiteral(1)": "true",
    "STR(:a)": '"http://example.org/a"',
    "STR(01)": '"01"',
    "STR(BNODE())": ERROR,
    'LANG("a"@en)': '"en"',
    'DATATYPE("a"@en)': "rdf:langString",
    'DATATYPE("1"^^xsd:byte)': "xsd:byte",
    'IRI("x/../b")': "ex:b",
    'IRI("a b")': ERROR,
    'STRDT("iiii", :roman)': '"iiii"^^ex:roman',
    'STRLANG("chat", "en")': '"chat"@en',
    'STRLEN("a\tb\\U0001F600")': "4",
    'STRLEN("\\u0041BCDE")': "5",
    'SUBSTR("foobar"@en, 4, 1)': '"b"@en',
    'SUBSTR("foobar", 4)': '"bar"',
    'UCASE("foo"@en)': '"FOO"@en',
    'STRSTARTS("foobar"@en, "foo")': "true",
    'STRENDS("foobar", "bar"@en)': ERROR,
    'CONTAINS("foobar", "oba")': "true",
    'STRBEFORE("abc"@en, "bc")': '"a"@en',
    'STRBEFORE("abc"@en, "z")': '""',
    'STRAFTER("abc"@en, "")': '"abc"@en',
    'ENCODE_FOR_URI("Los Angeles"@en)': '"Los%20Angeles"',
    'CONCAT("foo"@en, "bar"@en)': '"foobar"@en',
    'CONCAT("foo"@en, "bar")': '"foobar"',
    'CONCAT("foo")': '"foo"',
    "CONCAT()": '""',
    'langMatches("fr-BE", "FR") && !langMatches("", "*") && !langMatches("fry", "fr")': "true",
    'REGEX("Alice", "^ali", "i")': "true",
    'REGEX("a", "(")': ERROR,
    'REPLACE("abab", "B.", "Z", "i")': '"aZb"',
    "ABS(-1.5)": "1.5",
    "ROUND(-2.5)": "-2.0",
    "ROUND(2.5e0)": '"3.0E0"^^xsd:double',
    "CEIL(-10.5)": "-10.0",
    "FLOOR(-10.5)": "-11.0",
    f"YEAR({NOW}) + MONTH({NOW}) + DAY({NOW}) + HOURS({NOW}) + MINUTES({NOW})": "2081",
    f"SECONDS({NOW})": "13.815",
    f"TIMEZONE({NOW})": '"-PT5H"^^xsd:dayTimeDuration',
    f"TZ({NOW})": '"-05:00"',
    'TIMEZONE("2011-01-10T14:45:13"^^xsd:dateTime)': ERROR,
    "NOW() = NOW() && DATATYPE(NOW()) = xsd:dateTime && MONTH(NOW()) > 0": "true",
    "RAND() < 1 && UUID() != UUID() && STRLEN(STRUUID()) = 36": "true",
    'MD5("abc")': '"900150983cd24fb0d6963f7d28e17f72"',
    'SHA1("abc")': '"a9993e364706816aba3e25717850c26c9cd0d89d"',
    'xsd:integer(" 12 ")': "12",
    "xsd:integer(1.9e0)": "1",
    'xsd:integer("1.5")': ERROR,
    "xsd:decimal(true)": "1.0",
    'xsd:boolean("0")': "false",
    "xsd:string(:a)": '"http://example.org/a"',
    "func:numeric-mod(7, 4)": "3",
    "EXISTS { :a :n 1 } && NOT EXISTS { :a :n 7 }": "true",
}
AGGREGATES = {
    "(COUNT(*) AS ?v) { ?s :n ?n }": ["4"],
    "(COUNT(DISTINCT ?n) AS ?v) { ?s :n ?n }": ["3"],
    "(COUNT(DISTINCT *) AS ?v) { ?s :n [] }": ["2"],
    "(COUNT(*) AS ?v) { ?s :none ?n }": ["0"],
    "(COUNT(*) AS ?v) { ?s :none ?n } GROUP BY ?s": [],
    "(SUM(?n) AS ?v) { ?s :n ?n } GROUP BY ?s ORDER BY ?s": ["3", "12.5"],
    "(SUM(DISTINCT ?n) AS ?v) { ?s :n ?n }": ["13.5"],
    "(SUM(?o) AS ?v) { :a ?p ?o }": [ERROR],
    "(AVG(?n) AS ?v) { :a :n ?n }": ["1.5"],
    "(AVG(?n) + SUM(?n) AS ?v) { :a :none ?n }": ["0"],
    "(MAX(?n) - MIN(?n) AS ?v) { ?s :n ?n }": ["9.5"],
    "(MAX(?n) AS ?v) { ?s :none ?n }": [ERROR],
    "(SAMPLE(?t) AS ?v) { ?s :n ?n OPTIONAL { ?s :t ?t } }": ['"x"'],
    '(GROUP_CONCAT(?t; SEPARATOR="|") AS ?v) { ?s :n ?n ; :t ?t }': ['"x|x"'],
    "(SUM(?n) AS ?sum) (?sum * 2 AS ?v) { :a :n ?n }": ["6"],
    "(?s AS ?v) { ?s :n ?n } GROUP BY ?s HAVING (SUM(?n) > 5) (true)": ["ex:b"],
    "(?s AS ?v) { ?s :n ?n } GROUP BY ?s HAVING EXISTS { ?s :t ?t }": ["ex:a"],
    "(COUNT(*) AS ?v) { ?s :n ?n } GROUP BY (?n > 1) ORDER BY DESC(COUNT(*))": ["3", "1"],
    "?v { ?s :n ?n } GROUP BY (?n > 1 AS ?v) ORDER BY ?v": ["false", "true"],
    "?v { ?s :n ?v } ORDER BY DESC(?v) LIMIT 2 OFFSET 1": ["2", "2"],
    "?v { ?s :n ?v } ORDER BY ?v LIMIT 0": [],
    'DISTINCT ?v { VALUES ?v { "b" 10 :z UNDEF 9.5 "a" 10 } } ORDER BY ?v': [
        *(ERROR, "ex:z", "9.5", "10", '"a"', '"b"')
    ],
    "?v { VALUES ?v { } }": [],
    "?v { VALUES () { () () } BIND(1 AS ?v) }": ["1", "1"],
    "?v { :a :n ?v } VALUES (?v) { (2) (3) }": ["2"],
    "?v { :a :n ?v FILTER(false) }": [],
}


@pytest.fixture(scope="module")
def values():
    combination = Combination(turtle(':a :n 1, 2 ; :t "x" . :b :n 2, 10.5 .'))

    def shown(term):
        text = f'"{term}"^^<{term.datatype}>' if getattr(term, "datatype", None) else term.n3()
        numbers = r'"(-?(?:0|[1-9]\d*))"..xsd:integer|"(-?\d+\.\d+)"..xsd:decimal'
        return re.sub(f'{numbers}|"(true|false)"..xsd:boolean', r"\1\2\3", shortened(text))

    def values(query):
        rows = combination.sparql(f"BASE <http://example.org/> SELECT {query}").bindings
        found = ({str(name): term for name, term in row.items()} for row in rows)
        return [shown(row["v"]) if "v" in row else ERROR for row in found]

    return values


@pytest.mark.parametrize("expression", EXPRESSIONS)
def test_expression(values, expression):
    assert values(f"({expression} AS ?v) {{}}") == [EXPRESSIONS[expression]]


@pytest.mark.parametrize("query", AGGREGATES)
def test_modifiers_and_aggregates(values, query):
    assert values(query) == AGGREGATES[query]
