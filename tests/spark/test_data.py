"""What goes in and what comes out."""

import gzip
import json
import threading
from pathlib import Path

import pytest

from combination import Combination, InputError
from tests.spark.comparing import MASTER, ntriples, on_spark
from tests.support import EX, PREFIXES, document, premises, rif, turtle, write

A, P, Q = (f"<{EX}{name}>" for name in "apq")
COLUMNS = "subject string, predicate string, object string"
COPY = "Forall ?x ?y (?x[ex:q -> ?y] :- ?x[ex:p -> ?y])"


def test_a_folder_is_one_graph_and_each_premise_another(spark):
    write("odd [1]/one.nt", f"\ufeff# a comment\r\n\r\n_:b {P} {A} .\r\n")
    write("odd [1]/deep/two.nq.gz", gzip.compress(f'_:b {P} "x" <{EX}g> .\n'.encode()))
    other = Path(write("other.nt", f"_:b {P} {A} .")).resolve().as_uri()
    result, lines = on_spark(*premises(COPY, "_:b :p :a ."), "odd [1]", other, "--new", "--count")
    assert (result.code, result.out) == (0, "4\n")
    objects = {}
    for subject, key, value, _ in map(str.split, lines):
        assert key == Q
        objects.setdefault(subject, set()).add(value)
    assert sorted(map(sorted, objects.values())) == [['"x"', A], [A], [A]]


def test_bad_lines_and_rules_are_reported_with_their_files(spark):
    good = f"{A} {P} {A} .\n"
    write("bad.nt", good * 200 + f"{A} {P} <a b> .\n" + good)
    write("latin.nt", good.encode() + f'{A} {P} "é" .\n'.encode("latin-1"))
    ntriples("[] a swrl:Imp .", "swrl.nt")
    spark.conf.set("spark.sql.files.maxPartitionBytes", 10_000)  # so that bad.nt is split
    try:
        result, lines = on_spark("bad.nt", "latin.nt", "swrl.nt")
    finally:
        spark.conf.unset("spark.sql.files.maxPartitionBytes")
    assert lines is None
    assert "bad.nt:201:47: error: invalid N-Triples" in result.refusal
    assert "latin.nt:2:48: error: byte 0xE9 is not valid UTF-8" in result.refusal
    assert "swrl.nt holds rules" in result.refusal


def test_a_url_that_is_not_there(spark, scratch):
    result, _ = on_spark((scratch / "absent").as_uri())
    assert "absent" in result.refusal
    assert "Traceback" not in result.refusal


@pytest.mark.parametrize(
    ("data", "rule", "words"),
    [
        (":A owl:disjointWith :B . :x a :A, :B .", "cax-dw", "/x>[rdf:type -> "),
        (":p a owl:FunctionalProperty . :x :p 1, 2 .", "prp-fp", "so 1 = 2, but they differ"),
    ],
)
def test_a_clash_names_its_rule_and_leaves_no_output(spark, data, rule, words):
    result, lines = on_spark(ntriples(data), "--profile", "owl-rl", "--json")
    assert (result.code, lines) == (1, None)
    assert json.loads(result.out)["clash"]["name"] == rule
    assert words in result.err


def test_a_budget_stops_rules_that_never_end(spark):
    rules = "Forall ?n (ex:a[ex:p -> External(func:numeric-add(?n 1))] :- ex:a[ex:p -> ?n])"
    files = *premises(rules), ntriples(":a :p 0 .")
    result = rif("closure", *files, "--spark", MASTER, "--count", "--max-facts", 1)
    assert (result.code, result.out) == (3, "2\n")
    assert "stopped at the limit of 1 derived facts" in result.err


def test_a_dataframe_goes_in_and_comes_out(spark):
    number = f'"01"^^<{PREFIXES["xsd"]}int>'
    triples = spark.createDataFrame([("_:mine", P, number), ("_:mine", P, number)], COLUMNS)
    closure = Combination(document(COPY), turtle(":a :p :a .")).spark_closure(triples)
    assert closure.columns == triples.columns
    expected = [(s, key, o) for s, o in [(A, A), ("_:mine", number)] for key in (P, Q)]
    assert sorted(map(tuple, closure.collect())) == expected


def test_built_ins_that_no_rule_calls_stay_on_the_driver(spark):
    lock = threading.Lock()  # which cannot be pickled
    test = "External(pred:is-literal-string(?y))"
    rule = f"Forall ?x ?y (?x[ex:q -> ?x] :- And(?x[ex:p -> ?y] {test}))"
    c = Combination(document(rule), predicates={"urn:locked": lambda _: lock.locked()})
    closure = c.spark_closure(spark.createDataFrame([(A, P, '"text"')], COLUMNS), new=True)
    assert [*map(tuple, closure.collect())] == [(A, Q, A)]


def test_a_dataframe_that_holds_no_triples(spark):
    with pytest.raises(InputError, match="no column of strings named subject or predicate"):
        Combination().spark_closure(spark.range(1))
    with pytest.raises(InputError, match="not three terms, in the row '# "):
        Combination().spark_closure(spark.createDataFrame([("#", P, A)], COLUMNS))
