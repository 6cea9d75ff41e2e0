import bz2
import gzip
import json
import lzma
from pathlib import Path

import pyoxigraph as ox
import pytest

from tests.support import EX, premises, rif, spawn, write

pytestmark = pytest.mark.usefixtures("scratch")

COPY = "Forall ?x (ex:b[ex:q -> ?x] :- ex:a[ex:p -> ?x])"
TRIPLE = f"<{EX}a> <{EX}p> <{EX}b> .\n"
AWKWARD = """
    :p rdfs:range :C; rdfs:subPropertyOf _:q, :r . :C rdfs:subClassOf [rdfs:subClassOf :D] .
    :a :p 01, 1.0, "x"@en, "y"^^xsd:integer, [:p []], (1 2); rdf:_3 :b ."""


def closure(*options, rules=None, data=None):
    return rif("closure", *premises(rules, data), *options)


def objects(result, start):
    return [line.removeprefix(start)[1:-2] for line in result.lines if line.startswith(start)]


def test_the_given_and_the_derived_triples():
    assert closure(rules=COPY, data=":a :p :c .").lines == ["ex:a ex:p ex:c .", "ex:b ex:q ex:c ."]
    assert closure("--new", rules=COPY, data=":a :p :c .").lines == ["ex:b ex:q ex:c ."]


def test_only_frames_and_their_bridges_are_triples():
    assert closure(rules="ex:p(ex:a ex:b) ex:a # ex:C ex:C ## ex:D").lines == [
        "ex:C rdfs:subClassOf ex:D .",
        "ex:a rdf:type ex:C .",
        "ex:a rdf:type ex:D .",
    ]


@pytest.mark.parametrize(
    "given",
    [
        ['"01"^^xsd:integer'],
        ['"01"^^xsd:integer', '"1"^^xsd:integer', '"1.0"^^xsd:decimal'],
        ['"01"^^xsd:integer', '"1.0"^^xsd:decimal'],
        ['"a"', '"a"^^xsd:token'],
        ['"a"^^xsd:token'],
        ['"1_000"^^xsd:integer'],
        ['"1e400"^^xsd:double'],
    ],
)
def test_given_spellings_are_kept_and_copied(given):
    for order in (given, given[::-1]):
        result = closure(rules=COPY, data=f":a :p {', '.join(order)} .")
        assert objects(result, "ex:a ex:p") == objects(result, "ex:b ex:q") == given


def test_a_plain_literal_is_copied_as_a_tagged_string():
    given = ['"x"@en', '"x@en"^^rdf:PlainLiteral']
    result = closure(rules=COPY, data=f":a :p {', '.join(given)} .")
    assert (objects(result, "ex:a ex:p"), objects(result, "ex:b ex:q")) == (given, given[:1])


def test_computed_values_have_their_canonical_spelling():
    rules = "ex:a[ex:p -> External(func:numeric-add(1.25 1.25)) ex:p -> External(xsd:int(007))]"
    assert objects(closure(rules=rules), "ex:a ex:p") == ['"2.5"^^xsd:decimal', '"7"^^xsd:integer']


def test_another_spelling_of_a_given_triple_is_not_new():
    assert closure("--new", rules="ex:a[ex:p -> 1]", data=":a :p 01 .").lines == []


def test_equal_things_share_their_triples():
    assert closure(rules="ex:a = ex:b ex:n = 5", data=":a :p :n . :n :q :c .").lines == [
        'ex:a ex:p "5"^^xsd:integer .',
        "ex:a ex:p ex:n .",
        'ex:b ex:p "5"^^xsd:integer .',
        "ex:b ex:p ex:n .",
        "ex:n ex:q ex:c .",
    ]


@pytest.mark.parametrize("version", ["1.0", "1.1"])
@pytest.mark.parametrize("profile", ["simple", "rdf", "rdfs", "d"])
def test_the_empty_graph_has_nothing_to_tell(profile, version):
    assert closure("--profile", profile, "--rdf-version", version, data="") == (0, "", "")


def test_what_holds_of_every_graph_is_left_out_unless_given_or_asked_for():
    data = ":a rdf:_2 :b . :c a rdfs:Resource ."
    assert closure("--profile", "rdfs", data=data).lines == [
        "ex:a rdf:_2 ex:b .",
        "ex:a rdfs:member ex:b .",
        "ex:c rdf:type rdfs:Resource .",
    ]
    everything = closure("--profile", "rdfs", "--all", data=data).lines
    assert "ex:a rdf:type rdfs:Resource ." in everything
    assert "rdf:_2 rdfs:subPropertyOf rdfs:member ." in everything
    assert "rdf:type rdfs:range rdfs:Class ." in everything
    assert not [line for line in everything if "_:" in line]


def test_what_only_a_rule_makes_universal_is_kept():
    lines = closure(rules="Forall ?x (?x # rdfs:Resource)", data=":a :p :b .").lines
    assert "ex:a rdf:type rdfs:Resource ." in lines


