"""A string that is taken out for its length is read as the exact parser would read it."""

import pytest

from embedding.rdf.read import long_strings, oxigraph
from rif.input.source import Format
from tests.embedding.rdf.support import (
    EX,
    FRAGILE_LITERALS,
    fault_in,
    read,
    rows,
    table_of,
    written,
)

TURTLE = "\n".join(
    [
        r'@prefix : <e:> . # an "unclosed quote',
        r""":a\#b <e:it's#> 'one "two"', "\u00E9\U0001F600\\u0041\t"@EN-gb, "same", "same" ;""",
        ':p """a\r\n"b"" \\"""" , ' + r"'''it's\\'''^^:t .",
    ]
)


@pytest.fixture
def shrink(monkeypatch):
    """Makes every string long, and its pieces short."""
    real = oxigraph._read

    def overflowing(source, format, watch, to_term):
        if to_term is oxigraph._term:
            raise MemoryError("the buffer is full")
        return real(source, format, watch, to_term)

    def apply(longest=0):
        monkeypatch.setattr(oxigraph, "_read", overflowing)
        monkeypatch.setattr(long_strings, "_LONG", longest)
        piece = long_strings._PIECE.replace("4096", "2").replace("256", "1")
        monkeypatch.setattr(long_strings, "_PIECE", piece)

    return apply


@pytest.mark.parametrize("text", [TURTLE, Format.N_TRIPLES, Format.TURTLE])
def test_the_same_triples(shrink, text):
    if isinstance(text, Format):
        text = written(table_of((EX, EX, literal) for literal in FRAGILE_LITERALS), text)
    expected = rows(read(text))
    shrink()
    assert rows(read(text)) == expected


def test_a_fault_keeps_its_line(shrink):
    shrink()
    assert fault_in(f"{TURTLE}\n:a :b .").at.line == 5
    fault = fault_in(f'{TURTLE}\n:a :b "\\q" .')
    assert (fault.at[1:], "backslash" in fault.hint) == ((5, 7), True)
