"""Timings by phase and by rule, and reports of progress while the work lasts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from rif.engine.chainer import Chainer
    from rif.lowering.program import Origin
    from rif.reasoning.evaluation import Evaluation

_SECONDS_BETWEEN_REPORTS = 0.1


class Progress(NamedTuple):
    """How far the work has got.

    `phase` is read, embed, lower, reason or write. `facts` includes those that were given.
    """

    phase: str
    seconds: float
    facts: int
    rounds: int


class RuleCost(NamedTuple):
    """The time that one rule has taken, and the number of facts that it has derived."""

    origin: "Origin"
    seconds: float
    facts: int


class Monitor:
    """A timer of the phases of the work, which calls `report` now and then.

    A phase inside another takes its time away from that one.
    """

    def __init__(self, report: Callable[[Progress], object] | None = None) -> None:
        self.seconds: dict[str, float] = {}  # by phase
        self.facts: dict[str, int] = {}  # at the end of the phase
        self._report = report
        self._phases: list[str] = []
        self._chainer: Chainer[Any] | None = None
        self._started = self._switched = self._reported = perf_counter()

    @property
    def progress(self) -> Progress:
        """How far the work has got. Another thread may ask."""
        chainer, (phase,) = self._chainer, self._phases[-1:] or [""]
        facts, rounds = (chainer.store.size, chainer.store.round) if chainer else (0, 0)
        return Progress(phase, perf_counter() - self._started, facts, rounds)

    def restart(self) -> None:
        """Count the seconds of `progress` from now."""
        self._started = perf_counter()

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """A context whose time is counted for the phase of this name."""
        self._charge()
        self._phases.append(name)
        try:
            self._tell()
            yield
        finally:
            self._charge()
            self._phases.pop()
            if self._phases:
                self._tell()

    def watch(self, run: "Evaluation") -> None:
        """Note that this run is the one at work, and report if it is time to."""
        self._chainer = run.chainer
        if self._phases:
            self.facts[self._phases[-1]] = run.size
        if perf_counter() - self._reported > _SECONDS_BETWEEN_REPORTS:
            self._tell()

    def rules(self) -> list[RuleCost]:
        """The cost of each rule in the run that was watched last, the slowest first."""
        costs: dict[Origin, RuleCost] = {}
        chainer = self._chainer
        for index, seconds in chainer.seconds.items() if chainer else ():
            assert chainer
            origin = chainer.rules[index].origin.origin
            facts = chainer.activity[index].facts if index in chainer.activity else 0
            before = costs.get(origin, RuleCost(origin, 0, 0))
            costs[origin] = RuleCost(origin, before.seconds + seconds, before.facts + facts)
        return sorted(costs.values(), key=lambda cost: -cost.seconds)

    def _charge(self) -> None:
        now = perf_counter()
        for phase in self._phases[-1:]:
            self.seconds[phase] = self.seconds.get(phase, 0) + now - self._switched
        self._switched = now

    def _tell(self) -> None:
        self._reported = perf_counter()
        if self._report:
            self._report(self.progress)
