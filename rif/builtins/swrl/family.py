"""How a function or a test becomes a built-in of SWRL."""

from collections.abc import Sequence
from functools import partial, reduce

from rif.builtins.builtin import Builtin, Decorator, Direction, Family, as_predicate, registering
from rif.builtins.registry import STANDARD
from rif.builtins.relations import at, one, relation
from rif.builtins.terms import ARGUMENT_TYPES, Term
from rif.vocabulary import FUNC, PRED, SWRLB

EQUAL = SWRLB + "equal"


class SwrlFamily(Family):
    """The SWRL built-ins of one module.

    `match` and `others` are as in `Direction` and `Builtin.directions`.
    """

    def add(
        self, name: str, function: Builtin, match: str | None = None, *others: Direction
    ) -> None:
        """Register a relation whose first argument is the function's value for the rest."""
        forward = Direction(at(0), one(function.apply), match)
        self._relate(name, function, forward, *others)

    def add_standard(self, name: str, standard: str, match: str | None = None) -> None:
        """Register a function of RIF-DTB as such a relation."""
        self.add(name, STANDARD.require(FUNC + standard), match)

    def add_folded(self, name: str, standard: str, match: str | None = None) -> None:
        """Register a binary function of RIF-DTB, folded over any number of arguments."""
        binary = STANDARD.require(FUNC + standard)
        folded = Builtin(name, False, 1, None, binary.domains, lambda *xs: reduce(binary.apply, xs))
        self.add(name, folded, match)

    def add_standard_test(self, name: str, standard: str) -> None:
        """Register a predicate of RIF-DTB under a name of SWRL."""
        self.members.append(as_predicate(SWRLB + name, STANDARD.require(PRED + standard)))

    def result(self, name: str, match: str | None = None, *others: Direction) -> Decorator:
        """A decorator that registers a function, as `add` does."""

        return registering(lambda function: self.add(name, function, match, *others))

    def results(self, name: str) -> Decorator:
        """A decorator that registers a function which gives a tuple of all its solutions."""

        return registering(lambda f: self._relate(name, f, Direction(at(0), partial(_each, f))))

    def test(self, name: str) -> Decorator:
        """A decorator that registers a predicate."""

        return registering(lambda test: self.members.append(as_predicate(SWRLB + name, test)))

    def _relate(self, name: str, function: Builtin, *directions: Direction) -> None:
        most = None if function.max_arity is None else function.max_arity + 1
        domains = (ARGUMENT_TYPES, *function.domains)
        self.members.append(
            relation(SWRLB + name, (function.min_arity + 1, most), domains, directions)
        )


def _each(function: Builtin, given: Sequence[Term], _: int) -> list[tuple[Term, ...]]:
    found = function.apply(*given)
    assert isinstance(found, tuple)
    return [(term,) for term in found]
