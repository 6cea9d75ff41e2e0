"""owlrl's OWL 2 RL."""

from collections.abc import Iterator
from itertools import combinations

from combination.owlrl.Closure import Core, named
from embedding.regimes.profiles import PROFILES
from embedding.regimes.semantics import Semantics
from embedding.trees import iri, triple
from rif import model
from rif.datatypes import RIF_DATATYPES
from rif.vocabulary import OWL, PLAIN_LITERAL, XML_LITERAL, XS

# Those that owlrl knows.
_DATATYPES = frozenset(d for d in RIF_DATATYPES if not d.endswith(("Duration", "#langString")))
_NAMES = "anyURI base64Binary boolean dateTime decimal double float hexBinary string"
_PRIMITIVES = (*(XS + name for name in _NAMES.split()), PLAIN_LITERAL, XML_LITERAL)


class OWLRL_Semantics(Core):
    """The closure under the rules of OWL 2 RL."""

    _semantics = Semantics(PROFILES["owl-rl"], datatypes=_DATATYPES)

    def _rules(self) -> Iterator[model.Rule]:
        yield from super()._rules()
        yield from named("owlrl", ["scm-p", "rdf-datatypes"])
        if self.axioms:
            yield from named("owlrl", ["owl-classes", "owl-properties"])
        if self.daxioms:
            yield from named("owlrl", ["plain-literals"])
            for one, other in combinations(_PRIMITIVES, 2):
                if (one, other) != (XS + "string", PLAIN_LITERAL):
                    yield triple(iri(one), iri(OWL + "disjointWith"), iri(other))
