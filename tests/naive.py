"""A slow evaluator of RIF-BLD that shares no reasoning with the product.

It builds the least model: every rule is applied to all facts until nothing changes. The elements of
the model are numbers, and a table says which element each symbol gives for given arguments. Any
term outside the table denotes an element of its own, about which no fact is known.

Whatever it derives is entailed. It vouches for the converse only where `Model.exact` is set.
"""

import math
import operator
from collections import defaultdict
from contextlib import suppress
from itertools import count

from rif import model as m
from rif.datatypes import parse_value
from rif.vocabulary import FUNC, PRED, RIF_IRI, RIF_LOCAL

MAX_DEPTH = 7  # of a term
MAX_INTEGER = 200
MAX_LENGTH = 12  # of a string or a list
MAX_STEPS = 8000  # of the search for one rule in one round
MAX_ROUNDS = 25

# A term is an element (int), a variable (str) or a pair of a symbol and a tuple of terms.
# A formula is such a pair too. A symbol is a tuple that starts with its kind.
LIST, OPEN_LIST = ("list",), ("open list",)
AND, OR, EQUAL = ("and",), ("or",), ("=",)
FRAME, MEMBER, SUBCLASS = ("fact", "frame"), ("fact", "#"), ("fact", "##")

AXIOMS = [
    ([(kind, ("x", "z"))], (AND, ((kind, ("x", "y")), (SUBCLASS, ("y", "z")))))
    for kind in (MEMBER, SUBCLASS)
]

# The type of each argument, and the result. A list is a tuple of elements, and `object` an element.
DATA = int | str
BUILTINS = {
    FUNC + "numeric-add": ((int, int), operator.add),
    FUNC + "numeric-subtract": ((int, int), operator.sub),
    FUNC + "numeric-multiply": ((int, int), operator.mul),
    FUNC + "numeric-mod": ((int, int), lambda a, b: int(math.fmod(a, b)) if b else None),
    FUNC + "concat": ((DATA, DATA), "{}{}".format),
    FUNC + "string-length": ((str,), len),
    FUNC + "count": ((tuple,), len),
    FUNC + "reverse": ((tuple,), lambda items: items[::-1]),
    FUNC + "concatenate": ((tuple, tuple), operator.add),
    PRED + "numeric-equal": ((int, int), operator.eq),
    PRED + "numeric-not-equal": ((int, int), operator.ne),
    PRED + "numeric-less-than": ((int, int), operator.lt),
    PRED + "numeric-greater-than-or-equal": ((int, int), operator.ge),
    PRED + "literal-not-identical": ((DATA, DATA), operator.ne),
    PRED + "is-literal-integer": ((int,), lambda _: True),
    PRED + "is-literal-not-integer": ((str,), lambda _: True),
    PRED + "is-literal-string": ((str,), lambda _: True),
    PRED + "is-list": ((tuple,), lambda _: True),
    PRED + "list-contains": ((tuple, object), operator.contains),
}
LIST_CONTAINS = ("test", PRED + "list-contains")


_fresh = count()


def satisfiable(documents):
    return Model(documents, m.And()).satisfiable


def entails(documents, goal):
    return Model(documents, goal).entailed


def translate(node, document, renamed):
    """The node as nested pairs. Existential variables get names of their own, which start with !"""

    def each(*nodes):
        return tuple(translate(part, document, renamed) for part in nodes)

    match node:
        case m.Var(name):
            return renamed.get(name, name)
        case m.Const(lexical, symspace):
            if symspace in (RIF_IRI, RIF_LOCAL):
                return ("name", lexical, document if symspace == RIF_LOCAL else None), ()
            return ("value", parse_value(lexical, symspace)), ()
        case m.Expr(op, args, names) | m.Atom(op, args, names):
            if names:
                args = [args[names.index(name)] for name in sorted(names)]
            kind = "fact" if isinstance(node, m.Atom) else "function"
            return (kind, *each(op), len(args), *sorted(names)), each(*args)
        case m.ExternalExpr(call):
            return ("call", call.op.lexical), each(*call.args)
        case m.ExternalAtom(call):
            return ("test", call.op.lexical), each(*call.args)
        case m.List(items, rest):
            return (LIST, each(*items)) if rest is None else (OPEN_LIST, each(*items, rest))
        case m.Equal(left, right):
            return EQUAL, each(left, right)
        case m.Member(instance, cls):
            return MEMBER, each(instance, cls)
        case m.Subclass(sub, super_):
            return SUBCLASS, each(sub, super_)
        case m.Frame(subject, slots):
            return AND, tuple((FRAME, each(subject, *slot)) for slot in slots)
        case m.And(formulas):
            return AND, each(*formulas)
        case m.Or(formulas):
            return OR, each(*formulas)
        case m.Exists(variables, formula):
            apart = {variable.name: f"!{next(_fresh)}" for variable in variables}
            return translate(formula, document, renamed | apart)
    raise TypeError(node)


