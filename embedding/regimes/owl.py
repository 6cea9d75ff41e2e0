"""What the OWL Full and OWL DL combinations share: entailment tests for goals, and their limits."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, compress, islice

import numpy as np
from numpy.typing import NDArray

from embedding import translate, trees
from embedding.owl import model as owl
from embedding.owl import printer
from embedding.owl.from_rdf import assertions, imports_of, ontology_iris, read_ontology
from embedding.owl.model import Kind, Ontology, Role, walk
from embedding.owl.to_rules.data_ranges import DataRanges, NotHorn
from embedding.owl.to_rules.goals import entailment_tests
from embedding.owl.to_rules.horn import Translator, without_tops
from embedding.owl.vocabulary import ANNOTATION_PROPERTIES, is_reserved
from embedding.rdf import RdfLiteral, TripleTable
from embedding.regimes.base import Embedding, Regime
from embedding.regimes.semantics import meaning
from embedding.trees import iri, iri_of
from rif import model
from rif.datatypes import SUPPORTED_DATATYPES, VALUE_TYPES
from rif.gaps import Gap, GapKind
from rif.reasoning import Reasoner
from rif.reasoning.verdict import Answer, Verdict, all_of, entailment_verdict, with_gaps
from rif.syntax import show
from rif.terms import BLANK_SPACE, as_const
from rif.vocabulary import OWL, OWL_DIFFERENT_FROM, OWL_SAME_AS, RDF_TYPE

# The vocabulary whose every entailed use the rules find.
_PLAIN_PROPERTIES = frozenset([RDF_TYPE, OWL_SAME_AS, *ANNOTATION_PROPERTIES])
_PLAIN_CLASSES = frozenset([OWL + "Thing", OWL + "Nothing", *SUPPORTED_DATATYPES])
_MEANINGLESS = (Role.INDIVIDUAL, Role.ANNOTATION, Role.INERT)
_MOST_NAMED = 3  # axioms, in the reason for a verdict


class Owl(Regime):
    """The base of the OWL regimes.

    Subclasses say how names become constants, and which triples of a goal are matched.
    """

    decides_by_rules_alone = False
    reads_assertions = True
    matched_roles: tuple[Role, ...] = ()

    @cached_property
    def ontology(self) -> Ontology:
        """The graphs, read as OWL."""
        return read_ontology(
            self.premises.as_ontologies().tables, is_direct=self.semantics.profile.is_direct
        )

    @cached_property
    def _unread(self) -> tuple[Gap, ...]:
        """The gaps in reading the premises, which no prover can close."""
        faults = (Gap.of(GapKind.PROFILE, fault) for _, fault in self.ontology.faults)
        return (*self.premises.gaps, *faults, *self._unknown_literals())

    def _embed(self) -> Embedding:
        gaps = [*self._unread]
        for head, body in self._clauses():
            gaps += self._beyond_assertions(head, OWL_DIFFERENT_FROM)
            gaps += self._beyond_assertions(body)
        return replace(super()._embed(), gaps=gaps)

    def is_for_prover(self, gaps: Sequence[Gap]) -> bool:
        return any(gap not in self._unread for gap in gaps)

    def lasting_gaps(self, condition: model.Formula | None) -> Iterator[Gap]:
        """The gaps that remain when the axioms and rules are read in first-order logic."""
        yield from self._unread
        for formula in filter(None, (condition, *chain.from_iterable(self._clauses()))):
            yield from self._beyond_assertions(formula, OWL_DIFFERENT_FROM)

    def _clauses(self) -> Iterator[tuple[model.Formula, model.Formula]]:
        rules = (rule for document in self.premises.documents for rule in model.rules(document))
        return map(trees.head_and_body, rules)

    def symbol(self, name: str) -> model.Const:
        """The constant for a class or a property."""
        return iri(name)

    def element(self, element: owl.Element) -> model.Term:
        """The RIF term for an individual or a literal of the premises."""
        if isinstance(element, owl.Anonymous):
            return model.Const(element.label, f"{BLANK_SPACE}{element.graph}")
        if isinstance(element, RdfLiteral):
            return self._literal(element)
        return iri(element)

    def _literal(self, rdf_literal: RdfLiteral) -> model.Const:
        """A value keeps its datatype and its text, for the triples that get it from an axiom."""
        term = meaning(rdf_literal, None, self.semantics)
        is_typed = type(term) in VALUE_TYPES and not rdf_literal.language
        return model.Const(*rdf_literal[:2]) if is_typed else as_const(term)

    def goal_element(self, element: owl.Element) -> model.Term:
        """The RIF term for an individual or a literal of a goal. A blank node is a variable."""
        if isinstance(element, owl.Anonymous):
            return _variable(element.label)
        return self.element(element)

    def presumed(self, goal: TripleTable, read: Ontology) -> list[model.Rule]:
        """What holds of the goal's names just by their use in it."""
        return []

    def individuals(self, condition: model.Formula | None) -> list[str]:
        """The IRIs that are individuals by their use in the rules or in the condition."""
        return []

    def further(
        self, reasoner: Reasoner, goal: TripleTable, read: Ontology, matched: model.Formula
    ) -> Iterable[Verdict]:
        """The verdicts on what else a goal graph says. `matched` has its blank nodes free."""
        return ()

    def translator(self, element: Callable[[owl.Element], model.Term]) -> Translator:
        """A translator of axioms to Horn rules, which makes its terms by `element`."""
        ranges = DataRanges(element, self.semantics.interpreted, are_classes=True)
        return Translator(self.symbol, element, ranges, is_direct=self.semantics.profile.is_direct)

    def frames(self, goal: TripleTable, rows: NDArray[np.bool_]) -> Iterator[model.Frame]:
        """Some triples of a goal, with the terms that its axioms would have."""

        def element(term: model.Term) -> model.Term:
            return self.goal_element(name) if (name := iri_of(term)) else term

        part = replace(goal, triples=goal.triples[:, rows])
        for frame in translate.frames(part, _variable, self._literal):
            subject, key, value = next(trees.triples(frame))
            value = value if iri_of(key) == RDF_TYPE else element(value)
            yield trees.triple(element(subject), key, value)

    def condition(self, formula: model.Formula) -> tuple[model.Formula, list[Gap]]:
        return formula, [*self._beyond_assertions(formula)]

    def entails(self, reasoner: Reasoner, goal: model.Formula | TripleTable) -> Verdict:
        condition, table = self.parts_of(goal)
        verdicts = [super().entails(reasoner, condition)] if condition else []
        if table is not None:
            verdicts.append(self._entails_graph(reasoner, table))
        return all_of(verdicts)

    def parts_of(
        self, goal: model.Formula | TripleTable
    ) -> tuple[model.Formula | None, TripleTable | None]:
        """Split a goal into what is matched as a condition, and what is read as an ontology."""
        if isinstance(goal, TripleTable):
            return None, goal
        parts = [(_statement(part), part) for part in trees.conjuncts(goal)]
        statements = [found for found, _ in parts if found]
        (roles,) = self.read_goal(_table(statements)).roles
        axioms = dict.fromkeys(compress(statements, ~np.isin(roles, _MEANINGLESS)))
        others = model.And(tuple(part for found, part in parts if found not in axioms), at=goal.at)
        return others, _table([*axioms]) if axioms else None

    def beside_axioms(self, reasoner: Reasoner, goal: TripleTable, read: Ontology) -> bool:
        """Whether all is entailed that the goal says beyond its axioms and assertions."""
        if read.faults or any(self._unmet_imports(goal)):
            return False
        return all_of(self.further(reasoner, goal, read, model.And())).answer is Answer.ENTAILED

    def axiom_gaps(self, axioms: Sequence[owl.Axiom], trouble: str) -> Iterator[Gap]:
        """A gap for each of the first few axioms, and one that counts the others."""
        for axiom in axioms[:_MOST_NAMED]:
            yield Gap(GapKind.PROFILE, f"{printer.show(axiom, self.prefixes)} {trouble}")
        if len(axioms) > _MOST_NAMED:
            yield Gap(GapKind.PROFILE, f"and {len(axioms) - _MOST_NAMED:,} more such axioms")

    def read_goal(self, goal: TripleTable) -> Ontology:
        """Read a goal graph as an ontology, with the kinds that the premises give its names."""
        known = dict(self.ontology.kinds)
        for name in self.ontology.unsure:
            known[name] -= {Kind.OBJECT_PROPERTY}
        return read_ontology([goal], known=known, is_direct=self.semantics.profile.is_direct)

    def _entails_graph(self, reasoner: Reasoner, goal: TripleTable) -> Verdict:
        verdict = all_of(self._on_each_part(reasoner, goal, self.read_goal(goal)))
        if verdict.gaps and all(not gap.kind.stops_the_run for gap in verdict.gaps):
            contradiction = reasoner.entails(trees.NEVER)
            return contradiction if contradiction.clash else verdict
        return verdict

    def _on_each_part(
        self, reasoner: Reasoner, goal: TripleTable, read: Ontology
    ) -> Iterator[Verdict]:
        translator = self.translator(self.goal_element)
        (roles,), presumed = read.roles, self.presumed(goal, read)
        key = goal.iris.index(OWL_DIFFERENT_FROM) if OWL_DIFFERENT_FROM in goal.iris else -1
        differing = (roles == Role.IDENTITY) & (goal.triples[1] == key)
        frames = self.frames(goal, np.isin(roles, self.matched_roles) & ~differing)
        together = [self.condition(model.And(tuple(frames)))[0]]
        stated = np.where(differing, roles, Role.INERT).astype(np.uint8)
        apart, beyond, premises = [], [], set(self.ontology.axioms)
        for axiom in (*read.axioms, *assertions(goal, stated, 0, read.kinds)):
            is_ground = not any(isinstance(part, owl.Anonymous) for part in walk(axiom))
            if is_ground and axiom in premises:
                continue
            try:
                translator.is_exact = True
                found = list(entailment_tests(axiom, translator))
                if is_ground:
                    apart.append((axiom, found, translator.is_exact))
                elif any(test.assumed for test in found) or not translator.is_exact:
                    raise NotHorn
                else:  # an anonymous individual is one and the same throughout the goal
                    together += (_opened(test.wanted) for test in found)
            except NotHorn:
                beyond.append(axiom)
        matched = without_tops(model.And(tuple(together)))
        yield reasoner.entails(trees.closed(matched), presumed)
        for axiom, found, is_exact in apart:
            gaps = [] if is_exact else [*self.axiom_gaps([axiom], "in the goal is not Horn")]
            for assumed, wanted in found:
                yield with_gaps(reasoner.entails(without_tops(wanted), [*presumed, *assumed]), gaps)
        yield from self.further(reasoner, goal, read, matched)
        gaps = [*self.axiom_gaps(beyond, "in the goal is not Horn"), *self._unmet_imports(goal)]
        gaps += (Gap.of(GapKind.PROFILE, fault) for _, fault in read.faults)
        if gaps:
            yield entailment_verdict(gaps=gaps)

    def _unmet_imports(self, goal: TripleTable) -> Iterator[Gap]:
        loaded = {name for t in self.tables for name in (*ontology_iris(t), *imports_of(t))}
        for name in imports_of(goal):
            if name not in loaded:
                yield Gap(GapKind.PROFILE, f"the goal imports <{name}>, which is no premise")

    def _beyond_assertions(self, formula: model.Formula, *allowed: str) -> Iterator[Gap]:
        """Rules find every entailed assertion, but not every entailed use of the vocabulary."""
        for culprit in islice(_reaching_vocabulary(formula, allowed), 1):
            message = f"{show(culprit, self.prefixes)} reaches the vocabulary of RDFS and OWL"
            yield Gap(GapKind.PROFILE, f"{message}, of which not all is derived", culprit.at)

    def _unknown_literals(self) -> Iterator[Gap]:
        """Two of these might be equal or clash, if they had their values."""
        datatypes = {s.datatype for table in self.tables for s in table.literals if not s.language}
        for name in sorted(datatypes - self.semantics.recognised):
            if name == OWL + "rational" or name in SUPPORTED_DATATYPES:
                yield Gap(
                    GapKind.PROFILE, f"literals of {show(iri(name))} are not given their values"
                )


