"""General tools that know nothing of RIF."""
