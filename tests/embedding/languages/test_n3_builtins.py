"""N3's built-ins and lists. The values are the Community Group report's, where it has one."""

import pytest

from embedding.languages.n3.builtins import NAMESPACES
from rif.builtins import STANDARD
from tests.support import question, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

HEAD = " ".join(f"@prefix {name}: <{iri}> ." for name, iri in NAMESPACES.items())
MOMENT = '"2023-04-01T18:06:04.5Z"^^xsd:dateTime'
PETS = '("dog" "cat" "penguin" "cat")'

# A body, and the values that it gives ?r.
RESULTS = {
    "(1 2 3 4 5 6 7 8 9 10) math:sum ?r": "55",
    "() math:sum ?r": "0",
    "(7) math:sum ?r": "7",
    '("1.5" 2 " 1e0 ") math:sum ?r': "4.5E0",
    "(2 4 6 8) math:product ?r": "384",
    "(7 2) math:difference ?r": "5",
    "(42 2) math:quotient ?r": "21",
    "(1 0) math:quotient ?r": "",
    "(-7 2) math:integerQuotient ?r": "-3",
    "(10 3) math:remainder ?r": "1",
    "(10.5 3) math:remainder ?r": "",
    "(7 2) math:exponentiation ?r": "49",
    "(7 ?r) math:exponentiation 49": "2.0E0",
    "-2 math:absoluteValue ?r": "2",
    "42 math:negation ?r": "-42",
    "?r math:negation 42": "-42",
    "3.3e0 math:rounded ?r": "3",
    "-2.5 math:rounded ?r": "-2",
    "-2.5 math:floor ?r": "-3",
    "2.1e0 math:ceiling ?r": "3",
    "(1 3.5 2e0) math:max ?r": "3.5",
    "(4 3.5 2e0) math:min ?r": "2.0E0",
    "1.57079632679e0 math:sin ?r": "1.0E0",
    "?r math:sin 1": "1.5707963267948966E0",
    "0 math:cos ?r": "1.0E0",
    "0 math:tan ?r": "0.0E0",
    "1 math:asin ?r": "1.5707963267948966E0",
    "2 math:asin ?r": "",
    "1 math:acos ?r": "0.0E0",
    "1 math:atan ?r": "7.853981633974483E-1",
    "0 math:sinh ?r": "0.0E0",
    "0 math:cosh ?r": "1.0E0",
    "0 math:tanh ?r": "0.0E0",
    "1.57079632679 math:degrees ?r": "8.999999999971946E1",
    "42 math:equalTo ?r": "42",
    "?s math:greaterThan 2 . (?s 1) math:sum ?r . (1 2) math:sum ?s": "4",
    '("hello" " " "world!") string:concatenation ?r': '"hello world!"',
    '(:a 1 true "x"@en "k"^^:T) string:concatenation ?r': '"http://example.org/a1truexk"',
    '("hello world!" "(l)" "[$1]") string:replace ?r': '"he[l][l]o wor[l]d!"',
    '("https://w3c.github.io/N3/spec/" ".*/([^/]+/)$") string:scrape ?r': '"spec/"',
    '("abc" "(x)") string:scrape ?r': "",
    '("%s is %03d, %.1f%%" :a 7 2.26) string:format ?r': '"http://example.org/a is 007, 2.3%"',
    '("%s %s" 1) string:format ?r': "",
    '"héllo" string:length ?r': "5",
    '"aB" string:upperCase ?r': '"AB"',
    '"aB" string:lowerCase ?r': '"ab"',
    '"hello world" crypto:sha ?r': '"2aae6c35c94fcfb415dbe95f408b9ce91ee846ed"',
    f"{MOMENT} time:year ?r": "2023",
    f"{MOMENT} time:month ?r": "4",
    '"2023-04-01" time:day ?r': "1",
    f"{MOMENT} time:hour ?r": "18",
    f"{MOMENT} time:minute ?r": "6",
    f"{MOMENT} time:second ?r": "4",
    f"{MOMENT} time:timeZone ?r": '"Z"',
    "<https://www.w3.org> log:uri ?r": '"https://www.w3.org"',
    '?r log:uri "http://example.org/a"': ":a",
    '"1971-05-05"^^xsd:date log:equalTo ?r': '"1971-05-05"^^xsd:date',
    '("1971-05-05" xsd:date) log:dtlit ?r': '"1971-05-05"^^xsd:date',
    '("k" :T) log:dtlit ?r': '"k"^^:T',
    '("k" xsd:date) log:dtlit ?r': "",
    '(?s ?r) log:dtlit "1971-05-05"^^xsd:date': "xsd:date",
    '("hello" "en") log:langlit ?r': '"hello"@en',
    '(?s ?r) log:langlit "hello"@en': '"en"',
    "(1 2) func:numeric-add ?r": "3",
    '(1 "a") func:numeric-add ?r': "",
    "(1 0) func:numeric-divide ?r": "",
    "(:a) func:upper-case ?r": "",
    f"({MOMENT}) func:year-from-date ?r": "",
    f"({MOMENT}) func:year-from-dateTime ?r": "2023",
    "((:a :b) 1) func:get ?r": ":b",
    "((:a :b) 2) func:get ?r": "",
    "((:a :b) 2) func:remove ?r": "",
    '("1"@en "2"@fr) math:sum ?r': "3",
    '"2023-04-01"@en time:month ?r': "4",
    '"2023-04"^^xsd:gYearMonth time:month ?r': "4",
    '"2023"^^xsd:gYear time:month ?r': "",
    '"18:06:04"^^xsd:time time:minute ?r': "6",
    # The next three are the examples of XSD 1.1, appendix E.3.3.
    '("2000-01-12T12:13:14Z"^^xsd:dateTime "P1Y3M5DT7H10M3.3S"^^xsd:duration) math:sum ?r': (
        '"2001-04-17T19:23:17.3Z"^^xsd:dateTime'
    ),
    '("2000-01"^^xsd:gYearMonth "-P3M"^^xsd:duration) math:sum ?r': '"1999-10"^^xsd:gYearMonth',
    '("PT33H"^^xsd:duration "2000-01-12"^^xsd:date) math:sum ?r': '"2000-01-13"^^xsd:date',
    '("2000-03-30"^^xsd:date "P1D" "P1M") math:sum ?r': '"2000-04-30"^^xsd:date',
    '("P1M" "P1D") math:sum ?r': '"P1M1D"^^xsd:duration',
    '("P1M" "P1D") math:difference ?r': "",
    f"({MOMENT} {MOMENT}) math:sum ?r": "",
    f"({MOMENT} 1) math:sum ?r": "",
    f'({MOMENT} "2023-04-01"^^xsd:date) math:difference ?r': '"PT18H6M4.5S"^^xsd:dayTimeDuration',
    '("2000-03-31"^^xsd:date "P1M") math:difference ?r': '"2000-02-29"^^xsd:date',
    f'("P1D" {MOMENT}) math:difference ?r': "",
    '(2 "PT6H" 3) math:product ?r': '"P1DT12H"^^xsd:dayTimeDuration',
    '("P1D" "P1D") math:product ?r': "",
    '("P1Y" 4) math:quotient ?r': '"P3M"^^xsd:yearMonthDuration',
    '("P1D" "PT6H") math:quotient ?r': "4",
    '("P1Y" "P1D") math:quotient ?r': "",
    '"-P1D" math:absoluteValue ?r': '"P1D"^^xsd:dayTimeDuration',
    '?r math:negation "P1Y"': '"-P1Y"^^xsd:yearMonthDuration',
    f'("2023-04-02"^^xsd:date {MOMENT}) math:min ?r': MOMENT,
    f"(1 {MOMENT}) math:max ?r": "",
    f"?r math:equalTo {MOMENT}": MOMENT,
    '?r list:in ("dog" "cat")': '"dog", "cat"',
}
WITH_LISTS = {
    ":x :pets ?l . ?l list:member ?r": '"dog", "cat", "penguin"',
    ":x :pets ?l . ?l list:length ?r": "4",
    ":x :pets ?l . ?l list:first ?r": '"dog"',
    ":x :pets ?l . ?l list:last ?r": '"cat"',
    ':x :pets ?l . (?l ?r) list:memberAt "cat"': "1, 3",
    ":x :pets ?l . (?l 2) list:memberAt ?r": '"penguin"',
    ":x :pets ?l . (?l -1) list:memberAt ?r": "",
    ':x :pets ?l . ?l list:iterate (?r "cat")': "1, 3",
    ':x :pets ?l . (?l "cat") list:remove ("dog" ?r)': '"penguin"',
    "((:a :b :a) :a) list:remove (?r)": ":b",
    ":x :numbers ?l . ?l math:sum ?r": "9",
    ":x :numbers ?l . ?l math:difference ?r": "5",
    ":x :numbers (?r 2)": "7",
    ":x :numbers ?l . ?l list:reverse (?r [])": "2",
    ":x :numbers ?l . ?l list:rest (?r)": "2",
    "?l list:firstRest (1 (2 3)) . ?l math:sum ?r": "6",
    ":x :nested ?l . ?l list:append ?all . ?all list:length ?r": "3",
    ":x :nested ?l . ?m list:in ?l . ?r :numbers ?m": ":x",
    ":x :none ?l . ?l list:length ?r": "0",
    ":named list:last ?r": "2",
    "(?l (3 4)) list:append (1 2 3 4) . ?l math:sum ?r": "3",
    "(?l ?m) list:append (1 2) . ?l list:length ?r": "0, 1, 2",
    "((1) (2 3)) list:append ?l . ?l rdf:rest ?m . ?m rdf:first ?r": "2",
    "(1 2) rdf:first ?r": "1",
    "(?x ?r ?z) log:equalTo (1 2 3)": "2",
    '?t list:in (:a (1) "s" "k"^^:T) . ?t log:rawType ?r': "log:Other, rdf:List, log:Literal",
    "(:a 1) log:skolem ?s, ?t . (:a 2) log:skolem ?u . ?s log:equalTo ?t ; log:notEqualTo ?u . ?r log:equalTo 1": "1",  # noqa: E501
}
LISTS = f"""
    :x :pets {PETS} ; :numbers (7 2) ; :nested ((7 2) () (3)) ; :none () .
    :named rdf:first 1 ; rdf:rest (2) ."""
