"""SWRL's built-ins. Most values are examples from XPath Functions and Operators."""

import re

import pytest

from rif.builtins import STANDARD
from rif.vocabulary import SWRLB
from tests.support import ROOT, ask, document, question, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

# A call, and after the arrow the values of ?r; or whether it holds. 'x' is a date, a time or a
# duration, and `x` an xsd:anyURI.
CALLS = """
equal(15 15.0e0) -> yes
equal(?r "a") -> "a"
equal(1 ?r) -> 1
equal('12:00:00Z' '13:00:00+01:00') -> yes
equal("NaN"^^xsd:double "NaN"^^xsd:double) -> no
equal(1 "1") -> no
notEqual(1 "1") -> yes
notEqual(1 1.0e0) -> no
notEqual(ex:a ex:b) -> no
lessThan("B" "a") -> yes
lessThan("a"@en "b"@en) -> yes
lessThan("a"@en "b"@fr) -> no
lessThan('P1Y' 'P13M') -> yes
lessThan('P1M' 'P40D') -> no
lessThanOrEqual(2 2.0e0) -> yes
greaterThan('2004-12-25Z' '2004-12-25+07:00') -> yes
greaterThan("18" 17) -> no
greaterThanOrEqual('PT24H' 'P1D') -> yes
booleanNot(?r "true"^^xsd:boolean) -> "false"^^xsd:boolean
booleanNot("true"^^xsd:boolean ?r) -> "false"^^xsd:boolean
add(?r 1 2 3.5) -> 6.5
add(15.0e0 7 8) -> yes
add(0.3 0.1e0 0.2e0) -> no
add(0.5 0.25e0 0.25) -> yes
add(?r "1" 2) ->
subtract(?r 7 2) -> 5
multiply(?r 2 3 4e0) -> 24e0
divide(?r 9 4) -> 2.25
divide(?r 1 0) ->
divide(?r 1e0 0) -> "INF"^^xsd:double
integerDivide(?r -3.5 3) -> -1
mod(?r 4.5 1.2) -> 0.9
pow(?r 2 100) -> 1267650600228229401496703205376
pow(?r 1.5 2) -> 2.25
pow(?r 2 -3) -> 0.125
pow(?r 0 0) -> 1
pow(?r -1 100000000000000000001) -> -1
pow(?r 16 0.5) -> 4e0
pow(?r -8 0.5) ->
pow(?r 0 -1) ->
unaryPlus(?r -2) -> -2
unaryMinus(?r 0e0) -> -0e0
abs(?r -10.5) -> 10.5
ceiling(?r -10.5) -> -10
floor(?r -10.5e0) -> -11e0
round(?r 2.5) -> 3
round(?r -2.5) -> -2
round(?r -0.2e0) -> -0e0
round(?r 0.49999999999999994e0) -> 0e0
roundHalfToEven(?r 2.5) -> 2
roundHalfToEven(?r 3.567812e3 2) -> 3567.81e0
roundHalfToEven(?r 35612.25 -2) -> 35600
roundHalfToEven(?r "150.015"^^xsd:float 2) -> "150.01"^^xsd:float
roundHalfToEven(?r 7 -99999999999999999999) -> 0
sin(?r 0) -> 0e0
cos(?r 0) -> 1e0
tan(?r 0) -> 0e0
stringEqualIgnoreCase("Straße" "STRASSE") -> yes
stringConcat(?r "un" "grateful" 1) -> "ungrateful1"
substring(?r "metadata" 4 3) -> "ada"
substring(?r "motor car" 6) -> " car"
stringLength(?r "Harp") -> 4
normalizeSpace(?r " The  wealthy\\n curled ") -> "The wealthy curled"
upperCase(?r "abCd0") -> "ABCD0"
lowerCase(?r "ABc!D") -> "abc!d"
translate(?r "--aaa--" "abc-a" "ABC") -> "AAA"
contains("tattoo" "tt") -> yes
containsIgnoreCase("tattoo" "TT") -> yes
startsWith("tattoo" "att") -> no
endsWith("tattoo" "too") -> yes
substringBefore(?r "tattoo" "attoo") -> "t"
substringAfter(?r "tattoo" "tat") -> "too"
matches("abracadabra" "^a.*a$") -> yes
replace(?r "abracadabra" "a(.)" "a$1$1") -> "abbraccaddabbra"
tokenize(?r "1,15,,24" "(,)") -> "1" | "15" | "" | "24"
tokenize(?r "abba" ".?") ->
yearMonthDuration(?r 1 14) -> 'P2Y2M'
yearMonthDuration('P26M' ?r 2) -> 2
dayTimeDuration(?r 1 2 3 4.5) -> 'P1DT2H3M4.5S'
dayTimeDuration('PT123H' 5 ?r 0 0) -> 3
dayTimeDuration('P1Y' ?r 0 0 0) ->
dateTime(?r 1999 5 31 13 20 0.5 "-05:00") -> '1999-05-31T13:20:00.5-05:00'
dateTime('1999-05-31T13:20:00Z' 1999 5 31 13 20 0 ?r) -> "Z"
dateTime('1999-05-31T13:20:00Z' 1999 5 31 14 20 0 "+01:00") -> yes
date(?r 2020 2 29) -> '2020-02-29'
date(?r 2020 2 29 'PT2H') -> '2020-02-29+02:00'
date(?r 2021 2 29 "") ->
date('2020-02-29Z' ?r 2.0e0 29) -> 2020
time(?r 9 5 0 "") -> '09:05:00'
time(?r 9 5 0 ".5") ->
addYearMonthDurations(?r 'P2Y11M' 'P3Y3M' 'P1M') -> 'P6Y3M'
subtractYearMonthDurations(?r 'P2Y11M' 'P3Y3M') -> '-P4M'
multiplyYearMonthDuration(?r 'P2Y11M' 2.3) -> 'P6Y9M'
multiplyYearMonthDurations(?r 'P1M' 2) -> 'P2M'
divideYearMonthDurations(?r 'P2Y11M' 1.5) -> 'P1Y11M'
divideYearMonthDuration(?r 'P2M' 2) -> 'P1M'
addDayTimeDurations(?r 'P2DT12H5M' 'P5DT12H') -> 'P8DT5M'
subtractDayTimeDurations(?r 'P2DT12H' 'P1DT10H30M') -> 'P1DT1H30M'
multiplyDayTimeDurations(?r 'PT2H10M' 2.1) -> 'PT4H33M'
multiplyDayTimeDuration(?r 'PT1H' 2) -> 'PT2H'
divideDayTimeDuration(?r 'P1DT2H30M10.5S' 1.5) -> 'PT17H40M7S'
divideDayTimeDurations(?r 'PT2H' 2) -> 'PT1H'
subtractDates(?r '2000-10-30' '1999-11-28') -> 'P337D'
subtractTimes(?r '11:00:00-05:00' '21:30:00+05:30') -> 'PT0S'
addYearMonthDurationToDateTime(?r '2000-10-30T11:12:00' 'P1Y2M') -> '2001-12-30T11:12:00'
addDayTimeDurationToDateTime(?r '2000-10-30T11:12:00' 'P3DT1H15M') -> '2000-11-02T12:27:00'
addDayTimeDurationToDateTime('2000-01-01T02:00:00+01:00' '2000-01-01T00:00:00Z' 'PT1H') -> yes
subtractYearMonthDurationFromDateTime(?r '2000-10-30T11:12:00' 'P1Y2M') -> '1999-08-30T11:12:00'
subtractDayTimeDurationFromDateTime(?r '2000-10-30T11:12:00' 'P3DT1H15M') -> '2000-10-27T09:57:00'
addYearMonthDurationToDate(?r '2000-10-30' 'P1Y2M') -> '2001-12-30'
addDayTimeDurationToDate(?r '2004-10-30Z' 'P2DT2H30M') -> '2004-11-01Z'
subtractYearMonthDurationFromDate(?r '2000-02-29Z' 'P1Y') -> '1999-02-28Z'
subtractDayTimeDurationFromDate(?r '2000-10-30' 'P3DT1H15M') -> '2000-10-26'
addDayTimeDurationToTime(?r '11:12:00' 'P3DT1H15M') -> '12:27:00'
subtractDayTimeDurationFromTime(?r '11:12:00' 'P3DT1H15M') -> '09:57:00'
subtractDateTimesYieldingYearMonthDuration(?r '2000-10-30T11:12:00' '1999-11-28T09:00:00') -> 'P11M'
subtractDateTimesYieldingYearMonthDuration(?r '1999-11-28T09:00:00' '2000-10-27T11:12:00') -> '-P10M'
subtractDateTimesYieldingDayTimeDuration(?r '2000-10-30T11:12:00' '1999-11-28T09:00:00') -> 'P337DT2H12M'
resolveURI(?r `../g` `http://a/b/c/d;p?q`) -> `http://a/b/g`
resolveURI(?r "g" "b/c") ->
anyURI(?r "http" "a" 80 "/b" "q" "f") -> `http://a:80/b?q#f`
anyURI(?r "urn" "" "" "x:y" "" "") -> `urn:x:y`
anyURI(`http://a:80/b?q` "http" "a" ?r "/b" "q" "") -> 80
listConcat(?r List(1) List() List(2 3)) -> List(1 2 3)
listIntersection(?r List(1 2 3) List(3 1)) -> List(1 3)
listSubtraction(?r List(1 2 3) List(3 1)) -> List(2)
member(?r List(1 ex:a)) -> 1 | ex:a
length(?r List(1 1)) -> 2
first(?r List(1 2)) -> 1
first(?r List()) ->
rest(?r List(1 2)) -> List(2)
sublist(List(1 2 3) List(2 3)) -> yes
sublist(List(1 2 3) List(1 3)) -> no
empty(List(1)) -> no
""".strip().splitlines()  # noqa: E501


