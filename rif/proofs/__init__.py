"""Why a goal follows, or does not: read back from a run that kept the round of each fact.

`derivations` finds the match that gave a fact, `equality` the unions that joined two terms, and
`builder` makes `steps` of both. `explainer` is the reasoner that does so for its questions.
"""
