"""What rules or a goal may mean to say of the graphs, and the embedding does not let them."""

from collections.abc import Iterator, Sequence
from itertools import islice

from embedding.regimes import Regime, collections
from rif import model
from rif.datatypes import RIF_DATATYPES, SUPPORTED_DATATYPES
from rif.gaps import Gap, GapKind
from rif.vocabulary import LANG_STRING, RDF_FIRST


def embedding_gaps(trees: Sequence[model.Node], regime: Regime) -> list[Gap]:
    """The gaps that the embedding leaves for these rules or goals: at most one of each kind."""
    return [*_unrecognised(trees, regime), *islice(_lists_apart(trees, regime), 1)]


def _lists_apart(trees: Sequence[model.Node], regime: Regime) -> Iterator[Gap]:
    """Identifying the two can make nodes of a graph equal, so it is done only when asked for."""
    if not any(RDF_FIRST in table.iris for table in regime.data):
        return
    for node in (node for tree in trees for node in model.walk(tree)):
        builtin = None
        if isinstance(node, model.ExternalAtom | model.ExternalExpr):
            builtin = regime.semantics.builtins.get(node.content.op.lexical)
        if isinstance(node, model.List) or (builtin and (tuple,) in builtin.domains):
            if not collections.are_collections(
                regime.embedding.documents, regime.semantics.builtins
            ):
                message = "a graph has collections, which are not taken for RIF's lists"
                yield Gap(
                    GapKind.LISTS, message, node.at, "state rdf:nil = List() to make them one"
                )
            return


def _unrecognised(trees: Sequence[model.Node], regime: Regime) -> list[Gap]:
    """Built-ins are defined on all of RIF's datatypes, recognised or not."""
    if regime.semantics.datatypes >= RIF_DATATYPES:
        return [*islice(_blind_guards(trees, regime), 1)]
    for node in (node for tree in trees for node in model.walk(tree)):
        if isinstance(node, model.ExternalAtom | model.ExternalExpr):
            message = "a built-in is called, but not all of RIF's datatypes are recognised"
            return [Gap(GapKind.DATATYPES, message, node.at, "leave out `datatypes`")]
    return []


def _blind_guards(trees: Sequence[model.Node], regime: Regime) -> Iterator[Gap]:
    """Those for a datatype beyond RIF's, whose literals in the graphs have been given no value."""
    lacking = SUPPORTED_DATATYPES - regime.semantics.datatypes - {LANG_STRING}
    parts = (p for t in trees for p in (model.rules(t) if isinstance(t, model.Document) else [t]))
    nodes = (n for p in parts if not isinstance(p, model.Atom | model.Frame) for n in model.walk(p))
    for call in (node for node in nodes if isinstance(node, model.ExternalAtom)):
        builtin = regime.semantics.builtins.get(call.content.op.lexical)
        datatype = builtin.guard[0] if builtin and builtin.guard else None
        given = (own.datatype for table in regime.tables for own in table.literals)
        if datatype in lacking and datatype in given:
            message = f"literals are tested for <{datatype}>, which is not recognised"
            yield Gap(GapKind.DATATYPES, message, call.at, "recognise it with `datatypes`")
