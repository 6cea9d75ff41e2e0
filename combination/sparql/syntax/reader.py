"""From the text of a query to its algebra, by way of rdflib's parser and algebra.

rdflib translates the graph patterns and the paths. It goes wrong on empty VALUES, on EXISTS outside
WHERE, on the scope of `SELECT *` and on aliases beside aggregates, so those are translated here and
handed to it ready made.
"""

import os
import re
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import count, pairwise
from typing import Any

from pyparsing import ParseBaseException
from rdflib import BNode, Literal, URIRef, Variable, paths
from rdflib.plugins.sparql.algebra import translateGroupGraphPattern, translatePath, traverse
from rdflib.plugins.sparql.parser import Query as Grammar
from rdflib.plugins.sparql.parserutils import CompValue

from combination.sparql import algebra as a
from combination.sparql.functions import call_defect
from combination.sparql.outcomes import too_deep
from combination.sparql.syntax.lexer import MASK, Remote, TokenizedQuery
from embedding.rdf import RdfLiteral
from rif.builtins import STANDARD, Registry
from rif.datatypes.decimals import read_integer
from rif.documents import source_of
from rif.errors import InputError, Position
from rif.input.source import Source
from rif.model import Var
from rif.vocabulary import RDF_NIL, XS

_SEPARATOR = "separator:"
_TRANSLATED = Variable("translated")
_UNARY = {"UnaryNot": "!", "UnaryMinus": "-", "UnaryPlus": "+"}
_CONNECTIVES = {"ConditionalAndExpression": "&&", "ConditionalOrExpression": "||"}
_SYNONYMS = {"URI": "IRI", "ISURI": "ISIRI"}


def query_source(given: str | os.PathLike[str], name: str, base: str | None) -> Source:
    """The source of a query that is given as a text or a path.

    A string is the query itself, unless it names a file or could only be meant to.
    """
    if isinstance(given, str) and re.match(r"(?is)\s*(prefix|describe|clear|drop|load)\s", given):
        return Source.from_text(given, name, base)
    return source_of(given, name, base)


def read_query(
    source: Source, prefixes: Mapping[str, str], builtins: Registry = STANDARD
) -> a.Query:
    """Parse a query and translate it to the algebra, or raise `InputError`.

    `prefixes` serve where the query declares none.
    """
    tokenized = TokenizedQuery(source, prefixes)
    text = "".join(_pieces(tokenized))
    try:
        return _Reader(tokenized, builtins).query(Grammar.parse_string(text, parse_all=True)[1])
    except ParseBaseException:
        from combination.sparql.syntax.errors import syntax_error

        raise syntax_error(tokenized) from None
    except RecursionError:
        raise too_deep(source) from None


def _pieces(tokenized: TokenizedQuery) -> Iterator[str]:
    """The pieces of the text that rdflib parses.

    rdflib allows no space before the modifier of a path, and recurses on each triple of a block. So
    a dummy filter ends a block at each full stop, outside a template. `_prepare` takes it out.
    """
    masks = tokenized.masks()
    is_template = bool(masks) and tokenized.tokens[0].kind == "CONSTRUCT"
    for mask, following in pairwise([*masks, ""]):
        yield mask if mask in ("?", "*", "+") else f" {mask}"
        is_template &= mask != "}"
        if mask == "." != following and not is_template:
            yield f" FILTER <{_SEPARATOR}>()"


