"""No test's name or outcome depends on the clock or the load."""

import ast
import os
import re
import subprocess
import sys
import time

from combination import Combination
from tests import clock
from tests.support import ROOT, document

COLLECT = """
import sys, time, pytest
time.time = lambda real=time.time: real() + 1_000_003
sys.exit(pytest.main(["--collect-only", "-q", "-m", "", "-p", "no:cacheprovider", *sys.argv[1:]]))
"""
COUNTING = "ex:n(0) Forall ?x (ex:n(External(func:numeric-add(?x 1))) :- ex:n(?x))"


def test_the_names_are_the_same_at_another_time_and_under_another_hash_seed(request):
    """Workers that collect different names abort the whole run."""
    names = {item.nodeid for item in request.session.items}
    files = sorted({name.partition("::")[0] for name in names})
    seed = "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    done = subprocess.run(
        [sys.executable, "-c", COLLECT, *files],
        cwd=ROOT,
        env={**os.environ, "PYTHONHASHSEED": seed},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout
    assert names - {*done.stdout.splitlines()} == set()


def test_the_product_reads_only_the_clocks_that_are_replaced():
    used = set()
    paths = (path for package in clock.PRODUCT for path in (ROOT / package).rglob("*.py"))
    texts = (path.read_text("utf-8") for path in paths)
    for text in filter(re.compile(r"(from|import) time\b").search, texts):
        for node in ast.walk(ast.parse(text)):
            match node:
                case ast.ImportFrom(module="time", names=names):
                    used.update(name.name for name in names)
                case ast.Attribute(value=ast.Name("time"), attr=name):
                    used.add(name)
    assert used
    assert used <= {*clock.REPLACED}


def test_a_stall_does_not_move_the_point_where_a_time_limit_stops_a_run():
    def reports(stall):
        seen = []

        def report(progress):
            seen.append(progress)
            time.sleep(stall)

        combination = Combination(document(COUNTING), timeout=0.25, progress=report)
        assert combination.entails("ex:n(-1)").answer == "unknown"
        return [progress[1:] for progress in seen if progress.phase == "reason"]

    assert reports(0) == reports(0.05) != []
