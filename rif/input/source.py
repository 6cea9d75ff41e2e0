"""The one place where bytes become text and a format is chosen, for every reader."""

import codecs
import io
import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Self

from rif.errors import Fault, InputError, Position
from rif.input.encoding import archive_kind, decompressed, detect_encoding, read_errors
from rif.input.formats import Format
from rif.input.lexing import advance
from rif.input.sniffing import detect_format

__all__ = ["Format", "Source"]

MAX_PACKING = 500  # times that a compressed file may grow; RDF seldom reaches 100
ALWAYS_UNPACKED = 256 << 20  # bytes, however well they were packed
MAX_TEXT_BYTES = 1 << 30  # of a document that is held whole

_CHUNK = 1 << 20
_SMALL_CHUNK = 1 << 16
_HEAD = 512
_LONGEST_EXCERPT_LINE = 1 << 20


class Source:
    """A document that can be read any number of times. Sources are equal only if identical.

    `name` is what messages call it, and `base` the absolute IRI that its relative IRIs resolve
    against. `given_format` is the caller's choice, which overrides detection.
    """

    def __init__(
        self,
        content: Path | bytes | str,
        name: str,
        path: Path | None,
        base: str | None,
        format: Format | None,
        encoding: str | None = None,
    ) -> None:
        self._content, self._given_encoding = content, encoding
        self.name = name
        self.path = path
        self.base = base or (Path(os.path.normpath(path.absolute())).as_uri() if path else _cwd())
        self.given_format = format

    @classmethod
    def from_path(
        cls, path: str | os.PathLike[str], *, base: str | None = None, format: Format | None = None
    ) -> Self:
        """A source that reads a file. A pipe can be read only once, so it is read now.

        The source of a pipe has no `path`.
        """
        name, location = os.fspath(path), Path(path)
        try:
            with location.open("rb") as file:
                regular = stat.S_ISREG(os.fstat(file.fileno()).st_mode)
                if regular:
                    return cls(location.absolute(), name, location, base, format)
                return cls(file.read(), name, None, base, format)
        except (OSError, ValueError) as error:
            raise InputError(_unopened(name, error)) from None

    @classmethod
    def from_bytes(
        cls,
        data: bytes,
        name: str,
        *,
        base: str | None = None,
        format: Format | None = None,
        encoding: str | None = None,
    ) -> Self:
        """A source of bytes in memory, which may be compressed and in any encoding.

        `encoding` is the codec for bytes that have no byte-order mark.
        """
        return cls(bytes(data), name, None, base, format, encoding)

    @classmethod
    def from_text(
        cls, text: str, name: str = "<text>", base: str | None = None, format: Format | None = None
    ) -> Self:
        """A source of text in memory. A byte-order mark is dropped."""
        return cls(text.removeprefix("\ufeff"), name, None, base, format)

    def __repr__(self) -> str:
        return f"<Source {self.name}>"

    @cached_property
    def format(self) -> Format:
        """The given format, or the one detected from the document's opening.

        The opening need not tell N-Triples from the formats that extend it. Raises InputError for a
        format that is recognised and not read.
        """
        return self.given_format or detect_format(self, self._lenient_text())

    @cached_property
    def text(self) -> str:
        """The whole document, with every line end as a line feed."""
        return self.verbatim().replace("\r\n", "\n").replace("\r", "\n")

    def verbatim(self) -> str:
        """The whole document, with its own line ends."""
        data = bytearray()
        for chunk in self.chunks():
            data += chunk
            if len(data) > MAX_TEXT_BYTES:
                message = f"{self.name} holds more than the limit of {MAX_TEXT_BYTES >> 30} GiB"
                raise InputError(Fault("too-large", message, hint="split it into several files"))
        return data.decode()

    def chunks(self, size: int = _CHUNK) -> Iterator[bytes]:
        """The document as valid UTF-8, in pieces of whole characters. Line ends are untouched."""
        encoding = self._encoding[0]
        decoder = codecs.getincrementaldecoder(encoding)()
        done = 0
        try:
            for data in self._bytes(size):
                if encoding == "utf-8" and not decoder.getstate()[0] and data.isascii():
                    yield data
                elif text := decoder.decode(data):
                    yield text.encode()
                done += len(data)
            data = b""
            decoder.decode(data, final=True)
        except UnicodeDecodeError as error:
            offset = done + len(data) - len(error.object) + error.start
            raise InputError(self._undecodable(offset, error.object[error.start])) from None
        except UnicodeError as error:
            raise InputError(Fault("encoding", f"{self.name} is not text: {error}")) from None

    def line(self, number: int) -> str:
        """The line without its end, counted from 1; empty if there is none or it is too long."""
        if number < 1:
            return ""
        if "text" in self.__dict__:
            return self._lines[number - 1] if number <= len(self._lines) else ""
        to_skip, found = number - 1, ""
        with suppress(InputError):  # an excerpt must not hide the fault that it illustrates
            for text in self._lenient_text():
                if to_skip > (ends := text.count("\n")):
                    to_skip -= ends
                    continue
                part, end, _ = text.split("\n", to_skip)[-1].partition("\n")
                to_skip, found = 0, found + part
                if len(found) > _LONGEST_EXCERPT_LINE:
                    return ""
                if end:
                    break
        return found

    def locate(self, fragment: str, *, in_literals: bool = False) -> Position | None:
        """Where the fragment first occurs, outside comments and longer names.

        It may begin within a literal only with `in_literals`.
        """
        from rif.input.searching import find

        format, start = None, Position(self, 1, 1)
        with suppress(InputError):
            format = self.format
        with suppress(InputError):
            return find(fragment, self._lenient_text(), format, start, in_literals=in_literals)
        return None

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _encoding(self) -> tuple[str, int]:
        if isinstance(self._content, str):
            return "utf-8", 0
        head = next(self._unpacked(_HEAD, 0), b"")
        if kind := archive_kind(head):
            hint = "unpack it first; gzip, bzip2 and xz are read directly"
            raise InputError(Fault("archive", f"{self.name} is a {kind} archive", hint=hint))
        try:
            return detect_encoding(head, self._given_encoding)
        except (LookupError, UnicodeError) as error:
            at = Position(Source.from_text(head.decode("latin-1"), self.name), 1, 1)
            hint = 'save the file as UTF-8, and declare encoding="UTF-8"'
            raise InputError(Fault("encoding", str(error), at, hint)) from None

    def _open(self) -> io.BufferedIOBase:
        match self._content:
            case Path() as path:
                return path.open("rb")
            case str(text):
                return io.BytesIO(text.encode(errors="surrogatepass"))
            case data:
                return io.BytesIO(data)

    def _unpacked(self, size: int, skip: int) -> Iterator[bytes]:
        try:
            with self._open() as file:
                most = max(ALWAYS_UNPACKED, MAX_PACKING * file.seek(0, os.SEEK_END))
                file.seek(0)
                with decompressed(file) as stream:
                    stream.read(skip)
                    while data := stream.read(size):
                        if stream is not file and stream.tell() > most:
                            raise self._too_packed()
                        yield data
        except read_errors() as error:
            hint = "the file is damaged or cut off; get it again"
            raise InputError(Fault("unreadable", f"{self.name}: {error}", hint=hint)) from None

    def _bytes(self, size: int) -> Iterator[bytes]:
        return self._unpacked(size, self._encoding[1])

    def _lenient_text(self, data: Iterable[bytes] | None = None) -> Iterator[str]:
        """Pieces of text with line feeds for line ends, and U+FFFD for undecodable bytes."""
        characters = codecs.getincrementaldecoder(self._encoding[0])("replace")
        decoder = io.IncrementalNewlineDecoder(characters, translate=True)
        for piece in self._bytes(_SMALL_CHUNK) if data is None else data:
            yield decoder.decode(piece)
        yield decoder.decode(b"", final=True)

    def _bytes_before(self, offset: int) -> Iterator[bytes]:
        for data in self._bytes(_CHUNK):
            yield data[:offset]
            if (offset := offset - len(data)) <= 0:
                return

    def _undecodable(self, offset: int, byte: int) -> Fault:
        at = Position(self, 1, 1)
        for text in self._lenient_text(self._bytes_before(offset)):
            at = advance(at, text)
        hint = "save the file as UTF-8"
        if (guess := bytes([byte]).decode("cp1252", "ignore")) and not guess.isascii():
            hint += f"; in Windows-1252 this byte is {guess!r}"
        message = f"byte 0x{byte:02X} is not valid {self._encoding[0].upper()}"
        return Fault("encoding", message, at, hint)

    def _too_packed(self) -> InputError:
        message = f"{self.name} unpacks to more than the limit of {MAX_PACKING} times its size"
        return InputError(Fault("too-large", message, hint="if that is meant, unpack it first"))


def _cwd() -> str:
    return Path.cwd().as_uri().removesuffix("/") + "/"


def _unopened(name: str, error: OSError | ValueError) -> Fault:
    if isinstance(error, FileNotFoundError):
        return Fault("missing-file", f"{name}: no such file", hint=_missing_hint(name))
    if isinstance(error, IsADirectoryError):
        return Fault("unreadable", f"{name} is a directory", hint="name the files in it")
    return Fault("unreadable", f"{name}: {getattr(error, 'strerror', None) or error}")


def _missing_hint(name: str) -> str:
    from difflib import get_close_matches

    if re.match(r"https?://", name):
        return "download it first, and give the path of the copy"
    path = Path(name)
    with suppress(OSError):
        if near := get_close_matches(path.name, [p.name for p in path.parent.iterdir()], 1, 0.8):
            return f"did you mean {path.with_name(near[0])}?"
    return "check the path" if path.is_absolute() else "paths start from the working directory"
