"""Which facts count as schema: the driver holds all of those, and fills them into the rules.

Any choice gives the same closure. A good one leaves few facts to the driver and few joins to Spark.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from combination.spark import tuning
from combination.spark.counts import FactCounts
from combination.spark.keys import key_of
from combination.spark.patterns import DOMAIN, FRAME, TYPE_KEY, Pattern
from combination.spark.program import Program
from embedding.regimes.semantics import CONTAINER_WITNESS
from rif.lowering.program import variables_of
from rif.terms import Iri
from rif.vocabulary import OWL, RDF, RDFS


def _keys(namespace: str, names: str) -> frozenset[str]:
    return frozenset(key_of(Iri(namespace + name)) for name in names.split())


OWL_START = f"<{OWL}"
ABOUT_INDIVIDUALS = _keys(OWL, "sameAs differentFrom Thing Nothing NamedIndividual")
PROPERTIES = _keys(RDFS, "subClassOf subPropertyOf domain range") | _keys(RDF, "first rest")
CLASSES = _keys(RDFS, "Class Datatype ContainerMembershipProperty") | _keys(RDF, "Property")


@dataclass(frozen=True)
class Schema:
    """The facts that the driver holds: those of these properties, classes and relations."""

    properties: frozenset[str] = frozenset()
    classes: frozenset[str] = frozenset()
    relations: frozenset[str] = frozenset()
    type: str = TYPE_KEY

    def covers(self, row: Pattern) -> bool:
        """Whether the fact is schema, or all that match the pattern are."""
        if row[0] != FRAME:
            return row[0] in self.relations
        return row[1] in self.properties or (row[1] == self.type and row[3] in self.classes)

    def renamed(self, root: Callable[[str], str]) -> "Schema":
        """The schema with each term replaced by its representative."""
        properties, classes = (frozenset(map(root, s)) for s in (self.properties, self.classes))
        return Schema(properties, classes, self.relations, root(self.type))


def choose_schema(program: Program, given: FactCounts) -> Schema:
    """The vocabulary of RDFS and OWL that the axioms or rules read, and what is made of it."""
    bodies = [(rule, program.pattern(atom, {})) for rule in program.rules for atom in rule.atoms()]
    properties, classes = set[str](), set[str]()
    for rule, atom in bodies:
        if atom[0] == FRAME and given.estimate(atom) <= tuning.SCHEMA_FACTS:
            key, value = str(atom[1]), str(atom[3])
            is_users_list = key.startswith(f"<{RDF}") and not rule.origin.is_axiom
            if _is_vocabulary(key, PROPERTIES) and not is_users_list:
                properties.add(key)
            elif key == TYPE_KEY and _is_vocabulary(value, CLASSES):
                classes.add(value)
    relations = {str(atom[0]) for _, atom in bodies} - {FRAME, DOMAIN}
    relations -= {program.merged} if program.has_equality else set()
    containers = program.start.theory.facts_about(CONTAINER_WITNESS)
    relations -= given.relations - {program.name(fact.predicate) for fact in containers}
    schema = Schema(frozenset(properties), frozenset(classes), frozenset(relations))
    while larger := _as_large_as_the_data(program, schema):
        schema = replace(schema, relations=schema.relations - larger)
    return schema


def _is_vocabulary(key: str, others: frozenset[str]) -> bool:
    return key in others or (key.startswith(OWL_START) and key not in ABOUT_INDIVIDUALS)


def _as_large_as_the_data(program: Program, schema: Schema) -> set[str]:
    """Those of the schema's relations into which some rule puts other terms."""
    found = set[str]()
    for rule in program.rules:
        own = [atom for atom in rule.atoms() if schema.covers(program.pattern(atom, {}))]
        if len(own) < len([*rule.atoms()]):
            bound = set(variables_of(own))
            heads = (head for head in rule.heads if not bound.issuperset(head.variables))
            found.update(program.name(head.predicate) for head in heads)
    return found & schema.relations
