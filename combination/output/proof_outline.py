"""An explanation laid out for a reader: with each step once, and never nested too deep."""

from collections import Counter, deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from combination.output.proof_wording import Item, Wording, with_short_names
from combination.output.prover_results import evidence_item
from embedding.reasoning.proofs import ProofResult
from rif import model
from rif.errors import printable
from rif.proofs.steps import Kind, Step
from rif.reasoning.verdict import Answer

_DEEPEST = 12


class Outline(NamedTuple):
    """An explanation arranged for display, as text or as HTML.

    `blocks` are the proof and each part of it that lay too deep, or else the failure.
    """

    answer: Answer
    heading: list[str]
    blocks: list[Item]
    remarks: list[str]


def outline(result: ProofResult, prefixes: Mapping[str, str]) -> Outline:
    """Arrange a proof, a failure or the prover's evidence for display."""
    verdict, proof, failure, unknown_names, evidence = result
    wording = Wording(with_short_names(result, prefixes), prefixes)
    heading = str(verdict.answer if verdict.clash else verdict).split("\n")
    if verdict.clash and verdict.answer is Answer.ENTAILED:
        heading.append("the premises have no model")
    blocks = [*_blocks(proof, wording)] if proof else [wording.failure(failure)] if failure else []
    blocks += [evidence_item(evidence, verdict)] if evidence else []
    remarks = [*wording.remarks(unknown_names), *wording.legend()]
    return Outline(verdict.answer, [*map(printable, heading)], blocks, remarks)


def _blocks(proof: Step, wording: Wording) -> Iterator[Item]:
    shown = {step: _shown(step) for step in proof.in_order() if not step.auxiliary}
    if proof.kind is Kind.GOAL and _restates(proof, shown[proof]):
        (proof,) = shown[proof]
    uses = Counter(premise for premises in shown.values() for premise in premises)
    numbers: dict[Step, int] = {}
    postponed = deque([proof])

    def laid_out(step: Step, depth: int) -> Item:
        if step.kind is Kind.GOAL and depth and _restates(step, shown[step]):
            (step,) = shown[step]
        item = wording.item(step)
        if depth and shown[step]:
            if depth == _DEEPEST and step not in numbers:
                numbers[step] = len(numbers) + 1
                postponed.append(step)
            if step in numbers:
                return Item(item.statement, number=numbers[step], is_reference=True)
            if uses[step] > 1:
                numbers[step] = len(numbers) + 1
        item.number = numbers.get(step)
        item.premises = [laid_out(premise, depth + 1) for premise in shown[step]]
        return item

    while postponed:
        yield laid_out(postponed.popleft(), 0)


def _shown(step: Step) -> list[Step]:
    """Its premises, with those of an auxiliary one in that one's place."""
    found: dict[Step, None] = {}
    waiting = list(reversed(step.premises))
    while waiting:
        if (premise := waiting.pop()) not in found:
            found[premise] = None
            waiting += reversed(premise.premises) if premise.auxiliary else ()
    return [premise for premise in found if not premise.auxiliary]


def _restates(goal: Step, premises: list[Step]) -> bool:
    """Whether the goal is one atom, which its one premise concludes with no more ado."""
    formula = goal.conclusion
    while isinstance(formula, model.And) and len(formula.formulas) == 1:
        (formula,) = formula.formulas
    is_single = not isinstance(formula, model.Frame) or len(formula.slots) == 1
    is_atom = isinstance(formula, model.Frame | model.Member | model.Subclass | model.Atom)
    return len(premises) == 1 and (formula == premises[0].conclusion or (is_atom and is_single))


def as_text(outline: Outline) -> str:
    """An outline as plain text, with each block an indented tree."""
    parts = (outline.heading, *map(_lines, outline.blocks), outline.remarks)
    return "\n\n".join(filter(None, map("\n".join, parts)))


def _lines(item: Item, lead: str = "", indent: str = "") -> Iterator[str]:
    if item.is_reference:
        yield f"{lead}{item.statement}  (see [{item.number}])"
        return
    number = f"[{item.number}] " if item.number else ""
    yield f"{lead}{number}{item.statement}" + (f"  ({item.reason})" if item.reason else "")
    margin = indent + ("│  " if item.premises else "   ")
    if item.rule:
        yield f"{margin}{item.rule}"
    if item.bindings:
        yield f"{margin}with {item.bindings}"
    for place, premise in enumerate(item.premises, 1):
        is_last = place == len(item.premises)
        branch, below = ("└─ ", "   ") if is_last else ("├─ ", "│  ")
        yield from _lines(premise, indent + branch, indent + below)
