"""What the first bytes of a file say of its compression and its character encoding."""

import codecs
import re
from io import BufferedIOBase

_NO_CHARSETS = ("punycode", "raw-unicode-escape", "unicode-escape")  # among Python's text codecs
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ARCHIVES = (
    (0, b"PK\x03\x04", "zip"),
    (0, b"\x28\xb5\x2f\xfd", "Zstandard"),
    (0, b"7z\xbc\xaf", "7-Zip"),
    (257, b"ustar\x00", "tar"),
    (257, b"ustar  \x00", "tar"),
)
_DECLARED = rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']"""


def decompressed(file: BufferedIOBase) -> BufferedIOBase:
    """The contents of a seekable file, unpacked if it is gzip, bzip2 or xz."""
    magic = file.read(6)
    file.seek(0)
    if magic.startswith(b"\x1f\x8b"):
        import gzip

        return gzip.GzipFile(fileobj=file)
    if magic.startswith(b"BZh") and magic[4:] in (b"1A", b"\x17r"):
        import bz2

        return bz2.BZ2File(file)
    if magic == b"\xfd7zXZ\x00":
        import lzma

        return lzma.LZMAFile(file)  # type: ignore[arg-type]
    return file


def read_errors() -> tuple[type[Exception], ...]:
    """What reading a damaged or unreadable file may raise."""
    import lzma
    import zlib

    return OSError, EOFError, zlib.error, lzma.LZMAError


def archive_kind(head: bytes) -> str | None:
    """The name of the archive format that begins so, if it is one that is not unpacked here."""
    return next((name for at, magic, name in _ARCHIVES if head.startswith(magic, at)), None)


def codec_for(charset: str) -> str | None:
    """The codec for a charset of HTTP, or None if there is none."""
    try:
        b"text".decode(charset, "replace")  # which refuses the codecs that are not for text
    except (LookupError, ValueError):
        return None
    if (name := codecs.lookup(charset).name) in _NO_CHARSETS:
        return None
    # UTF-8 extends ASCII, and wide text with no byte-order mark is big-endian (RFC 2781, 4.3).
    return {"ascii": "utf-8", "utf-16": "utf-16-be", "utf-32": "utf-32-be"}.get(name, name)


def detect_encoding(head: bytes, given: str | None = None) -> tuple[str, int]:
    """The codec's name and the length of the byte-order mark (XML 1.0, appendix F).

    A codec that is `given` from outside overrides an XML declaration (RFC 7303, 3.2).
    Raises LookupError if an XML declaration names an unknown encoding.
    """
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name, len(mark)
    if re.match(rb"[^\0]\0[^\0]\0", head):
        return "utf-16-le", 0
    if re.match(rb"\0[^\0]\0[^\0]", head):
        return "utf-16-be", 0
    if given:
        return given, 0
    if declared := re.match(_DECLARED, head):
        name = declared[1].decode()
        # A declaration that can be read as ASCII is wrong if it claims a wide encoding.
        if b"<?xml".decode(name, "replace") == "<?xml":
            return codecs.lookup(name).name, 0
    return "utf-8", 0


def hint_for_character(character: str) -> str | None:
    """A fix for a curly quote or an invisible character; None for any other."""
    if character and character in "\u2018\u2019\u201c\u201d":
        return "use straight quotes"
    if not character.isprintable():
        return f"remove the invisible character U+{ord(character):04X}, or put a space in its place"
    return None
