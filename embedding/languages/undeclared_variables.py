"""Tolerance for RIF/XML whose Forall declares only some of its variables, as some tools write."""

from collections.abc import Iterator
from dataclasses import replace

from rif import model
from rif.errors import Fault, warn


def with_undeclared_variables(document: model.Document) -> model.Document:
    """The document with the missing declarations added, each with a warning.

    A variable that occurs only once may be a typo, and stays a fault.
    """
    return replace(document, group=document.group and _fixed(document.group))


def _fixed(group: model.Group) -> model.Group:
    sentences = list(group.sentences)
    for index, sentence in enumerate(sentences):
        if isinstance(sentence, model.Group):
            sentences[index] = _fixed(sentence)
        elif isinstance(sentence, model.Forall) and (more := tuple(_undeclared(sentence))):
            sentences[index] = replace(sentence, variables=sentence.variables + more)
    return replace(group, sentences=tuple(sentences))


def _undeclared(rule: model.Forall) -> Iterator[model.Var]:
    declared = {variable.name for variable in rule.variables}
    used = model.free_variables(rule.clause.body) if isinstance(rule.clause, model.Implies) else ()
    for name in (name for name in used if name not in declared):
        variables = (node for node in model.walk(rule.clause) if isinstance(node, model.Var))
        first, *others = (variable for variable in variables if variable.name == name)
        if others:
            message = f"the variable ?{name} is not declared; it is read as part of the Forall"
            hint = f"add <declare><Var>{name}</Var></declare>"
            warn(Fault("free-variable", message, first.at, hint))
            yield model.Var(name, at=first.at)
