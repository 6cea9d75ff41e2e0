"""Exit codes, JSON, and files that are written whole or not at all."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, redirect_stdout
from enum import IntEnum
from pathlib import Path
from typing import Any, BinaryIO

from rif.errors import Fault, InputError, warn
from rif.reasoning.verdict import Answer, Verdict

_COMPRESSIONS = (".gz", ".bz2", ".xz")
_GZIP_LEVEL = 6


class Exit(IntEnum):
    """The command's exit codes."""

    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def exit_code(verdict: Verdict) -> Exit:
    """The exit code that stands for a verdict."""
    return Exit.UNKNOWN if verdict.answer is Answer.UNKNOWN else Exit.YES if verdict else Exit.NO


def print_json(value: object) -> None:
    """Print a value as indented JSON, with control characters escaped."""
    import json

    controls = {code: f"\\u{code:04x}" for code in range(0x7F, 0xA0)}  # a terminal obeys them
    print(json.dumps(value, indent=2, ensure_ascii=False).translate(controls))


def extension(name: str | None) -> str:
    """A file name's extension, less that of any compression."""
    path = Path((name or "").lower())
    return Path(path.stem if path.suffix in _COMPRESSIONS else path).suffix[1:]


@contextmanager
def destination(name: str | None, *, is_whole: bool = True) -> Iterator[BinaryIO]:
    """Standard output, or a file, which is compressed if its name says so.

    A part of the result does not replace a file, and goes beside it.
    """
    if name is None or name == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        return
    target = name if is_whole or not Path(name).is_file() else f"{name}.partial"
    with (
        cleaning_up_if_killed(),
        _replacing(target) as file,
        _compressing(file, Path(name).suffix.lower()) as out,
    ):
        yield out
    if target != name:
        message = f"{name} is left as it was, since the result may be incomplete; that is {target}"
        warn(Fault("partial-result", message))


@contextmanager
def printing_to(name: str | None, *, is_whole: bool = True) -> Iterator[None]:
    """Send what is printed to a `destination`."""
    if name is None or name == "-":
        yield
        return
    with destination(name, is_whole=is_whole) as out:
        text = io.TextIOWrapper(out, "utf-8", "backslashreplace", newline="")
        try:
            with redirect_stdout(text):
                yield
        finally:
            text.detach()


@contextmanager
def cleaning_up_if_killed() -> Iterator[None]:
    """Let SIGTERM and its like unwind the stack, as Ctrl-C does, before they end the process.

    Elsewhere they keep their default, which does not wait for a long call to return.
    """
    import signal

    caught: list[int] = []

    def unwind(number: int, _: object) -> None:
        caught.append(number)
        if len(caught) == 1:  # a second signal must not cut the cleaning short
            raise KeyboardInterrupt

    known = (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP", "SIGQUIT"))
    numbers = [n for n in known if n and signal.getsignal(n) is signal.SIG_DFL]
    try:
        try:
            for number in numbers:
                signal.signal(number, unwind)
        except ValueError:  # only the main thread may handle signals
            numbers = []
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
        if caught:
            signal.raise_signal(caught[0])


def _compressing(file: BinaryIO, suffix: str) -> AbstractContextManager[Any]:
    if suffix not in _COMPRESSIONS:
        return nullcontext(file)
    import bz2
    import gzip
    import lzma

    if suffix == ".gz":  # with no name and no time, the bytes are the same on every run
        return gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0)
    return bz2.BZ2File(file, "wb") if suffix == ".bz2" else lzma.LZMAFile(file, "wb")


@contextmanager
def _replacing(name: str) -> Iterator[BinaryIO]:
    """The file keeps its old content unless the writing succeeds."""
    path = Path(name)
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as out:
                yield out
            return
        path = path.resolve()
        draft = path.with_name(f".{path.name[:50]}.{os.getpid()}.part")
        try:
            with draft.open("xb") as out:
                yield out
                out.flush()
                if path.exists():  # a full disk may show only now
                    os.fsync(out.fileno())
            if path.exists():
                draft.chmod(path.stat().st_mode)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(Fault("unwritable", f"cannot write {name}: {error.strerror}")) from None
