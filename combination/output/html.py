"""Explanations as HTML, and the frame that all pages share. No page has scripts or fetches."""

from collections.abc import Iterator
from html import escape
from pathlib import Path

from combination.output.proof_outline import Outline
from combination.output.proof_wording import Item
from rif.errors import printable
from rif.proofs.steps import Kind
from rif.reasoning.verdict import Answer

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_OPEN_LEVELS = 4
_TONES = {Answer.ENTAILED: "rif-yes", Answer.SATISFIABLE: "rif-yes", Answer.UNKNOWN: "rif-unsure"}
_REASON_TONES = {Kind.GIVEN: " rif-yes", Kind.ASSUMPTION: " rif-unsure", Kind.DIFFERENT: " rif-no"}


def text(words: str) -> str:
    """Escape text for the content of an element, or the value of an attribute."""
    return escape(printable(words))


def element(tag: str, classes: str, words: str) -> str:
    """An element with these classes and this text, or nothing if there is no text."""
    return f'<{tag} class="{classes}">{text(words)}</{tag}>' if words else ""


def fragment(content: str) -> str:
    """Content with its styles, for another page to hold. The styles apply only inside it."""
    style = Path(__file__).with_name("pages.css").read_text("utf-8")
    return f'<div class="rif-page">\n<style>\n{style}</style>\n{content}\n</div>'


def page(title: str, content: str) -> str:
    """A whole HTML document around this content."""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{text(title)}</title>
</head>
<body style="max-width: 72rem; margin: 2rem auto; padding: 0 1rem">
<main>
{fragment(content)}
</main>
</body>
</html>
"""


def title_of(outline: Outline) -> str:
    """The title of an explanation's page: the answer and the first statement."""
    return ": ".join([outline.answer, *(block.statement for block in outline.blocks[:1])])


def as_html(outline: Outline, anchor: str = "step-") -> str:
    """An explanation as HTML. `anchor` begins the id of each step that others refer to."""
    first, *more = outline.heading
    parts = [element("h1", _TONES.get(outline.answer, "rif-no"), outline.answer)]
    parts += (element("p", "rif-note", line) for line in (first.partition(": ")[2], *more))
    for place, block in enumerate(outline.blocks):
        levels = 0 if place else _OPEN_LEVELS
        parts += ['<ul class="rif-block">', *_item(block, anchor, levels), "</ul>"]
    parts += (element("p", "rif-note", remark) for remark in outline.remarks)
    return "\n".join(filter(None, parts))


def _item(item: Item, anchor: str, levels: int) -> Iterator[str]:
    """A link leads to the inside of a step, which makes a browser unfold it."""
    line, number = element("code", "rif-statement", item.statement), item.number
    if item.is_reference:
        yield f'<li class="rif-leaf">{line} <a href="#{anchor}{number}">see [{number}]</a></li>'
        return
    tone = _REASON_TONES.get(item.kind, "") if item.kind else ""
    line = f"{element('span', 'rif-number', f'[{number}]' if number else '')}{line} "
    line += element("span", f"rif-reason{tone}", item.reason)
    notes = element("code", "rif-rule", item.rule)
    notes += element("code", "rif-bindings", item.bindings and f"with {item.bindings}")
    if not item.premises:
        yield f'<li class="rif-leaf">{line}{notes}</li>'
        return
    target = f' id="{anchor}{number}"' if number else ""
    yield f"<li><details{' open' * (levels > 0)}><summary>{line}</summary>"
    yield f'<div class="rif-inside"{target}>{notes}<ul>'
    for premise in item.premises:
        yield from _item(premise, anchor, levels - 1)
    yield "</ul></div></details></li>"
