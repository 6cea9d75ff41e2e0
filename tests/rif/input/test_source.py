import gzip
import os

import pytest

from rif.errors import InputError
from rif.input import source as source_module
from rif.input.source import Format, Source

TEXT = "één\r\ntwo \U0001f600\rthree\n"


def fault_of(action):
    with pytest.raises(InputError) as caught:
        action()
    return caught.value.faults[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_chunks_are_whole_characters_of_utf_8(encoding, pack):
    source = Source.from_bytes(pack(TEXT.encode(encoding)), "a")
    assert "".join(chunk.decode() for chunk in source.chunks(3)) == TEXT
    assert source.text == "één\ntwo \U0001f600\nthree\n"


def test_text_is_not_decoded_again():
    text = '<?xml version="1.0" encoding="ISO-8859-1"?><é/>'
    assert Source.from_text("\ufeff" + text).text == text


def test_lines_are_the_same_whether_or_not_the_text_is_held():
    lines = [f"line {number} " * 40 for number in range(1000)]
    source = Source.from_text("\r\n".join(lines))
    numbers, expected = [0, 1, 200, 1000, 1001], ["", lines[0], lines[199], lines[-1], ""]
    assert list(map(source.line, numbers)) == expected
    assert source.text
    assert list(map(source.line, numbers)) == expected


def test_a_fragment_is_located_across_chunks():
    source = Source.from_text("a\n" + "b" * 65530 + " needle", "a")
    assert (str(source.locate("needle")), source.locate("pin")) == ("a:2:65532", None)


@pytest.mark.parametrize("size", [1, 4, 1000])
def test_an_undecodable_byte_has_a_place_and_a_guess(size):
    source = Source.from_bytes("é\r\né caf".encode() + b"\xe9 .", "a")
    fault = fault_of(lambda: list(source.chunks(size)))
    assert (fault.code, str(fault.at)) == ("encoding", "a:2:6")
    assert "'é'" in fault.hint


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ("aé".encode()[:-1], "encoding"),
        (b'<?xml version="1.0" encoding="klingon"?>', "encoding"),
        (gzip.compress(b"text" * 100, mtime=0)[:-10], "unreadable"),
        (b"PK\x03\x04", "archive"),
    ],
)
def test_unreadable_bytes_are_faults(data, code):
    assert fault_of(lambda: Source.from_bytes(data, "a").text).code == code


def test_a_text_is_bounded(monkeypatch):
    monkeypatch.setattr(source_module, "MAX_TEXT_BYTES", 1000)
    source = Source.from_bytes(gzip.compress(b" " * 1001, mtime=0), "a")
    assert fault_of(lambda: source.text).code == "too-large"


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    (tmp_path / "people.ttl").touch()
    fault = fault_of(lambda: Source.from_path(tmp_path / "poeple.ttl"))
    assert (fault.code, fault.hint) == ("missing-file", f"did you mean {tmp_path / 'people.ttl'}?")


def test_a_directory_is_not_a_document(tmp_path):
    assert fault_of(lambda: Source.from_path(tmp_path)).code == "unreadable"


def test_the_base_is_the_location_unless_given(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a b").touch()
    (tmp_path / "sub").mkdir()
    assert Source.from_path("sub/../a b").base == f"{tmp_path.as_uri()}/a%20b"
    assert Source.from_text("").base == f"{tmp_path.as_uri()}/"
    assert Source.from_path("a b", base="urn:a").base == "urn:a"


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/fd")
def test_a_pipe_can_be_read_twice():
    reading, writing = os.pipe()
    os.write(writing, b"<a> <b> <c> .")
    os.close(writing)
    source = Source.from_path(f"/dev/fd/{reading}")
    os.close(reading)
    assert (source.format, source.text, source.path) == (Format.TURTLE, "<a> <b> <c> .", None)


def test_a_given_format_overrides_detection():
    assert Source.from_text("Document()", format=Format.TURTLE).format is Format.TURTLE
