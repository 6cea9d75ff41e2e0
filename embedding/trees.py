"""Small syntax trees, for the rules and goals that profiles make and inspect."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rif import model
from rif.model import conjuncts as conjuncts
from rif.reasoning.theory import AXIOM_NAMES
from rif.terms import BLANK_SPACE
from rif.vocabulary import RDF_NIL, RDF_TYPE, RIF_IRI, RIF_LOCAL, XS_STRING

FALSITY = model.Equal(model.Const("true", XS_STRING), model.Const("false", XS_STRING))
NEVER = model.Or()
# Marks the declaration of a variable that is none of the author's, but came with a translation.
INNER = model.Annotation(model.Const(AXIOM_NAMES + "inner", RIF_IRI))
_HIDDEN = "internal "


def iri(text: str) -> model.Const:
    """The constant for an IRI."""
    return model.Const(text, RIF_IRI)


def iri_of(node: model.Node) -> str | None:
    """The IRI that a node is, or None if it is anything else."""
    return node.lexical if isinstance(node, model.Const) and node.symspace == RIF_IRI else None


def local(name: str) -> model.Const:
    """The local constant with this name."""
    return model.Const(name, RIF_LOCAL)


def blank(graph: int, label: str) -> model.Const:
    """The blank node of the graph with this number."""
    return model.Const(label, f"{BLANK_SPACE}{graph}")


def member(instance: model.Term, cls: model.Term) -> model.Member:
    """The formula `instance # cls`."""
    return model.Member(instance, cls)


def triple(subject: model.Term, key: model.Term, value: model.Term) -> model.Frame:
    """The frame `subject[key -> value]`."""
    return model.Frame(subject, ((key, value),))


def call(builtin: str, *args: model.Term) -> model.ExternalAtom:
    """A call of the built-in predicate with this IRI."""
    return model.ExternalAtom(model.Atom(iri(builtin), args))


def fact(predicate: str, *args: model.Term) -> model.Atom:
    """An atom of one of the axioms' own predicates."""
    return model.Atom(local(predicate), args)


def hidden(predicate: str, *args: model.Term) -> model.Atom:
    """An atom of an auxiliary predicate, which a rewrite puts among the author's own."""
    return fact(_HIDDEN + predicate, *args)


def is_hidden(formula: model.Node | None, predicate: str = "") -> bool:
    """Whether a formula is an atom that `hidden` made, of a predicate whose name starts so."""
    if not isinstance(formula, model.Atom) or formula.op.symspace != RIF_LOCAL:
        return False
    return formula.op.lexical.startswith(_HIDDEN + predicate)


def rule(
    head: model.Atomic,
    body: Sequence[model.Formula],
    name: str,
    written: model.Written | None = None,
) -> model.Rule:
    """The universally closed rule with this head and body, named as an axiom is."""
    body = [part for formula in body for part in conjuncts(formula)]
    condition = body[0] if len(body) == 1 else model.And(tuple(body))
    clause = model.Implies(head, condition, written=written)
    names = model.free_variables(model.And((*body, head)))
    label = model.Annotation(iri(AXIOM_NAMES + name))
    if not names:
        return replace(clause, annotation=label)
    return model.Forall(tuple(map(model.Var, names)), clause, annotation=label)


def closed(formula: model.Formula) -> model.Formula:
    """The existential closure of a formula."""
    names = model.free_variables(formula)
    return model.Exists(tuple(map(model.Var, names)), formula) if names else formula


def head_and_body(sentence: model.Rule) -> tuple[model.Formula, model.Formula]:
    """The conclusion and the condition of a rule. A fact has the empty condition."""
    while isinstance(sentence, model.Forall):
        sentence = sentence.clause
    if isinstance(sentence, model.Implies):
        return sentence.head, sentence.body
    return sentence, model.And()


def written_of(sentence: model.Node | None) -> model.Written:
    """The record of how a rule was written before any rewrite, or an empty one."""
    clause = sentence.clause if isinstance(sentence, model.Forall) else sentence
    return (clause.written if isinstance(clause, model.Implies) else None) or model.Written()


def rewritten(sentence: model.Rule, head: model.Formula, body: model.Formula) -> model.Rule:
    """The rule with this head and body. Proofs go on showing it as it was at first."""
    assert isinstance(head, model.Atomic | model.And | model.Exists)
    written = written_of(sentence)
    written = replace(written, rule=written.rule or sentence)
    clause = model.Implies(head, body, at=sentence.at, written=written)
    if isinstance(sentence, model.Forall):
        return replace(sentence, clause=clause)
    return replace(clause, annotation=sentence.annotation)


def remembered(document: model.Document) -> model.Document:
    """The document with each rule's written form recorded, so that its parts can be rewritten."""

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
    """The three IRIs of a one-slot frame or a membership that holds only IRIs, else None."""
    if isinstance(formula, model.Frame | model.Member):
        subject, key, value = map(iri_of, next(triples(formula)))
        if subject and key and value:
            return subject, key, value
    return None


# The fact by which a document says that RDF's collections are RIF's lists.
ARE_COLLECTIONS = model.Equal(iri(RDF_NIL), model.List())


def equates_nil(sentence: model.Rule) -> bool:
    """Whether it is the fact `rdf:nil = List()`, either way round."""
    if not isinstance(sentence, model.Equal):
        return False
    return {sentence.left, sentence.right} == {ARE_COLLECTIONS.left, ARE_COLLECTIONS.right}
