"""SWRL's readable syntax: `Person(?p) ^ hasAge(?p, ?a) ^ swrlb:greaterThan(?a, 17) -> Adult(?p)`.

No mark need end a rule, so the parser looks ahead where a grammar's table could not.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl import vocabulary as v
from embedding.languages.swrl.bare_builtins import with_builtins
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.lexer import Token, on_one_line, syntax_error, tokens
from embedding.languages.swrl.names import Names
from embedding.languages.swrl.terms_reader import NAMES, TermsReader
from embedding.languages.swrl.text_writer import rule_fault
from embedding.owl import model as owl
from embedding.owl.model import Kind
from embedding.owl.printer import show
from embedding.owl.vocabulary import is_reserved
from rif.builtins import STANDARD, Registry
from rif.datatypes import SUPPORTED_DATATYPES
from rif.errors import Fault, InputError, reject, warn
from rif.input.source import Source
from rif.vocabulary import OWL_DIFFERENT_FROM, OWL_SAME_AS, SWRLB

_IDENTITIES = {"sameas": OWL_SAME_AS, "differentfrom": OWL_DIFFERENT_FROM}
_PROPERTIES = {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY}
_SHAPE = "a rule is written like Person(?p) ^ hasChild(?p, ?c) -> Parent(?p)"


def read_text(
    source: Source, context: Context, others: Sequence[Source] = ()
) -> tuple[list[swrl.Rule], dict[str, str]]:
    """The rules, and the prefixes that they use. Raises InputError with each faulty rule.

    `others` are the premises' other texts. A name that any rule concludes is no standard one.
    """
    rules, names = _parse(source, context, has_own_thing=True)
    concluded = _concluded(rules) | context.in_documents
    for other in others:
        with suppress(InputError):  # which is raised when that text is read
            concluded |= _concluded(_parse(other, context, has_own_thing=True)[0])
    if names.lacks_thing(concluded):
        rules, names = _parse(source, context, has_own_thing=False)
    if builtins := {name: own for name, own in names.builtins().items() if name not in concluded}:
        rules = [with_builtins(rule, builtins) for rule in rules]
    names.warn_of_unknown_names(_iris(atom for rule in rules for atom in rule.body), concluded)
    for rule in rules:
        for fault in (*_wrong_kinds(rule, context, concluded), *_shadowed(rule, context, names)):
            warn(fault)
    return rules, names.prefixes


def _wrong_kinds(rule: swrl.Rule, context: Context, concluded: set[str]) -> Iterator[Fault]:
    """Warnings of a class with two arguments, or a property with one."""
    for atom in rule.body:
        if (name := swrl.predicate_of(atom)) and name not in concluded and not is_reserved(name):
            kinds, is_link = (
                context.ontology.kinds.get(name, frozenset()),
                isinstance(atom, swrl.Link),
            )
            if kinds and (kinds == {Kind.CLASS} if is_link else kinds <= _PROPERTIES):
                kind, takes = (
                    ("class", "one argument") if is_link else ("property", "two arguments")
                )
                complaint = (
                    f"never fires: the graphs have {show(name, rule.prefixes)} only as a {kind}"
                )
                yield rule_fault(rule, "dead-rule", complaint, f"a {kind} takes {takes}")


def _shadowed(rule: swrl.Rule, context: Context, names: Names) -> Iterator[Fault]:
    """Warnings of a graph's property that has a built-in's name, and is applied to a data value."""
    links = [atom for atom in rule.body if isinstance(atom, swrl.Link)]
    for link in links:
        name = swrl.predicate_of(link) or ""
        if not names.is_shadowed(name):
            continue
        giving = (swrl.predicate_of(other) for other in links if other.value == link.subject)
        if any(key and context.is_data_property(key) for key in giving):
            local = swrl.local_name(name)
            complaint = f"never fires: {local} is a property of the graphs, and no value has one"
            yield rule_fault(rule, "dead-rule", complaint, f"write swrlb:{local} for the built-in")


def _parse(
    source: Source, context: Context, *, has_own_thing: bool
) -> tuple[list[swrl.Rule], Names]:
    found = tokens(source)
    bare = (token.text for token in found if token.kind == "name" and ":" not in token.text)
    names = Names(source.base, context, bare, has_own_thing=has_own_thing)
    return _Parser(found, names, context).rules(), names


def _concluded(rules: Iterable[swrl.Rule]) -> set[str]:
    return {*_iris(atom for rule in rules for atom in rule.head)}


def _iris(atoms: Iterable[swrl.Atom]) -> Iterator[str]:
    for atom in atoms:
        yield from filter(None, [swrl.predicate_of(atom)])
        yield from (term for term in swrl.terms_of(atom) if isinstance(term, str))


def _is_builtin(iri: str, builtins: Registry) -> bool:
    """In RIF's table a datatype is a function too."""
    is_known = builtins.get(iri) is not None and iri not in SUPPORTED_DATATYPES
    return is_known or iri.startswith(v.BUILT_IN_SPACES)


