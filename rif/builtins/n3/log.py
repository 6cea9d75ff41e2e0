"""The part of `log:` that is about terms. The reader makes `log:equalTo` an equation."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from hashlib import sha256

from rif.builtins.builtin import Builtin, Direction, as_predicate
from rif.builtins.limits import check_text
from rif.builtins.n3.family import N3Family
from rif.builtins.outcomes import OutsideDomain, TooLarge
from rif.builtins.registry import STANDARD
from rif.builtins.relations import Rows, at
from rif.builtins.terms import ARGUMENT_TYPES, Individual, NewIri, Term, is_value
from rif.datatypes import SUPPORTED_DATATYPES, LangString, spell
from rif.terms import Opaque, literal
from rif.vocabulary import FUNC, LANG_STRING, PRED, RDF, SWAP

family = N3Family("log")


def _differ(a: Term, b: Term) -> bool:
    """Whether the two can be written differently, which no later equality makes false."""
    assert isinstance(a, Individual)
    assert isinstance(b, Individual)
    return a != b or a.names > 1


family.members += [
    as_predicate(family.namespace + "uri", STANDARD.require(PRED + "iri-string")),
    replace(
        Builtin(family.namespace + "notEqualTo", True, 2, 2, (ARGUMENT_TYPES,), _differ),
        by_name=frozenset([0, 1]),
    ),
]


@family.result("rawType")
def _raw_type(term: Term) -> NewIri:
    if isinstance(term, tuple):
        return NewIri(RDF + "List")
    is_literal = not isinstance(term, Individual) or term.literal
    return NewIri(family.namespace + ("Literal" if is_literal else "Other"))


def _text_and_datatype(given: Sequence[Term], _: int) -> Rows:
    """The canonical form. In a rule, `forms.Reader` gives the written one in its place."""
    (term,) = given
    if isinstance(term, Individual) and term.literal:
        yield term.literal.lexical, NewIri(term.literal.datatype)
    elif isinstance(term, LangString):
        yield term.text, NewIri(LANG_STRING)
    elif is_value(term):
        lexical, datatype = spell(term)
        yield lexical, NewIri(datatype)


@family.result("dtlit", None, Direction(at(0, 1), _text_and_datatype), many=True)
def _typed(lexical: str, datatype: Individual) -> tuple[Term, ...]:
    for iri in SUPPORTED_DATATYPES.intersection(datatype.iris):
        check_text(lexical, iri)
    terms = tuple(literal(lexical, iri, SUPPORTED_DATATYPES) for iri in datatype.iris)
    if any(isinstance(term, Opaque) and term.datatype in SUPPORTED_DATATYPES for term in terms):
        raise OutsideDomain("the text is no lexical form of the datatype")
    return terms


def _is_typed(makes: Callable[..., Term], lexical: Term, datatype: Term, term: Term) -> Term:
    """A tagged string has a text and a datatype too, though the two cannot make it."""
    if isinstance(term, LangString) and isinstance(datatype, Individual):
        return lexical == term.text and LANG_STRING in datatype.iris
    return makes(lexical, datatype, term)


_dtlit = family.members.pop()
family.members.append(replace(_dtlit, compute=partial(_is_typed, _dtlit.compute)))


def _text_and_tag(given: Sequence[Term], _: int) -> Rows:
    return [(term.text, term.language) for term in given if isinstance(term, LangString)]


family.add(
    "langlit",
    STANDARD.require(FUNC + "PlainLiteral-from-string-lang"),
    None,
    Direction(at(0, 1), _text_and_tag),
)


@family.result("skolem")
def _skolem(term: Term) -> NewIri:
    try:
        return NewIri(f"{SWAP}genid#{_digest(term, {})[:32]}")
    except RecursionError:
        raise TooLarge("the list nests too deeply") from None


def _digest(term: Term, lists: dict[int, str]) -> str:
    if isinstance(term, tuple):
        if id(term) not in lists:
            lists[id(term)] = _hashed([_digest(item, lists) for item in term])
        return lists[id(term)]
    if isinstance(term, Individual):
        own = term.literal and (term.literal.lexical, term.literal.datatype)
        return _hashed(own or min(term.iris, default=term.key))
    assert is_value(term)
    return _hashed(spell(term))


def _hashed(description: object) -> str:
    return sha256(ascii(description).encode()).hexdigest()
