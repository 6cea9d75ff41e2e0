"""The SPARQL parser: from the text of a query to its algebra."""
