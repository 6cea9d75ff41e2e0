"""The RIF documents that a graph describes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from embedding.rdf import RdfLiteral, TripleTable
from embedding.rdf.table import Term
from embedding.rdf.view import GraphView, MalformedList
from embedding.trees import iri
from rif import model
from rif.errors import Fault, InputError, Position, warn
from rif.input import iri as iris
from rif.syntax import normalise
from rif.vocabulary import PLAIN_LITERAL, RDF_TYPE, RIF, RIF_IRI, RIF_LOCAL

_TERMS = ("Const", "Var", "Expr", "List", "External")
_FORMULAS = ("And", "Or", "Exists", "Atom", "Equal", "Member", "Subclass", "Frame", "External")
_SENTENCES = ("Forall", "Implies", "Group", *_FORMULAS)
_PAIRS: dict[str, tuple[Callable[..., model.Node], str, str]] = {
    "Equal": (model.Equal, "left", "right"),
    "Member": (model.Member, "instance", "class"),
    "Subclass": (model.Subclass, "sub", "super"),
}
_PROPERTIES = {
    "Document": "directives payload",
    "Import": "location profile",
    "Group": "sentences",
    "Forall": "vars formula",
    "Exists": "vars formula",
    "Implies": "if then",
    "And": "formulas",
    "Or": "formulas",
    "Atom": "op args namedargs",
    "Expr": "op args namedargs",
    "External": "content",
    "Frame": "object slots",
    "List": "items rest",
    "Const": "constIRI constname value",
    "Var": "varname",
    "Slot": "slotkey slotvalue",
    "NamedArg": "argname argvalue",
    **{kind: f"{first} {second}" for kind, (_, first, second) in _PAIRS.items()},
}
_ANYWHERE = ("meta", "usedWithProfile")
_PRD = ("Do", "Assert", "Retract", "Modify", "Execute", "New", "INeg", "pattern", "behavior")
_FLAT = ("Const", "Var", "Implies", "Import", *_PAIRS)  # these do not count as a level of nesting
_GROWTH = 50  # how many nodes a triple may stand for, where nodes are shared


def read_documents(table: TripleTable) -> tuple[list[model.Document], NDArray[np.bool_]]:
    """The RIF documents in a graph, and a mask of the triples that describe them.

    A rif:Document with no content gives a warning and no document.
    """
    graph = GraphView(table)
    reader, documents = _Reader(graph), []
    for node in graph.subjects(graph.rows((), [RIF + "Document"])):
        if graph.values(node, RIF + "payload", RIF + "directives"):
            documents.append(replace(reader.node(node, ("Document",)), prefixes=table.prefixes))
        else:
            message = "a rif:Document has no rif:payload, so it holds no rules"
            hint = "give the file that has its rules as a premise"
            warn(Fault("empty-document", message, reader.position(node), hint))
    return documents, reader.rule_triples


class _Reader:
    """A reader of the nodes of RIF documents.

    A graph has no positions, so a fault gives the path to its node from the nearest named one.
    """

    def __init__(self, graph: GraphView) -> None:
        self.rule_triples = np.zeros(len(graph.table), np.bool_)
        self._graph = graph
        self._source = graph.table.source
        self._at = self._source.locate("Document") if self._source else None
        self._calls = normalise.BareCalls()
        self._path: list[tuple[Term, str]] = []  # the open nodes, each with its role
        self._depth = 0
        self._allowance = _GROWTH * len(graph.table)

    def node(self, node: Term, kinds: Sequence[str], role: str = "") -> Any:
        is_cyclic = any(node == outer for outer, _ in self._path)
        self._path.append((node, role))
        self._allowance -= 1
        if is_cyclic or self._allowance < 0:
            cause = "is a part of itself" if is_cyclic else "is shared by too many others"
            raise self._malformed(cause, "describe a node of its own for each use")
        kind = self._kind(node, kinds)
        self._depth += kind not in _FLAT
        if self._depth > normalise.MAX_DEPTH:
            raise normalise.too_deep(self._at)
        meta = self._optional("meta", ("Frame", "And"))
        note = normalise.annotation(iri(node) if isinstance(node, str) else None, meta)
        tree = self._built(kind, is_term=kinds is _TERMS)
        if kind in ("Atom", "Expr") and role != "content":
            tree = self._calls.atom(tree) if kind == "Atom" else self._calls.function(tree)
        self._depth -= kind not in _FLAT
        self.rule_triples[self._graph.rows_about(node)] = True
        self._path.pop()
        return replace(tree, annotation=note) if note and isinstance(tree, model.Node) else tree

    def _built(self, kind: str, *, is_term: bool) -> Any:
        at = self._at
        match kind:
            case "Const":
                return self._constant()
            case "Var":
                return model.Var(self._text("varname"), at=at)
            case "Atom" | "Expr":
                op, args = self._one("op", ("Const",)), self._each("args", _TERMS)
                named = self._each("namedargs", ("NamedArg",))
                if named and args:
                    raise self._malformed("has both rif:args and rif:namedargs", "remove one")
                names, values = zip(*named, strict=True) if named else ((), args)
                return (model.Atom if kind == "Atom" else model.Expr)(op, values, names, at=at)
            case "NamedArg":
                return self._text("argname"), self._one("argvalue", _TERMS)
            case "Slot":
                return self._one("slotkey", _TERMS), self._one("slotvalue", _TERMS)
            case "List":
                items, rest = self._each("items", _TERMS), self._optional("rest", _TERMS)
                return model.List(items, rest, at=at) if items or not rest else rest
            case "External" if is_term:
                return model.ExternalExpr(self._one("content", ("Expr",)), at=at)
            case "External":
                return model.ExternalAtom(self._one("content", ("Atom",)), at=at)
            case "Frame":
                return model.Frame(
                    self._one("object", _TERMS), self._all("slots", ("Slot",)), at=at
                )
            case "And" | "Or":
                formulas = self._all("formulas", _FORMULAS)
                return (model.And if kind == "And" else model.Or)(formulas, at=at)
            case "Exists":
                return normalise.exists(self._all("vars", ("Var",)), self._one("formula"), at)
            case "Forall":
                variables = self._all("vars", ("Var",))
                return normalise.forall(variables, self._one("formula", _SENTENCES), at)
            case "Implies":
                return normalise.implies(self._one("then"), self._one("if"), at)
            case "Group":
                return model.Group(normalise.sentences(self._all("sentences", _SENTENCES)), at=at)
            case "Import":
                profile = self._iri("profile") if self._values("profile") else None
                return model.Import(self._iri("location"), profile, at=at)
            case "Document":
                imports = self._each("directives", ("Import",))
                return model.Document(imports, self._optional("payload", ("Group",)), at=at)
        make, first, second = _PAIRS[kind]
        return make(self._one(first, _TERMS), self._one(second, _TERMS), at=at)

    def _kind(self, node: Term, kinds: Sequence[str]) -> str:
        types = self._graph.values(node, RDF_TYPE)
        own = [t.removeprefix(RIF) for t in types if isinstance(t, str) and t.startswith(RIF)]
        for construct in _PRD:
            if construct in own or self._values(construct):
                raise normalise.production_rule(f"rif:{construct}", self.position(node))
        if len(own) != 1 or own[0] not in kinds:
            found = " and ".join(f"a rif:{kind}" for kind in own)
            hint = f"here goes one of {', '.join(f'rif:{kind}' for kind in kinds)}"
            raise self._malformed(f"is {found}" if own else "has no type of RIF", hint)
        allowed = _PROPERTIES[own[0]].split()
        for key in self._graph.properties(node):
            name = key.removeprefix(RIF)
            if key.startswith(RIF) and name not in (*allowed, *_ANYWHERE):
                hint = f"a rif:{own[0]} has {', '.join(f'rif:{known}' for known in allowed)}"
                raise self._malformed(f"has rif:{name}", hint)
        return own[0]

    def _constant(self) -> model.Const:
        given = [role for role in _PROPERTIES["Const"].split() if self._values(role)]
        if len(given) != 1:
            raise self._malformed("needs just one of rif:constIRI, rif:constname and rif:value")
        if given == ["constIRI"]:
            return model.Const(self._iri("constIRI"), RIF_IRI, at=self._at)
        if given == ["constname"]:
            return model.Const(self._text("constname"), RIF_LOCAL, at=self._at)
        lexical, datatype, language = self._literal("value")
        if language:
            return model.Const(f"{lexical}@{language}", PLAIN_LITERAL, at=self._at)
        return model.Const(*normalise.typed(lexical, datatype, self._base), at=self._at)

    @property
    def _base(self) -> str:
        return self._source.base if self._source else ""

    def _values(self, role: str) -> list[Term]:
        return self._graph.values(self._path[-1][0], RIF + role)

    def _value(self, role: str) -> Term:
        def error(number: str) -> InputError:
            return self._malformed(f"has {number} rif:{role}", "give it exactly one")

        return self._graph.one(self._path[-1][0], RIF + role, error=error)

    def _literal(self, role: str) -> RdfLiteral:
        if not isinstance(term := self._value(role), RdfLiteral):
            raise self._malformed(f"has a rif:{role} that is no literal")
        return term

    def _text(self, role: str) -> str:
        return self._literal(role).lexical

    def _iri(self, role: str) -> str:
        """The Note has a literal here, and some tools the IRI itself."""
        term = self._value(role)
        return term if isinstance(term, str) else iris.resolve(self._base, self._text(role).strip())

    def _one(self, role: str, kinds: Sequence[str] = _FORMULAS) -> Any:
        return self.node(self._value(role), kinds, role)

    def _optional(self, role: str, kinds: Sequence[str]) -> Any:
        return self._one(role, kinds) if self._values(role) else None

    def _each(self, role: str, kinds: Sequence[str]) -> tuple[Any, ...]:
        return self._all(role, kinds) if self._values(role) else ()

    def _all(self, role: str, kinds: Sequence[str]) -> tuple[Any, ...]:
        try:
            members = self._graph.members(self._value(role))
        except MalformedList:
            raise self._malformed(f"has a rif:{role} that is no list", "write ( ... )") from None
        found = []
        for index, (cell, item) in enumerate(members.items(), 1):
            self.rule_triples[self._graph.rows_about(cell)] = True
            found.append(self.node(item, kinds, f"{role}[{index}]"))
        return tuple(found)

    def position(self, node: Term) -> Position | None:
        """Where the node is first named, if it is."""
        name = node if isinstance(node, str) else f"_:{getattr(node, 'label', '')} "
        return (self._source.locate(name) if self._source else None) or self._at

    def _malformed(self, cause: str, hint: str | None = None) -> InputError:
        terms = [node for node, _ in self._path]
        start = max((n for n, term in enumerate(terms) if isinstance(term, str)), default=0)
        origin = f"<{terms[start]}>" if isinstance(terms[start], str) else "the rif:Document"
        way = "/".join(role for _, role in self._path[start + 1 :])
        message = f"{f'the node at {way} of ' if way else ''}{origin} {cause}"
        return InputError(Fault("rif-in-rdf", message, self.position(self._path[-1][0]), hint))
