"""What the ids denote: terms, closed under congruence.

A class of equal terms is represented by its data value if it has one, else by a closed list.
An open list, and a built-in call that has no value, are uninterpreted terms that stay pending:
they are merged with their value if their arguments come to have one.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any, NamedTuple

from rif.builtins import Individual, NewIri, OutsideDomain, Registry, Term, TooLarge, Undetermined
from rif.lowering.program import Origin, Rule
from rif.reasoning.calls.failures import CallFailures
from rif.reasoning.terms.dictionary import Cell, Dictionary, Node
from rif.support.union_find import UnionFind
from rif.terms import (
    NIL,
    Blank,
    Compound,
    External,
    Functor,
    Ground,
    Iri,
    Nil,
    Opaque,
    Prepend,
    Witness,
)

_NAMES = frozenset([Iri, Blank])  # the commonest of the kinds that can be equal to anything


class Union(NamedTuple):
    """A step of equality reasoning. `origin` is None if it follows from the steps before it.

    Then either the two are parts of the equal `lists`, or the left is a term that gives the right.
    """

    left: int
    right: int
    origin: Origin | None
    in_round: int
    lists: tuple[int, ...] = ()


class CongruenceClosure:
    """The terms of a run in classes of equal ones, so that equal arguments give equal terms.

    Methods take and give the roots of classes, unless they say otherwise.
    """

    def __init__(self, builtins: Registry) -> None:
        self._builtins = builtins
        self.dictionary = Dictionary()
        self.classes = UnionFind()
        self.failures = CallFailures()
        self.unions: list[Union] = []
        self.new_iris: list[int] = []  # made by built-ins, until the run has taken note of them
        self._made: set[int] = set()  # the nodes made here; the dictionary may have others
        self._aliases: dict[Node, int] = {}  # nodes by what their arguments have become
        self._uses: dict[int, list[int]] = {}  # by root, the nodes with an argument in the class
        self._lengths: dict[int, int] = {}  # of the closed lists
        self._pending: dict[int, Origin] = {}  # the built-in calls that have had no value

    def fork(self) -> "CongruenceClosure":
        """An independent copy."""
        fork = copy(self)
        fork.dictionary, fork.classes = self.dictionary.fork(), self.classes.fork()
        fork.failures = self.failures.fork()
        fork.unions, fork.new_iris = list(self.unions), list(self.new_iris)
        fork._aliases, fork._lengths = dict(self._aliases), dict(self._lengths)
        fork._uses = {root: list(nodes) for root, nodes in self._uses.items()}
        fork._pending, fork._made = dict(self._pending), set(self._made)
        return fork

    def intern(self, term: Ground, origin: Origin, parts: set[int] | None = None) -> int:
        """The root for a ground term. `parts` collects it and those of all the terms inside it."""
        if isinstance(term, Compound):
            args = tuple([self.intern(arg, origin, parts) for arg in term.args])
            root = self.apply(term.functor, args, origin)
        elif term is NIL:
            root = self.list_of(())
        else:
            root = self.classes.find(self.dictionary.add(term))
        if parts is not None:
            parts.add(root)
        return root

    def apply(self, functor: Functor, args: tuple[int, ...], origin: Origin) -> int:
        """The functor's value for these arguments if it has one, and else the compound term."""
        root = self._value(functor, args, origin)
        if root is None:
            root = self._node(Node(functor, args))
        return root

    def decompose(self, functor: Functor, root: int) -> Iterator[tuple[int, ...]]:
        """The arguments of each known way to make this term with the functor."""
        if isinstance(functor, Prepend) and self._lengths.get(root, -1) >= functor.arity - 1:
            items, rest = [], root
            for _ in range(functor.arity - 1):
                item, rest = self._parts(rest)
                items.append(item)
            yield (*items, rest)
        for member in self.classes.members(root):
            if self.dictionary.kind(member) is Node and self._entry(member).functor == functor:
                yield self._parts(member)

    def is_list(self, root: int) -> bool:
        """Whether the class holds a closed list."""
        return root in self._lengths

    def items(self, root: int) -> list[int]:
        """The items of a closed list."""
        items = []
        for _ in range(self._lengths[root]):
            item, root = self._parts(root)
            items.append(item)
        return items

    def list_of(self, items: Sequence[int], rest: int | None = None) -> int:
        """The closed list of these items, followed by those of the closed list `rest`."""
        if rest is None:
            rest = self.dictionary.add(NIL)
            self._lengths[rest] = 0
        for item in reversed(items):
            length = self._lengths[rest] + 1
            rest = self._node(Node(Cell.CELL, (item, rest)))
            self._lengths[rest] = length
        return rest

    def equate(self, left: int, right: int, rule: Rule, in_round: int) -> tuple[int, int] | None:
        """Merge two terms and all that follows, or give two that this would wrongly merge."""
        find, kind = self.classes.find, self.dictionary.kind
        if not self._made and kind(left) in _NAMES and kind(right) in _NAMES:
            pair = find(left), find(right)  # with no compound term, nothing follows from them
            if pair[0] == pair[1]:
                return None
            if kind(pair[0]) in _NAMES and kind(pair[1]) in _NAMES:
                self.unions.append(Union(left, right, rule.origin, in_round))
                self.classes.union_by_size(*pair)
                return None
        waiting = [Union(left, right, rule.origin, in_round)]
        while waiting:
            union = waiting.pop()
            pair = find(union.left), find(union.right)
            if pair[0] != pair[1]:
                kinds = kind(pair[0]), kind(pair[1])
                if not _NAMES.issuperset(kinds) and self._differ(*pair):
                    self.unions.append(union)  # for the proof of the clash
                    return pair
                if Witness in kinds:
                    self.failures.witness_equated(rule.origin)
                else:
                    self.unions.append(union)
                    if self.is_list(pair[0]) and self.is_list(pair[1]):
                        parts = zip(*map(self._parts, pair), strict=True)
                        waiting += (Union(one, other, None, in_round, pair) for one, other in parts)
                    for more in self._merge(*pair):
                        waiting.append(Union(*more, None, in_round))
            if not waiting and self.failures.undetermined:
                waiting += (Union(*more, None, in_round) for more in self._retry_undetermined())
        return None

    def _differ(self, left: int, right: int) -> bool:
        if left in self._lengths and right in self._lengths:
            return self._lengths[left] != self._lengths[right]
        for root in (left, right):
            if isinstance(entry := self.dictionary[root], Witness) and entry.plural:
                return True  # not everything that it stands for can be the one other term
        return all(self.dictionary.is_value(root) or self.is_list(root) for root in (left, right))

    def _merge(self, left: int, right: int) -> list[tuple[int, int]]:
        """Merge two classes, and give the equalities that follow for the terms over them."""
        is_left = self._precedence(left) > self._precedence(right)
        root, other = (left, right) if is_left else (right, left)
        following: list[tuple[int, int]] = []
        self.classes.union(root, other)
        users = self._uses.pop(other, [])
        if users and not self.dictionary.is_value(root):
            self._uses.setdefault(root, []).extend(users)
        for user in users:
            node = Node(self._entry(user).functor, self._parts(user))
            twin = self.dictionary.get(node)
            if twin is None or twin not in self._made:
                twin = self._aliases.setdefault(node, user)
            following.append((user, twin))
            following += self._settle(user)
        return following

    def _precedence(self, root: int) -> tuple[bool, bool, int, int]:
        size = len(self.classes.members(root))
        return self.dictionary.is_value(root), root in self._lengths, size, -root

    def _settle(self, number: int) -> Iterator[tuple[int, int]]:
        """A pending term and its value, if it has one now."""
        functor = self._entry(number).functor
        if isinstance(functor, Prepend) or number in self._pending:
            assert not isinstance(functor, Cell)
            self.failures.undetermined.pop(number, None)
            value = self._value(functor, self._parts(number), self._pending.get(number), number)
            if value is not None:
                self._pending.pop(number, None)
                yield number, value

    def _retry_undetermined(self) -> list[tuple[int, int]]:
        """Evaluate the undetermined calls again.

        They depend on the items of their lists, which can merge while the lists do not.
        """
        return [pair for number in [*self.failures.undetermined] for pair in self._settle(number)]

    def _value(
        self,
        functor: Functor,
        args: tuple[int, ...],
        origin: Origin | None,
        node: int | None = None,
    ) -> int | None:
        """What a list constructor or a built-in gives for these arguments, if anything."""
        if isinstance(functor, Prepend):
            return self.list_of(args[:-1], args[-1]) if self.is_list(args[-1]) else None
        if not isinstance(functor, External):
            return None
        assert origin
        codec, called = TermCodec(self), self._builtins.require(functor.iri)
        function = called.function or called
        try:
            return codec.root(function.apply(*map(codec.term, args)))
        except (OutsideDomain, Undetermined, TooLarge) as outcome:
            if node is None:
                node = self._intern_node(Node(functor, args))
            self._pending[node] = origin
            self.failures.record(outcome, functor.iri, args, origin, node)
            return None

    def _node(self, node: Node) -> int:
        return self.classes.find(self._intern_node(node))

    def _intern_node(self, node: Node) -> int:
        """The node's own id, which need not be a root."""
        if (number := self._aliases.get(node)) is not None:
            return number
        number = self.dictionary.add(node)
        if number not in self._made:
            self._made.add(number)
            for arg in set(node.args):
                if not self.dictionary.is_value(arg):
                    self._uses.setdefault(arg, []).append(number)
        return number

    def _entry(self, number: int) -> Node:
        node = self.dictionary[number]
        assert isinstance(node, Node)
        return node

    def _parts(self, number: int) -> tuple[int, ...]:
        return tuple(map(self.classes.find, self._entry(number).args))


