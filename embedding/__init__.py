"""RDF in terms of RIF: the mappings of RIF RDF and OWL Compatibility."""

from typing import TYPE_CHECKING

from rif.support.lazy_exports import lazy_exports

if TYPE_CHECKING:
    from embedding.translate import sk, tr, tr_q, tr_r

__all__ = ["sk", "tr", "tr_q", "tr_r"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, "embedding.translate")
