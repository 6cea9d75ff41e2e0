"""A literal keeps the datatype and the text that it was written with, wherever rules copy it."""

from random import Random

import pytest
from rdflib import RDF, RDFS, Graph, Literal, Namespace

from combination import Combination, owlrl
from combination.problem import Options, Problem
from rif.input.source import Source
from tests.proofs import checked
from tests.support import rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

EX = Namespace("http://example.org/")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")
LOG = "http://www.w3.org/2000/10/swap/log#"
N3 = f"""@prefix log: <{LOG}> .
@prefix math: <http://www.w3.org/2000/10/swap/math#> .
@prefix list: <http://www.w3.org/2000/10/swap/list#> .
"""
OTHERS = ':y :other 7 . :z :other "07"^^xsd:byte .'
SEVEN = ':a :n "7"^^xsd:int . '


def premises(data, rules=""):
    files = [write("data.ttl", turtle(data))]
    if rules.startswith("{"):
        files.append(write("rules.n3", turtle(N3 + rules)))
    elif rules.startswith("SWRL"):
        files.append(write("rules.swrl", f"@prefix : <{EX}> .\n{rules.removeprefix('SWRL')}"))
    elif rules:
        files.append(write("rules.rifps", f"Document(Prefix(ex <{EX}>) Group({rules}))"))
    return files


def short(text):
    for noise in ("<", ">", '"', str(EX), str(XSD)):
        text = text.replace(noise, "")
    return text


def closure(*args):
    """The subjects and objects of `:out`."""
    lines = short(rif("closure", *args).out).splitlines()
    return sorted(line.replace(" out ", " ")[:-2] for line in lines if line.split()[1] == "out")


def shown(rows):
    return sorted(short(f"{s} {o}^^{o.datatype}") for s, o in rows)


COPIES = {
    "subproperty": ("rdfs", SEVEN + ":n rdfs:subPropertyOf :m . :m rdfs:subPropertyOf :out .", ""),
    "equivalent": ("owl-rl", SEVEN + ":n owl:equivalentProperty :out .", ""),
    "same property": ("owl-rl", SEVEN + ":n owl:sameAs :out .", ""),
    "inverses": ("owl-rl", SEVEN + ":n owl:inverseOf :m . :m owl:inverseOf :out .", ""),
    "chain": (
        "owl-rl",
        ':a :p :b . :b :n "7"^^xsd:int . :out owl:propertyChainAxiom (:p :n) .',
        "",
    ),
    "hasValue": ("owl-rl", ':a a [ owl:onProperty :out ; owl:hasValue "7"^^xsd:int ] .', ""),
    "DL subproperty": (
        "owl-dl",
        SEVEN + ":n a owl:DatatypeProperty ; rdfs:subPropertyOf :out . :out a owl:DatatypeProperty"
        " . :other a owl:DatatypeProperty .",
        "",
    ),
    "DL hasValue": (
        "owl-dl",
        ":out a owl:DatatypeProperty . :other a owl:DatatypeProperty . :a a :C . :C a owl:Class ;"
        ' rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :out ; owl:hasValue "7"^^xsd:int ].',
        "",
    ),
    "other subject": (
        "simple",
        ':a :p :b . :b :n "7"^^xsd:int .',
        "{?x :p [:n ?v]} => {?x :out ?v}.",
    ),
    "join": ("simple", SEVEN, "{ :y :other ?v . ?x :n ?v } => { ?x :out ?v } ."),
    "predicate": (
        "simple",
        SEVEN,
        "Forall ?x ?v (ex:p(?v ?x) :- Or(?x[ex:n -> ?v] ?x[ex:m -> ?v]))"
        " Forall ?x ?v ?w (?x[ex:out -> ?w] :- And(ex:p(?v ?x) ?w = ?v))",
    ),
    "RIF fact": ("simple", "", 'ex:a[ex:also -> 7  ex:out -> "7"^^xsd:int]'),
    "RIF atom": (
        "simple",
        "",
        'ex:p(ex:a "7"^^xsd:int) Forall ?x ?v (?x[ex:out -> ?v] :- ex:p(?x ?v))',
    ),
    "RIF head": ("simple", ":a :n 7 .", 'Forall ?x (?x[ex:out -> "7"^^xsd:int] :- ?x[ex:n -> 7])'),
    "N3 head": ("simple", ":a a :C .", '{ ?x a :C } => { ?x :also 7 ; :out "7"^^xsd:int } .'),
    "SWRL head": ("simple", ":a a :C .", 'SWRL C(?x) -> out(?x, "7"^^xsd:int)'),
    "SWRL copy": ("simple", SEVEN, "SWRL n(?x, ?v) ^ swrlb:lessThan(?v, 9) -> out(?x, ?v)"),
    "new node": (
        "simple",
        SEVEN + ":b :n 7 .",
        "{ ?x :n ?v } => { ?x :has [ :v ?v ] } . { :a :has [ :v ?v ] } => { :a :out ?v } .",
    ),
    "item": ("simple", ':a :l ("7"^^xsd:int) .', "{?x :l ?l . ?v list:in ?l} => {?x :out ?v}."),
    "item beside other lists": (
        "simple",
        ':a :l (:k "7"^^xsd:int) . :b :m (7 :k) .',
        "{ ?x :l ?l . ?l list:member ?v . ?v log:notEqualTo :k } => { ?x :out ?v } .",
    ),
    "item by its place": (
        "simple",
        ':a :l (7 "7"^^xsd:int 7) .',
        "{?x :l (?u ?v ?w)} => {?x :out ?v}.",
    ),
    "last item": (
        "simple",
        ':a :l (7 "7"^^xsd:int) .',
        "{ ?x :l ?l . ?l list:last ?v } => { ?x :out ?v } .",
    ),
    "first of a cell": (
        "simple",
        ':a :l ("7"^^xsd:int :k) . :b :m (7 :j) .',
        "{ ?x :l [ rdf:first ?v ] . (1) list:length 1 } => { ?x :out ?v } .",
    ),
    "made": ("simple", ":a :n 7 .", "{?x :n ?n . (?n xsd:int) log:dtlit ?v} => {?x :out ?v}."),
}


