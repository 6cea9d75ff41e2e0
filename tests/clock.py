"""A counted clock, which the product reads in place of the machine's while it is tested.

Time passes by a fixed amount for each reading, each rule that is compiled and each of Z3's steps.
So time limits are reached, and strategies take turns, at the same point of the work on any machine
under any load. All other code, pytest included, keeps the real clock.

`python -m tests.clock ARGUMENTS` is the `rif` command on this clock.
"""

import os
import runpy
import sys
import time
from itertools import count
from threading import Lock

PRODUCT = ("rif", "embedding", "combination")
REPLACED = ("monotonic", "perf_counter")  # of the module `time`

# Roughly the real costs. With powers of two, a difference of readings is exact however late it is.
SECONDS_PER_READING = 2**-15
SECONDS_PER_RULE = 2**-12  # or magic sets, which make many rules between readings, would be free
SECONDS_PER_SOLVER_STEP = 2**-21

_readings = count()
_advanced = 0.0
_lock = Lock()


def now():
    """Read the clock, which moves it on."""
    return next(_readings) * SECONDS_PER_READING + _advanced


def advance(seconds):
    global _advanced
    with _lock:
        _advanced += seconds


def install():
    """Give the clock to the product's modules, those loaded already and those to come."""
    loaded = [module for name, module in [*sys.modules.items()] if _is_product(name)]
    for name in REPLACED:
        real = getattr(time, name)
        read = _by_caller(real)
        for module in (time, *loaded):
            if vars(module).get(name) is real:
                setattr(module, name, read)

    from rif.engine.chainer import Chainer

    add_rule = Chainer.add_rule

    def add_rule_counted(*args, **options):
        advance(SECONDS_PER_RULE)
        return add_rule(*args, **options)

    Chainer.add_rule = add_rule_counted


def install_in_solver():
    """Z3 has a timer of its own. Turn its time limit into steps, and its steps into time."""
    import z3

    set_option, check = z3.Solver.set, z3.Solver.check

    def set_counted(solver, *args, **options):
        match args:
            case ("rlimit", steps):
                limit_steps(solver, steps)
            case ("timeout", milliseconds):
                limit_steps(solver, int(milliseconds / 1000 / SECONDS_PER_SOLVER_STEP))
            case _:
                set_option(solver, *args, **options)

    def limit_steps(solver, steps):
        solver.most_steps = min(steps, getattr(solver, "most_steps", 2**32 - 1))
        set_option(solver, "rlimit", solver.most_steps)

    def check_counted(solver, *assumptions):
        outcome = check(solver, *assumptions)
        steps = solver.statistics().get_key_value("rlimit count")  # of the whole context
        advance((steps - getattr(solver.ctx, "steps", 0)) * SECONDS_PER_SOLVER_STEP)
        solver.ctx.steps = steps
        return outcome

    z3.Solver.set, z3.Solver.check = set_counted, check_counted


def _is_product(module_name):
    return module_name.partition(".")[0] in PRODUCT


def _by_caller(real):
    def read():
        return now() if _is_product(sys._getframe(1).f_globals.get("__name__", "")) else real()

    return read


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does before NumPy loads
    install()
    runpy.run_module("combination", run_name="__main__")
