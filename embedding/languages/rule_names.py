"""The names of rules, as annotations of RIF. Verdicts and proofs call a rule by its identifier."""

from collections.abc import Mapping
from urllib.parse import quote

from embedding.trees import iri, iri_of, triple, triples
from rif import model
from rif.reasoning.theory import AXIOM_NAMES
from rif.syntax import show
from rif.vocabulary import RDFS, XS_STRING

_LABEL = RDFS + "label"


def named(name: str | None, label: str | None) -> model.Annotation | None:
    """The annotation that gives a rule this IRI and label, or None if it has neither.

    A rule with no IRI gets one that is shown as its label.
    """
    if label is None:
        return model.Annotation(iri(name)) if name else None
    identifier = iri(name or AXIOM_NAMES + quote(label.replace(" ", "_")))
    return model.Annotation(
        identifier, triple(identifier, iri(_LABEL), model.Const(label, XS_STRING))
    )


def names_of(rule: model.Rule) -> tuple[str | None, str | None]:
    """The rule's IRI and its label, each None if it has none."""
    if not rule.annotation:
        return None, None
    name = iri_of(rule.annotation.id) if rule.annotation.id else None
    slots = triples(rule.annotation.meta) if rule.annotation.meta else ()
    labels = (t for _, key, t in slots if iri_of(key) == _LABEL and isinstance(t, model.Const))
    label = next((t.lexical for t in labels if t.symspace == XS_STRING), None)
    if name and name.startswith(AXIOM_NAMES):
        return None, label or name.removeprefix(AXIOM_NAMES)
    return name, label


def title(rule: model.Rule, prefixes: Mapping[str, str]) -> str:
    """The words by which a message refers to the rule."""
    name, label = names_of(rule)
    if called := label or (name and show(iri(name), prefixes)):
        return f"the rule {called}"
    return f"the rule on line {rule.at.line}" if rule.at else f"the rule {show(rule, prefixes)}"
