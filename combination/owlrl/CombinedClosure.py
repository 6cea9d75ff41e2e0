"""owlrl's RDFS and OWL 2 RL together."""

from collections.abc import Iterator

from combination.owlrl.Closure import named
from combination.owlrl.OWLRL import OWLRL_Semantics
from combination.owlrl.RDFSClosure import RDFS_Semantics
from rif import model


class RDFS_OWLRL_Semantics(RDFS_Semantics, OWLRL_Semantics):
    """The closure under both RDFS and OWL 2 RL."""

    def _rules(self) -> Iterator[model.Rule]:
        yield from super()._rules()
        yield from named("owlrl", ["rdfs-is-owl"])