@pytest.mark.parametrize("others", [OTHERS, ":y :other 7 ."])
@pytest.mark.parametrize("name", COPIES)
def test_a_copy_keeps_its_datatype(name, others):
    profile, data, rules = COPIES[name]
    files = premises(data + others, rules)
    assert closure(*files, "--profile", profile) == ["a 7^^int"]
    known = Combination(*files, profile=profile)
    assert shown(known.query(f"?x[<{EX.out}> -> ?v]")) == ["a 7^^int"]
    asked = f"""SELECT ?x ?v {{ ?x <{EX.out}> ?v
        FILTER(DATATYPE(?v) = <{XSD.int}> && STR(?v) = "7" && sameTerm(?v, "7"^^<{XSD.int}>)) }}"""
    assert shown(known.sparql(asked)) == ["a 7^^int"]


@pytest.mark.parametrize(
    ("profile", "data", "rules", "expected"),
    [
        (
            "rdfs",
            ':n rdfs:subPropertyOf :out . :a :n 1.0 . :b :n 01 . :c :n 1 . :d :n "1"^^xsd:int, 1 .',
            "",
            ["a 1.0^^decimal", "b 01^^integer", "c 1^^integer", "d 1^^int", "d 1^^integer"],
        ),
        (
            "rdfs",
            ':n rdfs:subPropertyOf :out . :a :n "k"^^xsd:token . :b :n "k" .',
            "",
            ["a k^^token", "b k"],
        ),
        (
            "owl-rl",
            ":a owl:sameAs :b ; :out 7.0 . " + OTHERS,
            "",
            ["a 7.0^^decimal", "b 7.0^^decimal"],
        ),
        ("rdfs", SEVEN + ":n rdfs:subPropertyOf :out . :a :out 7 .", "", ["a 7^^integer"]),
        ("simple", SEVEN, "{ (3 4) math:sum ?v } => { :b :out ?v } .", ["b 7^^integer"]),
        ("simple", SEVEN, "ex:b[ex:out -> 7]", ["b 7^^integer"]),
        ("simple", "", 'ex:b[ex:out -> "07"^^xsd:short]', ["b 07^^short"]),
        ("simple", "", '{ ("07" xsd:short) log:dtlit ?v } => { :b :out ?v } .', ["b 07^^short"]),
    ],
)
def test_each_triple_has_its_own_forms(profile, data, rules, expected):
    args = (*premises(data, rules), "--profile", profile)
    assert closure(*args) == expected
    assert int(rif("closure", *args, "--count").out) == len(rif("closure", *args).out.splitlines())


THROUGH_A_TERM = [
    "{ ?x :n ?v } => { ?x :l (?v) } . { ?x :l (?v) } => { ?x :out ?v } .",
    "{ ?x :n ?v } => { ?x :l (?v) } . { ?x :l [ rdf:first ?v ] } => { ?x :out ?v } .",
    "{ ?x :n ?v . ?w list:in (?v) } => { ?x :out ?w } .",
    "Forall ?x ?v (ex:p(ex:f(?x ?v)) :- ?x[ex:n -> ?v])"
    " Forall ?x ?v (?x[ex:out -> ?v] :- ex:p(ex:f(?x ?v)))",
    "Forall ?x ?v ?w (?x[ex:out -> ?w] :- And(?x[ex:n -> ?v]"
    " External(pred:list-contains(List(?v) ?w))))",
]


