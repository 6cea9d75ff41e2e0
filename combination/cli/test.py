"""What `rif test` prints, writes and exits with."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import indent

from combination.cli.output import Exit, destination
from combination.suites.cases import Suite
from combination.suites.discovery import discover, select
from combination.suites.earl import write_earl
from combination.suites.junit import write_junit
from combination.suites.page import write_page
from combination.suites.results import Outcome, Result, score
from combination.suites.running import run_case
from embedding.regimes.profiles import profile_named
from rif.errors import Fault, InputError, printable
from rif.reasoning import Budget


def run_tests(args: Namespace, budget: Budget) -> Exit:
    """Run the test cases that the arguments name, report them, and return the exit code."""
    profile = profile_named(args.profile).name if args.profile else None
    cases, notes = discover(args.paths)
    if args.only:
        cases = select(cases, args.only)
    for note in notes:
        print(f"note: {printable(note)}")
    results = []
    for case in cases:
        results.append(run_case(case, budget, profile))
        _show(results[-1], verbose=args.verbose)
    if all(result.outcome is Outcome.NOT_RUN for result in results):
        raise InputError(Fault("no-cases", "none of the cases can be run"))
    writers = write_junit, write_earl, write_page
    for name, write in zip((args.junit, args.earl, args.html), writers, strict=True):
        if name:
            with destination(name) as out:
                write(results, out)
    print(*_summary(results), sep="\n")
    return Exit.NO if any(result.outcome.is_failure for result in results) else Exit.YES


def _show(result: Result, *, verbose: bool) -> None:
    title = f"{result.outcome}: {printable(result.case.name)}"
    if result.outcome.is_failure:
        print(f"{title} ({printable(str(result.case.manifest))})")
        print(indent(result.details, "  "), flush=True)
    elif verbose or result.outcome is Outcome.NOT_RUN:
        print(f"{title} ({result.headline})", flush=True)


def _summary(results: Sequence[Result]) -> Iterator[str]:
    """A line for each format, and last the line that scripts read."""
    for suite in Suite:
        if members := [result for result in results if result.case.suite is suite]:
            yield _count_line(suite, members)
        if marked := [result for result in members if "RL" in result.case.marks]:
            yield _count_line(f"{suite}, marked RL", marked)
    yield score(results)


def _count_line(title: str, results: Sequence[Result]) -> str:
    counts = Counter(result.outcome for result in results)
    return (
        f"{title}: {counts[Outcome.PASSED]} of {len(results)} passed, "
        f"{counts[Outcome.WRONG]} wrong, {counts[Outcome.UNDECIDED]} undecided, "
        f"{counts[Outcome.ERROR]} in error, {counts[Outcome.NOT_RUN]} not run"
    )
