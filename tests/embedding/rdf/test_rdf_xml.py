import pytest

from embedding.rdf.read.oxigraph import read_exactly
from rif.input.source import Format
from rif.vocabulary import RDF, XML_LITERAL, XS
from tests.embedding.rdf.support import (
    EX,
    canonical,
    fault_in,
    objects,
    read,
    rows,
    tagged,
    typed,
)


def document(nodes, prolog=""):
    return f'{prolog}<rdf:RDF xmlns:rdf="{RDF}" xmlns:e="{EX}">\n{nodes}\n</rdf:RDF>'


def about_a(properties, prolog=""):
    return document(f'<rdf:Description rdf:about="a">{properties}</rdf:Description>', prolog)


@pytest.mark.parametrize(
    "nodes",
    [
        '<e:C rdf:ID="a" e:p="1" rdf:type="D" xml:lang="EN"><e:q xml:lang="fr">2</e:q></e:C>',
        '<e:C rdf:nodeID="b1"><e:p rdf:nodeID="b1"/><e:p><e:D/></e:p><e:p/><e:p e:q="1"/></e:C>',
        '<e:C><e:p rdf:parseType="Resource"><rdf:li>1</rdf:li></e:p><rdf:li>2</rdf:li></e:C>',
        '<rdf:Seq><rdf:li rdf:resource=""/><rdf:_7>1</rdf:_7><rdf:li>2</rdf:li></rdf:Seq>',
        '<e:C><e:p rdf:parseType="Collection" rdf:ID="s"> <e:D/> <e:D rdf:about="b"/> </e:p></e:C>',
        '<e:C><e:p rdf:parseType="Collection"/></e:C>',
        '<e:C><e:p rdf:ID="s">1</e:p><e:p rdf:ID="t" rdf:resource="b" e:q="2"/></e:C>',
        '<e:C xml:base="x://b/c#f" rdf:ID="a"><e:p rdf:resource="../e"/></e:C><e:C rdf:ID="a"/>',
        f'<e:C xml:lang="en"><e:p rdf:datatype="{XS}int">01</e:p></e:C>',
        f'<C xmlns="{EX}" xml:space="preserve"><p>1</p></C>',
    ],
)
def test_the_grammar_agrees_with_another_parser(nodes):
    ours = read(document(nodes))
    assert canonical(rows(ours)) == canonical(rows(read_exactly(ours.source, Format.RDF_XML)))


def test_a_lone_node_with_attributes_of_the_first_specification():
    table = read(f'<e:C xmlns:e="{EX}" xmlns:rdf="{RDF}" about="a"><e:p resource="b"/></e:C>')
    assert rows(table) == [(EX + "a", RDF + "type", EX + "C"), (EX + "a", EX + "p", EX + "b")]


@pytest.mark.parametrize(
    ("element", "literal"),
    [
        ("<e:p> </e:p>", typed(" ")),
        ("<e:p>a<!-- note -->b<![CDATA[ <&> ]]></e:p>", typed("ab <&> ")),
        ("<e:p>a\r\nb&#13;</e:p>", typed("a\nb\r")),
        (f'<e:p rdf:datatype="{XS}int"/>', typed("", "int")),
        ('<e:p xml:lang="en-GB"/>', tagged("", "en-gb")),
    ],
)
def test_text_is_as_xml_defines_it(element, literal):
    assert objects(read(about_a(element))) == [literal]


@pytest.mark.parametrize(
    ("markup", "lexical"),
    [
        ("", ""),
        (" a &amp; b > c<!--d--><?e f?>", " a &amp; b &gt; c<!--d--><?e f?>"),
        ("<br  z='\"' a='&#9;' xml:lang='en'/>", '<br a="&#x9;" z="&quot;" xml:lang="en"></br>'),
        (
            "<e:b><e:c/></e:b><e:d/>",
            f'<e:b xmlns:e="{EX}"><e:c></e:c></e:b><e:d xmlns:e="{EX}"></e:d>',
        ),
        ('<b xmlns="u:" xmlns:x="v:"><c xmlns=""/></b>', '<b xmlns="u:"><c xmlns=""></c></b>'),
    ],
)
def test_markup_is_in_exclusive_canonical_form(markup, lexical):
    table = read(about_a(f'<e:p rdf:parseType="Literal">{markup}</e:p><e:q>next</e:q>'))
    assert objects(table) == [(lexical, XML_LITERAL, ""), typed("next")]
    assert table.prefixes == {"rdf": RDF, "e": EX}