TRUE = """
    41 math:lessThan 42 . "42" math:greaterThan 9 . 42 math:notLessThan 42 .
    41 math:notGreaterThan 42 . "41"@en math:lessThan 42 .
    "2030-01-10"^^xsd:date math:lessThan "2030-01-10T00:00:01Z"^^xsd:dateTime .
    "2030-01-10" math:lessThan "2030-01-11"^^xsd:date . "PT24H" math:equalTo "P1D"^^xsd:duration .
    "12:00:00Z"^^xsd:time math:equalTo "13:00:00+01:00"^^xsd:time .
    "1999"^^xsd:gYear math:lessThan "2000"^^xsd:gYear . "P1M" math:lessThan "P1Y" .
    "P1M" math:notEqualTo "P30D" .
    ("2030-01-10T00:00:00Z" "PT1H") math:sum "2030-01-10T06:30:00+05:30"^^xsd:dateTime .
    42 math:equalTo 42.0e0 . 41 math:notEqualTo 42 . (7 8) math:sum 15.0e0 . (7e0 8) math:sum 15 .
    "Cat" string:lessThan "Penguin" . "b" string:greaterThan "B" . "a" string:notLessThan "a" .
    "a" string:notGreaterThan "a" . "hello" string:contains "ll" . :abc string:endsWith "bc" .
    "hello" string:startsWith "he" . "hello" string:containsIgnoringCase "LL" .
    "hello" string:equalIgnoringCase "hELLo" . "hello" string:notEqualIgnoringCase "hell" .
    "a_b c" string:matches "\\\\w+\\\\b(?= c)" . "abc" string:notMatches "^b" .
    :a log:notEqualTo :b .
    "Cat" log:notEqualTo "Cat"@en . 1 log:notEqualTo 1e0 . (1 1e0) pred:numeric-equal true"""
