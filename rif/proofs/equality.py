"""Proofs that two terms are equal, and that a built-in holds of them."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple, TypeAlias

from rif import model
from rif.builtins import Builtin, Individual, OutsideDomain, Undetermined
from rif.engine.rows import Row
from rif.proofs.steps import Kind, Step
from rif.proofs.trampoline import Task
from rif.reasoning.terms.congruence import CongruenceClosure, TermCodec, Union
from rif.reasoning.terms.decode import Display
from rif.reasoning.terms.dictionary import Cell, Node
from rif.terms import External, Functor, Iri, Nil, Opaque
from rif.vocabulary import RIF_IRI


class Forest:
    """Unions go by their place in the log. Each joined two classes, so there is no cycle."""

    def __init__(self, unions: Sequence[Union]) -> None:
        self.unions = unions
        self._edges: dict[int, list[tuple[int, int]]] = {}  # by term, each union and its other end
        for place, union in enumerate(unions):
            self._edges.setdefault(union.left, []).append((place, union.right))
            self._edges.setdefault(union.right, []).append((place, union.left))
        self._above: dict[int, tuple[int, int, int]] = {}  # depth, union and parent
        self._tops: dict[int, int] = {}

    def equal_to(self, term: int, before: int) -> list[int]:
        """The term's class, given the unions before this one. The term itself comes first."""
        found, seen = [term], {term}
        for member in found:  # which grows
            for place, other in self._edges.get(member, ()):
                if place < before and other not in seen:
                    seen.add(other)
                    found.append(other)
        return found

    def are_equal(self, one: int, other: int, before: int) -> bool:
        """For two terms that are not the same, given the unions before this one."""
        self._hang(one)
        is_joined = other in self._above and self._tops[one] == self._tops[other]
        return is_joined and self.joining(one, other)[0] < before

    def joining(self, one: int, other: int) -> tuple[int, bool]:
        """The union that made two terms equal, and whether the first was on its left."""
        self._hang(one)
        ends, last = [one, other], (-1, False)
        while ends[0] != ends[1]:
            side = int(self._above[ends[1]][0] > self._above[ends[0]][0])
            _, place, parent = self._above[ends[side]]
            last = max(last, (place, (self.unions[place].left == ends[side]) != side))
            ends[side] = parent
        return last

    def _hang(self, top: int) -> None:
        waiting = [] if top in self._above else [top]
        self._above.setdefault(top, (0, -1, top))
        while waiting:
            parent = waiting.pop()
            self._tops[parent] = top
            for place, child in self._edges.get(parent, ()):
                if child not in self._above:
                    self._above[child] = self._above[parent][0] + 1, place, parent
                    waiting.append(child)


Cited: TypeAlias = dict[Step, None]  # the premises of a step, in order


class Stated(NamedTuple):
    """A step, and the terms that its conclusion speaks of."""

    step: Step
    row: Row


class Moment(NamedTuple):
    """The terms as they stood after this many unions."""

    congruence: CongruenceClosure
    display: Display
    unions: int


