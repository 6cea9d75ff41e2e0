"""The passes from syntax trees to the rules that the engine runs, in their order.

    entry           pass                    what it does
    Flattening      flatten                 turns nested terms into calls
                    choose_directions       fixes what each call of a SWRL or N3 relation computes
                    restrict_chase          turns an existential head into rules
    lower           unfold_implicit         tries unstored axioms where a condition asks for them
                    goal_rules              turns a goal into rules (`boolean_query` only)
                    split_disjunctions      removes Or
                    unify_variables         removes the equalities of a body
    for_closure     lazy_rules              puts off what holds of every term
    or for_goal     magic_sets              restricts the rules to what a goal needs
    for_engine      linearise_transitivity  extends paths by one link at a time
                    guard_variables         makes every rule safe

Only this module runs a pass.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count, islice

from rif import model
from rif.builtins import Registry
from rif.lowering.choose_directions import choose_directions
from rif.lowering.flatten import Flattener
from rif.lowering.goal_rules import goal_rules
from rif.lowering.guard_variables import guard_variables
from rif.lowering.lazy_rules import LazyRules as LazyRules
from rif.lowering.linearise_transitivity import linearise_transitivity
from rif.lowering.magic_sets import magic_sets
from rif.lowering.program import (
    Atom,
    Auxiliary,
    Clause,
    Fixed,
    Goal,
    Origin,
    Part,
    Program,
    Question,
    Rule,
    Variable,
)
from rif.lowering.restrict_chase import restrict_chase
from rif.lowering.split_disjunctions import split_disjunctions
from rif.lowering.unfold_implicit import unfold_implicit
from rif.lowering.unify_variables import unify_variables
from rif.terms import Iri

_RULES_AT_ONCE = 64


class Flattening:
    """The passes from the syntax trees of one document or goal to flat clauses.

    The arguments are those of `Flattener`.
    """

    def __init__(
        self, scope: int, datatypes: Collection[str], member: Iri | None, builtins: Registry
    ) -> None:
        self._flattener = Flattener(scope, datatypes, member, builtins)
        self._chase_names = (f"made{scope}-{number}" for number in count(1))
        self.symbols = self._flattener.symbols

    def rule(self, rule: model.Rule, origin: Origin) -> Iterator[Clause]:
        """The clauses of a rule or a fact."""
        self._flattener.begin_rule()
        while isinstance(rule, model.Forall):
            rule = rule.clause
        head, body = (rule.head, rule.body) if isinstance(rule, model.Implies) else (rule, None)
        condition = () if body is None else tuple(self.condition(body))
        if not isinstance(head, model.Exists):
            return self._flattener.conclusion(head, condition, origin)
        atoms, variables = self._flattener.existential(head)
        return restrict_chase(Clause(atoms, condition, origin), variables, next(self._chase_names))

    def condition(self, formula: model.Formula) -> list[Part]:
        """The flat body for a condition."""
        return choose_directions(self._flattener.condition(formula), self._flattener.fresh)


def lower(clauses: Iterable[Clause], implicit: Sequence[Rule] = ()) -> Program:
    """Flat clauses as facts and Horn rules, which may be unsafe.

    The `implicit` rules are unfolded in every clause that is no axiom.
    """
    facts: list[Atom] = []
    rules: list[Rule] = []
    for clause in clauses:
        if not clause.body and all(map(_is_fact, clause.heads)):
            facts += clause.heads
            continue
        body = clause.body if clause.origin.is_axiom else unfold_implicit(clause.body, implicit)
        for rule in split_disjunctions(clause._replace(body=body)):
            rules += unify_variables(rule)
    return Program(tuple(facts), tuple(rules))


def boolean_query(goal: Goal, implicit: Sequence[Rule]) -> Question:
    """Lower the question whether a goal holds."""
    clauses, atoms = goal_rules(unfold_implicit(goal.condition, implicit), goal.origin)
    return Question(lower([*goal.assuming, *clauses]), goal=atoms)


def select_query(variables: Sequence[Variable], goal: Goal, implicit: Sequence[Rule]) -> Question:
    """Lower the question for which values of the variables a goal holds."""
    answer = Atom(Auxiliary("answer", is_read=False), args=tuple(variables))
    clause = Clause((answer,), unfold_implicit(goal.condition, implicit), goal.origin)
    return Question(lower([*goal.assuming, clause]), select=answer)


def for_closure(rules: Sequence[Rule]) -> tuple[Program, LazyRules]:
    """Lowered rules with the trivial ones dormant, and what `for_engine` needs to add more."""
    lazy = LazyRules(rules)
    facts, waking = lazy.start()
    return Program(facts, (*waking, *lazy.apply(rules))), lazy


def for_goal(rules: Sequence[Rule], question: Question) -> Iterator[Program]:
    """Lowered rules and the question's own, restricted to what it needs.

    They come in batches, between which the caller can check its budget.
    """
    restricted = magic_sets((*rules, *question.program.rules), question.wanted)
    while batch := list(islice(restricted, _RULES_AT_ONCE)):
        facts = tuple(item for item in batch if isinstance(item, Atom))
        yield Program(facts, tuple(item for item in batch if isinstance(item, Rule)))


def for_engine(
    rules: Iterable[Rule], lazy: LazyRules | None = None, *, linear: bool = False
) -> Iterator[Rule]:
    """Safe rules that can be compiled. With `linear`, transitivity is linearised.

    Rules that join a program from `for_closure` must come with its `lazy`.
    """
    if lazy:
        rules = lazy.apply(rules)
    if linear:
        rules = (made for rule in rules for made in linearise_transitivity(rule))
    return map(guard_variables, rules)


def _is_fact(atom: Atom) -> bool:
    return atom.predicate not in (Fixed.EQUAL, Fixed.FALSE) and not atom.variables
