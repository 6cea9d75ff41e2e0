"""Work on several cores, for calls in which NumPy lets go of the interpreter lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

_MOST_THREADS = 3  # more would only wait for the one that takes the results

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def map_ahead(function: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
    """`map` on several threads. Unlike `Executor.map`, it takes only a few items ahead."""
    from concurrent.futures import Future, ThreadPoolExecutor

    ahead = min(os.cpu_count() or 1, _MOST_THREADS)
    running: deque[Future[_Result]] = deque()
    with ThreadPoolExecutor(ahead + 1) as pool:
        for item in items:
            running.append(pool.submit(function, item))
            if len(running) > ahead:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
