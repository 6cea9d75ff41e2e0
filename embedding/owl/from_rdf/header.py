"""What a graph says about itself as an ontology (Table 4)."""

import numpy as np
from numpy.typing import NDArray

from embedding.owl import vocabulary as v
from embedding.rdf import TripleTable
from rif.vocabulary import RDF_TYPE


def has_header(table: TripleTable) -> bool:
    return len(_ontologies(table)) > 0


def ontology_iris(table: TripleTable) -> set[str]:
    """The names under which the graph can be imported."""
    ontologies = _ontologies(table)
    if not len(ontologies):
        return set()
    subjects, _, versions = _having(table, table.triples, 1, v.VERSION_IRI)
    return {*_iris(table, ontologies), *_iris(table, versions[np.isin(subjects, ontologies)])}


def imports_of(table: TripleTable) -> list[str]:
    """In the order given, each once. Whatever imports is an ontology, typed so or not."""
    return list(dict.fromkeys(_iris(table, _having(table, table.triples, 1, v.IMPORTS)[2])))


def _ontologies(table: TripleTable) -> NDArray[np.int32]:
    return _having(table, _having(table, table.triples, 2, v.ONTOLOGY), 1, RDF_TYPE)[0, :]


def _having(
    table: TripleTable, triples: NDArray[np.int32], place: int, iri: str
) -> NDArray[np.int32]:
    if not triples.size or iri not in table.iris:
        return triples[:, :0]
    return triples.compress(triples[place] == table.iris.index(iri), axis=1)


def _iris(table: TripleTable, numbers: NDArray[np.int32]) -> list[str]:
    return [table.iris[number] for number in numbers.tolist() if number < len(table.iris)]
