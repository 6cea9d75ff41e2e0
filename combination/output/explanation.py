"""`Explanation`: a verdict with its proof, or with the reason why there is none."""

import os
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rif.reasoning.verdict import Verdict

if TYPE_CHECKING:
    from combination.output.proof_outline import Outline
    from embedding.reasoning.proofs import ProofResult


class Explanation:
    """A verdict with its proof, or with the reason why there is none.

    `Combination.explain` gives one. As a string it is the verdict above an indented tree.
    """

    def __init__(self, account: "ProofResult", prefixes: Mapping[str, str]) -> None:
        self._result, self._prefixes = account, prefixes

    @property
    def verdict(self) -> Verdict:
        """The verdict that is explained."""
        return self._result.verdict

    def to_json(self) -> dict[str, Any]:
        """What `rif explain --json` prints."""
        from combination.output.proof_json import as_json

        return as_json(self._result, self._prefixes)

    def to_html(self) -> str:
        """What `rif explain --html` writes: a page that needs no other file."""
        from combination.output.html import as_html, page, title_of

        return page(title_of(self._outline), as_html(self._outline))

    def _repr_html_(self) -> str:
        """For a notebook, where the ids of its steps must differ from those in other cells."""
        from combination.output.html import as_html, fragment

        return fragment(as_html(self._outline, f"rif-{os.urandom(4).hex()}-"))

    def __str__(self) -> str:
        from combination.output.proof_outline import as_text

        return as_text(self._outline)

    def __repr__(self) -> str:
        return f"<Explanation: {self.verdict.answer}>"

    def __bool__(self) -> bool:
        return bool(self.verdict)

    @cached_property
    def _outline(self) -> "Outline":
        from combination.output.proof_outline import outline

        return outline(self._result, self._prefixes)
