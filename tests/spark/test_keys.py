"""A key gives back its term, so two terms never share one."""

from itertools import islice

from combination.spark.keys import key_of, term_of
from rif.datatypes import REGIONS, LangString
from rif.terms import Blank, Compound, External, Iri, Local, Opaque, Symbol, Witness
from rif.vocabulary import XS

AWKWARD = 'a\t"b"\\\n\x00é\U0001f600@en^^<x>'
VALUES = [*(v for r in REGIONS for v in islice(r.values(), 5)), AWKWARD, LangString(AWKWARD, "en")]
NAMES = [
    *(Iri("http://example.org/é"), Iri(AWKWARD), Symbol("http://example.org/é")),
    *(Blank(-1, "a"), Blank(0, "a"), Blank(-1, AWKWARD), Local(0, "a"), Local(1, "a")),
    *(Opaque("1", XS + "integer"), Opaque(AWKWARD, XS + "string")),
    *(Witness(), Witness(family="rdf_n"), *map(Witness, REGIONS)),
]
PENDING = Compound(External("urn:f", 2), (AWKWARD, Compound(External("urn:g", 1), (1,))))


def test_a_key_gives_back_its_term():
    for term in (*VALUES, *NAMES, PENDING):
        assert term_of(key := key_of(term)) == term
        assert "\t" not in key


def test_values_sort_first_and_pending_calls_last():
    names = sorted(map(key_of, NAMES))
    assert max(map(key_of, VALUES)) < names[0] < names[-1] < key_of(PENDING)
