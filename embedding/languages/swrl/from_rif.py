"""RIF rules as SWRL rules, where SWRL can say them."""

from collections.abc import Iterator, Mapping

from embedding import trees
from embedding.languages import rule_names
from embedding.languages.convert.dnf import Case, NotExpressible, cases, convert_each, is_false
from embedding.languages.convert.rewrite_calls import with_calls_of
from embedding.languages.swrl import model as swrl
from embedding.owl import model as owl
from embedding.rdf import RdfLiteral
from embedding.trees import iri_of
from rif import model
from rif.builtins import STANDARD
from rif.datatypes import SUPPORTED_DATATYPES
from rif.rewriting import replace_nodes, replace_variables
from rif.vocabulary import (
    LANG_STRING,
    OWL_DIFFERENT_FROM,
    OWL_SAME_AS,
    PLAIN_LITERAL,
    RDF_TYPE,
    RIF_IRI,
    RIF_LOCAL,
    XS_STRING,
)


def from_rif(document: model.Document, target: str) -> list[swrl.Rule]:
    """The document's rules as SWRL rules.

    Raises InputError for each that cannot be expressed, naming `target` as the language.
    """
    return convert_each(document, target, lambda rule: _rules(rule, document.prefixes))


def _rules(rule: model.Rule, prefixes: Mapping[str, str]) -> Iterator[swrl.Rule]:
    head, body = trees.head_and_body(
        with_calls_of("swrl", replace_nodes(rule, _as_data_range), prefixes)
    )
    if isinstance(head, model.Exists):
        raise NotExpressible("a conclusion that makes blank nodes", head)
    taken = set(model.free_variables(model.And((head, body))))
    conclusions = list(trees.conjuncts(head))
    for case in cases(body, taken) if conclusions else ():
        conditions, concluded = _unified(case, conclusions)
        is_constraint = any(map(is_false, concluded))
        atoms = (
            tuple(map(_atom, side)) for side in (conditions, () if is_constraint else concluded)
        )
        yield swrl.Rule(next(atoms), next(atoms), *rule_names.names_of(rule), rule.at, prefixes)


def _as_data_range(node: model.Node) -> model.Node:
    if isinstance(node, model.ExternalAtom) and len(node.content.args) == 1:
        builtin = STANDARD.get(node.content.op.lexical)
        if builtin and builtin.guard and builtin.guard[1]:
            return model.Member(node.content.args[0], trees.iri(builtin.guard[0]), at=node.at)
    return node


def _unified(conditions: Case, conclusions: Case) -> tuple[Case, Case]:
    """With no equality of a variable left, since sameAs is only for individuals."""
    while True:
        for index, part in enumerate(conditions):
            if values := _solution(part):
                rest = [*conditions[:index], *conditions[index + 1 :]]
                conditions = [replace_variables(formula, values) for formula in rest]
                conclusions = [replace_variables(formula, values) for formula in conclusions]
                break
        else:
            return conditions, conclusions


def _solution(formula: model.Formula) -> dict[str, model.Term]:
    if isinstance(formula, model.Equal):
        for one, other in ((formula.right, formula.left), (formula.left, formula.right)):
            inside = [node for node in model.walk(other) if node is not other]
            if isinstance(one, model.Var) and one not in inside:
                return {one.name: other}
    return {}


def _atom(formula: model.Formula) -> swrl.Atom:
    match formula:
        case model.ExternalAtom(model.Atom(op, args)):
            return swrl.Call(op.lexical, tuple(map(_argument, args)))
        case model.Member(instance, cls) | model.Atom(cls, (instance,), ()):
            return _membership(instance, cls)
        case model.Frame(subject, ((key, value),)) | model.Atom(key, (subject, value), ()):
            if iri_of(key) == RDF_TYPE:
                return _membership(subject, value)
            if iri_of(key) in (OWL_SAME_AS, OWL_DIFFERENT_FROM):
                return swrl.Identity(_name(subject), _name(value), iri_of(key) == OWL_SAME_AS)
            return swrl.Link(_name(key), _name(subject), _term(value))
        case model.Equal(left, right):
            return swrl.Identity(_name(left), _name(right), is_same=True)
        case model.Subclass():
            raise NotExpressible("##", formula, "write a frame with rdfs:subClassOf")
        case model.Atom(_, args, names):
            what = "named arguments" if names else f"a predicate of {len(args)} arguments"
            raise NotExpressible(what, formula, "classes and properties are the only predicates")
    raise AssertionError("the cases hold only atomic formulas")


def _membership(instance: model.Term, cls: model.Term) -> swrl.Membership:
    name = _name(cls)
    if isinstance(name, swrl.Variable):
        return swrl.Membership(name, _name(instance))
    if name in SUPPORTED_DATATYPES:
        return swrl.Membership(owl.Datatype(name), _term(instance))
    return swrl.Membership(owl.Class(name), _name(instance))


def _argument(term: model.Term) -> swrl.Term:
    if isinstance(term, model.List) and term.rest is None:
        return swrl.List(tuple(map(_argument, term.items)))
    return _term(term)


def _name(term: model.Term) -> str | swrl.Variable:
    if isinstance(found := _term(term), RdfLiteral):
        raise NotExpressible("a literal in the place of an individual or a predicate", term)
    return found


def _term(term: model.Term) -> str | swrl.Variable | RdfLiteral:
    match term:
        case model.Var(name):
            return swrl.Variable(name)
        case model.Const(lexical, symspace) if symspace == RIF_IRI:
            return lexical
        case model.Const(_, symspace) if symspace == RIF_LOCAL:
            raise NotExpressible("a local constant", term, "name it by an IRI")
        case model.Const(lexical, symspace) if symspace == PLAIN_LITERAL:
            text, _, tag = lexical.rpartition("@")
            return RdfLiteral(text, LANG_STRING if tag else XS_STRING, tag.lower())
        case model.Const(lexical, symspace):
            return RdfLiteral(lexical, symspace)
        case model.List():
            raise NotExpressible("a list that is open, or is no argument of a built-in", term)
    raise NotExpressible("a function term", term)
