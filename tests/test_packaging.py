"""What a user gets who installs the wheel."""

import os
import subprocess
import sys
import zipfile
from importlib import import_module

import pytest

from tests.support import ROOT

PUBLIC = {
    "rif": "Fault InputError RifError RifWarning parse serialize",
    "embedding": "sk tr tr_q tr_r",
    "combination": "Answer BuiltinError Clash Combination Explanation Incomplete InputError "
    "Progress RifError RifWarning Undecided Unsatisfiable Verdict",
}
DATA = [
    path.relative_to(ROOT).as_posix()
    for package in PUBLIC
    for path in (ROOT / package).rglob("*")
    if path.is_file() and path.suffix != ".py" and "__pycache__" not in path.parts
]


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("rif_combination-*-py3-none-any.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def python(program, path):
    environment = {**os.environ, "PYTHONPATH": str(path)}
    done = subprocess.run(
        [sys.executable, "-c", program], env=environment, cwd=path, capture_output=True, text=True
    )
    assert done.stderr == ""
    return done.stdout.splitlines()


def test_the_wheel_holds_the_packages_their_data_and_nothing_else(unpacked):
    (information,) = unpacked.glob("*.dist-info")
    assert {path.name for path in unpacked.iterdir()} == {*PUBLIC, information.name}
    assert {"embedding/axioms/rdfs.rifps", "rif/syntax/presentation/grammar.lark"} < {*DATA}
    assert {f"{package}/py.typed" for package in PUBLIC} < {*DATA}
    assert [name for name in DATA if not (unpacked / name).is_file()] == []
    assert "rif = combination.__main__:run" in (information / "entry_points.txt").read_text()


def test_the_command_runs_from_the_wheel_without_its_heavy_dependencies(unpacked):
    goal = r'And(ex:john # ex:Uncle External(pred:matches("a" "\\p{IsBasicLatin}")))'
    arguments = ["entails", str(ROOT / "examples/uncle.rifps"), "--ask", goal]
    program = f"""
import sys, combination.cli
combination.cli.main({arguments!r})
print(combination.__path__[0])
print(sorted(sys.modules.keys() & {{"lark", "lxml", "rdflib"}}))"""
    assert python(program, unpacked) == ["entailed", str(unpacked / "combination"), "[]"]


@pytest.mark.parametrize("package", PUBLIC)
def test_the_public_names_are_these_and_are_documented(package):
    module = import_module(package)
    assert module.__all__ == PUBLIC[package].split()
    manual = (ROOT / "docs/library.md").read_text("utf-8")
    assert [name for name in module.__all__ if name not in manual] == []
