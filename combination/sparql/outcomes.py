"""What can end the evaluation of a query, and the gap for rows that are withheld."""

from rif.errors import Fault, InputError, Position
from rif.gaps import Gap, GapKind
from rif.input.source import Source
from rif.reasoning.budget import Budget, Meter
from rif.reasoning.verdict import Verdict

WITHHELD = Gap(
    GapKind.WITHHELD,
    "rows are left out that hold only if nothing more is entailed",
    hint="OPTIONAL, MINUS, NOT EXISTS, aggregates and ORDER BY with LIMIT need all the matches",
)


class Contradiction(Exception):
    """The premises have no model."""

    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class Stopped(Exception):
    """A budget ended the evaluation."""

    def __init__(self, gap: Gap) -> None:
        self.gap = gap


def too_deep(source: Source) -> InputError:
    """The error for a query that exceeds the recursion limit."""
    message = "the query is too deeply nested, or its template is too long"
    hint = "name inner expressions with BIND, and join the triples of one subject with ;"
    return InputError(Fault("too-deep", message, Position(source, 1, 1), hint))


class BudgetCheck:
    """A limit on the work between two questions to the reasoner: the budget of one."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self.restart()

    def restart(self) -> None:
        """Start counting afresh."""
        self._meter = Meter(self._budget, 0)

    def check(self) -> None:
        """Raise `Stopped` if the time or memory is used up."""
        if overrun := self._meter.overrun(0, may_not_end=False) or self._meter.out_of_memory():
            message = f"stopped at {overrun.limit} while evaluating the query"
            raise Stopped(Gap(GapKind.BUDGET, message, hint=overrun.hint))
