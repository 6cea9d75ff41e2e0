"""Rules that carry a literal's written form beside its value.

A predicate has a companion for each position, which holds of a fact's arguments and a form of the
value there. A form is a string from `rif.builtins.n3.forms`. No rule here adds to the facts proper.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from rif import model, terms
from rif.builtins.n3 import forms
from rif.builtins.terms import Term, is_value
from rif.lowering.program import (
    Absent,
    Argument,
    Atom,
    Auxiliary,
    Call,
    Fixed,
    Fresh,
    Literal,
    Predicate,
    Rule,
    Test,
    Variable,
    is_partitioned,
)
from rif.terms import Function, Iri, Prepend
from rif.vocabulary import FUNC, PRED, SWAP

SELECTED = Auxiliary("selected", is_read=False)  # the values whose forms are in question

_FORM = Variable("", -1)
_SWRLB = "http://www.w3.org/2003/11/swrlb#"

# The built-ins that give an item: the list's position, and the item's index if that is fixed.
_LIST_ACCESSORS: dict[str, tuple[int, int | None]] = {
    SWAP + "list#first": (0, 0),
    SWAP + "list#last": (0, -1),
    SWAP + "list#member": (0, None),
    SWAP + "list#memberAt": (0, None),
    SWAP + "list#in": (1, None),
    _SWRLB + "first": (1, 0),
    _SWRLB + "member": (1, None),
    FUNC + "get": (0, None),
    PRED + "list-contains": (0, None),
}


class Companions:
    """A maker of companion predicates and their rules, as they are asked for.

    `item_forms` gives the forms of a value at an index, or at any, of the list with an id. If
    `is_selective`, a constant or a computed value gets a form only if it is SELECTED; otherwise
    every term gets one.
    """

    def __init__(
        self,
        datatypes: Collection[str],
        item_forms: Callable[[int | None, int, Term], Iterable[str]],
        *,
        is_selective: bool,
    ) -> None:
        self.predicates: dict[tuple[Predicate, int], Auxiliary] = {}
        self.constants: dict[str, Auxiliary] = {}  # by form, a predicate that holds of it alone
        self._datatypes, self._item_forms, self._is_selective = datatypes, item_forms, is_selective
        self._waiting: list[tuple[Predicate, int]] = []

    def of(self, atom: Atom, position: int, form: Variable = _FORM) -> Atom:
        """The atom which says that the argument at this position has the form."""
        if (key := (atom.predicate, position)) not in self.predicates:
            by_property = is_partitioned(atom.predicate)
            self.predicates[key] = Auxiliary("form", is_read=False, is_partitioned=by_property)
            self._waiting.append(key)
        return Atom(self.predicates[key], args=(*atom.args, form))

    def reading(self, rule: Rule) -> Rule:
        """The rule with each `log:dtlit` that takes a literal apart given that literal's form."""
        if not any(map(_is_reading, rule.body)):
            return rule
        reader = forms.Reader()
        body: list[Literal] = [part for part in rule.body if not _is_reading(part)]
        for number, call in enumerate(filter(_is_reading, rule.body), 2):
            form = Variable("", -number)
            body += self._source(rule, None, call.args[2], form)
            body.append(Call(Test(reader.of_form, 0), args=(*call.args, form)))
        # A proof is about values, so there any form that the value was read in will do.
        shown = rule.as_written
        by_value = Test(reader.of_value, forms.APART)
        parts = (Call(by_value, args=p.args) if _is_reading(p) else p for p in shown.body)
        return Rule(rule.heads, tuple(body), rule.origin, replace(shown, body=tuple(parts)))

    def rules(self, rules: Sequence[Rule]) -> Iterator[Rule]:
        """The rules for the companions so far, and for those that they need in turn."""
        while self._waiting:
            predicate, position = self._waiting.pop()
            for rule in rules:
                for head in (head for head in rule.heads if head.predicate == predicate):
                    if source := self._source(rule, head, head.args[position], _FORM):
                        body = (*_conditions(rule, head), *source)
                        yield Rule((self.of(head, position),), body, rule.origin)

    def written(self, node: model.Node | None, head: Atom | None, value: Argument) -> str | None:
        """The form of a value that the node writes, preferably under the head's property."""
        nodes = [*model.walk(node)] if node and is_value(value) else []
        key = head.args[0] if head and head.predicate is Fixed.FRAME else None
        slots = (slot for frame in nodes if isinstance(frame, model.Frame) for slot in frame.slots)
        own = [v for k, v in slots if isinstance(k, model.Const) and Iri(k.lexical) == key]
        for const in (*own, *nodes):
            if isinstance(const, model.Const) and self._value(const) == value:
                return forms.encode(const.lexical, const.symspace)
        return None

    def _value(self, const: model.Const) -> terms.Constant:
        return terms.constant(const.lexical, const.symspace, 0, self._datatypes)

    def _source(
        self, rule: Rule, head: Atom | None, arg: Argument, form: Variable
    ) -> list[Literal]:
        """The conditions that give the form of a rule's argument; none, if it needs no form."""
        is_variable, node = isinstance(arg, Variable), rule.origin.node
        if self._is_selective and not (is_variable or is_value(arg) or _is_call(arg)):
            return []
        selected: list[Literal] = [Atom(SELECTED, args=(arg,))] * self._is_selective
        if not is_variable and (text := self.written(_head(node) if head else node, head, arg)):
            return [*selected, self._constant(text, form)]
        if (is_variable or is_value(arg)) and (place := _first_place(rule, head, arg)):
            return [self.of(*place, form)]
        calls = [call for call in rule.calls() if arg in call.args]
        for call in calls:
            if _is_making(call) and call.args[2] == arg:
                return [Call(Test(forms.MAKER, 0), args=(*call.args[:2], form))]
            if is_variable and (taken := _item_place(call, arg)):
                whole, index = taken
                look_up = forms.look_up(partial(self._item_forms, index))
                return [*selected, Call(Test(look_up, 0), args=(whole, arg, form))]
        if self._is_selective and is_variable and not any(map(_computes, calls)):
            return []
        return [*selected, self._constant(self.written(node, None, arg) or forms.CANONICAL, form)]

    def _constant(self, text: str, form: Variable) -> Atom:
        predicate = self.constants.setdefault(text, Auxiliary("written", is_read=False))
        return Atom(predicate, args=(form,))


