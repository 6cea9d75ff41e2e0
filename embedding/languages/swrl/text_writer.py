"""Writes rules in SWRL's readable syntax, for files and for messages."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import assert_never

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl import vocabulary as v
from embedding.languages.swrl.lexer import LOCAL_NAME
from embedding.owl import model as owl
from embedding.owl.printer import show
from embedding.rdf import RdfLiteral
from rif.errors import Fault, reject
from rif.syntax.presentation.printer import quoted
from rif.vocabulary import STANDARD_PREFIXES, XS, XS_STRING

_FACETS = {facet: name for name, facet in v.FACET_NAMES.items()}
_BARE = {
    XS + "integer": r"[+-]?[0-9]+",
    XS + "decimal": r"[+-]?[0-9]+\.[0-9]+",
    XS + "boolean": "true|false",
}


def write_text(rules: Iterable[swrl.Rule], prefixes: Mapping[str, str]) -> str:
    """The rules as a document. Raises InputError for a rule that holds a blank node."""
    printer, lines, faults = Printer(prefixes), [], []
    for rule in rules:
        printer.has_blank = False
        lines.append(f"{printer.name_of(rule)}{printer.rule(rule)}{'' if rule.body else ' .'}\n")
        if printer.has_blank:
            complaint = "holds a blank node, for which the readable syntax has no name"
            faults.append(
                rule_fault(rule, "unwritable", complaint, "write SWRL in RDF, to a .ttl file")
            )
    reject(faults)
    head = [f"@prefix {name}: <{iri}> .\n" for name, iri in sorted(printer.used.items())]
    return "".join([*head, "\n" * bool(head), *lines])


def text_of(rule: swrl.Rule, prefixes: Mapping[str, str]) -> str:
    """The rule as its author wrote it, or printed if it was read from RDF."""
    return rule.text or Printer({**prefixes, **rule.prefixes}).rule(rule)


def title_of(rule: swrl.Rule) -> str:
    """What a message calls the rule: its label or IRI, or else its text."""
    if name := rule.label or (rule.iri and show(rule.iri, rule.prefixes)):
        return f"the rule {name}"
    return f"the rule `{Printer(rule.prefixes).rule(rule)}`" if rule.body or rule.head else "a rule"


def rule_fault(rule: swrl.Rule, code: str, complaint: str, hint: str | None = None) -> Fault:
    """A fault at the rule, whose message is the rule's title followed by the complaint."""
    return Fault(code, f"{title_of(rule)} {complaint}", rule.at, hint)


class Printer:
    """A printer of rules. `used` collects the prefixes that the text needs."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self.used: dict[str, str] = {}
        self.has_blank = False
        known = {**prefixes, **v.PREFIXES, **STANDARD_PREFIXES, **prefixes}
        legal = [item for item in known.items() if re.fullmatch(f"(?:{LOCAL_NAME})?", item[0])]
        self._prefixes = sorted(legal, key=lambda item: -len(item[1]))

    def name_of(self, rule: swrl.Rule) -> str:
        """The label or IRI that goes before the rule, with its colon; empty if it has none."""
        if rule.label:
            return f"{quoted(' '.join(rule.label.split()))}: "
        return f"{self._name(rule.iri)}: " if rule.iri else ""

    def rule(self, rule: swrl.Rule) -> str:
        """The text of a rule, without its name."""
        body, head = (" ^ ".join(map(self.atom, side)) for side in (rule.body, rule.head))
        return f"{body} -> {head or 'false'}".lstrip()

    def atom(self, atom: swrl.Atom) -> str:
        """The text of an atom."""
        match atom:
            case swrl.Membership(swrl.Variable() as variable, term):
                return self._term(variable) + self._bracketed([term])
            case swrl.Membership(expression, term):
                assert not isinstance(expression, swrl.Variable)
                return self._primary(expression) + self._bracketed([term])
            case swrl.Link(key, subject, value):
                return self._term(key) + self._bracketed([subject, value])
            case swrl.Identity(left, right, is_same):
                return ("sameAs" if is_same else "differentFrom") + self._bracketed([left, right])
        return self._name(atom.builtin) + self._bracketed(atom.args)

    def _bracketed(self, terms: Iterable[swrl.Term]) -> str:
        return f"({', '.join(map(self._term, terms))})"

    def _term(self, term: swrl.Term) -> str:
        match term:
            case swrl.Variable(name):
                return f"?{name}" if re.fullmatch(LOCAL_NAME, name) else f"?<{name}>"
            case swrl.List(items):
                return self._bracketed(items)
            case owl.Anonymous(_, label):
                self.has_blank = True
                return f"_:{label}"
            case RdfLiteral(lexical, datatype, language):
                if datatype in _BARE and re.fullmatch(_BARE[datatype], lexical):
                    return lexical
                if language or datatype == XS_STRING:
                    return quoted(lexical) + (language and f"@{language}")
                return f"{quoted(lexical)}^^{self._name(datatype)}"
        return self._name(term)

    def _name(self, iri: str) -> str:
        for prefix, namespace in self._prefixes:
            if iri.startswith(namespace) and re.fullmatch(LOCAL_NAME, iri[len(namespace) :]):
                self.used[prefix] = namespace
                return f"{prefix}:{iri[len(namespace) :]}"
        return f"<{iri}>"

    def _primary(self, expression: owl.Expression) -> str:
        match expression:
            case owl.Class(iri) | owl.Datatype(iri):
                return self._name(iri)
            case owl.DatatypeRestriction(datatype, facets):
                limits = (f"{_FACETS[facet]} {self._term(value)}" for facet, value in facets)
                return f"{self._primary(datatype)}[{', '.join(limits)}]"
            case owl.OneOf(members):
                return f"{{{', '.join(map(self._term, members))}}}"
            case owl.Intersection(operands):
                return f"({' and '.join(map(self._primary, operands))})"
            case owl.Union(operands):
                return f"({' or '.join(map(self._primary, operands))})"
            case owl.Complement(operand):
                return f"(not {self._primary(operand)})"
            case owl.Some(on, filler):
                return self._restriction(on, f"some {self._primary(filler)}")
            case owl.Only(on, filler):
                return self._restriction(on, f"only {self._primary(filler)}")
            case owl.HasValue(on, value):
                return self._restriction(on, f"value {self._term(value)}")
            case owl.HasSelf(on):
                return self._restriction(on, "Self")
            case owl.Cardinality(on, least, most, qualifier):
                if least and most is not None and least != most:
                    bounds = replace(expression, most=None), replace(expression, least=0)
                    return self._primary(owl.Intersection(bounds))
                limit = (
                    f"min {least}" if most is None else f"{'exactly' if least else 'max'} {most}"
                )
                return self._restriction(
                    on, limit + (f" {self._primary(qualifier)}" if qualifier else "")
                )
        assert_never(expression)

    def _restriction(self, on: owl.Property, rest: str) -> str:
        return f"({'inverse ' * on.is_inverse}{self._name(on.iri)} {rest})"
