"""Verdicts, answers and explanations as text, JSON and HTML."""
