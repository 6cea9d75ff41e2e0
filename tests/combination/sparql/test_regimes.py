"""Which bindings are answers (SPARQL 1.1 Entailment Regimes), and what is said of the others."""

import pytest

from embedding.regimes.profiles import PROFILES
from tests.combination.sparql.support import ENDLESS, rows, rows_in, sparql
from tests.support import ENTAILMENT, document, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

RDFS, RL, DL = (("--profile", name) for name in ("rdfs", "owl-rl", "owl-dl"))
EITHER = """:Pet rdfs:subClassOf [ owl:unionOf (:Cat :Dog) ] . :Cat rdfs:subClassOf :Tame .
  :Dog rdfs:subClassOf :Tame . :rex a :Pet . :tom a :Pet, :Cat ."""


@pytest.mark.parametrize("profile", PROFILES)
def test_rules_and_graph_under_every_profile(profile):
    rules = "Forall ?x ?y (?y[ex:child -> ?x] :- ?x[ex:parent -> ?y])"
    query = "SELECT * { ?x :child ?y OPTIONAL { ?y :child ?z } }"
    data = ":a :parent :b . :b :parent :c ."
    assert rows(query, "--profile", profile, rules=rules, data=data) == [
        "ex:b ex:a",
        "ex:c ex:b ex:a",
    ]


def test_what_holds_of_every_term_is_matched():
    found = rows("SELECT ?x { ?x a rdfs:Resource }", *RDFS, data=':a :p "text" .')
    assert {"ex:a", "ex:p", "rdf:type", "rdfs:Class"} <= set(found)
    assert all(row.startswith(("ex:", "rdf:", "rdfs:")) for row in found)


def test_only_the_container_properties_of_the_graph_are_bound():
    query = "SELECT ?p { ?p a rdfs:ContainerMembershipProperty . rdf:_7 a rdf:Property }"
    assert rows(query, *RDFS, data=":bag rdf:_2 :b .") == ["rdf:_2"]


def test_a_name_of_the_query_is_no_answer():
    assert rows("SELECT ?x { :new owl:sameAs ?x }", *RL, data=":a :p :b .") == []
    assert sparql("ASK { :new owl:sameAs :new }", *RL, data=":a :p :b .").lines == ["yes"]


def test_the_literals_of_the_axioms_are_no_answers():
    query = "SELECT ?x { ?x owl:sameAs ?x FILTER isLiteral(?x) }"
    assert rows(query, *RL, "--generalized", data=":a :p 7 .") == ["7"]


def test_a_literal_is_a_subject_only_in_generalized_graphs():
    data = ":p rdfs:range :C . :a :p 1, :b ."
    assert rows("SELECT ?x { ?x a :C }", *RDFS, data=data) == ["ex:b"]
    assert sparql("ASK { 1 a :C }", *RDFS, data=data).lines == ["no"]
    assert rows("SELECT ?x { ?x a :C }", *RDFS, "--generalized", data=data) == ["1", "ex:b"]


def test_a_blank_node_is_no_property():
    data = ":p rdfs:subPropertyOf [ rdfs:subPropertyOf :q ] . :a :p :b ."
    assert rows("SELECT ?p { :a ?p :b }", *RDFS, data=data) == ["ex:p", "ex:q"]


def test_computed_values_are_answers_and_other_terms_are_not():
    rules = "ex:a[ex:p -> External(func:numeric-add(1 2)) ex:p -> ex:f(1) ex:p -> _own]"
    found = sparql("SELECT ?x { ex:a ex:p ?x, 3 }", rules=rules)
    assert found.lines == ["?x", "3"]
    assert "[no-rdf-term]" in found.err


def test_a_computed_value_may_be_one_that_the_axioms_have():
    rules = "ex:a[ex:p -> External(func:numeric-subtract(5 4))]"
    assert rows("SELECT ?x { ex:a ex:p ?x }", *RL, rules=rules) == ["1"]


def test_each_name_of_a_thing_is_an_answer():
    data = ":a owl:sameAs :b . :a :p :c ."
    assert rows("SELECT ?x { ?x :p :c }", *RL, data=data) == ["ex:a", "ex:b"]


