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
from rif.proofs.union_forest import ProofForest
from rif.reasoning.terms.congruence import CongruenceClosure, TermCodec, Union
from rif.reasoning.terms.decode import Display
from rif.reasoning.terms.dictionary import Cell, Node
from rif.terms import External, Functor, Iri, Nil, Opaque
from rif.vocabulary import RIF_IRI

Cited: TypeAlias = dict[Step, None]  # the premises of a step, in order


class Stated(NamedTuple):
    """A step, and the terms that its conclusion speaks of."""

    step: Step
    row: Row


class Snapshot(NamedTuple):
    """The terms as they stood after this many unions."""

    congruence: CongruenceClosure
    display: Display
    unions: int


class EqualityProver:
    """A builder of proofs by congruence.

    Each method adds to `cited` the equations and calls from which congruence gives the rest.

    `derive` proves the equation that a rule concluded, perhaps under other names for its sides.
    """

    def __init__(self, last: Snapshot, derive: Callable[[Union], Task[Stated]]) -> None:
        self._last, self._derive = last, derive
        self._forest = ProofForest(last.congruence.unions)
        self._derived: dict[int, Stated] = {}
        self._explained: dict[int, Cited] = {}
        self._calls: dict[model.Formula, Step] = {}

    def equal(self, one: int, other: int, cited: Cited) -> Task[None]:
        """Cite what makes two terms equal."""
        if one == other:
            return
        index, is_left = self._forest.joining(one, other)
        union = self._forest.unions[index]
        ends: Row = union.left, union.right
        if union.origin:
            if index not in self._derived:
                self._derived[index] = yield self._derive(union)
            step, ends = self._derived[index]
            own: Cited = {step: None}
        else:
            if index not in self._explained:
                self._explained[index] = yield self._following(union, index)
            own = self._explained[index]
        yield self.equal(one, ends[not is_left], cited)
        cited.update(own)
        yield self.equal(ends[is_left], other, cited)

    def _following(self, union: Union, index: int) -> Task[Cited]:
        """For a union that earlier ones brought about."""
        snapshot, cited = self._last._replace(unions=index), Cited()
        if not union.lists:
            functor, args = _node(snapshot, union.left)
            yield self.made(snapshot, functor, args, union.right, cited)
            return cited
        yield self.equal(union.lists[0], union.lists[1], cited)
        for pair in zip(*(_node(snapshot, cell).args for cell in union.lists), strict=True):
            if self._are_equal(snapshot, pair, (union.left, union.right)):
                yield self._all_equal(pair, (union.left, union.right), cited)
                break
        return cited

    def made(
        self, snapshot: Snapshot, functor: Functor | Cell, args: Row, result: int, cited: Cited
    ) -> Task[None]:
        """Cite what makes the functor, applied to the arguments, equal to the result."""
        dictionary = snapshot.congruence.dictionary
        for member in self._forest.equal_to(result, snapshot.unions):
            node = dictionary[member]
            if not isinstance(node, Node) or node.functor != functor:
                continue
            if self._are_equal(snapshot, node.args, args):
                yield self._all_equal((member, *node.args), (result, *args), cited)
                return
        if isinstance(functor, External):
            *operands, value = yield self._plain(snapshot, (*args, result), cited)
            call = model.ExternalExpr(model.Expr(model.Const(functor.iri, RIF_IRI), (*operands,)))
            self._cite(model.Equal(call, value), cited)
            return
        for item in args[:-1]:  # of a closed list
            cell = yield self._representative(snapshot, result, cited)
            first, result = _node(snapshot, cell).args
            yield self.equal(first, item, cited)
        yield self.equal(result, args[-1], cited)

    def holds(self, snapshot: Snapshot, predicate: Builtin, args: Row, cited: Cited) -> Task[None]:
        """Cite the call of a built-in predicate, and the equations that give its arguments."""
        operands = yield self._plain(snapshot, args, cited)
        for position, name in self._fitting_names(snapshot, predicate, args).items():
            operands[position] = snapshot.display.term(name)
            yield self.equal(args[position], name, cited)
        call = model.Atom(model.Const(predicate.iri, RIF_IRI), (*operands,))
        self._cite(model.ExternalAtom(call), cited)

    def _fitting_names(self, snapshot: Snapshot, predicate: Builtin, args: Row) -> dict[int, int]:
        """For each index where the predicate reads a name, one with which alone it holds."""
        congruence, indexes = snapshot.congruence, sorted(predicate.by_name)
        classes = [self._forest.equal_to(args[index], snapshot.unions) for index in indexes]
        if any(len(members) > 1 for members in classes):
            codec = TermCodec(congruence, predicate.reads_names)
            values = [codec.term(congruence.classes.find(arg)) for arg in args]
            for names in product(*classes):
                for index, name in zip(indexes, names, strict=True):
                    entry = congruence.dictionary[name]
                    values[index] = Individual(name, (entry.text,) if type(entry) is Iri else ())
                with suppress(OutsideDomain, Undetermined):
                    if predicate.apply(*values):
                        return dict(zip(indexes, names, strict=True))
        return {index: args[index] for index in indexes}

    def _plain(
        self, snapshot: Snapshot, terms: Iterable[int], cited: Cited
    ) -> Task[list[model.Term]]:
        """As a built-in sees them: values and closed lists, and one name for each other thing."""
        found: list[model.Term] = []
        for term in terms:
            chosen, items = (yield self._representative(snapshot, term, cited)), []
            while _is_cell(entry := snapshot.congruence.dictionary[chosen]):
                assert isinstance(entry, Node)
                items.append(entry.args[0])
                chosen = yield self._representative(snapshot, entry.args[1], cited)
            parts = yield self._plain(snapshot, items, cited)
            found.append(model.List((*parts,)) if items else snapshot.display.term(chosen))
        return found

    def _representative(self, snapshot: Snapshot, term: int, cited: Cited) -> Task[int]:
        dictionary = snapshot.congruence.dictionary

        def rank(member: int) -> tuple[bool, bool, bool, int]:
            is_list = dictionary.kind(member) is Nil or _is_cell(dictionary[member])
            is_spelt = dictionary.kind(member) in (Iri, Opaque)
            return not dictionary.is_value(member), not is_list, not is_spelt, member

        chosen = min(self._forest.equal_to(term, snapshot.unions), key=rank)
        yield self.equal(term, chosen, cited)
        return chosen

    def are_equal(self, snapshot: Snapshot, one: int, other: int) -> bool:
        """Whether two terms were equal at the snapshot."""
        return one == other or self._forest.are_equal(one, other, snapshot.unions)

    def _are_equal(self, snapshot: Snapshot, some: Sequence[int], others: Sequence[int]) -> bool:
        return all(self.are_equal(snapshot, *pair) for pair in zip(some, others, strict=True))

    def _all_equal(self, some: Sequence[int], others: Sequence[int], cited: Cited) -> Task[None]:
        for one, other in zip(some, others, strict=True):
            yield self.equal(one, other, cited)

    def _cite(self, call: model.Formula, cited: Cited) -> None:
        cited[self._calls.setdefault(call, Step(call, Kind.BUILTIN))] = None


def _node(snapshot: Snapshot, number: int) -> Node:
    node = snapshot.congruence.dictionary[number]
    assert isinstance(node, Node)
    return node


def _is_cell(entry: object) -> bool:
    return isinstance(entry, Node) and entry.functor is Cell.CELL
