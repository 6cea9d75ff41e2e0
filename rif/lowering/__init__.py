"""Lowering from the syntax tree to flat Horn rules, one pass a file. `pipeline` runs them."""
