"""What is N3, but neither a plain triple nor part of a Horn rule."""

from collections.abc import Sequence
from typing import Literal

from embedding.languages.n3.builtins import (
    IMPLIED_BY,
    IMPLIES,
    NEGATIONS,
    ON_FORMULAS,
    OUTWARD,
    customary_name,
    is_builtin,
    is_supported,
)
from embedding.languages.n3.terms import Formula, Triple, leaves
from rif.builtins import Registry
from rif.input.suggest import nearest
from rif.input.text import Text


def are_plain(
    text: Text, triples: Sequence[Triple], part: Literal["body", "head", "data"], builtins: Registry
) -> bool:
    """Whether the triples have no formula and no misplaced built-in. Each is noted as a fault."""
    calls = [(str(key), offset) for _, (key, offset), _ in triples if is_builtin(key, builtins)]
    calls = [(key, at) for key, at in calls if part != "body" or not is_supported(key, builtins)]
    for builtin, offset in calls:
        _refuse_builtin(text, builtin, offset, part, builtins)
    if calls:  # which are the cause of any formulas
        return False
    formulas = [
        at for triple in triples for term, at in leaves(triple) if isinstance(term, Formula)
    ]
    for offset in formulas:
        refuse_formula(text, offset)
    return not formulas


def refuse_formula(text: Text, offset: int) -> None:
    """Note the fault of a formula that stands as a term."""
    message = "a formula as a term is not supported"
    hint = "braces can only hold the two sides of a rule: { body } => { head } ."
    text.refuse("n3-formula", message, offset, hint)


def _refuse_builtin(text: Text, builtin: str, offset: int, part: str, builtins: Registry) -> None:
    name = customary_name(builtin)
    if builtin in (IMPLIES, IMPLIED_BY) and part == "head":
        hint = "join the two bodies: { A } => { { B } => { C } } is { A . B } => { C }"
        text.refuse("n3-nested-rule", "a rule that concludes a rule is not supported", offset, hint)
    elif builtin in (IMPLIES, IMPLIED_BY):
        hint = "a body can only match triples"
        text.refuse("n3-nested-rule", "a rule in a rule's body is not supported", offset, hint)
    elif builtin in NEGATIONS:
        message = f"{name} is negation, which is not supported"
        hint = "state the opposite as a triple and match that, or forbid a pattern with => false"
        text.refuse("n3-negation", message, offset, hint)
    else:
        message, hint = _cause(builtin, name, builtins)
        text.refuse("n3-builtin", message, offset, hint, once=True)


def _cause(builtin: str, name: str, builtins: Registry) -> tuple[str, str]:
    if is_supported(builtin, builtins):
        message = f"the built-in {name} is computed, so it cannot be stated or concluded"
        return message, "move it to the body of a rule"
    if builtin in ON_FORMULAS:
        message = f"the built-in {name} is not supported, as it needs a formula as a term"
        return message, "match the triples in the body itself"
    if builtin.startswith(OUTWARD):
        message = f"the built-in {name} is not supported, as it reaches outside the premises"
        return message, "give what it reads as a premise; for output, use a property of your own"
    namespace, _, local = builtin.rpartition("#")
    known = (i.rpartition("#")[2] for i in builtins.iris(builtin) if i.startswith(namespace + "#"))
    hint = "use one of the N3 built-ins report, or of RIF: (?x ?y) func:numeric-add ?z"
    if near := nearest(local, list(known), cutoff=0.7):
        hint = f"did you mean {customary_name(f'{namespace}#{near}')}?"
    return f"the built-in {name} is not supported", hint
