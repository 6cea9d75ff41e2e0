"""Safeness (RIF-Core, section 6.1): whichever way the condition holds, it binds every variable.

The definition speaks of each disjunct of the normal form, which may be exponentially large. Here
bindings are propagated through the rule as written. Only where that leaves a variable unbound is
an Or split into cases, and only among the formulas that share such variables.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

from rif import model
from rif.builtins import Registry
from rif.checks.calls import builtin_of
from rif.errors import Fault
from rif.support.components import components
from rif.syntax import show
from rif.syntax.normalise import is_bare_call

MAX_STEPS = 500_000  # spent on the cases of one rule; deciding safeness is hard in general

_Variables: TypeAlias = frozenset[int]
_Scope: TypeAlias = Mapping[str, int]
_NONE: _Variables = frozenset()


class _Link(NamedTuple):
    """Binds all its variables once those that it needs are bound."""

    variables: _Variables
    needs: _Variables


class _Choice(NamedTuple):
    """An Or: one of its branches holds, and each is a conjunction."""

    variables: _Variables
    branches: Sequence[Sequence["_Part"]]


_Part: TypeAlias = _Link | _Choice


def plainly_safe(clause: model.Clause, nodes: Sequence[model.Node]) -> bool:
    """Whether each variable is itself an argument of a conjunct that is matched against facts.

    `nodes` are all of the clause's.
    """
    unbound = {node.name for node in nodes if isinstance(node, model.Var)}
    if unbound and isinstance(clause, model.Implies) and model.Exists not in map(type, nodes):
        for part in clause.body.formulas if isinstance(clause.body, model.And) else (clause.body,):
            args: Iterable[model.Term] = ()
            if isinstance(part, model.Frame):
                args = chain((part.object,), *part.slots)
            elif isinstance(part, model.Member):
                args = part.instance, part.cls
            elif isinstance(part, model.Atom) and not is_bare_call(part):
                args = part.args
            unbound.difference_update([arg.name for arg in args if isinstance(arg, model.Var)])
    return not unbound


def safeness_faults(clause: model.Clause, builtins: Registry) -> Iterator[Fault]:
    """The faults that make a rule or fact unsafe: variables that its body does not bind."""
    head, body = (
        (clause.head, clause.body) if isinstance(clause, model.Implies) else (clause, model.And())
    )
    links = _Links(builtins)
    needed = links.concluded(head)
    wanted = [_Link(one, one) for one in (frozenset([v]) for v in needed)]
    parts = links.of(body, {})
    if parts is None or not links.first:
        return
    unbound, decided = _search([*wanted, *parts])
    for variable in map(links.first.__getitem__, sorted(unbound)):
        message = f"the rule is not safe: its condition can hold without binding {show(variable)}"
        hint = "use it in an atom or frame of the condition, in every branch of an Or"
        yield Fault("core-unsafe", message, variable.at, hint)
    if not (decided or unbound):
        message = "the rule has too many interdependent Or formulas to be shown safe"
        yield Fault("core-undecided", message, clause.at, "split it into several rules")


class _Links:
    """Reduces formulas to how they bind variables, which it numbers apart."""

    def __init__(self, builtins: Registry) -> None:
        self._builtins = builtins
        self.first: dict[int, model.Var] = {}  # each variable's first use
        self._free: dict[str, int] = {}
        self._count = 0

    def of(self, formula: model.Formula, scope: _Scope) -> list[_Part] | None:
        """The parts of the formula as a conjunction; None if it has no disjunct, like Or()."""
        match formula:
            case model.And(formulas):
                conjuncts = [self.of(part, scope) for part in formulas]
                return None if None in conjuncts else [p for c in conjuncts for p in c or ()]
            case model.Or(formulas):
                branches = [b for part in formulas if (b := self.of(part, scope)) is not None]
                variables = _NONE.union(*(part.variables for b in branches for part in b))
                return [_Choice(variables, branches)] if branches else None
            case model.Exists(declared, inner):
                return self.of(inner, {**scope, **{v.name: self._fresh() for v in declared}})
            case model.Equal(left, right):
                return [self._solving(left, [right], scope), self._solving(right, [left], scope)]
            case model.ExternalAtom(call):
                return self._call(call, scope)
            case model.Atom() if is_bare_call(formula):
                return self._call(formula, scope)
        matched, computed = self._split(formula, scope)
        return [_Link(matched, _NONE), _Link(computed, computed)]

    def concluded(self, head: model.Formula) -> _Variables:
        """The variables of a conclusion, without those that it makes itself."""
        if not isinstance(head, model.Exists):
            return self.variables([head], {})
        made = {variable.name: self._fresh() for variable in head.variables}
        return self.variables([head.formula], made).difference(made.values())

    def variables(self, nodes: Iterable[model.Node], scope: _Scope) -> _Variables:
        found = (part for node in nodes for part in model.walk(node) if isinstance(part, model.Var))
        return frozenset(self._number(variable, scope) for variable in found)

    def _call(self, call: model.Atom, scope: _Scope) -> list[_Part]:
        builtin, args = builtin_of(call, self._builtins), call.args
        every = self.variables(args, scope)
        solvable = [free for free in (builtin.solvers if builtin else ()) if free < len(args)]
        patterns = [self._solving(args[i], args[:i] + args[i + 1 :], scope) for i in solvable]
        for direction in builtin.directions if builtin else ():
            outputs = direction.outputs(len(args))
            inputs = [arg for position, arg in enumerate(args) if position not in outputs]
            patterns += (self._solving(args[i], inputs, scope) for i in outputs if i < len(args))
        return [_Link(every, every), *patterns]

    def _solving(self, unknown: model.Term, known: Iterable[model.Term], scope: _Scope) -> _Link:
        matched, computed = self._split(unknown, scope)
        needs = computed | self.variables(known, scope)
        return _Link(matched | needs, needs)

    def _split(self, root: model.Node, scope: _Scope) -> tuple[_Variables, _Variables]:
        """The variables that matching the node binds, and those inside its calls of built-ins."""
        matched: set[int] = set()
        computed: set[int] = set()
        in_call = 0  # how many of the nodes to come lie inside the last outermost call
        for node in model.walk(root):
            if isinstance(node, model.Var):
                (computed if in_call else matched).add(self._number(node, scope))
            if in_call:
                in_call -= 1
            elif isinstance(node, model.ExternalExpr) or (
                isinstance(node, model.Expr) and is_bare_call(node)
            ):
                in_call = sum(1 for _ in model.walk(node)) - 1
        return frozenset(matched), frozenset(computed)

    def _number(self, variable: model.Var, scope: _Scope) -> int:
        name = variable.name
        if name not in scope and name not in self._free:
            self._free[name] = self._fresh()
        number = scope[name] if name in scope else self._free[name]
        self.first.setdefault(number, variable)
        return number

    def _fresh(self) -> int:
        self._count += 1
        return self._count


def _search(parts: Sequence[_Part]) -> tuple[set[int], bool]:
    """The variables that some disjunct leaves unbound, and whether all cases were seen."""
    unbound: set[int] = set()
    cases: list[tuple[Sequence[_Part], Sequence[_Part], _Variables]] = [(parts, (), _NONE)]
    steps = None  # the first propagation is free, so size alone never exhausts the budget
    while cases:
        if steps is not None and steps > MAX_STEPS:
            return unbound, False
        others, branch, known = cases.pop()
        case = [*others, *branch]
        if all(part.variables - known <= unbound for part in case):
            continue
        flow = _Flow(case, known)
        steps = 0 if steps is None else steps + flow.size
        for group in _independent(case, flow.bound):
            variables = _NONE.union(*(part.variables for part in group))
            if (variables & flow.doubtful) <= unbound:
                continue
            choice = next((part for part in group if isinstance(part, _Choice)), None)
            if choice is None:
                unbound |= variables - flow.bound
            else:
                rest = [part for part in group if part is not choice]
                cases += [(rest, branch, variables & flow.bound) for branch in choice.branches]
    return unbound, True


class _Flow:
    """What a conjunction binds whichever branches hold, found in one pass as for Horn clauses.

    A fact is a variable that is bound in a place: the conjunction itself, or a branch below it.
    `bound` holds those of the conjunction, and `doubtful` those not shown bound wherever used.
    """

    def __init__(self, parts: Sequence[_Part], known: _Variables) -> None:
        self._waiting: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        self._missing: list[int] = []
        self._gives: list[list[tuple[int, int]]] = []
        self._agenda = [(0, variable) for variable in known]
        self.size = 0
        used = self._add_clauses(parts)
        facts: set[tuple[int, int]] = set()
        while self._agenda:
            if (fact := self._agenda.pop()) not in facts:
                facts.add(fact)
                for clause in self._waiting.get(fact, ()):
                    self._missing[clause] -= 1
                    if not self._missing[clause]:
                        self._agenda += self._gives[clause]
        self.bound = frozenset(variable for place, variable in facts if place == 0)
        self.doubtful = frozenset(variable for _, variable in used - facts)

    def _add_clauses(self, parts: Sequence[_Part]) -> set[tuple[int, int]]:
        used: set[tuple[int, int]] = set()
        places = [parts]
        for place, conjunction in enumerate(places):
            for part in conjunction:
                if isinstance(part, _Link):
                    gives = [(place, variable) for variable in part.variables]
                    used.update(gives)
                    self._add([(place, variable) for variable in part.needs], gives)
                    continue
                below: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
                for branch in part.branches:
                    for variable in _NONE.union(*(inner.variables for inner in branch)):
                        below[variable].append((len(places), variable))
                    places.append(branch)
                for variable, facts in below.items():
                    self._add([(place, variable)], facts)
                    if len(facts) == len(part.branches):
                        self._add(facts, [(place, variable)])
        return used

    def _add(self, needs: Sequence[tuple[int, int]], gives: list[tuple[int, int]]) -> None:
        self.size += 1 + len(needs) + len(gives)
        if not needs:
            self._agenda += gives
        for fact in needs:
            self._waiting[fact].append(len(self._missing))
        self._missing.append(len(needs))
        self._gives.append(gives)


def _independent(parts: Sequence[_Part], bound: _Variables) -> Iterator[list[_Part]]:
    """The parts that have unbound variables, in groups that share none."""
    keys = [part.variables - bound for part in parts]
    return ([parts[i] for i in sorted(group)] for group in components(keys) if keys[group[0]])
