"""`rif test`, on the project's own cases and on small ones made here."""

import re
import shutil
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import pytest
import rdflib

from combination.cli import main
from combination.suites import running
from combination.suites.discovery import discover

OWN = Path(__file__).resolve().parents[3] / "test-suites"
EARL = rdflib.Namespace("http://www.w3.org/ns/earl#")
SIMPLE = "<http://www.w3.org/ns/entailment/Simple>"
COUNTING = "ex:n(0) Forall ?x (ex:n(External(func:numeric-add(?x 1))) :- ex:n(?x))"
NEVER = "Exists ?x (And(ex:n(?x) External(pred:numeric-less-than(?x 0))))"
ROLES = {
    "PositiveEntailment": ("PremiseDocument", "ConclusionDocument"),
    "NegativeEntailment": ("PremiseDocument", "NonConclusionDocument"),
}
TRIPLE = "<urn:a> <urn:p> <urn:b> ."


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """The exit code, and the lines of standard output or, for bad input, the error."""

    def run(*args):
        code = main(["test", *map(str, args)])
        out, err = capsys.readouterr()
        return code, err if code == 2 else out.splitlines()

    return run


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def rif_case(folder, kind, rules, goal=None, *, imports="", extra="", name=None):
    """A case in the presentation syntax alone."""
    prefix = "Prefix(ex <http://example.org/example#>)"
    write(f"{folder}/0.rifps", f"Document({prefix} {imports} Group({rules}))")
    if goal:
        write(f"{folder}/1.rifps", goal)
    documents = "".join(
        f"<{role}><Normative><name>{number}.rifps</name></Normative></{role}>"
        for number, role in enumerate(ROLES.get(kind, ["InputDocument"]))
    )
    start = f'{kind}Test id="{name or Path(folder).name}"'
    namespace = "http://www.w3.org/2009/10/rif-test#"
    write(f"{folder}/case.xml", f'<{start} xmlns="{namespace}">{extra}{documents}</{kind}Test>')


def rdf_manifest(name, text):
    write(name, f"@prefix : <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#> .\n{text}")


def consistent(name):
    return f"""<> :entries (<#{name}>) . <#{name}> a :NegativeEntailmentTest ;
        :entailmentRegime "RDF" ; :action <a%20b.ttl> ; :result false ."""


def test_the_projects_own_cases_pass(run):
    code, lines = run(OWN, "-v")
    assert (code, lines[-1]) == (0, "33 passed, 0 failed")
    assert sum("(XML: " in line and "; presentation syntax: " in line for line in lines) == 24


def test_a_failure_shows_what_was_expected_and_what_came(run):
    rif_case("good", "PositiveEntailment", "ex:p()", "ex:p()")
    rif_case("bad", "PositiveEntailment", "ex:p() :- ex:q()", "ex:q()")
    assert run(".") == (
        1,
        [
            "wrong verdict: bad (bad/case.xml)",
            "  presentation syntax: expected entailed, got not entailed",
            "RIF: 1 of 2 passed, 1 wrong, 0 undecided, 0 in error, 0 not run",
            "1 passed, 1 failed",
        ],
    )


@pytest.mark.parametrize(
    ("kind", "rules", "goal", "imports", "outcome", "actual"),
    [
        ("NegativeEntailment", "ex:p()", "ex:p()", "", "wrong verdict", "entailed"),
        ("NegativeEntailment", COUNTING, NEVER, "", "undecided", "unknown"),
        ("PositiveEntailment", COUNTING, NEVER, "", "undecided", "unknown"),
        ("NegativeEntailment", "ex:p(", "ex:q()", "", "error", "bad input"),
        ("NegativeEntailment", "ex:p()", None, "", "error", "bad input"),
        ("PositiveSyntax", "ex:p(?x)", None, "", "wrong verdict", "rejected"),
        ("NegativeSyntax", "Forall ?x (ex:p(?x))", None, "", "wrong verdict", "accepted"),
        ("NegativeSyntax", "", None, "Import(<urn:absent>)", "error", "bad input"),
        ("ImportRejection", "", None, f"Import(<urn:absent> {SIMPLE})", "error", "bad input"),
        ("ImportRejection", "ex:p(?x)", None, "", "wrong verdict", "rejected"),
        ("ImportRejection", "ex:p()", None, "", "wrong verdict", "accepted"),
    ],
)
def test_no_case_passes_by_accident(run, kind, rules, goal, imports, outcome, actual):
    rif_case("c", kind, rules, goal, imports=imports)
    code, lines = run("c", "--max-facts", "20")
    assert (code, lines[0], lines[-1]) == (1, f"{outcome}: c (c/case.xml)", "0 passed, 1 failed")
    assert lines[1].endswith(f"got {actual}")


