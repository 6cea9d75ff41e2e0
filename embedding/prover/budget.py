"""The limits on one question."""

import math
from time import monotonic

from rif.reasoning.budget import DEFAULT_SECONDS, Budget, Meter, Overrun

DEFAULT_STEPS = 10_000_000

_TICKS_BETWEEN_CHECKS = 256
_OUT_OF_STEPS = Overrun("the prover's default effort", "`timeout`")


class Exhausted(Exception):
    def __init__(self, overrun: Overrun) -> None:
        super().__init__(overrun.limit)
        self.overrun = overrun


class SolverBudget:
    """Steps are the solver's own count of its work, which does not depend on the machine.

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
        return self._deadline - monotonic()

    @property
    def memory(self) -> int:
        return self._meter.memory

    def allowed(self, steps: int) -> int:
        self.check()
        return int(min(steps, self._steps))

    def spend(self, steps: int) -> None:
        self._steps -= steps

    def tick(self) -> None:
        """For loops that may be long."""
        self._ticks += 1
        if not self._ticks % _TICKS_BETWEEN_CHECKS:
            self._check_machine()

    def check(self) -> None:
        self._check_machine()
        if self._steps < 1:
            raise Exhausted(_OUT_OF_STEPS)

    def out_of_memory(self) -> Exhausted:
        return Exhausted(self._meter.memory_limit)

    def _check_machine(self) -> None:
        if self.seconds_left <= 0:
            raise Exhausted(Overrun(f"the time limit of {self._seconds:g} s", "`timeout`"))
        if overrun := self._meter.out_of_memory():
            raise Exhausted(overrun)
