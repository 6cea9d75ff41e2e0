"""An N3 rule as a RIF rule. The conditions on variables are ter Horst's (2005, section 4.2)."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, count, islice, repeat

from embedding.languages.n3.builtins import IMPLIES, is_builtin
from embedding.languages.n3.calls import Calls, as_list, uses_lists
from embedding.languages.n3.lexer import rule_at
from embedding.languages.n3.refusals import are_plain
from embedding.languages.n3.terms import (
    Collection,
    Formula,
    Placed,
    Triple,
    Variable,
    as_triples,
    leaves,
)
from embedding.rdf import RdfLiteral
from rif import model
from rif.builtins import Registry
from rif.checks.safeness import safeness_faults
from rif.errors import Fault, Position, warn
from rif.input.suggest import nearest
from rif.input.text import Text
from rif.rewriting import replace_nodes
from rif.vocabulary import PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, RIF_TEXT, XS, XS_STRING

_TRUE, _FALSE = RdfLiteral("true", XS + "boolean"), RdfLiteral("false", XS + "boolean")
_MOST_SUGGESTIONS = 10  # for one rule: each is a search through all its variables

_Side = Sequence[Triple] | None  # None is `false`
_Variables = Mapping[Variable, int]  # with the offset of each one's first use


class Rules:
    """Collects the rules, and the IRIs that they use as properties."""

    def __init__(self, text: Text, builtins: Registry) -> None:
        self.rules: list[model.Rule] = []
        self.properties: dict[str, None] = {}
        self.use_lists = False
        self._text, self._builtins = text, builtins

    def add(self, implication: Triple) -> None:
        """Translate a triple with `=>` or `<=` into a rule, or note why it cannot be one."""
        left, (verb, _), right = implication
        condition, conclusion = (left, right) if verb == IMPLIES else (right, left)
        body, head = self._side(condition), self._side(conclusion)
        is_plain = are_plain(self._text, body or (), "body", self._builtins)
        is_plain &= are_plain(self._text, head or (), "head", self._builtins)
        if not (is_plain and _is_side(left) and _is_side(right)):
            return
        at = self._text.position(min(left[1], right[1]))
        if body is None:
            message = "the rule's body is false, so it never fires"
            warn(Fault("n3-says-nothing", message, at, "to state its head, write true => { ... }"))
        elif head is not None and not head:
            message = "the rule's head is empty, so it concludes nothing"
            warn(Fault("n3-says-nothing", message, at, "to forbid its body, write => false"))
        else:
            keys = (key for _, (key, _), _ in chain(body, head or ()))
            named = (k for k in keys if isinstance(k, str) and not is_builtin(k, self._builtins))
            self.properties.update(dict.fromkeys(named))
            start, last = sorted((left[1], right[1]))
            written = model.Written(spell=partial(_spelt, self._text, start, last))
            self.rules.append(self._rule(body, head, at, conclusion[1], written))
            if verb == IMPLIES and any(is_builtin(key, self._builtins) for _, (key, _), _ in body):
                _warn_of_unbound(self.rules[-1], self._builtins)

    def _side(self, side: Placed) -> _Side:
        term, offset = side
        if not _is_side(side):
            message = "a side of a rule must be a formula, true or false"
            self._text.refuse("n3-rule", message, offset, "write { body } => { head } .")
        return term.triples if isinstance(term, Formula) else None if term == _FALSE else ()

    def _rule(
        self, body: Sequence[Triple], head: _Side, at: Position, offset: int, written: model.Written
    ) -> model.Rule:
        matched = _variables(body)
        head = head and _with_cells(head, matched)
        concluded = _variables(head or ())
        self._check_quantifiers(matched, concluded)
        made = {v: first for v, first in concluded.items() if v not in matched}
        self._check_made(made, matched)
        names = _names([*matched, *made])

        def declared(variables: _Variables) -> tuple[model.Var, ...]:
            position = self._text.position
            return tuple(model.Var(names[v], at=position(first)) for v, first in variables.items())

        added: list[model.Var] = []
        taken = set(names.values())
        unused = (name for number in count(1) if (name := f"_{number}") not in taken)

        def fresh() -> model.Var:
            added.append(model.Var(next(unused), at=at))
            return added[-1]

        head_at = self._text.position(offset)
        conditions = [*self._conditions(body, names, Calls(self._text, self._builtins, fresh))]
        frames = [*map(self._frame, head or (), repeat(names))]
        self.use_lists |= any(uses_lists(part, self._builtins) for part in (*conditions, *frames))
        conclusion: model.Atomic | model.And | model.Exists
        if head is None:
            true, false = (model.Const(word, XS_STRING, at=head_at) for word in ("true", "false"))
            conclusion = model.Equal(true, false, at=head_at)
        elif made:
            flat = tuple(_without_lists(frame, conditions, fresh) for frame in frames)
            conclusion = model.Exists(declared(made), model.And(flat, at=head_at), at=head_at)
        else:
            conclusion = frames[0] if len(frames) == 1 else model.And(tuple(frames), at=head_at)
        condition = conditions[0] if len(conditions) == 1 else model.And(tuple(conditions), at=at)
        rule = model.Implies(conclusion, condition, at=at, written=written)
        variables = (*declared(matched), *added)
        return model.Forall(variables, rule, at=at) if variables else rule

    def _check_quantifiers(self, matched: _Variables, concluded: _Variables) -> None:
        for variable, offset in {**concluded, **matched}.items():
            if variable.is_universal and variable.depth:
                message = f"@forAll {variable.lexeme} inside a side of a rule is not supported"
                self._text.refuse("n3-quantifier", message, offset, "move it before the rule")
            elif not variable.is_universal and not variable.depth:
                message = f"a rule cannot use {variable.lexeme}, whose @forSome is outside it"
                hint = "move the @forSome inside the braces; to name one node, remove it"
                self._text.refuse("n3-quantifier", message, offset, hint)

    def _check_made(self, made: _Variables, matched: _Variables) -> None:
        body_names = {variable.lexeme for variable in matched if variable.lexeme}
        unbound = [variable for variable in made if variable.is_universal and not variable.depth]
        for number, variable in enumerate(unbound):
            message = f"{variable.lexeme} is in the rule's head, but not in its body"
            hint = "match it in the body, or write a blank node to make a new one"
            if number < _MOST_SUGGESTIONS and (
                near := nearest(variable.lexeme, body_names, cutoff=0.7)
            ):
                hint = f"did you mean {near}? If not, {hint}"
            self._text.refuse("n3-head-variable", message, made[variable], hint)
        for variable, offset in made.items():
            if not variable.is_universal and variable.lexeme in body_names:
                message = f"{variable.lexeme} in the head is a new node, not the one in the body"
                hint = "to mean the same node, write a ?variable in both"
                warn(Fault("n3-blank-scope", message, self._text.position(offset), hint))

    def _conditions(
        self, triples: Iterable[Triple], names: Mapping[Variable, str], calls: Calls
    ) -> Iterator[model.Formula]:
        for triple in triples:
            frame = self._frame(triple, names)
            ((key, value),) = frame.slots
            if isinstance(key, model.Const) and is_builtin(triple[1][0], self._builtins):
                yield from calls.conditions(frame.object, key, value, triple[1][1])
            else:
                yield frame

    def _frame(self, triple: Triple, names: Mapping[Variable, str]) -> model.Frame:
        subject, key, value = (self._term(placed, names) for placed in triple)
        return model.Frame(subject, ((key, value),), at=subject.at)

    def _term(self, placed: Placed, names: Mapping[Variable, str]) -> model.Term:
        term, offset = placed
        at = self._text.position(offset)
        if isinstance(term, Variable):
            return model.Var(names[term], at=at)
        if isinstance(term, str):
            return model.Const(term, RIF_IRI, at=at)
        if isinstance(term, Collection):
            return model.List(
                tuple([as_list(self._term(item, names)) for item in term.items]), at=at
            )
        assert isinstance(term, RdfLiteral), "formulas have been refused"
        lexical, datatype, language = term
        if language:
            return model.Const(f"{lexical}@{language}", PLAIN_LITERAL, at=at)
        if datatype in (RIF_IRI, RIF_LOCAL):
            message = f"a literal in a rule cannot have the datatype <{datatype}>"
            self._text.refuse("forbidden-literal", message, offset, "write an IRI")
        return model.Const(lexical, PLAIN_LITERAL if datatype == RIF_TEXT else datatype, at=at)


def _spelt(text: Text, start: int, last: int, _: Mapping[str, str]) -> str:
    return rule_at(text, start, last)


def _warn_of_unbound(rule: model.Rule, builtins: Registry) -> None:
    """Warn of an unsafe rule. It is not for `<=`, where a goal usually gives the arguments."""
    clause = rule.clause if isinstance(rule, model.Forall) else rule
    for fault in islice(safeness_faults(clause, builtins), 1):
        message = "nothing in the body gives this variable a value, so it ranges over everything"
        hint = "match it in a triple; if a goal is to give its value, write the rule with <="
        warn(Fault("n3-unbound", message, fault.at, hint))


def _is_side(placed: Placed) -> bool:
    return isinstance(placed[0], Formula) or placed[0] in (_TRUE, _FALSE)


def _with_cells(head: Sequence[Triple], matched: _Variables) -> list[Triple]:
    """A list that holds a new node has to be made with that node, cell by cell."""
    triples: list[Triple] = []

    def plain(placed: Placed) -> Placed:
        term, offset = placed
        held = (item for item, _ in leaves([placed]) if isinstance(item, Variable))
        if not isinstance(term, Collection) or all(variable in matched for variable in held):
            return placed
        items = [*map(plain, term.items)]
        cell, more = as_triples(items, offset, lambda at: (Variable("", False, 1), at))
        triples.extend(more)
        return cell

    for subject, key, value in head:
        triple = plain(subject), plain(key), plain(value)
        triples.append(triple)
    return triples


def _without_lists(
    frame: model.Frame, conditions: list[model.Formula], fresh: Callable[[], model.Var]
) -> model.Frame:
    """Beside new nodes a head has only variables and constants, so the body makes its lists."""

    def named(node: model.Node) -> model.Node:
        if not isinstance(node, model.List):
            return node
        variable = fresh()
        conditions.append(model.Equal(variable, node, at=node.at))
        return variable

    return replace_nodes(frame, named)


def _variables(triples: Iterable[Triple]) -> _Variables:
    """The variables of the triples in the order written, each with its first offset."""
    first: dict[Variable, int] = {}
    for term, offset in sorted(leaves(chain.from_iterable(triples)), key=lambda placed: placed[1]):
        if isinstance(term, Variable):
            first.setdefault(term, offset)
    return first


def _names(variables: Iterable[Variable]) -> dict[Variable, str]:
    """Distinct names. `?x` keeps its own; where free, `:x` is x, `_:b` is _b and `[]` is _1."""
    names: dict[Variable, str] = {}
    taken: set[str] = set()
    numbers: dict[str, Iterator[int]] = {}
    for variable in sorted(variables, key=lambda variable: not variable.lexeme.startswith("?")):
        last = re.split(r"[?:/#<]", variable.lexeme.removesuffix(">"))[-1]
        name = stem = last if variable.is_universal and last else f"_{last}"
        while name in taken or (name == "_" and not last):
            name = f"{stem}{next(numbers.setdefault(stem, count(1)))}"
        taken.add(name)
        names[variable] = name
    return names
