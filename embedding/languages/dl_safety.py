"""The check of DL-safety (Motik, Sattler and Studer): a non-DL atom must bind each variable."""

from collections.abc import Collection, Iterator, Sequence
from typing import TypeAlias

from embedding.languages import rule_names
from embedding.owl.vocabulary import is_reserved
from embedding.rdf import TripleTable
from embedding.trees import INNER, conjuncts, head_and_body, iri_of
from rif import model
from rif.builtins import STANDARD
from rif.errors import Fault
from rif.syntax import show
from rif.vocabulary import RDF_TYPE, RIF_LOCAL

_Known: TypeAlias = Sequence[Collection[str]]  # the IRIs of each graph


def unsafe_variables(document: model.Document, tables: Sequence[TripleTable]) -> Iterator[Fault]:
    """A fault for each variable that no non-DL atom of its rule's body binds.

    An atom is a DL atom if a graph has its class or property. With no graph, each frame is one.
    """
    known = [table.iris for table in tables if len(table)]
    for rule in model.rules(document):
        body = head_and_body(rule)[1]
        scopes = [(rule.variables, body)] if isinstance(rule, model.Forall) else []
        inner = (node for node in model.walk(body) if isinstance(node, model.Exists))
        for variables, formula in (*scopes, *((node.variables, node.formula) for node in inner)):
            safe = _safe(formula, known, set())
            for variable in variables:
                if variable.name not in safe and variable.annotation != INNER:
                    message = f"{show(variable)} in {rule_names.title(rule, document.prefixes)}"
                    message += " is not DL-safe: no atom outside the ontology binds it"
                    hint = "add such an atom for it, or run the rules with `dl_safe=True`"
                    yield Fault("dl-unsafe", message, variable.at or rule.at, hint)


def _safe(formula: model.Formula, known: _Known, given: set[str]) -> set[str]:
    """A variable that is computed from safe ones is safe too."""
    safe, parts, before = set(given), list(conjuncts(formula)), -1
    while len(safe) > before:
        before = len(safe)
        for part in parts:
            match part:
                case model.Or(cases):
                    found = (_safe(case, known, safe) for case in cases)
                    safe |= set(model.free_variables(part)).intersection(*found)
                case model.Exists(variables, inner):
                    own = {variable.name for variable in variables}
                    safe |= _safe(inner, known, safe - own) - own
                case model.Equal(left, right):
                    for one, other in ((left, right), (right, left)):
                        safe |= _names(one) if _names(other) <= safe else set()
                case model.ExternalAtom(model.Atom(op, args)):
                    builtin = STANDARD.get(op.lexical)
                    for direction in builtin.directions if builtin else ():
                        outputs = direction.outputs(len(args))
                        if all(_names(a) <= safe for n, a in enumerate(args) if n not in outputs):
                            safe |= _names(part)
                case _ if not _is_dl_atom(part, known):
                    safe |= _names(part)
    return safe


def _names(node: model.Node) -> set[str]:
    return {part.name for part in model.walk(node) if isinstance(part, model.Var)}


def _is_dl_atom(atom: model.Formula, known: _Known) -> bool:
    match atom:
        case model.Atom(op, args):
            return len(args) <= 2 and any(iri_of(op) in iris for iris in known)
        case model.Member(_, predicate):
            pass
        case model.Frame(_, ((key, value),)):
            predicate = value if iri_of(key) == RDF_TYPE else key
        case _:
            return True
    if isinstance(predicate, model.Const) and predicate.symspace == RIF_LOCAL:
        return False
    name = iri_of(predicate)
    return not known or name is None or is_reserved(name) or any(name in iris for iris in known)
