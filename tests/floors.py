"""Tests the wheel with the lowest version of each dependency that pyproject.toml allows.

`make check-floors` runs this. It needs the package index, and a Python for which those versions
have wheels, such as the lowest that the project supports. Arguments replace the choice of tests.
"""

import shutil
import subprocess
import sys
import tomllib
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from packaging.requirements import Requirement

from tests.installed import PIP, run
from tests.support import ROOT

TESTS = [
    *(f"tests/test_docs.py::test_{kind}" for kind in ("commands", "python", "rules")),
    "tests/cases",
    # These lean hardest on a dependency.
    "tests/combination/sparql",
    "tests/combination/test_rdflib_private_names.py",
    "tests/embedding/prover/test_prover.py",
    "tests/embedding/rdf",
    "tests/rif/builtins",
    "tests/rif/engine",
    "tests/rif/input",
    "tests/rif/syntax",
]
MATERIAL = ["README.md", "pyproject.toml", "docs", "examples", "test-suites", "tests"]


def floors(project):
    """The dependencies and the prover's, each pinned to the version after its `>=`."""
    for text in (*project["dependencies"], *project["optional-dependencies"]["prover"]):
        requirement = Requirement(text)
        (lowest,) = (bound.version for bound in requirement.specifier if bound.operator == ">=")
        yield f"{requirement.name}=={lowest}"


def main(tests):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = [*floors(project)]
    tools = [text for text in project["optional-dependencies"]["dev"] if text.startswith("pytest")]
    with TemporaryDirectory() as name:
        folder = Path(name) / "project"  # without the source, so that only the wheel is imported
        build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
        subprocess.run(build, cwd=ROOT, check=True)
        venv.create(folder / "venv", with_pip=True, symlinks=True)
        install = (*PIP, "install", "--only-binary", ":all:")
        run(*install, *folder.glob("*.whl"), *pins, *tools, folder=folder)
        for item in MATERIAL:
            (shutil.copytree if (ROOT / item).is_dir() else shutil.copy)(ROOT / item, folder / item)
        if (shared := ROOT.parent / "shared").is_dir():
            (folder.parent / "shared").symlink_to(shared)
        run("python", "-m", "pytest", "-q", "-n", "auto", *tests, folder=folder)
    print("the tests pass with", *pins)


if __name__ == "__main__":
    main(sys.argv[1:] or TESTS)
