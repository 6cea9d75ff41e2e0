"""The results of test cases, and their wording."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from textwrap import indent

from combination.suites.cases import Case, Check
from rif.errors import printable


class Outcome(StrEnum):
    """How a check or a case ended, from the gravest outcome to the best."""

    WRONG = "wrong verdict"
    ERROR = "error"
    UNDECIDED = "undecided"
    NOT_RUN = "not run"
    PASSED = "passed"

    @property
    def is_failure(self) -> bool:
        """Whether it counts as a failure, which a case that was not run does not."""
        return self not in (Outcome.NOT_RUN, Outcome.PASSED)


@dataclass(frozen=True)
class Finding:
    """The result of one check. `actual` is in the words of `check.expected`."""

    check: Check
    outcome: Outcome
    actual: str
    reason: str = ""

    @property
    def headline(self) -> str:
        """One line with the check's label, its answer and, if it failed, the expected one."""
        if self.outcome is Outcome.PASSED:
            return f"{self.check.label}: {self.actual}"
        return f"{self.check.label}: expected {self.check.expected}, got {self.actual}"


@dataclass(frozen=True)
class Result:
    """The result of one case: a finding for each check, the warnings and the time taken."""

    case: Case
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]
    seconds: float

    @property
    def outcome(self) -> Outcome:
        """The outcome of its worst check; NOT_RUN if it has none."""
        found = {finding.outcome for finding in self.findings}
        return next(filter(found.__contains__, Outcome), Outcome.NOT_RUN)

    @property
    def headline(self) -> str:
        """One line on its worst checks, or on why it was not run."""
        worst = (finding.headline for finding in self.findings if finding.outcome is self.outcome)
        return printable(self.case.obstacle or "; ".join(worst))

    @property
    def details(self) -> str:
        """A line for each check, and the reason below each that failed."""
        text = self.case.obstacle or "\n".join(self._parts())
        return "\n".join(map(printable, text.split("\n")))

    def _parts(self) -> Iterator[str]:
        for finding in self.findings:
            yield finding.headline
            if finding.outcome.is_failure and finding.reason:
                yield indent(finding.reason, "  ")
        if self.outcome.is_failure:
            yield from self.warnings


def score(results: Sequence[Result]) -> str:
    """A summary such as "3 passed, 1 failed"."""
    passed = sum(result.outcome is Outcome.PASSED for result in results)
    return f"{passed} passed, {sum(result.outcome.is_failure for result in results)} failed"
