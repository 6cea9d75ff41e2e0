"""The `rif` command as a process of its own, with the settings that a library may not make."""

import gc
import io
import os
import sys
from typing import NoReturn

_YOUNG_OBJECTS = 200_000  # between two searches for cycles; trees and tables have none
_MALLOC = {-1: 64 << 20, -3: 16 << 20, -8: 1}  # M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX


def run() -> NoReturn:
    """Tune the process, run the command, and exit with its status."""
    # Nothing here calls BLAS, and starting its threads takes as long as the rest of NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_YOUNG_OBJECTS, 50, 50)
    _keep_freed_memory()
    _check_writes()
    from combination.cli import main

    status = main()
    _drop_unwritten()
    gc.freeze()  # or the interpreter would search all objects for cycles as it ends
    sys.exit(status)


def _check_writes() -> None:
    """Under PYTHONUNBUFFERED, a write that a full disk cuts short would raise nothing."""
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.RawIOBase):
        buffered = io.BufferedWriter(io.FileIO(raw.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(buffered, line_buffering=True)


def _drop_unwritten() -> None:
    """The failure has been dealt with, and the interpreter would meet it again as it ends."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _keep_freed_memory() -> None:
    """By default glibc gives large blocks back at once, and the next array faults them in again."""
    if sys.platform == "linux":
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            for setting in _MALLOC.items():
                mallopt(*setting)


if __name__ == "__main__":
    run()
