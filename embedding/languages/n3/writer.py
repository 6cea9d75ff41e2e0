"""RIF rules and facts as N3, where N3 can say them."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from embedding import trees
from embedding.languages import rule_names
from embedding.languages.convert.dnf import NotExpressible, cases, convert_each, is_false
from embedding.languages.convert.rewrite_calls import with_calls_of
from embedding.languages.convert.turtle import Printer
from embedding.languages.n3.builtins import EQUAL_TO, NAMESPACES, is_builtin
from embedding.trees import equates_nil
from rif import model
from rif.builtins import STANDARD
from rif.errors import Fault, warn
from rif.syntax import show
from rif.terms import BLANK_SPACE
from rif.vocabulary import FUNC, PRED, RDF_TYPE, RIF_LOCAL

_WIDTH = 100
_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


def write_n3(document: model.Document) -> str:
    """The document as N3. Raises InputError for each rule that N3 cannot express."""
    writer = _Writer(document)
    statements = convert_each(document, "N3", writer.statements)
    for directive in document.imports:
        message = f"the import of <{directive.location}> is left out"
        warn(Fault("lossy-conversion", message, directive.at, "give that file beside the result"))
    if predicate := writer.first_predicate:
        message = f"{show(predicate, document.prefixes)} and the other predicates become classes"
        message += " and properties, so their atoms will be triples"
        warn(Fault("lossy-conversion", message, predicate.at))
    return writer.printer.prologue() + "".join(f"{statement}\n" for statement in statements)


class _Writer:
    def __init__(self, document: model.Document) -> None:
        self.printer = Printer({**NAMESPACES, **document.prefixes})
        self.first_predicate: model.Const | None = None
        self._prefixes = document.prefixes
        self._labels: dict[model.Const, str] = {}
        self._names: dict[str, str] = {}  # of the variables of the rule at hand
        self._in_rule = False

    def statements(self, rule: model.Rule) -> Iterator[str]:
        if equates_nil(rule):  # which N3 takes for granted
            return
        head, body = trees.head_and_body(with_calls_of("n3", rule, self._prefixes))
        name, label = rule_names.names_of(rule)
        if title := label or name:
            yield f"# {' '.join(title.split())}"
        made = head.variables if isinstance(head, model.Exists) else ()
        conclusions = [*trees.conjuncts(head.formula if isinstance(head, model.Exists) else head)]
        denies = any(map(is_false, conclusions))
        self._in_rule = denies or body != model.And() or bool(made)
        for case in cases(body, set(model.free_variables(model.And((head, body))))):
            matched = model.free_variables(model.And(tuple(case)))
            self._name([*matched], made)
            conditions = [*map(self._condition, case)]
            concluded = None if denies else [*map(self._triple, conclusions)]
            if concluded != [] and self._in_rule:
                yield _rule(conditions, concluded)
            else:
                yield from (f"{triple} ." for triple in concluded or ())

    def _name(self, matched: Sequence[str], made: Sequence[model.Var]) -> None:
        spare = (name for number in count(1) if (name := f"v{number}") not in matched)
        self._names = {n: f"?{n if _NAME.fullmatch(n) else next(spare)}" for n in matched}
        self._names |= {variable.name: f"_:new{n}" for n, variable in enumerate(made, 1)}

    def _condition(self, formula: model.Formula) -> str:
        iri = self.printer.spell
        match formula:
            case model.Equal(result, model.ExternalExpr(call)):
                return f"{self._list(call.args)} {iri(call.op.lexical)} {self._term(result)}"
            case model.Equal(left, right):
                return f"{self._term(left)} {iri(EQUAL_TO)} {self._term(right)}"
            case model.ExternalAtom(model.Atom(op, args)):
                if op.lexical.startswith((FUNC, PRED)):
                    return f"{self._list(args)} {iri(op.lexical)} true"
                subject = self._term(args[0]) if len(args) == 2 else self._list(args[:-1])
                return f"{subject} {iri(op.lexical)} {self._term(args[-1])}"
        return self._triple(formula)

    def _triple(self, formula: model.Formula) -> str:
        match formula:
            case model.Member() | model.Frame():
                subject, key, value = next(trees.triples(formula))
                if is_builtin(trees.iri_of(key), STANDARD):
                    raise NotExpressible("an ordinary property with the name of a built-in", key)
                verb = "a" if trees.iri_of(key) == RDF_TYPE else self._term(key)
                return f"{self._term(subject)} {verb} {self._term(value)}"
            case model.Atom(op, (subject, *others), ()) if len(others) < 2:
                self.first_predicate = self.first_predicate or op
                return self._triple(
                    trees.triple(subject, op, *others) if others else model.Member(subject, op)
                )
            case model.Equal():
                raise NotExpressible("equality as a conclusion", formula, "conclude owl:sameAs")
            case model.Subclass():
                raise NotExpressible("##", formula, "write a frame with rdfs:subClassOf")
        what = "a predicate that is neither a class nor a property"
        raise NotExpressible(what, formula, "write it as frames, s[p -> o]")

    def _list(self, items: Sequence[model.Term]) -> str:
        return f"({' '.join(map(self._term, items))})"

    def _term(self, term: model.Term) -> str:
        match term:
            case model.Var(name) if name in self._names:
                return self._names[name]
            case model.Var():
                hint = "match it in the condition"
                raise NotExpressible("a variable that its condition does not bind", term, hint)
            case model.Const(_, space) if space == RIF_LOCAL or space.startswith(BLANK_SPACE):
                if self._in_rule:
                    raise NotExpressible(
                        "a local constant or a blank node", term, "name it by an IRI"
                    )
                return self._labels.setdefault(term, f"_:b{len(self._labels) + 1}")
            case model.Const():
                return self.printer.constant(term)
            case model.List(items, None):
                return self._list(items)
            case model.List():
                raise NotExpressible("an open list", term)
        raise NotExpressible("a function term", term)


def _rule(conditions: Sequence[str], conclusions: Sequence[str] | None) -> str:
    sides = [conditions, conclusions]
    line = " => ".join("false" if s is None else f"{{ {' . '.join(s)} }}" for s in sides) + " ."
    if len(line) <= _WIDTH:
        return line
    blocks = (
        "false" if s is None else "{\n" + "".join(f"  {t} .\n" for t in s) + "}" for s in sides
    )
    return " => ".join(blocks) + " ."
