"""Reads a manifest of the W3C's RIF Test Cases, which describes one case."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from combination.problem import Options
from combination.suites.cases import Acceptance, Case, Check, File, Suite, broken
from rif.errors import InputError, Position
from rif.input.source import Source
from rif.input.xml import parse_xml
from rif.reasoning.verdict import Answer

if TYPE_CHECKING:
    from lxml.etree import _Element

_NAMESPACE = "http://www.w3.org/2009/10/rif-test#"
_UNDECLARED_PREFIXES = {"ex": "http://example.org/example#"}  # the W3C's conclusions rely on it

# The answer, and the elements that hold the premise and the goal.
_KINDS: dict[str, tuple[Answer | Acceptance, str, str | None]] = {
    "PositiveEntailmentTest": (Answer.ENTAILED, "PremiseDocument", "ConclusionDocument"),
    "NegativeEntailmentTest": (Answer.NOT_ENTAILED, "PremiseDocument", "NonConclusionDocument"),
    "PositiveSyntaxTest": (Acceptance.ACCEPTED, "InputDocument", None),
    "NegativeSyntaxTest": (Acceptance.REJECTED, "InputDocument", None),
    "ImportRejectionTest": (Acceptance.IMPORTS_REJECTED, "InputDocument", None),
}

# For each syntax, the extension of a file's twin by the extension of the file.
_SYNTAXES = {
    "XML": {".rifps": ".rif", ".ttl": ".rdf"},
    "presentation syntax": {".rif": ".rifps", ".rdf": ".ttl"},
}


class _Document(NamedTuple):
    """A file of a case. `remote` is where it is published, and `text` the manifest's copy."""

    path: Path
    remote: str
    text: str

    def file(self, syntax: str) -> Path:
        """Its twin in this syntax if it has one, else itself."""
        twin = self.path.with_suffix(_SYNTAXES[syntax].get(self.path.suffix, self.path.suffix))
        return twin if twin.is_file() else self.path

    def syntaxes(self) -> Iterator[str]:
        for syntax, twins in _SYNTAXES.items():
            if self.file(syntax).suffix in twins.values():
                yield syntax


def recognises(path: Path, opening: str) -> bool:
    """Whether the file is a RIF test case's manifest, by its opening or by the files beside it.

    The latter has a damaged manifest reported and not passed over.
    """
    if path.suffix != ".xml":
        return False
    beside = (path.with_name(f"{path.stem}-{role}.rif") for role in ("premise", "input"))
    return _NAMESPACE in opening or any(map(Path.exists, beside))


def read(path: Path) -> Iterator[Case]:
    """The one case of the manifest, with a check for each syntax that its premise comes in."""
    source = Source.from_path(path)
    root = parse_xml(source)
    kind = str(root.tag).removeprefix(f"{{{_NAMESPACE}}}")
    if kind not in _KINDS:
        hint = f"the root is one of {', '.join(_KINDS)}"
        raise _broken(source, root, f"{kind} is no kind of RIF test case", hint)
    name = root.get("id") or path.stem
    dialects = frozenset((dialect.text or "").strip() for dialect in root.iterfind("{*}dialect"))
    is_ours = not dialects or not dialects.isdisjoint({"Core", "BLD"})
    yield Case(
        suite=Suite.RIF,
        id=name,
        name=name,
        iri=root.get("src"),
        manifest=path,
        checks=tuple(_checks(source, root, kind, "Core" in dialects)) if is_ours else (),
        obstacle=None if is_ours else f"its dialect is {' or '.join(sorted(dialects))}",
        marks=dialects,
    )


def _checks(source: Source, root: "_Element", kind: str, in_core: bool) -> Iterator[Check]:
    def only(role: str) -> _Document:
        if len(found := root.findall(f"{{*}}{role}")) != 1:
            cause = f"the case has {len(found) or 'no'} {role} elements"
            raise _broken(source, root, cause, f"a {kind} has exactly one")
        return _document(source, found[0])

    expected, premise_role, goal_role = _KINDS[kind]
    premise, goal = only(premise_role), only(goal_role) if goal_role else None
    imports = [_document(source, element) for element in root.iterfind("{*}ImportedDocument")]
    for syntax in [*premise.syntaxes()] or ["XML"]:
        yield Check(
            label=syntax,
            expected=expected,
            premise=premise.file(syntax),
            goal=goal and _goal(source, goal, syntax),
            options=Options(
                map={each.remote: each.file(syntax) for each in imports if each.remote}
            ),
            in_core=in_core and expected in (Acceptance.ACCEPTED, Acceptance.REJECTED),
            prefixes=_UNDECLARED_PREFIXES,
        )


def _goal(manifest: Source, goal: _Document, syntax: str) -> File:
    """Only a goal may come from the manifest, whose premises import from made-up locations."""
    if goal.file(syntax).is_file() or not goal.text.strip():
        return goal.file(syntax)
    return Source.from_text(goal.text, f"the conclusion in {manifest.name}", manifest.base)


def _document(source: Source, element: "_Element") -> _Document:
    name = element.findtext("{*}Normative/{*}name", "").strip()
    if not Path(name).stem.strip("."):
        hint = "write <Normative><name>FILE</name></Normative> in it"
        raise _broken(source, element, "this document names no file", hint)
    remote = element.findtext("{*}Normative/{*}remote", "").strip()
    text = element.findtext("{*}Presentation", "")
    return _Document(Path(source.name).parent / name, remote, text)


def _broken(source: Source, element: "_Element", cause: str, hint: str) -> InputError:
    return broken(source, cause, hint, Position(source, element.sourceline or 1, 1))
