"""What all the commands share: usage, bad input, and life as a process."""

import json
import os
import subprocess
import sys

import pytest

from tests.support import EX, ROOT, premises, rif, spawn, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

COMMANDS = {
    "entails": ["--ask", "And()"],
    "satisfiable": [],
    "closure": [],
    "query": ["--ask", "And()"],
    "check": [],
    "convert": ["--to", "xml"],
    "embed": [],
}


def test_the_version():
    assert rif("--version").lines[0].startswith("rif-combination 0.")


@pytest.mark.parametrize("command", COMMANDS)
def test_help(command):
    assert command in rif("--help").out
    assert rif(command, "--help").lines[0].startswith(f"usage: rif {command}")


@pytest.mark.parametrize(
    "args",
    [
        "",
        "frobnicate",
        "satisfiable",
        "entails data.ttl",
        "entails data.ttl --ask And() --goal data.ttl",
        "satisfiable data.ttl --timeout 0",
        "satisfiable data.ttl --timeout soon",
        "satisfiable data.ttl --max-facts 1.5",
        "satisfiable data.ttl --max-memory lots",
        "satisfiable data.ttl --rdf-version 1.2",
        "satisfiable data.ttl --map nowhere",
        "satisfiable data.ttl --prof rdfs",
        "closure data.ttl --format pdf",
    ],
)
def test_bad_usage(args):
    premises(data="")
    assert rif(*args.split()).refusal.startswith("usage: rif")


@pytest.mark.parametrize(
    "options",
    [
        "--timeout inf --max-facts 1_000_000 --max-memory 1.5G",
        "--timeout 99.5 --max-memory 900MiB",
        "--profile RDFS",
        "--profile http://www.w3.org/ns/entailment/D",
        "--profile http://www.w3.org/2007/rif-import-profile#RDF",
    ],
)
def test_options_may_stand_between_the_premises(options):
    first, second = premises("", "")
    assert rif("satisfiable", first, *options.split(), second).answer == "satisfiable"


def test_a_misspelt_profile():
    assert "did you mean rdfs?" in rif("closure", *premises(data=""), "--profile", "rdfss").refusal


@pytest.mark.parametrize("args", ["satisfiable - -", "entails - --goal -", "check - -"])
def test_standard_input_is_read_once(args):
    assert "only once" in rif(*args.split()).refusal


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    "content",
    [None, b"\x00\xff\xfe\x80" * 9, b"\x1f\x8b\x08cut off", b"Document(", b"<Document", b'{"a": '],
)
def test_a_bad_file_is_named(command, content):
    if content is not None:
        write("bad file", content)
    assert "bad file" in rif(command, "bad file", *COMMANDS[command]).refusal


def test_a_fault_has_its_place_an_excerpt_and_a_fix():
    place, excerpt, caret, hint = rif("closure", *premises("  exx:p(1)")).refusal.splitlines()
    assert place.startswith("rules.rifps:2:3: error: ")
    assert excerpt.index("exx") == caret.index("^")
    assert hint.startswith("  hint: ")


def test_the_faults_of_all_premises_are_reported_together():
    assert rif("closure", "no.ttl", "none.ttl", ".").refusal.count("error:") == 3
    refusal = rif("closure", *premises("ex:p(", ":a :p .")).refusal
    assert "rules.rifps:" in refusal
    assert "data.ttl:2:" in refusal


def test_bad_input_as_json():
    result = rif("satisfiable", *premises("ex:p(?x)"), "--json")
    (fault,) = json.loads(result.out)["errors"]
    assert result.code == 2
    assert fault.items() >= {"code": "free-variable", "file": "rules.rifps", "line": 2}.items()


def test_a_process_writes_utf_8_whatever_the_locale():
    text = turtle(':a :p "\u65e5\u672c" .')
    options = {"stdin": text, "LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    assert spawn("query", "-", "--ask", ":a[:p -> ?x]", **options) == (
        0,
        '?x\n"\u65e5\u672c"\n',
        "",
    )


def test_a_process_exits_with_the_verdict():
    assert spawn("entails", *premises("ex:p(1)"), "--ask", "ex:p(2)") == (1, "not entailed\n", "")


@pytest.mark.skipif(os.name == "nt", reason="needs the pipes of POSIX")
def test_a_reader_that_stops_early_causes_no_noise():
    write("data.nt", "".join(f"<{EX}a> <{EX}p> <{EX}n{n}> .\n" for n in range(5000)))
    command = [sys.executable, "-m", "combination", "query", "data.nt", "--ask", "?s[?p -> ?o]"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env={**os.environ, "PYTHONPATH": str(ROOT)}, **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.usefixtures("scratch")
def test_a_message_never_sends_a_control_character_to_the_terminal():
    name = write("a\x1b[2J\x9b.rifps", "Document(")
    for given in (name, "absent" + name):
        result = rif("satisfiable", given, "--json")
        assert "a\\x1b[2J\\x9b.rifps" in result.err
        assert not {"\x1b", "\x9b"} & {*result.out, *result.err}
