"""The result of a question that lists things."""

from collections.abc import Iterator
from dataclasses import dataclass

from rif.engine.rows import Ids, Mask, Table
from rif.lowering.program import Atom, Rule
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.terms.congruence import CongruenceClosure
from rif.reasoning.terms.decode import Names
from rif.reasoning.terms.dictionary import Dictionary
from rif.reasoning.verdict import Verdict
from rif.terms import Witness


@dataclass(frozen=True)
class Answers:
    """The facts of an evaluation that match an atom.

    If `verdict` is satisfiable, the rules give no others.
    """

    verdict: Verdict
    run: Evaluation
    atom: Atom
    rules: tuple[Rule, ...]  # that gave them, with the question's own

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order of the columns."""
        return tuple(variable.name for variable in self.atom.variables)

    @property
    def congruence(self) -> CongruenceClosure:
        """Which of the ids are equal, and which are lists."""
        return self.run.congruence

    @property
    def dictionary(self) -> Dictionary:
        """The terms for which the ids stand."""
        return self.run.dictionary

    @property
    def has_unnamed(self) -> bool:
        """Whether things that no term names are answers too."""
        are = self.dictionary.are
        return any(are(c, Witness).any() for columns, _ in self._roots() for c in columns)

    def __len__(self) -> int:
        names = Names(self.congruence)
        return sum(names.count(*table) for table in self._roots())

    def tables(self) -> Iterator[tuple[list[Ids], int]]:
        """The answers as columns of ids with their length, with a row for each equal name."""
        names = Names(self.congruence)
        return (table for roots in self._roots() for table in names.spread(*roots))

    def holds(self, table: Table) -> Mask:
        """Which of these rows of ids are answers."""
        return self.run.holds(self.atom.predicate, *table)

    def _roots(self) -> Iterator[tuple[list[Ids], int]]:
        return self.run.facts(self.atom.predicate)