def _is_reading(part: Literal) -> bool:
    return isinstance(part, Call) and part.reads_form


def _is_making(part: Literal) -> bool:
    """Whether it is a call of `log:dtlit` that makes a literal."""
    return isinstance(part, Call) and part.operator == Test(forms.DTLIT, 0)


def _conditions(rule: Rule, head: Atom) -> list[Literal]:
    """The body, with what the rule concluded in place of the steps that must not run again."""
    body = [part for part in rule.body if not _is_chase(part)]
    return [*body, *(rule.heads if len(body) < len(rule.body) else [head])]


def _is_chase(part: Literal) -> bool:
    return isinstance(part, Absent) or (isinstance(part, Call) and isinstance(part.operator, Fresh))


def _first_place(rule: Rule, head: Atom | None, arg: Argument) -> tuple[Atom, int] | None:
    """Where the body has the argument. A value of the head's own subject comes first."""
    subject = head.args[1] if head and head.predicate is Fixed.FRAME else None

    def rank(place: tuple[Atom, int]) -> tuple[bool, bool]:
        atom, position = place
        is_frame = atom.predicate is Fixed.FRAME
        return is_frame and position == 1, not (is_frame and atom.args[1] == subject)

    places = (
        (atom, position)
        for atom in rule.atoms()
        for position in range(atom.predicate is Fixed.FRAME, len(atom.args))
        if atom.args[position] == arg and atom.predicate is not Fixed.DOMAIN
    )
    return min(places, key=rank, default=None)


def _head(node: model.Node | None) -> model.Node | None:
    """The conclusion of a rule; None for a query."""
    while isinstance(node, model.Forall):
        node = node.clause
    return node.head if isinstance(node, model.Implies) else None


def _is_call(arg: Argument) -> bool:
    return isinstance(arg, terms.Compound) and isinstance(arg.functor, terms.External)


def _item_place(call: Call, arg: Argument) -> tuple[Argument, int | None] | None:
    """The list or function term from which the call takes the argument, and its index there."""
    operator = call.operator
    if isinstance(operator, Prepend | Function):
        whole, index = call.args[-1], call.args.index(arg)
    elif isinstance(operator, Test | terms.External) and operator.iri in _LIST_ACCESSORS:
        position, fixed = _LIST_ACCESSORS[operator.iri]
        is_index = len(call.args) == 3 and call.args[2] != arg
        return None if is_index or call.args[position] == arg else (call.args[position], fixed)
    else:
        return None
    return None if whole == arg else (whole, index)


def _computes(call: Call) -> bool:
    operator = call.operator
    return isinstance(operator, terms.External) or (
        isinstance(operator, Test) and not operator.builtin.guard
    )
