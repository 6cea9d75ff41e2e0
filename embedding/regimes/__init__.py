"""What a profile does beyond its axiom files: checks on the input, and ways to decide a goal."""

from importlib import import_module

from embedding.regimes.base import Regime
from embedding.regimes.premises import Premises
from embedding.regimes.semantics import Semantics

__all__ = ["Premises", "Regime", "regime_for"]


def regime_for(premises: Premises, semantics: Semantics) -> Regime:
    """Apply the profile's regime to premises. Raises `InputError` if it does not allow them."""
    module, _, name = semantics.profile.regime.partition(".")
    kind: type[Regime] = getattr(import_module(f"{__name__}.{module}"), name)
    return kind(premises, semantics)
