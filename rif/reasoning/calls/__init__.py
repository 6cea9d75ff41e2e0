"""The calls in a rule's body, evaluated on columns of ids."""