class Terms:
    """Each method adds to `cited` the equations and calls from which congruence gives the rest.

    `derive` proves the equation that a rule concluded, perhaps under other names for its sides.
    """

    def __init__(self, last: Moment, derive: Callable[[Union], Task[Stated]]) -> None:
        self._last, self._derive = last, derive
        self._forest = Forest(last.congruence.unions)
        self._derived: dict[int, Stated] = {}
        self._explained: dict[int, Cited] = {}
        self._calls: dict[model.Formula, Step] = {}

    def equal(self, one: int, other: int, cited: Cited) -> Task[None]:
        if one == other:
            return
        place, is_left = self._forest.joining(one, other)
        union = self._forest.unions[place]
        ends: Row = union.left, union.right
        if union.origin:
            if place not in self._derived:
                self._derived[place] = yield self._derive(union)
            step, ends = self._derived[place]
            own: Cited = {step: None}
        else:
            if place not in self._explained:
                self._explained[place] = yield self._following(union, place)
            own = self._explained[place]
        yield self.equal(one, ends[not is_left], cited)
        cited.update(own)
        yield self.equal(ends[is_left], other, cited)

    def _following(self, union: Union, place: int) -> Task[Cited]:
        """For a union that earlier ones brought about."""
        moment, cited = self._last._replace(unions=place), Cited()
        if not union.lists:
            functor, args = _node(moment, union.left)
            yield self.made(moment, functor, args, union.right, cited)
            return cited
        yield self.equal(union.lists[0], union.lists[1], cited)
        for pair in zip(*(_node(moment, cell).args for cell in union.lists), strict=True):
            if self._are_equal(moment, pair, (union.left, union.right)):
                yield self._all_equal(pair, (union.left, union.right), cited)
                break
        return cited

    def made(
        self, moment: Moment, functor: Functor | Cell, args: Row, result: int, cited: Cited
    ) -> Task[None]:
        """The functor, applied to the arguments, is the result."""
        dictionary = moment.congruence.dictionary
        for member in self._forest.equal_to(result, moment.unions):
            node = dictionary[member]
            is_alike = isinstance(node, Node) and node.functor == functor
            if is_alike and self._are_equal(moment, _node(moment, member).args, args):
                yield self._all_equal((member, *_node(moment, member).args), (result, *args), cited)
                return
        if isinstance(functor, External):
            *operands, value = yield self._plain(moment, (*args, result), cited)
            call = model.ExternalExpr(model.Expr(model.Const(functor.iri, RIF_IRI), (*operands,)))
            self._cite(model.Equal(call, value), cited)
            return
        for item in args[:-1]:  # of a closed list
            cell = yield self._representative(moment, result, cited)
            first, result = _node(moment, cell).args
            yield self.equal(first, item, cited)
        yield self.equal(result, args[-1], cited)

    def holds(self, moment: Moment, predicate: Builtin, args: Row, cited: Cited) -> Task[None]:
        operands = yield self._plain(moment, args, cited)
        for position, name in self._fitting_names(moment, predicate, args).items():
            operands[position] = moment.display.term(name)
            yield self.equal(args[position], name, cited)
        call = model.Atom(model.Const(predicate.iri, RIF_IRI), (*operands,))
        self._cite(model.ExternalAtom(call), cited)

    def _fitting_names(self, moment: Moment, predicate: Builtin, args: Row) -> dict[int, int]:
        """For each place where the predicate reads a name, one with which alone it holds."""
        congruence, places = moment.congruence, sorted(predicate.by_name)
        classes = [self._forest.equal_to(args[place], moment.unions) for place in places]
        if any(len(members) > 1 for members in classes):
            codec = TermCodec(congruence, predicate.reads_names)
            values = [codec.term(congruence.classes.find(arg)) for arg in args]
            for names in product(*classes):
                for place, name in zip(places, names, strict=True):
                    entry = congruence.dictionary[name]
                    values[place] = Individual(name, (entry.text,) if type(entry) is Iri else ())
                with suppress(OutsideDomain, Undetermined):
                    if predicate.apply(*values):
                        return dict(zip(places, names, strict=True))
        return {place: args[place] for place in places}

    def _plain(self, moment: Moment, terms: Iterable[int], cited: Cited) -> Task[list[model.Term]]:
        """As a built-in sees them: values and closed lists, and one name for each other thing."""
        found: list[model.Term] = []
        for term in terms:
            chosen, items = (yield self._representative(moment, term, cited)), []
            while _is_cell(entry := moment.congruence.dictionary[chosen]):
                assert isinstance(entry, Node)
                items.append(entry.args[0])
                chosen = yield self._representative(moment, entry.args[1], cited)
            parts = yield self._plain(moment, items, cited)
            found.append(model.List((*parts,)) if items else moment.display.term(chosen))
        return found

    def _representative(self, moment: Moment, term: int, cited: Cited) -> Task[int]:
        dictionary = moment.congruence.dictionary

        def rank(member: int) -> tuple[bool, bool, bool, int]:
            is_list = dictionary.kind(member) is Nil or _is_cell(dictionary[member])
            is_spelt = dictionary.kind(member) in (Iri, Opaque)
            return not dictionary.is_value(member), not is_list, not is_spelt, member

        chosen = min(self._forest.equal_to(term, moment.unions), key=rank)
        yield self.equal(term, chosen, cited)
        return chosen

    def are_equal(self, moment: Moment, one: int, other: int) -> bool:
        return one == other or self._forest.are_equal(one, other, moment.unions)

    def _are_equal(self, moment: Moment, some: Sequence[int], others: Sequence[int]) -> bool:
        return all(self.are_equal(moment, *pair) for pair in zip(some, others, strict=True))

    def _all_equal(self, some: Sequence[int], others: Sequence[int], cited: Cited) -> Task[None]:
        for one, other in zip(some, others, strict=True):
            yield self.equal(one, other, cited)

    def _cite(self, call: model.Formula, cited: Cited) -> None:
        cited[self._calls.setdefault(call, Step(call, Kind.BUILTIN))] = None


def _node(moment: Moment, number: int) -> Node:
    node = moment.congruence.dictionary[number]
    assert isinstance(node, Node)
    return node


def _is_cell(entry: object) -> bool:
    return isinstance(entry, Node) and entry.functor is Cell.CELL
