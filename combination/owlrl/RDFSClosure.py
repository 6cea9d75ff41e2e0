"""owlrl's RDFS: the entailment rules, with the axiomatic triples only on request."""

from collections.abc import Iterator

from combination.owlrl.Closure import Core, axiomatic_triples, named
from rif import model

# rdfs1 types literals. rdfs4 holds of every term, where owlrl's holds of those in triples.
_RULES = [f"rdfs{number}" for number in (2, 3, *range(5, 14))]


class RDFS_Semantics(Core):
    """The closure under the entailment rules of RDFS."""

    def _rules(self) -> Iterator[model.Rule]:
        yield from super()._rules()
        yield from named("rdf", ["rdf1"])
        yield from named("rdfs", _RULES)
        yield from named("owlrl", ["rdfs4ab"])
        if self.axioms:
            for file in ("rdf", "rdfs"):
                yield from axiomatic_triples(file)
                yield from named(file, [f"{file}-container-axioms"])
            yield from named("owlrl", ["xml-literal"])
