"""The background theory: what a combination adds to plain RIF."""

from collections.abc import Callable, Iterable

from rif import model
from rif.builtins import STANDARD, Registry
from rif.datatypes import SUPPORTED_DATATYPES
from rif.gaps import Gap
from rif.lowering.program import Atom
from rif.model import And, Annotation, Const, Forall, Implies, Member, Subclass, Var
from rif.support.records import record
from rif.terms import Constant, Iri, Witness
from rif.vocabulary import RIF_IRI

AXIOM_NAMES = "urn:rif-combination:rule#"


@record
class Theory:
    """The axioms, datatypes and built-ins under which rules are read. The defaults are plain RIF.

    Its maker vouches that the axioms are complete, unless it names `gaps`. Those bear on verdicts;
    of a list of answers it is for the maker to warn.
    """

    axioms: tuple[model.Rule, ...] = ()
    implicit: tuple[model.Rule, ...] = ()  # axioms for `unfold_implicit`
    datatypes: frozenset[str] = SUPPORTED_DATATYPES
    builtins: Registry = STANDARD
    member: Iri | None = None  # the property that is one relation with `#`
    value_classes: frozenset[str] = frozenset()  # datatypes whose members are just their values
    witnesses: tuple[Witness, ...] = ()  # beyond those of plain RIF
    facts_about: Callable[[Constant], Iterable[Atom]] = lambda _: ()  # axiom schemas
    gaps: tuple[Gap, ...] = ()


_X, _C, _D = Var("x"), Var("c"), Var("d")


def _axiom(name: str, kind: type[Member | Subclass]) -> Forall:
    clause = Implies(kind(_X, _D), And((Subclass(_C, _D), kind(_X, _C))))
    return Forall((_X, _C, _D), clause, annotation=Annotation(Const(AXIOM_NAMES + name, RIF_IRI)))


CLASS_AXIOMS = (_axiom("subclass-transitivity", Subclass), _axiom("member-inheritance", Member))
