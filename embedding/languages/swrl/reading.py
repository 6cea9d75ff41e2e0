"""The SWRL rules of several premises. They are read last, since each may use the others' names."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl import vocabulary as v
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.graph import RuleGraph
from embedding.languages.swrl.rdf_reader import RdfReader, declared_variables, disabled_rules
from embedding.languages.swrl.text_writer import rule_fault
from embedding.languages.swrl.undeclared import (
    doubtful_iris,
    linked_properties,
    unknown_individuals,
    with_variables,
)
from embedding.rdf import TripleTable
from rif.errors import Fault, InputError, reject, warn
from rif.input.formats import Format


class Found(NamedTuple):
    """The SWRL rules of one premise. `rule_triples` marks the triples that describe them.

    Other triples with one of the `doubtful` IRIs could change how the rules are read.
    """

    table: TripleTable
    rules: list[swrl.Rule]
    prefixes: Mapping[str, str]
    rule_triples: NDArray[np.bool_]
    doubtful: frozenset[str] = frozenset()


def read_swrl(holders: Sequence[TripleTable], context: Context) -> list[Found]:
    """The rules in each of the `holders`, which are among the context's tables.

    A document in the readable syntax has an empty table. Raises InputError with all the faults.
    """
    graphs = {
        table: RuleGraph(table, number)
        for number, table in enumerate(context.tables)
        if table in holders or v.VARIABLE in table.iris or v.IS_ENABLED in table.iris
    }
    variables = {term for graph in graphs.values() for term in declared_variables(graph)}
    disabled = {term for graph in graphs.values() for term in disabled_rules(graph)}
    texts = [t.source for t in holders if t.source and t.source.format is Format.SWRL]
    found, faults = [], list[Fault]()
    for graph in map(graphs.__getitem__, holders):
        source, prefixes = graph.table.source, graph.table.prefixes
        try:
            if source and source.format is Format.SWRL:
                from embedding.languages.swrl.text_reader import read_text

                rules, prefixes = read_text(source, context, [s for s in texts if s is not source])
            else:
                rules = RdfReader(graph, variables, disabled, context).rules()
        except InputError as error:
            faults += error.faults
        else:
            found.append(Found(graph.table, [*_less_queries(rules)], prefixes, graph.rule_triples))
    reject(faults)
    linked = linked_properties([rule for own in found for rule in own.rules])
    found = [
        own._replace(
            rules=[with_variables(rule, context, linked) for rule in own.rules],
            doubtful=frozenset(n for r in own.rules for n in doubtful_iris(r, context, linked)),
        )
        for own in found
    ]
    masks = {own.table: own.rule_triples for own in found}
    for fault in unknown_individuals([r for own in found for r in own.rules], context, masks):
        warn(fault)
    return found


def _less_queries(rules: Sequence[swrl.Rule]) -> Iterator[swrl.Rule]:
    for rule in rules:
        calls = (atom.builtin for atom in rule.head if isinstance(atom, swrl.Call))
        if any(builtin.startswith((v.SQWRL, v.QUERY)) for builtin in calls):
            hint = "put such a question as a query"
            warn(rule_fault(rule, "swrl-query", "is a SQWRL query, so it is skipped", hint))
        else:
            yield rule
