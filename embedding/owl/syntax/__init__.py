"""OWL 2 in its functional-style and XML syntaxes, read as the graph that it maps to.

Both syntaxes write one tree. `functional` and `xml` hand each construct to `mapper` as it closes,
with its arguments already mapped, so nothing recurses.
"""
