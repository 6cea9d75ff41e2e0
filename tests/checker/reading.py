"""From syntax trees to ground terms, and whether a condition holds of some facts."""

import re
from itertools import product

from rif import model as m
from rif.terms import BLANK_SPACE, SYMBOL_SPACE, Opaque, literal
from rif.vocabulary import RDF, RIF_IRI, RIF_LOCAL
from tests.checker.terms import Term, closed_list, frame, iri, prepended

TYPE = iri(RDF + "type")
AXIOMS = "urn:rif-combination:rule#"  # a proof has the axioms' local names as IRIs in here


def constant(lexical, datatype, recognised):
    value = literal(lexical, datatype, recognised)
    return Term("opaque" if isinstance(value, Opaque) else "value", value)


def stems(name):
    """The local names that a proof may call so: it numbers those that two files share."""
    return {name, re.sub(r"-[0-9]+$", "", name)}


def local_key(const, scope):
    """What tells a local constant or a blank node from all others. None for any other constant."""
    if const.symspace.startswith(BLANK_SPACE):
        return int(const.symspace.removeprefix(BLANK_SPACE)), const.lexical
    return (scope, const.lexical) if const.symspace == RIF_LOCAL else None


class Reader:
    """`local` gives the term for a local constant, and `values` that for each variable.

    A variable with no value stands for some one thing, as every model has.
    """

    def __init__(self, language, local, values=None):
        self._language, self._local, self._values = language, local, values or {}

    def where(self, values):
        return Reader(self._language, self._local, self._values | values)

    def term(self, node):
        match node:
            case m.Var(name):
                return self._values.get(name) or Term("any", name)
            case m.Const(lexical, symspace) if symspace in (RIF_IRI, SYMBOL_SPACE):
                return iri(lexical)
            case m.Const() if local_key(node, None):
                return self._local(node)
            case m.Const(lexical, symspace):
                return constant(lexical, symspace, self._language.datatypes)
            case m.List(items, None):
                return closed_list(map(self.term, items))
            case m.List(items, rest):
                return prepended([*map(self.term, items)], self.term(rest))
            case m.ExternalExpr(m.Expr(op, args)):
                return Term("call", op.lexical, tuple(map(self.term, args)))
        return self._applied("function", node)

    def _applied(self, kind, node):
        named = sorted(zip(node.names, node.args, strict=False), key=lambda pair: pair[0])
        args = [arg for _, arg in named] or node.args
        return Term(kind, (self.term(node.op), *sorted(node.names)), tuple(map(self.term, args)))

    def atom(self, node):
        """For a frame of one slot, or another atomic formula."""
        term = self.term
        match node:
            case m.Atom(m.Const(_, symspace) as op, args, ()) if (
                self._language.is_dl and symspace == RIF_IRI and not op.lexical.startswith(AXIOMS)
            ) and len(args) in (1, 2):
                subject, *value = map(term, args)
                return frame(subject, *((term(op), *value) if value else (TYPE, term(op))))
            case m.Atom():
                return self._applied("atom", node)
            case m.ExternalAtom(m.Atom(op, args)):
                return Term("test", op.lexical, tuple(map(term, args)))
            case m.Frame(subject, ((key, value),)):
                return frame(term(subject), term(key), term(value))
            case m.Member(instance, cls) if self._language.is_bridged:
                return frame(term(instance), TYPE, term(cls))
            case m.Member(left, right) | m.Subclass(left, right) | m.Equal(left, right):
                return Term(type(node).__name__, args=(term(left), term(right)))
        return None

    def holds(self, formula, facts, equal, bindings):
        """An Exists takes its values from `bindings`, where a reused name has primes."""
        for part in m.conjuncts(formula):
            if isinstance(part, m.Or):
                found = any(self.holds(case, facts, equal, bindings) for case in part.formulas)
            elif isinstance(part, m.Exists):
                inners = (self.where(values) for values in choices(part.variables, bindings))
                found = any(inner.holds(part.formula, facts, equal, bindings) for inner in inners)
            elif (atom := self.atom(part)).kind == "Equal":
                found = equal.same(*atom.args)
            else:
                found = atom in facts or any(equal.same(atom, fact) for fact in facts)
            if not found:
                return False
        return True


def choices(variables, bindings):
    def candidates(name):
        while name in bindings:
            yield bindings[name]
            name += "'"

    names = [variable.name for variable in variables]
    for values in product(*([*candidates(name)] or [Term("any", name)] for name in names)):
        yield dict(zip(names, values, strict=True))
