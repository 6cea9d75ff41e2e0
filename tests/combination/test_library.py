import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from rdflib import RDF, RDFS, BNode, Dataset, Graph, Literal, Namespace, URIRef

import rif
from combination import (
    Answer,
    Combination,
    Incomplete,
    InputError,
    RifError,
    RifWarning,
    Undecided,
    Unsatisfiable,
)
from rif import Fault, model
from tests.support import ENTAILMENT, EX, document, turtle, write

pytestmark = [
    pytest.mark.usefixtures("scratch"),
    pytest.mark.filterwarnings("ignore:.*(appears in no premise|is empty)"),
]

ex = Namespace(EX)
INVERSE = document("Forall ?x ?y (?y[ex:q -> ?x] :- ?x[ex:p -> ?y])")
COUNTING = document(
    "ex:a[ex:n -> 0] Forall ?x (ex:a[ex:n -> External(func:numeric-add(?x 1))] :- ex:a[ex:n -> ?x])"
)
GIVEN, DERIVED = (ex.a, ex.p, ex.b), (ex.b, ex.q, ex.a)


def graph_of(*triples):
    graph = Graph()
    graph += triples
    return graph


def test_the_kinds_of_premise():
    dataset = Dataset()
    dataset.add((*GIVEN, ex.named))
    data = turtle(":a :p :b .")
    graphs = [
        data,
        write("my data (1).ttl", data),
        graph_of(GIVEN),
        dataset,
        [GIVEN],
        iter([GIVEN]),
    ]
    for given in graphs:
        assert Combination(INVERSE, given).entails("ex:b[ex:q -> ex:a]")
    for rules in (write("rules.rifps", INVERSE), Path("rules.rifps"), rif.parse(INVERSE)):
        assert Combination(rules, [GIVEN]).entails("ex:b[ex:q -> ex:a]")
    assert Combination().satisfiable()


def test_the_kinds_of_goal():
    formula = next(model.rules(rif.parse(document("ex:b[ex:q -> ex:a]"))))
    text = turtle(":b :q [] .")
    goals = [formula, text, write("goal.ttl", text), Path("goal.ttl"), graph_of(DERIVED), [DERIVED]]
    for goal in goals:
        assert Combination(INVERSE, [GIVEN]).entails(goal).answer == "entailed"
        assert Combination(INVERSE).entails(goal).answer == "not entailed"


def test_a_goal_uses_the_prefixes_of_an_rdflib_graph():
    graph = graph_of(GIVEN)
    graph.bind("my", ex)
    assert Combination(graph).entails("my:a[my:p -> my:b]")


@pytest.mark.parametrize("wrong", [None, 5, b"ex:p(1)", model.Var("x"), model.Group()])
def test_another_type_is_a_type_error(wrong):
    for call in (Combination, Combination().entails, Combination().query):
        with pytest.raises(TypeError):
            call(wrong)


@pytest.mark.parametrize(
    ("premise", "options", "code"),
    [
        ("absent.ttl", {}, "missing-file"),
        ("absent (1).ttl", {}, "missing-file"),
        (document("ex:p(?x)"), {}, "free-variable"),
        ([("a", "p", "b")], {}, "not-a-term"),
        ([], {"profile": "rdfz"}, "unknown-profile"),
        ([], {"rdf_version": "2"}, "option"),
        ([], {"timeout": 0}, "option"),
        ([], {"datatypes": [ex.type]}, "unknown-datatype"),
    ],
)
def test_bad_input_is_raised_at_once(premise, options, code):
    with pytest.raises(InputError) as caught:
        Combination(premise, **options)
    assert [fault.code for fault in caught.value.faults] == [code]


def test_an_empty_text_is_no_path():
    assert Combination("").satisfiable()


def test_options_may_be_rdflib_terms():
    write("lib/zoo.ttl", turtle(":a :p 01 ."))
    rules = document("", EX + "zoo Simple")
    options = {"map": {URIRef(EX): Path("lib")}, "profile": URIRef(ENTAILMENT + "RDFS")}
    goal = "And(ex:a[ex:p -> 1] ex:a # rdfs:Resource)"
    assert Combination(rules, datatypes=[Literal(1).datatype], **options).entails(goal)
    assert not Combination(rules, datatypes="none", **options).entails(goal)


def test_an_unknown_verdict_has_no_truth_value():
    verdict = Combination(COUNTING, max_facts=20).entails("ex:a[ex:n -> -1]")
    assert verdict.answer is Answer.UNKNOWN
    assert "raise it with `max_facts`" in verdict.reason
    with pytest.raises(Undecided) as caught:
        bool(verdict)
    assert caught.value.verdict is verdict


def test_unsatisfiable_premises():
    combination = Combination(document("1 = 2"))
    verdict = combination.satisfiable()
    assert (bool(verdict), verdict.clash.rule) == (False, "1 = 2")
    with pytest.warns(RifWarning, match="entailed-by-clash"):
        assert combination.entails("Or()").clash == verdict.clash
    with pytest.raises(Unsatisfiable, match="no model"):
        combination.closure()
    with pytest.raises(Unsatisfiable, match="no model"):
        combination.query("ex:p(?x)")


def test_a_stopped_closure_is_raised_with_what_it_has():
    with pytest.raises(Incomplete) as caught:
        Combination(COUNTING, max_facts=20).closure()
    assert (ex.a, ex.n, Literal(3)) in caught.value.partial


