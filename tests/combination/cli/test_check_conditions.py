"""`rif check` on the file of a goal."""

import pytest

from tests.support import document, rif, write

pytestmark = pytest.mark.usefixtures("scratch")

TEST = "External(pred:numeric-less-than(1 2))"


@pytest.mark.parametrize("options", [[], ["--dl-safe"], ["--dialect", "core"]])
@pytest.mark.parametrize(
    "text", [TEST, f"And(<e:p>(1) {TEST})", "Exists ?x (<e:p>(?x))", "Or(<e:p>(1) <e:p>(2))"]
)
def test_what_can_only_be_a_condition_is_checked_as_one(text, options):
    result = rif("check", write("goal.rifps", text), *options)
    assert result.out.startswith("goal.rifps: well-formed RIF-Core condition")


def test_a_condition_in_xml_is_one_too():
    rif("convert", write("goal.rifps", TEST), "--to", "xml", "-o", "goal.rif")
    assert rif("check", "goal.rif").out == "goal.rif: well-formed RIF-Core condition\n"


def test_a_condition_has_its_own_faults_and_dialect():
    assert "Exists ?x" in rif("check", write("a.rifps", f"And(<e:p>(?x) {TEST})")).refusal
    assert "RIF-BLD condition" in rif("check", write("a.rifps", "Or(<e:a> ## <e:b>)")).out


def test_a_built_in_is_still_no_fact_of_a_document():
    assert "[builtin-in-head]" in rif("check", write("a.rifps", document(TEST))).refusal
