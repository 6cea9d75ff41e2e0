import os
import re
import subprocess
import sys

import pytest

from tests.support import ROOT, premises, rif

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
def test_a_terminal_shows_progress_and_is_left_clean():
    rules = "ex:n(0) Forall ?x (ex:n(External(func:numeric-add(?x 1))) :- ex:n(?x))"
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "combination", "closure", *premises(rules), "--timeout", "1.5"]
    done = subprocess.run(command, stderr=theirs, env={**os.environ, "PYTHONPATH": str(ROOT)})
    os.close(theirs)
    shown = os.read(ours, 4096).decode()
    os.close(ours)
    assert done.returncode == 3
    assert re.search(r"reasoning: \d+ s, round [\d,]+, [\d,]+ facts\r\x1b\[Kunknown: ", shown)
