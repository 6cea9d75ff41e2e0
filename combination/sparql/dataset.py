"""The graphs that a query runs on (section 13), and the endpoints that it calls."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from rdflib import ConjunctiveGraph, Graph, URIRef
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID

from combination.premises.imports import Premise
from combination.problem import Problem
from combination.sparql import algebra as a
from combination.sparql.outcomes import BudgetCheck
from combination.sparql.regimes.simple import Matcher
from combination.sparql.solutions import Rows
from combination.sparql.terms import Terms
from rif.errors import Fault, InputError, Position, warn
from rif.input.source import Format


class ActiveGraph:
    """A graph with a reasoner of its own, whose matches are given in the numbers of `home`."""

    def __init__(self, matcher: Matcher, home: Terms) -> None:
        self.matcher = matcher
        self._home = home

    def match(self, triples: tuple[a.Triple, ...]) -> Rows:
        """The solutions of a basic graph pattern."""
        return self._exported(self.matcher.match(triples))

    def given_nodes(self) -> Rows:
        """The subjects and objects of the given triples, in the column `node`."""
        return self._exported(self.matcher.given_nodes())

    def is_own(self, number: int) -> bool:
        """Whether the term is known to be one of the premises'."""
        return self.matcher.terms is self._home and number < self._home.shared

    def _exported(self, found: Rows) -> Rows:
        if self.matcher.terms is self._home:
            return found
        columns = {}
        for name, column in found.columns.items():
            used, indexes = np.unique(column, return_inverse=True)
            columns[name] = self._home.numbers(self.matcher.terms.cells(used))[indexes]
        return replace(found, columns=columns)


class Dataset:
    """The default graph and the named graphs of a query.

    Each graph is combined with the rules, and entails what it does apart from the others.

    `named` adds to the named graphs of the rdflib datasets among the premises.
    """

    def __init__(
        self, problem: Problem, query: a.Query, blank_prefix: str, named: Sequence[Any] = ()
    ) -> None:
        self._problem, self._query, self._blank_prefix = problem, query, blank_prefix
        self._holders = [
            *named,
            *(p for p, _ in problem.premises.given if isinstance(p, ConjunctiveGraph)),
        ]
        self._budget_check = BudgetCheck(problem.options.budget)
        self._numbers = count(1)
        self._graphs: dict[str, ActiveGraph] = {}
        self._sources: Mapping[str, Premise] | None = None
        if query.graphs or query.named_graphs:
            self._sources = {iri: self._find(iri, at) for iri, at in query.named_graphs.items()}
            problem = self._with([self._find(iri, at) for iri, at in query.graphs.items()])
        home = _matcher_for(problem, blank_prefix, self._budget_check)
        self.terms, self.joiner = home.terms, home.joiner
        self.default = ActiveGraph(home, home.terms)

    def named(self, wanted: str | None) -> Iterator[tuple[str, ActiveGraph]]:
        """The graph of this name, or with None all of them."""
        sources = self._held if self._sources is None else self._sources
        if not sources:
            self._note_no_names()
        for name in filter(lambda name: wanted in (None, name), sources):
            if name not in self._graphs:
                prefix = f"{self._blank_prefix}n{next(self._numbers)}-"
                matcher = _matcher_for(self._with([sources[name]]), prefix, self._budget_check)
                self._graphs[name] = ActiveGraph(matcher, self.terms)
            yield name, self._graphs[name]

    def call(self, service: a.Service, seed: Rows) -> Rows:
        """Join the seed with the solutions of a SERVICE, if the network is allowed."""
        if not self._problem.options.allow_network:
            hint = "allow it with `allow_network=True`"
            raise InputError(Fault("network", "SERVICE needs the network", service.at, hint))
        from combination.sparql.federation import call

        return call(service, seed, self.terms, self.joiner)

    @cached_property
    def _held(self) -> dict[str, Premise]:
        graphs = (graph for holder in self._holders for graph in holder.store.contexts())
        names = (getattr(graph, "identifier", graph) for graph in graphs)
        wanted = {n for n in names if isinstance(n, URIRef) and n != DATASET_DEFAULT_GRAPH_ID}
        return {str(name): _Triples(self._holders, name) for name in sorted(wanted)}

    def _find(self, iri: str, at: Position) -> Premise:
        if iri in self._held:
            return self._held[iri]
        locator = self._problem.loader.locator
        if source := locator.find(iri, self._query.source, graph=True):
            return source
        hint = (locator.missing(iri, at).hint or "").replace("importing file", "query")
        raise InputError(Fault("missing-graph", f"the graph <{iri}> is not at hand", at, hint))

    def _with(self, graphs: Sequence[Premise]) -> Problem:
        """These in place of the premises that are mere graphs."""
        problem = self._problem
        pairs = problem.premises.given
        rules = [given for given, content in pairs if content.documents or content.has_swrl]
        options = replace(problem.options, profile=problem.semantics.profile.name)
        return Problem([*rules, *graphs], options if problem.is_bridged else problem.options)

    def _note_no_names(self) -> None:
        hint = "name them with FROM NAMED, or give an rdflib Dataset"
        formats = {content.format for _, content in self._problem.premises.given}
        if self._sources is None and formats & {Format.TRIG, Format.N_QUADS}:
            message = "GRAPH cannot see the named graphs of a file, which is read as their union"
            raise InputError(Fault("no-named-graphs", message, hint=hint))
        warn(Fault("no-named-graphs", "GRAPH matches nothing, as no graph has a name", hint=hint))


class _Triples:
    """Those of a named graph, which are read only if a pattern needs them."""

    def __init__(self, holders: Sequence[Any], name: URIRef) -> None:
        self._holders, self._name = holders, name

    def __iter__(self) -> Iterator[tuple[Any, Any, Any]]:
        return (triple for holder in self._holders for triple in Graph(holder.store, self._name))


def _matcher_for(problem: Problem, blank_prefix: str, budget_check: BudgetCheck) -> Matcher:
    if problem.semantics.profile.is_direct:
        from combination.sparql.regimes.owl_direct import DirectMatcher

        return DirectMatcher(problem, blank_prefix, budget_check)
    return Matcher(problem, blank_prefix, budget_check)
