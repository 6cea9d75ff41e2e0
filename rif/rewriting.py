"""Copies of syntax trees with some nodes changed."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

from rif.model import Const, Node, Term, Var

_Tree = TypeVar("_Tree", bound=Node)


def replace_nodes(tree: _Tree, change: Callable[[Node], Node]) -> _Tree:
    """A copy of the tree with each node replaced by what `change` gives for it.

    `change` sees each node after its parts. Positions and annotations stay as they are.
    """

    def copy(part: Any) -> Any:
        if isinstance(part, tuple):
            return tuple(map(copy, part))
        if not isinstance(part, Node):
            return part
        if isinstance(part, Const | Var):
            return change(part)
        names = [field.name for field in fields(part) if not field.kw_only]
        values = map(copy, [getattr(part, name) for name in names])
        return change(replace(part, **dict(zip(names, values, strict=True))))

    result: _Tree = copy(tree)
    return result


def replace_constants(tree: _Tree, change: Callable[[Const], Const]) -> _Tree:
    """A copy of the tree with each constant replaced by what `change` gives for it."""
    return replace_nodes(tree, lambda node: change(node) if isinstance(node, Const) else node)


def replace_variables(tree: _Tree, values: Mapping[str, Term]) -> _Tree:
    """Substitute terms for variables by name. An Exists that declares one is renamed with it."""
    return replace_nodes(tree, lambda n: values.get(n.name, n) if isinstance(n, Var) else n)
