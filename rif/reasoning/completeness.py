"""Checks of whether a fixpoint is a whole model, so that what it lacks is not entailed.

Where it may not be, the reason is a gap: a witness reached a built-in or an equality, or a term
must denote a data value and it is not known which.
"""

from collections.abc import Generator, Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from rif.builtins import Individual
from rif.datatypes import REGIONS, VALUE_TYPES, Region, Value
from rif.engine import rows, rules
from rif.engine.bindings import Bindings
from rif.engine.rows import Ids, Table
from rif.gaps import Gap, GapKind
from rif.lowering.binding import is_guard
from rif.lowering.program import (
    Atom,
    Auxiliary,
    Call,
    Fixed,
    Fresh,
    Origin,
    Program,
    Question,
    Rule,
    Test,
    Variable,
)
from rif.model import Const
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.terms.decode import Display, Names
from rif.reasoning.terms.dictionary import Dictionary
from rif.syntax import show
from rif.terms import External, Iri, Witness
from rif.vocabulary import RIF_IRI


def run_until_goal(run: Evaluation, question: Question) -> Generator[None, None, bool]:
    """Advance the run to its end, or until the question's goal holds; and say whether it does."""
    missing = run.intern_facts(question.goal or ())
    while True:
        while missing and run.holds(*missing[-1]).all():
            missing.pop()
        if question.goal is not None and not missing and not run.chainer.conflict:
            return True
        if run.finished:
            return False
        yield from run.advance()
        yield


_BIND_IT = "bind the variable with an atom of the condition, or ask about particular values"


def witness_gaps(run: Evaluation) -> Generator[None, None, list[Gap]]:
    """The gaps of a run at its fixpoint, from failed calls and from witnesses. It pauses often."""
    gaps = list(run.failures.gaps())
    for compiled in run.chainer.rules:
        rule: Rule = compiled.origin
        if rule.origin.is_axiom:
            continue
        for variable, use, witnesses in _witness_uses(run, rule):
            if (yield from _reaches(run, compiled, variable, witnesses)):
                subject = f"?{variable.name}" if variable.name else "a term"
                message = f"{subject} ranges over things that no term names, and {use}"
                gaps.append(Gap(GapKind.UNNAMED, message, rule.origin.at, _BIND_IT))
                break
    return list(dict.fromkeys(gaps))


def _witness_uses(run: Evaluation, rule: Rule) -> Iterator[tuple[Variable, str, Ids]]:
    """Each variable that facts bind and witnesses must not reach, with why, and which ones."""
    stored = {variable for atom in rule.atoms() for variable in atom.variables}
    for head in rule.heads:
        if head.predicate is Fixed.EQUAL:
            for variable in stored.intersection(head.variables):
                yield variable, "the rule equates it", run.witnesses
    for call in rule.calls():
        if not is_guard(call):
            for position, arg in enumerate(call.args):
                if isinstance(arg, Variable) and arg in stored:
                    yield arg, _use(call), _accepted(run, call, position)


def _use(call: Call) -> str:
    if isinstance(call.operator, Test | External):
        return f"{show(Const(call.operator.iri, RIF_IRI))} cannot be tried on them all"
    if isinstance(call.operator, Fresh):
        return "the rule makes a blank node for it"
    return "the rule makes or matches a compound term with it"


def _accepted(run: Evaluation, call: Call, position: int) -> Ids:
    """The witnesses for whose kinds the call might hold. A function has a result for anything."""
    if not isinstance(call.operator, Test):
        return run.witnesses
    predicate = call.operator.builtin
    if position in predicate.by_name:
        return run.witnesses
    domain = predicate.accepts(position)

    def fits(witness: object) -> bool:
        assert isinstance(witness, Witness)
        if witness.region:
            return witness.region.family in domain
        return tuple in domain or Individual in domain

    return run.witnesses[[fits(run.dictionary[w]) for w in run.witnesses.tolist()]]


def _reaches(
    run: Evaluation, compiled: rules.Rule, variable: Variable, witnesses: Ids
) -> Generator[None, None, bool]:
    """Whether the rule's atoms and guards have a match with one of these for the variable."""
    rule: Rule = compiled.origin
    stored = {v for atom in rule.atoms() for v in atom.variables}
    body = tuple(
        compiled.body[index]
        for index, literal in enumerate(rule.body)
        if isinstance(literal, Atom) or (isinstance(literal, Call) and _is_exact(literal, stored))
    )
    start = Bindings({~rule.variables.index(variable): witnesses}, len(witnesses))
    for table in run.chainer.matches(rules.Rule((), body), frozenset(), start):
        if table.length:
            return True
        yield
    return False


def _is_exact(call: Call, stored: set[Variable]) -> bool:
    return not call.variables or (is_guard(call) and stored.issuperset(call.variables))


def equal_symbols(run: Evaluation, symbols: Iterable[Iri]) -> Iterator[Gap]:
    """A gap for each symbol of a predicate or function that has become equal to another.

    A predicate or function depends on what its symbol denotes, which the engine ignores. Rules
    cannot equate their own symbols, but a graph or `pred:iri-string` can.
    """
    classes, dictionary = run.congruence.classes, run.dictionary
    seen: dict[int, Iri] = {}
    for symbol in symbols if len(classes) else ():
        if (number := dictionary.get(symbol)) is not None:
            other = seen.setdefault(classes.find(number), symbol)
            if other != symbol:
                message = (
                    f"the predicates or functions <{other.text}> and <{symbol.text}> are equal"
                )
                yield Gap(GapKind.EQUAL_SYMBOLS, message)