@pytest.mark.parametrize("rules", THROUGH_A_TERM)
def test_a_value_keeps_its_datatype_in_a_term_that_a_rule_builds(rules):
    files = premises(SEVEN + ':b :n 2.0 . :c :n "k"^^xsd:token .', rules)
    assert closure(*files) == ["a 7^^int", "b 2.0^^decimal", "c k^^token"]


def test_dtlit_reads_an_item_of_a_list_that_a_rule_builds():
    rules = "{?x :n ?v} => {?x :l (?v)} . {?x :l (?v) . (?s ?t) log:dtlit ?v} => {?x :out ?t} ."
    assert closure(*premises(SEVEN, rules)) == ["a int"]


def test_a_derived_cell_has_one_item():
    rules = "{ :a :l (?u ?v) } => { :a :out (?v ?u) } ."
    files = premises(":a :l (1.0 2) . :b :l (1 :k) .", rules)
    cells = [*Combination(*files).closure().subjects(RDF.first)]
    assert len(cells) == len(set(cells)) == 6


def test_a_query_on_given_triples_shows_their_forms():
    rows = Combination(*premises(OTHERS)).query(f"?x[<{EX.other}> -> ?v]")
    assert shown(rows) == ["y 7^^integer", "z 07^^byte"]


@pytest.mark.parametrize(
    "pattern", ["?x (:p|:out)+ ?v", "?x :p*/:out ?v", "?v (^:p|^:out)+ ?x", "?x :p*/:out+ ?v"]
)
def test_a_path_ends_in_the_form_of_its_last_step(pattern):
    data = SEVEN + ":n rdfs:subPropertyOf :out . :c :p :a . :b :n 7 ."
    asked = f"PREFIX : <{EX}> SELECT ?x ?v {{ {pattern} FILTER isLiteral(?v) }}"
    rows = Combination(*premises(data), profile="rdfs").sparql(asked)
    assert shown(rows) == ["a 7^^int", "b 7^^integer", "c 7^^int"]


def test_forms_follow_updates():
    known = Combination(*premises(":n rdfs:subPropertyOf :out . :b :n 7 ."), profile="rdfs")
    asked, triple = f"?x[<{EX.out}> -> ?v]", (EX.a, EX.n, Literal("7", datatype=XSD.int))
    assert shown(known.query(asked)) == ["b 7^^integer"]
    known.add([triple, (EX.c, EX.n, Literal("7", datatype=XSD.long))])
    assert shown(known.query(asked)) == ["a 7^^int", "b 7^^integer", "c 7^^long"]
    known.remove([triple])
    known.add([(EX.a, EX.n, Literal("7", datatype=XSD.byte))])
    assert shown(known.query(asked)) == ["a 7^^byte", "b 7^^integer", "c 7^^long"]


@pytest.mark.parametrize("semantics", [owlrl.RDFS_Semantics, owlrl.OWLRL_Semantics])
def test_the_owlrl_interface_keeps_datatypes(semantics):
    graph = Graph().parse(data=turtle(SEVEN + ":n rdfs:subPropertyOf :out . :b :n 7 ."))
    owlrl.DeductiveClosure(semantics).expand(graph)
    assert shown(graph.subject_objects(EX.out)) == ["a 7^^int", "b 7^^integer"]


PARTS = "{ ?x :n ?v . (?text ?type) log:dtlit ?v } => { ?x :out ?text, ?type } ."


@pytest.mark.parametrize(
    ("profile", "data", "rules", "expected"),
    [
        ("simple", ":a :n 12.0 . :b :n 12 .", PARTS, ["a 12.0", "a decimal", "b 12", "b integer"]),
        ("simple", ':a :n "k"^^:T . :b :n :c .', PARTS, ["a T", "a k"]),
        (
            "simple",
            ':a :n "chat"@fr .',
            PARTS,
            ["a chat", "a http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"],
        ),
        ("rdfs", ':m rdfs:subPropertyOf :n . :a :m "07"^^xsd:int .', PARTS, ["a 07", "a int"]),
        ("owl-rl", ":a :n :c . :c owl:sameAs 7 .", PARTS, ["a 7", "a integer"]),
        ("simple", "", "{} => { :a :n 7.00 } . " + PARTS, ["a 7.00", "a decimal"]),
        ("simple", "", "{ (3 4) math:sum ?v } => { :a :n ?v } . " + PARTS, ["a 7", "a integer"]),
        ("simple", "", "{ (?s ?t) log:dtlit 7.0 } => { :a :out ?t } .", ["a decimal"]),
        (
            "simple",
            SEVEN + ":b :n 7 .",
            "{ ?x :n ?v . (?s xsd:int) log:dtlit ?v } => { ?x :out ?s } .",
            ["a 7"],
        ),
        (
            "simple",
            ":a :l (7.0) .",
            "{ ?x :l ?l . ?l list:member ?v } => { ?x :n ?v } . " + PARTS,
            ["a 7.0", "a decimal"],
        ),
        (
            "simple",
            "",
            '{ ("07" xsd:long) log:dtlit ?v } => { :a :n ?v } . ' + PARTS,
            ["a 07", "a long"],
        ),
    ],
)
def test_dtlit_reads_what_was_written(profile, data, rules, expected):
    assert closure(*premises(data + OTHERS, rules), "--profile", profile) == expected


