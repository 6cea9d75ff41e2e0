"""The answers to a query as a list that a notebook shows as a table."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

from rif import model, syntax

if TYPE_CHECKING:
    from rdflib.query import ResultRow

_MOST_SHOWN = 100  # rows


class Rows(list["ResultRow"]):
    """A list that is displayed as a table."""

    def __init__(
        self, rows: Iterable["ResultRow"], variables: Sequence[str], prefixes: Mapping[str, str]
    ) -> None:
        super().__init__(rows)
        self._variables, self._prefixes = variables, prefixes

    def _repr_html_(self) -> str:
        head = _row("th", (f"?{name}" for name in self._variables))
        body = "".join(_row("td", map(self._text, row)) for row in self[:_MOST_SHOWN])
        count = f"{len(self):,} answer{'' if len(self) == 1 else 's'}"
        if len(self) > _MOST_SHOWN:
            count = f"the first {_MOST_SHOWN} of {count}"
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table><p>{count}</p>"

    def _text(self, term: Any) -> str:
        from rdflib import BNode

        from embedding import tr

        if isinstance(term, BNode):
            return f"_:{term}"
        if getattr(term, "ill_typed", False):  # RIF has no such constant
            return str(term.n3())
        return syntax.show(term if isinstance(term, model.Node) else tr(term), self._prefixes)


def _row(tag: str, cells: Iterable[str]) -> str:
    style = 'style="text-align:left"'
    return f"<tr>{''.join(f'<{tag} {style}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
