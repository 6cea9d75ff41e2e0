"""The readers of the RDF syntaxes. `graph` chooses among them."""
