"""What must hold of any premises, in every rule language and under every profile.

For the long run: RANDOM_PREMISES=1000 pytest tests/combination/test_properties.py
"""

import os
import random
import warnings
from dataclasses import dataclass
from functools import cached_property

import pyoxigraph as ox
import pytest
from rdflib.compare import isomorphic

from combination import Answer, Combination, Incomplete, RifWarning, Unsatisfiable
from embedding.regimes.profiles import PROFILES
from tests.support import PREFIXES, document, turtle, write

pytestmark = [
    pytest.mark.filterwarnings("ignore::rif.errors.RifWarning"),
    pytest.mark.usefixtures("scratch", "without_prover"),
]

THINGS = [f"ex:t{n}" for n in range(4)]
CLASSES = ["ex:A", "ex:B", "ex:C"]
LINKS = ["ex:p", "ex:q"]
ATTRIBUTES = ["ex:u", "ex:v"]
# Each group has the ways to write one value (XSD 1.1).
VALUES = [
    ['"7"^^xsd:integer', '"07"^^xsd:int', '"7.0"^^xsd:decimal'],
    ['"8"^^xsd:integer', '"8"^^xsd:byte'],
    ['"7.0E0"^^xsd:double'],
    ['"true"^^xsd:boolean', '"1"^^xsd:boolean'],
    ['"a b"', '"a b"^^xsd:token'],
    ['"2030"^^xsd:gYear'],
    ['"--02-28"^^xsd:gMonthDay'],
    ['"P1D"^^xsd:duration', '"PT24H"^^xsd:dayTimeDuration'],
    ['"P1Y2D"^^xsd:duration'],
    ['"2030-01-10T00:00:00Z"^^xsd:dateTime', '"2030-01-09T24:00:00Z"^^xsd:dateTime'],
    ['"x"^^ex:unknown'],
]
LITERALS = [literal for group in VALUES for literal in group]
RANGES = ["xsd:decimal", "xsd:duration", "xsd:gYear", "rdf:langString", "rdfs:Literal"]
N3_PREFIXES = "".join(
    f"@prefix {name}: <http://www.w3.org/2000/10/swap/{name}#> . "
    for name in ("math", "list", "log", "string")
)
RULES = {
    "rifps": [
        "Forall ?x ?y (?y[ex:q -> ?x] :- ?x[ex:p -> ?y])",
        "Forall ?x ?y (?x[ex:v -> ?y] :- And(?x # ex:A ?x[ex:u -> ?y]))",
        "Forall ?x ?y (?x[ex:v -> External(func:numeric-add(?y 1))]"
        " :- And(?x[ex:u -> ?y] External(pred:is-literal-decimal(?y))))",
        "Forall ?x ?y (?x # ex:B :- And(?x[ex:u -> ?y]"
        ' External(pred:duration-equal(?y "P1D"^^xsd:duration))))',
        'Forall ?x (?x[ex:v -> "2030"^^xsd:gYear] :- ?x # ex:B)',
        "Forall ?x ?l ?y (?x[ex:q -> ?y]"
        " :- And(?x[ex:items -> ?l] External(pred:list-contains(?l ?y))))",
        "Forall ?x ?y (?x = ?y :- And(?x # ex:C ?x[ex:q -> ?y]))",
    ],
    "n3": [
        "{ ?x ex:p ?y } => { ?y ex:q ?x } .",
        "{ ?x a ex:A ; ex:u ?y } => { ?x ex:v ?y } .",
        "{ ?x ex:u ?y . (?y 1) math:sum ?z } => { ?x ex:v ?z } .",
        '{ ?x ex:u ?y . ?y math:lessThan "P2D"^^xsd:duration } => { ?x a ex:B } .',
        '{ ?x a ex:B . ("2030" xsd:gYear) log:dtlit ?y } => { ?x ex:v ?y } .',
        "{ ?x ex:items ?l . ?l list:member ?y } => { ?x ex:q ?y } .",
        "{ ?x ex:u ?y } => { ?x ex:p [ a ex:A ] } .",
    ],
    "swrl": [
        "ex:p(?x, ?y) -> ex:q(?y, ?x)",
        "ex:A(?x) ^ ex:u(?x, ?y) -> ex:v(?x, ?y)",
        "ex:u(?x, ?y) ^ swrlb:add(?z, ?y, 1) -> ex:v(?x, ?z)",
        'ex:u(?x, ?y) ^ swrlb:lessThan(?y, "P2D"^^xsd:duration) -> ex:B(?x)',
        'ex:B(?x) -> ex:v(?x, "2030"^^xsd:gYear)',
        "ex:u(?x, ?y) ^ xsd:integer[>= 8](?y) -> ex:C(?x)",
        "ex:C(?x) ^ ex:q(?x, ?y) -> sameAs(?x, ?y)",
    ],
}
DECLARATIONS = [
    *((name, "rdf:type", "owl:Class") for name in CLASSES),
    *((name, "rdf:type", "owl:ObjectProperty") for name in LINKS),
    *((name, "rdf:type", "owl:DatatypeProperty") for name in ATTRIBUTES),
]


