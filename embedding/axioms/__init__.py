"""The axiom sets, as RIF files beside this one. A rule's label is its name in the specification.

The files share their local constants, so that one can read what another, or the host, states.
"""

from collections.abc import Collection, Iterator
from functools import cache
from itertools import combinations, permutations
from pathlib import Path

from rif import model
from rif.datatypes import REGIONS
from rif.input.source import Format, Source
from rif.rewriting import replace_constants
from rif.syntax import read_document
from rif.vocabulary import PRED, RIF_IRI, RIF_LOCAL, XS


@cache
def rules_of(name: str) -> tuple[model.Rule, ...]:
    """The rules of the axiom file with this name."""
    path = Path(__file__).with_name(f"{name}.rifps")
    return tuple(model.rules(read_document(Source.from_path(path, format=Format.RIF_PS))))


@cache
def instances(schema: str, datatype: str) -> tuple[model.Rule, ...]:
    """The rules of a file, with this datatype for the placeholder T."""
    name = datatype.partition("#")[2]
    iris = {
        XS + "T": datatype,
        PRED + "is-literal-T": f"{PRED}is-literal-{name}",
        PRED + "is-literal-not-T": f"{PRED}is-literal-not-{name}",
    }

    def instance(const: model.Const) -> model.Const:
        return _iri(iris[const.lexical]) if const.lexical in iris else const

    return tuple(replace_constants(rule, instance) for rule in rules_of(schema))


def value_space_facts(datatypes: Collection[str]) -> Iterator[model.Atom]:
    """The facts `_within` and `_disjoint` of datatypes, less those that follow from the others."""
    space = {d: {r.index for r in REGIONS if d in r.datatypes} for d in sorted(datatypes)}
    above = {d: {other for other in space if space[d] < space[other]} for d in space}
    for low, high in permutations(space, 2):
        if high in above[low] and not any(high in above[between] for between in above[low]):
            yield _fact("within", low, high)
    for one, other in combinations(space, 2):
        wider = [(up, other) for up in above[one]] + [(one, up) for up in above[other]]
        if not space[one] & space[other] and all(space[a] & space[b] for a, b in wider):
            yield _fact("disjoint", one, other)


def _fact(predicate: str, *iris: str) -> model.Atom:
    return model.Atom(model.Const(predicate, RIF_LOCAL), tuple(map(_iri, iris)))


def _iri(text: str) -> model.Const:
    return model.Const(text, RIF_IRI)
