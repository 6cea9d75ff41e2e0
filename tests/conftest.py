import gc
import os
import sys
from itertools import count
from pathlib import Path

import pytest

from tests import clock
from tests.tunings import ALL_OFF, ALL_ON, tune

pytest.register_assert_rewrite("tests.support")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_configure():
    clock.install()
    clock.install_in_solver()
    gc.set_threshold(50_000, 20, 20)  # by default a tenth of the run goes on searching for cycles


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session")
def shared():
    """The folder beside the project that holds other people's test suites."""
    if not (SHARED / "suites").is_dir():
        message = "the public test suites are not in ../shared/suites"
        if os.environ.get("CI"):
            pytest.fail(message)
        pytest.skip(message)
    return SHARED


@pytest.fixture(autouse=True)
def _shortcuts(monkeypatch):
    """With SHORTCUTS=on or off, every test runs with all of the engine's shortcuts, or none."""
    if setting := os.environ.get("SHORTCUTS"):
        tune(monkeypatch, {"on": ALL_ON, "off": ALL_OFF}[setting])


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """An empty working directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def growing_memory(monkeypatch):
    """The process seems to grow by 1 MiB at each check.

    Its real growth depends on what earlier tests have freed, so that is for a new process to test.
    """
    monkeypatch.setattr("rif.reasoning.budget._resident", count(0, 1 << 20).__next__)
    monkeypatch.setattr("rif.reasoning.budget._SECONDS_BETWEEN_MEMORY_CHECKS", 0)


@pytest.fixture
def without_prover(monkeypatch):
    """As if the extra were not installed."""
    monkeypatch.setitem(sys.modules, "z3", None)
