"""RIF-BLD on its own. Only the names below and the module `rif.model` are public."""

from typing import TYPE_CHECKING

from rif.support.lazy_exports import lazy_exports

if TYPE_CHECKING:
    from rif.documents import parse, serialize
    from rif.errors import Fault, InputError, RifError, RifWarning

__all__ = ["Fault", "InputError", "RifError", "RifWarning", "parse", "serialize"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, "rif.errors", "rif.documents", "rif.model")
