"""Work on several cores, for calls in which NumPy lets go of the interpreter lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from threading import Thread
from typing import Generic, TypeVar

_MOST_THREADS = 3  # more would only wait for the one that takes the results

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def map_ahead(function: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
    """`map` on several threads, a few items ahead of the caller.

    `ThreadPoolExecutor` will not do: it refuses work once the main thread has returned.
    """
    ahead = min(os.cpu_count() or 1, _MOST_THREADS)
    running: deque[_Call[_Result]] = deque()
    try:
        for item in items:
            running.append(_Call(function, item))
            if len(running) > ahead:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        for call in running:
            call.join()


class _Call(Thread, Generic[_Result]):
    def __init__(self, function: Callable[[_Item], _Result], item: _Item) -> None:
        super().__init__()
        self._call = partial(function, item)
        self._error: BaseException | None = None
        self.start()

    def run(self) -> None:
        try:
            self._result = self._call()
        except BaseException as error:
            self._error = error

    def result(self) -> _Result:
        self.join()
        if self._error:
            raise self._error
        return self._result
