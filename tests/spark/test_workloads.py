"""The benchmarks' graphs. SPARK_LARGE=1 adds one of a million triples."""

import os
import signal
from pathlib import Path
from threading import Event, Thread

import pytest

from benchmarks import workloads
from combination.spark.workspace import Workspace
from tests.spark.comparing import on_spark, rounds, same_closure

BENCH = workloads.PREFIXES["ex"]


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    def made(name):
        folder = tmp_path_factory.getbasetemp() / name
        if not folder.exists():
            workloads.write(workloads.WORKLOADS[name], folder)
        return folder / "data.nt"

    return made


def test_a_university_under_rdfs(spark, graph):
    result, _ = same_closure(graph("univ-1"), "--profile", "rdfs")
    assert rounds(result) <= 2


def test_a_university_under_owl_rl(spark, graph):
    same_closure(graph("univ-1"), "--profile", "owl-rl")


def test_duplicate_records(spark, graph):
    same_closure(graph("same-as"), "--profile", "owl-rl")


@pytest.mark.skipif(not os.environ.get("SPARK_LARGE"), reason="set SPARK_LARGE=1")
def test_ten_universities_in_a_gigabyte(spark, graph):
    result, lines = on_spark(graph("univ-10"), "--profile", "rdfs")
    assert result.code == 0
    assert rounds(result) <= 5
    classes = {
        "Person": 94150,
        "Student": 66396,
        "Employee": 6156,
        "Chair": 0,
        "Organization": 3773,
    }
    properties = {"memberOf": 94150, "hasAlumnus": 0, "subOrganizationOf": 2773}
    for name, count in classes.items():
        assert sum(line.endswith(f"#type> <{BENCH}{name}> .") for line in lines) == count
    for name, count in properties.items():
        assert sum(f"> <{BENCH}{name}> <" in line for line in lines) == count


def executors(spark):
    """The processes that the session's own JVM has started for its executors."""
    children = Path(f"/proc/{spark.sparkContext._gateway.proc.pid}/task").glob("*/children")
    numbers = [int(number) for path in children for number in path.read_text().split()]
    return [n for n in numbers if b"ExecutorBackend" in Path(f"/proc/{n}/cmdline").read_bytes()]


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="finds the executors in /proc")
def test_an_executor_is_killed_in_the_first_round(spark, graph, monkeypatch):
    done, killed, before = Event(), [], executors(spark)
    assert len(before) == 2

    def kill():
        """Once the round has begun to write, the executors hold its shuffled rows."""
        while not done.wait(0.02):
            if any(Path().glob("*.work-*/1")):
                os.kill(before[0], signal.SIGKILL)
                return killed.append(before[0])
        return None

    def write_and_wait(workspace, frame, write=Workspace.write):
        """However late the other thread is, the run goes no further before the kill."""
        written = write(workspace, frame)
        if any(Path().glob("*.work-*/1")):
            killer.join()
        return written

    monkeypatch.setattr(Workspace, "write", write_and_wait)
    (killer := Thread(target=kill)).start()
    try:
        same_closure(graph("univ-1"), "--profile", "rdfs")
    finally:
        done.set()
        killer.join()
    assert killed
    assert killed[0] not in executors(spark)
