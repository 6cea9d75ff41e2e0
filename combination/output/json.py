"""Verdicts and faults as JSON."""

from typing import Any

from rif.errors import Fault, Position
from rif.reasoning.verdict import Verdict


def verdict_as_json(verdict: Verdict) -> dict[str, Any]:
    """A verdict, with its clash and gaps, as a JSON object."""
    clash = verdict.clash and {
        "rule": verdict.clash.rule,
        "name": verdict.clash.name,
        **place_as_json(verdict.clash.at),
        "facts": verdict.clash.facts,
        "unequal": verdict.clash.unequal,
    }
    gaps = [*map(fault_as_json, verdict.gaps)]
    return {"answer": verdict.answer, "reason": verdict.reason, "clash": clash, "gaps": gaps}


def fault_as_json(fault: Fault) -> dict[str, Any]:
    """A fault as a JSON object."""
    return {
        "code": fault.code,
        "message": fault.message,
        **place_as_json(fault.at),
        "hint": fault.hint,
    }


def place_as_json(at: Position | None) -> dict[str, Any]:
    """A position as the JSON fields `file`, `line` and `column`."""
    return {"file": at and at.source.name, "line": at and at.line, "column": at and at.column}