@dataclass
class Premises:
    """A graph as Turtle, a text of rules in some language, and a profile."""

    data: str
    rules: str
    language: str
    profile: str

    def with_graph(self, name):
        return Combination(write(f"rules.{self.language}", self.rules), name, profile=self.profile)

    @cached_property
    def combination(self):
        """The tests of one seed share it, since no question changes a later answer."""
        return self.with_graph(write("data.ttl", self.data))


def assertion(rng, things=THINGS):
    pick = rng.choice
    key, values = pick([("rdf:type", CLASSES), (pick(LINKS), things), (pick(ATTRIBUTES), LITERALS)])
    return pick(things), key, pick(values)


def axiom(rng):
    pick = rng.choice
    return pick(
        [
            (pick([*CLASSES, "owl:Thing"]), "rdfs:subClassOf", pick(CLASSES)),
            (pick(LINKS), "rdfs:subPropertyOf", pick(LINKS)),
            ("ex:u", "rdfs:subPropertyOf", "ex:v"),
            (pick(LINKS + ATTRIBUTES), "rdfs:domain", pick(CLASSES)),
            (pick(LINKS), "rdfs:range", pick(CLASSES)),
            pick([("ex:u", "rdfs:range", pick(RANGES)), ("ex:p", "owl:inverseOf", "ex:q")]),
            (pick(LINKS), "rdf:type", pick(["owl:TransitiveProperty", "owl:FunctionalProperty"])),
            (pick(THINGS), "owl:sameAs", pick(THINGS)),
        ]
    )


def as_turtle(triples):
    return turtle("\n".join(f"{s} {p} {o} ." for s, p, o in triples))


@pytest.fixture(scope="module", params=range(int(os.environ.get("RANDOM_PREMISES", 22))))
def premises(request):
    """Consecutive seeds go through all pairs of a profile and a language."""
    seed = request.param
    rng = random.Random(seed)
    profile, language = [*PROFILES][seed % len(PROFILES)], [*RULES][seed % len(RULES)]
    triples = [*DECLARATIONS, *(assertion(rng, [*THINGS[:3], "_:b"]) for _ in range(8))]
    triples += (axiom(rng) for _ in range(3))
    if rng.random() < 0.3:
        triples.append((rng.choice(THINGS), rng.choice(ATTRIBUTES), '"chat"@fr'))
    if rng.random() < 0.4 and not PROFILES[profile].is_direct:
        items = " ".join(rng.sample(THINGS, rng.randrange(3)))
        triples.append((rng.choice(THINGS), "ex:items", f"({items})"))
    rules = "\n".join(rng.sample(RULES[language], 3))
    text = {"rifps": document(rules), "n3": turtle(N3_PREFIXES + rules), "swrl": turtle(rules)}
    return Premises(as_turtle(triples), text[language], language, profile)


