"""Why the prover gave its verdict, as plain data."""

from typing import NamedTuple

from rif import model
from rif.errors import Position


class CorePremise(NamedTuple):
    """A premise in a core. `kind` is axiom, rule, triple, or derived for what the rules found."""

    kind: str
    text: str
    at: Position | None = None
    fact: model.Formula | None = None  # of a triple, given or derived


class UnsatCore(NamedTuple):
    """Premises that suffice. If `is_minimal`, none of them can be spared."""

    premises: tuple[CorePremise, ...]
    is_minimal: bool


class ModelExcerpt(NamedTuple):
    """All that is true in a model, but for `omitted` further facts."""

    facts: tuple[str, ...]
    omitted: int