def test_literals_match_by_value_and_keep_their_spellings():
    data = ':a :n "01"^^xsd:byte . :b :n 1.0 . :c :n 1 .'
    found = rows("SELECT ?x (DATATYPE(?n) AS ?t) (STR(?n) AS ?s) { ?x :n ?n, 1 }", data=data)
    assert found == ['ex:a xsd:byte "01"', 'ex:b xsd:decimal "1.0"', 'ex:c xsd:integer "1"']
    assert rows("SELECT ?x { :a :n ?n OPTIONAL { ?x :n ?n } }", data=data) == [
        "ex:a",
        "ex:b",
        "ex:c",
    ]
    assert len(rows("SELECT DISTINCT ?n { ?x :n ?n }", data=data)) == 1
    assert rows("SELECT ?x { ?x :n 1.0 }", "--datatypes", "none", data=data) == ["ex:b"]


def test_an_ill_typed_literal_matches_itself():
    data = ':a :n "x"^^xsd:integer . :b :n "y"^^xsd:integer .'
    assert rows('SELECT ?x { ?x :n "x"^^xsd:integer }', data=data) == ["ex:a"]


def test_paths_run_over_the_entailed_triples():
    data = ":p rdfs:subPropertyOf :q . :a :p :b . :b :q :c . :a :items (1 2) ."
    assert rows("SELECT ?x { :a :q+ ?x }", *RDFS, data=data) == ["ex:b", "ex:c"]
    assert rows("SELECT ?x { :a :items/rdf:rest * /rdf:first ?x }", data=data) == ["1", "2"]
    assert rows("SELECT ?x { :new :q* ?x }", data=data) == ["ex:new"]
    assert rows("SELECT ?x { :a (:p|:p) ?x }", data=data) == ["ex:b", "ex:b"]
    assert rows("SELECT ?x { :b !(:q|^:r) ?x }", data=data) == ["ex:a"]


@pytest.mark.parametrize("query", ["SELECT * { ?s :p ?o }", "ASK {}", "CONSTRUCT {} {}"])
def test_unsatisfiable_premises_have_no_answer(query):
    found = sparql(query, *RL, data=":a a owl:Nothing .")
    assert (found.code, found.out) == (1, "")
    assert found.err.startswith("unsatisfiable")


def test_a_budget_leaves_true_rows():
    found = sparql("SELECT ?n { ex:a ex:n ?n }", "--max-facts", 50, rules=ENDLESS)
    assert found.code == 3
    assert {"0", "1", "2"} < set(found.out.split())
    assert "there may be more" in found.err


def test_goal_direction_ends_where_the_closure_does_not():
    assert rows("SELECT ?x { ex:b ex:p ?x }", rules=f"{ENDLESS} ex:b[ex:p -> 1]") == ["1"]


@pytest.mark.usefixtures("growing_memory")
def test_the_algebra_is_held_to_the_budget():
    data = " ".join(f":s{n} :p {n} ." for n in range(1000))
    query = "SELECT * { ?a :p ?b OPTIONAL { ?c :p ?d } OPTIONAL { ?e :p ?f } }"
    found = sparql(query, "--max-memory", "20M", "--count", data=data)
    assert found.code == 3
    assert "--max-memory" in found.err


@pytest.mark.parametrize(
    ("query", "sure"),
    [
        ("?x { ?x a :Pet FILTER NOT EXISTS { ?x a :Tame } }", []),
        ("?x { ?x a :Pet MINUS { ?x a :Tame } }", []),
        ("?x { ?x a :Pet OPTIONAL { ?x a ?c FILTER(?c = :Tame) } }", ["ex:tom"]),
        ("?x { ?x a :Pet BIND(EXISTS { ?x a :Tame } AS ?is) }", ["ex:tom"]),
        ("(COUNT(*) AS ?n) { ?x a :Tame }", []),
        ("?x { ?x a :Tame } ORDER BY ?x LIMIT 1", []),
    ],
)
@pytest.mark.parametrize("profile", ["owl-dl", "owl-full"])
def test_a_row_that_more_matches_could_undo_is_withheld(query, sure, profile):
    """Rex is tame by cases, which the rules do not find."""
    found = sparql(f"SELECT {query}", "--profile", profile, data=EITHER)
    assert (found.code, rows_in(found.out.splitlines())) == (3, sure)
    assert "rows are left out" in found.err