def test_a_missing_input_is_no_rejection(run):
    rif_case("c", "NegativeSyntax", "")
    Path("c/0.rifps").unlink()
    code, lines = run("c")
    assert code == 1
    assert "c/0.rifps: no such file" in lines[2]


@pytest.mark.parametrize(
    ("suffix", "label"), [(".rif", "XML"), (".rifps", "presentation syntax")], ids=["xml", "ps"]
)
def test_each_syntax_imports_its_own_twin(run, suffix, label):
    shutil.copytree(OWN / "rif/PositiveEntailmentTest/Cyclic_Imports", "c")
    imported = Path("c/Cyclic_Imports-import001" + suffix)
    write(imported, imported.read_text().replace("odd", "other"))
    code, lines = run("c")
    assert code == 1
    assert [line for line in lines if "expected" in line] == [
        f"  {label}: expected entailed, got not entailed"
    ]


def test_a_conclusion_may_stand_in_the_manifest(run):
    rif_case("c", "PositiveEntailment", "<urn:a>[<urn:p> -> <urn:b>]")
    end = "</ConclusionDocument>"
    inline = f"<Presentation>{escape(TRIPLE)}</Presentation>{end}"
    write("c/case.xml", Path("c/case.xml").read_text().replace(end, inline))
    assert run("c")[0] == 0


def test_a_crash_fails_one_case(run, monkeypatch):
    rif_case("a", "PositiveEntailment", "ex:p()", "ex:p()")
    rif_case("b", "PositiveSyntax", "ex:p()")
    monkeypatch.setattr(running.Problem, "entails", lambda *_: [][0])
    code, lines = run(".")
    assert (code, lines[-1]) == (1, "1 passed, 1 failed")
    assert lines[1].endswith("got a crash")
    assert "IndexError" in lines[2]


def test_a_case_runs_once_and_a_later_path_replaces_it(run):
    rif_case("old/1/c", "PositiveSyntax", "ex:p(?x)")
    rif_case("old/2/c", "PositiveSyntax", "ex:p(?x)")
    rif_case("new/c", "PositiveSyntax", "ex:p()")
    code, lines = run("old", "new", "new/c/case.xml")
    assert (code, lines[-1]) == (0, "1 passed, 0 failed")
    assert lines[:-2] == [
        "note: c runs once: old/2/c/case.xml is left out",
        "note: c from new replaces old/1/c/case.xml",
    ]
    assert run("new", "old")[0] == 1


def test_cases_are_picked_by_name(run):
    assert run(OWN, "--only", "Bound_*", "--only", "blank-cycle")[1][-1] == "4 passed, 0 failed"
    code, error = run(OWN, "--only", "Late_Equalty")
    assert code == 2
    assert "did you mean Late_Equality?" in error


def test_linked_folders_are_searched_once(run):
    rif_case("elsewhere/c", "PositiveSyntax", "")
    Path("suite").mkdir()
    Path("suite/link").symlink_to("../elsewhere")
    Path("suite/loop").symlink_to(".")
    assert run("suite")[1][1:] == ["1 passed, 0 failed"]


