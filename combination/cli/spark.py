"""`rif closure --spark`: the closure of files on a Spark session."""

import re
import sys
from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from tempfile import gettempdir

from combination.cli.output import cleaning_up_if_killed
from combination.problem import Problem
from rif.errors import Fault, InputError, reject
from rif.input.source import Format, Source
from rif.reasoning.verdict import Verdict

_URL = re.compile(r"[A-Za-z][\w+.-]+:/")
_LINES = re.compile(r".*\.n[tq](\.gz|\.bz2)?", re.IGNORECASE)
_PATTERN = re.compile(r"[*?\[{]")


def closure_on_spark(
    args: Namespace, formats: Mapping[str, Format], read: Callable[[Sequence[str]], Problem]
) -> tuple[Verdict, int | None]:
    """Run the closure on Spark, and return its verdict and, if asked for, its number of triples.

    `read` makes a problem of the premises that the driver reads.
    """
    _require_extra()
    from combination.spark.closing import Closing
    from combination.spark.data import lines_of_files
    from combination.spark.session import is_local, session
    from combination.spark.workspace import HadoopPath, Workspace

    data = [name for name in args.premises if _is_data(name, formats.get(name))]
    _check(args, data)
    problem = read([name for name in args.premises if name not in data])
    closing = Closing(problem, new=args.new, everything=args.all)
    with session(args.spark) as spark:
        output = HadoopPath(spark, _absolute(args.output)) if args.output else None
        if output and output.exists():
            raise InputError(_in_the_way(args.output))
        shared = spark.sparkContext.getCheckpointDir() or (is_local(args.spark) and gettempdir())
        if not (output or shared):
            hint = "give -o, or set spark.checkpoint.dir"
            raise InputError(Fault("usage", "Spark needs a folder to work in", hint=hint))
        folder = f"{output}.work" if output else f"{shared}/rif"
        with cleaning_up_if_killed(), Workspace(spark, folder) as workspace:
            paths = dict.fromkeys(map(_absolute, data))
            graphs = [lines_of_files(spark, path, number) for number, path in enumerate(paths)]
            verdict, triples, rounds = closing.run(workspace, graphs)
            if args.stats:
                print(f"rounds {rounds:8,}", file=sys.stderr)
            if triples is None:
                return verdict, None
            if output:
                lines = triples.selectExpr("concat_ws(' ', subject, predicate, object, '.')")
                lines.write.text(str(draft := workspace.new_path()))
                if not draft.move(output):
                    raise InputError(_in_the_way(args.output))
                triples = spark.read.text(output.glob)
            return verdict, triples.count() if args.count or args.json else None


def _require_extra() -> None:
    if missing := [name for name in ("pyspark", "pyarrow", "pandas") if find_spec(name) is None]:
        hint = "install this package again with its extra 'spark', which needs Java 17"
        raise InputError(
            Fault("missing-extra", f"--spark needs {' and '.join(missing)}", hint=hint)
        )


def _is_data(name: str, format: Format | None) -> bool:
    """Whether Spark reads it, and not the driver."""
    if format:
        return format in (Format.N_TRIPLES, Format.N_QUADS) and name != "-"
    return bool(_URL.match(name) or _LINES.fullmatch(name)) or Path(name).is_dir()


def _absolute(name: str) -> str:
    """A plain path is a local one, whatever the cluster's own file system."""
    return name if _URL.match(name) else f"file:{Path(name).resolve()}"


def _check(args: Namespace, data: Sequence[str]) -> None:
    """What can be told before Spark takes its time to start."""
    faults = []
    if args.output == "-" or not (args.output or args.count):
        message = "--spark writes a folder, and nothing to standard output"
        faults.append(Fault("usage", message, hint="name the folder with -o, or give --count"))
    elif args.output and Path(args.output).exists():
        faults.append(_in_the_way(args.output))
    if args.format not in (None, "ntriples", "n-triples", "nt"):
        faults.append(Fault("usage", f"--spark writes N-Triples, not {args.format}"))
    reject(faults)
    for name in data:
        if not (_URL.match(name) or _PATTERN.search(name) or Path(name).exists()):
            Source.from_path(name)  # which says what may have been meant


def _in_the_way(name: str) -> Fault:
    return Fault("unwritable", f"{name} exists", hint="remove it, or name a new folder")
