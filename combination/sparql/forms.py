"""SELECT, ASK, CONSTRUCT and DESCRIBE (section 16), and the verdict on an answer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from combination.problem import Problem
from combination.sparql import algebra as a
from combination.sparql.dataset import Dataset
from combination.sparql.evaluation import Evaluator
from combination.sparql.expressions import Calculator
from combination.sparql.outcomes import Contradiction, Stopped, too_deep
from combination.sparql.solutions import EMPTY, UNIT, Rows, distinct, union
from combination.sparql.terms import Terms
from embedding.rdf import TripleTable
from embedding.rdf.table import Term
from rif.builtins import TooLarge
from rif.engine.rows import ids, spread
from rif.errors import warn
from rif.gaps import Gap, GapKind
from rif.model import Var
from rif.reasoning.verdict import Verdict, satisfiability_verdict
from rif.terms import Blank, Iri

_Cell = TypeVar("_Cell")


@dataclass(frozen=True)
class Answer:
    """The result of a query, with its verdict.

    `rows` has the solutions, or in `s`, `p` and `o` the triples. ASK has one row or none.
    """

    query: a.Query
    verdict: Verdict
    rows: Rows
    terms: Terms

    @property
    def is_ordered(self) -> bool:
        """Whether ORDER BY fixes the order of the solutions."""
        return a.is_ordered(self.query.pattern)

    @property
    def variables(self) -> list[str]:
        """The names of the result's columns."""
        return [variable.name for variable in a.in_scope(self.query.pattern)]

    def solutions(
        self, rdf_terms: Callable[[TripleTable], Sequence[_Cell]], unbound: _Cell
    ) -> list[tuple[_Cell, ...]]:
        """The solutions as tuples, with the terms converted by `rdf_terms`."""
        if not self.variables:
            return [()] * self.rows.length
        table, indexes = self.terms.listing(np.concatenate([self.rows[n] for n in self.variables]))
        cell = [*rdf_terms(table), unbound].__getitem__
        columns = indexes.reshape(len(self.variables), self.rows.length).tolist()
        return [*zip(*(map(cell, column) for column in columns), strict=True)]

    def graph(self) -> TripleTable:
        """The triples of a CONSTRUCT or DESCRIBE."""
        return self.terms.decoder.table([self.rows[name] for name in "spo"], self.query.prefixes)


def answer(
    problem: Problem,
    query: a.Query,
    *,
    bindings: Mapping[str, Term] = {},
    blank_prefix: str = "",
    named: Sequence[Any] = (),
) -> Answer:
    """Evaluate a query. `bindings` stand for their variables throughout, but for subqueries."""
    dataset = Dataset(problem, query, blank_prefix, named)
    terms, clash = dataset.terms, None
    seed = Rows({n: terms.numbers([t]) for n, t in bindings.items()}, 1) if bindings else UNIT
    calculator = Calculator(terms, query.base, dataset.joiner.check)
    try:
        found = Evaluator(dataset, dataset.default, calculator).solve(query.pattern, seed)
        dataset.default.matcher.require_model()
        if query.form == "ASK":
            found = UNIT if found.length else found
        elif query.form == "CONSTRUCT":
            found = _constructed(query, dataset.joiner.join(found, seed), terms, problem)
        elif query.form == "DESCRIBE":
            found = _described(query, dataset.joiner.join(found, seed), dataset)
    except Contradiction as error:
        found, clash = EMPTY, error.verdict.clash
    except Stopped as error:
        found = EMPTY.lacking([error.gap])
    except RecursionError:
        raise too_deep(query.source) from None
    except TooLarge as error:
        found = EMPTY.lacking([Gap(GapKind.TOO_LARGE, f"an expression has no value here: {error}")])
    gaps = found.gaps
    if query.form != "ASK" and all(gap.kind.only_warns_in_lists for gap in gaps):
        for gap in gaps[:1]:
            warn(gap.as_warning())
        gaps = ()
    return Answer(query, satisfiability_verdict(clash=clash, gaps=gaps), found, terms)


def _constructed(query: a.Query, found: Rows, terms: Terms, problem: Problem) -> Rows:
    for name in sorted(a.mentioned(query.template)):
        if name.startswith(a.HIDDEN):
            found = found.plus(name, terms.fresh_blanks(found.length))
    parts = [EMPTY.only("spo").lacking(found.gaps)]
    for triple in query.template:
        s, p, o = (
            found[slot.name] if isinstance(slot, Var) else spread(terms.number(slot), found.length)
            for slot in triple
        )
        is_legal = problem.options.generalized | (terms.are(s, Iri, Blank) & terms.are(p, Iri))
        part = Rows({"s": s, "p": p, "o": o}, found.length)
        parts.append(part.where(is_legal & (s >= 0) & (p >= 0) & (o >= 0)))
    return distinct(union(parts), lambda numbers: numbers)


def _described(query: a.Query, found: Rows, dataset: Dataset) -> Rows:
    """The entailed triples with the resources as subjects, and so on for their blank nodes."""
    terms, triples = dataset.terms, dataset.default.match(((Var("s"), Var("p"), Var("o")),))
    named = (found[r.name] if isinstance(r, Var) else terms.numbers([r]) for r in query.described)
    new, chosen = np.concatenate([ids([]), *named]), np.zeros(triples.length, np.bool_)
    while len(new):
        more = np.isin(triples["s"], new) & ~chosen
        chosen |= more
        new = triples["o"][more][terms.are(triples["o"][more], Blank)]
    return triples.where(chosen).lacking(found.gaps)
