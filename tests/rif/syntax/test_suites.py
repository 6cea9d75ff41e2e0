"""The W3C test cases, and files that people wrote for other tools."""

import pytest
from lxml import etree

from rif.checks import check_condition, check_documents, core_faults
from rif.input.source import Source
from rif.model import Document, rules
from rif.syntax import read_condition, read_document, write
from tests.rif.syntax.texts import brief, faults, reread

pytestmark = pytest.mark.filterwarnings("ignore::rif.errors.RifWarning")


def load(path):
    return read_document(Source.from_path(path))


@pytest.fixture(scope="module")
def trees(shared):
    found = {}
    for suite in ("rif", "rif-corrected"):
        for path in sorted((shared / "suites" / suite).rglob("*.rif*")):
            if "conclusion." in path.name:
                premise = load(path.with_name(f"{path.parent.name}-premise.rifps"))
                prefixes = {"ex": "http://example.org/example#", **premise.prefixes}
                found[path] = read_condition(Source.from_path(path), prefixes=prefixes)
            else:
                found[path] = load(path)
    assert len({path.parent.name for path in found}) == 77
    return found


@pytest.fixture(scope="module")
def sound(trees):
    """Without the published versions of the cases that have been corrected."""
    corrected = {path.parent.name for path in trees if "rif-corrected" in path.parts}
    return {
        path: tree
        for path, tree in trees.items()
        if "rif-corrected" in path.parts or path.parent.name not in corrected
    }


def test_both_syntaxes_give_one_tree(sound):
    pairs = [path for path in sound if path.suffix == ".rif"]
    assert len(pairs) > 130
    assert [p.name for p in pairs if sound[p] != sound[p.with_suffix(".rifps")]] == []


def test_round_trips_and_validity(trees, schema):
    for path, tree in trees.items():
        as_xml = write(tree, "xml")
        assert reread(write(reread(as_xml), "ps")) == tree, path
        schema.assertValid(etree.fromstring(as_xml.encode()))


def test_all_but_the_negative_cases_are_well_formed(sound):
    for path, tree in sound.items():
        if path.parent.name == "No_free_variables":
            [fault] = faults(check_documents, [tree])
            assert fault.message == "the variable ?price is not declared"
        elif isinstance(tree, Document):
            check_documents([tree])
        else:
            check_condition(tree, free_variables=False)


def test_core_cases_are_in_core(sound):
    found = {
        (path.parent.name, fault.code)
        for path, tree in sound.items()
        if "BLD_v1.22" not in path.parts and isinstance(tree, Document)
        for fault in core_faults(tree)
    }
    assert found == {("Core_NonSafeness", "core-unsafe"), ("Core_NonSafeness_2", "core-unsafe")}


def test_bld_cases_are_not(sound):
    in_core = {
        path.parent.name
        for path, tree in sound.items()
        if "BLD_v1.22" in path.parts and "premise" in path.name and not core_faults(tree)
    }
    assert in_core == {"RDF_Combination_SubClass_5"}  # its ## is in the conclusion


@pytest.mark.parametrize("suffix", [".rif", ".rifps"])
def test_contexts_span_the_import_closure(trees, suffix):
    case = "Multiple_Context_Error"
    closure = [tree for p, tree in trees.items() if p.parent.name == case and p.suffix == suffix]
    assert [fault.code for fault in faults(check_documents, closure)] == ["multiple-contexts"]


def test_production_rules_are_refused_by_name(shared):
    paths = [p for p in (shared / "suites/rif-prd").rglob("*.rif") if "<Do>" in p.read_text()]
    assert len(paths) == 8
    for path in [*paths, *(path.with_suffix(".rifps") for path in paths)]:
        [fault] = faults(load, path)
        assert "RIF-PRD" in fault.message


def test_files_from_other_tools(shared):
    wild = shared / "suites/wild"
    found = {path.name: load(path) for path in wild.glob("rif-[px]*/*")}
    assert len(found) == 7
    assert found["bld-8.rif"] == found["riftr-bld-7.xml"]
    assert [*rules(found["riftr-bld-7.rifps"])] == [*rules(found["riftr-bld-7.xml"])]
    slips = faults(check_documents, [found.pop("rif4j-RuleML2010_Document.xml")])
    assert [line.split()[-4] for line in brief(slips)] == ["?collection", "?scheduledate"]
    for tree in found.values():
        check_documents([tree])
    [fault] = faults(load, wild / "rif-in-rdf/bld-8.ttl")
    assert fault.message.endswith("is Turtle, not RIF")
