import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

from rif.input.encoding import archive_kind, decompressed, detect_encoding


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("data", [b"", b"BZh is text"])
def test_compression_is_told_by_content(pack, data):
    assert decompressed(io.BytesIO(pack(data))).read() == data


@pytest.mark.parametrize("name", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_mark_names_the_encoding(name):
    assert detect_encoding("\ufeff<a>".encode(name)) == (name, len("\ufeff".encode(name)))


@pytest.mark.parametrize(
    ("head", "name"),
    [
        (b"", "utf-8"),
        ("<a>".encode("utf-16-le"), "utf-16-le"),
        ("<a>".encode("utf-16-be"), "utf-16-be"),
        (b"<?xml version='1.0' encoding='Windows-1252'?>", "cp1252"),
        (b'<?xml version="1.0" encoding="UTF-16"?>', "utf-8"),
        (b'<a encoding="latin-1"/>', "utf-8"),
    ],
)
def test_without_a_mark(head, name):
    assert detect_encoding(head) == (name, 0)


@pytest.mark.parametrize("name", [b"klingon", b"base64"])
def test_a_declaration_must_name_an_encoding_of_text(name):
    with pytest.raises(LookupError):
        detect_encoding(b'<?xml version="1.0" encoding="%b"?>' % name)


def test_archives_are_named():
    zipped, tarred = io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("a", "")
    with tarfile.open(fileobj=tarred, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("a"))
    heads = [zipped.getvalue(), tarred.getvalue(), b"PK"]
    assert list(map(archive_kind, heads)) == ["zip", "tar", None]
