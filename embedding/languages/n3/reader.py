"""Parses N3, and sorts its statements into plain triples and rules."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from embedding.languages.n3.builder import Builder
from embedding.languages.n3.builtins import IMPLIED_BY, IMPLIES
from embedding.languages.n3.errors import unexpected
from embedding.languages.n3.lexer import tokens
from embedding.languages.n3.names import Names
from embedding.languages.n3.refusals import are_plain
from embedding.languages.n3.rules import Rules
from embedding.languages.n3.terms import Term, Triple, Variable
from embedding.rdf import RdfLiteral, TripleTable
from embedding.rdf import table as rdf
from embedding.rdf.read.oxigraph import check_base
from embedding.trees import ARE_COLLECTIONS
from rif.builtins import STANDARD, Registry
from rif.errors import InputError, reject
from rif.input.lalr import Parser, UnexpectedToken
from rif.input.source import Source
from rif.input.text import Text
from rif.model import Document, Group
from rif.rewriting import replace_nodes

GRAMMAR = Path(__file__).with_name("notation3.lark")


class N3(NamedTuple):
    """The content of an N3 document: its rules and its plain triples."""

    document: Document  # the rules; it has no group if there are none
    table: TripleTable  # the plain triples
    properties: tuple[str, ...]  # the IRIs in property position in rules, as they first occur


def read_n3(source: Source, builtins: Registry = STANDARD) -> N3:
    """Read an N3 document. Raises InputError with every fault up to the first syntax error."""
    check_base(source)
    text = Text(source, "N3")
    names, statements = Names(text), _Statements(text, builtins)
    try:
        _parse(text, Builder(text, names, statements.add))
    except InputError as error:
        raise InputError(*text.faults(), *error.faults) from None
    reject(text.faults())
    rules, at = statements.rules, text.position(0)
    preamble = [replace_nodes(ARE_COLLECTIONS, partial(replace, at=at))] if rules.use_lists else []
    group = Group((*preamble, *rules.rules), at=at) if rules.rules else None
    document = Document(group=group, base=names.base, prefixes=names.prefixes, at=at)
    table = replace(statements.table(), prefixes=names.prefixes, source=source)
    return N3(document, table, tuple(rules.properties))


def _parse(text: Text, builder: Builder) -> None:
    parser = Parser(GRAMMAR, builder)
    token = None
    try:
        for token in tokens(text):
            parser.feed(token)
        token = None
        parser.finish()
    except UnexpectedToken:
        raise unexpected(text, token, parser.expected()) from None


class _Statements:
    def __init__(self, text: Text, builtins: Registry) -> None:
        self.rules = Rules(text, builtins)
        self._text, self._builtins = text, builtins
        self._table: rdf.TableBuilder[Term] = rdf.TableBuilder()
        self._labels: set[str] = set()

    def add(self, triples: list[Triple]) -> None:
        data = []
        for triple in triples:
            if triple[1][0] in (IMPLIES, IMPLIED_BY):
                self.rules.add(triple)
            else:
                data.append(triple)
        if are_plain(self._text, data, "data", self._builtins):
            self._table.extend([self._key(*placed) for triple in data for placed in triple])

    def table(self) -> TripleTable:
        fresh = rdf.fresh_labels(self._labels)

        def rdf_term(term: Term) -> rdf.Term:
            if isinstance(term, Variable):
                return rdf.Blank(term.lexeme[2:] if term.lexeme.startswith("_:") else next(fresh))
            assert isinstance(term, str | RdfLiteral), "formulas have been refused"
            return term

        return self._table.build(rdf_term)

    def _key(self, term: Term, offset: int) -> Term:
        if isinstance(term, Variable):
            if term.is_universal:
                message = f"the variable {term.lexeme} is outside any rule"
                hint = "write a rule, { body } => { head }, or name the thing by an IRI"
                self._text.refuse("n3-variable", message, offset, hint, once=True)
            elif term.lexeme.startswith("_:"):
                self._labels.add(term.lexeme[2:])
        return term