class _Parser(TermsReader):
    def rules(self) -> list[swrl.Rule]:
        rules, faults = [], list[Fault]()
        while self.peek().kind != "end":
            try:
                if not self._directive():
                    rules.append(self._rule())
                self.accept(".")
            except InputError as error:
                faults += error.faults
                if error.faults[0].code == "swrl-syntax":
                    break
                self._skip_rule()
        reject(faults)
        return rules

    def _skip_rule(self) -> None:
        """Go on at the next line that does not continue this one."""
        while self.peek().kind != "end":
            before, token = self.peek(-1), self.peek()
            is_joined = before.kind in ("^", ",", "->", "(") or token.kind in ("^", ",", "->", ")")
            if token.at.line > before.at.line and not is_joined:
                return
            self.index += 1

    def _directive(self) -> bool:
        """As in Turtle, SPARQL or the Manchester syntax."""
        word = self.peek().text.lower().strip("@:")
        if word not in ("prefix", "base") or self.peek(1).kind == "(":
            return False
        self.index += 1
        if word == "base":
            self.names.base = self.names.resolve(self.expect("an IRI in < >", "iri"))
            return True
        if not self.peek().text.endswith(":"):
            raise self.unexpected("a prefix and a colon")
        name = self.expect("a prefix", "name").text[:-1]
        self.names.own[name] = self.names.resolve(self.expect("an IRI in < >", "iri"))
        return True

    def _rule(self) -> swrl.Rule:
        at, iri, label = self.peek().at, None, None
        if self._is_named():
            token = self.expect("a name", *NAMES, "string")
            if token.kind == "iri" or (":" in token.text.rstrip(":") and token.kind == "name"):
                iri = self.names.resolve(token)
            elif token.kind == "name":
                label = None if token.text == "Rule:" else token.text.rstrip(":")
            else:
                label = re.sub(r"\\(.)", r"\1", token.text[1:-1])
            self.accept_word(":")
        start = self.index
        body = () if self.peek().kind == "->" else self._atoms()
        arrow = self.expect("^ or ->", "->", hint=_SHAPE)
        head = self._head(arrow)
        text = on_one_line([self.peek(back) for back in range(start - self.index, 0)])
        return swrl.Rule(body, head, iri, label, at, self.names.prefixes, text)

    def _is_named(self) -> bool:
        token = self.peek()
        return (token.kind == "name" and token.text.endswith(":")) or (
            token.kind in (*NAMES, "string") and self.peek(1).text == ":"
        )

    def _head(self, arrow: Token) -> tuple[swrl.Atom, ...]:
        """After a line break, atoms that lead to another arrow are the body of the next rule."""
        token, start = self.peek(), self.index
        if self.accept_word("false") or token.kind in (".", "end", "tag"):
            return ()
        is_below = token.at.line > arrow.at.line
        if is_below and (self._is_named() or token.kind == "->"):
            return ()
        atoms = self._atoms()
        after = self.peek()
        is_same_line = after.at.line == self.peek(-1).at.line
        if is_below and after.kind == "->":
            if not is_same_line:
                message = "it is not clear whether this is a head, or the body of the next rule"
                raise syntax_error(message, token.at, "end each rule with a dot")
            self.index = start
            return ()
        if is_same_line and after.kind not in (".", "end"):
            raise self.unexpected("^, or the end of the rule", "begin each rule on a new line")
        return atoms

    def _atoms(self) -> tuple[swrl.Atom, ...]:
        atoms = [self._atom()]
        while self.accept("^", ",") or (
            self.peek(1).text.startswith("sqwrl:") and self.accept(".")
        ):
            atoms.append(self._atom())
        return tuple(atoms)

    def _atom(self) -> swrl.Atom:
        token = self.peek()
        if token.text == "not" and self.peek(2).kind != "variable":
            hint = "the complement of a class is written (not Person)(?p)"
            raise syntax_error("SWRL has no negation of atoms", token.at, hint)
        predicate: swrl.Variable | owl.Expression | Token
        if variable := self.variable():
            predicate = variable
        elif token.kind in ("(", "{") or self.peek(1).kind == "[":
            predicate = self.primary()
        else:
            predicate = self.expect("an atom", *NAMES, hint=_SHAPE)
        self.expect("the arguments in ( )", "(", hint=_SHAPE)
        args = self.items(self.term, ")")
        key = self._resolved(predicate, args) if isinstance(predicate, Token) else predicate
        if isinstance(key, str) and _is_builtin(key, self._context.builtins):
            return swrl.Call(key, args)
        if any(isinstance(arg, swrl.List) for arg in args):
            raise syntax_error("only a built-in takes a list", token.at)
        match key, args:
            case str(iri), (term,):
                return swrl.Membership(self.named_class(iri), term)
            case str(iri), (left, right) if iri in _IDENTITIES.values():
                return swrl.Identity(left, right, is_same=iri == OWL_SAME_AS)
            case str() | swrl.Variable() as name, (subject, value):
                return swrl.Link(name, subject, value)
            case _, (term,) if not isinstance(key, str):
                return swrl.Membership(key, term)
        message = f"this atom has {len(args)} arguments, but a class takes one and a property two"
        raise InputError(Fault("swrl-arity", message, token.at, "only a built-in takes more"))

    def _resolved(self, token: Token, args: Sequence[swrl.Term]) -> str:
        """Protégé shows SWRL's own names without a prefix too."""
        if token.kind == "name" and ":" not in token.text:
            if len(args) == 2 and token.text.lower() in _IDENTITIES:
                return _IDENTITIES[token.text.lower()]
            is_call = len(args) > 2 or any(isinstance(arg, swrl.List) for arg in args)
            if is_call and STANDARD.get(SWRLB + token.text):
                return SWRLB + token.text
        return self.names.predicate(token)
