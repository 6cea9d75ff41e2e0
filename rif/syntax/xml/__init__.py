"""The XML syntax of RIF-BLD: its reader and writer."""
