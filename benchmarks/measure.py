"""Runs a task and its peer in turns, as whole processes, and checks what they print."""

import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from threading import Timer
from typing import NamedTuple

from benchmarks.tasks import OUTPUT, Task

ROOT = Path(__file__).resolve().parents[1]
PHASES = ("read", "embed", "lower", "reason", "write")

_RIF = (sys.executable, "-m", "combination")
_PHASE = re.compile(rf"^\s*({'|'.join(PHASES)})\s+([\d.,]+) s\b", re.MULTILINE)
_TIME_LIMIT = 600  # seconds
_SHORT = 0.5  # seconds; a shorter run is noisy, and is repeated more often


class Run(NamedTuple):
    seconds: float
    megabytes: float
    out: str
    err: str


class Result(NamedTuple):
    """The quickest run of each side."""

    task: Task
    ours: Run
    theirs: Run | None
    phases: dict[str, float]
    wrong: list[str]

    @property
    def ratio(self) -> float | None:
        return self.ours.seconds / self.theirs.seconds if self.theirs else None


class Failed(Exception):
    pass


def timed(*command: object) -> Run:
    """A child's peak memory starts from its parent's, so this process must stay small."""
    with TemporaryFile("w+") as out, TemporaryFile("w+") as err:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=out, stderr=err, cwd=ROOT)
        limit = Timer(_TIME_LIMIT, process.kill)
        limit.daemon = True
        limit.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        limit.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        peak = usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
        run = Run(seconds, peak, out.read().strip(), err.read())
    if process.returncode:
        raise Failed(
            f"exit code {process.returncode} from {' '.join(map(str, command))}\n{run.err}"
        )
    return run


@dataclass(frozen=True)
class Bench:
    """`data` keeps the generated files. `peers` is the Python that has the peers, if any."""

    data: Path
    peers: str | None
    runs: int

    def ask_peers(self, *arguments: object) -> Run:
        return timed(self.peers or sys.executable, ROOT / "benchmarks/peers.py", *arguments)

    def measure(self, task: Task) -> Result:
        files = self._files(task.inputs)
        with TemporaryDirectory() as scratch:
            options = [Path(scratch, o) if o.startswith(OUTPUT) else o for o in task.options]
            command: list[object] = [*_RIF, task.command, *files, *task.semantics, *options]
            pairs = [(timed(*command), self._peer(task, files))]
            while len(pairs) < self.runs * (3 if pairs[0][0].seconds < _SHORT else 1):
                pairs.append((timed(*command), self._peer(task, files)))
            ours = min(run for run, _ in pairs)
            theirs = min((run for _, run in pairs if run), default=None)
            premises: list[object] = [*Path(scratch).iterdir()] or [*files, *task.semantics]
            wrong = _wrong_answers(task, ours, theirs, premises)
            return Result(task, ours, theirs, _phases(task, command), wrong)

    def updates(self) -> list[float]:
        """The seconds of a closure, of an addition and of a removal; each the least of the runs."""
        command = sys.executable, "-m", "benchmarks.updates", *self._files("univ-10")
        runs = [[*map(float, timed(*command).out.split())] for _ in range(self.runs)]
        return [min(seconds) for seconds in zip(*runs, strict=True)]

    def _files(self, inputs: str) -> list[Path]:
        if inputs == "demo":
            return [ROOT / "examples/uncle.rifps"]
        if inputs == "brick":
            return [Path(self.ask_peers("brick").out)]
        if not (folder := self.data / inputs).exists():
            timed(sys.executable, "-m", "benchmarks.inputs", inputs, folder)
        return sorted(folder.iterdir())

    def _peer(self, task: Task, files: list[Path]) -> Run | None:
        if task.peer == ("imports",):
            return timed(sys.executable, "-c", "import numpy, pyoxigraph")
        return self.ask_peers(*task.peer, files[0]) if task.peer and self.peers else None


def _wrong_answers(task: Task, ours: Run, theirs: Run | None, premises: list[object]) -> list[str]:
    wrong = []
    if task.prints and ours.out.rpartition(": ")[2] != task.prints:
        wrong.append(f"rif printed {ours.out}, not {task.prints}")
    if theirs and task.peer_prints and theirs.out != task.peer_prints:
        wrong.append(f"the peer printed {theirs.out}, not {task.peer_prints}")
    if ours.out.isdigit() and int(ours.out) < max(task.probes.values(), default=0):
        wrong.append(f"a closure of {ours.out} triples is too small")
    for condition, count in task.probes.items():
        found = timed(*_RIF, "query", *premises, "--ask", condition, "--count").out
        if found != str(count):
            wrong.append(f"{condition} has {found} answers, not {count}")
    return wrong


def _phases(task: Task, command: list[object]) -> dict[str, float]:
    """From a run of its own. `check` has none."""
    if task.command == "check":
        return {}
    found = _PHASE.findall(timed(*command, "--stats").err)
    return {phase: float(seconds.replace(",", "")) for phase, seconds in found}
