"""The proof of a verdict under a profile, from those of the questions that its regime has put."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from embedding import trees
from embedding.owl.vocabulary import is_reserved
from embedding.prover.results import ModelExcerpt, UnsatCore
from embedding.rdf import TripleTable
from embedding.reasoning.source_map import SourceMapper
from embedding.reasoning.unknown_names import unknown_names
from embedding.regimes import Regime
from embedding.regimes.semantics import as_goal
from rif import model
from rif.lowering.program import Clause
from rif.proofs.explainer import Explainer, as_formula
from rif.proofs.steps import Failure, Kind, Step
from rif.reasoning.verdict import Answer, Verdict

_MOST_COMPARED = 20_000  # names of each graph


class ProofResult(NamedTuple):
    """A proof for a goal that is entailed, or for a clash. For any other goal, where it fails.

    `unknown_names` maps each IRI in a failure of which nothing is said to the one likely meant.
    """

    verdict: Verdict
    proof: Step | None = None
    failure: Failure | None = None
    unknown_names: Mapping[str, str | None] = {}
    evidence: UnsatCore | ModelExcerpt | None = None  # in place of the rest, if the prover decided


def proof_result(
    regime: Regime, explainer: Explainer, goal: model.Formula | TripleTable | None, verdict: Verdict
) -> ProofResult:
    """The proof or failure for the verdict that the explainer's latest questions led to."""
    mapper = SourceMapper(regime)
    if verdict.clash:
        clash = next(o for o in explainer.outcomes if o.is_clash and not o.assuming)
        return ProofResult(verdict, mapper.proof(clash.prove()))
    if goal is None:
        return ProofResult(verdict)
    if isinstance(goal, TripleTable):
        goal = as_formula(as_goal(goal, regime.semantics))
    if verdict.answer is Answer.ENTAILED:
        parts = [outcome.prove() for outcome in explainer.outcomes]
        return ProofResult(verdict, mapper.proof(_whole(regime, goal, parts)))
    is_stopped = any(gap.kind.stops_the_run for gap in verdict.gaps)
    if is_stopped or not (failure := explainer.why_not(*_unmet(regime, explainer, goal))):
        return ProofResult(verdict)
    failure = mapper.failure(failure)
    return ProofResult(verdict, None, failure, dict(_unknown_names(failure, regime, explainer)))


def _whole(regime: Regime, goal: model.Formula, parts: Sequence[Step]) -> Step:
    """A regime may put a goal in pieces, and try an axiom on a fresh instance."""
    if regime.decides_by_rules_alone:
        return parts[0]
    parts = [part for part in parts if part.premises]
    assumes = [any(s.kind is Kind.ASSUMPTION for s in part.in_order()) for part in parts]
    wanted = {*trees.conjuncts(regime.askable(goal))}
    for part, is_assuming in zip(parts, assumes, strict=True):
        if part.conclusion and not is_assuming and wanted == {*trees.conjuncts(part.conclusion)}:
            return Step(goal, Kind.GOAL, part.premises, bindings=part.bindings)
    how = "as it says no more than this" if parts else "as its axioms are stated, or always hold"
    if any(part.conclusion is None for part in parts):
        how = "as the opposite leads to a contradiction"
    elif any(assumes):
        how = "as it holds of a fresh instance"
    return Step(goal, Kind.SEMANTICS, tuple(parts), name=f"{regime.semantics.profile.name}, {how}")


def _unmet(
    regime: Regime, explainer: Explainer, goal: model.Formula
) -> tuple[model.Formula, Sequence[Clause]]:
    """The entailment test that failed, if the regime made any."""
    tests = (test for test in explainer.unmet if test[1])
    return next(tests, (regime.askable(goal), ()))


def _unknown_names(
    failure: Failure, regime: Regime, explainer: Explainer
) -> Iterator[tuple[str, str | None]]:
    nodes = (node for condition in failure.conditions() for node in model.walk(condition))
    names = filter(None, dict.fromkeys(map(trees.iri_of, nodes)))
    own = [name for name in names if not (regime.semantics.builtins.get(name) or is_reserved(name))]
    return unknown_names(own, regime.tables, explainer.concluded_names(), _MOST_COMPARED)
