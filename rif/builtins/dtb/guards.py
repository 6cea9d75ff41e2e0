"""`pred:is-literal-T` and `pred:is-literal-not-T`. Both hold of data values only."""

from functools import partial

from rif.builtins.builtin import Builtin, Family
from rif.builtins.terms import ARGUMENT_TYPES, Term, is_value
from rif.datatypes import SUPPORTED_DATATYPES, contains
from rif.vocabulary import PRED


def _test(datatype: str, is_member: bool, term: Term) -> bool:
    return is_value(term) and contains(datatype, term) == is_member


def _guard(datatype: str, is_member: bool) -> Builtin:
    name = ("is-literal-" if is_member else "is-literal-not-") + datatype.partition("#")[2]
    test = partial(_test, datatype, is_member)
    return Builtin(PRED + name, True, 1, 1, (ARGUMENT_TYPES,), test, guard=(datatype, is_member))


family = Family()
family.members.extend(
    _guard(datatype, is_member)
    for datatype in sorted(SUPPORTED_DATATYPES)
    for is_member in (True, False)
)
