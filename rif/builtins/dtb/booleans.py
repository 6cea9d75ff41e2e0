"""Functions and predicates on xsd:boolean."""

from rif.builtins.builtin import Family
from rif.datatypes import Boolean

family = Family()

family.add_comparisons(
    "boolean", ("equal", "less-than", "greater-than"), (Boolean,), lambda a, b: (a.value, b.value)
)


@family.function("not")
def _not(truth: Boolean) -> Boolean:
    return Boolean(not truth.value)
