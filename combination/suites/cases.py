"""Test cases and their checks, as the readers of all the manifest formats give them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TypeAlias

from combination.problem import Options
from rif.errors import Fault, InputError, Position
from rif.input.source import Source
from rif.reasoning.verdict import Answer

File: TypeAlias = Path | Source  # a path is not opened until its case runs


class Suite(StrEnum):
    """A format of test cases."""

    RIF = "RIF"
    RDF = "RDF Semantics"
    OWL_RULES = "OWL 2 RL/RDF rules"
    OWL = "OWL 2 conformance"
    SPARQL = "SPARQL entailment regimes"


class Acceptance(StrEnum):
    """Whether a document is accepted, which is decided before any reasoning."""

    ACCEPTED = "accepted"
    REJECTED = "rejected"
    IMPORTS_REJECTED = "rejected for its imports"


@dataclass(frozen=True)
class Solutions:
    """The expected results of a SPARQL query, as a file. The check's goal is that query."""

    path: Path

    def __str__(self) -> str:
        return f"the results in {self.path.name}"


@dataclass(frozen=True, kw_only=True)
class Check:
    """One question with its right answer. `label` tells it from the case's other checks."""

    label: str
    expected: Answer | Acceptance | Solutions
    premise: File
    goal: File | None = None
    options: Options = field(default_factory=Options)
    in_core: bool = False  # a document outside RIF-Core is to be rejected
    prefixes: Mapping[str, str] = field(default_factory=dict)  # for a goal, below the premise's
    inline_imports: Mapping[str, Source] = field(default_factory=dict)  # graphs, by IRI


@dataclass(frozen=True, kw_only=True)
class Case:
    """A test case, which passes if all its checks do.

    It has either checks or an `obstacle` to running it. Two cases of a suite are the same case if
    they have the same `id`.
    """

    suite: Suite
    id: str
    name: str
    iri: str | None
    manifest: Path
    checks: tuple[Check, ...] = ()
    obstacle: str | None = None
    marks: frozenset[str] = frozenset()  # the dialects or OWL profiles that it is said to be in
    foreign_profiles: frozenset[str] = frozenset()  # whose semantics it does not claim to hold for


def opened(file: File) -> Source:
    """The file as a source, which is opened now if it was given as a path."""
    return file if isinstance(file, Source) else Source.from_path(file)


def broken(manifest: Source, cause: str, hint: str, at: Position | None = None) -> InputError:
    """The error for a manifest that is not as its format requires."""
    return InputError(Fault("manifest", cause, at or Position(manifest, 1, 1), hint))
