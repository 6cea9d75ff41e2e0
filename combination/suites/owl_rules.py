"""Reads a case of Schneider and Mainzer's OWL 2 RL/RDF collection: Java properties, as XML."""

from collections.abc import Iterator
from pathlib import Path

from combination.problem import Options
from combination.suites.cases import Case, Check, Suite, broken
from rif.input.source import Source
from rif.input.xml import parse_xml
from rif.reasoning.verdict import Answer

_ENDING = ".metadata.properties"

# The answer, and what the names of the premise and the goal end in.
_KINDS = {
    "POSITIVE_ENTAILMENT": (Answer.ENTAILED, "premisegraph", "conclusiongraph"),
    "NEGATIVE_ENTAILMENT": (Answer.NOT_ENTAILED, "premisegraph", "conclusiongraph"),
    "CONSISTENCY": (Answer.SATISFIABLE, "graph", None),
    "INCONSISTENCY": (Answer.UNSATISFIABLE, "graph", None),
}


def recognises(path: Path, opening: str) -> bool:
    """Whether a file that opens with this text is the metadata of such a case."""
    return path.name.endswith(_ENDING) or (path.suffix == ".properties" and "testcase." in opening)


def read(path: Path) -> Iterator[Case]:
    """The one case that the metadata describes."""
    source = Source.from_path(path)
    entries = {e.get("key"): (e.text or "").strip() for e in parse_xml(source).iterfind("entry")}
    kind = entries.get("testcase.type", "")
    if kind not in _KINDS:
        cause = f"{kind} is no kind of test case" if kind else "testcase.type is missing"
        hint = f"testcase.type is one of {', '.join(_KINDS)}"
        raise broken(source, cause, hint, source.locate("testcase.type"))
    expected, premise, goal = _KINDS[kind]
    stem = path.stem.removesuffix(".metadata")
    check = Check(
        label=kind.lower().replace("_", " "),
        expected=expected,
        premise=path.with_name(f"{stem}.{premise}.ttl"),
        goal=path.with_name(f"{stem}.{goal}.ttl") if goal else None,
        options=Options(profile="owl-full"),
    )
    name = entries.get("testcase.id") or stem
    yield Case(suite=Suite.OWL_RULES, id=name, name=name, iri=None, manifest=path, checks=(check,))