def test_rows_that_can_only_grow_come_with_a_warning():
    found = sparql("SELECT ?x { ?x a :Pet FILTER EXISTS { ?x a :Tame } }", *DL, data=EITHER)
    assert rows_in(found.lines) == ["ex:tom"]
    assert "more may be entailed" in found.err


def test_ask_never_says_no_in_doubt():
    assert sparql("ASK { :rex a :Tame }", *DL, data=EITHER).answer == "unknown"
    assert sparql("ASK { :tom a :Tame }", *DL, data=EITHER)[:] == (0, "yes\n", "")
    assert sparql("ASK { :rex a :Tame }", *RL, data=EITHER).lines == ["no"]


ZOO = """:Cat rdfs:subClassOf :Pet . :Odd rdfs:subClassOf :Cat, [ owl:complementOf :Pet ] .
  :owns a owl:ObjectProperty ; rdfs:range :Pet . :adores rdfs:subPropertyOf :owns .
  :age a owl:DatatypeProperty . :Plant owl:disjointWith :Pet . :fern a :Plant .
  :ann :adores :tom ; rdfs:label "Ann" . :tom a :Cat ; :age 3 . :Cat a :Species ."""


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("?x rdfs:subClassOf :Cat", "ex:Cat ex:Odd owl:Nothing"),
        (":Cat rdfs:subClassOf ?x", "ex:Cat ex:Pet owl:Thing"),
        ("?x rdfs:subPropertyOf :owns", "ex:adores ex:owns"),
        (":adores rdfs:range ?x", "ex:Pet owl:Thing"),
        (":tom a ?x", "ex:Cat ex:Pet owl:Thing"),
        ("?x a :Species", "ex:Cat"),
        ("?x a owl:DatatypeProperty . :tom ?x 3", "ex:age"),
        ("?x a owl:NamedIndividual", "ex:Cat ex:ann ex:fern ex:tom"),
        ("?x rdfs:label []", "ex:ann"),
        ("?x a [ owl:complementOf :Pet ]", "ex:fern"),
        ("?x owl:differentFrom :fern", "ex:tom"),
        ("?x a [ owl:onProperty :owns ; owl:someValuesFrom :Cat ]", "ex:ann"),
        (":ann a [ owl:onProperty :owns ; owl:someValuesFrom ?x ]", "ex:Cat ex:Pet owl:Thing"),
        (":tom a [ owl:onProperty :age ; owl:hasValue ?x ]", "3"),
    ],
)
def test_under_the_direct_semantics_a_pattern_is_an_axiom(pattern, expected):
    found = sparql(f"SELECT ?x {{ {pattern} }}", *DL, data=ZOO)
    assert (" ".join(rows_in(found.lines)), found.err) == (expected, "")


@pytest.mark.parametrize("pattern", [":ann ?p ?x", "?x owl:onProperty ?p"])
def test_what_owl_cannot_read_is_said(pattern):
    assert "more may be entailed" in sparql(f"SELECT * {{ {pattern} }}", *DL, data=ZOO).err


def used_with(profile, *imports):
    write("some.rifps", document("Forall ?x (?x # ex:C :- ?x # ex:B)", *imports))
    write("more.ttl", turtle(""))
    link = f"<some.rifps> <http://www.w3.org/2007/rif#usedWithProfile> <{ENTAILMENT}{profile}> ."
    return f"{link} :A rdfs:subClassOf :B . :a a :A . :b a :B ."


def test_a_graph_names_its_rules_and_its_profile():
    assert rows("SELECT ?x { ?x a :C }", data=used_with("Simple")) == ["ex:b"]
    assert rows("SELECT ?x { ?x a :C }", data=used_with("RDFS")) == ["ex:a", "ex:b"]
    assert rows("SELECT * { ?x rif:usedWithProfile ?y }", data=used_with("RDFS")) == []
    assert rif("entails", "data.ttl", "--ask", "ex:a # ex:C").answer == "entailed"


@pytest.mark.parametrize(("named", "own"), [("Simple", "RDFS"), ("RDFS", "Simple")])
def test_the_higher_profile_governs(named, own):
    data = used_with(named, f"more.ttl {own}")
    assert rows("SELECT ?x { ?x a :C }", data=data) == ["ex:a", "ex:b"]


def test_missing_rules_are_bad_input():
    data = used_with("Simple").replace("some.rifps", "none.rifps")
    assert "data.ttl:2:" in sparql("ASK {}", data=data).refusal
