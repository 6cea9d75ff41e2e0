"""The IRIs that no premise has, each with the one that was likely meant."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from embedding.rdf import TripleTable
from rif.input.suggest import nearest_iri
from rif.support.string_table import indices_of
from rif.vocabulary import RDF_TYPE

_MOST_REPORTED = 5


def unknown_names(
    names: Collection[str], tables: Sequence[TripleTable], in_rules: Collection[str], most: int
) -> Iterator[tuple[str, str | None]]:
    """The first few names that are in no graph and no rule, each with the nearest that is.

    Of a graph with more than `most` IRIs, only the properties and classes are suggested.
    """
    known = {iri for table in tables for iri in indices_of(table.iris, names)}
    unknown = [name for name in names if name not in known and name not in in_rules]
    if unknown:
        likely = sorted(in_rules)[:most]
        likely += (iri for table in tables for iri in islice(_likely(table, most), most))
        yield from ((name, nearest_iri(name, likely)) for name in unknown[:_MOST_REPORTED])


def _likely(table: TripleTable, most: int) -> Iterator[str]:
    if len(table.iris) <= most:
        return iter(table.iris)
    counts = np.bincount(np.append(table.triples[1], values_of(table, RDF_TYPE)))
    return map(table.iris.__getitem__, np.flatnonzero(counts[: len(table.iris)]).tolist())


def values_of(table: TripleTable, key: str) -> NDArray[np.int32]:
    """The numbers of the objects of this property."""
    _, properties, objects = table.triples
    values: NDArray[np.int32] = objects[properties == indices_of(table.iris, [key]).get(key, -1)]
    return values