def typed(text):
    def literal(found):
        lexical = found[1]
        if "P" in lexical:
            kind = "dayTimeDuration" if re.search("[DT]", lexical) else "yearMonthDuration"
        else:
            kind = "dateTime" if "T" in lexical else "time" if lexical[2] == ":" else "date"
        return f'"{lexical}"^^xsd:{kind}'

    return re.sub("`(.*?)`", r'"\1"^^xsd:anyURI', re.sub("'(.*?)'", literal, text))


def answers(sentences):
    rules = write("rules.rifps", document("\n".join(sentences)))
    return set(rif("query", rules, "--ask", "ex:gives(?call ?r)", "--format", "tsv").lines)


def by_value(rows):
    """A fact keeps the form of a double or a float, and a result has the canonical one."""
    number = r'"([^"]+)"(?=\^\^xsd:(double|float))'
    return {re.sub(number, lambda found: repr(float(found[1])), row) for row in rows}


def test_calls():
    rules, facts = [], []
    for line in CALLS:
        call, _, values = map(str.strip, typed(line).partition(" ->"))
        name = f'"{CALLS.index(line)} {call.partition("(")[0]}"'
        if "?r" in call:
            rules.append(f"Forall ?r (ex:gives({name} ?r) :- External(swrlb:{call}))")
            facts += (f"ex:gives({name} {value})" for value in values.split(" | ") if values)
        else:
            rules.append(f"ex:gives({name} 1) :- External(swrlb:{call})")
            facts += [f"ex:gives({name} 1)"] * (values == "yes")
    assert by_value(answers(rules)) == by_value(answers(facts))