_MODELS = 4
_SMALL = 16  # a region with no more members is no source of fresh values
_PAIR = (Variable("term"), Variable("value"))
_ASSUMED = Atom(Auxiliary("assumed"), args=_PAIR)
_ASSUMPTION = Rule((Atom(Fixed.EQUAL, args=_PAIR),), (_ASSUMED,), Origin(None, is_axiom=True))


def value_case_gaps(run: Evaluation, question: Question) -> Generator[None, None, list[Gap]]:
    """A gap if the answer may depend on which value a member of a datatype is.

    The run is at its fixpoint. There is no gap if models that assume values show that it lacks
    nothing that was asked.
    """
    unvalued = _unvalued(run)
    if not unvalued:
        return []
    suspects: list[Table] | None = None
    for variant in range(_MODELS):
        model = run.fork()
        if not (yield from _extend_to_model(model, question, variant)):
            continue
        if question.select is None:
            return []
        predicate = question.select.predicate
        if suspects is None:
            suspects = _gained(run, model, question.select)
        else:
            suspects = [rows.where(t, model.holds(predicate, *t)) for t in suspects if t[1]]
        if suspects is not None and not any(length for _, length in suspects):
            return []
    number, datatypes = next(iter(unvalued.items()))
    display = Display(run.congruence, {})
    name = display.text(display.term(number))
    datatype = max(sorted(datatypes), key=lambda d: -sum(d in r.datatypes for r in REGIONS))
    message = f"{name} is a value of <{datatype}>, and the answer may depend on which one"
    return [Gap(GapKind.CASES, message, hint="reasoning by cases is not done; state the value")]


def _unvalued(run: Evaluation) -> dict[int, set[str]]:
    """The members of datatypes that are not values, with those datatypes."""
    theory, congruence = run.theory, run.congruence
    if not theory.member or not theory.value_classes:
        return {}
    dictionary, find = congruence.dictionary, congruence.classes.find
    datatypes: dict[int, list[str]] = {}
    for datatype in theory.value_classes:
        datatypes.setdefault(find(dictionary.add(Iri(datatype))), []).append(datatype)
    found: dict[int, set[str]] = {}
    for facts in run.chainer.store.known((Fixed.FRAME, find(dictionary.add(theory.member)))):
        members, classes = facts.columns()
        odd = np.isin(classes, list(datatypes)) & ~dictionary.are(members, *VALUE_TYPES, Witness)
        for member, cls in zip(members[odd].tolist(), classes[odd].tolist(), strict=True):
            found.setdefault(member, set()).update(datatypes[cls])
    return found


def _extend_to_model(
    model: Evaluation, question: Question, variant: int
) -> Generator[None, None, bool]:
    """Assume values until none is lacking. Whether that gives a model in which the goal fails."""
    model.add(Program(rules=(_ASSUMPTION,)))
    dictionary = model.dictionary
    supplies = {region: _supply(region, dictionary, variant) for region in REGIONS}
    while unvalued := _unvalued(model):
        values = []
        for datatypes in unvalued.values():
            regions = [region for region in REGIONS if datatypes <= region.datatypes]
            if not regions:
                return False
            values.append(dictionary.add(next(supplies[_choose(regions, variant)])))
        model.add_rows(_ASSUMED.predicate, [rows.ids([*unvalued]), rows.ids(values)], len(values))
        if (yield from run_until_goal(model, question)) or model.chainer.conflict:
            return False
    return not (yield from witness_gaps(model))


def _choose(regions: Sequence[Region], variant: int) -> Region:
    """By turns a region with as few datatypes as can be, and one with as few of those."""
    roomy = [region for region in regions if not region.size or region.size > _SMALL] or regions
    ranked = sorted(roomy, key=lambda region: len(region.datatypes))
    if variant == 1:
        return min(reversed(ranked), key=lambda r: len(r.datatypes & ranked[0].datatypes))
    return ranked[variant // 2 * (variant - 1) % len(ranked)]


def _supply(region: Region, dictionary: Dictionary, variant: int) -> Iterator[Value]:
    """Values that nothing names, far apart for the variants; and when those run out, any."""
    skipped = 0 if region.size else 97 * variant
    for value in islice(region.values(), skipped, None):
        if dictionary.get(value) is None and (not region.size or region.size > _SMALL):
            yield value
    members = list(region.values())
    turn = variant
    while True:
        yield members[turn % len(members)]
        turn += variant // 2


def _gained(run: Evaluation, model: Evaluation, select: Atom) -> list[Table] | None:
    """The answers of the model that the run lacks; None if some have terms that it lacks too."""
    known, names = len(run.dictionary), Names(model.congruence)
    assumed = [values for (_, values), _ in model.facts(_ASSUMED.predicate)]
    gained = []
    for table in model.facts(select.predicate):
        for columns, length in names.spread(*table):
            new = np.zeros(length, dtype=np.bool_)
            for column in columns:
                if not np.isin(column[column >= known], np.concatenate(assumed)).all():
                    return None
                new |= column >= known
            old = rows.where((columns, length), ~new)
            if old[1]:
                gained.append(rows.where(old, ~run.holds(select.predicate, *old)))
    return gained
