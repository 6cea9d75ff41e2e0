"""rif:usedWithProfile, by which a graph imports rules (SPARQL 1.1 Entailment Regimes, 8.4)."""

from dataclasses import replace

from embedding.languages import Content
from embedding.rdf.removal import without
from embedding.rdf.table import terms_of
from rif.errors import Fault, InputError
from rif.model import Import
from rif.vocabulary import RDF_TYPE, RIF

USED_WITH_PROFILE = RIF + "usedWithProfile"


def split_off(content: Content) -> tuple[Content, list[Import], list[Import]]:
    """The graph without these triples, the imports of the rules, and the profiles for the graph.

    Rules that the graph itself spells need no import.
    """
    table = content.table
    assert table is not None
    chosen = table.triples[:, table.triples[1] == table.iris.index(USED_WITH_PROFILE)]
    if (removal := without(table, replace(table, triples=chosen))) is None:
        return content, [], []
    terms, rules, profiles = [*terms_of(table)], [], []
    at = table.source.locate("usedWithProfile") if table.source else None
    for subject, _, value in chosen.T.tolist():
        location, profile = terms[subject], terms[value]
        about = table.triples[1:, table.triples[0] == subject].T.tolist()
        is_here = (RDF_TYPE, RIF + "Document") in ((terms[p], terms[o]) for p, o in about)
        is_here = is_here and bool(content.documents)
        if not isinstance(profile, str) or not (is_here or isinstance(location, str)):
            message = "rif:usedWithProfile links the IRI of a rule document to that of a profile"
            hint = "write <rules.rifps> rif:usedWithProfile <http://www.w3.org/ns/entailment/RDFS>"
            raise InputError(Fault("import-kind", message, at, hint))
        rules += [] if is_here else [Import(str(location), at=at)]
        profiles.append(Import(str(location), profile, at=at))
    rule_triples = None if content.rule_triples is None else content.rule_triples[~removal.rows]
    return content._replace(table=removal.table, rule_triples=rule_triples), rules, profiles
