"""Small random programs with questions, for comparison with the naive evaluator.

Atoms drawn blindly would seldom join. So each variable is made with a ground term in mind, and each
condition is cut from atoms that probably hold: the facts, and the heads of the rules so far with
those terms put in. A little noise then makes some of the conditions fail.
"""

import random
from dataclasses import dataclass, fields, replace
from itertools import count

from rif import model as m
from rif.syntax import show
from rif.vocabulary import FUNC, PRED, RIF_IRI, XS

EX = "http://example.org/"


@dataclass(frozen=True)
class Family:
    """How often a choice falls on each feature."""

    equality: float = 0
    terms: float = 0
    builtins: float = 0
    unsafe: float = 0


FAMILIES = {
    "datalog": Family(),
    "equality": Family(equality=0.25),
    "terms": Family(equality=0.12, terms=0.3),
    "builtins": Family(equality=0.12, builtins=0.4),
    "unsafe": Family(equality=0.08, unsafe=0.25),
    "unsafe-terms": Family(equality=0.06, terms=0.35, builtins=0.15, unsafe=0.3),
    "mixed": Family(equality=0.12, terms=0.15, builtins=0.25, unsafe=0.06),
}


@dataclass(frozen=True)
class Program:
    """`goals` are closed. `queries` may have free variables."""

    rules: tuple[m.Rule, ...]
    goals: tuple[m.Formula, ...]
    queries: tuple[m.Formula, ...]

    @property
    def documents(self):
        return [m.Document(group=m.Group(self.rules))]

    def __str__(self):
        questions = [f"?- {text(question)}" for question in self.goals + self.queries]
        return "\n".join([*map(text, self.rules), *questions])


def text(node):
    return show(node, {"ex": EX})


def generate(family, seed):
    return _Generator(FAMILIES[family], random.Random(f"{family} {seed}")).program()


def shuffled(node, rng):
    """The same meaning, with rules, conjuncts, disjuncts, slots and sides in another order."""
    node = _rebuilt(node, lambda part: shuffled(part, rng))
    match node:
        case m.And(parts) | m.Or(parts) | m.Group(parts):
            return type(node)(tuple(rng.sample(parts, len(parts))))
        case m.Frame(subject, slots):
            return m.Frame(subject, tuple(rng.sample(slots, len(slots))))
        case m.Equal(left, right):
            return m.Equal(*rng.sample((left, right), 2))
    return node


def shrunk(program, fails):
    """A program that still fails, and would not with any one part left out."""
    while smaller := next(filter(fails, _smaller(program)), None):
        program = smaller
    return program


def _smaller(part):
    if isinstance(part, tuple):
        for place, item in enumerate(part):
            yield from ((*part[:place], other, *part[place + 1 :]) for other in _smaller(item))
    elif isinstance(part, m.Node | Program):
        if isinstance(part, m.And | m.Or):
            yield from part.formulas
        values = {f.name: getattr(part, f.name) for f in fields(part) if not f.kw_only}
        for name in ("goals", "queries", "rules", "formulas", "slots"):
            if len(items := values.get(name, ())) > isinstance(part, m.Node):
                for place in range(len(items)):
                    yield replace(part, **{name: items[:place] + items[place + 1 :]})
        for name, value in values.items():
            yield from (replace(part, **{name: other}) for other in _smaller(value))


def _rebuilt(node, change):
    """The node with `change` applied to the nodes just below it, but for operators."""

    def visit(part):
        if isinstance(part, tuple):
            return tuple(map(visit, part))
        return change(part) if isinstance(part, m.Node) else part

    parts = [f.name for f in fields(node) if not f.kw_only and f.name != "op"]
    return replace(node, **{name: visit(getattr(node, name)) for name in parts})


def _instance(node, scope):
    if isinstance(node, m.Var):
        return scope[node]
    return _rebuilt(node, lambda part: _instance(part, scope))


def _iri(name, namespace=EX):
    return m.Const(namespace + name, RIF_IRI)


def _literals(datatype, *lexicals):
    return [m.Const(str(lexical), XS + datatype) for lexical in lexicals]


def _and(parts):
    return parts[0] if len(parts) == 1 else m.And(tuple(parts))


def _exists(variables, formula):
    return m.Exists(tuple(variables), formula) if variables else formula


_NAMES = [_iri(name) for name in "abcde"]
_KEYS = [_iri("k"), _iri("l"), _NAMES[0]]
_INTEGERS = _literals("integer", 0, 1, 2, 3, -1, "01") + _literals("decimal", "2.0")
_STRINGS = _literals("string", "1", "s", "")
_OTHER_VALUES = _literals("double", "1") + _literals("boolean", "1")

# The arity of each symbol, or the names of its arguments.
_PREDICATES = {"ok": 0, "p": 1, "q": 1, "r": 2, "s": 2, "t": 3, "n": ("u", "v")}
_FUNCTIONS = {"f": 1, "g": 1, "h": 2, "j": ("u", "v")}

