import pytest

from rif.errors import InputError
from rif.input.guarded_expat import MAX_NESTED_ENTITIES
from rif.input.source import Source
from rif.input.xml import parse_xml


def parse(text):
    return parse_xml(Source.from_text(text, "a.xml"))


def fault_in(text):
    with pytest.raises(InputError) as caught:
        parse(text)
    return caught.value.faults[0]


def test_internal_entities_are_expanded_everywhere():
    root = parse("<!DOCTYPE a [<!ENTITY e 'urn:e'>]><a xmlns='&e;' b='&e;'>&e;<!-- c -->.<?p?></a>")
    assert (root.tag, root.get("b"), root.text, len(root)) == ("{urn:e}a", "urn:e", "urn:e.", 0)


def test_the_declaration_may_follow_blank_lines_and_name_an_encoding():
    data = '\n<?xml version="1.0"\n encoding="ISO-8859-1"?><a>é</a>'.encode("latin-1")
    root = parse_xml(Source.from_bytes(data, "a.xml"))
    assert (root.text, root.sourceline) == ("é", 3)


def test_an_element_is_on_the_line_where_its_tag_begins():
    assert [e.sourceline for e in parse("<a>\r<b\r\n c='1'\n/><d/></a>").iter()] == [1, 2, 4]


@pytest.mark.parametrize(
    ("template", "code"),
    [
        ('<!DOCTYPE a [<!ENTITY e SYSTEM "{}">]><a>&e;</a>', "external-entity"),
        ('<!DOCTYPE a [<!ENTITY e SYSTEM "{}">]><a b="&e;"/>', "external-entity"),
        ('<!DOCTYPE a [<!ENTITY % p SYSTEM "{}"> %p;]><a/>', "external-entity"),
        ('<!DOCTYPE a SYSTEM "{}"><a b="&e;"/>', "xml-syntax"),
    ],
)
def test_nothing_outside_the_document_is_loaded(template, code, tmp_path):
    (tmp_path / "part").write_text('<!ENTITY e "text">')
    assert fault_in(template.format((tmp_path / "part").as_uri())).code == code


def test_an_external_dtd_that_is_not_needed_is_ignored():
    assert parse('<!DOCTYPE a SYSTEM "absent.dtd"><a/>').tag == "a"


@pytest.mark.parametrize(("levels", "width"), [(7, 10), (MAX_NESTED_ENTITIES + 1, 1)])
def test_expansion_is_bounded(levels, width):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * width}">' for n in range(levels))
    text = f'<!DOCTYPE a [<!ENTITY e0 "text">{entities}]><a>&e{levels};</a>'
    assert fault_in(text).code == "entity-expansion"


def test_depth_is_bounded():
    assert fault_in("<a>" * 5000 + "</a>" * 5000).code == "too-deep"


@pytest.mark.parametrize(
    ("text", "place", "fix"),
    [
        ("<a>é & b</a>", "1:7", "&amp;"),
        ('<?xml version="1.0"?><a><x:b/></a>', "1:25", "xmlns"),
        ("<a>\n&nbsp;</a>", "2:1", "declare the entity"),
        ("<a>\n<b>", "2:4", "cut off"),
        ("<a/>\n<a/>", "2:1", "one root"),
    ],
)
def test_ill_formed_xml_has_a_place_and_a_fix(text, place, fix):
    fault = fault_in(text)
    assert (fault.code, str(fault.at)) == ("xml-syntax", f"a.xml:{place}")
    assert fix in fault.hint
