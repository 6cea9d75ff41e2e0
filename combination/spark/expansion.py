"""The rules of one atom, chained in advance, so that one pass gives all that follows from a fact.

Subclasses, subproperties, domains, ranges and inverses all specialise to such rules.
"""

from collections.abc import Iterable, Iterator, Set

from combination.spark import tuning
from combination.spark.patterns import (
    Fact,
    Instance,
    Mask,
    Pattern,
    Templates,
    first_columns,
    mask_of,
    substituted,
)
from combination.spark.schema import Schema


def expansion(instances: Iterable[Instance], schema: Schema, known: Set[Fact]) -> Templates:
    """Compose the one-atom rules into templates for all that each pattern implies.

    A chain ends at schema, which the driver takes up, and at a fact that is `known` to it.
    """
    rules = _Rules(instances)
    found: Templates = {}
    room = tuning.TEMPLATES
    for pattern, heads in rules.heads.items():
        templates: dict[Pattern, bool] = {}
        waiting = list(heads)
        while waiting:
            template = waiting.pop()
            if template == pattern or template in templates or template in known:
                continue
            room -= 1
            if schema.covers(template):
                templates[template] = True
            else:
                templates[template] = room > 0 and not rules.depend_on_values(template)
                waiting += rules.conclusions(template) if room > 0 else ()
        if templates:
            found[pattern] = templates
    return found


class _Rules:
    def __init__(self, instances: Iterable[Instance]) -> None:
        self.heads: dict[Pattern, list[Pattern]] = {}
        for (atom,), head in instances:
            indexes = first_columns(atom)
            self.heads.setdefault(substituted(atom, indexes), []).append(substituted(head, indexes))
        self._masks: dict[str | int, dict[Mask, dict[Pattern, Pattern]]] = {}  # by relation
        for pattern in self.heads:
            mask = mask_of(pattern)
            by_constants = self._masks.setdefault(pattern[0], {}).setdefault(mask, {})
            by_constants[_cells(pattern, mask.fixed)] = pattern
        self._projections: dict[tuple[str | int, Mask, tuple[int, ...]], set[Pattern]] = {}

    def conclusions(self, template: Pattern) -> Iterator[Pattern]:
        """Those of the rules that match whatever the template gives."""
        for mask, patterns in self._masks.get(template[0], {}).items():
            if _fits(template, mask) and (pattern := patterns.get(_cells(template, mask.fixed))):
                values = dict(enumerate(template))
                yield from (substituted(head, values) for head in self.heads[pattern])

    def depend_on_values(self, template: Pattern) -> bool:
        """Whether a rule may match some of what the template gives, and not the rest."""
        for mask, patterns in self._masks.get(template[0], {}).items():
            if not _fits(template, mask):
                both = tuple(index for index in mask.fixed if isinstance(template[index], str))
                if (key := (template[0], mask, both)) not in self._projections:
                    self._projections[key] = {_cells(own, both) for own in patterns.values()}
                if _cells(template, both) in self._projections[key]:
                    return True
        return False


def _cells(row: Pattern, indexes: Iterable[int]) -> Pattern:
    return tuple(row[index] for index in indexes)


def _fits(template: Pattern, mask: Mask) -> bool:
    is_fixed = all(isinstance(template[index], str) for index in mask.fixed)
    return is_fixed and all(template[one] == template[other] for one, other in mask.equal)
