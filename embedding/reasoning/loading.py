"""Loading graphs into an evaluation, and removing triples from them."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from embedding.rdf import TripleTable
from embedding.regimes import Regime, collections
from embedding.regimes.semantics import CONTAINER_PREFIX, Semantics, meaning
from embedding.translate import scope_of
from rif import terms
from rif.datatypes.strings import is_string
from rif.engine import rows
from rif.engine.rows import Ids
from rif.lowering.program import Fixed, Program
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.frames import FrameSet
from rif.reasoning.terms.dictionary import Dictionary, Node
from rif.support.string_table import StringTable, starting_with
from rif.terms import Blank, Constant, Iri, Opaque
from rif.vocabulary import XS_STRING

if TYPE_CHECKING:
    from embedding.rdf.removal import Removal

_SLICE = 1 << 20  # triples


class GivenGraph(NamedTuple):
    """A graph of the premises, with the id of each of its terms. Nothing rewrites either."""

    table: TripleTable
    ids: Ids
    has_loose_cells: bool = False  # see `embedding.regimes.collections`

    def slices(self, ids: Ids | None = None) -> Iterator[tuple[list[Ids], int]]:
        """The triples as property, subject and object, by these ids or else the run's."""
        numbers = self.ids if ids is None else ids
        for start in range(0, len(self.table), _SLICE):
            subjects, properties, objects = numbers[self.table.triples[:, start : start + _SLICE]]
            yield [properties, subjects, objects], len(subjects)


def shared_labels(tables: Iterable[TripleTable]) -> set[str]:
    """The labels of the blank nodes that several of the graphs have."""
    uses = Counter(label for table in tables if not table.source for label in table.blanks)
    return {label for label, count in uses.items() if count > 1}


def load_graphs(
    run: Evaluation, regime: Regime, *, with_lists: bool
) -> tuple[list[GivenGraph], FrameSet]:
    """Load the regime's facts into the run. Returns the premises' graphs, and all their triples.

    Where the facts begin with those graphs, the run and the set share their rows.
    """
    tables, facts, semantics = regime.tables, regime.embedding.facts, regime.semantics
    shared = shared_labels(tables) if with_lists else ()
    graphs = [
        intern(run, scope_of(table, number), table, semantics, with_lists, shared)
        for number, table in enumerate(tables)
    ]
    others = [(scope, table) for scope, table in facts if table not in tables]
    holder = run if len(facts) - len(others) == len(tables) else run.fork()
    for graph in graphs:
        assert_graph(holder, graph)
    asserted = holder.frames()
    for scope, table in others:
        assert_graph(run, intern(run, scope, table, semantics, with_lists, shared))
    return graphs, asserted


def intern(
    run: Evaluation,
    scope: int,
    table: TripleTable,
    semantics: Semantics,
    with_lists: bool = False,
    shared: Container[str] = (),
) -> GivenGraph:
    """Give the run the graph's terms; `with_lists`, its collections as RIF's lists."""
    dictionary = run.dictionary
    special: list[Constant] = [*map(Iri, starting_with(table.iris, CONTAINER_PREFIX))]
    literals = [meaning(rdf_literal, table, semantics) for rdf_literal in table.literals]
    special += (term for term in literals if isinstance(term, Opaque | Iri))
    ids = np.concatenate(
        [
            dictionary.add_texts(table.iris, Iri),
            rows.ids([dictionary.add(Blank(scope, label)) for label in table.blanks]),
            _string_ids(dictionary, table.strings, special),
            rows.ids([*map(dictionary.add, literals)]),
        ]
    )
    has_loose_cells = with_lists and collections.identify(run.congruence, table, ids, shared)
    run.add_rows(Fixed.DOMAIN, [ids], len(ids))
    run.add(Program(tuple(fact for term in special for fact in semantics.facts_about(term))))
    return GivenGraph(table, ids, has_loose_cells)


def blanks_of_lists(
    graphs: Sequence[GivenGraph], dictionary: Dictionary
) -> Iterator[tuple[Blank, int]]:
    """Each blank node that was given the id of its list, with that id."""
    for number, (table, ids, _) in enumerate(graphs):
        own = ids[len(table.iris) :][: len(table.blanks)]
        for place in dictionary.are(own, Node).nonzero()[0].tolist():
            yield Blank(scope_of(table, number), table.blanks[place]), int(own[place])


def assert_graph(run: Evaluation, graph: GivenGraph) -> None:
    """Add tr_R of the graph to the run, with no Python object for each triple."""
    run.load_frames(graph.slices())


def remove_triples(
    graphs: Sequence[GivenGraph], removals: "Mapping[int, Removal]"
) -> tuple[list[GivenGraph], FrameSet, Ids]:
    """The graphs after the removals, and the frames and terms that none has now in any form."""
    left, rows_lost, terms_lost = list(graphs), [], []
    for number, (table, gone, kept) in removals.items():
        old = graphs[number]
        left[number] = GivenGraph(table, old.ids[kept])
        rows_lost.append(old.ids[old.table.triples[:, gone]])
        terms_lost.append(old.ids[~kept])
    triples, terms = {*map(tuple, np.hstack(rows_lost).T.tolist())}, np.concatenate(terms_lost)
    subjects = [subject for subject, _, _ in triples]
    for table, ids, _ in left:
        candidates = np.isin(ids, subjects).take(table.triples[0])
        triples.difference_update(map(tuple, ids[table.triples[:, candidates]].T.tolist()))
        terms = terms[~np.isin(terms, ids[np.isin(ids, terms)])]
    columns = rows.ids([*triples]).reshape(-1, 3).T[[1, 0, 2]]
    return left, FrameSet([([*columns], len(triples))]), terms


def _string_ids(dictionary: Dictionary, strings: Sequence[str], ill_typed: list[Constant]) -> Ids:
    if all(map(is_string, strings.characters() if isinstance(strings, StringTable) else strings)):
        return dictionary.add_texts(strings, str)
    found = [terms.literal(text, XS_STRING, ()) for text in strings]
    ill_typed += (term for term in found if isinstance(term, Opaque))
    return rows.ids([*map(dictionary.add, found)])
