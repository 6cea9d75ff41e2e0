"""The written form of a literal as one string, and the relations behind `log:dtlit` that use it.

None of them is in a registry: only `rif.reasoning.forms` puts them into rules.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from rif.builtins.builtin import Builtin, Direction
from rif.builtins.n3.family import N3Family
from rif.builtins.registry import STANDARD
from rif.builtins.relations import Rows, at, relation
from rif.builtins.terms import ARGUMENT_TYPES, Individual, NewIri, Term, is_value
from rif.datatypes import LangString
from rif.vocabulary import DTLIT as DTLIT_IRI
from rif.vocabulary import PLAIN_LITERAL, RIF_TEXT

DTLIT = STANDARD.require(DTLIT_IRI)
APART = 1  # the direction in which it takes a literal apart
CANONICAL = ""  # the form of a term that needs none, or that nobody wrote


def encode(lexical: str, datatype: str) -> str:
    """The form of a literal with this text and datatype."""
    return CANONICAL if datatype in (PLAIN_LITERAL, RIF_TEXT) else f"{datatype} {lexical}"


def decode(form: str) -> tuple[str, str]:
    """The text and the datatype in a form that is not CANONICAL."""
    datatype, _, lexical = form.partition(" ")
    return lexical, datatype


_family = N3Family("log")


@_family.result("dtlit", many=True)
def _made(lexical: str, datatype: Individual) -> tuple[Term, ...]:
    return tuple(encode(lexical, iri) for iri in datatype.iris)


(MAKER,) = _family.members  # from the subject of `log:dtlit` to the form of its object


def look_up(forms_of: Callable[[int, Term], Iterable[str]]) -> Builtin:
    """The relation from a list and an item to its forms there, or else to CANONICAL.

    `forms_of` takes the list's id.
    """

    def solve(given: Sequence[Term], _: int) -> Rows:
        whole, item = given
        assert isinstance(whole, Individual)
        return [(form,) for form in forms_of(whole.key, item)] or [(CANONICAL,)]

    found = relation(DTLIT.iri, (3, 3), (ARGUMENT_TYPES,), [Direction(at(2), solve)])
    return replace(found, by_name=frozenset([0]))


class Reader:
    """Two variants of `log:dtlit`, which take a literal apart as it was written.

    `of_form` has the form as a fourth argument. `of_value` gives every form that the other has met.
    """

    def __init__(self) -> None:
        self._met: dict[Term, dict[str, None]] = {}
        apart = Direction(at(0, 1), self._in_form)
        self.of_form = replace(DTLIT, min_arity=4, max_arity=4, directions=(apart,))
        apart = Direction(at(0, 1), self._in_any_form)
        self.of_value = replace(DTLIT, directions=(DTLIT.directions[0], apart))

    def _in_form(self, given: Sequence[Term], _: int) -> Rows:
        term, form = given
        assert isinstance(form, str)
        self._met.setdefault(term, {})[form] = None
        return _parts(term, form)

    def _in_any_form(self, given: Sequence[Term], _: int) -> Rows:
        (term,) = given
        return [row for form in self._met.get(term, [CANONICAL]) for row in _parts(term, form)]


def _parts(term: Term, form: str) -> Rows:
    if form == CANONICAL or not is_value(term) or isinstance(term, LangString):
        return DTLIT.directions[APART].solve([term], 2)
    lexical, datatype = decode(form)
    return [(lexical, NewIri(datatype))]
