"""A semi-naive forward chainer over integers. It imports nothing else of the project.

rows -> index -> runs -> store hold the facts; rules -> plan -> matching -> join match a body;
rule_index -> chainer run the rounds, and lookup -> stages -> trickle those that are very small.
What an id denotes, and what a call computes, is the business of `chainer.Universe`.
"""
