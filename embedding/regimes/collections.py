"""RDF's collections and RIF's lists as one thing, as they are in N3 and for SWRL's built-ins.

That holds where a document states `rdf:nil = List()` or calls a list built-in of SWRL. A list is
then what its items make it, and one that stands in a triple has its rdf:first and rdf:rest.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from embedding import trees
from embedding.rdf import TripleTable
from embedding.trees import ARE_COLLECTIONS, conjuncts, head_and_body, iri, iri_of, rewritten
from rif import model
from rif.builtins import Registry
from rif.engine.rows import Ids
from rif.reasoning.terms.congruence import CongruenceClosure
from rif.terms import Blank, Iri
from rif.vocabulary import PRED, RDF_FIRST, RDF_NIL, RDF_REST, SWRLB

_LIST, _ITEM, _TAIL = map(model.Var, ("list", "item", "tail"))
_CELL = model.Frame(_LIST, ((iri(RDF_FIRST), _ITEM), (iri(RDF_REST), _TAIL)))
_PREPENDED = model.Equal(_LIST, model.List((_ITEM,), _TAIL))

# What the rules of `with_collections` come to.
LIST_IS_COLLECTION = trees.rule(_CELL, [_PREPENDED], "list-is-collection")
COLLECTION_IS_LIST = trees.rule(
    _PREPENDED, [_CELL, trees.call(PRED + "is-list", _TAIL)], "collection-is-list"
)


def _shown(term: model.Term) -> model.Atom:
    """The term stands in a triple, or is part of one that does."""
    return trees.hidden("in-a-triple", term)


def are_collections(documents: Iterable[model.Document], builtins: Registry) -> bool:
    """Whether the documents make RDF's collections and RIF's lists one thing."""
    for rule in (rule for document in documents for rule in model.rules(document)):
        if isinstance(rule, model.Forall | model.Implies):
            if any(_takes_collection(node, builtins) for node in model.walk(rule)):
                return True
        elif isinstance(rule, model.Equal) and rule == ARE_COLLECTIONS:
            return True
    return False


def _takes_collection(node: model.Node, builtins: Registry) -> bool:
    if not isinstance(node, model.ExternalAtom):
        return False
    name = node.content.op.lexical
    builtin = builtins.get(name) if name.startswith(SWRLB) else builtins.own.get(name)
    return builtin is not None and (tuple,) in builtin.domains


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

    `with_collections` can do the same by equations, but needs a round for each item. It is left the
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
    return bool(has_schema) or not lists.keys() >= firsts.keys() | rests.keys()


def _values(table: TripleTable, key: int) -> dict[int, set[int]]:
    values: dict[int, set[int]] = {}
    for subject, _, value in table.triples[:, np.equal(table.triples[1], key)].T.tolist():
        values.setdefault(subject, set()).add(value)
    return values


def with_collections(
    documents: Sequence[model.Document], builtins: Registry, *, has_loose_cells: bool = True
) -> list[model.Document]:
    """The documents with the rules that join lists and collections.

    Loose cells are those that `identify` has left.
    """
    rules = (rule for document in documents for rule in model.rules(document))
    heads = (head_and_body(rule)[0] for rule in rules)
    axioms: list[model.Rule] = [ARE_COLLECTIONS]
    # A rule that concludes an equation is never restricted to a goal, so it must earn its place.
    if has_loose_cells or any(map(_speaks_of_cells, heads)):
        axioms.append(COLLECTION_IS_LIST)
    with_cells = (_with_cells(document, builtins) for document in documents)
    return [*with_cells, model.Document(group=model.Group(tuple(axioms)))]


def _speaks_of_cells(tree: model.Node) -> bool:
    return any(iri_of(key) in (RDF_FIRST, RDF_REST) for _, key, _ in trees.triples(tree))


def _with_cells(document: model.Document, builtins: Registry) -> model.Document:
    """The lists that its rules put in triples get their rdf:first and rdf:rest."""
    rules = [*model.rules(document)]
    if _speaks_of_cells(document):  # a rule may take apart a list that another only asks about
        bodies = (head_and_body(rule)[1] for rule in rules)
        asked = (term for body in bodies for triple in trees.triples(body) for term in triple)
        ground = [term for term in asked if isinstance(term, model.List) and not _variables(term)]
        rules = [*(_taking_apart(rule, builtins) for rule in rules), *map(_shown, ground)]
    showing = (changed for rule in rules for changed in _showing(rule))
    return replace(document, group=model.Group((*showing, *_cell_axioms())))


def _cell_axioms() -> Iterator[model.Rule]:
    """Each step along a list takes a round, so a long one is also entered at every 32nd cell."""
    cell = trees.hidden("cell", _LIST)
    skipped = tuple(model.Var(f"item{number}") for number in range(32))
    axioms: tuple[tuple[model.Atomic, ...], ...] = (
        (_shown(_TAIL), _shown(_LIST), model.Equal(_LIST, model.List(skipped, _TAIL))),
        (cell, _shown(_LIST)),
        (trees.hidden("cell", _TAIL), cell, _PREPENDED),
        (_shown(_ITEM), cell, _PREPENDED),
        (_CELL, cell, _PREPENDED),
    )
    written = model.Written(LIST_IS_COLLECTION)
    return (trees.rule(head, body, "list-is-collection", written) for head, *body in axioms)


def _variables(tree: model.Node) -> set[model.Var]:
    return {model.Var(node.name) for node in model.walk(tree) if isinstance(node, model.Var)}


def _showing(rule: model.Rule) -> list[model.Rule]:
    """The rule, which also notes each term of its conclusion that it may have made itself."""
    head, body = head_and_body(rule)
    matched = (part for part in conjuncts(body) if isinstance(part, model.Frame | model.Member))
    known = {variable for part in matched for variable in _variables(part)}
    known.update(head.variables if isinstance(head, model.Exists) else ())
    terms = dict.fromkeys(term for triple in trees.triples(head) for term in triple)
    made = (t for t in terms if not isinstance(t, model.Const | model.Expr) and t not in known)
    shown = tuple(map(_shown, made))
    if not shown:
        return [rule]
    if isinstance(head, model.Exists):  # whose whole match decides whether it fires
        return [rule, rewritten(rule, model.And(shown), body)]
    return [rewritten(rule, model.And((*conjuncts(head), *shown)), body)]


def _taking_apart(rule: model.Rule, builtins: Registry) -> model.Rule:
    """rdf:first and rdf:rest also hold of a list that the condition itself writes or computes."""
    head, body = head_and_body(rule)
    parts = [*conjuncts(body)]
    computed = {result for part in parts for result in _results(part, builtins)}
    other = model.Var("_" * (1 + max((len(v.name) for v in _variables(rule)), default=0)))
    waiting = [p for p in parts if isinstance(p, model.Frame) and _speaks_of_cells(p)]
    changed: dict[model.Formula, model.Formula] = {}
    while ready := [f for f in waiting if f.object in computed or isinstance(f.object, model.List)]:
        for frame in ready:
            waiting.remove(frame)
            ((key, value),) = frame.slots
            item, tail = (value, other) if iri_of(key) == RDF_FIRST else (other, value)
            cell = model.Exists((other,), model.Equal(frame.object, model.List((item,), tail)))
            changed[frame] = model.Or((frame, cell))
            computed.add(value)
    if not changed:
        return rule
    return rewritten(rule, head, model.And(tuple(changed.get(part, part) for part in parts)))


def _results(part: model.Formula, builtins: Registry) -> Iterator[model.Term]:
    match part:
        case model.Equal(left, model.List() | model.ExternalExpr()):
            yield left
        case model.Equal(model.List() | model.ExternalExpr(), right):
            yield right
        case model.ExternalAtom(model.Atom(op, args)) if builtin := builtins.get(op.lexical):
            for direction in builtin.directions[:1]:
                outputs = (args[position] for position in direction.outputs(len(args)))
                yield from (variable for output in outputs for variable in _variables(output))
