"""Rows of ids as sortable keys.

An id is in [0, 2**31). A row of up to two ids is one 64-bit integer, and a longer row a big-endian
byte string. Either way keys sort as their rows do, so the rows with a given prefix are a range.
"""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ids: TypeAlias = NDArray[np.int64]
Keys: TypeAlias = NDArray[Any]
Mask: TypeAlias = NDArray[np.bool_]
Row: TypeAlias = tuple[int, ...]
Table: TypeAlias = tuple[list[Ids], int]  # columns, and their length

CHUNK = 1 << 17  # rows that are worked on at a time; about what sorts inside the cache
WHOLE = 1 << 31  # the one partition of a predicate that is not partitioned; never an id

_LOW_HALF = (1 << 32) - 1
_LAST_ID = (1 << 31) - 1
_LONG = 1 << 12


def ids(values: Any) -> Ids:
    """The values as an array of ids."""
    return np.asarray(values, dtype=np.int64)


def spread(column: Ids | int, length: int) -> Ids:
    """The column itself, or a constant as a column."""
    return column if isinstance(column, np.ndarray) else np.full(length, column, dtype=np.int64)


def where(table: Table, mask: Mask) -> Table:
    """The rows of the table that the mask marks."""
    indices = mask.nonzero()[0]
    if len(indices) == table[1]:
        return table
    return [column.take(indices) for column in table[0]], len(indices)


def pack(columns: Sequence[Ids | int], length: int) -> Keys:
    """The key of each row. A constant stands for a whole column."""
    match columns:
        case []:
            return np.zeros(length, dtype=np.int64)
        case [only]:
            return spread(only, length)
        case [first, second]:
            return spread((first << 32) | second, length)
    table = np.empty((length, len(columns)), dtype=">u4")
    for position, column in enumerate(columns):
        table[:, position] = column
    return table.view(f"S{4 * len(columns)}").reshape(length)


def column(keys: Keys, arity: int, position: int) -> Ids:
    """The ids at one position of the keys' rows."""
    if arity == 1:
        return keys
    if arity == 2:
        return keys & _LOW_HALF if position else keys >> 32
    return keys.view(">u4").reshape(-1, arity)[:, position].astype(np.int64)


def unpack(keys: Keys, arity: int) -> list[Ids]:
    """All the columns of the keys' rows."""
    return [column(keys, arity, position) for position in range(arity)]


def ranges(keys: Keys, arity: int, prefix: Sequence[Ids | int], length: int) -> tuple[Ids, Ids]:
    """For each prefix, where the sorted keys that begin with it start and stop."""
    missing = arity - len(prefix)
    starts = keys.searchsorted(pack([*prefix, *[0] * missing], length))
    stops = keys.searchsorted(pack([*prefix, *[_LAST_ID] * missing], length), side="right")
    return starts, stops


def starting_with(keys: Keys, arity: int, prefix: Sequence[int], most: int) -> list[Row] | None:
    """The rows of the sorted keys that begin with one prefix; None if more than `most` do."""
    if arity == 2 and prefix:  # the commonest, and ten times quicker so
        low = prefix[0] << 32
        bounds = (
            (low, low + _LOW_HALF) if len(prefix) == 1 else (low + prefix[1], low + prefix[1] + 1)
        )
        start, stop = keys.searchsorted(bounds).tolist()
        return (
            None if stop - start > most else [divmod(k, 1 << 32) for k in keys[start:stop].tolist()]
        )
    (start,), (stop,) = ranges(keys, arity, prefix, 1)
    if stop - start > most:
        return None
    columns = [column.tolist() for column in unpack(keys[start:stop], arity)]
    return [*zip(*columns, strict=True)] if arity else [()] * (stop - start)


def locate(keys: Keys, wanted: Keys) -> tuple[Ids, Mask]:
    """Where each wanted key is in the sorted, non-empty keys, and whether it is there at all."""
    indices = keys.searchsorted(wanted)
    return indices, keys.take(indices, mode="clip") == wanted


