"""Small syntax trees, for the rules and goals that profiles make and inspect."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rif import model
from rif.model import conjuncts as conjuncts
from rif.reasoning.theory import AXIOM_NAMES
from rif.terms import BLANK_SPACE
from rif.vocabulary import (
    RDF_NIL,
    RDF_TYPE,
    RIF_IRI,
    RIF_LOCAL,
    XS_STRING,
)

FALSITY = model.Equal(model.Const("true", XS_STRING), model.Const("false", XS_STRING))
NEVER = model.Or()
# Marks the declaration of a variable that is none of the author's, but came with a translation.
INNER = model.Annotation(model.Const(AXIOM_NAMES + "inner", RIF_IRI))
_HIDDEN = "internal "


def iri(text: str) -> model.Const:
    return model.Const(text, RIF_IRI)


def iri_of(node: model.Node) -> str | None:
    return node.lexical if isinstance(node, model.Const) and node.symspace == RIF_IRI else None


def local(name: str) -> model.Const:
    return model.Const(name, RIF_LOCAL)


def blank(graph: int, label: str) -> model.Const:
    """The blank node of the graph with this number."""
    return model.Const(label, f"{BLANK_SPACE}{graph}")


def member(instance: model.Term, cls: model.Term) -> model.Member:
    return model.Member(instance, cls)


def triple(subject: model.Term, key: model.Term, value: model.Term) -> model.Frame:
    return model.Frame(subject, ((key, value),))


def call(builtin: str, *args: model.Term) -> model.ExternalAtom:
    """A call of the built-in predicate with this IRI."""
    return model.ExternalAtom(model.Atom(iri(builtin), args))


def fact(predicate: str, *args: model.Term) -> model.Atom:
    """Of one of the axioms' own predicates."""
    return model.Atom(local(predicate), args)


def hidden(predicate: str, *args: model.Term) -> model.Atom:
    """Of a predicate that a rewrite puts among the author's own."""
    return fact(_HIDDEN + predicate, *args)


def is_hidden(formula: model.Node | None, predicate: str = "") -> bool:
    if not isinstance(formula, model.Atom) or formula.op.symspace != RIF_LOCAL:
        return False
    return formula.op.lexical.startswith(_HIDDEN + predicate)


def rule(
    head: model.Atomic,
    body: Sequence[model.Formula],
    name: str,
    written: model.Written | None = None,
) -> model.Rule:
    """Universally closed, and named as an axiom is."""
    body = [part for formula in body for part in conjuncts(formula)]
    condition = body[0] if len(body) == 1 else model.And(tuple(body))
    clause = model.Implies(head, condition, written=written)
    names = model.free_variables(model.And((*body, head)))
    label = model.Annotation(iri(AXIOM_NAMES + name))
    if not names:
        return replace(clause, annotation=label)
    return model.Forall(tuple(map(model.Var, names)), clause, annotation=label)


def closed(formula: model.Formula) -> model.Formula:
    names = model.free_variables(formula)
    return model.Exists(tuple(map(model.Var, names)), formula) if names else formula


def head_and_body(sentence: model.Rule) -> tuple[model.Formula, model.Formula]:
    while isinstance(sentence, model.Forall):
        sentence = sentence.clause
    if isinstance(sentence, model.Implies):
        return sentence.head, sentence.body
    return sentence, model.And()


def written_of(sentence: model.Node | None) -> model.Written:
    clause = sentence.clause if isinstance(sentence, model.Forall) else sentence
    return (clause.written if isinstance(clause, model.Implies) else None) or model.Written()


def rewritten(sentence: model.Rule, head: model.Formula, body: model.Formula) -> model.Rule:
    """With these parts. Proofs go on showing the rule as it was at first."""
    assert isinstance(head, model.Atomic | model.And | model.Exists)
    written = written_of(sentence)
    written = replace(written, rule=written.rule or sentence)
    clause = model.Implies(head, body, at=sentence.at, written=written)
    if isinstance(sentence, model.Forall):
        return replace(sentence, clause=clause)
    return replace(clause, annotation=sentence.annotation)


def remembered(document: model.Document) -> model.Document:
    """For a caller who is about to rewrite the parts of its rules."""

    def noted(sentence: model.Rule | model.Group) -> model.Rule | model.Group:
        if isinstance(sentence, model.Group):
            return replace(sentence, sentences=tuple(map(noted, sentence.sentences)))
        clause = sentence.clause if isinstance(sentence, model.Forall) else sentence
        if isinstance(clause, model.Implies):
            return rewritten(sentence, clause.head, clause.body)
        return sentence

    group = document.group and noted(document.group)
    assert group is None or isinstance(group, model.Group)
    return replace(document, group=group)


def triples(tree: model.Node) -> Iterator[tuple[model.Term, model.Term, model.Term]]:
    """The slots and memberships in a tree, each as subject, property and object."""
    for node in model.walk(tree):
        if isinstance(node, model.Frame):
            yield from ((node.object, key, value) for key, value in node.slots)
        elif isinstance(node, model.Member):
            yield node.instance, iri(RDF_TYPE), node.cls


def ground_triple(formula: model.Formula) -> tuple[str, str, str] | None:
    """For a frame of one slot, or a membership, that holds only IRIs."""
    if isinstance(formula, model.Frame | model.Member):
        subject, key, value = map(iri_of, next(triples(formula)))
        if subject and key and value:
            return subject, key, value
    return None


# The fact by which a document says that RDF's collections are RIF's lists.
ARE_COLLECTIONS = model.Equal(iri(RDF_NIL), model.List())
