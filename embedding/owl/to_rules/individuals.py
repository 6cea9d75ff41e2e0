"""Which IRIs of rules and goals name individuals, under the Direct Semantics.

An individual is no data value, but rules can make an IRI one, as `ex:pi = 3.14` does. To call such
an IRI an owl:Thing would be a contradiction that its author never stated.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping

from embedding import trees
from embedding.owl.model import Kind
from embedding.owl.vocabulary import built_in_kind, is_reserved
from embedding.trees import iri_of
from rif import model
from rif.vocabulary import OWL_SAME_AS, RDF_TYPE, RIF_IRI, RIF_LOCAL

_IN_TERMS = "an argument of a function, or an item of a list"


def in_term_position(tree: model.Node) -> Iterator[model.Const]:
    """The constants that are neither applied nor stand for a class or a property."""
    applied = set[int]()
    for node in model.walk(tree):  # which gives a node before its parts
        match node:
            case model.Atom(op) | model.Expr(op):
                applied.add(id(op))
            case model.Frame(_, slots):
                applied.update(id(key) for key, _ in slots)
                applied.update(id(value) for key, value in slots if iri_of(key) == RDF_TYPE)
            case model.Member(_, cls):
                applied.add(id(cls))
            case model.Subclass(sub, sup):
                applied.update((id(sub), id(sup)))
            case model.Const() if id(node) not in applied:
                yield node


def names_in_rules(
    documents: Iterable[model.Document], kinds: Mapping[str, frozenset[Kind]]
) -> dict[str, bool]:
    """The IRIs that the rules use as terms, each with whether it is sure to name an individual."""
    flow, names = _Flow(kinds), dict[str, None]()
    for document in documents:
        for rule in model.rules(document):
            names.update(dict.fromkeys(filter(None, map(iri_of, in_term_position(rule)))))
            flow.add(rule)
    values = flow.possible_values()
    return {name: name not in values for name in names if not is_reserved(name)}


class _Flow:
    """Sets of the variables and argument places between which rules may pass a term.

    A term may be made a data value where a conclusion needs one, or equates it with one.
    """

    def __init__(self, kinds: Mapping[str, frozenset[Kind]]) -> None:
        self._kinds = kinds
        self._parents: dict[Hashable, Hashable] = {}
        self._constants: list[tuple[model.Const, Hashable]] = []  # where each name is put
        self._with_values: set[Hashable] = set()
        self._equated: set[Hashable] = set()
        self._needing_values: set[Hashable] = set()

    def add(self, rule: model.Rule) -> None:
        """Note the places of the rule's terms."""
        head, body = trees.head_and_body(rule)
        for node in model.walk(head):
            if isinstance(node, model.Subclass):
                members = ("member", iri_of(node.sub))
                self._join(members, ("member", iri_of(node.super)))
                if self._is(node.super, Kind.DATATYPE):
                    self._needing_values.add(members)
        for side in (head, body):
            for place, term, is_data in self._places(side):
                is_equated = side is head and (isinstance(place, int) or place == OWL_SAME_AS)
                if isinstance(term, model.Var):
                    self._join(place, (id(rule), term.name))
                elif isinstance(term, model.Expr | model.List):
                    self._join(place, _IN_TERMS)
                elif isinstance(term, model.Const) and not _is_value(term):
                    self._constants.append((term, place))
                if is_data or _is_value(term):
                    self._with_values.add(place)
                if side is head and is_data:
                    self._needing_values.add(place)
                if is_equated:
                    self._equated.add(place)

    def possible_values(self) -> set[str]:
        """The IRIs that some conclusion might make data values."""
        equated, with_values, needing = (
            {*map(self._find, places)}
            for places in (self._equated, self._with_values, self._needing_values)
        )
        needing |= equated & with_values
        placed = [(constant, self._find(place)) for constant, place in self._constants]
        values = set[model.Const]()
        while more := {constant for constant, place in placed if place in needing} - values:
            values |= more
            needing |= equated.intersection(place for name, place in placed if name in more)
        return {*filter(None, map(iri_of, values))}

    def _places(self, formula: model.Formula) -> Iterator[tuple[Hashable, model.Term, bool]]:
        """Each term with its place, and whether that is one for data values."""
        for subject, key, value in trees.triples(formula):
            if (name := iri_of(key)) == RDF_TYPE:
                yield ("member", iri_of(value)), subject, self._is(value, Kind.DATATYPE)
            else:
                yield name if name == OWL_SAME_AS else ("subject", name), subject, False
                yield name, value, self._is(key, Kind.DATA_PROPERTY)
        calls = set[int]()
        for node in model.walk(formula):
            match node:
                case model.Equal(left, right):
                    yield from ((id(node), side, False) for side in (left, right))
                case model.ExternalAtom(call) | model.ExternalExpr(call):
                    calls.add(id(call))
                    self._with_values.add(place := ("call", id(call)))
                    yield from ((place, a, False) for a in call.args if isinstance(a, model.Var))
                case model.Atom(op, args) if id(node) not in calls:
                    for number, arg in enumerate(args):
                        yield (op, node.names[number] if node.names else number), arg, False
                case model.Expr(_, parts) | model.List(parts) if id(node) not in calls:
                    yield from ((_IN_TERMS, part, False) for part in parts)

    def _is(self, term: model.Term, kind: Kind) -> bool:
        name = iri_of(term) or ""
        return kind in self._kinds.get(name, (built_in_kind(name),))

    def _join(self, one: Hashable, other: Hashable) -> None:
        self._parents[self._find(one)] = self._find(other)

    def _find(self, place: Hashable) -> Hashable:
        while (parent := self._parents.get(place, place)) != place:
            self._parents[place] = self._parents.get(parent, parent)
            place = parent
        return place


def _is_value(term: model.Term) -> bool:
    if isinstance(term, model.Const):
        return term.symspace not in (RIF_IRI, RIF_LOCAL)
    return isinstance(term, model.ExternalExpr)
