"""The rules that join RIF's lists and RDF's collections.

A node with an rdf:first and a list for its rdf:rest is a list. A list gets those two triples if it
is *shown*: it stands in a triple or an equation, or a condition needs its cells (`cell_readers`).
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from embedding import translate, trees
from embedding.rdf import TripleTable
from embedding.regimes.base import Regime
from embedding.regimes.cell_readers import Needs, Readers, matched, results
from embedding.trees import ARE_COLLECTIONS, conjuncts, head_and_body, iri, iri_of, rewritten
from rif import model
from rif.builtins import Registry
from rif.gaps import Gap, GapKind
from rif.syntax import show
from rif.vocabulary import OWL_SAME_AS, PRED, RDF_FIRST, RDF_NIL, RDF_REST

_CELL_KEYS = (RDF_FIRST, RDF_REST)
_DEEPEST = 50  # lists within lists, in a goal graph
_LIST, _ITEM, _TAIL = map(model.Var, ("list", "item", "tail"))
_CELL = model.Frame(_LIST, ((iri(RDF_FIRST), _ITEM), (iri(RDF_REST), _TAIL)))
_PREPENDED = model.Equal(_LIST, model.List((_ITEM,), _TAIL))

# What the rules of `ListRules` come to.
LIST_IS_COLLECTION = trees.rule(_CELL, [_PREPENDED], "list-is-collection")
COLLECTION_IS_LIST = trees.rule(
    _PREPENDED, [_CELL, trees.call(PRED + "is-list", _TAIL)], "collection-is-list"
)


def _shown(term: model.Term) -> model.Atom:
    """The term is to have its cells, and so are the lists inside it."""
    return trees.hidden("in-a-triple", term)


class ListRules:
    """The rules for lists that the documents of a regime need, and those that a goal adds."""

    def __init__(self, regime: Regime) -> None:
        self._regime, self._builtins = regime, regime.semantics.builtins
        self._rules = [[*model.rules(document)] for document in regime.embedding.documents]

    @cached_property
    def _readers(self) -> Readers:
        rules = [rule for own in self._rules for rule in own]
        return Readers(rules, self._regime.tables, self._builtins)

    def documents(self, *, has_loose_cells: bool = True) -> tuple[list[model.Document], list[Gap]]:
        """The documents with the rules for lists, and why those may derive too little.

        Loose cells are those that `collections.identify` has left.
        """
        documents, built = [], list[model.Term]()
        for document, rules in zip(self._regime.embedding.documents, self._rules, strict=True):
            sentences: list[model.Rule] = []
            for rule in rules:
                head, body = head_and_body(rule)
                if isinstance(rule, model.Forall | model.Implies):
                    direct = _taken_apart(rule, self._builtins)
                    needs = self._readers.needs(body, direct)
                    sentences += _noting(needs)
                    built += needs.built
                    if direct:
                        parts = tuple(direct.get(part, part) for part in conjuncts(body))
                        rule = rewritten(rule, head, model.And(parts))
                sentences += _showing(rule)
            documents.append(replace(document, group=model.Group((*sentences, *_cell_axioms()))))
        heads = (head_and_body(rule)[0] for rules in self._rules for rule in rules)
        axioms: list[model.Rule] = [ARE_COLLECTIONS]
        # A rule that concludes an equation is never restricted to a goal, so it is costly.
        if has_loose_cells or any(map(_may_state_cells, heads)):
            axioms.append(COLLECTION_IS_LIST)
        return [*documents, model.Document(group=model.Group(tuple(axioms)))], self._gaps(built)

    def for_goal(
        self, goal: model.Formula | TripleTable, *, is_query: bool
    ) -> tuple[list[model.Document], list[Gap]]:
        """What gives the goal's own lists their cells, and why that may not be enough.

        The variables of a query range over the lists that are shown, since the others are endless.
        """
        if isinstance(goal, TripleTable):
            if RDF_FIRST not in goal.iris and RDF_REST not in goal.iris:
                return [], []
            goal = _as_condition(goal)
        needs = self._readers.needs(goal)
        noting = [*_noting(needs)]
        documents = (
            [model.Document(group=model.Group((*noting, *_cell_axioms())))] if noting else []
        )
        return documents, self._gaps(needs.built if is_query else needs.unbound)

    def _gaps(self, unbound: Sequence[model.Term]) -> list[Gap]:
        hint = "bind its variables in another part of the condition"
        reason = "may be any of endlessly many lists, and not all are given rdf:first and rdf:rest"
        return [
            Gap(GapKind.LISTS, f"{show(term, self._regime.prefixes)} {reason}", term.at, hint)
            for term in unbound[:1]
        ]


def _may_state_cells(head: model.Formula) -> bool:
    """Whether it names their properties, in any role, or has a property that is not fixed."""
    if any(iri_of(node) in (*_CELL_KEYS, OWL_SAME_AS) for node in model.walk(head)):
        return True
    return any(not isinstance(key, model.Const) for _, key, _ in trees.triples(head))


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


def _noting(needs: Needs) -> Iterator[model.Rule]:
    written = model.Written(LIST_IS_COLLECTION)
    for term, conditions in dict.fromkeys(needs.noted):
        yield trees.rule(_shown(term), conditions, "list-is-collection", written)


def _showing(rule: model.Rule) -> list[model.Rule]:
    """The rule, which also shows each term of its conclusion that it may have made itself."""
    head, body = head_and_body(rule)
    found = (part for part in conjuncts(body) if isinstance(part, model.Frame | model.Member))
    known: set[model.Term] = {variable for part in found for variable in matched(part)}
    known.update(head.variables if isinstance(head, model.Exists) else ())
    known.add(model.List())
    terms = [term for triple in trees.triples(head) for term in triple]
    for equation in (part for part in conjuncts(head) if isinstance(part, model.Equal)):
        terms += equation.left, equation.right
    made = (t for t in terms if not isinstance(t, model.Const | model.Expr) and t not in known)
    shown = tuple(map(_shown, dict.fromkeys(made)))
    if not shown:
        return [rule]
    if isinstance(head, model.Exists):  # whose whole match decides whether it fires
        return [rule, rewritten(rule, model.And(shown), body)]
    return [rewritten(rule, model.And((*conjuncts(head), *shown)), body)]


def _taken_apart(rule: model.Rule, builtins: Registry) -> dict[model.Formula, model.Formula]:
    """For each cell of a list that the condition writes or computes, an equation that finds it."""
    parts = [*conjuncts(head_and_body(rule)[1])]
    waiting = [
        p for p in parts if isinstance(p, model.Frame) and iri_of(p.slots[0][0]) in _CELL_KEYS
    ]
    if not waiting:
        return {}
    computed = {result for part in parts for result in results(part, builtins)}
    names = (node.name for node in model.walk(rule) if isinstance(node, model.Var))
    other = model.Var("_" * (1 + max(map(len, names), default=0)))
    changed: dict[model.Formula, model.Formula] = {}
    while ready := [f for f in waiting if f.object in computed or isinstance(f.object, model.List)]:
        for frame in ready:
            waiting.remove(frame)
            ((key, value),) = frame.slots
            item, tail = (value, other) if iri_of(key) == RDF_FIRST else (other, value)
            cell = model.Exists((other,), model.Equal(frame.object, model.List((item,), tail)))
            changed[frame] = model.Or((frame, cell))
            computed.add(value)
    return changed


def _as_condition(goal: TripleTable) -> model.Formula:
    """The triples of a goal graph, with a list for each blank node that begins a collection."""
    frames = translate.frames(goal, lambda label: model.Var(f"_:{label}"))
    triples = [next(trees.triples(frame)) for frame in frames]
    firsts: dict[model.Term, model.Term] = {}
    rests: dict[model.Term, model.Term] = {}
    cells = [(s, key, o) for s, key, o in triples if iri_of(key) in _CELL_KEYS]
    for subject, key, value in cells:
        if isinstance(subject, model.Var):
            (firsts if iri_of(key) == RDF_FIRST else rests)[subject] = value
    folded: dict[model.Term, model.Term] = {}
    within: set[model.Term] = set()  # the cells of the lists in `folded`

    def fold(term: model.Term, depth: int = 0) -> model.Term:
        if term in firsts and term not in folded and depth < _DEEPEST:
            cell: model.Term = term
            folded[term] = term  # a list that holds itself stays a variable there
            chain: dict[model.Term, None] = {}
            while cell in firsts and cell in rests and cell not in chain:
                chain[cell], cell = None, rests[cell]
            if iri_of(cell) == RDF_NIL:
                folded[term] = model.List(tuple(fold(firsts[own], depth + 1) for own in chain))
                within.update(chain)
            else:
                folded.update((own, own) for own in chain)
        return folded.get(term, term)

    parts = [(fold(s), key, fold(o)) for s, key, o in triples if iri_of(key) not in _CELL_KEYS]
    for subject, key, value in cells:
        own = firsts if iri_of(key) == RDF_FIRST else rests
        if subject not in within or own.get(subject) != value:
            parts.append((fold(subject), key, fold(value)))
    return model.And(tuple(trees.triple(*part) for part in parts))
