"""The limits on one question."""

import math
from time import monotonic

from rif.reasoning.budget import DEFAULT_SECONDS, Budget, Meter, Overrun

DEFAULT_STEPS = 10_000_000

_TICKS_BETWEEN_CHECKS = 256
_OUT_OF_STEPS = Overrun("the prover's default effort", "`timeout`")


class Exhausted(Exception):
    """Raised when the prover reaches a limit on steps, time or memory."""

    def __init__(self, overrun: Overrun) -> None:
        super().__init__(overrun.limit)
        self.overrun = overrun


class SolverBudget:
    """The steps, time and memory that the prover may still use on one question.

    Steps are the solver's own count of its work, which does not depend on the machine.

    They are the limit unless the budget has seconds. Those count from `started`.
    """

    def __init__(self, budget: Budget, started: float) -> None:
        self._meter = Meter(budget, 0)
        self._is_timed = budget.seconds is not None
        self._seconds = DEFAULT_SECONDS if budget.seconds is None else budget.seconds
        self._deadline = self._seconds + (started if self._is_timed else monotonic())
        self._steps = math.inf if self._is_timed else DEFAULT_STEPS
        self._ticks = 0

    @property
    def seconds_left(self) -> float:
        """The time until the deadline, negative once it has passed."""
        return self._deadline - monotonic()

    @property
    def memory(self) -> int:
        """The memory limit, in bytes."""
        return self._meter.memory

    def allowed(self, steps: int) -> int:
        """How many of these steps a call may take. Raises `Exhausted` if none are left."""
        self.check()
        return int(min(steps, self._steps))

    def spend(self, steps: int) -> None:
        """Deduct the steps that a call took."""
        self._steps -= steps

    def tick(self) -> None:
        """Count one turn of a long loop, and now and then check the time and memory."""
        self._ticks += 1
        if not self._ticks % _TICKS_BETWEEN_CHECKS:
            self._check_machine()

    def check(self) -> None:
        """Raise `Exhausted` if a limit has been reached."""
        self._check_machine()
        if self._steps < 1:
            raise Exhausted(_OUT_OF_STEPS)

    def out_of_memory(self) -> Exhausted:
        """The exception for a solver that has hit the memory limit."""
        return Exhausted(self._meter.memory_limit)

    def _check_machine(self) -> None:
        if self.seconds_left <= 0:
            raise Exhausted(Overrun(f"the time limit of {self._seconds:g} s", "`timeout`"))
        if overrun := self._meter.out_of_memory():
            raise Exhausted(overrun)
