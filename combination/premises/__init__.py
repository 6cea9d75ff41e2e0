"""Loading the user's documents and graphs, with all that they import."""
