"""Clashes, gaps and warnings, put into words by the local engine."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from combination.spark import builtin_stage, refusals
from combination.spark.keys import key_of, term_of
from combination.spark.program import Program
from rif.errors import Fault, InputError
from rif.gaps import Gap, GapKind
from rif.lowering.program import Atom, Fixed, Rule, variables_of
from rif.lowering.program import Program as FlatProgram
from rif.reasoning.completeness import equal_symbols
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.messages import clash_of, domain_warnings, warn_once
from rif.reasoning.theory import Theory
from rif.reasoning.verdict import Clash, Verdict, satisfiability_verdict


class Findings:
    """The clash and the gaps that a run on Spark has found so far."""

    def __init__(self, program: Program) -> None:
        self.clash: Clash | None = None
        self.gaps = list(program.start.failures.gaps())
        self._program = program
        self._theory = Theory(builtins=program.start.theory.builtins)
        self._warned: set[object] = set()
        warn_once(domain_warnings(program.start, program.regime.prefixes), self._warned)

    @property
    def verdict(self) -> Verdict:
        """The verdict on satisfiability that they amount to."""
        return satisfiability_verdict(clash=self.clash, gaps=self.gaps)

    def look_at(self, run: Evaluation) -> None:
        """Record the clash of a local evaluation, unless one is known already."""
        self.clash = self.clash or clash_of(run, self._program.regime.prefixes)

    def read(self, notes: Iterable[Sequence[Any]], rules: Mapping[str, Rule]) -> None:
        """Turn the notes of `builtin_stage` into clashes, gaps and warnings on the named rules."""
        for kind, name, subject, *parts in notes:
            rule = rules[name]
            if kind == builtin_stage.LIST:
                reason = "a built-in gives a list"
                raise InputError(refusals.rule_refusal(rule.origin, reason, self._program.regime))
            if kind == builtin_stage.CLASH:
                values = dict(zip(variables_of(rule.atoms()), map(term_of, parts), strict=True))
                facts = tuple(atom.substituted(values) for atom in rule.atoms())
                self._replay(facts, Rule((Atom(Fixed.FALSE, args=()),), facts, rule.origin))
                continue
            code, message, hint = parts
            fault = Fault(code, message, rule.origin.at, hint or None)
            if kind == builtin_stage.GAP:
                self.gaps.append(Gap.of(GapKind(code), fault))
            else:
                warn_once([((rule.origin, subject), fault)], self._warned)

    def try_equating(self, relation: str, left: str, right: str) -> None:
        """Replay an equation with a witness or two values locally, and record its clash or gaps."""
        origin = self._program.equations[relation]
        head = Atom(Fixed.EQUAL, args=(term_of(left), term_of(right)))
        failures = self._replay((), Rule((head,), (), origin)).failures
        if left == right:
            failures.witness_equated(origin)
        self.gaps += failures.gaps()

    def check_symbols(self, roots: Mapping[str, str]) -> None:
        """Record a gap where equality has merged predicate or function symbols."""
        run = Evaluation(self._theory)
        add = run.dictionary.add
        for symbol in self._program.symbols:
            root = roots.get(key := key_of(symbol), key)
            number = run.intern(term_of(root), self._program.rules[0].origin)
            if root != key:
                run.congruence.classes.union(number, add(symbol))
        self.gaps += equal_symbols(run, self._program.symbols)

    def _replay(self, facts: tuple[Atom, ...], rule: Rule) -> Evaluation:
        run = Evaluation(self._theory)
        run.add(FlatProgram(facts, (rule,)))
        builtin_stage.run_to_the_end(run)
        self.look_at(run)
        return run
