"""Some tools write RIF/XML whose Forall declares only a part of its rule's variables."""

from collections.abc import Iterator
from dataclasses import replace

from rif import model
from rif.errors import Fault, warn


def with_undeclared_variables(document: model.Document) -> model.Document:
    """Declares them, with a warning. One that occurs only once may be a slip, and stays a fault."""
    return replace(document, group=document.group and _mended(document.group))


def _mended(group: model.Group) -> model.Group:
    sentences = list(group.sentences)
    for place, sentence in enumerate(sentences):
        if isinstance(sentence, model.Group):
            sentences[place] = _mended(sentence)
        elif isinstance(sentence, model.Forall) and (more := tuple(_forgotten(sentence))):
            sentences[place] = replace(sentence, variables=sentence.variables + more)
    return replace(group, sentences=tuple(sentences))


def _forgotten(rule: model.Forall) -> Iterator[model.Var]:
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
