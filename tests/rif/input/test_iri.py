import pytest

from rif.input import iri

# RFC 3986, section 5.4.
BASE = "http://a/b/c/d;p?q"
RESOLVED = {
    "g:h": "g:h",
    "g": "http://a/b/c/g",
    "./g": "http://a/b/c/g",
    "g/": "http://a/b/c/g/",
    "/g": "http://a/g",
    "//g": "http://g",
    "?y": "http://a/b/c/d;p?y",
    "g?y": "http://a/b/c/g?y",
    "#s": "http://a/b/c/d;p?q#s",
    "g?y#s": "http://a/b/c/g?y#s",
    ";x": "http://a/b/c/;x",
    "": "http://a/b/c/d;p?q",
    ".": "http://a/b/c/",
    "./": "http://a/b/c/",
    "..": "http://a/b/",
    "../g": "http://a/b/g",
    "../..": "http://a/",
    "../../g": "http://a/g",
    "../../../../g": "http://a/g",
    "/./g": "http://a/g",
    "/../g": "http://a/g",
    "g.": "http://a/b/c/g.",
    "..g": "http://a/b/c/..g",
    "./../g": "http://a/b/g",
    "./g/.": "http://a/b/c/g/",
    "g/../h": "http://a/b/c/h",
    "g;x=1/../y": "http://a/b/c/y",
    "g?y/../x": "http://a/b/c/g?y/../x",
    "g#s/../x": "http://a/b/c/g#s/../x",
    "http:g": "http:g",
}


@pytest.mark.parametrize("reference", RESOLVED)
def test_the_examples_of_the_rfc(reference):
    assert iri.resolve(BASE, reference) == RESOLVED[reference]


@pytest.mark.parametrize(
    ("base", "reference", "expected"),
    [
        ("http://a", "g", "http://a/g"),
        ("http://a/b#f", "", "http://a/b"),
        ("http://a/b?q", "?", "http://a/b?"),
        ("urn:x:y", "#f", "urn:x:y#f"),
        ("file:///a/b", "../c", "file:///c"),
        (BASE, "u#a:b", "http://a/b/c/u#a:b"),
    ],
)
def test_other_bases(base, reference, expected):
    assert iri.resolve(base, reference) == expected


@pytest.mark.parametrize(
    ("text", "defect"),
    [
        ("http://[::1]/é?q#f", None),
        ("a/b", "it has no scheme"),
        ("http://a/b c", "it holds a space"),
        ("http://a/{b}", "it holds '{'"),
        ("http://a/%zz", "'%' is not followed by two hexadecimal digits"),
        ("http://a/#b#c", "it holds a second '#'"),
        ("http://a/[b]", "it holds a square bracket outside its host"),
    ],
)
def test_defects(text, defect):
    assert iri.defect(text) == defect
