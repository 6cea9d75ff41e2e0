"""Bit matrices and bit sets, which are quicker than sorted rows for dense relations."""
