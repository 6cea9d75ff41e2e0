"""Semi-naive evaluation on Python tuples, for rounds that are too small for NumPy."""
