"""Goal direction by magic sets: a rule fires only for arguments that something has asked for.

The restricted rules write to the original predicates, so whatever they derive is in the closure.
Rules that derive an equality or a clash bear on every question, and are never restricted.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rif.lowering.binding import can_run
from rif.lowering.program import (
    Absent,
    Argument,
    Atom,
    Demand,
    Fixed,
    Literal,
    Predicate,
    Rule,
    Variable,
    is_partitioned,
)
from rif.terms import Compound

_UNRESTRICTED = (Fixed.EQUAL, Fixed.FALSE)
_LONGEST_CONTEXT = 32  # atoms; each demand repeats those before it, which is quadratic


def magic_sets(rules: Sequence[Rule], wanted: Iterable[Atom]) -> Iterator[Rule | Atom]:
    """The rules and first demands that derive every fact that matches a wanted atom.

    They come one by one, as there can be exponentially many in the arity of a predicate.
    """
    restriction = _Restriction(rules)
    for atom in wanted:
        if demand := restriction.ask(atom, set()):
            yield demand
    for rule in rules:
        if heads := tuple(head for head in rule.heads if head.predicate in _UNRESTRICTED):
            yield from restriction.rewrite(Rule(heads, rule.body, rule.origin), None)
    while restriction.waiting:
        rule, guard = restriction.waiting.pop()
        yield from restriction.rewrite(rule, guard)


def _property(atom: Atom) -> Argument | None:
    """The constant property of a frame; else None. Unlike constants, two compounds may be one."""
    if is_partitioned(atom.predicate) and not isinstance(atom.args[0], Variable | Compound):
        return atom.args[0]
    return None


class _Restriction:
    """The state of the rewriting: the demands so far, and the rules yet to be guarded."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.waiting: list[tuple[Rule, Atom]] = []
        self._asked: set[tuple[Demand, Argument | None]] = set()
        self._guarded: set[tuple[int, Demand]] = set()
        # Equality can make any two properties one, and then a property rules out no head.
        self._by_property = not any(h.predicate is Fixed.EQUAL for r in rules for h in r.heads)
        self._deriving: dict[Predicate, dict[Argument | None, list[Rule]]] = {}
        for rule in rules:
            for head in rule.heads:
                by_property = self._deriving.setdefault(head.predicate, {})
                single = Rule((head,), rule.body, rule.origin)
                by_property.setdefault(self._key(head), []).append(single)

    def _key(self, atom: Atom) -> Argument | None:
        return _property(atom) if self._by_property else None

    def _rules_for(self, atom: Atom) -> list[list[Rule]]:
        by_property = self._deriving.get(atom.predicate, {})
        key = self._key(atom)
        return [
            by_property[k]
            for k in (by_property if key is None else (key, None))
            if k in by_property
        ]

    def ask(self, atom: Atom, bound: set[Variable], apart: tuple[int, ...] = ()) -> Atom | None:
        """The demand for this atom, whose rules are queued; None if no rule derives it."""
        groups = self._rules_for(atom)
        if not groups:
            return None
        given = tuple(
            p for p, a in enumerate(atom.args) if not isinstance(a, Variable) or a in bound
        )
        demand = Demand(atom.predicate, given, apart)
        if (demand, self._key(atom)) not in self._asked:
            self._asked.add((demand, self._key(atom)))
            for rule in (rule for group in groups for rule in group):
                is_useless = len({rule.heads[0].args[position] for position in apart}) == 1
                if not is_useless and (id(rule), demand) not in self._guarded:
                    self._guarded.add((id(rule), demand))
                    self.waiting.append((rule, _demand_for(rule.heads[0], demand)))
        return _demand_for(atom, demand)

    def rewrite(self, rule: Rule, guard: Atom | None) -> Iterator[Rule]:
        """The guarded rule, and for each derived atom of its body the rule that asks for it."""
        yield Rule(rule.heads, (guard, *rule.body) if guard else rule.body, rule.origin)
        uses = Counter(v for part in (*rule.heads, *rule.body) for v in set(part.variables))
        atoms = list(rule.atoms())
        for start in range(0, len(atoms), _LONGEST_CONTEXT):
            yield from self._ask_in_turn(atoms[start : start + _LONGEST_CONTEXT], rule, guard, uses)

    def _ask_in_turn(
        self, atoms: list[Atom], rule: Rule, guard: Atom | None, uses: Counter[Variable]
    ) -> Iterator[Rule]:
        before: list[Literal] = [guard] if guard else []
        bound = set(guard.variables) if guard else set()
        calls, idle = list(rule.calls()), list(rule.idle_when_equal())
        while atoms:
            while call := next((call for call in calls if can_run(call, bound)), None):
                calls.remove(call)
                before.append(call)
                bound.update(call.variables)
            atom = min(atoms, key=lambda atom: self._breadth(atom, bound))
            atoms.remove(atom)
            demand = self.ask(atom, bound, _apart(atom, idle))
            if demand and demand != guard:
                free = set(atom.variables) - bound
                # Where any one match will do, ask only if there is none.
                one_will_do = free and all(uses[variable] == 1 for variable in free)
                unless = (Absent(atom.predicate, args=atom.args),) if one_will_do else ()
                yield Rule((demand,), (*before, *unless), rule.origin)
            before.append(atom)
            bound.update(atom.variables)

    def _breadth(self, atom: Atom, bound: set[Variable]) -> tuple[int, ...]:
        """Orders atoms by how much asking for them now would ask for."""
        free = [isinstance(arg, Variable) and arg not in bound for arg in atom.args]
        any_property = is_partitioned(atom.predicate) and free.pop(0)
        args = atom.args[len(atom.args) - len(free) :]
        joined = not any(free) or any(isinstance(a, Variable) and a in bound for a in args)
        reach = 0 if joined else 2 if all(free) else 1
        return reach, bool(self._rules_for(atom)), any_property, sum(free), *free[:1]


def _apart(atom: Atom, idle: Sequence[tuple[Argument, Argument]]) -> tuple[int, ...]:
    """The positions at which the atom's arguments must differ for its rule to give anything new.

    That every class is its own subclass is then never asked, nor all that makes something a class.
    """
    pairs = (pair for pair in idle if all(arg in atom.args for arg in pair))
    return tuple(sorted(map(atom.args.index, next(pairs, ()))))


def _demand_for(atom: Atom, demand: Demand) -> Atom:
    return Atom(demand, args=tuple(atom.args[position] for position in demand.given))