FALSE = """
    42 math:lessThan 42 . "x" math:lessThan 42 . :a math:equalTo :a . (7 8) math:sum 16 .
    "a" string:contains "A" . "a" string:matches "(" . "a" string:notMatches "(" .
    :a log:notEqualTo :a . "1999"^^xsd:gYear math:lessThan 2000 . "x"@en math:notEqualTo 1 .
    "P1M" math:lessThan "P31D" . "P1M" math:notLessThan "P31D" . "P1Y" math:greaterThan "P365D" .
    "2030-01-10"^^xsd:date math:notEqualTo 1 . "2030-01-10"^^xsd:date math:greaterThan "P1D" .
    :a log:equalTo :b . 1 list:in (1e0) . ((1 2)) math:sum 3 . () log:notEqualTo ()"""


def n3(text):
    return write("rules.n3", turtle(HEAD + text))


def triples(text, *options):
    done = rif("closure", n3(text), *options)
    assert "n3-unbound" not in done.err
    return set(done.lines)


@pytest.mark.parametrize(("table", "data"), [(RESULTS, ""), (WITH_LISTS, LISTS)])
def test_results(table, data):
    rules = (f"{{ {body} }} => {{ :case{n} :is ?r }} ." for n, body in enumerate(table))
    found = triples("\n".join([data, *rules]), "--new")
    cases = enumerate(table.values())
    expected = " ".join(f":case{n} :is {values} ." for n, values in cases if values)
    assert {line for line in found if " ex:is " in line} == triples(f"true => {{ {expected} }} .")


