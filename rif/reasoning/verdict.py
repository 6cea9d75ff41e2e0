"""The three answers, and the one place that chooses among them."""

from collections.abc import Iterable, Sequence
from enum import StrEnum

from rif.errors import Fault, Position, RifError
from rif.support.records import record


class Answer(StrEnum):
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
    """

    rule: str
    name: str | None
    at: Position | None
    facts: tuple[str, ...]
    unequal: tuple[str, str] | None

    def __str__(self) -> str:
        title = " ".join(filter(None, ["rule", self.name, self.at and f"at {self.at}"]))
        lines = [f"{title}: {self.rule}", *(f"  given {fact}" for fact in self.facts)]
        if self.unequal:
            lines.append("  so {} = {}, but they differ".format(*self.unequal))
        return "\n".join(lines)


@record(kw_only=True)
class Verdict:
    """`clash` is set if the premises were found to have no model, and `gaps` if it is unknown."""

    answer: Answer
    clash: Clash | None = None
    gaps: tuple[Fault, ...] = ()

    @property
    def reason(self) -> str | None:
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


class Undecided(RifError):
    """Something needed a definite verdict, and `verdict` is unknown."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__(verdict)
        self.verdict = verdict

    def __str__(self) -> str:
        return str(self.verdict)


def judge(*, has_goal: bool, proved: bool, clash: Clash | None, gaps: Sequence[Fault]) -> Verdict:
    """A proof or a clash stands whatever the gaps. Their absence counts only if there is none."""
    if clash:
        return Verdict(answer=Answer.ENTAILED if has_goal else Answer.UNSATISFIABLE, clash=clash)
    if proved:
        return Verdict(answer=Answer.ENTAILED)
    if gaps:
        return Verdict(answer=Answer.UNKNOWN, gaps=tuple(dict.fromkeys(gaps)))
    return Verdict(answer=Answer.NOT_ENTAILED if has_goal else Answer.SATISFIABLE)


def all_of(verdicts: Iterable[Verdict]) -> Verdict:
    """On a conjunction, from those on its parts. It looks no further than one that settles it."""
    gaps: list[Fault] = []
    for verdict in verdicts:
        if verdict.clash or verdict.answer is Answer.NOT_ENTAILED:
            return verdict
        gaps += verdict.gaps
    return judge(has_goal=True, proved=not gaps, clash=None, gaps=gaps)


def with_gaps(verdict: Verdict, gaps: Sequence[Fault]) -> Verdict:
    """A verdict on a goal, given further reasons why a proof may have been missed."""
    proved, all_gaps = verdict.answer is Answer.ENTAILED, [*verdict.gaps, *gaps]
    return judge(has_goal=True, proved=proved, clash=verdict.clash, gaps=all_gaps)


def undecided(gaps: Sequence[Fault]) -> Verdict:
    return judge(has_goal=True, proved=False, clash=None, gaps=gaps)


def _in_words(gap: Fault) -> str:
    place = f"{gap.at}: " if gap.at else ""
    return f"{place}{gap.message}{f'; {gap.hint}' if gap.hint else ''}"
