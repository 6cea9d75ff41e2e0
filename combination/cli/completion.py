"""Completion scripts for shells, made from the command line's grammar.

A script holds all the words itself, so that pressing Tab never starts Python.
"""

import re
from argparse import Action, ArgumentParser
from collections.abc import Callable, Iterator, Mapping, Sequence
from shlex import quote
from typing import NamedTuple

from embedding.regimes.profiles import PROFILES

_PATHS = ("FILE", "PATH", "PREMISE", "DIR")  # as metavars


class _Argument(NamedTuple):
    """With no `flags` it is positional."""

    flags: Sequence[str]
    help: str
    has_value: bool
    words: str
    is_path: bool


class _Command(NamedTuple):
    name: str
    help: str
    options: Sequence[_Argument]
    positional: _Argument


def script(shell: str, parsers: Mapping[str, ArgumentParser]) -> str:
    """The completion script for this shell, from the parser of each command."""
    commands = []
    for name, parser in parsers.items():
        arguments = [*map(_argument, parser._actions)]
        options = [argument for argument in arguments if argument.flags]
        (positional,) = (argument for argument in arguments if not argument.flags)
        commands.append(_Command(name, _brief(parser.description), options, positional))
    return "".join(f"{line}\n" for line in _WRITERS[shell](commands))


def _argument(action: Action) -> _Argument:
    words = " ".join(PROFILES if action.dest == "profile" else action.choices or ())
    is_path = action.metavar in _PATHS
    return _Argument(action.option_strings, _brief(action.help), action.nargs != 0, words, is_path)


def _brief(text: str | None) -> str:
    return re.split(r";|\.$", text or "")[0]


def _bash(commands: Sequence[_Command]) -> Iterator[str]:
    yield "_rif() {"
    yield "  local word=$2 before=$3 command=${COMP_WORDS[1]} words="
    yield "  [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD-2]}"
    yield "  ((COMP_CWORD == 1)) && command="
    yield '  case "$command,$before,$word" in'
    yield "    ,*,-*) words='--help --version' ;;"
    yield f"    ,*) words={quote(' '.join(command.name for command in commands))} ;;"
    for name, _, options, positional in commands:
        for option in (option for option in options if option.has_value):
            patterns = "|".join(f"{name},{flag},*" for flag in option.flags)
            yield f"    {patterns}) words={quote(option.words)} ;;"
        flags = " ".join(flag for option in options for flag in option.flags)
        yield f"    {name},*,-*) words={quote(flags)} ;;"
        yield f"    {name},*) words={quote(positional.words)} ;;"
    yield "  esac"
    yield '  COMPREPLY=($(compgen -W "$words" -- "$word"))'
    yield "}"
    yield "complete -o default -F _rif rif"


def _zsh(commands: Sequence[_Command]) -> Iterator[str]:
    def values(argument: _Argument) -> str:
        offered = f"({argument.words})" if argument.words else "_files" if argument.is_path else " "
        return f":value:{offered}" if argument.has_value else ""

    yield "#compdef rif"
    yield "_rif() {"
    yield "  if ((CURRENT == 2)); then"
    yield "    local -a known=("
    yield from (f"      {quote(f'{command.name}:{command.help}')}" for command in commands)
    yield "    )"
    yield "    _describe command known || compadd -- --help --version"
    yield "    return"
    yield "  fi"
    yield "  shift words; ((CURRENT--))"
    yield "  case $words[1] in"
    for name, _, options, positional in commands:
        yield f"    {name}) _arguments \\"
        for option in options:
            text = re.sub(r"[][\\]", r"\\\g<0>", option.help)
            for flag in option.flags:
                equals = "=" if option.has_value and flag.startswith("--") else ""
                yield f"      {quote(f'*{flag}{equals}[{text}]{values(option)}')} \\"
        yield f"      {quote(f'*{values(positional)}')} ;;"
    yield "  esac"
    yield "}"
    yield 'if [[ $funcstack[1] == _rif ]]; then _rif "$@"; else compdef _rif rif; fi'


def _fish(commands: Sequence[_Command]) -> Iterator[str]:
    def values(argument: _Argument) -> str:
        return "-F" if argument.is_path else f"-f -a {quote(argument.words)}"

    first = "complete -c rif -f -n __fish_use_subcommand"
    yield f"{first} -l help -l version"
    for name, summary, options, positional in commands:
        yield f"{first} -a {name} -d {quote(summary)}"
        start = f"complete -c rif -n '__fish_seen_subcommand_from {name}'"
        yield f"{start} {values(positional)}"
        for option in options:
            flags = (f"-l {f[2:]}" if f.startswith("--") else f"-s {f[1:]}" for f in option.flags)
            value = f" -r {values(option)}" if option.has_value else ""
            yield f"{start} {' '.join(flags)}{value} -d {quote(option.help)}"


_WRITERS: Mapping[str, Callable[[Sequence[_Command]], Iterator[str]]] = {
    "bash": _bash,
    "zsh": _zsh,
    "fish": _fish,
}
