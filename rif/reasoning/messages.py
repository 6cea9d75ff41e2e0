"""A run in words: its clash, its calls outside a domain, and the rule that kept it busy."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from rif import model
from rif.engine import rules
from rif.engine.rows import Row
from rif.errors import Fault, warn
from rif.gaps import Gap, GapKind
from rif.lowering.program import Atom, Origin, Predicate, Rule, is_partitioned
from rif.reasoning.budget import Overrun
from rif.reasoning.calls.failures import MOST_EXAMPLES
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.terms.congruence import CongruenceClosure
from rif.reasoning.terms.decode import Display
from rif.reasoning.verdict import Clash
from rif.vocabulary import RIF_IRI

_LONGEST = 300  # characters of a rule or a fact


def clash_of(
    run: Evaluation,
    prefixes: Mapping[str, str],
    is_given: Callable[[Predicate, Row], bool] | None = None,
) -> Clash | None:
    """The rule and facts by which the run found that there is no model, if it did."""
    conflict = run.chainer.conflict
    if conflict is None:
        return None
    rule: Rule = conflict.rule.origin
    display, facts, given = Display(run.congruence, prefixes), [], []
    for literal, atom in zip(rule.body, conflict.rule.body, strict=False):
        if isinstance(literal, Atom) and isinstance(atom, rules.Atom):
            predicate = literal.predicate
            args = (atom.partition, *atom.args) if is_partitioned(predicate) else atom.args
            ids = [conflict.bindings.get(arg, arg) for arg in args]
            if min(ids, default=0) >= 0 and (fact := display.atom(predicate, ids)):
                facts.append(_brief(display, fact))
                if is_given and is_given(predicate, tuple(ids)):
                    given.append(facts[-1])
    unequal = None
    if conflict.unequal:
        left, right = (_brief(display, display.term(number)) for number in conflict.unequal)
        unequal = left, right
    return Clash(
        rule=_brief(display, rule.origin.node),
        name=rule.origin.name or None,
        at=rule.origin.at,
        facts=tuple(facts),
        unequal=unequal,
        given=tuple(given) if is_given else None,
    )


def domain_warnings(
    run: Evaluation, prefixes: Mapping[str, str]
) -> Iterator[tuple[tuple[Origin, str], Fault]]:
    """A warning for each built-in that a rule called outside its domain, with what it is about."""
    display = Display(run.congruence, prefixes)
    for (origin, iri), error in run.failures.domain_errors.items():
        standing = [one for one in error.examples if not _got_values(run.congruence, one[0])]
        if not standing and len(error.examples) < MOST_EXAMPLES:
            continue
        args, reason = (standing or error.examples)[0]
        calls = error.calls - len(error.examples) + len(standing)
        call = model.Expr(model.Const(iri, RIF_IRI), tuple(map(display.term, args)))
        others = f" (one of {calls:,} such calls)" if calls > 1 else ""
        message = f"{_brief(display, call)} is outside the built-in's domain: {reason}{others}"
        hint = "there a predicate does not hold and a function's value is unspecified"
        hint += "; test the arguments with a guard such as pred:is-literal-integer"
        yield (origin, iri), Fault("outside-domain", message, origin.at, hint)


def warn_once(faults: Iterable[tuple[object, Fault]], warned: set[object]) -> None:
    """Warn of each fault whose subject is not in `warned`, and add the subject."""
    for subject, fault in faults:
        if subject not in warned:
            warned.add(subject)
            warn(fault)


def _got_values(congruence: CongruenceClosure, args: tuple[int, ...]) -> bool:
    """Whether an equality has since given an argument a value, so that the call was made again."""
    roots = (root for arg in args if (root := congruence.classes.find(arg)) != arg)
    return any(congruence.dictionary.is_value(root) or congruence.is_list(root) for root in roots)


def overrun_of(run: Evaluation, overrun: Overrun) -> Gap:
    """The gap for a run that a budget stopped.

    It blames the busiest of the rules that fired last; one that makes new terms, if any does.
    """
    now = run.chainer.store.round

    def suspicion(index: int) -> tuple[bool, bool, bool, int]:
        activity, rule = run.chainer.activity[index], run.chainer.rules[index].origin
        lately = activity.last_round >= now - max(2, now // 4)
        return lately, rule.invents, not rule.origin.is_axiom, activity.facts

    message, hint = f"stopped at {overrun.limit}", overrun.hint
    if not run.chainer.activity:
        return Gap(GapKind.BUDGET, message, hint=hint)
    index = max(run.chainer.activity, key=suspicion)
    origin: Origin = run.chainer.rules[index].origin.origin
    facts, rounds, _ = run.chainer.activity[index]
    name = f"rule {origin.name}" if origin.name else "this rule"
    message += f" while {name} kept firing ({_count(facts, 'fact')} in {_count(rounds, 'round')})"
    return Gap(GapKind.BUDGET, message, origin.at, hint)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _brief(display: Display, node: model.Node | None) -> str:
    text = display.text(node) if node else ""
    return text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."
