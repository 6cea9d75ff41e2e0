"""Basic graph patterns as questions to the reasoner, by SPARQL 1.1 Entailment Regimes."""
