"""Make transitivity linear: extend paths by one link, where joining two paths would be cubic.

A fact becomes a link unless it is known to be a path of links already. So every fact is such a
path, whenever that is looked at, and every such path is a fact.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from rif.lowering.program import (
    Absent,
    Atom,
    Auxiliary,
    Rule,
    Variable,
    is_partitioned,
    variables_of,
)


def linearise_transitivity(rule: Rule) -> Iterator[Rule]:
    """Two linear rules in place of a transitivity rule, and any other rule as it is.

    Further atoms in its body may say which properties are transitive.
    """
    head = rule.heads[0]
    partitioned = is_partitioned(head.predicate)
    own = [atom for atom in rule.atoms() if atom.predicate == head.predicate]
    is_plain = len(rule.heads) == 1 and all(isinstance(part, Atom) for part in rule.body)
    if is_plain and len(head.args) == 2 + partitioned and len(rule.body) <= 4:
        for first, second in permutations(own, 2):
            guards = [atom for atom in rule.atoms() if atom not in (first, second)]
            *key, x, y = first.args
            z = head.args[-1]
            ends = {x, y, z} - {*key, *variables_of(guards)}
            is_transitive = head.args == (*key, x, z) and second.args == (*key, y, z)
            if is_transitive and sum(isinstance(end, Variable) for end in ends) == 3:
                link = Auxiliary("link", is_partitioned=partitioned)
                path = Auxiliary("path", is_partitioned=partitioned)
                step = replace(first, predicate=link)
                is_new = Absent(path, deferred=False, args=first.args)
                heads = step, replace(first, predicate=path)
                yield Rule(heads, (*guards, first, is_new), rule.origin)
                heads = head, replace(head, predicate=path)
                yield Rule(heads, (step, replace(second, predicate=path)), rule.origin)
                return
    yield rule
