"""Conversion of rules from one language to another, for `rif convert`."""
