"""An interpretation whose classes, properties and predicates are finite."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import TypeAlias

from embedding.prover.logic import Predicate
from rif.builtins.terms import is_value
from rif.datatypes import Value
from rif.support.records import record
from rif.terms import Constant, Functor


@record
class Individual:
    """Anything that is neither a data value nor a list."""

    number: int


Element: TypeAlias = Individual | Value
Row: TypeAlias = tuple[Element, ...]


@dataclass
class Structure:
    """A first-order structure with finite relations.

    The domain also has all other data values, and all lists. No relation holds of those.

    Dictionaries serve as sets with an order. Where a function has no entry, it gives `default`.
    """

    elements: dict[Element, None]
    denotations: dict[Constant, Element] = field(default_factory=dict)
    relations: defaultdict[Predicate, dict[Row, None]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    functions: dict[Functor, dict[Row, Element]] = field(default_factory=dict)

    @property
    def default(self) -> Element:
        """The value of a function where its table has no entry."""
        return next(iter(self.elements))

    def denotation(self, constant: Constant) -> Element:
        """The element that a constant denotes. A data value denotes itself."""
        return constant if is_value(constant) else self.denotations[constant]
