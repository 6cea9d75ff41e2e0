"""What is timed, beside which peer, and what its answers must be."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.workloads import nt_term

_EXPECTED = json.loads(Path(__file__).with_name("expected.json").read_text("utf-8"))
_PROFILES = {"rdfs": "rdfs", "owl": "owl-rl", "": "simple"}
_UNIV_10 = 1_067_503  # lines of its N-Triples
_IS_CHAIR = f"{nt_term('id:University0/Department0/FullProfessor0')} # {nt_term('ex:Chair')}"
_ADVISED_BY_CHAIRS = (
    "PREFIX ex: <http://example.org/bench#> "
    "SELECT * { ?student a ex:Student ; ex:advisor ?chair . ?chair a ex:Chair }"
)

OUTPUT = "OUTPUT"  # with an extension, stands for a file that the run writes


@dataclass(frozen=True)
class Task:
    """`rif COMMAND FILES OPTIONS`, where the files are those of `inputs`.

    `prints` ends its output. `probes` gives conditions with the number of their answers, which
    are asked of the same files, or of what the run wrote. `target` is the most that our time may
    be of the peer's.
    """

    name: str
    summary: str
    inputs: str
    command: str = "closure"
    options: tuple[str, ...] = ("--count",)
    semantics: tuple[str, ...] = ()
    prints: str | None = None
    probes: Mapping[str, int] = field(default_factory=dict)
    peer: tuple[str, ...] = ()  # arguments of peers.py, before the graph
    peer_prints: str | None = None
    target: float | None = None


def _probes(name: str) -> dict[str, int]:
    def condition(probe: str) -> str:
        term = nt_term(probe.removeprefix("a "))
        return f"?x[rdf:type -> {term}]" if probe.startswith("a ") else f"?x[{term} -> ?y]"

    return {condition(probe): count for probe, count in _EXPECTED[name].items()}


def _closure(name: str, summary: str, target: float | None, query: str = "") -> Task:
    inputs, _, profile = name.partition("/")
    return Task(
        name,
        summary,
        inputs,
        semantics=("--profile", _PROFILES[profile]),
        probes=_probes(name),
        peer=("duckdb", query) if query else ("sparq", profile),
        peer_prints=str(*_EXPECTED[name].values()) if query else None,
        target=target,
    )


def _writing(extension: str, summary: str) -> Task:
    options, rdfs = ("-o", f"{OUTPUT}.{extension}"), ("--profile", "rdfs")
    probes = _probes("univ-10/rdfs")
    return Task(f"write-{extension}", summary, "univ-10", "closure", options, rdfs, probes=probes)


def _checking(name: str, summary: str) -> Task:
    return Task(name, summary, name, "check", (), prints="well-formed RIF-Core")


_ALL = (
    _closure("univ-10/rdfs", "1.07M triples shaped like LUBM, under RDFS", 1.25),
    _closure("univ-50/rdfs", "5.36M such triples, under RDFS", 1.0),
    _closure("univ-10/owl", "1.07M such triples, under OWL 2 RL", 0.8),
    _closure("univ-50/owl", "5.36M such triples, under OWL 2 RL", 0.5),
    _closure("same-as/owl", "199,000 triples of duplicate records, merged by their keys", 1.5),
    _closure("tc-dense", "the transitive closure of 50,000 edges on 1,000 nodes", 0.7, "paths"),
    _closure("tc-chain", "the transitive closure of a chain of 2,000 nodes", 1.5, "paths"),
    _closure("same-gen", "same generation, in a tree of 4,500 nodes", 1.5, "generations"),
    _closure("taxonomy-100k", "one individual under 100,000 levels of classes", 1.5, "types"),
    _closure("triangles", "a cyclic join of 300,000 edges with hubs", 1.0, "triangles"),
    _closure("univ-1/rdfs", "106,000 triples shaped like LUBM, under RDFS", None),
    Task(
        "bound-goal",
        "the nodes that one node of `tc-chain` reaches",
        "tc-chain",
        "query",
        ("--ask", "id:n1000[ex:path -> ?y]", "--count"),
        prints="999",
        peer=("duckdb", "reached"),
        peer_prints="999",
    ),
    Task(
        "sparql",
        "a SPARQL join of three patterns on `univ-10`, under OWL 2 RL",
        "univ-10",
        "query",
        ("--sparql", _ADVISED_BY_CHAIRS, "--count"),
        ("--profile", "owl-rl"),
        prints="1216",  # as many as take a course, and have an advisor who heads something
    ),
    Task(
        "proof",
        "the proof that one professor of `univ-10/owl` is a chair, as a page",
        "univ-10",
        "explain",
        ("--ask", _IS_CHAIR, "--html", f"{OUTPUT}.html"),
        ("--profile", "owl-rl"),
        prints="entailed",
    ),
    Task(
        "brick",
        "the Brick 1.4 ontology, of 60,600 triples, under OWL 2 RL",
        "brick",
        semantics=("--profile", "owl-rl", "--ignore-imports"),
        # sparq finds 300 and 357. OWL 2 RL adds the class itself and owl:Nothing (scm-cls).
        probes={
            "?x[rdfs:subClassOf -> brick:Sensor]": 302,
            "?x[rdfs:subClassOf -> brick:Equipment]": 359,
        },
        peer=("sparq", "owl"),
    ),
    Task(
        "built-ins",
        "a comparison on a million distinct integers, and arithmetic on half of them",
        "numbers",
        prints="1500000",
        probes={"And(?x[ex:scaled -> 2999998] ?x[ex:value -> 999999])": 1},
    ),
    # 50 chains of 100 rules copy 100 edges each, and 10,000 triples are given.
    Task("rules", "5,000 rules, in chains of 100", "rules", prints="510000"),
    _checking("rif-ps", "`rif check` of 81,600 rules: 10 MB of presentation syntax"),
    _checking("rif-xml", "`rif check` of 10,000 rules: 10 MB of XML"),
    Task(
        "turtle",
        "loading `univ-10` from Turtle",
        "turtle",
        prints=str(_UNIV_10),
        peer=("sparq", "none"),
        peer_prints=str(_UNIV_10),
    ),
    Task("rdf-xml", "loading `univ-10` from RDF/XML", "rdf-xml", prints=str(_UNIV_10)),
    _writing("nt", "`univ-10/rdfs`, written as N-Triples"),
    _writing("ttl", "`univ-10/rdfs`, written as Turtle"),
    Task(
        "start-up",
        "the README's first example, beside `import numpy, pyoxigraph`",
        "demo",
        "entails",
        ("--ask", "ex:john[ex:uncleOf -> ex:mary]"),
        prints="entailed",
        peer=("imports",),
        target=1.5,
    ),
)
TASKS = {task.name: task for task in _ALL}
