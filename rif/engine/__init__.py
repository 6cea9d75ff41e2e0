"""A semi-naive forward chainer over integers. Of the project it imports only `rif.support`.

rows -> index -> sorted_runs -> store hold the facts; rules -> plan -> matching -> join match a
body; rule_index -> chainer run the rounds, and `tuples` those that are very small. `dense` has
shortcuts for dense relations, and `dred` removes facts. What an id denotes, and what a call
computes, is the business of a `chainer.Interpretation`.
"""
