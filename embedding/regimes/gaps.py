"""What rules or a goal may mean to say of the graphs, and the embedding does not let them."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from embedding.rdf import TripleTable
from embedding.regimes import Regime, collections
from rif import model
from rif.builtins import Builtin
from rif.datatypes import REGIONS, RIF_DATATYPES, SUPPORTED_DATATYPES
from rif.gaps import Gap, GapKind
from rif.vocabulary import LANG_STRING, RDF_FIRST, RDF_NIL


def embedding_gaps(trees: Sequence[model.Node], regime: Regime) -> list[Gap]:
    """The gaps that the embedding leaves for these rules or goals: at most one of each kind."""
    return [*_unrecognised(trees, regime), *islice(_lists_apart(trees, regime), 1)]


def _lists_apart(trees: Sequence[model.Node], regime: Regime) -> Iterator[Gap]:
    """Under the Direct Semantics a collection is only syntax, so no rule sees its cells."""
    if regime.semantics.profile.is_direct and any(map(_has_collection_as_data, regime.data)):
        message = f"a graph has collections as data, which {regime.semantics.profile.name} does not"
        message += " take for RIF's lists"
        for tree in trees:
            for node in collections.uses_of_lists(tree, regime.semantics.builtins):
                yield Gap(GapKind.LISTS, message, node.at, 'use `profile="owl-full"`')


def _has_collection_as_data(table: TripleTable) -> bool:
    """Whether a collection is the subject or value of a property outside OWL's vocabulary."""
    from embedding.owl.vocabulary import is_reserved

    first, nil = (table.iris.index(n) if n in table.iris else -1 for n in (RDF_FIRST, RDF_NIL))
    if nil < 0:
        return False
    cells = np.append(table.triples[0, table.triples[1] == first], nil)
    keys = np.unique(table.triples[1, np.isin(table.triples[::2], cells).any(axis=0)]).tolist()
    return any(key >= len(table.iris) or not is_reserved(table.iris[key]) for key in keys)


def _unrecognised(trees: Sequence[model.Node], regime: Regime) -> list[Gap]:
    """Built-ins are defined on all of RIF's datatypes, recognised or not."""
    if regime.semantics.datatypes >= RIF_DATATYPES:
        return [*islice(_blind_calls(trees, regime), 1)]
    for node in (node for tree in trees for node in model.walk(tree)):
        if isinstance(node, model.ExternalAtom | model.ExternalExpr):
            message = "a built-in is called, but not all of RIF's datatypes are recognised"
            return [Gap(GapKind.DATATYPES, message, node.at, "leave out `datatypes`")]
    return []


def _blind_calls(trees: Sequence[model.Node], regime: Regime) -> Iterator[Gap]:
    """Those for a datatype beyond RIF's, whose literals have been given no value."""
    lacking = SUPPORTED_DATATYPES - regime.semantics.datatypes - {LANG_STRING}
    if not lacking:
        return
    nodes = [node for tree in trees for node in model.walk(tree)]
    used = {node.symspace for node in nodes if isinstance(node, model.Const)}
    used.update(own.datatype for table in regime.tables for own in table.literals)
    for call in (n for n in nodes if isinstance(n, model.ExternalAtom | model.ExternalExpr)):
        builtin = regime.semantics.builtins.get(call.content.op.lexical)
        for datatype in sorted(lacking & used):
            if builtin and _takes_values(builtin, datatype):
                message = f"a built-in may be given literals of <{datatype}>, which have no values"
                yield Gap(GapKind.DATATYPES, message, call.at, "recognise it with `datatypes`")


def _takes_values(builtin: Builtin, datatype: str) -> bool:
    if builtin.guard:
        return builtin.guard[0] == datatype
    family = next(region.family for region in REGIONS if datatype in region.datatypes)
    return any(family in domain and tuple not in domain for domain in builtin.domains)
