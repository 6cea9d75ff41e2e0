import random
import subprocess
import sys
import warnings
from contextlib import suppress

import pytest

from rif import model as m
from rif.errors import InputError, RifWarning
from rif.input import lalr
from rif.input.source import Source
from rif.syntax import read_condition
from rif.syntax.presentation.reader import GRAMMAR
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, XS, XS_STRING
from tests.rif.syntax.texts import EX, brief, document, faults, ps


@pytest.mark.parametrize(
    ("text", "lexical", "symspace"),
    [
        ("ex:a.b-c", EX + "a.b-c", RIF_IRI),
        ("<../a>", EX + "a", RIF_IRI),
        ('"a"^^rif:iri', EX + "base/a", RIF_IRI),
        ("_a", "a", RIF_LOCAL),
        ("-01", "-01", XS + "integer"),
        ("1.50", "1.50", XS + "decimal"),
        ("1e3", "1e3", XS + "double"),
        (r'"a\"\n\u00e9\U0001F600"', 'a"\né\U0001f600', XS_STRING),
        ('"a"@en-GB', "a@en-GB", PLAIN_LITERAL),
        ('"a@en"^^rif:text', "a@en", PLAIN_LITERAL),
        ('"1"^^<type>', "1", EX + "base/type"),
    ],
)
def test_constants(text, lexical, symspace):
    assert ps(f"ex:p({text})").args == (m.Const(lexical, symspace),)


@pytest.mark.parametrize(
    ("tolerated", "standard"),
    [
        ("ex:a[ex:b->1]", "ex:a[ex:b -> 1]"),
        ("ex:p(1, 2)", "ex:p(1 2)"),
        ("Forall ?x, ?y (ex:p(?x ?y))", "Document(Group(Forall ?x ?y (ex:p(?x ?y))))"),
        ("Forall (1 = 2) ex:p()", "Document(Group(1 = 2 ex:p()))"),
        ("Group(And(ex:p() ex:q()))", "Group(ex:p() ex:q())"),
        ("?a[?b -> ?c[?d -> ?e]]", "And(?a[?b -> ?c] ?c[?d -> ?e])"),
        ("?a # ?c[?d -> ?e]", "And(?a # ?c ?a[?d -> ?e])"),
        ("# a comment\nex:p()\n## another one\n", "ex:p()"),
        ("?a\n  # ex:C", "?a # ex:C"),
        ("Base(<http://a/>) <p>()", "<http://a/p>()"),
    ],
)
def test_tolerated_forms(tolerated, standard):
    assert ps(tolerated) == ps(standard)


def test_a_bare_namespace_is_read_with_a_warning():
    with pytest.warns(RifWarning, match="syntax of the drafts"):
        assert ps("Prefix(a http://a/) a:p()") == ps("<http://a/p>()")


def test_an_annotation_goes_to_the_largest_construct():
    [rule] = ps("(* ex:rule *) (* ex:head *) ex:p() :- ex:q()").group.sentences
    assert rule.annotation.id.lexical == EX + "rule"
    assert rule.head.annotation.id.lexical == EX + "head"


def test_positions():
    atom = ps('\n  ex:p("é"\n\t?x)')
    assert [node.at[1:] for node in m.walk(atom)] == [(2, 3), (2, 3), (2, 8), (3, 2)]


def test_a_builtin_without_external_warns_once():
    with pytest.warns(RifWarning) as caught:
        bare = ps("And(pred:is-list(xs:int(1)) pred:is-list(2))")
    assert bare == ps("And(External(pred:is-list(External(xs:int(1)))) External(pred:is-list(2)))")
    assert [warning.message.fault.code for warning in caught] == ["missing-external"] * 2


