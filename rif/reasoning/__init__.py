"""Deciding entailment: the flat program on the engine, with terms, built-ins and verdicts."""

from rif.reasoning.answers import Answers
from rif.reasoning.budget import Budget
from rif.reasoning.reasoner import Method, Reasoner

__all__ = ["Answers", "Budget", "Method", "Reasoner"]
