"""-o, for the commands that print."""

import gzip
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import PATIENCE, ROOT, premises, rif, write

pytestmark = pytest.mark.usefixtures("scratch")

ASK = ["--ask", "?x[ex:p -> ?y]"]
CONSTRUCT = ["--sparql", "CONSTRUCT WHERE { ?s ?p ?o }"]


@pytest.mark.parametrize(
    ("command", "name", "implied"),
    [
        (["query", *ASK], "out", []),
        (["query", *ASK], "out.csv.gz", ["--format", "csv"]),
        (["query", *ASK, "--json"], "out", []),
        (["query", "--sparql", "SELECT * { ?s ?p ?o }"], "out.srj", ["--json"]),
        (["query", "--sparql", "ASK { ?s ?p ?o }"], "out", []),
        (["query", *CONSTRUCT], "out.ttl", ["--format", "turtle"]),
        (["entails", "--ask", "ex:a[ex:p -> 2]"], "out", []),
        (["satisfiable", "--json"], "out", []),
        (["explain", "--ask", 'ex:a[ex:p -> "é"]'], "out", []),
        (["check"], "out", []),
    ],
)
def test_the_file_holds_what_would_be_printed(command, name, implied):
    files = premises(data=':a :p "é" .')
    printed, saved = rif(*command, *files, *implied), rif(*command, *files, "-o", name)
    data = Path(name).read_bytes()
    assert (gzip.decompress(data) if name.endswith(".gz") else data).decode() == printed.out != ""
    assert (saved.code, saved.out) == (printed.code, "")


def test_a_query_is_counted_and_saved():
    assert rif("query", *premises(data=":a :p 1, 2 ."), *ASK, "--count", "-o", "out").out == "2\n"
    assert len(Path("out").read_text().splitlines()) == 3


@pytest.mark.parametrize(
    ("asked", "name", "format"), [(ASK, "out.csv", "csv"), (CONSTRUCT, "out.ttl", "turtle")]
)
def test_a_count_in_json_leaves_the_file_the_format_of_its_name(asked, name, format):
    command = ["query", *premises(data=":a :p 1, 2 ."), *asked]
    assert '"count": 2' in rif(*command, "--count", "--json", "-o", name).out
    assert Path(name).read_bytes().decode() == rif(*command, "--format", format).out


def test_answers_that_may_be_incomplete_replace_no_file():
    files = premises("ex:n(0) Forall ?x (ex:n(ex:s(?x)) :- ex:n(?x))")
    result = rif("query", *files, "--ask", "ex:n(?x)", "--max-facts", 9, "-o", write("out", "old"))
    assert (result.code, Path("out").read_text()) == (3, "old")
    assert Path("out.partial").read_text().startswith("?x")


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_during_the_writing_leaves_nothing_behind(name):
    program = (
        "import signal, combination.cli as cli\n"
        f"signal.signal(signal.{name}, signal.SIG_DFL)\n"
        f"cli.commands.write_graph = lambda *_: signal.raise_signal(signal.{name})\n"
        "cli.main(['closure', 'data.ttl', '-o', 'out'])"
    )
    before = {*premises(data=":a :p 1 ."), write("out", "old")}
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "-c", program], env=environment, timeout=PATIENCE)
    assert done.returncode == -getattr(signal, name)
    assert ({path.name for path in Path().iterdir()}, Path("out").read_text()) == (before, "old")