class TermCodec:
    """A converter between term ids and the values that built-ins take and give.

    It serves one call, and caches the lists that it has made, which may be deep or much shared.
    """

    __slots__ = ("_congruence", "_lists", "_reads_names", "_roots")

    def __init__(self, congruence: CongruenceClosure, reads_names: bool = False) -> None:
        self._reads_names = reads_names
        self._congruence = congruence
        self._lists: dict[int, tuple[Term, ...]] = {}
        self._roots: dict[int, int] = {}  # of those lists, by `id`

    def term(self, root: int) -> Term:
        """The argument that a built-in gets for this root."""
        dictionary = self._congruence.dictionary
        if dictionary.is_value(root):
            value: Any = dictionary[root]
            return value  # type: ignore[no-any-return]
        if self._congruence.is_list(root):
            return self._list(root)
        return self.named(root) if self._reads_names else Individual(root)

    def named(self, root: int) -> Individual:
        """The term as an `Individual`, whatever it is, with all the IRIs that denote it."""
        members = map(
            self._congruence.dictionary.__getitem__, self._congruence.classes.members(root)
        )
        names = [entry for entry in members if not isinstance(entry, Node | Nil)]
        iris = tuple(name.text for name in names if isinstance(name, Iri))
        literal = next((name for name in names if isinstance(name, Opaque)), None)
        return Individual(root, iris, len(names), literal)

    def root(self, term: Term) -> int:
        """The root for a built-in's result."""
        congruence = self._congruence
        match term:
            case Individual(key):
                return key
            case NewIri(text):
                congruence.new_iris.append(congruence.dictionary.add(Iri(text)))
                return congruence.classes.find(congruence.new_iris[-1])
            case tuple():
                known = self._roots.get(id(term))
                return congruence.list_of([*map(self.root, term)]) if known is None else known
        return congruence.classes.find(congruence.dictionary.add(term))

    def _list(self, root: int) -> tuple[Term, ...]:
        congruence = self._congruence
        waiting, entered = [root], set[int]()
        while waiting:
            current = waiting.pop()
            if current in self._lists:
                continue
            items = congruence.items(current)
            if inner := [i for i in items if congruence.is_list(i) and i not in self._lists]:
                if current in entered:
                    raise Undetermined("a list is one of its own items")
                entered.add(current)
                waiting += [current, *inner]
            else:
                self._lists[current] = tuple(map(self.term, items))
                self._roots[id(self._lists[current])] = current
        return self._lists[root]