def test_an_empty_tag_ends_the_language_in_scope():
    table = read(document('<rdf:Description xml:lang="en"><e:p xml:lang=""/></rdf:Description>'))
    assert objects(table) == [typed("")]


def test_internal_entities_are_expanded_in_either_quotes():
    prolog = f"<!DOCTYPE rdf:RDF [<!ENTITY e '{EX}'> <!ENTITY b \"&e;b\">]>"
    table = read(about_a('<x:p xmlns:x="&e;" rdf:resource="&b;"/>', prolog))
    assert rows(table) == [(EX + "a", EX + "p", EX + "b")]


def test_an_external_entity_is_refused(tmp_path):
    (tmp_path / "part").write_text("text")
    prolog = f'<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM "{(tmp_path / "part").as_uri()}">]>'
    fault = fault_in(about_a("<e:p>&x;</e:p>", prolog))
    assert (fault.code, fault.at.line) == ("external-entity", 2)


def test_a_declared_encoding_is_used():
    text = about_a("<e:p>é</e:p>", '<?xml version="1.0" encoding="ISO-8859-1"?>')
    assert objects(read(text.encode("latin-1"))) == [typed("é")]


def test_anonymous_nodes_are_counted_past_the_given_labels():
    assert read(document('<e:C/><e:C rdf:nodeID="b1"/>')).blanks == ["b2", "b1"]


def test_nesting_may_be_deep():
    assert len(read(document("<e:C><e:p>" * 3000 + "</e:p></e:C>" * 3000))) == 6000


@pytest.mark.parametrize(
    ("nodes", "column", "cause"),
    [
        ('<e:C rdf:about="a b"/>', 1, "is not an IRI"),
        ('<e:C rdf:about="a" rdf:nodeID="b"/>', 1, "rdf:nodeID is not allowed"),
        ('<e:C rdf:resource="a"/>', 1, "rdf:resource is not allowed"),
        ('<e:C rdf:ID="a"/><e:C rdf:ID="a"/>', 18, "used twice"),
        ('<e:C rdf:ID="1"/>', 1, "not an XML name"),
        ('<e:C name="a"/>', 1, "no namespace"),
        ("<rdf:li/>", 1, "cannot be a node"),
        ("<e:C><rdf:Description/></e:C>", 6, "cannot be a property"),
        ("<e:C>text</e:C>", 10, "is no value"),
        ("<e:C><e:p>a <e:b/></e:p></e:C>", 13, "is no value"),
        ("<e:C><e:p><e:D/><e:D/></e:p></e:C>", 17, "already has its value"),
        ('<e:C><e:p rdf:resource="b">a</e:p></e:C>', 29, "is no value"),
        ('<e:C><e:p rdf:parseType="Resource" e:q="1"/></e:C>', 6, "cannot go with"),
        ('<e:C xml:lang="en_US" e:p="a"/>', 1, "en_us"),
        ('<e:C><e:p rdf:parseType="Triple"/></e:C>', 6, "RDF 1.2 triple term"),
        ('<e:C><e:p rdf:annotation="r"/></e:C>', 6, "RDF 1.2 triple term"),
        ("<e:C><e:p></e:C>", 13, "mismatched tag"),
    ],
)
def test_a_fault_has_a_place_and_a_fix(nodes, column, cause):
    fault = fault_in(document(nodes))
    assert (fault.at.line, fault.at.column) == (2, column)
    assert cause in fault.message
    assert fault.hint
