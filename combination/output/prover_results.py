"""The prover's core or model, as a part of an explanation."""

from typing import Any

from combination.output.json import place_as_json
from combination.output.proof_wording import Item
from embedding.prover.results import CorePremise, ModelExcerpt, UnsatCore
from rif.errors import printable
from rif.reasoning.verdict import Answer, Verdict

_SOURCES = {
    "axiom": "an axiom of the ontology",
    "rule": "stated",
    "triple": "given",
    "derived": "derived by the rules",
}


def evidence_item(evidence: UnsatCore | ModelExcerpt, verdict: Verdict) -> Item:
    """The prover's unsatisfiable core or model, as an item of an outline."""
    if isinstance(evidence, ModelExcerpt):
        facts = [Item(printable(fact)) for fact in evidence.facts]
        facts += [Item(f"and {evidence.omitted:,} more")] if evidence.omitted else []
        title = "a model" if verdict.answer is Answer.SATISFIABLE else "a countermodel"
        return Item(title, "checked against the input; nothing else holds in it", premises=facts)
    if not evidence.premises:
        return Item("the goal holds in every model", "by the prover")
    title = "these contradict each other" if verdict.clash else "the goal follows from these"
    reason = "by the prover; " + ("each is needed" if evidence.is_minimal else "fewer may do")
    return Item(title, reason, premises=[*map(_item, evidence.premises)])


def _item(premise: CorePremise) -> Item:
    place = f" at {premise.at}" if premise.at else ""
    return Item(printable(premise.text), printable(_SOURCES[premise.kind] + place))


def evidence_as_json(evidence: UnsatCore | ModelExcerpt | None) -> dict[str, Any]:
    """The prover's unsatisfiable core or model, as fields of a JSON object."""
    core = model = None
    if isinstance(evidence, UnsatCore):
        premises = [
            {"kind": k, "text": t, **place_as_json(at)} for k, t, at, _ in evidence.premises
        ]
        core = {"premises": premises, "minimal": evidence.is_minimal}
    elif evidence:
        model = {"facts": list(evidence.facts), "omitted": evidence.omitted}
    return {"core": core, "model": model}
