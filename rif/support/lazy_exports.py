"""A package's public names, imported at their first use so that its modules load on their own."""

import sys
from collections.abc import Callable
from importlib import import_module


def lazy_exports(
    package: str, *modules: str
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`, for these modules and its `__all__` in them."""
    names = vars(sys.modules[package])

    def attribute(name: str) -> object:
        if f"{package}.{name}" in modules:
            return import_module(f"{package}.{name}")
        for module in map(import_module, modules if name in names["__all__"] else ()):
            if hasattr(module, name):
                return names.setdefault(name, getattr(module, name))
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return attribute, lambda: sorted({*names, *names["__all__"]})
