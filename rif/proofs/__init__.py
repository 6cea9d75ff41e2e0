"""Why a goal follows, or does not: read back from a run that kept the round of each fact.

`derivations` finds the match that gave a fact, `equality` and `union_forest` the unions that joined
two terms, and `builder` makes `steps` of both. `why_not` finds where rules fail. `explainer` is the
reasoner that does all this for its questions.
"""
