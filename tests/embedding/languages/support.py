"""What the tests of N3 share."""

import pytest

from embedding.languages.n3 import read_n3
from rif.errors import InputError
from rif.input.formats import LOG
from rif.input.source import Source
from tests.embedding.rdf.support import EX

HEAD = f"@prefix : <{EX}> . @prefix log: <{LOG}> .\n"


def source(text, name="rules.n3", **options):
    return Source.from_bytes(text.encode(), name, base=EX + "doc", **options)


def n3(text):
    """The text begins on line 2."""
    return read_n3(source(HEAD + text))


def faults_in(text):
    with pytest.raises(InputError) as caught:
        n3(text)
    return caught.value.faults
