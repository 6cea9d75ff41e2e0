"""OWL 2 as a language: its axioms, its syntaxes, its mapping to and from RDF, its Horn rules."""
