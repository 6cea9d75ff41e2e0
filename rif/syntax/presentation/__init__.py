"""The presentation syntax of RIF-BLD: its grammar, readers and writer."""
