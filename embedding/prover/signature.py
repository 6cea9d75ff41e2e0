"""What the names of classes, properties and datatypes mean."""

from collections.abc import Callable, Iterator

from embedding.owl import vocabulary as v
from embedding.owl.model import Kind
from embedding.prover import logic
from embedding.prover import value_tests as tests
from embedding.prover.logic import FALSE, TRUE, Formula, Relation, Term, Variable, atom, equal
from embedding.rdf import RdfLiteral
from embedding.regimes.semantics import TYPE, Semantics
from rif import vocabulary
from rif.terms import Constant, Iri
from rif.vocabulary import OWL_DIFFERENT_FROM, OWL_SAME_AS

THING = Relation(Iri(v.THING), 1)
DIFFERENT = Relation(Iri(OWL_DIFFERENT_FROM), 2)
TRIPLE = Relation(Iri("triple"), 3)

_NO_MODELS = "it gives countermodels only for the Direct Semantics"


class Untranslatable(Exception):
    """First-order logic, as far as it is used here, cannot say it."""


class Signature:
    """The translation of frames and triples to atoms.

    For the profiles up to D, where a frame is a triple of any three things.

    `weakening` says why a model of the formulas need not be one of the input.
    """

    def __init__(self, semantics: Semantics, literal: Callable[[RdfLiteral], Constant]) -> None:
        self.semantics = semantics
        self.literal = literal
        self.weakening: str | None = _NO_MODELS

    def weaken(self, reason: str) -> None:
        """Record why the formulas say less than the input. The first reason is kept."""
        self.weakening = self.weakening or reason

    def frame(self, subject: Term, key: Term, value: Term) -> Formula:
        """The formula for `subject[key -> value]`."""
        return atom(TRIPLE, subject, key, value)

    def subclass(self, sub: Term, sup: Term, *, is_concluded: bool) -> Formula:
        """The formula for `sub ## sup`, in a conclusion or a condition."""
        return atom(Relation(Iri("##"), 2), sub, sup)

    def fact(self, subject: Term, key: Term, value: Term) -> Formula:
        """The formula for a triple of a graph."""
        return self.frame(subject, key, value)


class OwlSignature(Signature):
    """The signature for OWL.

    A class or property is a predicate, whatever its name denotes as an individual.

    Unless `is_direct`, everything is an owl:Thing and a key holds of everything. What is then said
    of a graph is true in each of its models by the RDF-Based Semantics.
    """

    def __init__(
        self, semantics: Semantics, literal: Callable[[RdfLiteral], Constant], *, is_direct: bool
    ) -> None:
        super().__init__(semantics, literal)
        self.is_direct = is_direct
        self.weakening = None if is_direct else _NO_MODELS

    def thing(self, term: Term) -> Formula:
        """The formula that the term is an owl:Thing."""
        return atom(THING, term) if self.is_direct else TRUE

    def named(self, term: Term) -> Formula:
        """The formula that some IRI denotes the term."""
        return atom(logic.Fixed.NAMED, term) if self.is_direct else TRUE

    def member(self, term: Term, cls: Term) -> Formula:
        """The formula that the term is in a named class or datatype. Raises `Untranslatable`."""
        if isinstance(cls, Variable | logic.Application):
            raise Untranslatable
        name = cls.text if isinstance(cls, Iri) else ""
        if name in (v.THING, v.NOTHING):
            return self.thing(term) if name == v.THING else FALSE
        if name == v.LITERAL:
            return atom(tests.LITERAL, term)
        if name in self.semantics.exact or name in tests.REALS:
            return atom(tests.InDatatype(name), term)
        if v.built_in_kind(name) is Kind.DATATYPE:
            self.weaken(f"the values of <{name}> are not known")
        return atom(Relation(cls, 1), term)

    def frame(self, subject: Term, key: Term, value: Term) -> Formula:
        if isinstance(key, Variable | logic.Application):
            raise Untranslatable
        match key.text if isinstance(key, Iri) else "":
            case vocabulary.RDF_TYPE:
                return self.member(subject, value)
            case vocabulary.OWL_SAME_AS:
                return equal(subject, value)
            case v.TOP_OBJECT_PROPERTY:
                return logic.every([self.thing(subject), self.thing(value)])
            case v.TOP_DATA_PROPERTY:
                return logic.every([self.thing(subject), atom(tests.LITERAL, value)])
            case v.BOTTOM_OBJECT_PROPERTY | v.BOTTOM_DATA_PROPERTY:
                return FALSE
        return atom(Relation(key, 2), subject, value)

    def subclass(self, sub: Term, sup: Term, *, is_concluded: bool) -> Formula:
        """`##` implies an inclusion, and does not follow from one."""
        if not is_concluded:
            raise Untranslatable
        x = Variable()
        return logic.for_all([x], logic.implies(self.member(x, sub), self.member(x, sup)))

    def fact(self, subject: Term, key: Term, value: Term) -> Formula:
        if key == TYPE and value == Iri(v.NAMED_INDIVIDUAL):
            return self.thing(subject)
        if key in (Iri(OWL_SAME_AS), DIFFERENT.symbol):
            same = logic.Atom(logic.Fixed.EQUAL, (subject, value), key != DIFFERENT.symbol)
            return logic.every([self.thing(subject), self.thing(value), same])
        return self.frame(subject, key, value)

    def sorts(self, name: str, kind: Kind) -> Iterator[Formula]:
        """What the Direct Semantics says of a name of this kind: of its subjects, then values."""
        x, y = Variable(), Variable()
        if kind in (Kind.CLASS, Kind.DATATYPE):
            sort = self.thing(x) if kind is Kind.CLASS else atom(tests.LITERAL, x)
            yield logic.for_all([x], logic.implies(self.member(x, Iri(name)), sort))
        elif kind is not Kind.ANNOTATION_PROPERTY:
            values = atom(tests.LITERAL, y) if kind is Kind.DATA_PROPERTY else self.thing(y)
            for sort in (self.thing(x), values):
                yield logic.for_all([x, y], logic.implies(self.frame(x, Iri(name), y), sort))

    def domain(self) -> Iterator[Formula]:
        """There are individuals, and none is a data value."""
        x = Variable()
        if self.is_direct:
            yield logic.exists([x], self.thing(x))
            both = logic.every([self.thing(x), atom(tests.LITERAL, x)])
            yield logic.for_all([x], logic.negation(both))

    def difference(self, *, is_read: bool) -> Iterator[Formula]:
        """What owl:differentFrom means in rules."""
        x, y = Variable(), Variable()
        yield logic.for_all([x], logic.negation(atom(DIFFERENT, x, x)))
        if is_read:
            apart = logic.every([self.thing(x), self.thing(y), logic.negation(equal(x, y))])
            for condition in (apart, atom(DIFFERENT, y, x)):
                yield logic.for_all([x, y], logic.implies(condition, atom(DIFFERENT, x, y)))
