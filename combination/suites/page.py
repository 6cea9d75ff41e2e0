"""Results as a page: the totals, the failures unfolded, and then the other cases."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from combination.output.html import element, page, text
from combination.suites.cases import Suite
from combination.suites.results import Outcome, Result, score

_TONES = {Outcome.PASSED: "rif-yes", Outcome.WRONG: "rif-no", Outcome.ERROR: "rif-no"}
_COLUMNS = (Outcome.PASSED, *(outcome for outcome in Outcome if outcome is not Outcome.PASSED))


def write_page(results: Sequence[Result], out: BinaryIO) -> None:
    """Write the results as an HTML page."""
    failed = [result for result in results if result.outcome.is_failure]
    suites = {suite: [r for r in results if r.case.suite is suite] for suite in Suite}
    suites = {suite: members for suite, members in suites.items() if members}
    parts = [element("h1", "rif-no" if failed else "rif-yes", score(results)), *_totals(suites)]
    parts += _section("Failures", failed)
    for suite, members in suites.items():
        parts += _section(suite, [result for result in members if not result.outcome.is_failure])
    out.write(page(f"rif test: {score(results)}", "\n".join(parts)).encode())


def _totals(suites: dict[Suite, list[Result]]) -> Iterator[str]:
    yield '<div class="rif-scrolling"><table><tr><th>suite</th>'
    yield "".join(f"<th>{outcome}</th>" for outcome in _COLUMNS) + "</tr>"
    for suite, members in suites.items():
        counts = Counter(result.outcome for result in members)
        tones = (_tone(outcome) if counts[outcome] else "rif-reason" for outcome in _COLUMNS)
        cells = (element("td", t, f"{counts[o]:,}") for t, o in zip(tones, _COLUMNS, strict=True))
        yield f'<tr><th scope="row">{text(suite)}</th>{"".join(cells)}</tr>'
    yield "</table></div>"


def _section(title: str, results: Sequence[Result]) -> list[str]:
    return [f"<h2>{text(title)}</h2><ul>", *map(_case, results), "</ul>"] if results else []


def _case(result: Result) -> str:
    name = element("code", "rif-statement", result.case.name)
    outcome = element("span", f"rif-reason {_tone(result.outcome)}", result.outcome)
    details = "\n".join(map(text, result.details.split("\n")))
    place = element("code", "rif-bindings", f"{result.case.manifest}, {result.seconds:.2f} s")
    return (
        f"<li><details{' open' * result.outcome.is_failure}><summary>{name} {outcome}</summary>"
        f'<div class="rif-inside"><pre class="rif-rule">{details}</pre>{place}</div></details></li>'
    )


def _tone(outcome: Outcome) -> str:
    return _TONES.get(outcome, "rif-unsure")
