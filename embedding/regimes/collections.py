"""RDF's collections and RIF's lists as one thing: when that holds, and how graphs are loaded then.

A list is what its items make it, and has its rdf:first and rdf:rest (RIF RDF and OWL Compatibility,
common-RIF-RDF-interpretations). That can make nodes of a graph equal, so it is applied only where
the rules or the goal use lists. `list_rules` has the rules that go with it.
"""

from collections.abc import Container, Iterable, Iterator

import numpy as np

from embedding.rdf import TripleTable
from embedding.regimes.base import Regime
from embedding.trees import equates_nil
from rif import model
from rif.builtins import Registry
from rif.engine.rows import Ids
from rif.reasoning.terms.congruence import CongruenceClosure
from rif.terms import Blank, Iri
from rif.vocabulary import FUNC, OWL_SAME_AS, PRED, RDF_FIRST, RDF_NIL, RDF_REST, SWAP, SWRLB

_OF_ANY_TERM = (PRED + "is-list", FUNC + "make-list")


def are_collections(regime: Regime, trees: Iterable[model.Node], *, bridged: bool) -> bool:
    """Whether these documents or goals make RDF's collections and RIF's lists one thing.

    Plain RIF and the Direct Semantics know no collections, so there a document must ask for it.
    """
    builtins = regime.semantics.builtins
    if bridged and not regime.semantics.profile.is_direct:
        return any(next(uses_of_lists(tree, builtins), None) for tree in trees)
    documents = (tree for tree in trees if isinstance(tree, model.Document))
    return any(_asks(rule, builtins) for document in documents for rule in model.rules(document))


def uses_of_lists(tree: model.Node, builtins: Registry) -> Iterator[model.Node]:
    """The lists and calls of list built-ins. N3's way to write several arguments is neither."""
    arguments: set[int] = set()
    for node in model.walk(tree):
        if isinstance(node, model.List):
            if id(node) not in arguments:
                yield node
        elif isinstance(node, model.ExternalAtom) and node.content.op.lexical.startswith(SWAP):
            from embedding.languages.n3.calls import uses_lists

            if uses_lists(node, builtins):
                yield node
            arguments.update(map(id, node.content.args))
        elif isinstance(node, model.ExternalAtom | model.ExternalExpr):
            name = node.content.op.lexical
            if name in _OF_ANY_TERM or _takes_list(name, builtins):
                yield node


def _takes_list(name: str, builtins: Registry) -> bool:
    builtin = builtins.get(name)
    return builtin is not None and (tuple,) in builtin.domains


def _asks(rule: model.Rule, builtins: Registry) -> bool:
    """Whether it is `rdf:nil = List()`, or calls a list built-in of SWRL or of the caller's."""
    if not isinstance(rule, model.Forall | model.Implies):
        return equates_nil(rule)
    names = (n.content.op.lexical for n in model.walk(rule) if isinstance(n, model.ExternalAtom))
    return any(
        (n.startswith(SWRLB) or n in builtins.own) and _takes_list(n, builtins) for n in names
    )


def are_identified(congruence: CongruenceClosure) -> bool:
    """Whether the lists of a finished run are collections."""
    nil = congruence.dictionary.get(Iri(RDF_NIL))
    return nil is not None and congruence.is_list(congruence.classes.find(nil))


def is_nameless(congruence: CongruenceClosure, number: int) -> bool:
    """Whether it is a list that no IRI or blank node stands for."""
    members = congruence.classes.members(congruence.classes.find(number))
    kinds = map(congruence.dictionary.kind, members)
    return congruence.is_list(number) and {Iri, Blank}.isdisjoint(kinds)


def identify(
    congruence: CongruenceClosure, table: TripleTable, ids: Ids, shared: Container[str]
) -> bool:
    """Give each blank node that begins a collection the id of its list. Whether any cell is left.

    `list_rules` can do the same by equations, but needs a round for each item. It is left the
    blank nodes with a `shared` label, since other graphs speak of them too.
    """
    numbers = {
        name: table.iris.index(name)
        for name in (RDF_FIRST, RDF_REST, RDF_NIL)
        if name in table.iris
    }
    firsts, rests = (_values(table, numbers.get(key, -1)) for key in (RDF_FIRST, RDF_REST))
    blanks = {n for n, label in enumerate(table.blanks, len(table.iris)) if label not in shared}
    cells = {
        cell: (*firsts[cell], *rests[cell])
        for cell in firsts
        if cell in blanks and len(firsts[cell]) == len(rests.get(cell, ())) == 1
    }
    lists = {numbers[RDF_NIL]: congruence.list_of(())} if RDF_NIL in numbers else {}
    entered: set[int] = set()
    waiting = list(cells)
    while waiting:
        if (cell := waiting[-1]) not in entered:
            entered.add(cell)
            waiting += (part for part in cells[cell] if part in cells and part not in entered)
            continue
        item, rest = cells[waiting.pop()]
        if rest in lists and (item in lists or item not in cells):
            lists[cell] = ids[cell] = congruence.list_of(
                [lists.get(item, int(ids[item]))], lists[rest]
            )
    # What is said of rdf:first and rdf:rest, such as a subproperty, can make more cells.
    has_schema = np.isin(
        table.triples[::2], [numbers.get(key, -1) for key in (RDF_FIRST, RDF_REST)]
    ).any()
    has_schema |= OWL_SAME_AS in table.iris  # by which pD* gives another node a cell's triples
    return bool(has_schema) or not lists.keys() >= firsts.keys() | rests.keys()


def _values(table: TripleTable, key: int) -> dict[int, set[int]]:
    values: dict[int, set[int]] = {}
    for subject, _, value in table.triples[:, np.equal(table.triples[1], key)].T.tolist():
        values.setdefault(subject, set()).add(value)
    return values
