"""Hints in the command's terms.

A hint names an option as the library takes it, between backticks: `max_facts`, `dl_safe=True`,
`profile="owl-rl"` or `map={"IRI": FILE}`. The command shows the flag in its place.
"""

import re
from dataclasses import replace
from typing import TypeVar

from rif.errors import Fault, InputError, RifWarning
from rif.reasoning.verdict import Verdict

_OPTION = r"""(?x) `( allow_network | datatypes | dl_safe | draft_2008 | generalized
    | ignore_imports | map | max_facts | max_memory | profile | timeout
    ) (?: =True | ="(?P<value>[^"]*)" | =\{"(?P<iri>.*)":\ FILE\} )?`"""
_Fault = TypeVar("_Fault", bound=Fault)


def _with_flags(fault: _Fault) -> _Fault:
    """The fault with a flag for each option in its hint."""
    return replace(fault, hint=re.sub(_OPTION, _flag, fault.hint)) if fault.hint else fault


def warning_with_flags(warning: Warning | str) -> str:
    """The text of a warning, with flags in its hint if it is one of ours."""
    if isinstance(warning, RifWarning):
        return _with_flags(warning.fault).describe("warning")
    return f"warning: {warning}"


def error_with_flags(error: InputError) -> InputError:
    """The error with flags in the hints of its faults."""
    return InputError(*map(_with_flags, error.faults))


def verdict_with_flags(verdict: Verdict) -> Verdict:
    """The verdict with flags in the hints of its gaps."""
    return replace(verdict, gaps=tuple(map(_with_flags, verdict.gaps)))


def _flag(option: re.Match[str]) -> str:
    value = f"{option['iri']}=FILE" if option["iri"] else option["value"]
    return f"--{option[1].replace('_', '-')} {value or ''}".rstrip()
