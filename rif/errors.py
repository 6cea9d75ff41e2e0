"""Faults in the input, and the exceptions and warnings that carry them."""

import sys
import warnings
from collections.abc import Iterable
from typing import NamedTuple, Protocol

from rif.support.records import record

_EXCERPT_WIDTH = 100
_WITHIN = ("rif", "embedding", "combination", "contextlib", "functools")  # a call of the library


class Lines(Protocol):
    """A named text, such as a file, whose lines a position can quote."""

    @property
    def name(self) -> str:
        """The name by which messages refer to the text."""

    def line(self, number: int) -> str:
        """The line without its end, counted from 1; empty if there is none."""


class Position(NamedTuple):
    """A place in a file. Lines and columns count characters from 1."""

    source: Lines
    line: int
    column: int

    def __str__(self) -> str:
        return f"{printable(self.source.name)}:{self.line}:{self.column}"

    def excerpt(self) -> str:
        """The line, cut to a window around the column, above a caret."""
        text = self.source.line(self.line)
        if not text.strip():
            return ""
        start = max(0, min(self.column - _EXCERPT_WIDTH // 2, len(text) - _EXCERPT_WIDTH))
        window = text[start : start + _EXCERPT_WIDTH]
        shown = "".join(c if c.isprintable() else " " for c in window)
        return f"  {shown}\n  {' ' * (self.column - 1 - start)}^"


@record
class Fault:
    """One thing wrong with the input: a stable code, the cause, the place and the likely fix.

    A hint names an option by its keyword in the library, between backticks, and never by a flag.
    """

    code: str
    message: str
    at: Position | None = None
    hint: str | None = None

    def describe(self, severity: str = "error") -> str:
        """The fault as a message: its position, cause and code, then an excerpt and the hint."""
        place = f"{self.at}: " if self.at else ""
        parts = [
            f"{place}{severity}: {self.message} [{self.code}]",
            self.at.excerpt() if self.at else "",
            f"  hint: {self.hint}" if self.hint else "",
        ]
        lines = (line for part in parts if part for line in part.split("\n"))
        return "\n".join(map(printable, lines))


class RifError(Exception):
    """The root of every exception that this distribution raises."""


class InputError(RifError):
    """The input cannot be used. `faults` holds everything that was found wrong with it."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(fault.describe() for fault in self.faults)


class BuiltinError(RifError):
    """A user's own built-in raised the `__cause__`, or returned what it may not."""

    def __init__(self, fault: Fault, arguments: tuple[object, ...]) -> None:
        super().__init__(fault, arguments)
        self.fault, self.arguments = fault, arguments

    def __str__(self) -> str:
        return self.fault.describe()


class RifWarning(UserWarning):
    """The input was used, but perhaps not as its author meant."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.fault = fault

    def __str__(self) -> str:
        return self.fault.describe("warning")


def warn(fault: Fault, *, each_time: bool = False) -> None:
    """Issue the fault as a `RifWarning`.

    It is attributed to the line that called the library, so that module's filters apply. Python
    shows a warning once for each line by default, which `each_time` overrides.
    """
    frame, level = sys._getframe(), 1
    while frame.f_back and str(frame.f_globals.get("__name__")).partition(".")[0] in _WITHIN:
        frame, level = frame.f_back, level + 1
    if each_time:  # with no registry of the warnings that were shown
        place = frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__", "")
        warnings.warn_explicit(RifWarning(fault), RifWarning, *place)
    else:
        warnings.warn(RifWarning(fault), stacklevel=level)


def reject(faults: Iterable[Fault]) -> None:
    """Raise all the faults together, if there are any."""
    if found := tuple(faults):
        raise InputError(*found)


def printable(text: str) -> str:
    """Escape unprintable characters, so that the text is one line fit for a terminal or XML."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
