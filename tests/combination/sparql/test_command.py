"""`rif query --sparql`: its input, its formats and its messages."""

import io
import json

import pytest
from rdflib import Graph, Literal, URIRef
from rdflib.query import Result

from rif.vocabulary import XS
from tests.combination.sparql.support import rows, sparql
from tests.support import EX, premises, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

DATA = ':a :p :b, "=1+1" . :b :q [ :r 01 ] .'
OPTIONAL = "SELECT ?o ?z { :a :p ?o OPTIONAL { ?o :q/:r ?z } }"


def test_a_query_is_a_file_or_standard_input():
    write("q.rq", "# a comment\nPREFIX my: <http://example.org/>\nselect $o { my:b my:q/:r ?o }")
    assert sparql("q.rq", data=DATA).lines == ["?o", "01"]
    assert rif("query", "data.ttl", "--sparql", "-", stdin="ASK { :a :p :b }").lines == ["yes"]
    assert "no such file" in sparql("none.rq", data=DATA).refusal


def test_star_has_the_variables_in_scope_as_written():
    query = "SELECT * { ?z :p ?a, [] FILTER(?no || true) MINUS { ?z :none ?m } BIND(1 AS ?b) }"
    assert sparql(query, data=DATA).lines[0].split() == ["?z", "?a", "?b"]


def test_names_are_read_as_the_grammar_says():
    data = "<http://example.org/a/b> :p 1 . <http://example.org/x#a:b> :p 2 ."
    assert rows(r"SELECT ?n { :a\/b :p ?n }", data=data) == ["1"]
    assert rows(f"BASE <{EX}> SELECT ?n {{ <x#a:b> <p> ?n }}", data=data) == ["2"]
    assert rows(
        f"PREFIX a: <{EX}> PREFIX b: <{EX}> SELECT ?n {{ ?s a:p ?n ; b:p 2 }}", data=data
    ) == ["2"]


@pytest.mark.parametrize("format", ["json", "tsv"])
def test_rdflib_reads_the_results(format):
    out = sparql(OPTIONAL, "--format", format, data=DATA).out
    found = {tuple(row) for row in Result.parse(io.BytesIO(out.encode()), format=format)}
    assert found == {
        (Literal("=1+1"), None),
        (URIRef(EX + "b"), Literal("01", datatype=XS + "integer", normalize=format == "json")),
    }


def test_csv_has_empty_cells_and_no_formula():
    assert sparql(OPTIONAL, "--format", "csv", data=DATA).lines == ["o,z", "'=1+1,", f"{EX}b,01"]


def test_ask():
    assert sparql("ASK { :a :p :c }", data=DATA).lines == ["no"]
    assert sparql("ASK { :a :p :b }", "--format", "csv", data=DATA).lines == ["true"]
    assert json.loads(sparql("ASK { :a :p :c }", "--json", data=DATA).out)["boolean"] is False


@pytest.mark.parametrize(
    ("query", "count"),
    [(OPTIONAL, 2), ("ASK { ?s ?p ?o }", 1), ("CONSTRUCT { :a :p :c } { ?s ?p ?o }", 1)],
)
def test_count(query, count):
    assert sparql(query, "--count", data=DATA).lines == [str(count)]
    assert json.loads(sparql(query, "--count", "--json", data=DATA).out)["count"] == count


def test_construct_leaves_out_what_is_no_triple():
    query = "CONSTRUCT { ?o :of ?s . ?s :has ?none } { ?s :p ?o }"
    assert sparql(query, data=DATA).lines == ["ex:b ex:of ex:a ."]
    assert sparql("CONSTRUCT WHERE { ?s :p :b }", data=DATA).lines == ["ex:a ex:p ex:b ."]


@pytest.mark.parametrize(
    ("options", "format"), [(["--format", "ttl"], "ttl"), (["--json"], "json-ld")]
)
def test_construct_makes_a_blank_node_for_each_row(options, format):
    out = sparql("CONSTRUCT { [ :from ?s ; :to ?o ] } { ?s :p ?o }", *options, data=DATA).out
    graph = Graph().parse(data=out, format=format)
    assert (len(graph), len({*graph.subjects()})) == (4, 2)


def test_describe_follows_blank_nodes():
    found = sparql("DESCRIBE :b", data=DATA).lines
    assert sorted(line.split()[1] for line in found) == ["ex:q", "ex:r"]
    assert sparql("DESCRIBE ?o { :a :p ?o }", data=DATA).lines == found


def test_the_format_must_suit_the_query():
    assert "gives a table" in sparql(OPTIONAL, "--format", "turtle", data=DATA).refusal
    assert "gives a graph" in sparql("DESCRIBE :a", "--format", "csv", data=DATA).refusal


