"""The flat program of a combination, with keys for its terms and names for its relations."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from combination.spark import refusals
from combination.spark.keys import Keys, key_of, term_of
from combination.spark.patterns import EQUATION, STATED_EQUATION, Fact, Pattern, name_of
from embedding.reasoning.knowledge_base import KnowledgeBase
from embedding.regimes import Regime
from rif.errors import reject
from rif.lowering.binding import bound_by
from rif.lowering.pipeline import for_closure, for_engine
from rif.lowering.program import (
    MERGED,
    Argument,
    Atom,
    Auxiliary,
    Call,
    Fixed,
    Literal,
    Origin,
    Predicate,
    Relation,
    Rule,
    Test,
    Variable,
    variables_of,
)
from rif.lowering.program import Program as FlatProgram
from rif.reasoning import Budget
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.monitor import Monitor
from rif.support.components import components


class Program:
    """The lowered rules and facts of a regime, without its graphs, prepared for Spark.

    The rules are safe, and each states its equations in a relation of its own. Unless `everything`
    is wanted, the axioms that hold of every term are lazy. Raises `InputError` for what Spark
    cannot run.
    """

    def __init__(self, regime: Regime, *, everything: bool) -> None:
        reject(refusals.of_documents(regime))
        self.regime = regime.with_graphs(replace(regime.premises, tables=()))
        self.knowledge_base = KnowledgeBase.load(
            self.regime, bridged=True, budget=Budget(), monitor=Monitor()
        )
        self.start, rules, self.symbols = self.knowledge_base.new_reasoner(None).lowered
        self.has_equality = any(h.predicate is Fixed.EQUAL for rule in rules for h in rule.heads)
        faults = refusals.of_rules(rules, regime, has_equality=self.has_equality)
        reject(dict.fromkeys(faults))
        self.form_faults = [*dict.fromkeys(refusals.of_form_readers(rules, regime))]
        if self.form_faults and refusals.may_write_forms(rules, regime):
            reject(self.form_faults)
        self.names: dict[Predicate, str] = {}
        self.equations: dict[str, Origin] = {}  # by the name of their relation
        self._keys = Keys(self.start.dictionary)
        rules = tuple(map(self._evaluated, rules))
        closure, lazy = for_closure(rules)
        self.universal = [self.pattern(head, {}) for head in lazy.universal]
        guarded = for_engine(closure.rules)
        self.rules = [self._stating(part) for rule in guarded for part in _without_products(rule)]
        self.start.add(FlatProgram((*closure.facts, *lazy.awakening(axioms=everything).facts)))
        if any(isinstance(call.operator, Test) for rule in rules for call in rule.calls()):
            witnesses = (term_of(self._keys[number]) for number in self.start.witnesses.tolist())
            self.start.add(FlatProgram(tuple(Atom(Fixed.DOMAIN, args=(w,)) for w in witnesses)))
        atoms = [atom for rule in self.rules for atom in (*rule.heads, *rule.atoms())]
        for atom in atoms:
            self.name(atom.predicate)
        for predicate in self.start.predicates():
            self.name(predicate)
        self.merged = self.name(MERGED)
        self.facts = set(self.facts_of(self.start, self._keys))
        self.width = max(4, *map(len, self.facts), *(1 + len(atom.args) for atom in atoms))

    def name(self, predicate: Predicate) -> str:
        """The name of a predicate's relation, which is assigned at first use."""
        if isinstance(predicate, Relation):
            return self.names.setdefault(predicate, name_of(predicate))
        name = str(predicate) if isinstance(predicate, Fixed) else f"aux{len(self.names)}"
        return self.names.setdefault(predicate, name)

    def pattern(self, atom: Atom, variables: Mapping[Variable, int]) -> Pattern:
        """The atom as a pattern, with its variables numbered by `variables`, or else 0."""
        args = (variables.get(a, 0) if isinstance(a, Variable) else key_of(a) for a in atom.args)
        return self.name(atom.predicate), *args

    def facts_of(self, run: Evaluation, keys: Keys) -> Iterator[Fact]:
        """The facts of a local evaluation, as rows of keys."""
        for predicate, name in self.names.items():
            for table in run.facts(predicate):
                yield from ((name, *row) for row in keys.rows(*table))

    def _evaluated(self, rule: Rule) -> Rule:
        """With its value for each ground call."""

        def value(arg: Argument) -> Argument:
            if isinstance(arg, Variable):
                return arg
            return term_of(self._keys[self.start.intern(arg, rule.origin)])

        return with_arguments(rule, {arg: value(arg) for arg in rule.arguments})

    def _stating(self, rule: Rule) -> Rule:
        if all(head.predicate is not Fixed.EQUAL for head in rule.heads):
            return rule
        relation = Auxiliary("equated")
        start = EQUATION if rule.origin.is_axiom else STATED_EQUATION
        self.names[relation] = f"{start}{len(self.equations)}"
        self.equations[self.names[relation]] = rule.origin
        heads = (
            replace(head, predicate=relation) if head.predicate is Fixed.EQUAL else head
            for head in rule.heads
        )
        return Rule(tuple(heads), rule.body, rule.origin)


def with_arguments(rule: Rule, changes: Mapping[Argument, Argument]) -> Rule:
    """The rule with these arguments replaced in its heads and body."""

    def changed(args: Iterable[Argument]) -> tuple[Argument, ...]:
        return tuple(changes.get(arg, arg) for arg in args)

    heads = tuple(replace(head, args=changed(head.args)) for head in rule.heads)
    return Rule(heads, tuple(replace(p, args=changed(p.args)) for p in rule.body), rule.origin)


def reads_names(call: Call) -> bool:
    """Whether an equality can change what it gives, though its arguments stay as they are."""
    test = call.operator
    return isinstance(test, Test) and (bool(test.builtin.by_name) or test.builtin.reads_names)


def _without_products(rule: Rule) -> Iterator[Rule]:
    """Calls run after the joins. One that computes the key of a join gets a rule of its own."""
    atoms = list(rule.atoms()) if any(rule.calls()) else []
    parts = [[atoms[i] for i in sorted(g)] for g in components([a.variables for a in atoms])]
    for part in parts if len(parts) > 1 else ():
        bound = bound_by([*part, *rule.calls()])
        others = [atom for atom in atoms if atom not in part]
        if bound.intersection(variables_of(others)):
            first: list[Literal] = [*part]
            first += (call for call in rule.calls() if bound.issuperset(call.variables))
            rest = [literal for literal in rule.body if literal not in first]
            shared = tuple(v for v in variables_of((*rule.heads, *rest)) if v in bound)
            computed = Atom(Auxiliary("computed"), args=shared)
            yield Rule((computed,), tuple(first), rule.origin)
            yield from _without_products(Rule(rule.heads, (computed, *rest), rule.origin))
            return
    yield rule
