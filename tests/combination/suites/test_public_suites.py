"""The published suites."""

from collections import Counter
from functools import partial

import pytest

from combination.suites.discovery import discover
from combination.suites.results import Outcome
from tests.combination.suites import conformance

# What each run of a defective case says, in XML and in the presentation syntax.
DEFECTIVE = {
    "Builtins_PlainLiteral": ("not entailed", "not entailed"),
    "Builtins_String": ("not entailed", "not entailed"),
    "Builtins_Time": ("bad input", "not entailed"),
    "EBusiness_Contract": ("not entailed", "not entailed"),
    "RDF_Combination_Constant_Equivalence_4": ("not entailed", "not entailed"),
}


@pytest.fixture(scope="module")
def results(shared):
    return partial(conformance.results, shared / "suites")


def failures(results):
    return {r.case.name: r.details for r in results if r.outcome is not Outcome.PASSED}


def test_rif_cases_pass_in_both_syntaxes(results):
    everything = results("rif", "rif-corrected")
    assert (len(everything), failures(everything)) == (77, {})
    for result in everything:
        assert [check.premise.suffix for check in result.case.checks] == [".rif", ".rifps"]


def test_only_the_defective_originals_fail(results):
    failed = [result for result in results("rif") if result.outcome.is_failure]
    assert {r.case.name: tuple(f.actual for f in r.findings) for r in failed} == DEFECTIVE


def test_rdf_semantics(results):
    assert len(results("rdf-mt")) == 48
    assert failures(results("rdf-mt")) == {}


def test_production_rule_cases_are_not_run(results):
    obstacles = [result.case.obstacle for result in results("rif-prd") if not result.findings]
    assert obstacles == ["its dialect is PRD"] * 6


def test_all_owl_cases_are_read(shared):
    assert len(discover([shared / "suites/owl2/rl-rules"]).cases) == 127
    cases = discover([shared / "suites/owl2/w3c-conformance.rdf"]).cases
    assert len(cases) == 161
    assert sum(len(case.checks) for case in cases) == 107 + 54 + 66 + 5
    assert sum("RL" in case.marks for case in cases) == 34
    assert sum(case.checks[0].options.profile == "owl-dl" for case in cases) == 121


@pytest.mark.conformance
def test_the_rl_rule_cases_fail_only_where_they_contradict_xsd(results):
    too_large = {f"rdfbased-dat-dtype-{name}-illtyped-hi" for name in ("float", "double")}
    assert failures(results("owl2/rl-rules")).keys() == too_large


@pytest.mark.conformance
@pytest.mark.parametrize(("profile", "passed", "in_rl"), [(None, 155, 34), ("owl-full", 110, 30)])
def test_no_owl_verdict_is_wrong(results, profile, passed, in_rl):
    """By default each case that holds for the Direct Semantics runs under it."""
    found = results("owl2/w3c-conformance.rdf", profile=profile)
    outcomes = Counter(result.outcome for result in found)
    assert (outcomes[Outcome.WRONG], outcomes[Outcome.ERROR]) == (0, 0)
    assert outcomes[Outcome.PASSED] >= passed
    assert sum(r.outcome is Outcome.PASSED for r in found if "RL" in r.case.marks) >= in_rl


def test_sparql_entailment(results):
    found = results("sparql-entailment")
    assert (len(found), failures(found)) == (70, {})
    assert sum("OWL" in result.case.marks for result in found) == 26


@pytest.mark.conformance
def test_the_conformance_page_is_current(shared):
    fix = "run python -m tests.combination.suites.conformance FOLDER_OF_THE_SUITES"
    assert conformance.PAGE.read_text("utf-8") == conformance.page(shared / "suites"), fix