def test_tests():
    tests = [*TRUE.split(" ."), *FALSE.split(" .")]
    rules = (f"{{ {test} }} => {{ :case{n} a :True }} ." for n, test in enumerate(tests))
    expected = {f"ex:case{n} rdf:type ex:True ." for n in range(TRUE.count(" .") + 1)}
    assert triples("\n".join(rules)) == expected


def test_every_builtin_is_tried():
    tried = " ".join([*RESULTS, *WITH_LISTS, TRUE])
    for prefix in ("math", "string", "list", "log", "time", "crypto"):
        for iri in STANDARD.iris(NAMESPACES[prefix]):
            assert f"{prefix}:{iri.removeprefix(NAMESPACES[prefix])} " in tried


def test_a_result_is_compared_by_value_with_what_a_triple_gives():
    found = triples(
        """:a :at 1 . :b :at 2.0e0 . :c :at 3 .
        { ?x :at ?i . (?i 1) math:sum ?j . ?y :at ?j } => { ?x :before ?y } .""",
        "--new",
    )
    assert found == {"ex:a ex:before ex:b .", "ex:b ex:before ex:c ."}


def test_a_computed_instant_matches_one_in_another_zone():
    found = triples(
        """:a :at "2030-01-10T00:00:00Z"^^xsd:dateTime .
        :b :at "2030-01-10T02:00:00+01:00"^^xsd:dateTime .
        { ?x :at ?i . (?i "PT1H") math:sum ?j . ?y :at ?j } => { ?x :before ?y } .""",
        "--new",
    )
    assert found == {"ex:a ex:before ex:b ."}


@pytest.mark.parametrize("target", ["ps", "n3", "swrl"])
@pytest.mark.parametrize(
    "body",
    [
        '(?d "P1Y"^^xsd:duration) func:add-yearMonthDuration-to-date ?e',
        "(?d) func:year-from-date ?e",
        '?d math:lessThan "2020-01-01"^^xsd:date',
    ],
)
def test_a_conversion_keeps_a_call_on_dates_and_its_domain(body, target):
    data = write("data.ttl", turtle(':a :on "2014-12-31"^^xsd:date . :b :on 7 .'))
    rules = n3(f"{{ ?x :on ?d . {body} }} => {{ ?x a :Due }} .")
    name = "converted." + target.replace("ps", "rifps")
    converted = write(name, rif("convert", rules, "--to", target).out)
    for premise in (rules, converted):
        assert rif("closure", premise, data, "--new").lines == ["ex:a rdf:type ex:Due ."]


