"""The rewriting that makes rules DL-safe: their variables range over named individuals only."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from embedding import translate, trees
from embedding.rdf import TripleTable
from embedding.regimes.premises import Premises
from embedding.regimes.semantics import Semantics
from embedding.trees import INNER, head_and_body, hidden, iri_of
from rif import model
from rif.builtins import Registry
from rif.rewriting import replace_nodes
from rif.terms import internal
from rif.vocabulary import PLAIN_LITERAL, PRED, RIF_IRI, RIF_LOCAL, RIF_TEXT, XS_STRING

_IS_LOCAL = "local name"


def restricted(premises: Premises, semantics: Semantics) -> Premises:
    """The premises with each variable held to an IRI, a local constant or a literal."""
    literals = [*valueless([*premises.tables, *premises.documents], semantics)]
    documents = [_restricted(own, literals, semantics.builtins) for own in premises.documents]
    return replace(premises, documents=documents)


def valueless(
    premises: Iterable[TripleTable | model.Document], semantics: Semantics
) -> Iterator[model.Const]:
    """The literals of datatypes that are not recognised. No guard can tell them from nodes."""
    known = semantics.recognised | {RIF_IRI, RIF_LOCAL, RIF_TEXT, PLAIN_LITERAL, XS_STRING}
    for premise in premises:
        if isinstance(premise, TripleTable):
            others = (s for s in premise.literals if not s.language and s.datatype not in known)
            found: Iterable[model.Node] = map(translate.constant, others)
        else:
            found = model.walk(premise)
        constants = (c for c in found if isinstance(c, model.Const) and c.symspace not in known)
        yield from (c for c in constants if internal(c.lexical, c.symspace) is None)


def _restricted(
    document: model.Document, literals: Sequence[model.Const], builtins: Registry
) -> model.Document:
    constants = (node for node in model.walk(document) if isinstance(node, model.Const))
    applied = {
        node.op for node in model.walk(document) if isinstance(node, model.Atom | model.Expr)
    }
    names = dict.fromkeys(c for c in constants if c.symspace == RIF_LOCAL and c not in applied)
    names.update(dict.fromkeys(literals))

    def guarded(variables: Sequence[model.Var], formula: model.Formula) -> model.Formula:
        guards = [_is_named(v, bool(names)) for v in variables if v.annotation != INNER]
        return model.And((formula, *guards), at=formula.at) if guards else formula

    def in_condition(node: model.Node) -> model.Node:
        if isinstance(node, model.Exists):
            variables = _open(node.variables, node.formula, builtins)
            return replace(node, formula=guarded(variables, node.formula))
        return node

    def in_document(node: model.Node) -> model.Node:
        if isinstance(node, model.Implies):
            return replace(node, body=replace_nodes(node.body, in_condition))
        if isinstance(node, model.Forall):
            head, body = head_and_body(node)
            variables = _open(node.variables, body, builtins, model.free_variables(head))
            return trees.rewritten(node, head, guarded(variables, body))
        return node

    document = trees.remembered(document)
    if document.group is None:
        return document
    facts = (hidden(_IS_LOCAL, name) for name in names)
    return replace(
        document, group=model.Group((replace_nodes(document.group, in_document), *facts))
    )


def _open(
    variables: Sequence[model.Var],
    body: model.Formula,
    builtins: Registry,
    concluded: Collection[str] = (),
) -> list[model.Var]:
    """Those that could match something of a graph or an ontology, or anything at all."""
    mentioned, matching = set(model.free_variables(body)), set[str]()
    for node in model.walk(body):
        parts: Sequence[model.Node] = ()
        match node:
            case model.Frame(owner, slots):
                parts = [owner, *(term for slot in slots for term in slot)]
            case model.Member(one, other) | model.Subclass(one, other):
                parts = one, other
            case model.Atom(op, args) if iri_of(op) and not builtins.get(op.lexical):
                parts = args if len(args) <= 2 else ()  # OWL DL reads it as a class or property
        matching.update(part.name for part in parts if isinstance(part, model.Var))
    return [v for v in variables if v.name in matching or v.name in set(concluded) - mentioned]


def _is_named(variable: model.Var, has_locals: bool) -> model.Formula:
    def test(name: str, *more: model.Var) -> model.ExternalAtom:
        return trees.call(PRED + name, model.Var(variable.name), *more)

    text = model.Var(f"{variable.name}-name")
    cases: list[model.Formula] = [model.Exists((text,), test("iri-string", text))]
    cases += map(test, ("is-literal-decimal", "is-literal-not-decimal", "is-list"))
    cases += [hidden(_IS_LOCAL, model.Var(variable.name))] * has_locals
    return model.Or(tuple(cases))