def test_an_rdf_manifest_says_which_cases_count(run):
    rdf_manifest("s/manifest.ttl", "<> :include (<in/manifest.ttl>) .")
    rdf_manifest("s/in/manifest.ttl", consistent("c") + "<> :include (<../manifest.ttl>) .")
    rdf_manifest("s/out/manifest.ttl", consistent("c"))
    write("s/in/a b.ttl", TRIPLE)
    write("s/out/a b.ttl", TRIPLE)
    code, lines = run("s")
    assert (code, lines[-1]) == (0, "1 passed, 0 failed")
    assert lines[0] == "note: s/out/manifest.ttl is left out: no manifest above it includes it"
    assert run("s", "s/out")[1][-1] == "2 passed, 0 failed"


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("notes.xml", "<notes/>", "bad holds no test case"),
        ("c.xml", '<T xmlns="http://www.w3.org/2009/10/rif-test#">', "ill-formed XML"),
        ("c.xml", '<T xmlns="http://www.w3.org/2009/10/rif-test#"/>', "T is no kind of RIF"),
        (
            "c.xml",
            '<PositiveSyntaxTest xmlns="http://www.w3.org/2009/10/rif-test#"/>',
            "bad/c.xml:1:1: error: the case has no InputDocument",
        ),
        ("c.metadata.properties", "<properties/>", "testcase.type is missing"),
        ("manifest.ttl", "", "neither mf:entries nor mf:include"),
        ("manifest.ttl", "<> :entries (<#c>) .", "c is listed and has no type"),
        ("manifest.ttl", "<> :entries <#c> .", "is not a list"),
        ("manifest.ttl", "<> :include (<absent.ttl>) .", "bad/absent.ttl: no such file"),
        ("manifest.ttl", "<> :include (<urn:elsewhere>) .", "is not a local file"),
        ("manifest.ttl", consistent("c").replace(":action", ":other"), "c has no values of"),
    ],
)
def test_a_broken_manifest_stops_the_run(run, name, text, said):
    rif_case("good", "PositiveSyntax", "")
    (rdf_manifest if name.endswith(".ttl") else write)(f"bad/{name}", text)
    code, error = run("good", "bad")
    assert code == 2
    assert said in error


def test_a_run_in_which_nothing_can_run_is_no_success(run):
    rif_case("c", "PositiveSyntax", "", extra="<dialect>PRD</dialect>")
    assert run("c") == (2, "error: none of the cases can be run [no-cases]\n")
    assert "absent: no such file" in run("absent")[1]


def test_owl_rule_cases_and_their_unread_dtd(run):
    write("c/p.dtd", "<!not a DTD")
    write(
        "c/c.metadata.properties",
        f'<!DOCTYPE properties SYSTEM "{Path("c/p.dtd").absolute().as_uri()}"><properties>'
        '<entry key="testcase.type">POSITIVE_ENTAILMENT</entry></properties>',
    )
    write("c/c.premisegraph.ttl", TRIPLE)
    write("c/c.conclusiongraph.ttl", "<urn:p> a [] .")
    assert run("c")[1][-1] == "1 passed, 0 failed"
    assert run("c", "--profile", "simple")[1][-1] == "0 passed, 1 failed"
    assert run("c", "--profile", "absent")[0] == 2