def translate_rule(rule, document):
    """The atoms of the head, and the body."""
    clause = rule.clause if isinstance(rule, m.Forall) else rule
    parts = (clause.head, clause.body) if isinstance(clause, m.Implies) else (clause, m.And())
    head, body = (translate(part, document, {}) for part in parts)
    return [part for part in pairs(head) if part[0][0] in ("fact", "=")], body


def pairs(tree):
    if isinstance(tree, tuple):
        yield tree
        for part in tree[1]:
            yield from pairs(part)


def unbound(trees, binding):
    for tree in trees:
        if isinstance(tree, tuple):
            yield from unbound(tree[1], binding)
        elif isinstance(tree, str) and tree not in binding:
            yield tree


def equations(terms, elements):
    return [(EQUAL, pair) for pair in zip(terms, elements, strict=True)]


class TooLarge(Exception):
    pass


class Model:
    """The least model of the documents, or a part of it, and the answers to one question in it.

    `answers` has the elements for `variables`. An answer with one of the `unnamed` elements stands
    for infinitely many. If `clash` is set there is no model, and the answers mean nothing.
    `satisfiable` and `entailed` are True, False, or None for "cannot tell".
    """

    def __init__(self, documents, question):
        self.table = {}
        self.forms = {}  # the key in `table` that makes an element a value or a closed list
        self.depths = []
        self.merged = {}
        self.facts = defaultdict(dict)  # ordered sets, so that a search is cut at the same place
        self.clash = self.guessed = False
        self.exact = True

        goal = translate(question, "goal", {})
        rules = [translate_rule(r, n) for n, d in enumerate(documents) for r in m.rules(d)]
        equates = any(symbol == EQUAL for head, _ in rules for symbol, _ in head)
        formulas = [goal, *(formula for head, body in rules for formula in (*head, body))]
        flat = self._name_elements([pair for formula in formulas for pair in pairs(formula)])
        self._saturate(rules + AXIOMS)

        self.variables = [v for v in dict.fromkeys(unbound([goal], {})) if v[0] != "!"]
        self.steps = MAX_STEPS
        found = self._solve([goal, *equations(self.variables, self.variables)], {})
        self.answers = set() if self.clash else {tuple(map(b.get, self.variables)) for b in found}
        # A guess tries only the elements in the table. That is enough if no formula looks inside
        # an element, for then all the others behave as the two unnamed values do.
        self.exact &= flat or not self.guessed
        self.satisfiable = False if self.clash else True if self.exact or not equates else None
        self.entailed = True if self.clash or self.answers else False if self.exact else None

    def element(self, term):
        """What a ground term of the question's denotes. None if it is too large."""
        with suppress(TooLarge):
            return self._build(translate(term, "goal", {}), {})

    def names(self, element):
        """The constants that denote the element, translated."""
        return [k for k, e in self.table.items() if e == element and k[0][0] in ("name", "value")]

    def _name_elements(self, parts):
        """Start the table with all terms, and tell whether no formula looks inside elements.

        A term with variables gives one instance, which only makes guesses luckier.
        """
        self.unnamed = {self._make(("value", text), ()) for text in ("\0", "\1")}
        terms = [p for p in parts if p[0][0] not in ("and", "or", "=", "fact", "test")]
        for term in terms:
            with suppress(TooLarge):
                self._build(term, {v: self._make(("value", 2), ()) for v in unbound([term], {})})
        return not any(unbound(terms, {})) and all(symbol[0] != "test" for symbol, _ in parts)

    # Elements

    def _find(self, element):
        while element in self.merged:
            element = self.merged[element]
        return element

    def _merge(self, a, b):
        a, b = sorted((self._find(a), self._find(b)))
        if a != b:
            self.merged[b] = a

    def _build(self, term, binding):
        if not isinstance(term, tuple):
            return binding.get(term, term)
        return self._make(term[0], tuple(self._build(part, binding) for part in term[1]))

    def _make(self, symbol, args):
        key = symbol, args
        if key not in self.table:
            element = self._reduce(symbol, args)
            if element is None:
                depth = 1 + max((self.depths[arg] for arg in args), default=0)
                self._require(depth <= MAX_DEPTH)
                element = len(self.depths)
                self.depths.append(depth)
                if symbol[0] in ("value", "list"):
                    self.forms[element] = key
            self.table[key] = element
        return self.table[key]

    def _require(self, fits):
        if not fits:
            self.exact = False
            raise TooLarge

    def _reduce(self, symbol, args):
        """The element that a call or an open list must be, if its arguments settle that."""
        if symbol == OPEN_LIST and isinstance(rest := self._meaning(args[-1]), tuple):
            result = args[:-1] + rest
        elif symbol[0] != "call" or (result := self._compute(symbol[1], args)) is None:
            return None
        self._require(
            abs(result) <= MAX_INTEGER if type(result) is int else len(result) <= MAX_LENGTH
        )
        return self._make(*((LIST, result) if type(result) is tuple else (("value", result), ())))

    def _meaning(self, element):
        """The value, or the tuple of a closed list's items, or None."""
        if element not in self.forms:
            return None
        symbol, items = self.forms[element]
        return items if symbol == LIST else symbol[1]

    def _compute(self, iri, args):
        """None outside the built-in's domain."""
        kinds, compute = BUILTINS[iri]
        given = [a if k is object else self._meaning(a) for a, k in zip(args, kinds, strict=True)]
        if not all(isinstance(value, DATA | tuple | None) for value in given):
            self.exact = False  # these built-ins know no other datatypes
        return compute(*given) if all(map(isinstance, given, kinds)) else None

    def _propagate(self):
        """Draw the consequences of merges, and leave only unmerged elements in table and facts."""
        merges = None
        while merges != len(self.merged) and not self.clash:
            merges = len(self.merged)
            old, self.table, self.forms = self.table, {}, {}
            for (symbol, args), element in old.items():
                key, element = (symbol, tuple(map(self._find, args))), self._find(element)
                self._merge(element, self.table.setdefault(key, element))
                if symbol[0] in ("value", "list"):
                    other, items = self.forms.setdefault(element, key)
                    self.clash |= other != symbol or len(items) != len(args)
                    for pair in zip(items, args, strict=False):
                        self._merge(*pair)
            for key, element in list(self.table.items()):
                with suppress(TooLarge):
                    if (reduced := self._reduce(*key)) is not None:
                        self._merge(element, reduced)
        for symbol, rows in self.facts.items():
            self.facts[symbol] = dict.fromkeys(tuple(map(self._find, row)) for row in rows)

    # Rules

    def _saturate(self, rules):
        for _ in range(MAX_ROUNDS):
            before, exhausted = self._size(), False
            for head, body in rules:
                self.steps = MAX_STEPS
                self._apply(head, body)
                exhausted |= self.steps < 0
                if self.clash:
                    return
            if self._size() == before:
                return
            if exhausted:
                break
        self.exact = False

    def _size(self):
        return len(self.table), len(self.merged), sum(map(len, self.facts.values()))

    def _apply(self, head, body):
        variables = list(unbound(head, {}))
        conclusions = []
        # ?x = ?x waits until ?x is bound, and has it guessed if nothing binds it.
        for binding in self._solve([body, *equations(variables, variables)], {}):
            for symbol, terms in head:
                with suppress(TooLarge):
                    conclusions.append((symbol, tuple(self._build(t, binding) for t in terms)))
        merges = len(self.merged)
        for symbol, row in conclusions:
            if symbol == EQUAL:
                self._merge(*row)
            else:
                self.facts[symbol][row] = None
        if merges != len(self.merged):
            self._propagate()

    def _solve(self, goals, binding):
        """Every extension of the binding that makes all the goals true."""
        self.steps -= 1 + sum(self._size()) // 100  # a step may scan the whole model
        if self.steps < 0:
            self.exact = False
            return
        if not goals:
            yield binding
            return
        for place, goal in enumerate(goals):
            try:
                ways = self._ways(goal, binding)
            except TooLarge:
                return
            if ways is not None:
                for subgoals, more in ways:
                    rest = [*subgoals, *goals[:place], *goals[place + 1 :]]
                    yield from self._solve(rest, binding | more)
                return
        self.guessed = True
        variable = next(unbound(goals, binding))
        for element in sorted(set(self.table.values())):
            yield from self._solve(goals, binding | {variable: element})

    def _ways(self, goal, binding):
        """All ways to meet the goal, as subgoals and new bindings. None if they are infinite."""
        symbol, parts = goal
        if symbol == AND:
            return [(parts, {})]
        if symbol == OR:
            return [([part], {}) for part in parts]
        known = [None if any(unbound([p], binding)) else self._build(p, binding) for p in parts]
        if symbol[0] == "fact":
            return [
                (equations(parts, row), {})
                for row in self.facts[symbol]
                if all(k in (None, element) for k, element in zip(known, row, strict=True))
            ]
        if None not in known:
            holds = known[0] == known[1] if symbol == EQUAL else self._compute(symbol[1], known)
            return [([], {})] if holds else []
        if symbol == EQUAL and known != [None, None]:
            free = known.index(None)
            return self._matches(parts[free], known[1 - free])
        if symbol == LIST_CONTAINS and known[0] is not None:
            items = self._meaning(known[0])
            return [([(EQUAL, (parts[1], i))], {}) for i in items] if type(items) is tuple else []
        return None

    def _matches(self, pattern, element):
        """As `_ways`, for an equation between a term with unbound variables and an element."""
        if isinstance(pattern, str):
            return [([], {pattern: element})]
        symbol, parts = pattern
        if symbol[0] == "call":
            return None
        rows = [args for (s, args), e in self.table.items() if e == element and s == symbol]
        items, split = self._meaning(element), len(parts) - 1
        if symbol == OPEN_LIST and isinstance(items, tuple) and len(items) >= split:
            rows.append((*items[:split], self._make(LIST, items[split:])))
        return [(equations(parts, row), {}) for row in rows if len(row) == len(parts)]
