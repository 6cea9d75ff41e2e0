"""An output file is replaced only by a whole result."""

import os
import subprocess
from pathlib import Path

import pytest

from tests.support import RIF_COMMAND, ROOT, premises, rif, write

resource = pytest.importorskip("resource")

OLD = "the old content\n"
MANY = "".join(f":a :p {n} .\n" for n in range(5000))
ENDLESS = "Forall ?x (ex:a[ex:n -> External(func:numeric-add(?x 1))] :- ex:a[ex:n -> ?x])"


@pytest.fixture(autouse=True)
def _an_old_file(scratch):
    write("out/old.nt", OLD)
    yield
    assert Path("out/old.nt").read_text() == OLD
    assert not [*Path("out").glob(".*")], "a draft is left"


def process(*args, unbuffered="", **options):
    command = [*RIF_COMMAND, *args]
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
    environment["PYTHONUNBUFFERED"] = unbuffered
    return subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True, **options)


@pytest.mark.parametrize("command", [["closure"], ["embed"], ["convert", "--to", "xml"]])
def test_bad_input(command):
    assert rif(*command, *premises("ex:p("), "-o", "out/old.nt").refusal


def test_a_clash():
    assert rif("closure", *premises("1 = 2"), "-o", "out/old.nt").code == 1


def test_a_budget():
    result = rif(
        "closure", *premises(ENDLESS, ":a :n 0 ."), "--max-facts", "20", "-o", "out/old.nt"
    )
    assert (result.code, "out/old.nt.partial" in result.err) == (3, True)
    assert '"3"^^' in Path("out/old.nt.partial").read_text()


@pytest.mark.parametrize(("stop", "code"), [(KeyboardInterrupt, 130), (MemoryError, 3)])
def test_a_stop_while_writing(monkeypatch, stop, code):
    def write_half(table, out, format):
        out.write(b"<e:a> ")
        raise stop

    monkeypatch.setattr("combination.cli.commands.write_graph", write_half)
    assert rif("closure", *premises(data=MANY), "-o", "out/old.nt").code == code


@pytest.mark.parametrize(
    ("output", "unbuffered"), [(["-o", "out/old.nt"], ""), ([], ""), ([], "1")]
)
@pytest.mark.parametrize("data", [MANY, ":a :p 1, 2 ."], ids=["long", "short"])
def test_a_disk_with_no_room(data, output, unbuffered):
    def cap():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    with Path("redirected").open("w") as out:
        run = process(
            "closure",
            *premises(data=data),
            *output,
            stdout=out,
            unbuffered=unbuffered,
            preexec_fn=cap,
        )
    said = run.communicate()[1]
    assert (run.returncode, said.count("\n"), "too large" in said) == (2, 1, True)


@pytest.mark.parametrize("command", [["closure"], ["query", "--ask", "?s[?p -> ?o]"], ["embed"]])
def test_a_closed_pipe(command):
    reading, writing = os.pipe()
    os.close(reading)
    with process(*command, *premises(data=MANY), stdout=writing) as run:
        os.close(writing)
        assert (run.stderr.read(), run.wait()) == ("", 141)
