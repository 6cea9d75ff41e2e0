import os
import re
import sys
from contextlib import redirect_stderr
from select import select
from threading import Thread

import pytest

from combination.cli import main
from tests import clock
from tests.support import PATIENCE, premises, rif

pytestmark = pytest.mark.usefixtures("scratch")


def test_stats_give_each_phase_and_rule_its_time_and_facts():
    rules = "(* ex:up *) Forall ?x ?y (?y[ex:q -> ?x] :- ?x[ex:p -> ?y])"
    data = ":a :p :b, :c, :d . :p rdfs:domain :C ."
    result = rif("closure", *premises(rules, data), "--profile", "rdfs", "--new", "--stats")
    assert "ex:b ex:q ex:a ." in result.lines
    phases = re.findall(r"^(\w+) +\d+\.\d+ s", result.err, re.MULTILINE)
    assert phases == ["read", "embed", "lower", "reason", "write"]
    alone = rif("closure", *premises(rules, data), "--count", "--stats")
    assert re.search(r" s +3 facts  ex:up rules.rifps:2:\d+\n", alone.err)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_is_left_clean(monkeypatch):
    """The run is endless, and its time is up only once the line has been seen."""
    monkeypatch.setattr("combination.cli.progress._QUIET_SECONDS", 0)
    rules = "ex:n(0) Forall ?x (ex:n(External(func:numeric-add(?x 1))) :- ex:n(?x))"
    ours, theirs = os.openpty()
    shown = bytearray()

    def read_until(text):
        while text not in shown and select([ours], [], [], PATIENCE)[0]:
            shown.extend(os.read(ours, 4096))

    def watch():
        read_until(b" facts")
        clock.advance(1_000_000)
        read_until(b"unknown: ")

    (watcher := Thread(target=watch, daemon=True)).start()
    with os.fdopen(theirs, "w") as terminal, redirect_stderr(terminal):
        assert main(["closure", *premises(rules), "--count", "--timeout", "1000000"]) == 3
        watcher.join()
    os.close(ours)
    assert re.search(rb"reasoning: \d+ s, round [\d,]+, [\d,]+ facts\r\x1b\[Kunknown: ", shown)