@pytest.mark.parametrize(
    ("head", "goal"),
    [
        ("?x :both ?all", ":a :both (1 2 3) ."),
        ("?x :pair (?x (?all) ())", ":a :pair (:a ((1 2 3)) ()) ."),
        ("[] :of ?x ; :items (?x ?all)", "[] :of :a ; :items (:a (1 2 3)) ."),
        ("?x :new ([ a :N ] ?all)", ":a :new ([ a :N ] (1 2 3)) ."),
    ],
)
def test_a_list_in_a_head_is_a_collection(head, goal):
    rules = n3(f":a :p (1 2) . {{ ?x :p ?l . (?l (3)) list:append ?all }} => {{ {head} }} .")
    closure = rif("closure", rules)
    assert closure.err == ""
    embedded = write("embedded.rifps", rif("embed", rules).out)
    for premise in (rules, write("closure.nt", closure.out), embedded):
        assert rif("entails", premise, *question(goal)).answer == "entailed"
        assert rif("entails", premise, *question(goal.replace("3", "4"))).answer == "not entailed"


def test_the_closure_writes_each_cell_once():
    found = triples(":a :p 1 . { ?x :p ?n } => { ?x :q (?n) } .", "--new")
    assert found == {
        "ex:a ex:q _:term .",
        '_:term rdf:first "1"^^xsd:integer .',
        "_:term rdf:rest rdf:nil .",
    }


def test_a_cyclic_collection_is_no_list():
    data = "_:c rdf:first 1 ; rdf:rest _:c . :a :p _:c ."
    assert triples(data + "{ ?x :p ?l . ?l list:length ?n } => { ?x :n ?n } .", "--new") == set()


def test_backward_rules_take_their_arguments_from_the_goal():
    rules = n3("""
        0 :fib 0 . 1 :fib 1 .
        { ?n :fib ?f } <= { ?n math:greaterThan 1 . (?n 1) math:difference ?a . (?n 2) math:difference ?b .
            ?a :fib ?x . ?b :fib ?y . (?x ?y) math:sum ?f } .""")  # noqa: E501
    assert rif("entails", rules, "--ask", "15[ex:fib -> 610]").answer == "entailed"


def test_two_names_stay_different_when_they_come_to_denote_one_thing():
    rules = (
        ":a owl:sameAs :b ; a :C . { ?x a :C . ?y a :C . ?x log:notEqualTo ?y } => { ?x :o ?y }."
    )
    verdict = rif("entails", n3(rules), "--profile", "owl-rl", *question(":a :o :b ."))
    assert verdict.answer == "entailed"


def test_a_long_list_in_a_head():
    data = f":a :p ({' '.join(map(str, range(500)))}) ."
    found = triples(data + "{ :a :p ?l . ?l list:reverse ?m } => { :a :q ?m } .", "--new")
    assert len(found) == 1 + 2 * 500


def test_an_argument_that_nothing_binds_is_a_warning():
    done = rif("check", n3("\n{ ?x :age ?age . ?aeg math:greaterThan 17 } => { ?x a :Adult } ."))
    assert "rules.n3:3:18: warning: nothing in the body gives this variable" in done.err


def test_the_closure_does_not_copy_a_collection_that_has_a_name():
    text = """:a :p :l . :l rdf:first 1 ; rdf:rest () .
        { ?x :p ?l . ?l list:length 1 } => { ?x :q ?l } ."""
    assert triples(text, "--new") == {"ex:a ex:q ex:l ."}


def test_cells_that_the_profile_derives_make_a_list():
    text = """:head rdfs:subPropertyOf rdf:first . :tail rdfs:subPropertyOf rdf:rest .
        :a :p [ :head 1 ; :tail (2) ] . { ?x :p ?l . ?l math:sum ?n } => { ?x :sum ?n } ."""
    result = rif("entails", n3(text), *question(":a :sum 3 ."), "--profile", "rdfs")
    assert result.answer == "entailed"
