"""Finds the test cases at some paths, with a note for each that it leaves out."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple, NoReturn, TypeAlias

from combination.suites import owl_manifests, owl_rules, rdf_manifests, rif_cases
from combination.suites.cases import Case, Suite
from rif.errors import Fault, InputError, reject
from rif.input.formats import format_named_by
from rif.input.source import Source
from rif.input.suggest import nearest

_Reader: TypeAlias = Callable[[Path], Iterator[Case]]

_FORMATS = (
    (rif_cases.recognises, rif_cases.read),
    (owl_rules.recognises, owl_rules.read),
    (rdf_manifests.recognises, rdf_manifests.read),
    (owl_manifests.recognises, owl_manifests.read),
)
_OPENING = 1 << 16  # bytes in which a manifest names its vocabulary


class Found(NamedTuple):
    """The cases that were found, and notes on those that were left out or replaced."""

    cases: list[Case]
    notes: list[str]


def discover(paths: Iterable[str | os.PathLike[str]]) -> Found:
    """The test cases in these files and folders.

    A case that occurs twice is taken from the last path that has it, and there from its first
    manifest. Raises InputError, with all the faults, for a broken manifest or a path with no case.
    """
    cases: dict[tuple[Suite, str], Case] = {}
    notes: list[str] = []
    faults: list[Fault] = []
    for path in map(Path, paths):
        try:
            found = _cases_at(path, notes)
        except InputError as error:
            faults += error.faults
            continue
        for key, case in found.items():
            if key in cases and not case.manifest.samefile(cases[key].manifest):
                notes.append(f"{case.name} from {path} replaces {cases[key].manifest}")
            cases[key] = case
    reject(dict.fromkeys(faults))
    return Found(list(cases.values()), notes)


def select(cases: Sequence[Case], patterns: Sequence[str]) -> list[Case]:
    """The cases whose names match a shell pattern. Raises InputError for an unused pattern."""
    names = [case.name for case in cases]
    chosen: set[str] = set()
    faults = []
    for pattern in patterns:
        matched = [name for name in names if name == pattern or fnmatchcase(name, pattern)]
        chosen.update(matched)
        if not matched:
            meant = nearest(pattern, names)
            hint = f"did you mean {meant}?" if meant else "write * for any part of a name"
            faults.append(Fault("no-cases", f"no case is named {pattern}", hint=hint))
    reject(faults)
    return [case for case in cases if case.name in chosen]


def _cases_at(path: Path, notes: list[str]) -> dict[tuple[Suite, str], Case]:
    cases: dict[tuple[Suite, str], Case] = {}
    faults: list[Fault] = []
    governed: set[Path] = set()  # an RDF manifest says which of those below its folder count
    for file in _files(path):
        try:
            read = _reader(file)
            found = {(case.suite, case.id): case for case in read(file)} if read else {}
        except InputError as error:
            faults += error.faults
            continue
        if read is rdf_manifests.read:
            if not governed.isdisjoint(file.parent.parents):
                if found.keys() - cases.keys():
                    notes.append(f"{file} is left out: no manifest above it includes it")
                continue
            governed.add(file.parent)
        for key, case in found.items():
            first = cases.setdefault(key, case)
            if not case.manifest.samefile(first.manifest):
                notes.append(f"{case.name} runs once: {case.manifest} is left out")
    reject(faults)
    if not cases:
        hint = "give a manifest, or a folder that has manifests in it or below it"
        raise InputError(Fault("no-cases", f"{path} holds no test case", hint=hint))
    return cases


def _files(path: Path) -> Iterator[Path]:
    """In the order of their names, and a folder's own before those below it."""

    def refuse(error: OSError) -> NoReturn:
        raise InputError(Fault("unreadable", f"{error.filename}: {error.strerror}"))

    if not path.is_dir():
        Source.from_path(path)  # which raises the fault if the file cannot be opened
        yield from filter(Path.is_file, [path])
        return
    seen = set()
    for name, folders, files in os.walk(path, onerror=refuse, followlinks=True):
        folders.sort()
        if (real := Path(name).resolve()) in seen:
            folders.clear()
        else:
            seen.add(real)
            yield from filter(Path.is_file, (Path(name, file) for file in sorted(files)))


def _reader(file: Path) -> _Reader | None:
    if file.suffix not in (".xml", ".properties") and not format_named_by(file.name):
        return None
    source, opening = Source.from_path(file), ""
    with suppress(InputError):  # a case's own files may be anything
        opening = next(source.chunks(_OPENING), b"").decode()
    return next((read for recognises, read in _FORMATS if recognises(file, opening)), None)
