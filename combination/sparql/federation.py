"""SERVICE (SPARQL 1.1 Federated Query). Nothing imports this unless the network is allowed."""

import json
from typing import Any

import numpy as np

from combination.premises.network import send_query
from combination.sparql.algebra import Service, in_scope
from combination.sparql.solutions import EMPTY, UNIT, Joiner, Rows, union
from combination.sparql.terms import Terms
from embedding.rdf import RdfLiteral
from embedding.rdf.table import Term
from rif.errors import Fault, InputError, warn
from rif.model import Var
from rif.vocabulary import LANG_STRING, XS_STRING


def call(service: Service, seed: Rows, terms: Terms, joiner: Joiner) -> Rows:
    """Join the seed with a SERVICE's solutions. The seed binds a variable endpoint."""
    if not isinstance(service.endpoint, Var):
        return joiner.join(seed, _solutions(service, service.endpoint, terms))
    column = seed[service.endpoint.name]
    numbers = np.unique(column)
    parts = (
        joiner.join(seed.where(column == number), _solutions(service, endpoint, terms))
        for number, endpoint in zip(numbers, terms.cells(numbers), strict=True)
    )
    return union([EMPTY, *parts]).lacking(seed.gaps)


def _solutions(service: Service, endpoint: Term | None, terms: Terms) -> Rows:
    try:
        if not isinstance(endpoint, str):
            raise ValueError("its variable is not bound to an IRI by the patterns before it")
        reply = send_query(endpoint, service.text)
        return _read(reply, [variable.name for variable in in_scope(service.pattern)], terms)
    except ValueError as error:
        fault = Fault("service", f"the SERVICE failed: {error}", service.at)
        if not service.is_silent:
            raise InputError(fault) from None
        warn(fault)
        return UNIT


def _read(reply: str, names: list[str], terms: Terms) -> Rows:
    blanks: dict[str, int] = {}

    def number(cell: Any) -> int:
        if cell is None:
            return terms.number(None)
        if cell["type"] == "triple" or cell.get("its:dir"):
            raise NotImplementedError
        kind, text = cell["type"], str.__str__(cell["value"])
        if kind == "bnode":
            if text not in blanks:
                blanks[text] = int(terms.fresh_blanks(1)[0])
            return blanks[text]
        if language := cell.get("xml:lang"):
            return terms.number(RdfLiteral(text, LANG_STRING, language.lower()))
        datatype = str(cell.get("datatype", XS_STRING))
        return terms.number(text if kind == "uri" else RdfLiteral(text, datatype))

    try:
        found = json.loads(reply)["results"]["bindings"]
        columns = {n: np.array([number(row.get(n)) for row in found], np.int64) for n in names}
        return Rows(columns, len(found))
    except NotImplementedError:
        raise ValueError("its reply has a triple term or a base direction of RDF 1.2") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise ValueError("its reply is not SPARQL results in JSON") from None
