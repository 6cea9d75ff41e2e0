"""Input that is odd but readable: nothing of it is lost in silence."""

import json

import pytest

from tests.support import EX, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")


def closure_of(document):
    return rif("closure", write("a.jsonld", json.dumps({"@id": EX + "a", **document})))


def test_a_term_that_stands_for_no_iri_costs_only_its_statements():
    result = closure_of({"@context": {"p": "foo", "q": EX + "q"}, "p": "x", "q": "y"})
    assert result.lines == ['ex:a ex:q "y" .']
    assert "[json-ld-dropped]" in result.err


def test_an_array_in_a_list_object_is_no_list_of_its_own():
    """JSON-LD 1.1 API, expansion step 5.2: only a term with a list container nests arrays."""
    nested = closure_of({EX + "p": {"@list": [["x", "y"], "z"]}})
    assert nested.lines == closure_of({EX + "p": {"@list": ["x", "y", "z"]}}).lines


def test_a_conversion_warns_of_an_ill_typed_literal():
    rules = write("a.n3", turtle(':a :p "x"^^xsd:int . { ?x :p ?y } => { ?x :q ?y } .'))
    result = rif("convert", rules, "--to", "n3")
    assert result.code == 0
    assert 'the ill-typed literal "x"' in result.err
