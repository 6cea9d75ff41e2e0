"""Limits on one question, and the meter that holds a run to them."""

import os
import sys
from contextlib import suppress
from pathlib import Path
from time import monotonic

from rif.support.records import record

DEFAULT_SECONDS = 20.0
DEFAULT_SECONDS_PER_FACT = 30e-6

_SECONDS_BETWEEN_MEMORY_CHECKS = 0.02
_FALLBACK_MEMORY = 4 << 30


@record
class Budget:
    """The limits on the time, facts and memory for one question. None means the default.

    By default only a run that can make new terms is timed, since any other must end. `facts` counts
    those derived, and `memory` the bytes by which the process grows.
    """

    seconds: float | None = None
    facts: int | None = None
    memory: int | None = None


@record
class Overrun:
    """A limit that was reached, in words, and the option that raises it."""

    limit: str
    remedy: str

    @property
    def hint(self) -> str:
        """The hint of the gap that this leaves."""
        return f"raise it with {self.remedy}"


class Meter:
    """A measure of what one question has used of its budget.

    `given` is the number of facts before any rule fires.
    """

    def __init__(self, budget: Budget, given: int) -> None:
        self._budget = budget
        self._given = given
        self._started = self._memory_checked = monotonic()
        self._baseline = _resident()
        self.memory = budget.memory or _default_memory()

    def overrun(self, facts: int, *, may_not_end: bool) -> Overrun | None:
        """The limit on time or facts that has been passed, if any."""
        seconds = self._budget.seconds
        if seconds is None and may_not_end:
            seconds = round(DEFAULT_SECONDS + DEFAULT_SECONDS_PER_FACT * self._given)
        if seconds is not None and monotonic() - self._started > seconds:
            return Overrun(f"the time limit of {seconds:g} s", "`timeout`")
        if self._budget.facts is not None and facts - self._given > self._budget.facts:
            return Overrun(f"the limit of {self._budget.facts:,} derived facts", "`max_facts`")
        return None

    def out_of_memory(self) -> Overrun | None:
        """The memory limit, if it has been passed. Memory is measured only now and then."""
        if monotonic() - self._memory_checked < _SECONDS_BETWEEN_MEMORY_CHECKS:
            return None
        self._memory_checked = monotonic()
        if _resident() - self._baseline <= self.memory:
            return None
        return self.memory_limit

    @property
    def memory_limit(self) -> Overrun:
        """The overrun that stands for the memory limit."""
        return Overrun(f"the memory limit of {self.memory / (1 << 20):,.0f} MiB", "`max_memory`")


def _resident() -> int:
    """The bytes that the process holds; where the system does not say, the most it has held."""
    with suppress(OSError):
        return int(Path("/proc/self/statm").read_bytes().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    if sys.platform == "win32":
        return 0
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak << 10


def _default_memory() -> int:
    """Half of the least that the machine, the container and the shell allow."""
    if sys.platform == "win32":
        return _FALLBACK_MEMORY
    import resource

    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    if (address_space := resource.getrlimit(resource.RLIMIT_AS)[0]) > 0:
        limits.append(address_space)
    with suppress(OSError, ValueError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(limits) // 2
