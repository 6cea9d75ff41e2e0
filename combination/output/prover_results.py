"""The prover's core or model, as a part of an explanation."""

from typing import Any

from combination.output.json import place_as_json
from combination.output.wording import Item
from embedding.prover.results import CorePremise, ModelExcerpt, UnsatCore
from rif.errors import printable
from rif.reasoning.verdict import Answer, Verdict

_SOURCES = {
    "axiom": "an axiom of the ontology",
    "rule": "stated",
    "triple": "given",
    "derived": "derived by the rules",
}


def grounds_item(grounds: UnsatCore | ModelExcerpt, verdict: Verdict) -> Item:
    if isinstance(grounds, ModelExcerpt):
        facts = [Item(printable(fact)) for fact in grounds.facts]
        facts += [Item(f"and {grounds.omitted:,} more")] if grounds.omitted else []
        title = "a model" if verdict.answer is Answer.SATISFIABLE else "a countermodel"
        return Item(title, "checked against the input; nothing else holds in it", premises=facts)
    if not grounds.premises:
        return Item("the goal holds in every model", "by the prover")
    title = "these contradict each other" if verdict.clash else "the goal follows from these"
    reason = "by the prover; " + ("each is needed" if grounds.is_minimal else "fewer may do")
    return Item(title, reason, premises=[*map(_item, grounds.premises)])


def _item(ground: CorePremise) -> Item:
    place = f" at {ground.at}" if ground.at else ""
    return Item(printable(ground.text), printable(_SOURCES[ground.kind] + place))


def grounds_as_json(grounds: UnsatCore | ModelExcerpt | None) -> dict[str, Any]:
    core = model = None
    if isinstance(grounds, UnsatCore):
        premises = [{"kind": k, "text": t, **place_as_json(at)} for k, t, at in grounds.premises]
        core = {"premises": premises, "minimal": grounds.is_minimal}
    elif grounds:
        model = {"facts": list(grounds.facts), "omitted": grounds.omitted}
    return {"core": core, "model": model}
