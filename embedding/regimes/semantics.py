"""A profile with its options, and the theory that the reasoner gets from it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from embedding import axioms
from embedding.rdf import RdfLiteral, TripleTable
from embedding.regimes.profiles import Datatypes, Profile
from rif import model, terms
from rif.builtins import STANDARD, Registry
from rif.datatypes import SUPPORTED_DATATYPES, LangString
from rif.input import iri
from rif.lowering.program import AXIOM_SCOPE, Atom, Choice, Relation, Variable, frame
from rif.reasoning.theory import Theory
from rif.terms import SYMBOL_SPACE, Constant, Iri, Local, Opaque, Symbol, Witness
from rif.vocabulary import LANG_STRING, RDF, RDF_TYPE, RIF_IRI, XML_LITERAL, XS_STRING

TYPE = Iri(RDF_TYPE)
CONTAINER_PREFIX = RDF + "_"
CONTAINER_WITNESS = Witness(family="rdf_n")  # for the infinitely many that nothing names
INDIVIDUAL_WITNESS = Witness(family="individual")  # since OWL DL has at least one
WITNESS_EXAMPLES = {CONTAINER_WITNESS: Iri(CONTAINER_PREFIX + "1")}  # for proofs

_CONTAINER_IRI = re.compile(re.escape(CONTAINER_PREFIX) + "[1-9][0-9]*")
_CONTAINER = Relation(Local(AXIOM_SCOPE, "container"), 1)
_INDIVIDUAL = Relation(Local(AXIOM_SCOPE, "individual"), 1)
_ILL_TYPED = Relation(Local(AXIOM_SCOPE, "ill-typed"), 1)


@dataclass(frozen=True)
class Semantics:
    """A profile with its options. `datatypes` are those that the user wants recognised."""

    profile: Profile
    rdf_11: bool = False
    datatypes: frozenset[str] = SUPPORTED_DATATYPES
    draft_2008: bool = False
    builtins: Registry = STANDARD

    @cached_property
    def recognised(self) -> frozenset[str]:
        """The user's datatypes, with those that RDF entailment always recognises."""
        if self.profile.datatypes is Datatypes.NONE:
            return self.datatypes
        if self.rdf_11:
            return self.datatypes | {XS_STRING, LANG_STRING}
        return self.datatypes | {XML_LITERAL}

    @cached_property
    def interpreted(self) -> frozenset[str]:
        """The datatypes that are classes of their values."""
        if self.profile.datatypes is Datatypes.NONE:
            return frozenset()
        if self.profile.datatypes is Datatypes.XML_LITERAL and not self.rdf_11:
            return frozenset([XML_LITERAL])
        return self.recognised

    @property
    def exact(self) -> frozenset[str]:
        """The interpreted datatypes that have no members but their values."""
        known = self.profile.datatypes
        is_exact = known is Datatypes.EXACT or (self.rdf_11 and known is Datatypes.XML_LITERAL)
        return self.interpreted if is_exact else frozenset()

    @property
    def portable(self) -> "Semantics":
        """The same without the user's built-ins, which need not be fit for another process."""
        return replace(self, builtins=STANDARD)

    def axioms(self) -> Iterator[model.Rule]:
        """The profile's axioms, with each schema instantiated for each datatype."""
        if self.rdf_11:
            yield from axioms.rules_of("rdf11")
        for name in self.profile.axioms:
            yield from axioms.rules_of(name)
        for schema, datatype in product(self.profile.schemas, sorted(self.interpreted)):
            yield from axioms.instances(schema, datatype)
        for datatype in sorted(self.exact):
            yield from axioms.instances("datatype-clash", datatype)
        if self.exact:
            yield from axioms.rules_of("d")
            yield from axioms.value_space_facts(self.exact)

    def facts_about(self, term: Constant) -> Iterator[Atom]:
        """The instances for one term of the axioms that hold of infinitely many."""
        if is_container(term):
            yield Atom(_CONTAINER, args=(term,))
        elif term == INDIVIDUAL_WITNESS:
            yield Atom(_INDIVIDUAL, args=(term,))
        elif self.is_ill_typed(term):
            yield Atom(_ILL_TYPED, args=(term,))

    def is_ill_typed(self, term: object) -> bool:
        """Whether it is an ill-typed literal of a datatype for which that has consequences."""
        checked = self.recognised if self.rdf_11 else self.interpreted
        return isinstance(term, Opaque) and term.datatype in checked

    @property
    def witnesses(self) -> tuple[Witness, ...]:
        """The terms that stand for things which exist though nothing names them."""
        profile = self.profile
        return (CONTAINER_WITNESS,) * profile.has_rdf_axioms + (
            INDIVIDUAL_WITNESS,
        ) * profile.is_direct

    def theory(self) -> Theory:
        """The background theory that the reasoner gets."""
        return Theory(
            axioms=tuple(self.axioms()),
            implicit=tuple(r for name in self.profile.implicit for r in axioms.rules_of(name)),
            datatypes=self.recognised,
            builtins=self.builtins,
            member=TYPE,
            value_classes=self.exact,
            witnesses=self.witnesses,
            facts_about=self.facts_about,
        )


def is_container(term: Constant) -> bool:
    """Whether a term is a container membership property rdf:_n, or their witness."""
    if isinstance(term, Iri):
        return _CONTAINER_IRI.fullmatch(term.text) is not None
    return term == CONTAINER_WITNESS


def meaning(rdf_literal: RdfLiteral, table: TripleTable | None, semantics: Semantics) -> Constant:
    """The constant that a literal denotes. `table` gives the base for a relative rif:iri."""
    lexical, datatype, language = rdf_literal
    if language:
        return LangString(lexical, language)
    if datatype == SYMBOL_SPACE:
        return Symbol(lexical)
    if datatype == RIF_IRI and semantics.draft_2008:
        return Iri(iri.resolve(table.source.base, lexical) if table and table.source else lexical)
    return terms.literal(lexical, datatype, semantics.recognised)


def as_goal(table: TripleTable, semantics: Semantics) -> Sequence[Atom | Choice]:
    """tr_Q of the graph, flat. Unlike a formula, this can hold an ill-typed literal."""
    arguments = [
        *map(Iri, table.iris),
        *map(Variable, table.blanks),
        *(terms.literal(text, XS_STRING, ()) for text in table.strings),
        *(meaning(rdf_literal, table, semantics) for rdf_literal in table.literals),
    ]
    if semantics.rdf_11 and any(map(semantics.is_ill_typed, arguments)):
        return [Choice(())]  # it denotes nothing, so its triple is false
    triples = dict.fromkeys(map(tuple, table.triples.T.tolist()))
    return [frame(*(arguments[number] for number in triple)) for triple in triples]
