"""Puts a table in the one order in which it is written, whatever the numbering of its terms."""

import re
import reprlib
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, filterfalse

import numpy as np
from numpy.typing import NDArray

from embedding.rdf.read.oxigraph import are_iris, iri_defect, literal_defect
from embedding.rdf.table import Blank, Term, TripleTable, fresh_labels, terms_of
from rif.errors import Fault, InputError
from rif.vocabulary import XS_STRING

_PORTABLE_LABEL = re.compile(r"[A-Za-z_][A-Za-z0-9_-]*")  # legal in Turtle and as an rdf:nodeID
_NEEDS_ESCAPE = re.compile(r'["\\\x00-\x1f\x7f\ufffe\uffff]')
_SHORT_ESCAPES = dict(zip('"\\\b\t\n\f\r', ("\\" + c for c in '"\\btnfr'), strict=True))
_TERMS_AT_A_TIME = 1 << 14


@dataclass(frozen=True, eq=False)
class SortedGraph:
    """A graph whose terms are sorted by their tokens, and whose rows are sorted and distinct.

    Every term is legal and in use.
    """

    triples: NDArray[np.int32]
    tokens: list[bytes]  # each term as N-Triples spells it, and a space
    _unsorted: TripleTable  # of the terms
    _order: NDArray[np.int64]

    @cached_property
    def terms(self) -> list[Term]:
        """The terms, by their numbers in `triples`."""
        return list(map(list(terms_of(self._unsorted)).__getitem__, self._order.tolist()))


def sort_graph(table: TripleTable, leading: str | None = None) -> SortedGraph:
    """The table in the order in which it is written. The IRI `leading` sorts before all.

    Raises InputError for a term that no reader would take back.
    """
    sizes = [len(terms) for terms in (table.iris, table.blanks, table.strings, table.literals)]
    used = np.zeros(sum(sizes), bool)
    for column in table.triples:
        used[column] = True
    kept = [part.tolist() for part in np.split(used, np.cumsum(sizes[:-1]))]
    terms = TripleTable(
        table.triples[:, :0],
        list(compress(table.iris, kept[0])),
        _portable_labels(list(compress(table.blanks, kept[1]))),
        list(compress(table.strings, kept[2])),
        list(compress(table.literals, kept[3])),
    )
    _check(terms)
    tokens = _tokens(terms)
    order = sorted(range(len(tokens)), key=tokens.__getitem__)
    if leading is not None and leading in terms.iris:
        order.insert(0, order.pop(order.index(terms.iris.index(leading))))
    indexes = np.array(order, np.int64)
    ranks = np.zeros(len(used), np.int32)
    ranks[np.flatnonzero(used)[indexes]] = np.arange(len(order))
    triples = _sorted_distinct(ranks[table.triples], len(order))
    return SortedGraph(triples, list(map(tokens.__getitem__, order)), terms, indexes)


def _tokens(table: TripleTable) -> list[bytes]:
    """`token` and a space, for many terms at once. No token holds a line feed."""
    strings = table.strings
    if _NEEDS_ESCAPE.search("".join(strings)):
        strings = [_NEEDS_ESCAPE.sub(_escape, text) for text in strings]
    tokens: list[bytes] = []
    for before, texts, after in (
        ("<", table.iris, "> "),
        ("_:", table.blanks, " "),
        ('"', strings, '" '),
        ("", list(map(token, table.literals)), " "),
    ):
        for start in range(0, len(texts), _TERMS_AT_A_TIME):
            inner = f"{after}\n{before}".join(texts[start : start + _TERMS_AT_A_TIME])
            tokens += f"{before}{inner}{after}".encode().split(b"\n")
    return tokens


def token(term: Term) -> str:
    """The term in canonical N-Triples."""
    if isinstance(term, str):
        return f"<{term}>"
    if isinstance(term, Blank):
        return f"_:{term.label}"
    if term.language:
        return f"{quoted(term.lexical)}@{term.language}"
    if term.datatype == XS_STRING:
        return quoted(term.lexical)
    return f"{quoted(term.lexical)}^^<{term.datatype}>"


def quoted(text: str) -> str:
    """The text as a string of canonical N-Triples."""
    return f'"{_NEEDS_ESCAPE.sub(_escape, text)}"'


def unwritable(message: str, hint: str) -> InputError:
    """The error for what a format cannot hold."""
    return InputError(Fault("unwritable", message, hint=hint))


def _escape(match: re.Match[str]) -> str:
    return _SHORT_ESCAPES.get(match[0]) or f"\\u{ord(match[0]):04X}"


def _check(table: TripleTable) -> None:
    """Refuse what no reader would take back. Files hold no such term; rules and rdflib may."""
    for iri in () if are_iris(table.iris) else table.iris:
        if cause := iri_defect(iri):
            hint = "make the IRI absolute, and percent-encode what an IRI cannot hold"
            raise unwritable(f"cannot write the IRI {iri!r}: {cause}", hint)
    for datatype, language in sorted({literal[1:] for literal in table.literals}):
        if cause := literal_defect(datatype, language):
            hint = "give the literal a BCP 47 language tag, or an absolute IRI as its datatype"
            raise unwritable(f"cannot write a literal of {language or datatype!r}: {cause}", hint)
    try:
        for text in chain(table.strings, (literal.lexical for literal in table.literals)):
            text.encode()
    except UnicodeEncodeError as error:
        message = f"cannot write {reprlib.repr(error.object)}: a lone surrogate is no character"
        raise unwritable(message, "decode the text with its right encoding") from None


def _portable_labels(labels: list[str]) -> list[str]:
    """With a fresh one for each that some format forbids."""
    odd = sorted(filterfalse(_PORTABLE_LABEL.fullmatch, labels))
    renamed = dict(zip(odd, fresh_labels(set(labels)), strict=False))
    return [renamed.get(label, label) for label in labels]


def _sorted_distinct(triples: NDArray[np.int32], terms: int) -> NDArray[np.int32]:
    """Sorts one integer for each row where three numbers fit in it, which is many times faster."""
    subjects, properties, objects = triples
    is_property = np.bincount(properties, minlength=terms) > 0
    distinct = np.flatnonzero(is_property).astype(np.int32)
    if terms * terms * len(distinct) >= 1 << 63:
        return np.unique(triples, axis=1)
    keys = subjects.astype(np.int64) * len(distinct)
    keys += (np.cumsum(is_property, dtype=np.int32) - 1)[properties]
    keys *= terms
    keys += objects
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) != 0]
    rows = np.empty((3, len(keys)), np.int32)
    rows[2] = keys % terms
    keys //= terms
    rows[1] = distinct[keys % len(distinct)]
    rows[0] = keys // len(distinct)
    return rows