# What each argument should be: an integer, a string, a list or anything.
_CALLS = {
    "numeric-add": "ii",
    "numeric-subtract": "ii",
    "numeric-multiply": "ii",
    "numeric-mod": "ii",
    "concat": "ss",
    "string-length": "s",
    "count": "l",
    "reverse": "l",
    "concatenate": "ll",
}
_NEUTRAL = {
    "i": ("numeric-add", _INTEGERS[0]),
    "s": ("concat", _STRINGS[-1]),
    "l": ("concatenate", m.List()),
}
_TESTS = {
    "numeric-equal": "ii",
    "numeric-not-equal": "ii",
    "numeric-less-than": "ii",
    "numeric-greater-than-or-equal": "ii",
    "literal-not-identical": "is",
    "is-literal-integer": "i",
    "is-literal-not-integer": "s",
    "is-literal-string": "s",
    "is-list": "l",
    "list-contains": "la",
}


def _sort(term):
    if isinstance(term, m.ExternalExpr):
        name = term.content.op.lexical.removeprefix(FUNC)
        return {"concat": "s", "reverse": "l", "concatenate": "l"}.get(name, "i")
    if isinstance(term, m.List):
        return "l"
    return "i" if term in _INTEGERS else "s" if term in _STRINGS else "a"


class _Generator:
    """A `scope` maps each variable at hand to the ground term in mind."""

    def __init__(self, family, rng):
        self.family, self.rng = family, rng
        self.likely = []
        values = _INTEGERS + _STRINGS + ([] if family.builtins else _OTHER_VALUES)
        self.constants = rng.sample(_NAMES, rng.randint(2, 5))
        self.constants += rng.sample(values, rng.randint(2, 5 if family.builtins else 3))

    def chance(self, probability):
        return self.rng.random() < probability

    def program(self):
        rules = [self.rule(has_body=False) for _ in range(self.rng.randint(3, 9))]
        rules += [self.rule(has_body=True) for _ in range(self.rng.randint(2, 6))]
        goals = [self.question(closed=True) for _ in range(3)]
        return Program(tuple(rules), tuple(goals), (self.question(closed=False),))

    def rule(self, has_body):
        scope = {}
        body = self.condition(scope, depth=2) if has_body else None
        while self.chance(self.family.unsafe * (1 if has_body else 0.6)):
            self.variable(scope, self.term({}))
        heads = [self.head(scope) for _ in range(2 if has_body and self.chance(0.2) else 1)]
        self.likely += [_instance(head, scope) for head in heads]
        clause = m.Implies(_and(heads), body) if has_body else heads[0]
        return m.Forall(tuple(scope), clause) if scope else clause

    def question(self, closed):
        scope = {}
        if self.chance(0.3):
            formula = self.condition(scope, depth=2)
        elif self.chance(0.2):
            formula = self.head({})
        else:
            atom = self.rng.choice(self.likely[-4:])
            formula = self.pattern(atom, scope, self.rng.choice((0, 0.4)) if closed else 0.8)
        return _exists(scope, formula) if closed else formula

    # Terms

    def variable(self, scope, term):
        """Names are reused as soon as possible, so that one quantifier often shadows another."""
        variable = next(v for n in count() if (v := m.Var(f"x{n}")) not in scope)
        scope[variable] = term
        return variable

    def term(self, scope, depth=2):
        def part():
            return self.term(scope, depth - 1)

        if depth and self.chance(self.family.terms):
            if self.chance(0.55):
                return self.applied(m.Expr, _FUNCTIONS, part)
            items = tuple(part() for _ in range(self.rng.randint(0, 3)))
            return (
                m.List(items[:-1], items[-1]) if items[1:] and self.chance(0.4) else m.List(items)
            )
        if depth and self.chance(self.family.builtins / (3 if scope else 8)):
            return self.call(scope)
        if depth and self.chance(self.family.builtins / 6):
            return self.argument(scope, "l")
        return self.rng.choice(list(scope) if scope and self.chance(0.75) else self.constants)

    def applied(self, kind, symbols, part):
        name, shape = self.rng.choice(list(symbols.items()))
        names = () if isinstance(shape, int) else tuple(self.rng.sample(shape, len(shape)))
        return kind(_iri(name), tuple(part() for _ in names or range(shape)), names)

    def argument(self, scope, sort):
        fitting = [variable for variable, term in scope.items() if _sort(term) == sort]
        if fitting and self.chance(0.7):
            return self.rng.choice(fitting)
        if sort == "a" or self.chance(0.2):
            return self.term(scope, 0)
        if sort == "l":
            return m.List(tuple(self.term(scope, 0) for _ in range(self.rng.randint(0, 3))))
        return self.rng.choice(_INTEGERS if sort == "i" else _STRINGS)

    def builtin(self, scope, kind, namespace, signatures):
        sorts = {_sort(term) for term in scope.values()}
        weights = [4 if signature[0] in sorts else 1 for signature in signatures.values()]
        (name,) = self.rng.choices(list(signatures), weights)
        return kind(_iri(name, namespace), tuple(self.argument(scope, s) for s in signatures[name]))

    def call(self, scope):
        return m.ExternalExpr(self.builtin(scope, m.Expr, FUNC, _CALLS))

    def synonym(self, term):
        """Another way to write the ground term, if one is at hand."""
        sides = [(atom.left, atom.right) for atom in self.likely if isinstance(atom, m.Equal)]
        others = [b if a == term else a for a, b in sides if term in (a, b)]
        if isinstance(term, m.List) and term.rest is None:
            splits = range(1, len(term.items) + 1)
            others += [m.List(term.items[:n], m.List(term.items[n:])) for n in splits]
        if self.family.builtins and _sort(term) in _NEUTRAL:
            name, neutral = _NEUTRAL[_sort(term)]
            others.append(m.ExternalExpr(m.Expr(_iri(name, FUNC), (term, neutral))))
        return self.rng.choice(others or [term])

    # Formulas

    def head(self, scope):
        def term():
            return self.term(scope)

        if self.chance(self.family.equality):
            return m.Equal(self.rng.choice(_NAMES) if self.chance(0.4) else term(), term())
        if self.chance(0.55):
            return self.applied(m.Atom, _PREDICATES, term)
        if self.chance(0.5):
            return self.rng.choice((m.Member, m.Subclass))(term(), term())
        keys = self.rng.choices([*_KEYS, term(), term()], k=self.rng.choice((1, 1, 2)))
        return m.Frame(term(), tuple((key, term()) for key in keys))

    def pattern(self, atom, scope, generality):
        """The ground atom with variables for some of its terms, and now and then a wrong term."""

        def generalised(term):
            if self.chance(0.07):
                return self.term(scope, 1)
            if self.chance(0.3):
                term = self.synonym(term)
            is_compound = isinstance(term, m.Expr | m.List)
            if self.chance(generality / (2 if is_compound else 1)):
                same = [variable for variable, meant in scope.items() if meant == term]
                return same[0] if same and self.chance(0.85) else self.variable(scope, term)
            return _rebuilt(term, generalised) if is_compound else term

        if isinstance(atom, m.Equal) and not self.chance(self.family.unsafe):
            return m.Equal(generalised(atom.left), atom.right)
        return _rebuilt(atom, generalised)

    def condition(self, scope, depth):
        """Adds its free variables to the scope. It binds them all, unless the family is unsafe."""
        parts = [self.pattern(self.rng.choice(self.likely), scope, 0.75)]
        while len(parts) < 4 and self.chance(0.25 + 0.12 * depth + self.family.builtins / 3):
            parts.append(self.conjunct(scope, depth))
        return _and(parts)

    def conjunct(self, scope, depth):
        if self.chance(self.family.unsafe / 3):
            return m.Equal(self.variable(scope, self.term({})), self.term(scope))
        if self.chance(self.family.builtins * 1.3):
            return self.builtin_conjunct(scope)
        if self.chance(self.family.equality):
            return self.equation(scope, self.term(scope))
        if depth and self.chance(0.25):
            return self.disjunction(scope, depth - 1)
        if depth and self.chance(0.25):
            inner = dict(scope)
            formula = self.condition(inner, depth - 1)
            hidden = [v for v in inner if v not in scope and self.chance(0.7)]
            scope.update({v: term for v, term in inner.items() if v not in hidden})
            return _exists(hidden, formula)
        return self.pattern(self.rng.choice(self.likely), scope, 0.75)

    def equation(self, scope, term):
        if self.chance(0.3):
            return m.Equal(self.term(scope, 1), term)
        return m.Equal(self.variable(scope, _instance(term, scope)), term)

    def builtin_conjunct(self, scope):
        if self.chance(0.45):
            return self.equation(scope, self.call(scope))
        if self.chance(0.2):
            args = self.argument(scope, "l"), self.variable(scope, self.term({}, 0))
            return m.ExternalAtom(m.Atom(_iri("list-contains", PRED), args))
        return m.ExternalAtom(self.builtin(scope, m.Atom, PRED, _TESTS))

    def disjunction(self, scope, depth):
        """The first branch chooses the new variables, and the others bind the same ones."""
        outer = dict(scope)
        branches = [self.condition(scope, depth)]
        for _ in range(self.rng.choice((1, 1, 2))):
            inner = dict(outer)
            formula = self.conjunct(inner, depth)
            parts = [_exists([v for v in inner if v not in outer], formula)]
            for variable in scope:
                if variable not in outer and not self.chance(self.family.unsafe):
                    parts.append(self.binder(variable, outer))
            branches.append(_and(parts))
        return m.Or(tuple(branches))

    def binder(self, variable, scope):
        if self.chance(0.4):
            return m.Equal(variable, self.term(scope, 1))
        return m.Atom(_iri(self.rng.choice("pq")), (variable,))
