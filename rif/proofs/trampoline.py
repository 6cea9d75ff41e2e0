"""Recursion without the stack, since a proof can be a hundred thousand steps deep."""

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

_Result = TypeVar("_Result")
Task: TypeAlias = Generator["Task[Any]", Any, _Result]  # it yields a task to get that one's result


def perform(task: Task[_Result]) -> _Result:
    """Run a task and its subtasks on an explicit stack, and return its result."""
    stack: list[Task[Any]] = [task]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as done:
            stack.pop()
            result = done.value
    final: _Result = result
    return final
