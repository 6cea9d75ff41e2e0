"""Verdicts, and the one place that chooses between a negative answer and `unknown`."""

from collections.abc import Iterable, Sequence
from dataclasses import field, fields
from enum import StrEnum
from itertools import zip_longest
from typing import Any

from rif.errors import Position, RifError
from rif.gaps import Gap
from rif.support.records import record


class Answer(StrEnum):
    """The word of a verdict."""

    ENTAILED = "entailed"
    NOT_ENTAILED = "not entailed"
    SATISFIABLE = "satisfiable"
    UNSATISFIABLE = "unsatisfiable"
    UNKNOWN = "unknown"


@record(kw_only=True)
class Clash:
    """Why the premises have no model: a rule, and the facts that make it fire.

    `rule` is the rule's text, and `name` its name if it has one. An axiom has no position.
    `unequal` holds two terms that would have to be equal, if that is the trouble.
    `given` holds those of the `facts` that the premises state, or None if that is not known.
    """

    rule: str
    name: str | None
    at: Position | None
    facts: tuple[str, ...]
    unequal: tuple[str, str] | None
    given: tuple[str, ...] | None = field(default=None, compare=False, repr=False)

    def __setstate__(self, state: Sequence[Any]) -> None:
        for part, value in zip_longest(fields(self), state):  # a pickle may lack `given`
            object.__setattr__(self, part.name, value)

    @property
    def title(self) -> str:
        """The rule's name and place, in words."""
        return " ".join(filter(None, ["rule", self.name, self.at and f"at {self.at}"]))

    def __str__(self) -> str:
        lines = [f"{self.title}: {self.rule}"]
        for fact in self.facts:
            how = "from" if self.given is None else "given" if fact in self.given else "derived"
            lines.append(f"  {how} {fact}")
        if self.unequal:
            lines.append("  so {} = {}, but they differ".format(*self.unequal))
        return "\n".join(lines)


@record(kw_only=True)
class Verdict:
    """The result of asking whether a goal follows, or whether the premises have a model.

    `clash` is set if they were found to have none, and `gaps` if the answer is unknown. Its truth
    value is the answer, and raises `Undecided` if that is unknown.
    """

    answer: Answer
    clash: Clash | None = None
    gaps: tuple[Gap, ...] = ()

    @property
    def reason(self) -> str | None:
        """The clash or the gaps in words; None if there are none."""
        if self.clash:
            return f"the premises have no model\n{self.clash}"
        return "\n".join(map(_in_words, self.gaps)) or None

    def __bool__(self) -> bool:
        if self.answer is Answer.UNKNOWN:
            raise Undecided(self)
        return self.answer in (Answer.ENTAILED, Answer.SATISFIABLE)

    def __str__(self) -> str:
        if self.answer is Answer.UNKNOWN:
            return f"{self.answer}: {self.reason}"
        return f"{self.answer}\n{self.reason}" if self.reason else self.answer.value

    def _repr_html_(self) -> str:
        from html import escape

        reason = f'<pre style="white-space:pre-wrap">{escape(self.reason or "")}</pre>'
        return f"<strong>{self.answer}</strong>{reason if self.reason else ''}"


class VerdictError(RifError):
    """An error whose cause is its `verdict`."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__(verdict)
        self.verdict = verdict

    def __str__(self) -> str:
        return str(self.verdict)


class Undecided(VerdictError):
    """The error when something needs a definite verdict, and `verdict` is unknown."""


def entailment_verdict(
    *, proved: bool = False, clash: Clash | None = None, gaps: Sequence[Gap] = ()
) -> Verdict:
    """The verdict on a goal. A proof or a clash stands whatever the gaps."""
    if proved or clash:
        return Verdict(answer=Answer.ENTAILED, clash=clash)
    return _unless_gaps(Answer.NOT_ENTAILED, gaps)


def satisfiability_verdict(*, clash: Clash | None = None, gaps: Sequence[Gap] = ()) -> Verdict:
    """The verdict on whether the premises have a model. A clash stands whatever the gaps."""
    if clash:
        return Verdict(answer=Answer.UNSATISFIABLE, clash=clash)
    return _unless_gaps(Answer.SATISFIABLE, gaps)


def _unless_gaps(answer: Answer, gaps: Sequence[Gap]) -> Verdict:
    """An answer that rests on what was not derived, or `unknown` if something may be missing."""
    return Verdict(answer=Answer.UNKNOWN if gaps else answer, gaps=tuple(dict.fromkeys(gaps)))


def all_of(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on a conjunction, from those on its parts. It stops at one that settles it."""
    gaps: list[Gap] = []
    for verdict in verdicts:
        if verdict.clash or verdict.answer is Answer.NOT_ENTAILED:
            return verdict
        gaps += verdict.gaps
    return entailment_verdict(proved=not gaps, gaps=gaps)


def with_gaps(verdict: Verdict, gaps: Sequence[Gap]) -> Verdict:
    """A verdict on a goal, given further reasons why a proof may have been missed."""
    proved = verdict.answer is Answer.ENTAILED
    return entailment_verdict(proved=proved, clash=verdict.clash, gaps=[*verdict.gaps, *gaps])


def _in_words(gap: Gap) -> str:
    where = f"{gap.at}: " if gap.at else ""
    return f"{where}{gap.message}{f'; {gap.hint}' if gap.hint else ''}"
