"""`--stats`, and the line of progress on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, RLock, Thread
from typing import TYPE_CHECKING

from rif.reasoning.monitor import Monitor, Progress

if TYPE_CHECKING:
    from rif.lowering.program import Origin

_PHASES = ("read", "embed", "lower", "reason", "write")
_DOINGS = {"read": "reading", "embed": "embedding", "lower": "preparing", "reason": "reasoning"}
_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LINES = 0.2
_MOST_RULES = 20
_CLEAR = "\r\x1b[K"


class ProgressReporter:
    """A monitor's display on standard error: a line of progress, and statistics at the end.

    Time that no other phase claims counts as writing. The line is gone by then, as results follow.
    """

    def __init__(self) -> None:
        self.monitor = Monitor(self._on_progress)
        self._lock = RLock()
        self._is_shown = False

    @contextmanager
    def watching(self, *, stats: bool) -> Iterator[None]:
        """A context that shows progress on a terminal, and with `stats` prints statistics after."""
        done = Event()
        if sys.stderr.isatty():
            Thread(target=self._keep_showing, args=(done,), daemon=True).start()
        try:
            with self.monitor.phase("write"):
                yield
                sys.stdout.flush()
        finally:
            done.set()
            self._show("")
        if stats:
            print(*_statistics(self.monitor), sep="\n", file=sys.stderr)

    def say(self, text: str) -> None:
        """Print on standard error, in place of the line."""
        self._show("")
        print(text, file=sys.stderr)

    def _on_progress(self, progress: Progress) -> None:
        if progress.phase not in _DOINGS:
            self._show("")

    def _keep_showing(self, done: Event) -> None:
        wait = _QUIET_SECONDS
        while not done.wait(wait):
            with self._lock:
                phase, seconds, facts, rounds = self.monitor.progress
                if phase in _DOINGS:
                    counts = f", round {rounds:,}, {facts:,} facts" if phase == "reason" else ""
                    self._show(f"{_DOINGS[phase]}: {seconds:.0f} s{counts}")
            wait = _SECONDS_BETWEEN_LINES

    def _show(self, line: str) -> None:
        with self._lock:
            if line or self._is_shown:
                print(_CLEAR + line, end="", file=sys.stderr, flush=True)
            self._is_shown = bool(line)


def _statistics(monitor: Monitor) -> Iterator[str]:
    for phase in filter(monitor.seconds.__contains__, _PHASES):
        yield _line(f"{phase:6}", monitor.seconds[phase], monitor.facts.get(phase))
    if costs := monitor.rules():
        yield "rules, the slowest first:"
    for cost in costs[:_MOST_RULES]:
        yield f"{_line('      ', cost.seconds, cost.facts)}  {_title(cost.origin)}"
    if rest := costs[_MOST_RULES:]:
        seconds, facts = sum(cost.seconds for cost in rest), sum(cost.facts for cost in rest)
        yield f"{_line('      ', seconds, facts)}  {len(rest):,} others"


def _line(name: str, seconds: float, facts: int | None) -> str:
    return f"{name} {seconds:8.3f} s" + ("" if facts is None else f" {facts:12,} facts")


def _title(origin: "Origin") -> str:
    return " ".join(str(part) for part in (origin.name, origin.at) if part) or "the question"
