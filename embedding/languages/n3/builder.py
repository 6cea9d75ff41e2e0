"""Expands N3's abbreviations into triples during the parse, so nesting needs no recursion."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from embedding.languages.n3.builtins import IMPLIED_BY, IMPLIES
from embedding.languages.n3.lexer import unquoted
from embedding.languages.n3.names import Names
from embedding.languages.n3.refusals import refuse_formula
from embedding.languages.n3.terms import Collection, Formula, Placed, Triple, Variable, as_triples
from embedding.rdf import RdfLiteral
from embedding.rdf.read.errors import LANGUAGE_HINT
from embedding.rdf.read.oxigraph import literal_defect
from rif.errors import Fault, InputError, warn
from rif.input.lalr import Token
from rif.input.text import Text
from rif.vocabulary import LANG_STRING, OWL_SAME_AS, RDF_TYPE, XS, XS_STRING

_Parts = list[Any]  # what the parser hands to a rule; the grammar says what each is

_MAX_LIST_DEPTH = 100
_SHORT_VERBS = {"a": RDF_TYPE, "=": OWL_SAME_AS, "=>": IMPLIES, "<=": IMPLIED_BY}


class _Verb(NamedTuple):
    property: Placed
    is_inverse: bool


@dataclass(slots=True)
class _Scope:
    """A formula that is still open. A blank node's label holds only in it, not in those below."""

    formula: Formula = field(default_factory=Formula)
    labels: dict[str, Variable] = field(default_factory=dict)
    quantified: list[str] = field(default_factory=list)


