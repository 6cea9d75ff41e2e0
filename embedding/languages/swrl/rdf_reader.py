"""SWRL's RDF syntax (section 6 of the submission), as Protégé and the OWL API write it."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl import vocabulary as v
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.graph import RuleGraph
from embedding.languages.swrl.text_writer import rule_fault
from embedding.owl import model as owl
from embedding.owl.from_rdf import read_ontology
from embedding.owl.model import Kind
from embedding.owl.printer import show
from embedding.owl.vocabulary import EQUIVALENT_CLASS, INVERSE_OF, SWRL, built_in_kind
from embedding.rdf import RdfLiteral, TripleTable
from embedding.rdf.table import Term
from embedding.rdf.view import MalformedList, list_cells
from rif.errors import Fault, Position, reject, warn
from rif.input.lexing import advance
from rif.input.searching import masked
from rif.support.string_table import starting_with
from rif.vocabulary import RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE, RDFS, SWRLB

_MOST_SEARCHED = 200_000  # triples; finding the rules' positions reads the file again
_DEEPEST_LIST = 50
_MARKER = "urn:rif-combination:atom#"
_RULE_TYPE = re.compile(r"(?:(?<![\w/.-])[\w.-]*:|#)(?:Imp|Implies)(?![\w.-]*\w)")
_KINDS = {  # of atom, by the property that tells each where the type is left out
    v.CLASS_ATOM: v.CLASS_PREDICATE,
    v.DATA_RANGE_ATOM: v.DATA_RANGE,
    v.BUILTIN_ATOM: v.BUILTIN,
    v.INDIVIDUAL_PROPERTY_ATOM: v.PROPERTY_PREDICATE,
    v.DATA_PROPERTY_ATOM: None,
    v.SAME_ATOM: None,
    v.DIFFERENT_ATOM: None,
}


class _Malformed(Exception):
    """The arguments are what is wrong with the rule, and perhaps the fix."""


def declared_variables(graph: RuleGraph) -> Iterator[owl.Element]:
    """The terms that the graph types as swrl:Variable."""
    return map(graph.element, graph.subjects(graph.rows((), [v.VARIABLE])))


def disabled_rules(graph: RuleGraph) -> Iterator[owl.Element]:
    """The rules that the graph switches off with swrla:isRuleEnabled."""
    for node in graph.subjects(graph.rows([v.IS_ENABLED])):
        switches = graph.values(node, v.IS_ENABLED)
        if any(isinstance(s, RdfLiteral) and s.lexical.strip() in ("false", "0") for s in switches):
            yield graph.element(node)


class RdfReader:
    """A reader of the SWRL rules in one graph.

    `variables` and `disabled` are the terms that any of the premises declares as such.
    """

    def __init__(
        self,
        graph: RuleGraph,
        variables: Collection[owl.Element],
        disabled: Collection[owl.Element],
        context: Context,
    ) -> None:
        self._graph = graph
        self._variables = variables
        self._disabled = disabled
        self._context = context
        self._prefixes = {**v.PREFIXES, **graph.table.prefixes}
        self._names: dict[owl.Element, swrl.Variable] = {}  # in the rule being read

    def rules(self) -> list[swrl.Rule]:
        """The graph's rules, whose triples are marked in its `rule_triples`.

        Raises InputError with a fault for each malformed rule.
        """
        graph, rules, faults = self._graph, [], list[Fault]()
        typed = graph.subjects(graph.rows((), v.RULE_TYPES))
        positions = self._positions(typed)
        for node in dict.fromkeys([*typed, *graph.subjects(graph.rows(v.BODIES + v.HEADS))]):
            named = self._named(node, positions.get(node))
            try:
                rules += self._read(node, named)
            except _Malformed as error:
                faults.append(rule_fault(named, "swrl-malformed", *error.args))
        reject(faults)
        self._claim_vocabulary()
        graph.claim_expressions()
        return rules

    def _claim_vocabulary(self) -> None:
        """Editors declare variables, built-ins and SWRL's own terms, and leave stray atoms."""
        graph = self._graph
        for node in graph.subjects(graph.rows((), [*_KINDS, v.ATOM_LIST])):
            with suppress(_Malformed):
                self._claim_atom(node)
        graph.rule_triples |= graph.rows((), [v.VARIABLE, SWRL + "Builtin"])
        for namespace in (SWRL, SWRLB, v.SWRLA):
            for node in starting_with(graph.table.iris, namespace):
                graph.claim(node)

    def _named(self, node: Term, at: Position | None) -> swrl.Rule:
        labels = self._graph.values(node, RDFS + "label")
        label = min(
            (t.lexical for t in labels if isinstance(t, RdfLiteral) and t.lexical), default=""
        )
        iri = node if isinstance(node, str) else None
        return swrl.Rule((), (), iri, label or None, at, self._prefixes)

    def _positions(self, rules: Sequence[Term]) -> dict[Term, Position]:
        """A table has no positions, but the n-th typing of a rule is the n-th in the text."""
        source = self._graph.table.source
        if source is None or len(self._graph.table) > _MOST_SEARCHED:
            return {}
        starts = [
            found.start() for found in _RULE_TYPE.finditer(masked(source.text, source.format))
        ]
        if len(starts) != len(rules):
            return dict.fromkeys(rules, Position(source, 1, 1))
        positions, at = {}, Position(source, 1, 1)
        for node, before, start in zip(rules, [0, *starts], starts, strict=False):
            positions[node] = at = advance(at, source.text[before:start])
        return positions

    def _read(self, node: Term, named: swrl.Rule) -> list[swrl.Rule]:
        graph, self._names = self._graph, {}
        graph.claim(node)
        body, head = (self._side(node, names) for names in (v.BODIES, v.HEADS))
        if graph.element(node) in self._disabled:
            warn(rule_fault(named, "swrl-disabled", "is disabled, so it is skipped"))
            return []
        if body is None and head is None:
            warn(
                rule_fault(
                    named, "swrl-empty", "has neither swrl:body nor swrl:head, so it is skipped"
                )
            )
            return []
        atoms = (tuple(map(self._atom, side or ())) for side in (body, head))
        rule = replace(named, body=next(atoms), head=next(atoms))
        if head is None:
            complaint = "has no swrl:head, so it forbids its body"
            warn(
                rule_fault(
                    rule, "swrl-empty", complaint, "if that is meant, write swrl:head rdf:nil"
                )
            )
        return [rule]

    def _side(self, rule: Term, names: Sequence[str]) -> list[Term] | None:
        if not self._graph.values(rule, *names):
            return None
        atoms = self._members(self._one(rule, *names), names[0])
        for atom in atoms:
            self._claim_atom(atom)
        return atoms

    def _claim_atom(self, atom: Term) -> None:
        self._graph.claim(atom)
        for arguments in self._graph.values(atom, v.ARGUMENTS):
            self._members(arguments, v.ARGUMENTS)

    def _one(self, node: Term, *names: str) -> Term:
        def error(number: str) -> _Malformed:
            return _Malformed(f"has {number} {self._show(names[0])} where one is needed")

        return self._graph.one(node, *names, error=error)

    def _members(self, head: Term, name: str) -> list[Term]:
        graph, members = self._graph, []
        try:
            for cell in list_cells(head, graph.values):
                graph.claim(cell, (RDF_TYPE, RDF_FIRST, RDF_REST))
                is_typed = v.ATOM_LIST in graph.values(cell, RDF_TYPE)
                if is_typed and not graph.values(cell, RDF_FIRST, RDF_REST):
                    break  # Protégé 3's empty list
                members += graph.values(cell, RDF_FIRST)
        except MalformedList:
            hint = "each cell needs one rdf:first and one rdf:rest, and the last has rdf:nil"
            complaint = f"has a {self._show(name)} that is no well-formed list"
            raise _Malformed(complaint, hint) from None
        return members

    def _atom(self, node: Term) -> swrl.Atom:
        graph = self._graph

        def argument(name: str) -> swrl.Term:
            return self._term(self._one(node, name))

        stated = [t for t in graph.values(node, RDF_TYPE) if t in _KINDS]
        kinds = stated or [k for k, name in _KINDS.items() if name and graph.values(node, name)]
        if len(kinds) != 1:
            hint = f"give it one of the types {', '.join(map(self._show, _KINDS))}"
            raise _Malformed(
                f"has an atom of {'several kinds' if kinds else 'no known kind'}", hint
            )
        match kind := kinds[0]:
            case v.CLASS_ATOM | v.DATA_RANGE_ATOM:
                is_data = kind == v.DATA_RANGE_ATOM
                predicate = self._one(node, v.DATA_RANGE if is_data else v.CLASS_PREDICATE)
                return swrl.Membership(self._class(predicate, is_data), argument(v.ARGUMENT_1))
            case v.BUILTIN_ATOM:
                if not isinstance(builtin := argument(v.BUILTIN), str):
                    raise _Malformed("has a swrl:builtin that is no IRI")
                return swrl.Call(builtin, self._arguments(self._one(node, v.ARGUMENTS), 0))
        left, right = argument(v.ARGUMENT_1), argument(v.ARGUMENT_2)
        if kind in (v.SAME_ATOM, v.DIFFERENT_ATOM):
            return swrl.Identity(left, right, is_same=kind == v.SAME_ATOM)
        key = self._term(predicate := self._one(node, v.PROPERTY_PREDICATE))
        if isinstance(key, owl.Anonymous) and graph.values(predicate, INVERSE_OF):
            key, left, right = self._term(self._one(predicate, INVERSE_OF)), right, left
        if not isinstance(key, str | swrl.Variable):
            raise _Malformed("has a swrl:propertyPredicate that is no property")
        return swrl.Link(key, left, right, kind == v.DATA_PROPERTY_ATOM if stated else None)

    def _arguments(self, cell: Term, depth: int) -> tuple[swrl.Term, ...]:
        if depth > _DEEPEST_LIST:
            raise _Malformed(f"has a list that holds itself, or nests over {_DEEPEST_LIST} deep")
        return tuple(
            swrl.List(self._arguments(node, depth + 1))
            if node == RDF_NIL or self._graph.values(node, RDF_FIRST)
            else self._term(node)
            for node in self._members(cell, v.ARGUMENTS)
        )

    def _term(self, node: Term) -> swrl.Term:
        term = self._graph.element(node)
        is_implied = isinstance(term, str) and term.startswith(v.VARIABLE_SPACE)
        if not is_implied and term not in self._variables:
            return term
        if term not in self._names:
            stem = (isinstance(term, str) and swrl.local_name(term)) or "v"
            self._names[term] = swrl.unused_variable(stem, [n.name for n in self._names.values()])
        return self._names[term]

    def _class(self, node: Term, is_data: bool) -> owl.Expression | swrl.Variable:
        match term := self._term(node):
            case swrl.Variable():
                return term
            case str() if is_data or built_in_kind(term) is Kind.DATATYPE:
                return owl.Datatype(term)
            case str():
                return owl.Class(term)
        if node not in self._expressions:
            what = "data range" if is_data else "class expression"
            raise _Malformed(f"has an atom whose {what} is not one of OWL 2")
        return self._expressions[node]

    @cached_property
    def _expressions(self) -> dict[Term, owl.Expression]:
        """The OWL mapping reads them, as the definitions of names that stand for their nodes."""
        table = self._graph.table
        nodes = np.unique(table.triples[2, self._graph.rows([v.CLASS_PREDICATE, v.DATA_RANGE])])
        nodes = nodes[nodes >= len(table.iris)]
        defining = _with_definitions(table, nodes)
        tables = [defining if other is table else other for other in self._context.tables]
        found = {}
        for axiom in read_ontology(tables).axioms:
            match axiom:
                case owl.EquivalentClasses((owl.Class(name) | owl.Datatype(name), expression)):
                    if name.startswith(_MARKER):
                        found[self._graph.term(int(name.removeprefix(_MARKER)))] = expression
        return found

    def _show(self, iri: str) -> str:
        return show(iri, self._prefixes)


def _with_definitions(table: TripleTable, nodes: NDArray[np.int32]) -> TripleTable:
    added = [f"{_MARKER}{node}" for node in nodes.tolist()]
    added += [] if EQUIVALENT_CLASS in table.iris else [EQUIVALENT_CLASS]
    iris, first = [*table.iris, *added], len(table.iris)
    key = np.full_like(nodes, iris.index(EQUIVALENT_CLASS))
    definitions = np.stack([np.arange(len(nodes)) + first, key, nodes + len(added)])
    shifted = np.where(table.triples >= first, table.triples + len(added), table.triples)
    return replace(table, triples=np.hstack([shifted, definitions]).astype(np.int32), iris=iris)
