"""What a proof may start from: the rules, the graphs and the axioms of the profile."""

import re
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from embedding.axioms import rules_of
from rif import model as m
from rif import syntax
from rif.datatypes import region_of
from rif.input.source import Source
from rif.vocabulary import OWL, PLAIN_LITERAL, RDF, RDFS, RIF_IRI, SWRLB, XS_STRING
from tests.checker.reading import AXIOMS, TYPE, constant
from tests.checker.terms import Term, closed_list, frame, iri

FIRST, REST, NIL = (iri(RDF + name) for name in ("first", "rest", "nil"))

# RIF-BLD, section 3.4.
_CLASSES = """
(* rule:subclass-transitivity *) Forall ?x ?c ?d (?x ## ?d :- And(?c ## ?d ?x ## ?c))
(* rule:member-inheritance *) Forall ?x ?c ?d (?x # ?d :- And(?c ## ?d ?x # ?c))
"""
# Where collections are lists.
_LISTS = """
(* rule:list-is-collection *) Forall ?list ?item ?tail (
  ?list[rdf:first -> ?item rdf:rest -> ?tail] :- ?list = List(?item | ?tail))
(* rule:collection-is-list *) Forall ?list ?item ?tail (?list = List(?item | ?tail) :- And(
  ?list[rdf:first -> ?item] ?list[rdf:rest -> ?tail] External(pred:is-list(?tail))))
rdf:nil = List()
"""
_KINDS = ("class", "object-property", "data-property", "property", "individual")


def _rules(text):
    document = f"Document(Prefix(rule <{AXIOMS}>) Group({text}))"
    return [*m.rules(syntax.read_document(Source.from_text(document)))]


_CLASS_AXIOMS, _LIST_AXIOMS = _rules(_CLASSES), _rules(_LISTS)


class Language(NamedTuple):
    datatypes: frozenset
    is_bridged: bool  # whether `#` is rdf:type
    is_dl: bool  # whether a class or property may be written as a predicate


def as_written(rule):
    """The reader of SWRL has already widened some conditions."""
    clause = rule.clause if isinstance(rule, m.Forall) else rule
    return getattr(getattr(clause, "written", None), "rule", None) or rule


