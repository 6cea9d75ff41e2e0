"""The calls of a run that gave no result, and whether that leaves the run incomplete."""

import reprlib
from collections.abc import Iterator
from typing import NamedTuple

from rif.builtins import OutsideDomain, Undetermined
from rif.builtins.outcomes import Failed
from rif.errors import BuiltinError, Fault
from rif.gaps import Gap, GapKind
from rif.lowering.program import Origin
from rif.model import Const
from rif.syntax import show
from rif.vocabulary import RIF_IRI

MOST_EXAMPLES = 32


class DomainError(NamedTuple):
    """Calls of one built-in, by one rule, outside its domain: how many, and the first few."""

    calls: int = 0
    examples: tuple[tuple[tuple[int, ...], str], ...] = ()  # the arguments, and the reason


class CallFailures:
    """A record of the calls of built-ins that gave no result in one run.

    A call outside the domain is no gap. Its result is unspecified, so there is a model in which a
    function gives something new and a predicate does not hold, as the run assumes.
    """

    def __init__(self) -> None:
        self.domain_errors: dict[tuple[Origin, str], DomainError] = {}
        self.undetermined: dict[int, Gap] = {}  # by pending term; an equality may settle it
        self.too_large: set[int] = set()  # the pending terms that stand for such results
        self._lasting: dict[Gap, None] = {}

    def fork(self) -> "CallFailures":
        """An independent copy."""
        fork = CallFailures()
        fork.domain_errors, fork.undetermined = dict(self.domain_errors), dict(self.undetermined)
        fork._lasting, fork.too_large = dict(self._lasting), set(self.too_large)
        return fork

    def gaps(self) -> Iterator[Gap]:
        """The failures that leave the run incomplete."""
        yield from self._lasting
        yield from dict.fromkeys(self.undetermined.values())

    def record(
        self,
        outcome: Exception,
        iri: str,
        args: tuple[int, ...],
        origin: Origin,
        pending: int | None = None,
    ) -> None:
        """Note what a call raised. The failure of a user's callable is raised as `BuiltinError`.

        `pending` is the id of the term that stands for a function's result.
        """
        if isinstance(outcome, OutsideDomain):
            calls, examples = self.domain_errors.get((origin, iri)) or DomainError()
            if len(examples) < MOST_EXAMPLES and all(args != known for known, _ in examples):
                examples += ((args, str(outcome)),)
            self.domain_errors[origin, iri] = DomainError(calls + 1, examples)
            return
        name = show(Const(iri, RIF_IRI))
        if isinstance(outcome, Failed):
            raise _failure(outcome, name, origin) from outcome.__cause__
        kind = GapKind.UNDETERMINED if isinstance(outcome, Undetermined) else GapKind.TOO_LARGE
        gap = Gap(kind, f"{name} could not be evaluated: {outcome}", origin.at)
        if pending is not None and isinstance(outcome, Undetermined):
            self.undetermined[pending] = gap
        else:
            self._lasting[gap] = None
            self.too_large.update(() if pending is None else [pending])

    def witness_equated(self, origin: Origin) -> None:
        """Note the gap that a rule has concluded an equality of a witness."""
        message = "a rule concludes an equality for things that no term names"
        self._lasting[Gap(GapKind.UNNAMED, message, origin.at)] = None


def _failure(outcome: Failed, name: str, origin: Origin) -> BuiltinError:
    brief = reprlib.Repr()
    brief.maxstring = brief.maxother = 120
    call = f"{name}({', '.join(map(brief.repr, outcome.arguments))})"
    caller = "a fact" if origin.node is None else "this rule or goal"
    if origin.node and (origin.name or not origin.at):
        caller = f"the rule {origin.name or show(origin.node)}"
    message = f"{call} {outcome}, when called by {caller}"
    return BuiltinError(Fault("builtin-failed", message, origin.at), outcome.arguments)
