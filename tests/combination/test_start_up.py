"""A short run imports only what it uses. Each module that joins it delays every command."""

import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.support import ROOT

NEVER_AT_FIRST = [
    *("lark", "lxml", "rdflib", "pyspark", "numpy.ma", "numpy.random", "concurrent", "logging"),
    *("importlib.metadata", "difflib", "tempfile", "uuid", "http", "xml", "subprocess"),
]
OWN_NEVER_AT_FIRST = [
    *("rif.syntax.presentation.writer", "rif.syntax.xml"),
    *(f"rif.builtins.{name}" for name in ("regex", "swrl", "n3")),
    *(f"rif.builtins.dtb.{name}" for name in ("casts", "dates", "strings")),
    *("embedding.owl", "embedding.languages.n3", "embedding.languages.swrl"),
    *("embedding.rdf.read.ntriples", "embedding.rdf.read.rdf_xml", "embedding.rdf.write.formats"),
    *("combination.suites", "combination.premises.network", "combination.library"),
]


def run(program):
    """What the program prints, and the modules that it leaves beyond NumPy's own."""
    frame = f"import sys, numpy; old = {{*sys.modules}}\n{program}\nprint(*{{*sys.modules}} - old)"
    done = subprocess.run([sys.executable, "-c", frame], cwd=ROOT, capture_output=True, text=True)
    assert done.stderr == ""
    *lines, modules = done.stdout.splitlines()
    return lines, modules.split()


def test_the_first_example():
    arguments = ["entails", "examples/uncle.rifps", "--ask", "ex:john[ex:uncleOf -> ex:mary]"]
    lines, modules = run(f"from combination.cli import main; main({arguments!r})")
    assert lines == ["entailed"]
    assert all(map(find_spec, OWN_NEVER_AT_FIRST))  # or a renamed module would go unchecked
    assert {*modules} & {*NEVER_AT_FIRST, *OWN_NEVER_AT_FIRST} == set()


def test_the_command_can_set_up_its_process_before_numpy_loads():
    program = "import sys, combination.__main__, embedding; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0


def test_the_library_sets_nothing_process_wide():
    program = """import gc, os
before = gc.get_threshold(), dict(os.environ)
from combination import Combination
print(Combination("examples/uncle.rifps").entails("ex:john # ex:Uncle"))
print(before == (gc.get_threshold(), dict(os.environ)))"""
    assert run(program)[0] == ["entailed", "True"]


def test_a_package_knows_its_names():
    import rif

    assert {"parse", "InputError"} <= set(dir(rif))
    with pytest.raises(AttributeError, match="no attribute 'syntax_tree'"):
        rif.syntax_tree  # noqa: B018
