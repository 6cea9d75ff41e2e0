"""The warning that a goal is entailed only because everything is."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rif.errors import Fault
from rif.reasoning.verdict import Clash

if TYPE_CHECKING:
    from embedding.reasoning.clash_sources import Statement

_MOST = 20  # statements
_LONGEST = 300  # characters of each


def clash_warning(clash: Clash, statements: Sequence["Statement"]) -> Fault:
    """The warning, with the statements behind the clash, or without any the clash itself."""
    lines = ["the premises contradict each other, so this goal is entailed, like any other"]
    if statements:
        lines.append(f"  {clash.title} finds a clash, which rests on:")
        for text, place in statements[:_MOST]:
            cut = text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."
            lines.append(f"    {cut}  ({place})")
        if len(statements) > _MOST:
            lines.append(f"    and {len(statements) - _MOST:,} more")
    else:
        lines += (f"  {line}" for line in str(clash).split("\n"))
    hint = "correct or remove one of these; explain() with no goal shows each step"
    return Fault("entailed-by-clash", "\n".join(lines), hint=hint)
