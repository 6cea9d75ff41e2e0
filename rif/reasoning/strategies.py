"""The two strategies for a question, closure and goal direction, and their interleaving.

Computing the closure ends on some programs where goal direction does not, and the other way round.
Neither can be told in advance, so they take turns until one is decisive.
"""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field
from time import monotonic
from typing import TypeAlias

from rif.gaps import Gap
from rif.lowering.pipeline import for_goal
from rif.lowering.program import Fixed, Program, Question, Rule
from rif.reasoning.budget import Meter, Overrun
from rif.reasoning.completeness import run_until_goal, value_case_gaps, witness_gaps
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.messages import overrun_of
from rif.reasoning.monitor import Monitor

Work: TypeAlias = Generator[None, None, None]

HEAD_START = 0.15  # seconds; within it the closure is finished for most programs, and is kept
HEAD_START_FOR_A_LIST = 4e-7  # more seconds for each given fact, which is less than reading it took

_TURN = 0.01  # seconds
_ROUNDS_OF_INVENTION = 4
_NO_MEMORY = Overrun("the end of the machine's memory", "a larger machine")


@dataclass(eq=False)
class Strategy:
    """One way of working on a question, with the time that it has had and what it has found.

    `run` is the evaluation that it works on now. All that any run derives is entailed.
    """

    question: Question
    run: Evaluation
    seconds: float = 0.0
    proved: bool = False
    gaps: list[Gap] = field(default_factory=list)

    @property
    def decisive(self) -> bool:
        """Whether it ended with a result that no other strategy could improve.

        Any strategy would meet the same cases, since clashes depend on them.
        """
        is_settled = self.proved or self.run.chainer.conflict is not None
        return is_settled or all(gap.kind.prover_may_close for gap in self.gaps)

    def by_closure(self) -> Work:
        """Advance `run`, which outlives the question, and then put the question to a fork.

        A closure that keeps making new terms may not end, so from there the fork takes over.
        """
        shared = self.run
        while not (shared.finished or (shared.between_rounds and _keeps_inventing(shared))):
            yield from shared.advance()
        self.run = shared.fork()
        self.run.add(self.question.program)
        if self.question.select and self.question.select.predicate is Fixed.FRAME:
            self.run.awaken(axioms=not self.question.brief)
        yield from self._conclude()

    def by_demand(self, rules: Sequence[Rule]) -> Work:
        """Derive from the facts in `run` only what bears on the question."""
        self.run = self.run.fork()
        self.run.add(Program(self.question.program.facts))
        self.run.admit_terms_of(self.question.program.rules)
        for batch in for_goal(rules, self.question):
            self.run.add(batch)
            yield
        yield from self._conclude()

    def _conclude(self) -> Work:
        self.proved = yield from run_until_goal(self.run, self.question)
        if not self.proved and not self.run.chainer.conflict:
            self.gaps = yield from witness_gaps(self.run)
            self.gaps = self.gaps or (yield from value_case_gaps(self.run, self.question))


def _keeps_inventing(run: Evaluation) -> bool:
    activity = run.chainer.activity
    return any(p in activity and activity[p].rounds >= _ROUNDS_OF_INVENTION for p in run.inventing)


def interleave(running: dict[Strategy, Work], meter: Meter, monitor: Monitor) -> Iterator[Strategy]:
    """Run the strategies in turns, and yield each as it ends or is stopped.

    Whichever has had the least time goes next.
    """
    while running:
        strategy = min(running, key=lambda strategy: strategy.seconds)
        started = monotonic()
        stopped, overrun = _take_turn(strategy, running, meter)
        spent = monotonic() - started
        # One stall, as of the garbage collector, should not cost the whole head start.
        strategy.seconds += min(spent, 2 * _TURN) if strategy.seconds < 0 else spent
        monitor.watch(strategy.run)
        if stopped:
            running.pop(stopped).close()
            if overrun:
                stopped.gaps = [overrun_of(stopped.run, overrun)]
            yield stopped


def _take_turn(
    strategy: Strategy, running: dict[Strategy, Work], meter: Meter
) -> tuple[Strategy | None, Overrun | None]:
    """The strategy that is over after this turn, if any, and the limit that stopped it."""
    until = monotonic() + _TURN
    try:
        for _ in running[strategy]:
            run = strategy.run
            if overrun := meter.overrun(run.size, may_not_end=bool(run.inventing)):
                return strategy, overrun
            if monotonic() > until:
                if overrun := meter.out_of_memory():
                    return max(running, key=lambda a: a.run.size), overrun
                return None, None
    except MemoryError:
        return strategy, _NO_MEMORY
    return strategy, None
