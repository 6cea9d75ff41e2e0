"""Turn a head that says that things exist into rules, by the restricted chase.

New blank nodes are made only where the whole head has no match, and only once the other rules have
had their chance to give it one.
"""

from collections.abc import Iterator, Sequence

from rif.lowering.program import (
    Absent,
    Atom,
    Auxiliary,
    Call,
    Clause,
    Fresh,
    Variable,
    variables_of,
)


def restrict_chase(clause: Clause, existential: Sequence[Variable], name: str) -> Iterator[Clause]:
    """The clauses for one whose heads hold the existential variables. `name` is unique to it."""
    heads, body, origin = clause
    frontier = tuple(v for v in variables_of(heads) if v not in existential)
    needed = Atom(Auxiliary("needed"), args=frontier)
    met = Atom(Auxiliary("met"), args=frontier)
    yield Clause((needed,), body, origin)
    yield Clause((met,), (needed, *heads), origin)
    making = (Call(Fresh(f"{name}-{n}"), args=(*frontier, v)) for n, v in enumerate(existential))
    yield Clause(heads, (needed, Absent(met.predicate, args=frontier), *making), origin)
