import pytest

from rif import model as m
from rif.checks import check_condition, check_documents
from rif.errors import RifWarning
from rif.vocabulary import PRED, RIF_IRI, XS
from tests.rif.syntax.texts import brief, document, faults, ps

pytestmark = pytest.mark.filterwarnings("error")

FAULTS = {
    "ex:p(?x ?x)": "2:6 free-variable: the variable ?x is not declared",
    "_p() :- And(Exists ?x (_q(?x)) _q(?x))": "2:35 free-variable: the variable ?x is not declared",
    "Forall ?x ?x (_p(?x))": "2:11 duplicate-variable: ?x is declared twice in one Forall",
    "ex:p(ex:p ex:p)": (
        "2:6 multiple-contexts: ex:p is an individual here, but a predicate at t:2:1"
    ),
    "_f(_f(1))": "2:4 multiple-contexts: _f is a function here, but a predicate at t:2:1",
    '"p"(1)': '2:1 literal-as-symbol: the literal "p" cannot be a predicate',
    "_p(1(2))": "2:4 literal-as-symbol: the literal 1 cannot be a function",
    "_p(a -> 1 a -> 2)": "2:1 duplicate-argument: _p has 2 arguments named a",
    '_p("twelve"^^xsd:integer)': '2:4 ill-typed-literal: "twelve" is no xsd:integer',
    '_p("300"^^xsd:byte)': '2:4 ill-typed-literal: "300" is no xsd:byte',
    "_p(External(ex:f(1)))": "2:13 unknown-builtin: ex:f is no built-in",
    "_p(External(func:count()))": "2:13 builtin-arity: func:count takes 1 argument, not 0",
    '_p(External(func:substring("a")))': (
        "2:13 builtin-arity: func:substring takes 2 or 3 arguments, not 1"
    ),
    "_p(External(pred:is-list(1)))": (
        "2:13 builtin-kind: pred:is-list is a predicate, so it cannot stand as a term"
    ),
    "_p() :- External(func:count(1))": (
        "2:18 builtin-kind: func:count is a function, so it cannot stand as a formula"
    ),
    "_p(External(func:count(a -> 1)))": (
        "2:13 builtin-named-arguments: the built-in func:count takes no named arguments"
    ),
}


@pytest.mark.parametrize("text", FAULTS)
def test_faults(text):
    assert brief(faults(check_documents, [document(text)])) == [FAULTS[text]]


@pytest.mark.parametrize(
    "text",
    [
        "Forall ?x ?unused (_p(?x) :- And(Exists ?x (_q(?x)) _q(?x)))",
        '_a[rdf:type -> xsd:int] _p(External(xsd:int("1")))',
        '(* ex:p ex:p[?free -> "x"^^xsd:int] *) ex:p()',
        "_p(a -> 1) _p(a -> 1 b -> 2)",
    ],
)
def test_well_formed(text):
    check_documents([document(text)])


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("_p() :- External(pred:numeric-greater-then(1 2))", "pred:numeric-greater-than?"),
        ("_p() :- External(func:numeric-equal(1 2))", "pred:numeric-equal?"),
        ("Forall ?item (_p(?Item))", "did you mean ?item?"),
        ('_p(" 1"^^xsd:int)', "white space"),
        ('_p("31.1.2020"^^xsd:date)', "2020-01-31"),
    ],
)
def test_hints(text, hint):
    [fault] = faults(check_documents, [document(text)])
    assert hint in fault.hint


def test_all_faults_come_together_and_in_order():
    one, two = document('_p("x"^^xsd:int ?y)\nex:p()', "one"), document("_q(ex:p _p)", "two")
    assert [(str(fault.at), fault.code) for fault in faults(check_documents, [one, two])] == [
        ("one:2:4", "ill-typed-literal"),
        ("one:2:17", "free-variable"),
        ("two:2:4", "multiple-contexts"),
    ]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ('_p("a"^^ex:type "b"^^ex:type)', "unknown-datatype"),
        ("_p(1) _p(1 2) _p(3 4)", "mixed-arity"),
        ("_p(<http://a/%> <http://a/%>)", "bad-iri"),
    ],
)
def test_warnings_come_once(text, code):
    with pytest.warns(RifWarning) as caught:
        check_documents([document(text)])
    assert [warning.message.fault.code for warning in caught] == [code]


def test_only_recognised_datatypes_have_ill_typed_literals():
    tree = document('_p("x"^^xsd:int "x"^^xsd:date "x"^^ex:type)')
    recognised = [XS + "date", "http://example.org/type"]
    [fault] = faults(check_documents, [tree], datatypes=recognised)
    assert fault.message == '"x" is no xsd:date'


def test_conditions():
    check_condition(ps("ex:p(?x)"), free_variables=True)
    [fault] = faults(check_condition, ps("ex:p(?x)"), free_variables=False)
    assert fault.hint == "declare it: Exists ?x (...)"
    found = faults(check_condition, ps('Exists ?x ?x (_p("x"^^xsd:int))'), free_variables=True)
    assert [fault.code for fault in found] == ["duplicate-variable", "ill-typed-literal"]


def test_a_tree_from_a_program_cannot_assert_a_builtin():
    call = m.Atom(m.Const(PRED + "is-list", RIF_IRI), (m.List(),))
    with pytest.warns(RifWarning, match="missing-external"):
        [fault] = faults(check_documents, [m.Document(group=m.Group((call,)))])
    assert fault.code == "builtin-in-head"
