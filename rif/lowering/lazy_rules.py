"""Derive what holds of every term, or of every value of a datatype, only if something reads it.

Such a rule is trivial: it has one variable, only guards for a body, and heads like `?x[rdf:type ->
rdfs:Resource]` or `?x[owl:sameAs -> ?x]`. While it is dormant it fires for the NOTABLE terms alone.
These include the witnesses, which serve any rule that asks only whether there is such a fact. Each
other rule that could read one gets a companion, which wakes the trivial rule once the rest of its
body has a match.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rif.lowering.binding import is_guard
from rif.lowering.program import (
    MERGED,
    NOTABLE,
    Apart,
    Argument,
    Atom,
    Auxiliary,
    Call,
    Fixed,
    Literal,
    Origin,
    Program,
    Rule,
    Variable,
    variables_of,
)
from rif.terms import Compound

_WAKING = Origin(None, "waking", is_axiom=True)
_KEY, _VALUE = Variable("key"), Variable("value")


class _Shape(NamedTuple):
    """A form of trivial head, with the relations that say which such heads are dormant or awake.

    They are over the property and, unless the subject is the value too, the value.
    """

    dormant: Auxiliary
    awake: Auxiliary
    is_loop: bool

    def of(self, predicate: Auxiliary, frame: Atom) -> Atom:
        key, _, value = frame.args
        return Atom(predicate, args=(key,) if self.is_loop else (key, value))


_CLASSES = _Shape(Auxiliary("dormant"), Auxiliary("awake"), is_loop=False)
_LOOPS = _Shape(Auxiliary("dormant-loop"), Auxiliary("awake-loop"), is_loop=True)


class LazyRules:
    """The trivial rules of a program, and the rewriting that keeps them dormant.

    Every rule that is run beside them must pass through `apply`.
    """

    def __init__(self, rules: Iterable[Rule]) -> None:
        self._trivial = dict.fromkeys(rule for rule in rules if _is_trivial(rule))
        self._heads = [(_shape(h), h, rule) for rule in self._trivial for h in rule.heads]
        self.universal = [h for s, h, rule in self._heads if not rule.body and not s.is_loop]
        self._values: dict[_Shape, dict[Argument, set[Argument]]] = {}  # by property
        for shape, head, _ in self._heads:
            self._values.setdefault(shape, {}).setdefault(head.args[0], set()).add(head.args[2])

    def start(self) -> Program:
        """The facts that mark the dormant rules, and the rules by which an equality wakes them.

        An equality can make a property or class the one that a rule reads.
        """
        term, anything = Variable("term"), Atom(Fixed.FRAME, args=(_KEY, _KEY, _VALUE))
        rules = [Rule((Atom(NOTABLE, args=(term,)),), (Atom(MERGED, args=(term,)),), _WAKING)]
        for shape in self._values:
            dormant, awake = shape.of(shape.dormant, anything), shape.of(shape.awake, anything)
            merged = (Atom(MERGED, args=(arg,)) for arg in dormant.args)
            rules += (Rule((awake,), (dormant, cause), _WAKING) for cause in merged)
        facts = (shape.of(shape.dormant, head) for shape, head, _ in self._heads)
        return Program(tuple(facts), tuple(rules))

    def awakening(self, *, axioms: bool) -> Program:
        """The facts that wake the documents' trivial rules, and with `axioms` all the others."""
        chosen = (triple for triple in self._heads if axioms or not triple[2].origin.is_axiom)
        return Program(tuple(shape.of(shape.awake, head) for shape, head, _ in chosen))

    def apply(self, rules: Iterable[Rule]) -> Iterator[Rule]:
        """The trivial rules in their dormant form, and the others with rules that wake those."""
        return (made for rule in rules for made in self._rewritten(rule))

    def _rewritten(self, rule: Rule) -> Iterator[Rule]:
        if rule not in self._trivial:
            yield rule
            yield from dict.fromkeys(self._companions(rule))
            return
        yield Rule(rule.heads, (*rule.body, Atom(NOTABLE, args=(*rule.variables,))), rule.origin)
        for head in rule.heads:
            awake = _shape(head).of(_shape(head).awake, head)
            yield Rule((head,), (*rule.body, awake), rule.origin)

    def _companions(self, rule: Rule) -> Iterator[Rule]:
        reading = [(s, atom) for atom in rule.atoms() for s in self._values if self._may(s, atom)]
        if not reading:
            return
        readers = {atom for _, atom in reading}
        others = [atom for atom in rule.atoms() if atom not in readers]
        parts = (p for p in (*rule.heads, *rule.body) if not (isinstance(p, Call) and is_guard(p)))
        uses = Counter[Argument](variable for part in parts for variable in part.variables)
        for shape, atom in reading:
            terms = atom.args[1 : 2 + shape.is_loop]  # where the trivial rule's variable goes
            is_notable = not all(isinstance(term, Variable) for term in terms)
            any_will_do = all(uses[term] == terms.count(term) for term in terms)
            if is_notable or any_will_do or all(_equates(head, terms) for head in rule.heads):
                continue
            body: list[Literal] = [shape.of(shape.dormant, atom), *others]
            bound = set(variables_of(body))
            idle = (Call(Apart(), args=pair) for pair in self._idle_when_equal(rule))
            body += (test for test in idle if bound.issuperset(test.variables))
            yield Rule((shape.of(shape.awake, atom),), tuple(body), _WAKING)

    def _may(self, shape: _Shape, atom: Atom) -> bool:
        """Whether the atom could match a trivial fact of this shape."""
        if atom.predicate is not Fixed.FRAME:
            return False
        key, _, value = atom.args
        return any(
            (_is_open(key) or key == own) and (shape.is_loop or _is_open(value) or value in values)
            for own, values in self._values[shape].items()
        )

    def _idle_when_equal(self, rule: Rule) -> Iterator[tuple[Argument, Argument]]:
        """The pairs whose equality makes the rule add nothing, or only a fact of every term."""
        yield from rule.idle_when_equal()
        head, *more = rule.heads
        if not more and head.predicate is Fixed.FRAME:
            key, _, value = head.args
            yield from ((value, fact.args[2]) for fact in self.universal if fact.args[0] == key)


def _is_open(arg: Argument) -> bool:
    return isinstance(arg, Variable | Compound)


def _shape(head: Atom) -> _Shape:
    return _LOOPS if head.args[1] == head.args[2] else _CLASSES


def _equates(head: Atom, terms: Sequence[Argument]) -> bool:
    return head.predicate is Fixed.EQUAL and all(arg in terms for arg in head.args)


def _is_trivial(rule: Rule) -> bool:
    def is_trivial(head: Atom) -> bool:
        if head.predicate is not Fixed.FRAME:
            return False
        key, subject, value = head.args
        is_fixed = not _is_open(key) and (value == subject or not _is_open(value))
        return is_fixed and isinstance(subject, Variable)

    guarded = all(isinstance(part, Call) and is_guard(part) for part in rule.body)
    return guarded and len(rule.variables) == 1 and all(map(is_trivial, rule.heads))
