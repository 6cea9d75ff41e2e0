"""The pages of `rif explain` and `rif test`, as Chromium shows them."""

from pathlib import Path

import pytest

from combination import Combination
from tests.browser import chromium
from tests.support import ROOT, document, premises, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

DIAMOND = """
ex:base(1)
Forall ?x (ex:shared(?x) :- ex:base(?x))
Forall ?x (ex:left(?x) :- ex:shared(?x))
Forall ?x (ex:right(?x) :- ex:shared(?x))
Forall ?x (ex:top(?x) :- And(ex:left(?x) ex:right(?x)))
"""
CHAIN = "ex:p0() " + " ".join(f"ex:p{n + 1}() :- ex:p{n}()" for n in range(30))
MARKUP = "</code></title><img src=x onerror=alert(1)><script>alert(2)</script>&amp;"
FOREIGN = "document.querySelectorAll('img, script, link, iframe').length"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def explained(browser, goal, rules, data=None):
    result = rif("explain", *premises(rules, data), "--ask", goal, "--html", "proof.html")
    browser.open("proof.html")
    return result


def test_a_proof_folds_and_draws_a_shared_step_once(browser):
    assert explained(browser, "ex:top(1)", DIAMOND).out == "entailed\n"
    assert browser.value_of("document.title") == "entailed: ex:top(1)"
    names = "top", "left", "shared", "base", "right", "shared"
    assert browser.visible(".rif-statement") == [f"ex:{name}(1)" for name in names]
    assert browser.visible("a") == ["see [1]"]
    browser.click("details details summary")
    assert "ex:base(1)" not in browser.visible(".rif-statement")
    browser.click("a")
    assert "ex:base(1)" in browser.visible(".rif-statement")
    assert browser.value_of("performance.getEntriesByType('resource').length") == 0


def test_a_deep_proof_starts_folded_and_fits_the_window(browser):
    explained(browser, "ex:p30()", CHAIN)
    shown = [f"ex:p{n}()" for n in (30, 29, 28, 27, 26, 18, 6)]
    assert browser.visible(".rif-statement") == shown
    assert browser.value_of("document.documentElement.scrollWidth <= innerWidth")


def test_why_not_has_a_page_too(browser):
    assert explained(browser, "ex:top(2)", DIAMOND).code == 1
    assert browser.visible("h1") == ["not entailed"]
    assert browser.visible(".rif-statement")[1].endswith("needs ex:left(2)")


def test_markup_in_the_premises_stays_text(browser):
    graph = write("<b>&.ttl", turtle(f':a :says "{MARKUP}" .'))
    rif("explain", graph, "--ask", f'ex:a[ex:says -> "{MARKUP}"]', "--html", "proof.html")
    browser.open("proof.html")
    assert browser.visible(".rif-statement") == [f':a[:says -> "{MARKUP}"]']
    assert browser.visible(".rif-reason") == ["given in <b>&.ttl"]
    assert MARKUP in browser.value_of("document.title")
    assert browser.value_of(FOREIGN) == 0


def test_in_a_notebook_styles_and_links_stay_in_their_cell(browser):
    explanation = Combination(document(DIAMOND)).explain("ex:top(1)")
    host = "<h1>h</h1><p><a href=#>a</a><code>c</code></p><ul><li>i</ul><details><summary>s"
    host += "</summary></details><table><tr><th>t<td>d</table>"
    styles = "[...document.querySelectorAll('body, #host *')].map(e => getComputedStyle(e))"
    styles += ".map(s => [s.color, s.font, s.margin, s.padding, s.display, s.listStyle].join())"
    looks = []
    for cells in (0, 2):
        fragments = "".join(explanation._repr_html_() for _ in range(cells))
        browser.open(write(f"{cells}.html", f"<!DOCTYPE html><div id=host>{host}</div>{fragments}"))
        looks.append(browser.value_of(styles))
    assert looks[0] == looks[1]
    assert (
        len({*browser.value_of("[...document.querySelectorAll('.rif-page a')].map(String)")}) == 2
    )


def test_the_report_of_a_run_unfolds_its_failures(browser):
    write("a.ttl", turtle(":a :p :b ."))
    write("b.ttl", turtle(":a :p :c ."))
    entry = 'a mf:PositiveEntailmentTest ; mf:entailmentRegime "simple" ; mf:action <a.ttl>'
    manifest = f"""@prefix mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#> .
    <> a mf:Manifest ; mf:entries (<#good> <#bad>) .
    <#good> {entry} ; mf:name "good" ; mf:result <a.ttl> .
    <#bad> {entry} ; mf:name "{MARKUP}" ; mf:result <b.ttl> ."""
    assert rif("test", write("manifest.ttl", manifest), "--html", "report.html").code == 1
    browser.open("report.html")
    assert browser.visible("h1") == ["1 passed, 1 failed"]
    assert browser.visible("td") == ["1", "1", "0", "0", "0"]
    assert browser.visible(".rif-statement") == [MARKUP, "good"]
    (account,) = browser.visible("pre")
    assert "expected entailed, got not entailed" in account
    browser.click("details:not([open]) summary")
    assert len(browser.visible("pre")) == 2
    assert browser.value_of(FOREIGN) == 0


def test_the_library_gives_the_page_that_the_command_writes():
    rules, goal = ROOT / "examples/uncle.rifps", "ex:john[ex:uncleOf -> ex:mary]"
    page = Combination(rules).explain(goal).to_html()
    assert rif("explain", rules, "--ask", goal, "--html", "-").out == page
    assert rif("explain", rules, "--ask", goal, "--html", "p.html", "--json").out.startswith("{")
    assert Path("p.html").read_text("utf-8") == page
    assert "cannot both" in rif("explain", rules, "--html", "-", "--json").err
    assert "cannot write" in rif("explain", rules, "--html", "no/such.html").refusal
