"""What takes a well-formed BLD document out of RIF-Core (sections 2.2, 2.3 and 6.1)."""

from collections.abc import Iterable, Iterator, Mapping

from rif import model
from rif.builtins import STANDARD
from rif.checks.safeness import plainly_safe, safeness_faults
from rif.checks.well_formed import in_order
from rif.errors import Fault
from rif.syntax import show
from rif.syntax.normalise import is_bare_call


def core_faults(document: model.Document) -> list[Fault]:
    """A fault for each construct that RIF-Core lacks. With none, the document is in Core."""
    faults: list[Fault] = []
    for rule in model.rules(document):
        clause = rule.clause if isinstance(rule, model.Forall) else rule
        faults += _conclusions(clause.head if isinstance(clause, model.Implies) else clause)
        nodes = list(model.walk(clause))
        faults += _constructs(nodes, document.prefixes)
        if not plainly_safe(clause, nodes):
            faults += safeness_faults(clause, STANDARD)
    return in_order(faults)


def _conclusions(head: model.Node) -> Iterator[Fault]:
    if isinstance(head, model.Exists):
        message = "the rule makes blank nodes, which no rule of RIF-Core or RIF-BLD can"
        yield Fault("core-existential", message, head.at)
        head = head.formula
    for part in head.formulas if isinstance(head, model.And) else (head,):
        if isinstance(part, model.Equal):
            yield Fault("core-equality", "RIF-Core has '=' only in conditions", part.at)
        elif isinstance(part, model.Member):
            hint = "write x[rdf:type -> C], which means the same beside an imported graph"
            yield Fault("core-membership", "RIF-Core has '#' only in conditions", part.at, hint)


def _constructs(nodes: Iterable[model.Node], prefixes: Mapping[str, str]) -> Iterator[Fault]:
    previous: model.Node | None = None
    in_list = 0  # how many of the nodes to come lie inside the last outermost list
    for node in nodes:
        if not in_list and not isinstance(
            node, (model.List, model.Subclass, model.Expr, model.Atom)
        ):
            previous = node
            continue
        if in_list:
            in_list -= 1
            if isinstance(node, model.Var):
                message = f"RIF-Core has only ground lists, but this one holds {show(node)}"
                hint = "build the list with External(func:make-list(...))"
                yield Fault("core-list", message, node.at, hint)
        elif isinstance(node, model.List):
            in_list = sum(1 for _ in model.walk(node)) - 1
        match node:
            case model.Subclass():
                yield Fault("core-subclass", "RIF-Core has no '##'", node.at)
            case model.List(rest=rest) if rest is not None:
                hint = "take lists apart with func:get and func:sublist"
                yield Fault("core-list", "RIF-Core has no open lists", node.at, hint)
            case model.Expr(op) if not (
                isinstance(previous, model.ExternalExpr) or is_bare_call(node)
            ):
                message = f"RIF-Core has no function terms, such as {show(op, prefixes)}(...)"
                yield Fault("core-function", message, node.at)
        if isinstance(node, model.Atom | model.Expr) and node.names:
            hint = "give them by position, or use a frame"
            yield Fault("core-named-arguments", "RIF-Core has no named arguments", node.at, hint)
        previous = node
