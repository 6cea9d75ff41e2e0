"""The library works with a copy of rdflib in which the private names that we use are changed."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import rdflib

from tests.support import ROOT

PROGRAM = """
import rdflib
from rdflib import XSD, Graph, Literal, Namespace
from rdflib.plugins.sparql import prepareQuery
from combination import Combination

print(rdflib.__file__)
ex, graph = Namespace("http://example.org/"), Graph()
graph.bind("ex", ex)
forms = [("01", XSD.integer), ("300", XSD.byte), ("1", XSD.boolean), ("a", ex.type), ("a", None)]
literals = [Literal(form, datatype=datatype, normalize=False) for form, datatype in forms]
literals.append(Literal("a", "en"))
for literal in literals:
    graph.add((ex.a, ex.p, literal))

def described(literals):
    return {(str(x), x.datatype, x.language, x.value, x.ill_typed) for x in literals}

combination = Combination(graph, datatypes=[])
assert described(combination.closure().objects()) == described(literals)
assert combination.sparql("ASK { ex:a ex:p 'a'@en }").askAnswer
try:
    print(combination.sparql(prepareQuery("ASK { ?s ?p 01 }")).askAnswer)
except TypeError as error:
    print(error)
"""


@pytest.mark.parametrize(
    ("names", "prepared"),
    [
        ("_toPythonMapping|_check_well_formed_types|_well_formed_by_value", "True"),
        ("_language|_datatype|_value|_ill_typed", "True"),
        ("__namespace_manager|_original_args", "give the text itself"),
    ],
    ids=["converters", "slots", "attributes"],
)
def test_without_them(names, prepared, tmp_path):
    copy = Path(shutil.copytree(Path(rdflib.__file__).parent, tmp_path / "rdflib"))
    pattern, renamed = re.compile(rf"\b(?:{names})\b"), set()
    for module in copy.rglob("*.py"):
        if found := pattern.findall(text := module.read_text("utf-8")):
            module.write_text(pattern.sub(r"\g<0>_renamed", text), "utf-8")
            renamed.update(found)
    assert renamed == {*names.split("|")}
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    used, answer = done.stdout.splitlines()
    assert Path(used).parent.samefile(copy)
    assert answer.endswith(prepared)
