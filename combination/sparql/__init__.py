"""SPARQL 1.1 queries under the entailment regimes.

`syntax` reads a text into `algebra`, `evaluation` finds its solutions, and `forms` makes the
answer. Only `regimes` puts questions to the reasoner, for each basic graph pattern.
"""