def among(keys: Keys, wanted: Keys) -> Mask:
    """Which of the wanted keys are among the sorted, non-empty keys.

    If the wanted are sorted too, and outnumber the keys in their range, those are sought instead.
    """
    if len(wanted) >= _LONG and (wanted[1:] > wanted[:-1]).all():
        stretch = keys[keys.searchsorted(wanted[0]) : keys.searchsorted(wanted[-1], side="right")]
        if np.array_equal(stretch, wanted):
            return np.ones(len(wanted), dtype=np.bool_)
        if len(stretch) < len(wanted):
            indices, is_there = locate(wanted, stretch)
            found = np.zeros(len(wanted), dtype=np.bool_)
            found[indices[is_there]] = True
            return found
        keys = stretch
    return locate(keys, wanted)[1]


def firsts(keys: Keys) -> Mask:
    """Marks each sorted key that differs from the one before it."""
    mask = np.empty(len(keys), dtype=np.bool_)
    mask[:1] = True
    mask[1:] = keys[1:] != keys[:-1]
    return mask


def distinct(columns: Sequence[Ids | int], length: int) -> Keys:
    """The keys of the rows, sorted, each once."""
    if length > 1 and len(columns) > 2:
        full = [spread(c, length) for c in columns]
        order, starts = _sorted_groups(full)
        chosen = order[starts]
        return pack([c[chosen] for c in full], len(chosen))
    keys = pack(columns, length)
    if length <= 1:
        return keys
    if len(columns) == 2:
        keys.sort()
    else:
        keys = np.sort(keys)  # it may be the caller's own column
    first = firsts(keys)
    return keys if first.all() else keys[first]


def sort_order(values: Ids) -> Ids:
    """A stable argsort of ids. Sorting them with their indices attached is several times faster."""
    return np.sort((values << 32) | np.arange(len(values))) & _LOW_HALF


def group(columns: Sequence[Ids], length: int) -> tuple[Ids, Ids]:
    """One index for each distinct row, and for every row the number of its distinct row."""
    if length <= 1 or not columns:
        return np.arange(min(length, 1)), np.zeros(length, dtype=np.int64)
    order, starts = _sorted_groups(columns)
    numbers = np.empty(length, dtype=np.int64)
    numbers[order] = starts.cumsum() - 1
    return order[starts], numbers


def split(values: Ids) -> Iterator[tuple[int, Ids | slice]]:
    """Each distinct value of a non-empty column, with the indices that hold it."""
    if len(values) == 1 or (values == values[0]).all():
        yield int(values[0]), slice(None)
        return
    order = sort_order(values)
    ordered = values[order]
    starts = np.flatnonzero(firsts(ordered)).tolist()
    for start, stop in zip(starts, [*starts[1:], len(values)], strict=True):
        yield int(ordered[start]), order[start:stop]


def _sorted_groups(columns: Sequence[Ids]) -> tuple[Ids, Mask]:
    """The order that sorts the rows, and where in it a new row starts.

    Byte strings sort slowly, so rows are folded into one integer, renumbered before it overflows.
    """
    code, bits = columns[0], int(columns[0].max()).bit_length()
    for more in columns[1:]:
        width = int(more.max()).bit_length()
        if bits + width > 63:
            code, bits = np.unique(code, return_inverse=True)[1], len(code).bit_length()
        code, bits = (code << width) | more, bits + width
    order = sort_order(code) if bits <= 31 else code.argsort()
    return order, firsts(code[order])


def expand(starts: Ids, counts: Ids, limit: int) -> Iterator[tuple[Ids, Ids]]:
    """Pair each row i with every index in starts[i] : starts[i] + counts[i], `limit` at a time."""
    ends = counts.cumsum()
    total = int(ends[-1])
    shifts = starts - ends + counts
    for low in range(0, total, limit):
        high = min(low + limit, total)
        if total <= limit:
            rows = np.arange(len(counts)).repeat(counts)
        else:
            first, last = ends.searchsorted([low, high - 1], side="right").tolist()
            inside = np.diff(np.minimum(ends[first : last + 1], high), prepend=low)
            rows = np.arange(first, last + 1).repeat(inside)
        indices = shifts.take(rows)
        indices += np.arange(low, high)
        yield rows, indices
