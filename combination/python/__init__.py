"""The user's Python functions as built-ins, and Python's values as RIF's."""