@pytest.mark.parametrize("options", [[], ["--new"], ["--all"], ["--new", "--generalized"]])
def test_the_count_is_that_of_the_triples(options):
    given = [*premises(COPY + " ex:a = ex:z", AWKWARD), "--profile", "rdfs", *options]
    lines = rif("closure", *given).lines
    assert rif("closure", *given, "--count").lines == [str(len(set(lines)))]
    assert json.loads(rif("closure", *given, "--count", "--json").out)["count"] == len(lines)


@pytest.mark.parametrize("extension", ["nt", "ttl", "rdf", "jsonld", "trig", "nq"])
def test_the_output_is_legal_rdf_in_the_format_of_its_name(extension):
    given = [*premises(COPY, AWKWARD), "--profile", "rdfs", "--all"]
    assert rif("closure", *given, "-o", f"out.{extension}") == (0, "", "")
    assert rif("closure", *given, "--format", extension).out == Path(f"out.{extension}").read_text()
    read = list(ox.parse(path=f"out.{extension}"))
    assert len(read) == len(rif("closure", *given).lines)


def test_generalized_triples_are_written_only_on_request():
    data = ":p rdfs:range :C . :a :p 1 ."
    triple = '"1"^^xsd:integer rdf:type ex:C .'
    assert triple not in closure("--profile", "rdfs", "--all", data=data).lines
    assert triple in closure("--profile", "rdfs", "--generalized", data=data).lines
    write("odd.nt", '"x" _:p "y" .\n')
    assert "--generalized" in rif("closure", "odd.nt").refusal
    assert rif("closure", "odd.nt", "--generalized").lines == ['"x" _:p "y" .']
    assert "[unwritable]" in rif("closure", "odd.nt", "--generalized", "--format", "ttl").refusal


def test_the_blank_nodes_of_different_files_stay_apart():
    write("one.nt", f'_:b <{EX}p> "1" .\n_:b_1 <{EX}p> "2" .\n')
    write("two.nt", f'_:b <{EX}p> "3" .\n')
    lines = rif("closure", "one.nt", "two.nt", "./one.nt", *premises("_b[ex:p -> 4]")).lines
    assert len({line.split()[0] for line in lines}) == len(lines) == 4


def test_a_term_that_rdf_lacks_becomes_a_blank_node_with_a_warning():
    result = closure(rules="ex:a[ex:p -> List(1) ex:p -> ex:f(1) ex:p -> _local]")
    assert [term[:2] for term in objects(result, "ex:a ex:p")] == ["_:"] * 3
    assert "[no-rdf-term]" in result.err


def test_the_bytes_are_the_same_in_every_process():
    given = [*premises(COPY + " ex:a = ex:z ex:a[ex:p -> ex:f(_l)]", AWKWARD), "--profile", "rdfs"]
    given += [write("more.nt", f"_:q <{EX}p> _:b1 .\n"), "--format", "turtle"]
    here = rif("closure", *given)
    assert here.code == 0
    for seed in ("1", "2"):
        assert spawn("closure", *given, PYTHONHASHSEED=seed) == here


def test_unsatisfiable_premises_leave_the_output_alone():
    result = closure("-o", write("out.nt", "old"), rules="1 = 2", data=":a :p :b .")
    assert result[:2] == (1, "")
    assert result.err.startswith("unsatisfiable")
    assert Path("out.nt").read_text() == "old"


def test_a_failed_write_leaves_the_output_alone(scratch):
    assert (
        "[unwritable]" in closure("-o", write("out.rdf", "old"), data=r':a :p "\u0001" .').refusal
    )
    assert Path("out.rdf").read_text() == "old"
    assert sorted(path.name for path in scratch.iterdir()) == ["data.ttl", "out.rdf"]
    assert "cannot write no/out.nt" in closure("-o", "no/out.nt", data="").refusal


def test_a_budget_gives_the_triples_so_far():
    rules = "Forall ?x (ex:a[ex:n -> External(func:numeric-add(?x 1))] :- ex:a[ex:n -> ?x])"
    result = closure("--max-facts", "20", rules=rules, data=":a :n 0 .")
    assert result.code == 3
    assert '"3"^^' in result.out
    assert result.err.startswith("unknown: there may be more")


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_a_file_is_compressed_if_its_name_says_so(suffix, module):
    name = f"out.ttl.{suffix}"
    assert closure("-o", name, data=":a :p :b .").code == 0
    assert module.decompress(Path(name).read_bytes()).startswith(b"@prefix")
    assert rif("closure", name).out == TRIPLE


def test_with_a_file_the_count_and_json_go_to_standard_output():
    assert closure("--count", "-o", "one.nt", data=":a :p :b .").out == "1\n"
    summary = json.loads(closure("--json", "-o", "two.nt", data=":a :p :b .").out)
    assert (summary["answer"], summary["count"]) == ("satisfiable", 1)
    assert Path("one.nt").read_text() == Path("two.nt").read_text() == TRIPLE


def test_json_without_a_file_is_json_ld():
    result = closure("--json", data=":a :p :b .")
    assert json.loads(result.out) == [{"@id": EX + "a", EX + "p": [{"@id": EX + "b"}]}]
    assert "[usage]" in closure("--json", "--format", "turtle", data="").err
