"""Entailment regimes: `owl_direct` for the OWL 2 Direct Semantics, `simple` for the others."""
