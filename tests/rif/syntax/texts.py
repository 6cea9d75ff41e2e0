"""Short ways to read a text in a test."""

import pytest

from rif.errors import InputError
from rif.input.source import Format, Source
from rif.syntax import read, read_document
from rif.vocabulary import RIF

EX = "http://example.org/"
BASE = "http://example.org/base/rules"


def ps(text):
    return read(Source.from_text(text, "t", BASE, Format.RIF_PS), prefixes={"ex": EX})


def document(text, name="t"):
    """The text's lines keep their numbers from 2."""
    return read_document(Source.from_text(f"Prefix(ex <{EX}>)\n{text}", name, BASE))


def xml(text):
    """The root is put in RIF's namespace, and `{a}` stands for the constant ex:a."""
    for name in "abcfpq":
        text = text.replace(f"{{{name}}}", f'<Const type="{RIF}iri">{EX}{name}</Const>')
    return read(Source.from_text(text.replace(">", f' xmlns="{RIF}">', 1), "t", BASE))


def reread(text):
    return read(Source.from_text(text))


def faults(action, *args, **named):
    with pytest.raises(InputError) as raised:
        action(*args, **named)
    return raised.value.faults


def brief(found):
    return [f"{fault.at.line}:{fault.at.column} {fault.code}: {fault.message}" for fault in found]
