"""Incremental updates: changing the given facts under a closure that was computed from them.

The dictionary of the given facts stays the beginning of the closure's, so that ids mean the same in
both.
"""

from collections.abc import Callable, Generator

from rif.engine import rows
from rif.engine.rows import WHOLE, Ids
from rif.engine.store import Store
from rif.lowering.program import NOTABLE, Fixed
from rif.reasoning.budget import Meter
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.monitor import Monitor

DOMAIN = Fixed.DOMAIN, WHOLE


def extend(
    start: Evaluation, closure: Evaluation | None, load: Callable[[Evaluation], object]
) -> None:
    """Let `load` add the same facts to the given ones and to the closure, with the same ids."""
    if closure:
        start.congruence.dictionary = closure.dictionary.fork()
    load(start)
    if closure:
        closure.congruence.dictionary = start.dictionary.fork()
        load(closure)


def forget(start: Evaluation, frames: Store, terms: Ids, stated: Store) -> Store:
    """Take frames and terms from the given facts, but for those that documents have too.

    The result holds what has gone.
    """
    store, gone = start.chainer.store, Store()
    for address, run in frames.all_runs():
        keys = run.keys[~stated.contains(address, run.keys)]
        gone.add(address, rows.unpack(keys, run.arity), len(keys))
    terms = terms[~store.contains((NOTABLE, WHOLE), terms)]
    gone.add(DOMAIN, [terms], len(terms))
    for predicate, columns, length in start.schema_instances(terms.tolist()):
        gone.add((predicate, WHOLE), columns, length)
    for address, run in gone.all_runs():
        store.remove(address, run.keys)
    return gone


def reduce(
    closure: Evaluation, gone: Store, start: Evaluation, meter: Meter, monitor: Monitor
) -> bool:
    """Take from the closure what rested on facts that `start` has lost.

    The result is False if the closure must be computed again.
    """
    work = _reducing(closure, gone, start)
    try:
        while not meter.overrun(closure.size, may_not_end=bool(closure.inventing)):
            if meter.out_of_memory():
                break
            next(work)
            monitor.watch(closure)
    except StopIteration as done:
        return bool(done.value)
    return False


def _reducing(closure: Evaluation, gone: Store, start: Evaluation) -> Generator[None, None, bool]:
    if not closure.has_finished:
        return False
    while not closure.finished:
        yield from closure.advance()
        yield
    if closure.chainer.conflict or any(closure.failures.gaps()):
        return False
    from rif.engine.dred import retract

    if not (yield from retract(closure.chainer, gone, start.chainer.store)):
        return False
    # No rule gives or takes the instances of an axiom schema.
    return not any(closure.schema_instances(run.keys.tolist()) for run in gone.known(DOMAIN))
