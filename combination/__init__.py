"""RIF rules with RDF graphs. Only the names below are public."""

from typing import TYPE_CHECKING

from rif.support.lazy_exports import lazy_exports

if TYPE_CHECKING:
    from combination.library import Combination, Incomplete, Unsatisfiable
    from combination.output.explanation import Explanation
    from rif.errors import BuiltinError, InputError, RifError, RifWarning
    from rif.reasoning.monitor import Progress
    from rif.reasoning.verdict import Answer, Clash, Undecided, Verdict

__all__ = [
    "Answer",
    "BuiltinError",
    "Clash",
    "Combination",
    "Explanation",
    "Incomplete",
    "InputError",
    "Progress",
    "RifError",
    "RifWarning",
    "Undecided",
    "Unsatisfiable",
    "Verdict",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__, "rif.errors", "combination.library", "rif.reasoning.verdict"
    )
