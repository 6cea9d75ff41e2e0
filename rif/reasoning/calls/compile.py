"""The engine's calls: equality, term construction and the built-ins, over columns of ids.

Guards are exact on witnesses. Every other call skips them, and `witness_gaps` reports that.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from time import monotonic
from typing import TypeAlias

import numpy as np

from rif.builtins import Builtin, OutsideDomain, TooLarge, Undetermined
from rif.datatypes import REGIONS
from rif.engine import rows, rules
from rif.engine.rows import CHUNK, Ids, Row
from rif.engine.rules import Mode, Solutions
from rif.engine.tuning import Tuning
from rif.lowering import binding
from rif.lowering.program import Apart, Call, Fresh, Origin, Same, Test
from rif.reasoning.terms.congruence import CongruenceClosure, TermCodec
from rif.reasoning.terms.dictionary import KINDS, Codes
from rif.terms import Blank, External, Functor, Witness
from rif.vocabulary import PRED

# From one row of given ids to the rows of the other arguments.
_RowSolver: TypeAlias = Callable[[CongruenceClosure, Row], Iterable[Row]]

_SECONDS_BETWEEN_PAUSES = 0.02
MADE_SCOPE = -2  # of the blank nodes that rules make
_NO, _YES, _BY_REGION = range(3)


def compile_call(call: Call, args: tuple[int, ...], origin: Origin, tuning: Tuning) -> rules.Call:
    """The engine's form of a flat call, whose `args` are ids and the numbers of variables."""
    operator, givens = call.operator, binding.modes(call)
    if isinstance(operator, Same):
        copies = (Mode(given, _copy, lambda _, row: [row]) for given in givens)
        return rules.Call("=", args, tuple(copies), vectorised=True)
    if isinstance(operator, Apart):
        return rules.differ(args)
    solvers: list[_RowSolver]
    if isinstance(operator, Test):
        builtin = operator.builtin
        if builtin.guard:
            mode = Mode((0,), partial(_guard, *builtin.guard), partial(_guard_one, *builtin.guard))
            return rules.Call(builtin.iri, args, (mode,), vectorised=True)
        solvers = [partial(_test, builtin, origin, free) for free in (None, *builtin.solvers)]
        if builtin.iri == PRED + "is-list":
            solvers = [_is_list]
        elif operator.direction is not None:
            solvers = [partial(_compute, builtin, operator.direction, len(args), origin)]
        volatile = bool(builtin.by_name) or any(tuple in domain for domain in builtin.domains)
    elif isinstance(operator, Fresh):
        solvers, volatile = [partial(_fresh, operator.name)], False
    else:
        solvers = [partial(_construct, operator, origin), partial(_decompose, operator)]
        volatile = True
    modes = [
        Mode(given, partial(_row_by_row, solve), partial(_one_row, solve))
        for given, solve in zip(givens, solvers, strict=False)
    ]
    if isinstance(operator, Test | External) and len(modes[0].given) == 2 and len(args) <= 3:
        solve = partial(_on_arrays, operator.iri, tuning.arrays, modes[0])
        modes[0] = modes[0]._replace(solve=solve)
    return rules.Call(str(operator), args, tuple(modes), volatile=volatile)


def _copy(_: CongruenceClosure, columns: Sequence[Ids], length: int) -> Iterator[Solutions]:
    yield np.arange(length), columns


def _guard(
    datatype: str, is_member: bool, congruence: CongruenceClosure, columns: Sequence[Ids], _: int
) -> Iterator[Solutions]:
    by_kind, by_region = _guard_tables(datatype, is_member)
    truth = by_kind[congruence.dictionary.kinds(columns[0])]
    unsure = (truth == _BY_REGION).nonzero()[0]
    if len(unsure):
        truth[unsure] = by_region[congruence.dictionary.regions(columns[0][unsure])]
    yield truth.nonzero()[0], ()


def _guard_one(
    datatype: str, is_member: bool, congruence: CongruenceClosure, given: Row
) -> Iterable[Row]:
    by_kind, by_region = _guard_tables(datatype, is_member)
    truth = by_kind[KINDS.index(congruence.dictionary.kind(given[0]))]
    if truth == _BY_REGION:
        truth = by_region[congruence.dictionary.regions(rows.ids(given))[0]]
    return [()] if truth else []


@cache
def _guard_tables(datatype: str, is_member: bool) -> tuple[Codes, Codes]:
    """A value's Python type often settles a guard, which spares finding its region."""
    by_region = [_YES if (datatype in r.datatypes) == is_member else _NO for r in REGIONS]
    by_kind = []
    for kind in KINDS:
        truths = {by_region[region.index] for region in REGIONS if region.family is kind}
        by_kind.append(
            _BY_REGION if kind is Witness or len(truths) > 1 else max(truths, default=_NO)
        )
    return np.array(by_kind, np.uint8), np.array([*by_region, _NO], np.uint8)


