"""Installs the project as users do, and runs the README's examples outside the checkout.

Once from a wheel that is built from the sdist, and once from the repository's last commit.
`make check-install` runs this. It needs the package index, for the dependencies.
"""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support import ROOT
from tests.test_docs import COMMAND, blocks, matches

PIP = ("python", "-m", "pip", "--quiet", "--disable-pip-version-check")
README = ROOT / "README.md"
PLUGIN = "import rdflib; assert rdflib.Graph().query('ASK {}', processor='rif').askAnswer"


def run(*command, folder):
    subprocess.run([*map(str, command)], cwd=folder, env=environment(folder), check=True)


def environment(folder):
    kept = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return {**kept, "PATH": f"{folder / 'venv/bin'}{os.pathsep}{os.environ['PATH']}"}


def check_examples(folder):
    commands = [found for block in blocks(README, "console") for found in COMMAND.findall(block)]
    assert commands
    for command, shown in commands:
        done = subprocess.run(
            command, shell=True, cwd=folder, env=environment(folder), capture_output=True, text=True
        )
        assert matches(shown, done.stdout + done.stderr), (command, done.stdout, done.stderr)
    (folder / "examples.txt").write_text("\n".join(blocks(README, "pycon")), "utf-8")
    run("python", "-m", "doctest", "-o", "ELLIPSIS", "examples.txt", folder=folder)
    run("python", "-c", PLUGIN, folder=folder)
    run("rif", "--version", folder=folder)


def main():
    with TemporaryDirectory() as name:
        folder = Path(name)
        build = [sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", name]
        subprocess.run(build, cwd=ROOT, check=True)
        venv.create(folder / "venv", with_pip=True, symlinks=True)
        shutil.copytree(ROOT / "examples", folder / "examples")
        run(*PIP, "wheel", "--no-deps", *folder.glob("*.tar.gz"), folder=folder)
        (wheel,) = folder.glob("*.whl")
        for source in (wheel, f"git+{ROOT.as_uri()}"):
            run(*PIP, "install", source, folder=folder)
            check_examples(folder)
            run(*PIP, "uninstall", "--yes", "rif-combination", folder=folder)
            print(f"the README's examples run from {source}")


if __name__ == "__main__":
    main()