ERRORS = {
    "exx:p(ey:a)": [
        "1:1 undeclared-prefix: the prefix 'exx' is not declared",
        "1:7 undeclared-prefix: the prefix 'ey' is not declared",
    ],
    "Group(\n ex:p(1)": ["1:6 unbalanced: this '(' is never closed"],
    "ex:p(1]": ["1:7 unbalanced: found ']', but the '(' at line 1, column 5 is still open"],
    'ex:p("a)': ["1:6 unclosed-string: this string is never closed"],
    "ex:p(1).": ["1:8 syntax: unexpected '.'"],
    "ex:p(2020-01-01)": ["1:10 syntax: '-' cannot continue the term before it"],
    "forall ?x (ex:p(?x))": ["1:1 syntax: 'forall' is no keyword, constant or variable"],
    "ex:p() :-": ["1:10 syntax: expected a formula, but found the end of the text"],
    "ex:a[ex:p 1]": ["1:11 syntax: expected '->', but found '1'"],
    "Or(ex:p()) :- ex:q()": [
        "1:1 condition-in-head: Or(...) is a condition and cannot be a conclusion"
    ],
    "External(pred:is-list(1)) :- ex:q()": [
        "1:1 builtin-in-head: the built-in pred:is-list cannot be a conclusion"
    ],
}


@pytest.mark.parametrize("text", ERRORS)
def test_errors(text):
    assert brief(faults(ps, text)) == ERRORS[text]


def test_a_whole_message():
    [fault] = faults(document, "Group(\n  exx:p(ex:a))", "rules.rifps")
    assert fault.describe() == (
        "rules.rifps:3:3: error: the prefix 'exx' is not declared [undeclared-prefix]\n"
        "    exx:p(ex:a))\n"
        "    ^\n"
        "  hint: did you mean 'ex'? If not, declare it: Prefix(exx <http://example.org/>)"
    )


@pytest.mark.parametrize(
    "text",
    [
        "Forall ?x (If ex:p(?x) Then Do(Retract(ex:p(?x))))",
        "Forall ?x such that ?x # ex:C (ex:p(?x))",
        "ex:p() :- Not(ex:q())",
        "ex:p() :- INeg(ex:q())",
        "Do(Assert(ex:p()))",
        "Group rif:forwardChaining 10 (ex:p())",
    ],
)
def test_production_rules(text):
    [fault] = faults(ps, text)
    assert "RIF-PRD" in fault.message


@pytest.mark.parametrize("text", ["", "_p() :- _q()", "Document()"])
def test_a_goal_is_a_condition(text):
    [fault] = faults(read_condition, Source.from_text(text))
    assert fault.code == "not-a-condition"


def test_a_condition_that_opens_as_turtle_does():
    text = "<urn:a> # List(\n<urn:b> <urn:c> <urn:d>)"
    assert read_condition(Source.from_text(text)) == ps(text)


def test_damaged_texts_raise_nothing_but_input_errors():
    words = """(* ex:n ex:n [ ex:a -> "s" ] *) Document ( Base(<b>) Prefix(a <c>) Import(<d>)
        Group ( Forall ?x ?y ( And ( ?x # ex:C ex:p ( k -> List ( 1 | ?y ) ) ) :- Or ( ?x = ex:f ( )
        Exists ?z ( External ( pred:is-list ( ?z ) ) ) ?x [ ?y -> ?x ## _c ] ) ) ) )""".split(" ")  # noqa: SIM905
    rng = random.Random(0)
    with warnings.catch_warnings(action="ignore"):
        for _ in range(1500):
            damaged = words[:]
            at = rng.randrange(len(words))
            damaged[at : at + rng.randrange(3)] = rng.choices([*words, "\n#"], k=rng.randrange(3))
            with suppress(InputError):
                ps(" ".join(damaged))


def test_the_stored_table_is_that_of_the_grammar():
    stored = GRAMMAR.with_suffix(".json").read_text()
    assert stored == lalr.serialized(GRAMMAR), f"run: python -m rif.input.lalr {GRAMMAR}"


def test_reading_imports_no_heavy_library():
    program = (
        "import sys; from rif import syntax; from rif.input import source;"
        "syntax.read(source.Source.from_text('_p()'));"
        "sys.exit(bool({'lark', 'lxml'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