def closure_of(combination, **options):
    """The triples, or None for a clash; and whether they are said to be all."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RifWarning)
        try:
            triples = combination.closure(**options)
        except Unsatisfiable:
            return None, True
        except Incomplete as incomplete:
            return incomplete.partial, False
    return triples, not any("more may be entailed" in str(warning.message) for warning in caught)


def listed(ask, question):
    try:
        return bool(ask(question))
    except Incomplete as incomplete:
        return bool(incomplete.partial)


def condition(triples):
    frames = (f"{s}[{p} -> {o}]".replace("_:", "?") for s, p, o in triples)
    variables = sorted({term.replace("_:", "?") for t in triples for term in t if "_:" in term})
    formula = f"And({' '.join(frames)})"
    return f"Exists {' '.join(variables)} ({formula})" if variables else formula


def in_full(term):
    """A term as N-Triples has it."""
    text, mark, name = term.rpartition("^^")
    if name.startswith('"'):
        return term
    prefix, _, local = name.partition(":")
    return f"{text}{mark}<{PREFIXES[prefix]}{local}>"


def test_the_premises_entail_their_closure(premises):
    combination = premises.combination
    closure, _ = closure_of(combination)
    if closure is None:
        assert combination.satisfiable().answer is Answer.UNSATISFIABLE
    else:
        assert combination.entails(closure).answer is Answer.ENTAILED


def test_all_ways_to_ask_agree_on_a_ground_triple(premises):
    rng, combination = random.Random(premises.data), premises.combination
    closure, is_whole = closure_of(combination, all=True)
    if closure is None:
        assert combination.entails(condition([assertion(rng)])).clash
        return
    written = {(s.n3(), p.n3(), ox_text(o)) for s, p, o in closure}

    def in_closure(triple):
        *start, value = triple
        forms = next((group for group in VALUES if value in group), [value])
        return any(tuple(map(in_full, (*start, form))) in written for form in forms)

    candidates = [assertion(rng, THINGS[:3]) for _ in range(60)]
    for triple in [*filter(in_closure, candidates)][:2] + candidates[:2]:
        expected, answer = in_closure(triple), combination.entails(as_turtle([triple])).answer
        assert listed(combination.query, condition([triple])) == expected, triple
        assert listed(combination.sparql, f"ASK {{ {' '.join(triple)} }}") == expected, triple
        if expected or is_whole:
            assert answer is (Answer.ENTAILED if expected else Answer.NOT_ENTAILED), triple


def ox_text(term):
    """The N-Triples of an rdflib term. rdflib's own text normalises a double."""
    if not hasattr(term, "datatype"):
        return term.n3()
    datatype = term.datatype and ox.NamedNode(term.datatype)
    return str(ox.Literal(str(term), datatype=datatype, language=term.language))


def test_a_goal_means_the_same_as_a_graph_and_as_a_condition(premises):
    rng, combination = random.Random(premises.data), premises.combination
    for _ in range(4):
        things = [*THINGS, "ex:stranger", "_:x", "_:x", "_:y"]
        goal = [assertion(rng, things) for _ in range(rng.choice([1, 1, 2]))]
        as_graph, as_condition = map(combination.entails, (as_turtle(goal), condition(goal)))
        assert as_graph.answer is as_condition.answer, goal


def test_a_graph_gives_one_result_in_each_syntax(premises):
    expected, _ = closure_of(premises.combination)
    quads = [*ox.parse(premises.data, ox.RdfFormat.TURTLE)]
    for extension in ("nt", "nq", "trig", "rdf", "jsonld", "n3"):
        syntax = ox.RdfFormat.from_extension("ttl" if extension == "n3" else extension)
        graph = write(f"data.{extension}", ox.serialize(quads, format=syntax))
        closure, _ = closure_of(premises.with_graph(graph))
        assert (closure is None) == (expected is None), extension
        assert expected is None or isomorphic(closure, expected), extension
