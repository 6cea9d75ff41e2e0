"""D* and pD*, in which a literal is an instance of the datatype that it was written with."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from embedding.rdf import TripleTable
from embedding.regimes.base import Embedding, Regime
from embedding.regimes.semantics import Semantics
from embedding.trees import iri, member
from rif import model
from rif.terms import Opaque, literal
from rif.vocabulary import RDF_TYPE, XS_STRING


class DStar(Regime):
    """The regime of D* and pD*. It adds what rules rdf2-D and rdf2-DR give.

    Rules cannot do that, since a value does not remember its lexical form or datatype.
    """

    reads_assertions = True

    def _embed(self) -> Embedding:
        plain = super()._embed()
        types = [(scope, literal_types(table, self.semantics)) for scope, table in plain.facts]
        members = (member(const, iri(const.symspace)) for const in self._literals_of_rules())
        return replace(plain, facts=[*plain.facts, *types], axioms=[*plain.axioms, *members])

    def _literals_of_rules(self) -> Iterator[model.Const]:
        nodes = (node for document in self.premises.documents for node in model.walk(document))
        constants = dict.fromkeys(node for node in nodes if isinstance(node, model.Const))
        return (c for c in constants if _is_typed(c.lexical, c.symspace, self.semantics))


def literal_types(table: TripleTable, semantics: Semantics) -> TripleTable:
    """A triple that types each well-typed literal of the table."""
    strings = [text for text in table.strings if _is_typed(text, XS_STRING, semantics)]
    literals = [
        s
        for s in table.literals
        if (s.language and s.datatype in semantics.interpreted)
        or _is_typed(s.lexical, s.datatype, semantics)
    ]
    datatypes = [XS_STRING] * len(strings) + [rdf_literal.datatype for rdf_literal in literals]
    numbers = {name: number for number, name in enumerate(dict.fromkeys([RDF_TYPE, *datatypes]))}
    subjects = np.arange(len(datatypes)) + len(numbers)
    columns = [subjects, np.zeros_like(subjects), [numbers[name] for name in datatypes]]
    return TripleTable(np.array(columns, np.int32), list(numbers), (), strings, literals)


def _is_typed(lexical: str, datatype: str, semantics: Semantics) -> bool:
    known = semantics.interpreted
    return datatype in known and not isinstance(literal(lexical, datatype, known), Opaque)
