"""Queries from Python, and their answers as rdflib has them."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from rdflib import Variable
from rdflib.plugins.sparql.sparql import Query
from rdflib.query import Result

from combination.problem import Problem
from combination.sparql.forms import answer
from combination.sparql.syntax.reader import query_source, read_query
from embedding.rdf import from_rdflib, rdflib_terms, to_rdflib
from embedding.rdf.table import terms_of
from rif.input.source import Source
from rif.reasoning.verdict import Verdict


def result_of(
    problem: Problem,
    given: str | os.PathLike[str] | Query,
    bindings: Mapping[Any, Any],
    blank_prefix: str,
    *,
    prefixes: Mapping[str, Any] = {},
    base: str | None = None,
    named: Sequence[Any] = (),
) -> tuple[Verdict, Result]:
    """Answer a query with its verdict and an rdflib `Result`.

    A prepared query is read again from its text, since rdflib has changed its literals.
    """
    base = base or problem.premises.base
    if isinstance(given, Query) and hasattr(given, "_original_args"):
        text, own_prefixes, own_base = given._original_args
        source = Source.from_text(text, "<query>", own_base or base)
        prefixes = {**prefixes, **own_prefixes}
    elif isinstance(given, str | os.PathLike):
        source = query_source(given, "<query>", base)
    elif isinstance(given, Query):  # rdflib's translateAlgebra cannot write every query back
        raise TypeError("rdflib has not kept the text of this prepared query; give the text itself")
    else:
        kinds = "a text, a path or the result of rdflib's prepareQuery"
        raise TypeError(f"a query is {kinds}, not {type(given).__name__}")
    known = {**problem.premises.prefixes, **{name: str(iri) for name, iri in prefixes.items()}}
    bound = {
        str(name).lstrip("?$"): next(terms_of(from_rdflib([(term, term, term)])))
        for name, term in bindings.items()
    }
    query = read_query(source, known, problem.semantics.builtins)
    found = answer(problem, query, bindings=bound, blank_prefix=blank_prefix, named=named)
    result = Result(query.form)
    if query.gives_graph:
        result.graph = to_rdflib(found.graph())
    elif query.form == "ASK":
        result.askAnswer = bool(found.rows.length)
    else:
        result.vars = names = [*map(Variable, found.variables)]
        result.bindings = [
            {name: term for name, term in zip(names, row, strict=True) if term is not None}
            for row in found.solutions(rdflib_terms, None)
        ]
    return found.verdict, result
