"""Built-ins without a prefix, as Protégé shows them: `lessThan(?s, 50)`."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.undeclared import needs_value
from embedding.owl import model as owl
from embedding.rdf import RdfLiteral
from rif.builtins import Builtin

_COMPARISONS = ("greaterThan", "greaterThanOrEqual", "lessThan", "lessThanOrEqual", "notEqual")


def with_builtins(rule: swrl.Rule, builtins: Mapping[str, Builtin]) -> swrl.Rule:
    """The rule with a call for each atom of its body that has one of these IRIs, and can be one."""
    others = (a for a in (*rule.body, *rule.head) if swrl.predicate_of(a) not in builtins)
    individuals = {term for atom in others for term in swrl.individuals_of(atom)}

    def read(place: int, atom: swrl.Atom) -> swrl.Atom:
        if builtin := builtins.get(swrl.predicate_of(atom) or ""):
            bound = swrl.variables_of((*rule.body[:place], *rule.body[place + 1 :]))
            if _is_call(builtin, swrl.terms_of(atom), bound, individuals):
                return swrl.Call(builtin.iri, swrl.terms_of(atom))
        return atom

    return replace(rule, body=tuple(read(*placed) for placed in enumerate(rule.body)))


def _is_call(
    builtin: Builtin,
    args: tuple[swrl.Term, ...],
    bound: Collection[swrl.Variable],
    individuals: Collection[swrl.Term],
) -> bool:
    """A plain word, such as `contains` or `length`, is as likely a property that has no data yet.

    It is the built-in if it is given values, and the rest of the body supplies its inputs.
    """
    name = builtin.iri.partition("#")[2]
    if name in _COMPARISONS:
        return True
    if not name.islower():
        if not builtin.takes(len(args)):
            return False
        values = (arg for n, arg in enumerate(args) if needs_value(builtin, n))
        return not any(arg in individuals for arg in values)
    if any(isinstance(arg, str | owl.Anonymous) for arg in args):
        return False
    unbound = [
        n for n, arg in enumerate(args) if isinstance(arg, swrl.Variable) and arg not in bound
    ]
    outputs = [(), *(direction.outputs(len(args)) for direction in builtin.directions)]
    gives_anything = name in ("member", "first", "equal")
    values = (arg for arg in args[gives_anything:] if not isinstance(arg, RdfLiteral))
    return (
        builtin.takes(len(args))
        and any(set(unbound) <= set(own) for own in outputs)
        and not any(arg in individuals for arg in values)
    )