def _on_arrays(
    iri: str,
    least: float,
    plain: Mode,
    congruence: CongruenceClosure,
    columns: Sequence[Ids],
    length: int,
) -> Iterator[Solutions]:
    """Solve a call on whole columns. What NumPy cannot do exactly is left to the plain mode."""
    if length >= least:
        from rif.reasoning.calls.vectorised import OPERATIONS, calculate

        if operation := OPERATIONS.get(iri):
            left = np.ones(length, dtype=np.bool_)
            for done, found in calculate(operation, congruence.dictionary, columns):
                left &= ~done
                indices = done.nonzero()[0]
                yield (indices[found], ()) if operation.is_test else (indices, [found])
            rest = left.nonzero()[0]
            for indices, results in plain.solve(congruence, [c[rest] for c in columns], len(rest)):
                yield rest[indices], results
            return
    yield from plain.solve(congruence, columns, length)


def _one_row(solve: _RowSolver, congruence: CongruenceClosure, given: Row) -> Iterable[Row]:
    return [] if Witness in map(congruence.dictionary.kind, given) else solve(congruence, given)


def _row_by_row(
    solve: _RowSolver, congruence: CongruenceClosure, columns: Sequence[Ids], length: int
) -> Iterator[Solutions]:
    """Solve each distinct row once."""
    firsts, numbers = rows.group(columns, length)
    distinct = [column[firsts] for column in columns]
    skipped = np.zeros(len(firsts), dtype=np.bool_)
    for column in distinct:
        skipped |= congruence.dictionary.are(column, Witness)
    found: list[Row] = []
    ends = []
    pause_at = monotonic() + _SECONDS_BETWEEN_PAUSES
    for skip, *given in zip(skipped.tolist(), *(c.tolist() for c in distinct), strict=True):
        if not skip:
            found += solve(congruence, tuple(given))
        ends.append(len(found))
        if monotonic() > pause_at:
            yield numbers[:0], ()
            pause_at = monotonic() + _SECONDS_BETWEEN_PAUSES
    if found:
        results = rows.ids(found).reshape(len(found), len(found[0]))
        starts = rows.ids([0, *ends])
        for indices, matches in rows.expand(starts[numbers], np.diff(starts)[numbers], CHUNK):
            yield indices, list(results[matches].T)


def _construct(
    functor: Functor, origin: Origin, congruence: CongruenceClosure, given: Row
) -> Iterable[Row]:
    """Apply a functor. A result that is too large is left out, as a gap.

    A rule that went on from it might never stop.
    """
    result = congruence.apply(functor, given, origin)
    return [] if result in congruence.failures.too_large else [(result,)]


def made_blank(name: str, given: Row) -> Blank:
    """The blank node that the `Fresh` operator of this name gives for these ids."""
    return Blank(MADE_SCOPE, "-".join([name, *map(str, given)]))


def _fresh(name: str, congruence: CongruenceClosure, given: Row) -> Iterable[Row]:
    return [(congruence.classes.find(congruence.dictionary.add(made_blank(name, given))),)]


def _decompose(functor: Functor, congruence: CongruenceClosure, given: Row) -> Iterable[Row]:
    return congruence.decompose(functor, given[0])


def _is_list(congruence: CongruenceClosure, given: Row) -> Iterable[Row]:
    """Without reading the items, since it is asked of every tail of a collection."""
    return [()] if congruence.is_list(given[0]) else []


def _test(
    builtin: Builtin, origin: Origin, free: int | None, congruence: CongruenceClosure, given: Row
) -> Iterable[Row]:
    """Whether the predicate holds or, with a `free` position, for which terms there."""
    codec = TermCodec(congruence, builtin.reads_names)
    try:
        args = []
        for index, root in enumerate(given):
            position = index if free is None or index < free else index + 1
            args.append(codec.named(root) if position in builtin.by_name else codec.term(root))
        if free is None:
            return [()] if builtin.apply(*args) else []
        return [(codec.root(term),) for term in builtin.solvers[free](*args)]
    except (OutsideDomain, Undetermined, TooLarge) as outcome:
        congruence.failures.record(outcome, builtin.iri, given, origin)
        return []


def _compute(
    builtin: Builtin,
    number: int,
    arity: int,
    origin: Origin,
    congruence: CongruenceClosure,
    given: Row,
) -> Iterable[Row]:
    """The results of a relation, in its direction with this number."""
    codec, direction = TermCodec(congruence, builtin.reads_names), builtin.directions[number]
    outputs = direction.outputs(arity)
    inputs = zip((p for p in range(arity) if p not in outputs), given, strict=True)
    try:
        args = [codec.named(r) if p in builtin.by_name else codec.term(r) for p, r in inputs]
        found = list(direction.solve(args, len(outputs)))
    except (OutsideDomain, Undetermined, TooLarge) as outcome:
        congruence.failures.record(outcome, builtin.iri, given, origin)
        return []
    return [tuple(map(codec.root, row)) for row in found]
