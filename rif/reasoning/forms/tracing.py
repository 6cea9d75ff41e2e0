"""Running the companion rules: beside the others for `log:dtlit`, or afterwards for output."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from math import inf
from time import monotonic

import numpy as np

from rif import model, terms
from rif.builtins.n3 import forms
from rif.builtins.terms import Term, is_value
from rif.datatypes import VALUE_TYPES
from rif.engine import rows
from rif.engine.rows import Ids, Table
from rif.lowering.pipeline import Flattening
from rif.lowering.program import AXIOM_SCOPE, Auxiliary, Fixed, Origin, Program, Rule
from rif.reasoning.answers import Answers
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.forms.companions import SELECTED, Companions
from rif.reasoning.forms.given import GivenForms

_SECONDS_OVER_BUDGET = 2.0  # the join that a budget has stopped would come up again here


class Tracer:
    """A tracer of forms from the `given` premises, which adds facts to `run`.

    With `selected`, only those values are traced, and only the `rivals` among them from the facts.
    """

    def __init__(
        self,
        run: Evaluation,
        given: GivenForms,
        selected: Ids | None = None,
        rivals: Ids | None = None,
    ) -> None:
        self._run, self._given = run, given
        self._selected, self._rivals = selected, rivals
        self._companions = Companions(
            run.theory.datatypes, self._item_forms, is_selective=selected is not None
        )

    def for_reading(self, rules: Sequence[Rule], others: Sequence[Rule]) -> tuple[Rule, ...]:
        """The rules with `log:dtlit` reading written forms, and the rules that supply those."""
        rules = [*map(self._companions.reading, rules)]
        return (*rules, *self._completed([*others, *rules]))

    def of_answers(self, answers: Answers, positions: Iterable[int]) -> dict[int, Table]:
        """By position, the answers that have a traced value there, each with the id of a form."""
        wanted = {p: self._companions.of(answers.atom, p).predicate for p in positions}
        run = self._run
        run.add(Program(rules=self._completed(answers.rules)))
        is_stopped = any(gap.kind.stops_the_run for gap in answers.verdict.gaps)
        deadline = monotonic() + (_SECONDS_OVER_BUDGET if is_stopped else inf)
        for _ in _finishing(run):
            if monotonic() > deadline:
                break
        found = {}
        for position, predicate in wanted.items():
            if parts := [columns for columns, _ in run.facts(predicate)]:
                columns = [*map(np.concatenate, zip(*parts, strict=True))]
                is_literal = run.dictionary.are(columns[position], *VALUE_TYPES)
                found[position] = rows.where((columns, len(columns[0])), is_literal)
        return found

    def _completed(self, rules: Sequence[Rule]) -> tuple[Rule, ...]:
        """The companion rules, once the run has the facts that they start from."""
        run, companions = self._run, self._companions
        made = tuple(companions.rules(rules))
        if self._selected is not None:
            run.add_rows(SELECTED, [self._selected], len(self._selected))
        for form, predicate in companions.constants.items():
            run.add_rows(predicate, [rows.ids([run.dictionary.add(form)])], 1)
        if self._rivals is None or len(self._rivals):
            self._load_given()
            self._load_stated()
        return made

    def _load_given(self) -> None:
        predicates = self._companions.predicates
        positions = [position for position in (1, 2) if (Fixed.FRAME, position) in predicates]
        for position, table in self._given.frames(self._run, positions, self._rivals):
            self._run.add_rows(predicates[Fixed.FRAME, position], *table)

    def _load_stated(self) -> None:
        run, companions = self._run, self._companions
        rivals = None if self._rivals is None else set(self._rivals.tolist())
        tables: dict[Auxiliary, list[list[int]]] = {}
        for fact in self._facts():
            (head,), origin = fact.heads, fact.origin
            for position, arg in enumerate(head.args):
                predicate = companions.predicates.get((head.predicate, position))
                if predicate and (rivals is None or run.intern(arg) in rivals):
                    form = companions.written(origin.node, head, arg) or forms.CANONICAL
                    row = [*map(run.intern, head.args), run.dictionary.add(form)]
                    tables.setdefault(predicate, []).append(row)
        for predicate in companions.predicates.values():
            if table := tables.get(predicate):
                run.add_rows(predicate, [*rows.ids(table).T], len(table))

    def _facts(self) -> Iterator[Rule]:
        """The facts of the documents and axioms, each with the syntax that lowering has dropped."""
        theory = self._run.theory
        axioms = (axiom for axiom in theory.axioms if not isinstance(axiom, model.Forall))
        documents = enumerate(map(model.rules, self._given.documents))
        for scope, nodes in [(AXIOM_SCOPE, axioms), *documents]:
            flattening = Flattening(scope, theory.datatypes, theory.member, theory.builtins)
            for node in nodes:
                for heads, body, origin in flattening.rule(node, Origin(node)):
                    ground = () if body else (head for head in heads if not head.variables)
                    yield from (Rule((head,), (), origin) for head in ground)

    def _item_forms(self, index: int | None, whole: int, term: Term) -> Iterable[str]:
        """The forms that a collection has for the value; for any other list, all that lists do.

        If no list is written with the value, a rule has put it there from elsewhere.
        """
        if not is_value(term):
            return ()
        items, rests = self._cells
        cells = {whole: None}
        while whole in rests and rests[whole] not in cells and len(cells) != _needed(index):
            cells[whole := rests[whole]] = None
        chosen = [cell for cell in cells if cell in rests]
        chosen = chosen if index is None else chosen[index:][:1]
        found = {form for cell in chosen for form in items.get((cell, term), ())}
        found = found or self._in_any_list.get(term, set())
        return sorted(found or self._anywhere.get(self._run.dictionary.get(term), set()))

    @cached_property
    def _anywhere(self) -> dict[object, set[str]]:
        """The forms that each value has in the premises."""
        found: dict[object, set[str]] = {}
        for number, lexical, datatype in self._given.anywhere(self._run):
            found.setdefault(number, set()).add(forms.encode(lexical, datatype))
        return found

    @cached_property
    def _cells(self) -> tuple[dict[tuple[int, object], set[str]], dict[int, int]]:
        """The forms by cell and value, and each cell's successor."""
        items: dict[tuple[int, object], set[str]] = {}
        for cell, lexical, datatype in self._given.items():
            value = terms.literal(lexical, datatype, self._run.theory.datatypes)
            items.setdefault((cell, value), set()).add(forms.encode(lexical, datatype))
        return items, dict(self._given.rests())

    @cached_property
    def _in_any_list(self) -> dict[object, set[str]]:
        """The forms that each value has in collections, lists and function terms."""
        found: dict[object, set[str]] = {}
        for (_, value), own in self._cells[0].items():
            found.setdefault(value, set()).update(own)
        for node in (node for document in self._given.documents for node in model.walk(document)):
            is_term = isinstance(node, model.Expr) and not self._is_builtin(node.op)
            args = node.args if is_term and isinstance(node, model.Expr) else ()
            for arg in node.items if isinstance(node, model.List) else args:
                if isinstance(arg, model.Const):
                    value = terms.literal(arg.lexical, arg.symspace, self._run.theory.datatypes)
                    found.setdefault(value, set()).add(forms.encode(arg.lexical, arg.symspace))
        return found

    def _is_builtin(self, op: model.Const) -> bool:
        return self._run.theory.builtins.get(op.lexical) is not None


def _finishing(run: Evaluation) -> Iterator[None]:
    while not run.finished:
        yield from run.advance()
        yield


def _needed(index: int | None) -> int | None:
    """How many cells it takes to reach an item and the one after; None for the whole list."""
    return None if index is None or index < 0 else index + 2
