"""What the writers of SWRL and N3 share: neither language has Or, Exists or much else of RIF."""

from collections.abc import Callable, Iterable
from itertools import count
from typing import TypeAlias, TypeVar

from embedding import trees
from embedding.languages import rule_names
from rif import model, terms
from rif.datatypes import SUPPORTED_DATATYPES
from rif.errors import Fault, InputError, reject
from rif.rewriting import replace_variables
from rif.syntax import show

_MOST_CASES = 1000  # rules for one whose body has Or

Case: TypeAlias = list[model.Formula]
_Converted = TypeVar("_Converted")


class NotExpressible(Exception):
    """Raised for a construct that the target language lacks.

    The arguments are a description of the construct, its node, and perhaps a hint.
    """


def convert_each(
    document: model.Document, target: str, convert: Callable[[model.Rule], Iterable[_Converted]]
) -> list[_Converted]:
    """Convert each rule, and raise one InputError for all that `target` cannot express."""
    found, faults = list[_Converted](), list[Fault]()
    for rule in model.rules(document):
        try:
            found += convert(rule)
        except NotExpressible as error:
            what, node, *hint = error.args
            message = (
                f"{rule_names.title(rule, document.prefixes)} has {what}, which {target} lacks:"
            )
            shown = show(node, document.prefixes)
            faults.append(Fault("cannot-convert", f"{message} {shown}", node.at or rule.at, *hint))
        except InputError as error:
            faults += error.faults
    reject(faults)
    return found


def cases(formula: model.Formula, taken: set[str]) -> list[Case]:
    """The disjunctive normal form, with a name of its own for each variable of an Exists."""
    found: list[Case] = [[]]
    for part in trees.conjuncts(formula):
        if isinstance(part, model.Or):
            ways = [case for branch in part.formulas for case in cases(branch, taken)]
        elif isinstance(part, model.Exists):
            inner = (node for node in model.walk(part.formula) if isinstance(node, model.Exists))
            nested = {variable.name for exists in inner for variable in exists.variables}
            renamed = {v.name: model.Var(_fresh(v.name, taken, nested)) for v in part.variables}
            ways = cases(replace_variables(part.formula, renamed), taken)
        else:
            ways = [[part]]
        if len(found) * len(ways) > _MOST_CASES:
            raise NotExpressible(f"an Or that would take over {_MOST_CASES:,} rules", part)
        found = [case + way for case in found for way in ways]
    return found


def _fresh(stem: str, taken: set[str], avoided: set[str]) -> str:
    names = (f"{stem}{n if n > 1 else ''}" for n in count(1))
    name = next(name for name in names if name not in taken and name not in avoided)
    taken.add(name)
    return name


def is_false(formula: model.Formula) -> bool:
    """Whether it equates two different values."""
    match formula:
        case model.Equal(model.Const() as left, model.Const() as right):
            if {left.symspace, right.symspace} <= SUPPORTED_DATATYPES:
                one, other = (
                    terms.literal(c.lexical, c.symspace, SUPPORTED_DATATYPES) for c in (left, right)
                )
                return one != other
    return False
