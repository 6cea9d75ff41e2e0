"""Runs the LALR(1) table that lark makes of a grammar.

Making the table takes longer than most runs do, so it is kept as JSON beside the grammar. After a
change it is made afresh on every run, until `python -m rif.input.lalr GRAMMAR` stores it.
"""

import json
import sys
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

END = "$END"


@dataclass(slots=True)
class Token:
    """A token for the parser. `type` names a terminal of the grammar."""

    type: str
    value: Any = None


class Production(NamedTuple):
    """How a reduction makes its value, by lark's conventions for `_rule`, `?rule` and aliases."""

    origin: str
    length: int
    kept: list[tuple[int, bool]]  # each part's index, and whether it is a list to splice in
    method: str | None  # of the builder; with none, the value is the list of parts
    passes_one: bool  # its only part is itself the value


class Table(NamedTuple):
    """A parse table. An action from 0 up is the next state, and `~n` reduces by production n.

    The parser starts in state 0.
    """

    checksum: int
    final: int
    productions: list[Production]
    actions: list[dict[str, int]]


class UnexpectedToken(Exception):
    """Raised for a token that the grammar does not allow next."""


class Parser:
    """A parser that calls the builder's method of each rule's name with the rule's parts."""

    def __init__(self, grammar: Path, builder: object) -> None:
        _, self._final, self._productions, self._actions = table(grammar)
        self._methods: dict[str, Callable[[list[Any]], Any]] = {
            rule.method: getattr(builder, rule.method) for rule in self._productions if rule.method
        }
        self._states = [0]
        self._values: list[Any] = []

    def feed(self, token: Token) -> None:
        """Take the next token. Raises `UnexpectedToken`."""
        states, values, actions, terminal = self._states, self._values, self._actions, token.type
        while (action := actions[states[-1]].get(terminal)) is not None:
            if action >= 0:
                states.append(action)
                values.append(token)
                return
            origin, length, kept, method, passes_one = self._productions[~action]
            if passes_one:
                states[-1] = actions[states[-2]][origin]
                continue
            start = len(values) - length
            parts: list[Any] = []
            for index, spliced in kept:
                if not spliced:
                    parts.append(values[start + index])
                elif parts:
                    parts += values[start + index]
                else:  # taken over, not copied, so that a long repetition stays linear
                    parts = values[start + index]
            del values[start:], states[start + 1 :]
            values.append(self._methods[method](parts) if method else parts)
            states.append(actions[states[-1]][origin])
        if terminal != END or states[-1] != self._final:
            raise UnexpectedToken

    def finish(self) -> Any:
        """End the input, and give the value of the whole text."""
        self.feed(Token(END))
        return self._values[-1]

    def accepts(self, terminal: str) -> bool:
        """Whether the terminal could come next."""
        height, pushed = len(self._states), self._states[:0]
        while True:
            state = pushed[-1] if pushed else self._states[height - 1]
            action = self._actions[state].get(terminal)
            if action is None or action >= 0:
                return action is not None or (terminal == END and state == self._final)
            origin, length, *_ = self._productions[~action]
            height -= max(0, length - len(pushed))
            del pushed[max(0, len(pushed) - length) :]
            pushed.append(self._actions[pushed[-1] if pushed else self._states[height - 1]][origin])

    def expected(self) -> set[str]:
        """The terminals that could come next."""
        symbols = {END, *self._actions[self._states[-1]]}
        return {symbol for symbol in symbols if symbol.isupper() and self.accepts(symbol)}


@cache
def table(path: Path) -> Table:
    """The parse table of a grammar file: the stored one, or a new one if that is out of date."""
    grammar = path.read_text(encoding="utf-8")
    checksum, final, productions, actions = json.loads(path.with_suffix(".json").read_bytes())
    if checksum != zlib.crc32(grammar.encode()):
        return make_table(grammar)
    return Table(checksum, final, [Production(*fields) for fields in productions], actions)


def make_table(grammar: str) -> Table:
    """Make a grammar's table with lark. States are numbered as reached, so it never varies."""
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    parser: Any = Lark(grammar, parser="lalr", lexer="basic")
    made = parser.parse_interactive("").parser_state.parse_conf
    states: list[int] = [made.start_state]
    rules: list[Any] = []

    def number(item: Any, seen: list[Any]) -> int:
        if item not in seen:
            seen.append(item)
        return seen.index(item)

    actions = [
        {
            str(symbol): number(target, states) if action is Shift else ~number(target, rules)
            for symbol, (action, target) in sorted(made.states[state].items())
        }
        for state in states
    ]
    productions = [*map(_production, rules)]
    return Table(zlib.crc32(grammar.encode()), states.index(made.end_state), productions, actions)


def _production(rule: Any) -> Production:
    origin = str(rule.origin.name)
    kept = [
        (index, not symbol.is_term and symbol.name.startswith("_"))
        for index, symbol in enumerate(rule.expansion)
        if not (symbol.is_term and symbol.filter_out)
    ]
    passes_one = rule.options.expand1 and not rule.alias
    if passes_one and (len(kept) != 1 or kept[0][1] or len(rule.expansion) != 1):
        raise ValueError(f"give an alias to this alternative, which has several parts: {rule}")
    method = None if passes_one or origin.startswith("_") else str(rule.alias or origin)
    return Production(origin, len(rule.expansion), kept, method, passes_one)


def serialized(path: Path) -> str:
    """The grammar's table as JSON, with a line for each production and each state."""
    made = make_table(path.read_text(encoding="utf-8"))
    productions, actions = (",\n".join(map(json.dumps, rows)) for rows in made[2:])
    return f"[{made.checksum}, {made.final}, [\n{productions}\n], [\n{actions}\n]]\n"


if __name__ == "__main__":
    for changed in map(Path, sys.argv[1:]):
        changed.with_suffix(".json").write_text(serialized(changed), encoding="utf-8")
