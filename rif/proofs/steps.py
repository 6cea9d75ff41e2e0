"""Proofs as data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from rif import model
from rif.errors import Position


class Kind(StrEnum):
    """What justifies a step of a proof."""

    GIVEN = "given"  # a triple of the graph in `source`
    RULE = "rule"  # an instance of a rule or fact of the documents
    AXIOM = "axiom"  # the same, of the profile
    ONTOLOGY = "ontology"  # the same, of a rule that was made from an axiom of a graph
    ASSUMPTION = "assumption"  # the same, of what was assumed for the sake of the goal
    BUILTIN = "builtin"  # the call holds, or has that result
    SEMANTICS = "semantics"  # the profile says so, but by no rule; `name` says how
    DIFFERENT = "different"  # the premises make two terms equal that are not
    GOAL = "goal"  # the premises match the goal, or contradict each other


@dataclass(frozen=True, eq=False)
class Step:
    """One inference of a proof.

    The conclusion follows from the premises, which are facts, equations and built-in calls.

    A rule matches them up to the equations among them. The conclusion None is a contradiction. A
    step is `auxiliary` if it only does the bookkeeping of an axiom, such as walking a list.
    """

    conclusion: model.Formula | None
    kind: Kind
    premises: tuple["Step", ...] = field(default=(), repr=False)
    rule: model.Node | None = None
    name: str = ""
    at: Position | None = None
    source: str = ""
    bindings: Mapping[str, model.Term] = field(default_factory=dict)
    auxiliary: bool = False
    written: str = ""  # the rule in its author's language, if that is not RIF

    def in_order(self) -> Iterator["Step"]:
        """Each step of the proof once, after its premises."""
        seen, waiting = {self}, [(self, iter(self.premises))]
        while waiting:
            _, premises = waiting[-1]
            if (premise := next((p for p in premises if p not in seen), None)) is None:
                yield waiting.pop()[0]
            else:
                seen.add(premise)
                waiting.append((premise, iter(premise.premises)))


@dataclass(frozen=True)
class Obstacle:
    """A rule that could conclude a goal, and the first of its conditions that has no match.

    The condition has the goal's terms put in. `example` holds values for its other variables under
    which the `met` earlier conditions hold, and `matches` says how many such there are.
    """

    rule: model.Node
    name: str
    at: Position | None
    is_axiom: bool
    condition: model.Formula
    example: Mapping[str, model.Term]
    matches: int
    met: int
    written: str = ""
    wants_name: bool = False  # whether the condition is only that its variable be a named thing


@dataclass(frozen=True)
class Failure:
    """Why a goal does not follow.

    `missing` is the first part of a goal that has no match, and `example` as in `Obstacle`.

    `others` counts the rules that were not tried, and `remote` the axioms that come nowhere near. A
    disjunction has a failure for each of its `cases`. `assumed` held for the goal's sake.
    """

    missing: model.Formula
    example: Mapping[str, model.Term]
    matches: int
    obstacles: tuple[Obstacle, ...] = ()
    others: int = 0
    remote: int = 0
    cases: tuple["Failure", ...] = ()
    assumed: tuple[model.Node, ...] = ()

    def conditions(self) -> Iterator[model.Formula]:
        """All the conditions that have no match, in the goal and in the rules."""
        yield self.missing
        yield from (obstacle.condition for obstacle in self.obstacles)
        yield from (condition for case in self.cases for condition in case.conditions())
