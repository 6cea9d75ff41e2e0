"""What a profile says of every graph, which a closure leaves out."""

from collections.abc import Iterable

from embedding.regimes.semantics import INDIVIDUAL_WITNESS, TYPE
from rif.engine import rows
from rif.lowering.program import Atom, Fixed, Program
from rif.reasoning import Answers, Reasoner
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.theory import Theory
from rif.terms import Constant, Iri, Witness
from rif.vocabulary import OWL, OWL_SAME_AS, RDFS

SAME_AS = Iri(OWL_SAME_AS)


def of_the_empty_graph(theory: Theory, terms: Iterable[Constant]) -> Answers:
    """The frames that the empty graph entails, with those the axioms give these terms."""
    start = Evaluation(theory)
    start.add(Program(tuple(Atom(Fixed.DOMAIN, args=(term,)) for term in terms)))
    return Reasoner([], start=start).frames()


def universal_classes(axiomatic: Answers) -> list[Iri]:
    """The classes that the profile alone gives everything."""
    names = (Iri(RDFS + "Resource"), Iri(OWL + "Thing"))
    return [name for name in names if holds_of_anything(axiomatic, TYPE, name)]


def holds_of_anything(axiomatic: Answers, key: Iri, value: Iri | None) -> bool:
    """Whether the empty graph gives any thing or individual this value, or with None itself."""
    add = axiomatic.dictionary.add
    things = [add(Witness()), add(INDIVIDUAL_WITNESS)]
    table = rows.ids([[add(key), t, t if value is None else add(value)] for t in things])
    return bool(axiomatic.holds((list(table.T), len(things))).any())
