import pytest

from rif.input.source import Format, Source

LONG = "ex:age\n" * 30_000  # more than is read at once


@pytest.mark.parametrize(
    ("format", "before"),
    [
        (Format.TURTLE, "# ex:age\n"),
        (Format.TURTLE, '<a#b> <p> \'ex:age\', "\\" # ex:age", '),
        (Format.TURTLE, "ex:agent index:age ex:age.x ex:a\\#b "),
        pytest.param(Format.TURTLE, f'<a> <p> """{LONG}""", ', id="long-string"),
        (Format.N3, "# it's ex:age\n"),
        (Format.SWRL, "// ex:age\n# ex:age\n<http://a> "),
        (Format.OWL_FUNCTIONAL, '# ex:age\n"a\nex:age" '),
        (Format.RDF_XML, '<!-- <ex:age> --><a b="#>">about ex:age</a><![CDATA[ex:age]]><'),
        pytest.param(Format.RDF_XML, f"<!-- {LONG} --><", id="long-comment"),
    ],
)
def test_a_name_is_found_outside_comments_literals_and_longer_names(format, before):
    at = Source.from_text(f"{before}ex:age 1\n", format=format).locate("ex:age")
    assert (at.line, at.column) == (before.count("\n") + 1, len(before.rpartition("\n")[2]) + 1)


def test_the_text_of_a_literal_is_found_on_request():
    source = Source.from_text('# word\n<a> <p> "word" .')
    assert source.locate("word") is None
    assert source.locate("word", in_literals=True)[1:] == (2, 10)
