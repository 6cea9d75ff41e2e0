"""On the executors: the local engine runs a rule's built-ins on batches of matches of its atoms.

A match of a rule that concludes falsity comes here too, and is sent to the driver as a note.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa

from combination.spark.batches import batch_of
from combination.spark.keys import Keys, NoKey, term_of
from combination.spark.patterns import NOTE, Fact, facts_about, note
from combination.spark.program import with_arguments
from embedding.regimes.semantics import Semantics
from rif.engine import rows
from rif.errors import Fault
from rif.gaps import Gap
from rif.lowering.program import (
    Argument,
    Atom,
    Auxiliary,
    Call,
    Fixed,
    Origin,
    Predicate,
    Program,
    Rule,
    Variable,
    variables_of,
)
from rif.reasoning.completeness import witness_gaps
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.messages import domain_warnings
from rif.reasoning.theory import Theory
from rif.terms import Iri

CLASH, GAP, WARNING, LIST = "clash", "gap", "warning", "list"  # the kinds of notes


class BuiltinRule(NamedTuple):
    """The part of a rule that runs after the joins: its built-in calls and its heads.

    It has no constants, and its first atom is the match. `names` are those of its heads.
    """

    rule: Rule
    names: tuple[str, ...]


def builtin_rule_of(
    rule: Rule, calls: Sequence[Call], names: Mapping[Predicate, str]
) -> tuple[BuiltinRule, tuple[Argument, ...]]:
    """Split the calls and heads off a rule, and give the arguments that a match must supply.

    A clash has all the variables of the rule's atoms.
    """
    stored = variables_of(rule.atoms())
    heads = rule.heads
    if any(head.predicate is Fixed.FALSE for head in heads):
        heads = (Atom(Fixed.FALSE, args=tuple(stored)),)
    own = tuple(Atom(Auxiliary("result", is_read=False), args=head.args) for head in heads)
    rest = Rule(own, tuple(calls), Origin(None, is_axiom=rule.origin.is_axiom))
    inputs = tuple(a for a in rest.arguments if a in stored or not isinstance(a, Variable))
    whole = replace(rest, body=(Atom(Auxiliary("match"), args=inputs), *calls))
    constants = (arg for arg in inputs if not isinstance(arg, Variable))
    opened = with_arguments(whole, {c: Variable("", -n) for n, c in enumerate(constants, 1)})
    return BuiltinRule(opened, tuple(names[head.predicate] for head in heads)), inputs


def run_builtins(
    builtin_rules: Mapping[str, BuiltinRule],
    semantics: Semantics,
    width: int,
    batches: Iterator[pa.RecordBatch],
) -> Iterator[pa.RecordBatch]:
    """Run the built-ins on batches of matches, and yield the derived facts and notes.

    A row is a match, and then a list of pairs of a root in it and another of its names.
    """
    noted = set[tuple[str, ...]]()  # a task sends one note of a kind for each rule
    for batch in batches:
        *columns, aliases = (column.to_pylist() for column in batch.columns)
        matches: dict[str, list[list[str]]] = {}
        for name, *keys in zip(*columns, strict=True):
            matches.setdefault(name, []).append(keys)
        pairs = {(pair["root"], pair["term"]) for own in aliases for pair in own or ()}
        facts: list[Fact] = []
        for name, own in matches.items():
            for fact in _Batch(name, builtin_rules[name], semantics, pairs).results(own):
                if fact[0] != NOTE:
                    facts.append(fact)
                elif (subject := fact[1:4]) not in noted:
                    noted.add(subject)
                    facts.append(note(*fact[1:]))
        yield batch_of(facts, width)


class _Batch:
    def __init__(
        self, name: str, part: BuiltinRule, semantics: Semantics, aliases: set[tuple[str, str]]
    ) -> None:
        self._name, self._part, self._semantics = name, part, semantics
        self._run = Evaluation(Theory(witnesses=semantics.witnesses))
        self._ids: dict[str, int] = {}
        for root, other in aliases:
            self._run.congruence.classes.union(self._id(root), self._id(other))

    def results(self, matches: list[list[str]]) -> Iterator[Fact]:
        """Facts, and the parts of notes."""
        run, (match, *_) = self._run, self._part.rule.atoms()
        indexes = range(len(match.args))
        columns = [rows.ids([self._id(keys[index]) for keys in matches]) for index in indexes]
        run.add_rows(match.predicate, columns, len(matches))
        run.add(Program(rules=(self._part.rule,)))
        known = len(run.dictionary)
        run_to_the_end(run)
        try:
            yield from self._concluded()
        except NoKey:
            yield NOTE, LIST, self._name, ""
        yield from self._about_new_iris(known)
        yield from (self._fault(GAP, gap) for gap in _gaps(run))
        errors = run.failures.domain_errors
        errors |= {subject: error._replace(calls=1) for subject, error in errors.items()}
        for (_, iri), fault in domain_warnings(run, {}):
            yield self._fault(WARNING, fault, iri)

    def _id(self, key: str) -> int:
        if key not in self._ids:
            self._ids[key] = self._run.intern(term_of(key), self._part.rule.origin)
        return self._ids[key]

    def _concluded(self) -> Iterator[Fact]:
        keys = Keys(self._run.dictionary)
        for head, name in zip(self._part.rule.heads, self._part.names, strict=True):
            start = (NOTE, CLASH, self._name, "") if name == Fixed.FALSE else (name,)
            for table in self._run.facts(head.predicate):
                yield from ((*start, *row) for row in keys.rows(*table))

    def _about_new_iris(self, known: int) -> Iterator[Fact]:
        dictionary = self._run.dictionary
        for term in map(dictionary.__getitem__, range(known, len(dictionary))):
            if isinstance(term, Iri):
                yield from facts_about(term, self._semantics)

    def _fault(self, kind: str, fault: Fault, subject: str = "") -> Fact:
        parts = fault.code, fault.message, fault.hint or ""
        return NOTE, kind, self._name, subject or fault.code, *parts


def run_to_the_end(run: Evaluation) -> None:
    """Run an evaluation to its fixpoint, with no budget."""
    while not run.finished:
        for _ in run.advance():
            pass


def _gaps(run: Evaluation) -> list[Gap]:
    checking = witness_gaps(run)
    try:
        while True:
            next(checking)
    except StopIteration as end:
        return list(end.value)
