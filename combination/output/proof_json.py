"""Proofs and failures as JSON. Formulas are whole, in presentation syntax, under `prefixes`."""

from collections.abc import Mapping
from typing import Any

from combination.output.json import place_as_json, verdict_as_json
from combination.output.proof_wording import with_short_names
from combination.output.prover_results import evidence_as_json
from embedding.reasoning.proofs import ProofResult
from rif import model
from rif.proofs.steps import Failure, Step
from rif.syntax.presentation.printer import Printer, joined


def as_json(result: ProofResult, declared: Mapping[str, str]) -> dict[str, Any]:
    """An explanation as the object that `rif explain --json` prints."""
    prefixes = with_short_names(result, declared)
    writer = _Writer(prefixes)
    unknown_names = [{"iri": name, "meant": meant} for name, meant in result.unknown_names.items()]
    return {
        **verdict_as_json(result.verdict),
        "prefixes": prefixes,
        "steps": result.proof and writer.steps(result.proof),
        "why_not": result.failure and {**writer.failure(result.failure), "unknown": unknown_names},
        **evidence_as_json(result.evidence),
    }


class _Writer:
    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._printer = Printer(prefixes, annotations=False)
        self._rules: dict[int, str | None] = {}

    def steps(self, proof: Step) -> list[dict[str, Any]]:
        """Each comes after its premises, which it names by their place. The last is the result."""
        places = {step: place for place, step in enumerate(proof.in_order())}
        return [
            {
                "conclusion": self._text(step.conclusion),
                "kind": step.kind.value,
                "premises": [places[premise] for premise in step.premises],
                "rule": self._rule(step.rule),
                "written": step.written or None,
                "name": step.name or None,
                **place_as_json(step.at),
                **({"file": step.source} if step.source else {}),
                "bindings": self._values(step.bindings),
                "auxiliary": step.auxiliary,
            }
            for step in places
        ]

    def failure(self, failure: Failure) -> dict[str, Any]:
        rules = [
            {
                "rule": self._rule(obstacle.rule),
                "written": obstacle.written or None,
                "name": obstacle.name or None,
                **place_as_json(obstacle.at),
                "condition": self._text(obstacle.condition),
                "example": self._values(obstacle.example),
                "matches": obstacle.matches,
            }
            for obstacle in failure.obstacles
        ]
        return {
            "missing": self._text(failure.missing),
            "assumed": [*map(self._text, failure.assumed)],
            "example": self._values(failure.example),
            "matches": failure.matches,
            "rules": rules,
            "others": failure.others,
            "cases": [*map(self.failure, failure.cases)],
        }

    def _rule(self, rule: model.Node | None) -> str | None:
        if id(rule) not in self._rules:
            self._rules[id(rule)] = self._text(rule)
        return self._rules[id(rule)]

    def _text(self, node: model.Node | None) -> str | None:
        return joined(self._printer.piece(node)) if node else None

    def _values(self, bindings: Mapping[str, model.Term]) -> dict[str, str | None]:
        return {name: self._text(term) for name, term in bindings.items()}
