"""The `rif` command as the tests call it, and short ways to write its input."""

import io
import os
import re
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from combination.cli import main
from rif.reasoning.terms.decode import Display

ROOT = Path(__file__).resolve().parents[1]
RIF_COMMAND = [sys.executable, "-m", "tests.clock"]  # with ROOT on the PYTHONPATH
PATIENCE = 600  # seconds of real time; only a test that hangs waits so long
EX = "http://example.org/"
ENTAILMENT = "http://www.w3.org/ns/entailment/"
PREFIXES = {
    "ex": EX,
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "func": "http://www.w3.org/2007/rif-builtin-function#",
    "pred": "http://www.w3.org/2007/rif-builtin-predicate#",
    "swrl": "http://www.w3.org/2003/11/swrl#",
    "swrlb": "http://www.w3.org/2003/11/swrlb#",
}
EXIT_CODES = {"entailed": 0, "satisfiable": 0, "not entailed": 1, "unsatisfiable": 1, "unknown": 3}


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def answer(self):
        """The verdict that the output begins with. The exit code must agree with it."""
        answer = self.out.partition("\n")[0].partition(":")[0]
        assert EXIT_CODES.get(answer) == self.code, self
        return answer

    @property
    def refusal(self):
        """What was said of bad input."""
        assert (self.code, self.out) == (2, ""), self
        return self.err

    @property
    def lines(self):
        """Those of a run that succeeded, with IRIs shortened by PREFIXES."""
        assert self.code == 0, self
        return shortened(self.out).splitlines()


def rif(*args, stdin=""):
    """Run the command in this process."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    out, err = (io.TextIOWrapper(io.BytesIO(), newline="", write_through=True) for _ in range(2))
    given = io.TextIOWrapper(io.BytesIO(data))
    with redirect_stdout(out), redirect_stderr(err), patch.object(sys, "stdin", given):
        try:
            code = main([str(arg) for arg in args])
        except SystemExit as stop:
            code = stop.code
    return Result(code, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def spawn(*args, stdin="", **environment):
    """Run the command in a process of its own."""
    done = subprocess.run(
        [*RIF_COMMAND, *map(str, args)],
        input=stdin.encode(),
        capture_output=True,
        env={**os.environ, "PYTHONPATH": str(ROOT), **environment},
        timeout=PATIENCE,
    )
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())


def document(sentences="", *imports):
    """A rule document that declares PREFIXES. An import is a location, or one and a profile."""
    lines = [f"Prefix({name} <{iri}>)" for name, iri in PREFIXES.items()]
    for location, *profile in map(str.split, imports):
        profiles = (name if ":" in name else ENTAILMENT + name for name in profile)
        lines.append(f"Import({' '.join(f'<{iri}>' for iri in (location, *profiles))})")
    return f"Document({' '.join(lines)} Group(\n{sentences}\n))\n"


def turtle(triples=""):
    """A graph that declares PREFIXES, and the empty prefix for `ex`."""
    lines = (f"@prefix {name}: <{iri}> ." for name, iri in {"": EX, **PREFIXES}.items())
    return f"{' '.join(lines)}\n{triples}\n"


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return name


def premises(rules=None, data=None):
    """Write these to the working directory, from line 2 of each file, and give the names."""
    return [
        *([] if rules is None else [write("rules.rifps", document(rules))]),
        *([] if data is None else [write("data.ttl", turtle(data))]),
    ]


def question(goal):
    """The arguments that put a goal. It is Turtle if it ends in " .", and else a condition."""
    if goal.rstrip().endswith(" ."):
        return ["--goal", write("goal.ttl", turtle(goal))]
    return ["--ask", goal]


def ask(goal, *options, rules=None, data=None):
    return rif("entails", *premises(rules, data), *question(goal), *options)


def shortened(text):
    for name, iri in PREFIXES.items():
        text = re.sub(f"<{re.escape(iri)}([^>]*)>", rf"{name}:\1", text)
    return text


def terms_of(answers):
    """The rows of a reasoner's answers, as terms of the syntax tree."""
    term = Display(answers.congruence, {}).term
    return [
        tuple(term(int(column[row])) for column in columns)
        for columns, length in answers.tables()
        for row in range(length)
    ]