@pytest.mark.parametrize(
    ("query", "place", "words"),
    [
        ("SELECT * {\n  ?s :p ?o\n  ?o :q ?z }", "3:3", "a full stop"),
        ("SELECT * {\n\t?s :p }", "2:8", "three terms"),
        ("SELECT * { ?s :p ?o OPTINAL { ?o :q ?z } }", "1:21", "did you mean OPTIONAL?"),
        ("SELCT * {}", "1:1", "did you mean SELECT?"),
        ("SELECT * { ?s :p ?o\n", "1:20", "close it with }"),
        ("SELECT * { FILTER(?s = (1) }", "1:28", "a ) is missing"),
        ("SELECT * { ?s foaf:name ?o }", "1:15", "PREFIX foaf:"),
        ('SELECT * { ?s :p "open }', "1:18", "not closed"),
        ("@prefix a: <a:> . ASK {}", "1:1", "no @"),
        ("", "1:1", "ends too soon"),
        ("ASK { :a DISTINCT(:p) ?x }", "1:10", "no path"),
        ("ASK { << :a :p :b >> :q :c }", "1:7", "RDF 1.2"),
        ("SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o }", "1:8", "neither grouped nor aggregated"),
        ("SELECT * { ?s :p ?o } GROUP BY ?s", "1:8", "cannot be grouped"),
        ("SELECT * { ?s :p ?o BIND(1 AS ?o) }", "1:18", "bound already"),
        ("SELECT * { FILTER(COUNT(*) > 1) }", "1:19", "COUNT cannot be used here"),
        ("ASK { _:b :p ?o OPTIONAL { _:b :q ?z } }", "1:7", "two basic graph patterns"),
        ("ASK { VALUES (?a ?b) { (1) } }", "1:7", "UNDEF"),
        ("SELECT * {} LIMIT 1.5", "1:19", "no whole number"),
        ("ASK { FILTER(xsd:integr(1)) }", "1:14", "#integer>?"),
        (f"ASK {{ FILTER({'(' * 200}1{')' * 200}) }}", "1:1", "[too-deep]"),
        ("PREFIX a: <a:>\nINSERT DATA { :a :p :c }", "2:1", "[sparql-update]"),
        ("ASK { SERVICE SILENT <http://example.org/> { ?s ?p ?o } }", "1:7", "--allow-network"),
        ("ASK FROM <http://example.org/g> {}", "1:10", "--map"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_has_its_place_and_its_mend(query, place, words):
    refusal = sparql(write("q.rq", query), data=DATA).refusal
    assert refusal.startswith(f"q.rq:{place}: error: ")
    assert words in refusal


def test_many_patterns_in_a_row():
    chain = " . ".join(f"?x{n} :p ?x{n + 1}" for n in range(200))
    assert rows(f"SELECT ?x0 {{ {chain} }}", data=":a :p :a .") == ["ex:a"]


class TestDatasets:
    RULES = "Forall ?x (?x # ex:B :- ?x # ex:A)"

    @pytest.fixture(autouse=True)
    def _graphs(self, scratch):
        write("graphs/one.ttl", turtle(":p rdfs:domain :A . :x a :A . _:n :q 01 ."))
        write("graphs/two.ttl", turtle(":y :p :z . _:n :q 1 ."))

    def rows(self, query):
        options = "--map", f"{EX}=graphs", "--profile", "rdfs"
        return rows(f"SELECT {query}", *options, rules=self.RULES, data=":d a :A .")

    def test_from_replaces_the_graphs_and_keeps_the_rules(self):
        assert self.rows("?x FROM :one FROM :two { ?x a :B }") == ["ex:x", "ex:y"]
        assert self.rows("?x FROM NAMED :one { ?x a :B }") == []

    def test_each_named_graph_entails_by_itself(self):
        named = "FROM NAMED :one FROM NAMED :two"
        assert self.rows(f"* {named} {{ GRAPH ?g {{ ?x a :B }} }}") == ["ex:one ex:x"]
        assert self.rows(f"?n {named} {{ GRAPH ?g {{ ?x :q ?n }} }}") == ["01", "1"]
        assert self.rows(f"* {named} {{ GRAPH :one {{ ?x :q 1 }} GRAPH :two {{ ?x :q 1 }} }}") == []

    def test_graph_never_fails_in_silence(self):
        query = "SELECT * { GRAPH ?g { ?s ?p ?o } }"
        assert "[no-named-graphs]" in sparql(query, data=DATA).err
        write("quads.trig", turtle(":g { :a :p :b }"))
        assert "FROM NAMED" in rif("query", "quads.trig", "--sparql", query).refusal


def test_a_pattern_is_one_question_however_many_rows_it_meets(monkeypatch):
    from rif.reasoning import Reasoner

    asked, query = [], Reasoner.query
    monkeypatch.setattr(Reasoner, "query", lambda *args: asked.append(args) or query(*args))
    data = " ".join(f":s{n} :p :s{n + 1} ; :n {n} ." for n in range(50))
    pattern = """?a :p ?b OPTIONAL { ?b :n ?n } MINUS { ?a :n 0 } ?b :p+ ?c
      FILTER NOT EXISTS { ?c :n ?m FILTER(?m > ?n + 1) } { SELECT ?a { ?a :n [] } }"""
    found = rif("query", *premises(None, data), "--sparql", f"SELECT * {{ {pattern} }}", "--count")
    assert (found.lines, len(asked)) == (["95"], 6)
