"""A whole combination as one RIF document with no imports."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

from embedding import axioms, translate
from embedding.rdf import RdfLiteral, TripleTable
from embedding.regimes import Regime, collections
from embedding.regimes.list_rules import ListRules
from embedding.regimes.semantics import Semantics, meaning
from embedding.translate import Locals
from embedding.trees import conjuncts
from rif import model
from rif.builtins import STANDARD
from rif.datatypes import SUPPORTED_DATATYPES
from rif.errors import Fault, reject
from rif.lowering.program import Relation
from rif.rewriting import replace_constants, replace_nodes, replace_variables
from rif.syntax import show
from rif.terms import Constant, Iri, as_const
from rif.vocabulary import RDFS, RIF_IRI, RIF_LOCAL, XS_STRING


def as_document(regime: Regime, *, bridged: bool) -> model.Document:
    """One document of the rules and, if `bridged`, tr_R of the graphs and the axioms."""
    names, semantics = Locals(), regime.semantics
    documents = regime.embedding.documents
    if collections.are_collections(regime, documents, bridged=bridged):
        documents, _ = ListRules(regime).documents()
    groups = [
        replace_constants(_skolemised(document.group), partial(names.rename, ("rules", number)))
        for number, document in enumerate(documents)
        if document.group and document.group.sentences
    ]
    if bridged:
        named: dict[Constant, model.Const] = {
            witness: names.of("witness")(witness.family) for witness in semantics.witnesses
        }
        for scope, table in regime.embedding.facts:
            constant_of = partial(_literal, table, semantics, names, named)
            title = f"the graph {table.source.name}" if table.source else "a graph"
            groups.append(_titled(title, translate.frames(table, names.of(scope), constant_of)))
        for node in (node for group in groups for node in model.walk(group)):
            if isinstance(node, model.Const) and node.symspace == RIF_IRI:
                named.setdefault(Iri(node.lexical), model.Const(node.lexical, RIF_IRI))
        title = f"the axioms of the profile {semantics.profile.name}"
        groups.append(_titled(title, _axioms(regime, names, named)))
        reject(_used_both_ways(regime.embedding.documents, regime.tables, regime.prefixes))
    return model.Document(group=model.Group(tuple(groups)), prefixes=regime.prefixes)


def lost_in_embedding(regime: Regime) -> Iterator[Fault]:
    """Warnings of what `as_document` cannot say, and without which verdicts differ."""
    profile = regime.semantics.profile
    gaps = [*regime.embedding.gaps]
    if collections.are_collections(regime, regime.embedding.documents, bridged=bool(regime.tables)):
        gaps += ListRules(regime).documents()[1]
    for gap in gaps[:1]:
        yield Fault("lossy-embedding", f"the document may entail too little: {gap.message}")
    if profile.implicit or not regime.decides_by_rules_alone:
        message = f"some goals are decided under {profile.name} in ways that rules cannot express"
        yield Fault("lossy-embedding", message, hint="rely on what the document does entail")
    if regime.semantics.datatypes != SUPPORTED_DATATYPES:
        message = "a document cannot say which datatypes are recognised"
        yield Fault("lossy-embedding", message, hint="give the same `datatypes` when you use it")


def _skolemised(group: model.Group) -> model.Group:
    """With a function term for each thing that a head says exists, which entails the same."""
    numbers = count(1)

    def change(node: model.Node) -> model.Node:
        if not isinstance(node, model.Implies) or not isinstance(node.head, model.Exists):
            return node
        frontier = tuple(map(model.Var, model.free_variables(node.head)))
        made = {
            variable.name: model.Expr(model.Const(f"made{next(numbers)}", RIF_LOCAL), frontier)
            for variable in node.head.variables
        }
        head = replace_variables(model.And(tuple(conjuncts(node.head.formula))), made)
        return replace(node, head=head)

    return replace_nodes(group, change)


def _used_both_ways(
    documents: Sequence[model.Document], tables: Sequence[TripleTable], prefixes: Mapping[str, str]
) -> Iterator[Fault]:
    """A combination may have a predicate or function in a graph, but in one document it is also
    an individual, and that is not well-formed.
    """
    symbols: dict[str, model.Const] = {}
    nodes = (node for document in documents for node in model.walk(document))
    for op in (node.op for node in nodes if isinstance(node, model.Atom | model.Expr)):
        if op.symspace == RIF_IRI and not STANDARD.get(op.lexical):
            symbols.setdefault(op.lexical, op)
    for iri in dict.fromkeys(iri for table in tables for iri in table.iris if iri in symbols):
        message = f"{show(symbols[iri], prefixes)} is in a graph too, so it cannot be a predicate"
        message += " or function of the same document"
        hint = "rename it in the rules, or write a predicate as a frame or a class"
        yield Fault("multiple-contexts", message, symbols[iri].at, hint)


def _literal(
    table: TripleTable,
    semantics: Semantics,
    names: Locals,
    named: dict[Constant, model.Const],
    rdf_literal: RdfLiteral,
) -> model.Const:
    term = meaning(rdf_literal, table, semantics)
    const = as_const(term) if isinstance(term, Iri) else translate.constant(rdf_literal)
    named[term] = const = names.rename("literals", const)
    return const


def _axioms(
    regime: Regime, names: Locals, named: Mapping[Constant, model.Const]
) -> Iterator[model.Rule]:
    rename, semantics = partial(names.rename, "axioms"), regime.semantics
    has_rl_rules = semantics.profile.knows_owl and not semantics.profile.is_direct
    native = ("member", "apart") if has_rl_rules else ("member",)
    written = (rule for name in native for rule in axioms.rules_of(name))
    for rule in (*written, *semantics.axioms(), *regime.embedding.axioms):
        yield replace_constants(rule, rename)
    for term, const in named.items():
        for fact in semantics.facts_about(term):
            assert isinstance(fact.predicate, Relation)
            yield model.Atom(rename(as_const(fact.predicate.symbol)), (const,))


def _titled(title: str, sentences: Iterator[model.Rule]) -> model.Group:
    slot = model.Const(RDFS + "comment", RIF_IRI), model.Const(title, XS_STRING)
    note = model.Annotation(meta=model.Frame(model.Const("part", RIF_LOCAL), (slot,)))
    return model.Group(tuple(sentences), annotation=note)