def _reaching_vocabulary(formula: model.Formula, allowed: Sequence[str]) -> Iterator[model.Node]:
    """Reserved names, but for plain ones in their own place, and what may stand for any."""
    nodes = list(model.walk(formula))
    properties, classes = [], []
    for _, key, value in trees.triples(formula):
        properties.append(key)
        classes += [value] if iri_of(key) == RDF_TYPE else []
    subclasses = [node for node in nodes if isinstance(node, model.Subclass)]
    classes += (node.super for node in subclasses)
    placed = {id(node.op) for node in nodes if isinstance(node, model.Expr)}  # casts
    placed |= {id(key) for key in properties if iri_of(key) in (*_PLAIN_PROPERTIES, *allowed)}
    placed |= {id(value) for value in classes if iri_of(value) in _PLAIN_CLASSES}
    for node in nodes:
        if is_reserved(iri_of(node) or "") and id(node) not in placed:
            yield node
    predicates = (*properties, *classes, *(node.sub for node in subclasses))
    yield from (term for term in predicates if not isinstance(term, model.Const))


def _variable(label: str) -> model.Var:
    return model.Var(f"_:{label}")


def _opened(formula: model.Formula) -> model.Formula:
    return formula.formula if isinstance(formula, model.Exists) else formula


def _statement(formula: model.Formula) -> tuple[str, str, str] | None:
    """A triple of IRIs that uses the vocabulary, and so is decided as an axiom."""
    return trees.ground_triple(formula) if any(_reaching_vocabulary(formula, ())) else None


def _table(statements: Sequence[tuple[str, str, str]]) -> TripleTable:
    iris = list(dict.fromkeys(name for statement in statements for name in statement))
    numbers = {name: number for number, name in enumerate(iris)}
    rows = [[numbers[name] for name in statement] for statement in statements]
    return TripleTable(np.array(rows, np.int32).reshape(-1, 3).T, iris)
