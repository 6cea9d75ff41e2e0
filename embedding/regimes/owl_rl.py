"""`owl-rl`, which means what its rules derive. It remains to say what they ignore."""

from collections import Counter
from dataclasses import replace

from embedding.owl.from_rdf import read_ontology
from embedding.owl.profiles import outside_rl
from embedding.owl.to_rules.different import seeing_all_different
from embedding.regimes.base import Embedding, Regime
from rif.errors import Fault, warn


class OwlRl(Regime):
    """The regime of the OWL 2 RL rules, which warns of the axioms that they use only in part."""

    def _embed(self) -> Embedding:
        ontology = read_ontology(self.tables)
        for _, fault in ontology.faults:
            if fault.code == "malformed-list":
                warn(fault)
        if kinds := Counter(filter(None, map(outside_rl, ontology.axioms))):
            counts = "; ".join(f"{number:,} with {kind}" for kind, number in kinds.most_common())
            message = f"the rules use only part of the axioms outside OWL 2 RL: {counts}"
            hint = 'with `profile="owl-full"` the answer is unknown where they could matter'
            warn(Fault("outside-rl", message, hint=hint))
        documents = [seeing_all_different(d, ontology.axioms) for d in self.premises.documents]
        return replace(super()._embed(), documents=documents)