def test_every_builtin_is_tried_and_documented():
    names = {iri.removeprefix(SWRLB) for iri in STANDARD.iris(SWRLB)}
    assert {line.partition("(")[0] for line in CALLS} == names
    section = (ROOT / "docs/builtins.md").read_text().partition("## SWRL's built-ins")[2]
    assert names <= set(re.findall(r"\w+", section))


@pytest.mark.parametrize("order", [1, -1])
def test_a_result_is_computed_once_and_else_compared_by_value(order):
    atoms = ["External(swrlb:multiply(?area ?w 5))", "?x[ex:wide -> ?w]", "?y[ex:covers -> ?area]"]
    rules = f"""
        Forall ?x ?w ?area (?x[ex:area -> ?area] :- And({" ".join(atoms[:2][::order])}))
        Forall ?x ?y ?w ?area (?y[ex:fits -> ?x] :- And({" ".join(atoms[::order])}))"""
    data = ":mat :wide 3 . :rug :covers 15.0e0 . :towel :covers 1 ."
    for goal, answer in {
        ":mat :area 15 . :rug :fits :mat .": "entailed",
        ":mat :area 15.0e0 .": "not entailed",
        ":towel :fits :mat .": "not entailed",
    }.items():
        assert ask(goal, rules=rules, data=data).answer == answer


def test_a_result_in_a_branch_of_an_or():
    condition = "And(Or(External(swrlb:add(?y ?x 1)) External(swrlb:abs(?y -9))) ex:p(?x))"
    rules = write("rules.rifps", document(f"ex:p(1) Forall ?x ?y (ex:q(?y) :- {condition})"))
    assert rif("query", rules, "--ask", "ex:q(?y)", "--count").out == "2\n"
    assert rif("check", rules, "--dialect", "core").code == 0


def test_the_lists_of_a_graph():
    rules = """Forall ?x ?l ?r ?i (?x[ex:later -> ?r  ex:has -> ?i] :- And(?x[ex:items -> ?l]
        External(swrlb:rest(?r ?l)) External(swrlb:member(?i ?r))))"""
    premises = write("rules.rifps", document(rules)), write("d.ttl", turtle(":a :items (1 :b 3) ."))
    assert rif("entails", *premises, *question(":a :later (:b 3) ; :has :b .")).answer == "entailed"
    assert rif("entails", *premises, *question(":a :has 1 .")).answer == "not entailed"