class Sources:
    def __init__(self, documents, tables, semantics, is_bridged):
        self.tables, self._semantics = tables, semantics
        self.rules = defaultdict(list)  # with the numbers of their documents, by their place
        for number, document in enumerate(documents):
            for rule in map(as_written, m.rules(document)):
                place = (rule.at.source.name, *rule.at[1:]) if rule.at else (None,) * 3
                self.rules[place].append((("document", number), rule))
        self._nodes = [n for found in self.rules.values() for _, r in found for n in m.walk(r)]
        self.is_dl = "owl-dl" in semantics.profile.axioms
        self.language = Language(semantics.recognised, is_bridged, self.is_dl)
        self._graphs, self._places = {}, defaultdict(dict)

    @cached_property
    def axioms(self):
        """By name. Those with none go by that of the profile."""
        profile, found = self._semantics.profile, defaultdict(list)
        rules = [*_CLASS_AXIOMS]
        if self.language.is_bridged:
            rules += self._semantics.axioms()
            rules += (rule for name in profile.implicit for rule in rules_of(name))
        for rule in [*rules, *(_LIST_AXIOMS if self._has_lists else ())]:
            label = rule.annotation and rule.annotation.id
            name = "list-is-collection" if rule is _LIST_AXIOMS[-1] else profile.name
            found[label.lexical.removeprefix(AXIOMS) if label else name].append(rule)
        return found

    @cached_property
    def _has_lists(self):
        if self.language.is_bridged and not self.is_dl:
            return True
        calls = (node.content.op for node in self._nodes if isinstance(node, m.ExternalAtom))
        stated = _LIST_AXIOMS[-1]
        is_stated = stated in self._nodes or m.Equal(stated.right, stated.left) in self._nodes
        return is_stated or any(op.lexical.startswith(SWRLB) for op in calls)

    def terms_of(self, table, blank):
        """Those of a table, in its order."""
        semantics = self._semantics

        def spelt(lexical, datatype, language=""):
            if datatype == RIF_IRI and semantics.draft_2008:
                return iri(lexical)
            pair = (f"{lexical}@{language}", PLAIN_LITERAL) if language else (lexical, datatype)
            return constant(*pair, semantics.recognised)

        strings = (spelt(text, XS_STRING) for text in table.strings)
        literals = (spelt(*spelling) for spelling in table.literals)
        return [*map(iri, table.iris), *map(blank, table.blanks), *strings, *literals]

    def scope_of(self, number):
        """The graphs that a program holds share their blank nodes."""
        return number if self.tables[number].source else -1

    def graph(self, number):
        """Its triples. Where collections are lists, also with each list for its first cell."""
        if number not in self._graphs:
            scope = self.scope_of(number)
            terms = self.terms_of(self.tables[number], lambda label: Term("blank", (scope, label)))
            rows = self.tables[number].triples.T.tolist()
            triples = {frame(*(terms[place] for place in row)) for row in rows}
            if self._has_lists:
                listed = _Collections(triples).as_list
                triples |= {frame(*map(listed, triple.args)) for triple in triples}
            self._graphs[number] = triples
        return self._graphs[number]

    @cached_property
    def _triples(self):
        return set().union(*map(self.graph, range(len(self.tables))))

    @cached_property
    def _all_different(self):
        members = _Collections(self._triples).items
        keys = iri(OWL + "members"), iri(OWL + "distinctMembers")
        return [
            members(value)
            for subject, key, value in (triple.args for triple in self._triples)
            if key in keys and frame(subject, TYPE, iri(OWL + "AllDifferent")) in self._triples
        ]

    def vouches_for(self, fact):
        """Whether the profile gives the fact by no rule. Its blank nodes are those of `graph`."""
        semantics = self._semantics
        match fact.kind, _predicate(fact), fact.args:
            case "atom", "container", [Term("iri", name)]:
                return re.fullmatch(re.escape(RDF) + "_[1-9][0-9]*", name)
            case "atom", "ill-typed", [Term("opaque", literal)]:
                return literal.datatype in semantics.recognised
            case "atom", "subclass", [sub, sup]:
                return frame(sub, iri(RDFS + "subClassOf"), sup) in self._triples
            case "atom", "among", [axiom, Term("value", int(place)), individual]:
                known = self._places[axiom] = self._places[axiom] | {place: individual}
                return any(known.items() <= {*enumerate(some)} for some in self._all_different)
            case "frame", _, [one, key, other] if key == iri(OWL + "differentFrom"):
                needed = 1 + (one == other)
                return any(one in s and s.count(other) >= needed for s in self._all_different)
            case "frame", _, [Term("value", value), key, Term("iri", datatype)] if key == TYPE:
                return datatype in semantics.interpreted & region_of(value).datatypes
            case "frame", _, [Term("iri", name), key, cls] if cls == iri(RDF + "Property"):
                slots = (s for node in self._nodes if isinstance(node, m.Frame) for s in node.slots)
                is_used = any(used == m.Const(name, RIF_IRI) for used, _ in slots)
                return key == TYPE and is_used and "rdf" in semantics.profile.axioms
        return False

    def is_declaration(self, fact):
        """Whether it says, under OWL DL, what kind of thing a name is."""
        is_thing = fact.kind == "frame" and fact.args[1:] == (TYPE, iri(OWL + "Thing"))
        return self.is_dl and (is_thing or _predicate(fact) in _KINDS)


def _predicate(fact):
    symbol = fact.label[0] if fact.kind == "atom" else None
    is_own = symbol and symbol.kind == "iri" and symbol.label.startswith(AXIOMS)
    return symbol.label.removeprefix(AXIOMS) if is_own else None


class _Collections:
    def __init__(self, triples):
        self._values = defaultdict(list)
        for subject, key, value in (triple.args for triple in triples):
            self._values[subject, key].append(value)

    def items(self, cell, *, only_blanks=False):
        """Empty for what is no well-formed collection."""
        items, seen = [], set()
        while cell != NIL and cell.kind != "list":
            parts = [*self._values[cell, FIRST], *self._values[cell, REST]]
            is_cell = len(parts) == 2 and len(self._values[cell, FIRST]) == 1
            if not is_cell or cell in seen or (only_blanks and cell.kind != "blank"):
                return []
            seen.add(cell)
            item, cell = parts
            items.append(item)
        return [*items, *cell.args]

    def as_list(self, term, within=()):
        """rdf:nil is the empty list only inside another."""
        items = [] if term in within else self.items(term, only_blanks=True)
        if not items and (term != NIL or not within):
            return term
        return closed_list(self.as_list(item, (*within, term)) for item in items)
