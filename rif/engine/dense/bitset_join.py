"""A step of a join that would give each result many times, done as unions of sets of bits."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from rif.engine import rows
from rif.engine.index import Index
from rif.engine.rows import CHUNK, Ids

_GAIN = 8  # how many times over the plain step must read its input
_MOST_CELLS = 1 << 26


def bitset_join(
    index: Index, starts: Ids, counts: Ids, carried: Sequence[Ids], least: float
) -> Iterator[tuple[Ids, Ids]] | None:
    """Pair rows with the ids that end the keys of their ranges; None if it would not pay.

    Of the rows that agree in the `carried` columns, one takes the ids of all.
    """
    total = int(counts.sum())
    gain = min(_GAIN, least)
    if not total or total < max(least, gain * len(counts)):
        return None
    live = counts.nonzero()[0]
    ranges, range_numbers = rows.group([starts[live]], len(live))
    starts, counts = starts[live[ranges]], counts[live[ranges]]
    if total < gain * (touched := int(counts.sum())):
        return None
    owners, indices = next(rows.expand(starts, counts, touched))
    found = index.column(indices, index.width - 1)
    firsts, bit_numbers = rows.group([found], touched)
    groups, group_numbers = rows.group([column[live] for column in carried], len(live))
    bits = -(-len(firsts) // 64) * 64
    cost = bits * (len(live) / 64 + len(groups) / 4 + len(ranges) / 4)
    if cost * gain > total * _GAIN / 2 or bits * len(ranges) > _MOST_CELLS:
        return None
    cells = np.zeros((len(ranges), bits), dtype=np.bool_)
    cells[owners, bit_numbers] = True
    order = rows.sort_order(group_numbers)
    sets = np.packbits(cells, axis=1).view(np.uint64)
    return _unions(sets, range_numbers[order], live[groups][group_numbers[order]], found[firsts])


def _unions(
    sets: NDArray[np.uint64], chosen: Ids, takers: Ids, ids: Ids
) -> Iterator[tuple[Ids, Ids]]:
    """Each taker gets the union of the sets that are chosen for it. Equal takers are adjacent."""
    step = max(1, CHUNK // sets.shape[1])
    for start in range(0, len(chosen), step):
        part = takers[start : start + step]
        cuts = rows.firsts(part).nonzero()[0]
        unions = np.bitwise_or.reduceat(sets[chosen[start : start + step]], cuts)
        lines, bits = np.unpackbits(unions.view(np.uint8), axis=1).nonzero()
        for low in range(0, len(lines), CHUNK):
            yield part[cuts[lines[low : low + CHUNK]]], ids[bits[low : low + CHUNK]]
