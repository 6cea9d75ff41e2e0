"""The translation of OWL axioms to RIF rules and goals."""
