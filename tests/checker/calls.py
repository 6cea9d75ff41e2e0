"""Built-in calls, evaluated again."""

from contextlib import suppress

from rif.builtins import (
    STANDARD,
    Individual,
    NewIri,
    OutsideDomain,
    TooLarge,
    Undetermined,
)
from rif.terms import Opaque
from tests.checker.terms import Rejected, Term, closed_list, iri, require

_NO_VALUE = (OutsideDomain, Undetermined, TooLarge)


def result_of(call):
    """A term for a function, and a truth value for a predicate."""
    builtin, things = STANDARD.get(call.label), []
    require(builtin and builtin.is_predicate == (call.kind == "test"), "there is no such built-in")

    def individual(term):
        things.extend([] if term in things else [term])
        names = (term.label,) if term.kind == "iri" else ()
        literal = term.label if term.kind == "opaque" else None
        return Individual(things.index(term), names, 1, literal)

    def argument(term):
        if term.kind == "list":
            return tuple(map(argument, term.args))
        return term.label if term.kind == "value" else individual(term)

    def result(found):
        match found:
            case Individual(key):
                return things[key]
            case NewIri(text):
                return iri(text)
            case tuple():
                return closed_list(map(result, found))
        return Term("opaque" if isinstance(found, Opaque) else "value", found)

    def is_solution(direction):
        """A relation that computes an IRI cannot tell whether a given thing has it."""
        outputs = direction.outputs(len(args))
        inputs = [arg for place, arg in enumerate(args) if place not in outputs]
        wanted = [call.args[place] for place in outputs]
        with suppress(*_NO_VALUE):
            found = direction.solve(inputs, len(outputs)) if outputs else ()
            return any([*map(result, row)] == wanted for row in found)

    args = [
        individual(term) if place in builtin.by_name else argument(term)
        for place, term in enumerate(call.args)
    ]
    if any(map(is_solution, builtin.directions)):
        return True
    try:
        found = builtin.apply(*args)
    except _NO_VALUE as outcome:
        raise Rejected(f"the call has no value: {outcome}") from None
    return bool(found) if builtin.is_predicate else result(found)
