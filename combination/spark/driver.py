"""The driver's share: the local engine closes the schema, and the rules are specialised to it."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from combination.spark.builtin_stage import BuiltinRule, builtin_rule_of, run_to_the_end
from combination.spark.keys import Keys, key_of, term_of
from combination.spark.patterns import DOMAIN, FRAME, Fact, Instance, Pattern, substituted
from combination.spark.program import Program, with_arguments
from combination.spark.schema import Schema
from rif.lowering.binding import is_guard
from rif.lowering.program import (
    NOTABLE,
    Apart,
    Argument,
    Atom,
    Auxiliary,
    Call,
    Fixed,
    Literal,
    Rule,
    Same,
    Variable,
    variables_of,
)
from rif.lowering.program import Program as FlatProgram
from rif.reasoning.evaluation import Evaluation

_TERMS_OF_FRAMES = [Instance(((FRAME, 1, 2, 3),), (DOMAIN, column)) for column in (1, 2, 3)]


class _ResidualRule(NamedTuple):
    """The part of a rule left for Spark. `parameters` holds the values of its first variables."""

    parameters: Atom
    variables: int
    body: list[Pattern]
    heads: list[Pattern]
    is_over_terms: bool


class Driver:
    """The local reasoner on Spark's driver.

    Runs every rule that makes no new term, on the schema and the facts of the documents.

    It merges nothing. `roots` has the terms that Spark has replaced by others, and a new driver
    takes over when there are more.
    """

    def __init__(self, program: Program, schema: Schema, roots: Mapping[str, str]) -> None:
        self._program, self._roots = program, roots
        self.schema = schema.renamed(self.root)
        self.run = Evaluation(program.start.theory)
        self.facts: set[Fact] = set()
        self.builtin_rules: dict[str, BuiltinRule] = {}  # by the name of their matches
        self.rules = {f"match{n}": self._renamed(rule) for n, rule in enumerate(program.rules)}
        self._keys = Keys(self.run.dictionary)
        self._predicates = {name: predicate for predicate, name in program.names.items()}
        self._residues: list[_ResidualRule] = []
        self._universal = {
            (self.root(str(p)), self.root(str(o))) for _, p, _, o in program.universal
        }
        own = [rule for rule in self.rules.values() if all(map(_is_plain, rule.calls()))]
        queries = [query for item in self.rules.items() for query in self._split(*item)]
        self.run.add(FlatProgram(rules=(*own, *queries)))

    def root(self, key: str) -> str:
        """The key that represents this one's class of equal terms."""
        return self._roots.get(key, key)

    def renamed(self, fact: Fact) -> Fact:
        """The fact with each term replaced by its representative."""
        return fact[0], *map(self.root, fact[1:])

    @property
    def terms(self) -> set[str]:
        """The terms whose merging with another changes the driver's facts or rules."""
        constants = (arg for rule in self.rules.values() for arg in rule.arguments)
        named = (key_of(arg) for arg in constants if not isinstance(arg, Variable))
        symbols = (self.root(key_of(symbol)) for symbol in self._program.symbols)
        return {self.schema.type, *named, *symbols, *(k for fact in self.facts for k in fact[1:])}

    def learn(self, facts: Iterable[Fact]) -> bool:
        """Add the facts and run to the fixpoint. Returns whether any was new."""
        new = [fact for fact in facts if fact not in self.facts]
        atoms = (Atom(self._predicates[n], args=tuple(map(term_of, keys))) for n, *keys in new)
        if new:
            self.run.add(FlatProgram(tuple(atoms)))
            run_to_the_end(self.run)
            self.facts = set(map(self.renamed, self._program.facts_of(self.run, self._keys)))
        return bool(new)

    def instances(self) -> set[Instance]:
        """The rules that Spark must run, given the schema so far."""
        found = {instance for residue in self._residues for instance in self._instances(residue)}
        reads_terms = any(atom[0] == DOMAIN for instance in found for atom in instance.body)
        return found.union(_TERMS_OF_FRAMES if reads_terms else ())

    def _instances(self, residue: _ResidualRule) -> Iterator[Instance]:
        open_variables: dict[int, str | int] = {n: n for n in range(residue.variables)}
        for table in self.run.facts(residue.parameters.predicate):
            for row in self._keys.rows(*table):
                values = open_variables | dict(enumerate(map(self.root, row)))
                body = tuple(dict.fromkeys(substituted(atom, values) for atom in residue.body))
                for head in (substituted(head, values) for head in residue.heads):
                    # A lazy rule gives these to every term, once something can read them.
                    is_universal = head[0] == FRAME and (head[1], head[3]) in self._universal
                    if head not in body and (residue.is_over_terms or not is_universal):
                        yield Instance(body, head)

    def _renamed(self, rule: Rule) -> Rule:
        keys = {arg: key_of(arg) for arg in rule.arguments if not isinstance(arg, Variable)}
        changes: dict[Argument, Argument] = {
            arg: term_of(self._roots[key]) for arg, key in keys.items() if key in self._roots
        }
        return with_arguments(rule, changes) if changes else rule

    def _split(self, name: str, rule: Rule) -> Iterator[Rule]:
        """Keep the rule's residue if it has one, and give the rule that finds its parameters."""
        pattern = self._program.pattern
        known: list[Literal] = [a for a in rule.atoms() if self.schema.covers(pattern(a, {}))]
        bound = variables_of(known)
        known += (c for c in rule.calls() if _is_plain(c) and set(bound).issuperset(c.variables))
        atoms = [atom for atom in rule.atoms() if atom not in known]
        calls = [call for call in rule.calls() if call not in known]
        if not atoms and not calls:
            return
        heads = list(rule.heads)
        if calls or any(head.predicate is Fixed.FALSE for head in heads):
            self.builtin_rules[name], inputs = builtin_rule_of(rule, calls, self._program.names)
            heads = [Atom(Fixed.FALSE, args=inputs)]  # whose name gives way to that of the matches
        used = variables_of((*heads, *atoms))
        parameters = Atom(Auxiliary("parameters"), args=tuple(v for v in bound if v in used))
        order = dict.fromkeys([*parameters.variables, *used])
        numbers = {variable: number for number, variable in enumerate(order)}
        templates = [pattern(head, numbers) for head in heads]
        if name in self.builtin_rules:
            templates = [(name, *templates[0][1:])]
        is_over_terms = any(atom.predicate in (Fixed.DOMAIN, NOTABLE) for atom in rule.atoms())
        body = [pattern(atom, numbers) for atom in atoms]
        self._residues.append(
            _ResidualRule(parameters, len(numbers), body, templates, is_over_terms)
        )
        yield Rule((parameters,), tuple(known), rule.origin)


def _is_plain(call: Call) -> bool:
    """Whether it only tests, is exact on witnesses, and cannot fail."""
    return isinstance(call.operator, Same | Apart) or is_guard(call)
