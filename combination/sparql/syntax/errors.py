"""Where and why a query is malformed.

rdflib reports the start of the outermost construct that failed. Oxigraph's parser reports how far
it came, so it is asked for the position.
"""

import re

from combination.sparql.functions import KEYWORDS as FUNCTIONS
from combination.sparql.syntax.lexer import TokenizedQuery
from rif.errors import InputError
from rif.input.suggest import nearest

_KEYWORDS = {
    *FUNCTIONS,
    *("SELECT", "ASK", "CONSTRUCT", "DESCRIBE", "DISTINCT", "REDUCED", "AS", "FROM", "NAMED"),
    *("WHERE", "OPTIONAL", "UNION", "MINUS", "GRAPH", "SERVICE", "SILENT", "FILTER", "BIND"),
    *("VALUES", "UNDEF", "GROUP", "BY", "HAVING", "ORDER", "ASC", "DESC", "LIMIT", "OFFSET"),
    *("NOT", "IN", "EXISTS", "BOUND", "IF", "COALESCE", "BNODE", "IRI", "URI", "NOW", "SAMETERM"),
    *("COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT", "SEPARATOR", "A"),
}
_TERMS = ("IRI", "VARIABLE", "LITERAL", "NUMERAL", "LABEL")
_CLOSERS = {"{": "}", "(": ")", "[": "]"}
_PADDING = " " * 20  # a keyword is blamed where it would end, which must be on the same line


def syntax_error(tokenized: TokenizedQuery) -> InputError:
    """Build the error, with a position and a hint, for a query that rdflib could not parse."""
    tokens, index = tokenized.tokens, _furthest(tokenized)
    unclosed: list[str] = []
    for token in tokens[:index]:
        if token.kind in _CLOSERS:
            unclosed.append(_CLOSERS[token.kind])
        elif unclosed and token.kind == unclosed[-1]:
            unclosed.pop()
    if index >= len(tokens):
        hint = (
            f"close it with {unclosed[-1]}" if unclosed else "a query is as SELECT * { ?s ?p ?o }"
        )
        return tokenized.text.syntax_error("the query ends too soon", tokenized.offset(index), hint)
    kind, text, offset, _ = tokens[index]
    hint = "see the grammar in SPARQL 1.1 Query Language, section 19.8"
    if kind in _TERMS:
        text = tokenized.text.characters[offset:].split(maxsplit=1)[0]
        if unclosed[-1:] == ["}"] and tokens[index - 1].kind in _TERMS:
            hint = "a triple pattern has three terms, and a full stop parts it from the next"
    elif text[0].isalpha() and text.upper() not in _KEYWORDS:
        meant = nearest(text, _KEYWORDS, cutoff=0.7)
        hint = f"did you mean {meant}?" if meant else "a name has a colon, and a variable a ?"
    elif kind in _CLOSERS.values() and unclosed and kind != unclosed[-1]:
        hint = f"a {unclosed[-1]} is missing before it"
    elif kind in ("}", ".") and tokens[index - 1].kind in (*_TERMS, "a"):
        hint = "a triple pattern has three terms"
    return tokenized.text.syntax_error(f"unexpected {text[:40]!r}", offset, hint)


def _furthest(tokenized: TokenizedQuery) -> int:
    """The index of the first token that Oxigraph's parser cannot read."""
    from pyoxigraph import Store

    lines = [mask + _PADDING for mask in tokenized.masks()]
    try:  # the last line is in no query, so nothing is ever evaluated
        Store().query("\n".join([*lines, f"~{_PADDING}"]))
    except SyntaxError as error:
        if found := re.search(r"(\d+):\d+", str(error)):
            return int(found[1]) - 1
    return len(lines)
