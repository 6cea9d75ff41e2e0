"""The `rif` command."""

import io
import sys
import warnings
from collections.abc import Sequence
from functools import partial

from combination.cli.arguments import parser
from combination.cli.output import Exit, print_json
from combination.cli.progress import ProgressReporter
from combination.output.flags import error_with_flags, warning_with_flags
from combination.output.json import fault_as_json
from rif.errors import InputError, RifWarning


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    args = parser().parse_args(argv)
    reporter = ProgressReporter()
    args.monitor = reporter.monitor
    with warnings.catch_warnings():
        warnings.simplefilter("always", RifWarning)
        warnings.showwarning = partial(_show_warning, reporter)
        try:
            with reporter.watching(stats=getattr(args, "stats", False)):
                status: int = args.run(args)
        except InputError as error:
            shown = error_with_flags(error)
            print(shown, file=sys.stderr)
            if getattr(args, "json", False):
                print_json({"errors": [*map(fault_as_json, shown.faults)]})
            return Exit.BAD_INPUT
        except MemoryError:
            print("unknown: out of memory", file=sys.stderr)
            return Exit.UNKNOWN
        except KeyboardInterrupt:
            return Exit.INTERRUPTED
        except BrokenPipeError:  # the reader has all that it wants
            return Exit.PIPE_CLOSED
        except OSError as error:
            print(f"error: {error}", file=sys.stderr)
            return Exit.BAD_INPUT
    return status


def _show_warning(
    reporter: ProgressReporter, message: Warning | str, *_: object, **__: object
) -> None:
    reporter.say(warning_with_flags(message))
