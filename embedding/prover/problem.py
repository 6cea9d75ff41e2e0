"""What the prover is given: sentences that have no model just if the goal is entailed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from embedding.owl import model as owl
from embedding.prover.logic import Formula, Predicate, Variable
from embedding.prover.signature import Signature
from rif import model
from rif.terms import Constant

Rows: TypeAlias = NDArray[np.int64]  # shape (3, n): subjects, properties, objects


class Triple(NamedTuple):
    """A fact as a premise. It `is_derived` if it is in no graph, but was found by the rules."""

    subject: Constant
    key: Constant
    value: Constant
    is_derived: bool = False


class Part(Enum):
    """The origin of a sentence that comes from no premise."""

    GOAL = "the goal's negation"
    SEMANTICS = "what holds in every model"


Premise: TypeAlias = owl.Axiom | model.Rule | Triple


class Sentence(NamedTuple):
    """A closed formula with its origin."""

    formula: Formula
    origin: Premise | Part = Part.SEMANTICS


class Definition(NamedTuple):
    """A datatype that holds just where the formula does."""

    variable: Variable
    formula: Formula
    axiom: owl.Axiom


class Facts(NamedTuple):
    """Triples as numbers, since there may be millions. `derive` gives those that rules add."""

    rows: Rows
    term: Callable[[int], Constant]
    number: Callable[[Constant], int | None]
    are_values: Callable[[Rows], NDArray[np.bool_]]
    derive: Callable[[], Rows]


@dataclass(frozen=True)
class FirstOrderProblem:
    """Sentences and facts whose satisfiability the prover is to decide.

    The sentences follow from the input. Unless there is a `weakening`, they also say all of it.

    `conventions` settle what the input leaves in doubt: a countermodel must keep them, and a proof
    may not use them.
    """

    signature: Signature
    sentences: Sequence[Sentence]
    facts: Facts
    conventions: Sequence[Formula] = ()
    definitions: Mapping[Predicate, Definition] = field(default_factory=dict)
    weakening: str | None = None