class _Reader:
    """A translator from rdflib's parse tree of one query to the algebra."""

    def __init__(self, tokenized: TokenizedQuery, builtins: Registry) -> None:
        self._query, self._builtins = tokenized, builtins
        self._fresh = (Var(f"{a.HIDDEN}{number}.") for number in count())  # no label ends so
        self._owners: dict[BNode, object] = {}  # the basic graph pattern of each blank node
        self._anonymous: dict[BNode, Var] = {}
        self._firsts: dict[str, int] = {}  # the first token index of each variable, label, keyword
        for index, token in enumerate(tokenized.tokens):
            is_name = token.kind in ("VARIABLE", "LABEL")
            self._firsts.setdefault(token.text.lstrip("?$") if is_name else f" {token.kind}", index)

    def query(self, tree: Any) -> a.Query:
        tokenized, form = self._query, tree.name.removesuffix("Query").upper()
        tree = traverse(tree, visitPost=self._prepare)
        template = tree.template or ()
        if form == "CONSTRUCT" and tokenized.tokens[1].kind != "{" and tree.where:
            template = [row for part in tree.where.part for row in part.triples]
        slots = [self._meaning(term) for row in template for term in row]
        pattern = self._select(tree)
        clauses = tree.datasetClause or ()
        return a.Query(
            form=form,
            pattern=pattern,
            template=tuple(zip(slots[::3], slots[1::3], slots[2::3], strict=True)),
            described=tuple(map(self._meaning, tree.var) if tree.var else a.in_scope(pattern)),
            graphs={
                self._meaning(c.default): self._position(c.default) for c in clauses if c.default
            },
            named_graphs={
                self._meaning(c.named): self._position(c.named) for c in clauses if c.named
            },
            source=tokenized.text.source,
            base=tokenized.base,
            prefixes={**tokenized.declared, **tokenized.prefixes},
        )

    def _prepare(self, node: Any) -> Any:
        """Rewrite a node of the parse tree, after its children, for rdflib's translation."""
        match node.name if isinstance(node, CompValue) else None:
            case "literal":
                return node.string
            case "GroupGraphPatternSub" if node.part:
                node["part"] = [part for part in node.part if not _is_separator(part.expr)]
            case "DistinctPath":
                raise self._fault("DISTINCT is no path", " DISTINCT", "write SELECT DISTINCT")
            case "InlineData":
                return _translated(self._values(node))
            case "SubSelect":
                part = _translated(a.Subquery(self._select(node)))
                return CompValue("GroupGraphPatternSub", part=[part])
            case "Builtin_EXISTS":
                return a.Exists(self._group(node.graph))
            case "Builtin_NOTEXISTS":
                return a.Call("!", (a.Exists(self._group(node.graph)),))
        return translatePath(node)

    def _select(self, node: Any) -> a.Pattern:
        """Translate grouping, projection and solution modifiers (sections 18.2.4 and 18.2.5)."""
        pattern, aggregates = self._group(node.where), list[a.Aggregate]()
        selected = [
            (self._meaning(part.var or part.evar), self._expression(part.expr, aggregates))
            for part in node.projection or ()
        ]
        having = [self._expression(e, aggregates) for e in _conditions(node.having)]
        order = [
            (self._expression(key.expr, aggregates), key.order == "DESC")
            for key in _conditions(node.orderby)
        ]
        if node.groupby or aggregates:
            if not selected and node.name in ("SelectQuery", "SubSelect"):
                cause = "SELECT * cannot be grouped"
                raise self._fault(cause, " *", "name the keys and aggregates that you want")
            pattern = self._grouped(pattern, node.groupby, aggregates, selected, (*having, *order))
        pattern = reduce(a.Filter, having, pattern)
        if node.valuesClause is not None:
            pattern = _joined(pattern, self._values(node.valuesClause))
        for variable, expression in selected:
            pattern = pattern if expression is None else self._extend(pattern, variable, expression)
        variables = [*dict.fromkeys(variable for variable, _ in selected)] or sorted(
            (
                variable
                for variable in a.in_scope(pattern)
                if not variable.name.startswith(a.HIDDEN)
            ),
            key=lambda variable: self._firsts[variable.name],
        )
        pattern = a.Project(a.Order(pattern, tuple(order)) if order else pattern, tuple(variables))
        pattern = a.Distinct(pattern) if node.modifier else pattern
        if (limits := node.limitoffset) is None:
            return pattern
        return a.Slice(pattern, self._integer(limits.offset) or 0, self._integer(limits.limit))

    def _grouped(
        self,
        pattern: a.Pattern,
        clause: Any,
        aggregates: list[a.Aggregate],
        selected: list[tuple[Var, Any]],
        others: tuple[object, ...],
    ) -> a.Pattern:
        """Translate GROUP BY. In `others`, HAVING and ORDER BY, a variable that is no key is
        sampled.
        """
        keys = []
        for part in _conditions(clause):
            is_bracketed = isinstance(part, CompValue) and part.name == "GroupAs"
            key = self._expression(part.expr if is_bracketed else part)
            if (name := is_bracketed and part.var) or not isinstance(key, Var):
                variable = self._meaning(name) if name else next(self._fresh)
                pattern, key = self._extend(pattern, variable, key), variable
            keys.append(key)
        known = {variable.name for variable in (*keys, *(each.variable for each in aggregates))}
        for variable, expression in selected:
            for name in sorted(_outside_exists(expression or variable) - known):
                cause = f"?{name} is selected, but is neither grouped nor aggregated"
                raise self._fault(cause, name, f"add it to GROUP BY, or write SAMPLE(?{name})")
            known.add(variable.name)
        sampled = map(Var, sorted(a.mentioned(others) - known))
        samples = (a.Aggregate(variable, "SAMPLE", variable) for variable in sampled)
        return a.Group(pattern, tuple(keys), (*aggregates, *samples))

    def _values(self, node: Any) -> a.Values:
        variables, rows = tuple(map(self._meaning, node.var or ())), []
        for row in node.value or ():
            cells = _listed(_listed(row)[0] if len(_listed(row)) == 1 else row)
            if len(cells) != len(variables):
                cause = f"a row of VALUES has {len(cells)} values for {len(variables)} variables"
                raise self._fault(cause, " VALUES", "write UNDEF where a variable has no value")
            rows.append(tuple(None if type(cell) is str else self._meaning(cell) for cell in cells))
        return a.Values(variables, tuple(rows))

    def _group(self, node: Any) -> a.Pattern:
        return a.Basic() if node is None else self._pattern(translateGroupGraphPattern(node))

    def _pattern(self, node: Any) -> a.Pattern:
        read = self._pattern
        match node.name:
            case "BGP":
                return self._basic(node)
            case "Join":
                return _joined(read(node.p1), read(node.p2))
            case "LeftJoin":
                is_plain = isinstance(node.expr, CompValue) and node.expr.name == "TrueFilter"
                condition = None if is_plain else self._expression(node.expr)
                return a.LeftJoin(read(node.p1), read(node.p2), condition)
            case "Minus":
                return a.Minus(read(node.p1), read(node.p2))
            case "Union":
                return a.Union(read(node.p1), read(node.p2))
            case "Filter":
                return a.Filter(read(node.p), self._expression(node.expr))
            case "Extend":
                variable = self._meaning(node.var)
                return self._extend(read(node.p), variable, self._expression(node.expr))
            case "Graph" if isinstance(remote := self._meaning(node.term), Remote):
                return a.Service(read(node.p), *remote, self._position(node.term))
            case "Graph":
                return a.Graph(read(node.p), self._meaning(node.term))
        translated: a.Pattern = node.p.res[0][_TRANSLATED]
        return translated

    def _extend(self, pattern: a.Pattern, variable: Var, expression: a.Expression) -> a.Pattern:
        if variable in a.in_scope(pattern):
            cause = f"?{variable.name} is bound already, so AS cannot bind it"
            raise self._fault(cause, variable.name, "choose a new name")
        return a.Extend(pattern, variable, expression)

    def _basic(self, node: Any) -> a.Pattern:
        parts: list[a.Triple | a.Route] = []
        for triple in sorted(node.triples, key=lambda t: str(t[1])):  # not by random blank nodes
            for label in (term for term in triple if isinstance(term, BNode)):
                if self._owners.setdefault(label, node) is not node:
                    cause = f"_:{label} stands in two basic graph patterns"
                    raise self._fault(cause, f"_:{label}", "use a variable in its place")
            parts += self._unfolded(*map(self._meaning, triple))
        triples: a.Pattern = a.Basic(tuple(part for part in parts if isinstance(part, tuple)))
        routes = [part for part in parts if isinstance(part, a.Route)]
        routes.sort(key=lambda r: isinstance(r.subject, Var) and isinstance(r.object, Var))
        return reduce(_joined, routes, triples)

    def _unfolded(
        self, subject: a.Slot, path: a.Path | Var, value: a.Slot
    ) -> Iterator[a.Triple | a.Route]:
        """Turn a property path into triple patterns where it can be (section 18.2.2.4)."""
        if isinstance(path, str | Var):
            yield subject, path, value
        elif isinstance(path, a.Inverse):
            yield from self._unfolded(value, path.path, subject)
        elif isinstance(path, a.Chain):
            nodes = [subject, *(next(self._fresh) for _ in path.steps[1:]), value]
            for step in zip(nodes, path.steps, nodes[1:], strict=False):
                yield from self._unfolded(*step)
        else:
            yield a.Route(subject, path, value)

    def _expression(self, node: Any, aggregates: list[a.Aggregate] | None = None) -> Any:
        """Translate an expression. An aggregate joins `aggregates`, and becomes a variable."""
        if node is None or isinstance(node, a.Call | a.Exists):
            return node
        if not isinstance(node, CompValue):
            return self._meaning(node)

        def call(name: str, *args: Any) -> a.Call:
            return a.Call(name, tuple(self._expression(arg, aggregates) for arg in args))

        name = node.name
        if name.startswith("Aggregate_"):
            return self._aggregate(node, aggregates)
        if name.startswith("Builtin_"):
            name = name.removeprefix("Builtin_").upper()
            return call(_SYNONYMS.get(name, name), *(x for v in node.values() for x in _listed(v)))
        if name == "Function":
            function = call(self._meaning(node.iri), *node.expr or ())
            at = self._position(node.iri)
            if fault := call_defect(function.name, len(function.args), at, self._builtins):
                raise InputError(fault)
            return function
        if name in _UNARY:
            if isinstance(node.expr, Literal) and int(node.expr) > 0:
                token = self._query.tokens[int(node.expr)]
                if token.text.startswith(_UNARY[name]):  # the sign is the numeral's own
                    return token.meaning
            return call(_UNARY[name], node.expr)
        if node.other is None:
            return self._expression(node.expr, aggregates)
        if name in _CONNECTIVES:
            return call(_CONNECTIVES[name], node.expr, *node.other)
        if node.op in ("IN", "NOT IN"):
            found = call("IN", node.expr, *_listed(node.other))
            return found if node.op == "IN" else a.Call("!", (found,))
        steps = zip(_listed(node.op), _listed(node.other), strict=True)
        first = self._expression(node.expr, aggregates)
        for operator, other in steps:
            first = a.Call(operator, (first, self._expression(other, aggregates)))
        return first

    def _aggregate(self, node: Any, aggregates: list[a.Aggregate] | None) -> Var:
        name = node.name.removeprefix("Aggregate_").upper().replace("GROUPC", "GROUP_C")
        if aggregates is None:
            hint = "an aggregate stands in SELECT, HAVING or ORDER BY, and not inside another"
            raise self._fault(f"{name} cannot be used here", f" {name}", hint)
        argument = None if type(node.vars) is str else self._expression(node.vars)
        separator = " " if node.separator is None else self._meaning(node.separator).lexical
        is_distinct = node.distinct == "DISTINCT"
        aggregates.append(a.Aggregate(next(self._fresh), name, argument, is_distinct, separator))
        return aggregates[-1].variable

    def _meaning(self, node: Any) -> Any:
        """Translate one of rdflib's terms or paths, putting back what the lexer masked."""
        match node:
            case Variable():
                return Var(str(node))
            case BNode() if f"_:{node}" in self._firsts:
                return Var(f"{a.HIDDEN}{node}")
            case BNode():
                return self._anonymous.setdefault(node, next(self._fresh))
            case URIRef() if node.startswith(MASK):
                return self._query.tokens[int(node.removeprefix(MASK))].meaning
            case Literal():
                kind, text, _, meaning = self._query.tokens[abs(int(node))]
                if kind == "NUMERAL" and isinstance(meaning, RdfLiteral) and int(node) > 0:
                    return meaning._replace(lexical=text.lstrip("-"))  # that was an operator
                return meaning
            case paths.InvPath():
                return a.Inverse(self._meaning(node.arg))
            case paths.SequencePath():
                return a.Chain(tuple(map(self._meaning, node.args)))
            case paths.AlternativePath():
                return a.Alternative(tuple(map(self._meaning, node.args)))
            case paths.MulPath():
                return a.Repeated(self._meaning(node.path), node.mod)
            case paths.NegatedPath():
                return a.AllBut(tuple(map(self._meaning, node.args)))
        return str(node)

    def _integer(self, node: Any) -> int | None:
        if node is None:
            return None
        lexical, datatype, _ = self._meaning(node)
        if datatype != XS + "integer":
            offset, hint = self._query.offset(int(node)), "write it with digits alone"
            raise self._query.text.syntax_error(f"{lexical} is no whole number", offset, hint)
        return read_integer(lexical)

    def _position(self, iri: URIRef) -> Position:
        return self._query.position(int(iri.removeprefix(MASK)))

    def _fault(self, cause: str, culprit: str, hint: str) -> InputError:
        offset = self._query.offset(self._firsts.get(culprit, 0))
        return self._query.text.syntax_error(cause, offset, hint)


def _translated(pattern: a.Pattern) -> CompValue:
    """Wrap a translated pattern as the one value of a VALUES, which rdflib leaves alone."""
    return CompValue("InlineData", var=[_TRANSLATED], value=[pattern])


def _is_separator(node: Any) -> bool:
    return isinstance(node, CompValue) and str(node.iri) == _SEPARATOR


def _joined(left: a.Pattern, right: a.Pattern) -> a.Pattern:
    if isinstance(left, a.Basic) and isinstance(right, a.Basic):
        return a.Basic(left.triples + right.triples)
    return right if left == a.Basic() else a.Join(left, right)


def _conditions(clause: Any) -> list[Any]:
    return clause.condition if clause else []


def _listed(node: Any) -> list[Any]:
    """The node as a list. rdflib gives a list of one as its item, and `()` as rdf:nil."""
    if isinstance(node, URIRef) and str(node) == RDF_NIL:
        return []
    return node if isinstance(node, list) else [node]


def _outside_exists(expression: a.Expression) -> set[str]:
    if isinstance(expression, a.Call):
        return {name for arg in expression.args for name in _outside_exists(arg)}
    return {expression.name} if isinstance(expression, Var) else set()