@pytest.mark.parametrize(
    ("data", "datatype"), [(":a :m 7.0 .", "xsd:decimal"), (':a :m "chat"@fr .', "rdf:langString")]
)
def test_a_proof_through_dtlit_is_checked(data, datatype):
    files = premises(f"{data} :m rdfs:subPropertyOf :n . {OTHERS}", PARTS)
    problem = Problem(files, Options(profile="rdfs"))
    report, replay = checked(problem, Source.from_text(turtle(f":a :out {datatype} .")))
    assert report["answer"] == "entailed"
    replay(report)


def test_dtlit_in_a_goal():
    files = premises(":a :m 7.0 . :m rdfs:subPropertyOf :n ." + OTHERS)
    known = Combination(*files, profile="rdfs")
    asked = f"And(?x[<{EX.n}> -> ?v] External(<{LOG}dtlit>(?s ?t ?v)))"
    assert [(str(row.s), row.t) for row in known.query(asked)] == [("7.0", XSD.decimal)]
    for datatype, holds in [("decimal", True), ("integer", False)]:
        goal = f"Exists ?x ?v ?s ({asked.replace('?t', f'xsd:{datatype}')})"
        report, replay = checked(Problem(files, Options(profile="rdfs")), Source.from_text(goal))
        assert (bool(known.entails(goal)), report["answer"] == "entailed") == (holds, holds)
        if holds:
            replay(report)


@pytest.mark.parametrize("seed", range(10))
def test_copies_are_those_of_rules_that_never_look_at_values(seed):
    """The closure by terms, computed naively, but for other forms of a given triple."""
    pick = Random(seed).choice
    nodes, keys = [EX[f"s{n}"] for n in range(5)], [EX[f"p{n}"] for n in range(5)]
    types = [XSD.int, XSD.integer, XSD.long, XSD.byte]
    given = {
        (pick(nodes), pick(keys), Literal(pick("12"), datatype=pick(types))) for _ in range(12)
    }
    links = {(pick(nodes), EX.link, pick(nodes)) for _ in range(4)}
    below = {(pick(keys), RDFS.subPropertyOf, pick(keys)) for _ in range(4)}
    expected, size = set(given), 0
    while size < (size := len(expected)):
        expected |= {(s, q, o) for s, p, o in expected for r, _, q in below if r == p}
        expected |= {(t, p, o) for s, p, o in expected for t, _, u in links if u == s}
    by_value = {(s, p, o.value) for s, p, o in given}
    expected = given | {(s, p, o) for s, p, o in expected if (s, p, o.value) not in by_value}
    rule = "{ ?t :link ?s . ?s ?p ?o . ?p a :Key } => { ?t ?p ?o } ."
    kinds = [(key, RDF.type, EX.Key) for key in keys]
    known = Combination([*given, *links, *below, *kinds], *premises("", rule), profile="rdfs")
    assert {triple for triple in known.closure() if triple[1] in keys} == expected


def test_goal_direction_keeps_forms():
    """The closure has no end, so only what bears on the question is derived."""
    endless = "{ :c :count ?n . (?n 1) math:sum ?m } => { :c :count ?m } . "
    copy = "{ ?x :m ?v } => { ?x :n ?v } . "
    data = ':c :count 0 . :a :m "7"^^xsd:int . :b :m 7 .'
    known = Combination(*premises(data, endless + copy + PARTS))
    assert shown(known.query(f"?x[<{EX.n}> -> ?v]")) == ["a 7^^int", "b 7^^integer"]
    assert known.entails([(EX.a, EX.out, XSD.int)])
    assert known.entails([(EX.a, EX.out, XSD.integer)]).answer.value == "not entailed"


def test_dtlit_in_verdicts_and_after_updates():
    known = Combination(*premises(":a :n 12.0 . :b :n 12 .", PARTS))

    def has(subject, datatype):
        return bool(known.entails([(subject, EX.out, datatype)]))

    assert (has(EX.a, XSD.decimal), has(EX.a, XSD.integer)) == (True, False)
    known.add([triple := (EX.b, EX.n, Literal("12", datatype=XSD.int))])
    assert (has(EX.b, XSD.int), has(EX.a, XSD.int)) == (True, False)
    known.remove([triple])
    assert (has(EX.b, XSD.int), has(EX.b, XSD.integer)) == (False, True)
