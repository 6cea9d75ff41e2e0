"""The sizes from which the engine takes each shortcut. None of them changes a result."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """The threshold of each shortcut, in rows unless it says otherwise. Infinity turns one off."""

    directory: float = 256  # probes of a run, for a table of where each id starts
    bit_matrix: float = 4096  # in a relation, for a table of its pairs
    bitset_join: float = 1 << 15  # from a step of a join, for sets of bits
    alternative_atoms: float = 4096  # from a step of a join, for choosing the atom row by row
    threads: float = 1 << 16  # that are added at once, for sorting and searching on two cores
    tuples: float = 6  # small rounds in a row, for leaving NumPy
    plan_reuse: float = 8  # rounds, for keeping plans from one to the next
    linear: float = 500  # facts, for evaluating transitivity linearly
    dormant: float = 20_000  # facts, for leaving trivial ones underived
    arrays: float = 64  # calls of a built-in, for computing on arrays
