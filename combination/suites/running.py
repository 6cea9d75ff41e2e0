"""Runs a case through the same `Problem` that answers users."""

import warnings
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from traceback import extract_tb

from combination.output.flags import error_with_flags, verdict_with_flags, warning_with_flags
from combination.problem import Options, Problem
from combination.suites.cases import Acceptance, Case, Check, Solutions, Suite, opened
from combination.suites.results import Finding, Outcome, Result
from embedding.languages.reading import read_any_graph
from embedding.rdf import write_graph
from rif import syntax
from rif.checks import check_documents, core_faults
from rif.errors import InputError, RifWarning, reject
from rif.input.source import Format, Source
from rif.reasoning import Budget
from rif.reasoning.monitor import Monitor
from rif.reasoning.verdict import Answer

# Faults that say nothing of whether a document is legal, so no rejection may rest on one.
_INCIDENTAL = frozenset(
    {
        "archive",
        "core-undecided",
        "encoding",
        "missing-file",
        "missing-import",
        "not-rif",
        "too-deep",
        "too-large",
        "unreadable",
        "unsupported-format",
    }
)


def run_case(case: Case, budget: Budget | None = None, owl_profile: str | None = None) -> Result:
    """Run each of a case's checks with the whole budget.

    `owl_profile` replaces the profile of an OWL case.
    """
    if owl_profile in case.foreign_profiles:
        case = replace(case, checks=(), obstacle=f"it is not for the semantics of {owl_profile}")
    started, findings = perf_counter(), []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RifWarning)
        for check in case.checks:
            options = replace(check.options, budget=budget or Budget())
            if owl_profile and case.suite in (Suite.OWL, Suite.OWL_RULES):
                options = replace(options, profile=owl_profile)
            # A monitor holds on to the facts of its run, so no result may keep that one.
            finding = _run(replace(check, options=replace(options, monitor=Monitor())))
            findings.append(replace(finding, check=replace(check, options=options)))
    messages = dict.fromkeys(warning_with_flags(warning.message) for warning in caught)
    return Result(case, tuple(findings), tuple(messages), perf_counter() - started)


def _run(check: Check) -> Finding:
    try:
        if isinstance(check.expected, Solutions):
            from combination.suites.sparql_results import judged

            return judged(check, check.expected, problem_of(opened(check.premise), check))
        return _reason(check) if isinstance(check.expected, Answer) else _examine(check)
    except InputError as error:
        return Finding(check, Outcome.ERROR, "bad input", str(error_with_flags(error)))
    except Exception as error:  # one case must not end the run
        frame = extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}:{frame.lineno}"
        return Finding(check, Outcome.ERROR, "a crash", f"{error!r} in {frame.name} at {place}")


def _reason(check: Check) -> Finding:
    problem = problem_of(opened(check.premise), check)
    if check.goal is None:
        verdict = problem.knowledge_base().satisfiable()
    elif (goal := opened(check.goal)).format.is_graph:
        verdict = problem.entails(goal)
    else:
        prefixes = {**check.prefixes, **problem.premises.prefixes}
        verdict = problem.entails(syntax.read_condition(goal, prefixes=prefixes))
    return _compare(check, verdict.answer, verdict_with_flags(verdict).reason or "")


def _examine(check: Check) -> Finding:
    source, rejection = opened(check.premise), Acceptance.REJECTED
    try:
        document = syntax.read_document(source)
        check_documents([document])
        if check.expected is Acceptance.IMPORTS_REJECTED:
            rejection = Acceptance.IMPORTS_REJECTED  # by itself, the document is sound
        documents = problem_of(source, check).premises.documents
        if check.in_core:
            reject(fault for document in documents for fault in core_faults(document))
    except InputError as error:
        if any(fault.code in _INCIDENTAL for fault in error.faults):
            raise
        return _compare(check, rejection, str(error_with_flags(error)))
    return _compare(check, Acceptance.ACCEPTED, "")


def _compare(check: Check, actual: Answer | Acceptance, reason: str) -> Finding:
    failure = Outcome.UNDECIDED if actual is Answer.UNKNOWN else Outcome.WRONG
    return Finding(check, Outcome.PASSED if actual is check.expected else failure, actual, reason)


def problem_of(premise: Source, check: Check) -> Problem:
    """The problem that a check poses, with the imports that its manifest holds."""
    if not check.inline_imports:
        return Problem([premise], check.options)
    with TemporaryDirectory() as folder:  # imports are found in files, and all are read at once
        return Problem([premise], _with_imports_in(Path(folder), check))


def _with_imports_in(folder: Path, check: Check) -> Options:
    """The check's options, with its inline imports written to the folder.

    They are written as N-Triples, whose meaning depends neither on a base nor on an encoding.
    """
    paths = {iri: folder / f"{number}.nt" for number, iri in enumerate(check.inline_imports)}
    for iri, source in check.inline_imports.items():
        with paths[iri].open("wb") as out:
            write_graph(read_any_graph(source), out, Format.N_TRIPLES)
    return replace(check.options, map={**check.options.map, **paths})