def test_owl_manifests(run):
    ontology = """'''<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
        <r:Description r:about="urn:a"><r:value>{}</r:value></r:Description></r:RDF>'''"""
    one, two = ontology.format(1), ontology.format(2)
    write(
        "all.ttl",
        f"""@prefix : <http://www.w3.org/2007/OWL/testOntology#> .
        <#a> a :ConsistencyTest, :NegativeEntailmentTest ; :profile :RL ;
            :species :DL ; :semantics :DIRECT ;
            :importedOntology [ :importedOntologyIRI <urn:i> ; :rdfXmlInputOntology {one} ] ;
            :rdfXmlPremiseOntology {one} ; :rdfXmlNonConclusionOntology {two} .
        <#b> a :ConsistencyTest, :PositiveEntailmentTest ; :species :DL ; :semantics :RDF-BASED ;
            :rdfXmlPremiseOntology {one} ; :rdfXmlConclusionOntology {two} .
        <#c> a :InconsistencyTest ; :fsPremiseOntology "Ontology()" .""",
    )
    a, b, _ = discover(["all.ttl"]).cases
    assert [case.checks[0].options.profile for case in (a, b)] == ["owl-dl", "owl-full"]
    assert list(a.checks[0].inline_imports) == ["urn:i"]
    for profile, name in (("owl-full", "a"), ("owl-dl", "b")):
        skipped = f"not run: {name} (it is not for the semantics of {profile})"
        assert skipped in run("all.ttl", "--profile", profile, "-v")[1]
    assert run("all.ttl", "--profile", "simple", "-v")[1] == [
        "passed: a (consistency: satisfiable; negative entailment: not entailed)",
        "wrong verdict: b (all.ttl)",
        "  consistency: satisfiable",
        "  positive entailment: expected entailed, got not entailed",
        "not run: c (it offers no RDF/XML for its premise ontology)",
        "OWL 2 conformance: 1 of 3 passed, 1 wrong, 0 undecided, 0 in error, 1 not run",
        "OWL 2 conformance, marked RL: 1 of 1 passed, 0 wrong, 0 undecided, 0 in error, 0 not run",
        "1 passed, 1 failed",
    ]


@pytest.fixture
def report(run):
    """Runs one case of each outcome, and gives the text of the report."""
    rif_case("s/1", "PositiveSyntax", "", name="passed")
    rif_case("s/2", "NegativeSyntax", "", name="wrong")
    rif_case("s/3", "NegativeEntailment", COUNTING, NEVER, name="undecided")
    rif_case("s/4", "NegativeEntailment", "", name="error")
    rif_case("s/5", "PositiveSyntax", "", extra="<dialect>PRD</dialect>", name="not run")

    def report(option):
        assert run("s", option, "report", "--max-facts", "20")[1][-1] == "1 passed, 3 failed"
        return Path("report").read_text("utf-8")

    return report


def test_junit(report):
    root = ElementTree.fromstring(report("--junit"))
    totals = [root.get(name) for name in ("tests", "failures", "errors", "skipped")]
    assert totals == ["5", "2", "1", "1"]
    assert {c.get("name"): [(e.tag, e.get("type")) for e in c] for c in root.iter("testcase")} == {
        "passed": [],
        "wrong": [("failure", "wrong verdict")],
        "undecided": [("failure", "undecided")],
        "error": [("error", "error")],
        "not run": [("skipped", None)],
    }
    assert "--max-facts" in root.findtext(".//failure[@type='undecided']")


def test_earl(report):
    graph = rdflib.Graph().parse(data=report("--earl"), format="turtle")
    outcomes = {
        str(graph.value(test, rdflib.DCTERMS.title)): next(
            graph.objects(assertion, EARL.result / EARL.outcome)
        )
        for assertion, test in graph.subject_objects(EARL.test)
    }
    assert outcomes == {
        "passed": EARL.passed,
        "wrong": EARL.failed,
        "undecided": EARL.cantTell,
        "error": EARL.failed,
        "not run": EARL.untested,
    }
    assert {*map(str, graph.objects(None, EARL.subject / rdflib.DOAP.name))} == {"rif-combination"}


@pytest.mark.parametrize("option", ["--junit", "--earl"])
def test_reports_differ_only_in_times(report, option):
    first, second = (re.sub(r'(time=|date )"[^"]*"', "", report(option)) for _ in range(2))
    assert first == second


def test_text_stays_text(run):
    name = r"]]><a b=\"&\u001B[2J\u0000\n1 passed"
    shown = r']]><a b="&\x1b[2J\x00\n1 passed'
    rdf_manifest("manifest.ttl", f'{consistent("c")} <#c> :name "{name}" .')
    assert run(".", "--junit", "junit", "--earl", "earl")[1][0] == f"error: {shown} (manifest.ttl)"
    assert ElementTree.parse("junit").find(".//testcase").get("name") == shown
    graph = rdflib.Graph().parse("earl", format="turtle")
    assert [*map(str, graph.objects(None, rdflib.DCTERMS.title))] == [shown]
