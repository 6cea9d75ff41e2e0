"""The query processor that rdflib finds under the name `rif`, by an entry point."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from rdflib import ConjunctiveGraph, Graph
from rdflib.query import Processor

from combination.library import Combination
from combination.premises.imports import Premise
from embedding.rdf.rdflib import default_graph
from rif.model import Document


class RifProcessor(Processor):
    """An rdflib query processor that answers SPARQL over all that a graph entails.

    It serves `graph.query(q, processor="rif", profile=..., rules=...)`, and only reads the graph.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def query(
        self,
        strOrQuery: Any,  # noqa: N803
        initBindings: Mapping[Any, Any] | None = None,  # noqa: N803
        initNs: Mapping[str, Any] | None = None,  # noqa: N803
        DEBUG: bool = False,  # noqa: N803
        *,
        base: str | None = None,
        rules: Premise | Iterable[Premise] = (),
        **options: Any,
    ) -> Mapping[str, Any]:
        """Answer a query, in the mapping from which rdflib builds its `Result`.

        `rules` is one premise or several, and the options are those of `Combination`.
        """
        graph, named = self._graph, []
        if isinstance(graph, ConjunctiveGraph) and not graph.default_union:
            graph, named = Graph(graph.store, default_graph(graph).identifier), [graph]
        is_one = isinstance(rules, str | os.PathLike | Document | Graph)
        premises: list[Any] = [rules] if is_one else [*rules]  # type: ignore[misc]
        result = Combination(graph, *premises, **options)._sparql(
            strOrQuery, initBindings or {}, prefixes=initNs or {}, base=base, named=named
        )
        return {
            "type_": result.type,
            "vars_": result.vars,
            "bindings": result.bindings,
            "askAnswer": result.askAnswer,
            "graph": result.graph,
        }