class Builder:
    """The parser's callbacks, one for each rule or alias of the grammar.

    `asserted` is given the triples of each of the document's own statements, as soon as it ends.
    """

    def __init__(self, text: Text, names: Names, asserted: Callable[[list[Triple]], None]) -> None:
        self._text = text
        self._names = names
        self._asserted = asserted
        self._scopes = [_Scope()]
        self._universals: dict[str, Variable] = {}
        self._quantified: dict[str, list[Variable]] = {}  # by IRI, the innermost last
        self._literal_defect = cache(literal_defect)

    def start(self, _: _Parts) -> None:
        pass

    def assertion(self, _: _Parts) -> None:
        triples = self._scopes[0].formula.triples
        self._asserted(triples)
        triples.clear()

    def prefix(self, parts: _Parts) -> None:
        lexeme, offset = parts[0].value
        name, _, local = lexeme.partition(":")
        if local:
            hint = f"write @prefix {name}: <...> ."
            raise self._text.syntax_error("a prefix ends at its colon", offset, hint)
        self._names.set_prefix(name, self._names.bracketed(*parts[1].value))

    def base(self, parts: _Parts) -> None:
        self._names.set_base(self._names.bracketed(*parts[0].value))

    def for_all(self, parts: _Parts) -> None:
        self._quantify(parts, is_universal=True)

    def for_some(self, parts: _Parts) -> None:
        self._quantify(parts, is_universal=False)

    def lone_term(self, parts: _Parts) -> None:
        term, offset = parts[0]
        if isinstance(term, Formula):
            refuse_formula(self._text, offset)
        elif not isinstance(term, Variable) or term.lexeme:
            at, hint = self._text.position(offset), "add a property and an object, or remove it"
            warn(Fault("n3-says-nothing", "a term on its own says nothing", at, hint))

    def triples(self, parts: _Parts) -> None:
        self._describe(parts[0], parts[1:])

    def predicate(self, parts: _Parts) -> _Parts:
        return parts

    def verb(self, parts: _Parts) -> _Verb:
        return _Verb(parts[0], False)

    def inverse(self, parts: _Parts) -> _Verb:
        return _Verb(parts[0], True)

    def short_verb(self, parts: _Parts) -> _Verb:
        lexeme, offset = parts[0].value
        return _Verb((_SHORT_VERBS[lexeme.removeprefix("@")], offset), False)

    def forward(self, parts: _Parts) -> Placed:
        node = self._fresh(parts[1].value[1])
        self._add((parts[0], parts[2], node))
        return node

    def backward(self, parts: _Parts) -> Placed:
        node = self._fresh(parts[1].value[1])
        self._add((node, parts[2], parts[0]))
        return node

    def labelled(self, parts: _Parts) -> Placed:
        lexeme, offset = parts[0].value
        labels = self._scopes[-1].labels
        if lexeme not in labels:
            labels[lexeme] = Variable(lexeme, False, len(self._scopes) - 1)
        return labels[lexeme], offset

    def variable(self, parts: _Parts) -> Placed:
        lexeme, offset = parts[0].value
        return self._universals.setdefault(lexeme, Variable(lexeme, True, 0)), offset

    def named(self, parts: _Parts) -> Placed:
        iri, offset, _ = parts[0]
        variables = self._quantified.get(iri)
        return variables[-1] if variables else iri, offset

    def bracketed(self, parts: _Parts) -> tuple[str, int, str]:
        lexeme, offset = parts[0].value
        return self._names.bracketed(lexeme, offset), offset, lexeme

    def prefixed(self, parts: _Parts) -> tuple[str, int, str]:
        lexeme, offset = parts[0].value
        return self._names.prefixed(lexeme, offset), offset, lexeme

    def string(self, parts: _Parts) -> Placed:
        return self._literal(parts[0], XS_STRING, "")

    def tagged(self, parts: _Parts) -> Placed:
        tag, offset = parts[1].value
        if cause := self._literal_defect(LANG_STRING, tag[1:]):
            raise self._text.syntax_error(cause, offset, LANGUAGE_HINT)
        return self._literal(parts[0], LANG_STRING, tag[1:].lower())

    def typed(self, parts: _Parts) -> Placed:
        datatype, offset, _ = parts[1]
        if self._quantified.get(datatype):
            hint = "write the IRI of a datatype"
            raise self._text.syntax_error("a datatype cannot be a variable", offset, hint)
        if cause := self._literal_defect(datatype, ""):
            raise self._text.syntax_error(cause, offset, 'write it with its tag, as in "chat"@fr')
        return self._literal(parts[0], datatype, "")

    def bare(self, parts: _Parts) -> Placed:
        """A number or a boolean. Its terminal has the name of its datatype."""
        lexeme, offset = parts[0].value
        return RdfLiteral(lexeme.removeprefix("@"), XS + parts[0].type.lower()), offset

    def collection(self, parts: _Parts) -> Placed:
        opening, *items = parts
        offset = opening.value[1]
        if items and len(self._scopes) > 1:
            inner = (item.depth for item, _ in items if isinstance(item, Collection))
            if (depth := 1 + max(inner, default=0)) > _MAX_LIST_DEPTH:
                message = f"the lists in this rule nest deeper than {_MAX_LIST_DEPTH} levels"
                hint = "state the list as data, and match it with a variable"
                raise InputError(Fault("too-deep", message, self._text.position(offset), hint))
            return Collection(tuple(items), depth), offset
        cell, triples = as_triples(items, offset, self._fresh)
        self._scopes[-1].formula.triples.extend(triples)
        return cell

    def anonymous(self, parts: _Parts) -> Placed:
        return self._describe(self._fresh(parts[0].value[1]), parts[1:])

    def identified(self, parts: _Parts) -> Placed:
        return self._describe(parts[1], parts[2:])

    def open_formula(self, parts: _Parts) -> int:
        self._scopes.append(_Scope())
        return int(parts[0].value[1])

    def formula(self, parts: _Parts) -> Placed:
        scope = self._scopes.pop()
        for iri in scope.quantified:
            self._quantified[iri].pop()
        return scope.formula, parts[0]

    def _quantify(self, iris: _Parts, *, is_universal: bool) -> None:
        for iri, _, lexeme in iris:
            variable = Variable(lexeme, is_universal, len(self._scopes) - 1)
            self._quantified.setdefault(iri, []).append(variable)
            self._scopes[-1].quantified.append(iri)

    def _describe(self, subject: Placed, properties: Iterable[_Parts]) -> Placed:
        for (key, is_inverse), *values in properties:
            for value in values:
                self._add((value, key, subject) if is_inverse else (subject, key, value))
        return subject

    def _literal(self, string: Token, datatype: str, language: str) -> Placed:
        lexeme, offset = string.value
        return RdfLiteral(unquoted(self._text, lexeme, offset), datatype, language), offset

    def _fresh(self, offset: int) -> Placed:
        return Variable("", False, len(self._scopes) - 1), offset

    def _add(self, triple: Triple) -> None:
        self._scopes[-1].formula.triples.append(triple)
