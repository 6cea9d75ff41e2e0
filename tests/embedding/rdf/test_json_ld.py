"""JSON-LD, with the graphs that its Processing Algorithms give."""

import json

import pytest

from embedding.rdf import RdfLiteral, read_graph
from rif.errors import InputError, RifWarning
from rif.input.source import Source
from rif.vocabulary import RDF
from tests.embedding.rdf.support import EX, canonical, fault_in, objects, read, rows, typed

V = {"@vocab": EX}
OTHER = {"q": EX + "other"}


def graph(document, **contexts):
    def find(location, _):
        text = json.dumps({"@context": contexts[location.removeprefix(EX)]})
        return Source.from_text(text, location, location)

    source = Source.from_text(json.dumps(document), "data", EX + "doc")
    return canonical(rows(read_graph(source, contexts=find)))


def turtle(text):
    return canonical(rows(read(f"@prefix : <{EX}> . {text}")))


@pytest.mark.parametrize(
    ("scoped", "inner"),
    [
        ({"@import": "terms", "@propagate": True}, ":other"),
        ({"@import": "terms"}, ":q"),
        ({**OTHER, "@propagate": True}, ":other"),
        ("terms", ":q"),
    ],
)
def test_a_type_scopes_nested_nodes_only_if_it_propagates(scoped, inner):
    document = {"@context": {**V, "T": {"@context": scoped}}, "@type": "T", "q": {"q": 1}}
    assert graph(document, terms=OTHER) == turtle(f"[] a :T ; :other [ {inner} 1 ] .")


def test_a_property_scopes_nested_nodes_unless_it_does_not_propagate():
    scoped = {"@import": "terms", "@propagate": False}
    document = {"@context": {**V, "p": {"@context": scoped}}, "p": {"q": {"q": 1}}}
    assert graph(document, terms=OTHER) == turtle("[] :p [ :other [ :q 1 ] ] .")


def test_the_context_of_a_type_map_reaches_nested_nodes():
    context = {**V, "p": {"@container": "@type"}, "T": {"@context": OTHER}}
    document = {"@context": context, "p": {"T": {"r": {"q": 1}}, "U": {"q": 2}}}
    assert graph(document) == turtle("[] :p [ a :T ; :r [ :other 1 ] ], [ a :U ; :q 2 ] .")


def test_scoped_contexts_may_refer_to_each_other():
    one = {"p": {"@id": EX + "p", "@context": "two"}, "v": EX + "one"}
    two = {"p": {"@id": EX + "p", "@context": "one"}, "v": EX + "two"}
    document = {"@context": "one", "p": {"v": 1, "p": {"v": 2, "p": {"v": 3}}}}
    expected = "[] :p [ :two 1 ; :p [ :one 2 ; :p [ :two 3 ] ] ] ."
    assert graph(document, one=one, two=two) == turtle(expected)
    with pytest.raises(InputError, match="includes itself"):
        graph(document, one="two", two=["one"])


def test_containers_and_reverse_properties():
    context = {
        **V,
        "list": {"@container": "@list"},
        "name": {"@container": "@language"},
        "byId": {"@container": "@id"},
        "byKey": {"@container": "@index", "@index": "key"},
        "of": {"@reverse": "has", "@type": "@id"},
        "more": "@nest",
    }
    document = {
        "@context": context,
        "@id": "a",
        "list": [1, [True]],
        "name": {"EN": "x", "@none": "y"},
        "byId": {"b": {}},
        "more": {"byKey": {"k": {"@id": "c"}}, "of": "d"},
    }
    expected = """:a :list (1 (true)) ; :name "x"@en, "y" ; :byId :b ; :byKey :c .
        :c :key "k" . :d :has :a ."""
    assert graph(document) == turtle(expected)


def test_numbers_and_json_literals_have_their_canonical_forms():
    numbers = "2.0, 1.10, -0.0, 1e21, 12345678901234567891, -5e-7"
    literal = '{"@type": "@json", "@value": {"b": [1.0, 1e21, 1e-7, 100], "a": null}}'
    assert objects(read(f'{{"e:p": [{numbers}, {literal}]}}')) == [
        typed("2", "integer"),
        typed("1.1E0", "double"),
        typed("0", "integer"),
        typed("1.0E21", "double"),
        typed("12345678901234567891", "integer"),
        typed("-5.0E-7", "double"),
        RdfLiteral('{"a":null,"b":[1,1e+21,1e-7,100]}', RDF + "JSON"),
    ]


def test_a_repeated_key_loses_no_value():
    assert objects(read('{"e:p": "a", "e:p": "b"}')) == [typed("a"), typed("b")]


def test_each_of_repeated_types_brings_its_context():
    context = json.dumps({**V, "T": {"@context": OTHER}})
    text = f'{{"@context": {context}, "@type": "T", "@type": "U", "q": 1}}'
    assert canonical(rows(read(text))) == turtle("[] a :T, :U ; :other 1 .")


def test_a_datatype_may_stand_alone_in_an_array():
    assert objects(read('{"e:p": {"@value": "a", "@type": ["e:t"]}}')) == [RdfLiteral("a", "e:t")]


@pytest.mark.parametrize("value", ["a", {"@list": [1]}])
def test_a_value_in_a_graph_container_is_left_out_with_a_warning(value):
    with pytest.warns(RifWarning, match="only nodes"):
        found = graph({"@context": {**V, "p": {"@container": "@graph"}}, "p": value})
    assert found == turtle("[] :p [] .")


@pytest.mark.parametrize("definition", [{"@id": EX}, EX + "GO_"])
@pytest.mark.parametrize(
    ("entry", "expected"),
    [({"ex:a": 1}, "<ex:a> 1"), ({"p": {"@value": "1", "@type": "ex:a"}}, ':p "1"^^<ex:a>')],
)
def test_a_term_that_is_used_as_a_prefix_in_vain_is_a_warning(definition, entry, expected):
    with pytest.warns(RifWarning, match="'ex' is no prefix"):
        assert graph({"@context": {**V, "ex": definition}, **entry}) == turtle(f"[] {expected} .")


def test_a_literal_may_be_long():
    assert objects(read(json.dumps({"e:p": (text := "é" * (9 << 20))}))) == [typed(text)]


def test_a_graph_with_an_ill_formed_name_is_left_out():
    with pytest.warns(RifWarning, match="left out"):
        assert not len(read('{"@id": "e:a b", "@graph": {"e:p": 1}}'))


def test_nesting_up_to_the_limit_is_read():
    assert len(read('{"e:p":' * 256 + "1" + "}" * 256)) == 256
    assert len(read('{"@graph":' * 255 + '{"e:p": 1}' + "}" * 255)) == 1


@pytest.mark.parametrize(
    ("text", "column", "said"),
    [
        ('{"@context": {"t": {"@id": "e:t", "@type": "a/b"}}}', 15, "absolute IRI"),
        ('{"@context": {"a": "b:x", "b": "a:y"}}', 15, "by itself"),
        ('{"@context": [{"@protected": true, "t": "e:a"}, {"t": "e:b"}]}', 36, "protected"),
        ('{"@context": {"a": "e:a"}, "@context": {}, "a": 1}', 2, "@context twice"),
        ('{"e:p": ["NaN", NaN]}', 17, "no number"),
        ('{"e:p": "\\ud800"}', 10, "surrogate"),
        ('{"e:p": [1', 11, "end of file"),
    ],
)
def test_an_error_says_where_it_is(text, column, said):
    fault = fault_in(text)
    assert (fault.at.column, said in fault.message) == (column, True)