def test_exceptions_can_cross_between_processes():
    for premise, options in [(document("1 = 2"), {}), (COUNTING, {"max_facts": 9}), ("p(", {})]:
        with pytest.raises(RifError) as caught:
            Combination(premise, **options).closure()
        assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_the_closure_is_a_new_graph():
    graph = graph_of(GIVEN)
    namespaces = list(graph.namespaces())
    combination = Combination(INVERSE, graph)
    assert set(combination.closure()) == {GIVEN, DERIVED}
    assert set(combination.closure(new=True)) == {DERIVED}
    assert (set(graph), list(graph.namespaces())) == ({GIVEN}, namespaces)
    assert (ex.a, RDF.type, RDFS.Resource) in Combination(graph, profile="rdfs").closure(all=True)


def test_a_graph_is_read_when_it_is_given():
    graph = graph_of(GIVEN)
    combination = Combination(graph)
    graph.remove(GIVEN)
    assert combination.entails([GIVEN])


def test_literals_keep_their_spelling():
    closure = Combination(turtle(':a :p 01, "1"^^xsd:boolean, "a  b"^^xsd:token .')).closure()
    assert sorted(map(str, closure.objects())) == ["01", "1", "a  b"]


def test_the_blank_nodes_of_the_caller_come_back_as_they_are():
    node = BNode()
    combination = Combination(INVERSE, [(ex.a, ex.p, node)], [(node, ex.r, ex.c)])
    assert set(combination.closure(new=True)) == {(node, ex.q, ex.a)}
    assert combination.query("?x[ex:q -> ex:a ex:r -> ex:c]") == [(node,)]


def test_a_blank_node_of_a_file_is_one_node_in_all_results():
    premises = turtle("_:b :p 1 ."), turtle("_:b :p 2 ."), document("_b[ex:p -> 3]")
    combination = Combination(*premises)
    nodes = [combination.query(f"?x[ex:p -> {n}]")[0].x for n in (1, 2, 3)]
    assert len(set(nodes)) == 3
    with pytest.warns(RifWarning, match="no-rdf-term"):
        closure = combination.closure()
    assert [closure.value(node, ex.p).value for node in nodes] == [1, 2, 3]
    assert Combination(*premises).query("?x[ex:p -> 1]")[0].x != nodes[0]


def test_rows_go_by_position_and_by_name():
    (row,) = Combination(document('ex:p(ex:a "x"@en List())')).query("ex:p(?who ?says ?list)")
    assert tuple(row) == (row.who, row["says"], row[2])
    assert tuple(row) == (ex.a, Literal("x", lang="en"), model.List())


def test_a_query_without_variables_has_one_row_or_none():
    combination = Combination(document("ex:p(1)"))
    assert (combination.query("ex:p(1)"), combination.query("ex:p(2)")) == ([()], [])


def test_no_question_changes_a_later_answer():
    combination = Combination(document("Forall ?x (?x # ex:T)"), [GIVEN], profile="rdfs")
    before = set(combination.closure(all=True))
    assert combination.entails("And(ex:new # ex:T rdf:_9 # rdf:Property)")
    assert not combination.entails("ex:f(ex:other) = 1")
    assert set(combination.closure(all=True)) == before


def test_a_stopped_question_does_not_spoil_the_next():
    combination = Combination(COUNTING, max_facts=100)
    assert combination.entails("ex:a[ex:n -> -1]").answer is Answer.UNKNOWN
    assert combination.entails("ex:a[ex:n -> 5]")


def test_nothing_is_printed(capfd):
    rules = document('ex:a[ex:p -> External(func:numeric-add("a" 1))]')
    with pytest.warns(RifWarning) as caught:
        Combination(rules, turtle(':a :p "x"^^xsd:integer, "y"^^xsd:boolean .')).closure()
    assert {warning.message.fault.code for warning in caught} == {"outside-domain", "no-rdf-term"}
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("syntax", ["ps", "xml"])
def test_a_document_survives_serialize_and_parse(syntax):
    tree = rif.parse(document("(* ex:label *) ex:p(List(1 | ex:t) _k)", EX + "unfollowed"))
    assert rif.parse(rif.serialize(tree, syntax)) == tree


def test_parse_takes_an_absolute_base():
    assert rif.parse("<p>()", base=EX) == rif.parse(document("ex:p()"))
    with pytest.raises(InputError, match="invalid-base"):
        rif.parse("<p>()", base="here")


def test_parse_checks_and_serialize_wants_a_tree():
    with pytest.raises(InputError, match="free-variable"):
        rif.parse(document("ex:p(?x)"))
    with pytest.raises(TypeError):
        rif.serialize(document())


def test_a_gap_is_a_plain_fault_to_its_caller():
    rules = document("ex:n(0) Forall ?x (ex:n(ex:f(?x)) :- ex:n(?x))")
    (gap,) = (
        Combination(rules, max_facts=50).entails("Exists ?x (And(ex:n(?x) ex:n(ex:g(?x))))").gaps
    )
    assert repr(gap.code) == "'budget'"
    assert {Fault("budget", gap.message, gap.at, gap.hint)} == {gap}


def test_a_thread_may_outlive_the_main_one():
    program = """import threading
from rif.support.threads import map_ahead
def work():
    threading.main_thread().join()
    print(*map_ahead(abs, [-1, -2]))
threading.Thread(target=work).start()"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "1 2\n"
