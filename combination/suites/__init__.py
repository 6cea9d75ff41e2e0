"""Finds, runs and reports test cases in the formats of the W3C suites."""
