"""The result of a question that lists things."""

from collections.abc import Iterator
from dataclasses import dataclass

from rif import model
from rif.engine.rows import Ids
from rif.lowering.program import Atom
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.terms.decode import Display, Names
from rif.reasoning.verdict import Verdict
from rif.terms import Witness


@dataclass(frozen=True)
class Answers:
    """The facts that match an atom. If `verdict` is satisfiable, the rules give no others."""

    verdict: Verdict
    run: Evaluation
    atom: Atom

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.atom.variables)

    @property
    def has_unnamed(self) -> bool:
        """Whether things that no term names are answers too."""
        are = self.run.universe.dictionary.are
        return any(are(c, Witness).any() for columns, _ in self._roots() for c in columns)

    def __len__(self) -> int:
        names = Names(self.run.universe)
        return sum(names.count(*table) for table in self._roots())

    def tables(self) -> Iterator[tuple[list[Ids], int]]:
        """Columns of ids with their length, and a row for each name of equal things."""
        names = Names(self.run.universe)
        return (table for roots in self._roots() for table in names.spread(*roots))

    def formulas(self) -> list[tuple[model.Term, ...]]:
        term = Display(self.run.universe, {}).term
        return [
            tuple(term(int(column[row])) for column in columns)
            for columns, length in self.tables()
            for row in range(length)
        ]

    def _roots(self) -> Iterator[tuple[list[Ids], int]]:
        return self.run.facts(self.atom.predicate)
