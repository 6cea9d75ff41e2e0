"""The text of an N3 document or a SPARQL query, and the faults that are found in it."""

import re
from bisect import bisect_right
from functools import cached_property

from rif.errors import Fault, InputError, Position
from rif.input.source import Source


class Text:
    """A source text that turns offsets into positions and collects faults.

    Offsets are into `characters`; only rules and faults pay for a line and a column.
    """

    def __init__(self, source: Source, language: str) -> None:
        self._language = language
        self.source = source
        self.characters = source.text
        if any(b"\r" in chunk for chunk in source.chunks()):  # a long string keeps its line ends
            self.characters = b"".join(source.chunks()).decode()
        self._faults: dict[object, Fault] = {}

    def position(self, offset: int) -> Position:
        """The line and column of an offset."""
        line = bisect_right(self._line_starts, offset)
        return Position(self.source, line, offset - self._line_starts[line - 1] + 1)

    def refuse(
        self, code: str, message: str, offset: int, hint: str, *, once: bool = False
    ) -> None:
        """Note a fault, and go on. With `once`, only the first with this message is kept."""
        key = message if once else (message, offset)
        if key not in self._faults:
            self._faults[key] = Fault(code, message, self.position(offset), hint)

    def syntax_error(self, cause: str, offset: int, hint: str) -> InputError:
        """The error for invalid syntax at an offset, with the language's code."""
        code, message = f"{self._language.lower()}-syntax", f"invalid {self._language}: {cause}"
        return InputError(Fault(code, message, self.position(offset), hint))

    def faults(self) -> list[Fault]:
        """The faults noted so far, from the top down."""
        return sorted(self._faults.values(), key=lambda fault: fault.at[1:] if fault.at else ())

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(end.end() for end in re.finditer(r"\r\n?|\n", self.characters))]
