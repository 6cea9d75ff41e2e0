"""`Combination`, which is what programs call."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from combination.output.explanation import Explanation
from combination.output.notebook import Rows
from combination.output.solutions import solutions
from combination.premises.imports import Premise
from combination.premises.loader import in_format
from combination.problem import Goal, Options, Problem
from embedding.rdf import rdflib_terms, to_rdflib
from embedding.rdf.rdflib import add_to_rdflib
from rif import model
from rif.builtins import STANDARD, Registry
from rif.documents import source_of
from rif.errors import Fault, InputError
from rif.input.source import Source
from rif.reasoning import Budget
from rif.reasoning.monitor import Monitor, Progress
from rif.reasoning.verdict import Answer, Undecided, Verdict, VerdictError

if TYPE_CHECKING:
    from pyspark.sql import DataFrame
    from rdflib import Graph
    from rdflib.plugins.sparql.sparql import Query
    from rdflib.query import Result, ResultRow

_Result = TypeVar("_Result")
_Goal: TypeAlias = str | os.PathLike[str] | model.Formula | Iterable[tuple[Any, Any, Any]]


class Unsatisfiable(VerdictError):
    """The error for premises with no model, which entail everything. `verdict.clash` says why."""


class Incomplete(Undecided):
    """The error for a result that may lack something. All that is in `partial` is entailed."""

    def __init__(self, verdict: Verdict, partial: Any) -> None:
        super().__init__(verdict)
        self.args = (verdict, partial)
        self.partial = partial


class Combination:
    """RIF rule documents and RDF graphs, taken together under one profile.

    A premise is a path, the text of a document, the result of `rif.parse`, an rdflib graph, or an
    iterable of rdflib triples. The options are those of the command; `timeout` is in seconds and
    `max_memory` in bytes, for each question. Raises `InputError` if the premises cannot be used.

    `functions` and `predicates` are built-ins of the caller's own: callables, by their IRIs.
    `progress` is called now and then while the work lasts, and may raise to stop it.
    """

    def __init__(
        self,
        *premises: Premise,
        profile: str | None = None,
        rdf_version: str = "1.0",
        datatypes: Iterable[str] | None = None,
        draft_2008: bool = False,
        generalized: bool = False,
        dl_safe: bool = False,
        map: Mapping[str, str | os.PathLike[str]] | None = None,
        catalog: str | os.PathLike[str] | None = None,
        allow_network: bool = False,
        import_root: str | os.PathLike[str] | None = None,
        input_format: str | None = None,
        ignore_imports: bool = False,
        timeout: float | None = None,
        max_facts: int | None = None,
        max_memory: int | None = None,
        functions: Mapping[Any, Callable[..., object]] | None = None,
        predicates: Mapping[Any, Callable[..., object]] | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> None:
        self._monitor = Monitor(progress)
        builtins = STANDARD
        if functions or predicates:
            from combination.python.builtins import own_builtins

            builtins = Registry(own_builtins(functions or {}, predicates or {}))
        limits = {"timeout": timeout, "max_facts": max_facts, "max_memory": max_memory}
        for name, limit in limits.items():
            if limit is not None and not limit > 0:
                raise InputError(Fault("option", f"{name} must be above 0, and is {limit}"))
        options = Options(
            profile=None if profile is None else str(profile),
            rdf_version=str(rdf_version),
            datatypes=() if datatypes == "none" else datatypes,
            draft_2008=draft_2008,
            generalized=generalized,
            dl_safe=dl_safe,
            map=map or {},
            catalog=catalog,
            allow_network=allow_network,
            import_root=import_root,
            ignore_imports=ignore_imports,
            builtins=builtins,
            budget=Budget(timeout, max_facts, max_memory),
            monitor=self._monitor,
        )
        with self._monitor.phase("read"):
            self._problem = Problem(in_format(premises, input_format), options)
        self._blank_prefix = f"N{os.urandom(8).hex()}-"  # so that results can be merged with others

    def entails(self, goal: _Goal) -> Verdict:
        """Whether a RIF condition or a graph follows. Either may be a text, a path or an object.

        If it follows only because the premises contradict each other, there is a warning each time.
        """
        self._monitor.restart()
        return self._problem.entails(self._goal(goal), warn_of_clash=True)

    def explain(self, goal: _Goal | None = None) -> Explanation:
        """The verdict of `entails` with a proof, or with where the rules get stuck.

        With no goal, that of `satisfiable`, with the proof of the clash if there is one.
        """
        self._monitor.restart()
        asked = None if goal is None else self._goal(goal)
        return Explanation(*self._problem.explain(asked, warn_of_clash=True))

    def add(self, *premises: Premise) -> None:
        """Add triples or rules, in any form that the constructor takes.

        Reasoning goes on from what has been derived. If this raises, nothing has changed.
        """
        self._monitor.restart()
        self._problem = self._problem.with_more(premises, self._blank_prefix)

    def remove(self, triples: Iterable[tuple[Any, Any, Any]]) -> None:
        """Take these triples out of the given graphs, with all that rests on them alone.

        A triple that was not given is ignored. If this raises, nothing has changed.
        """
        self._monitor.restart()
        self._problem = self._problem.with_fewer(triples, self._blank_prefix)

    def satisfiable(self) -> Verdict:
        """Whether the premises have a model."""
        self._monitor.restart()
        return self._problem.knowledge_base().satisfiable()

    def closure(
        self, *, new: bool = False, all: bool = False, into: "Graph | None" = None
    ) -> "Graph":
        """The entailed triples, as a new graph or added `into` the caller's: all of them, or none.

        `new` leaves out those of the given graphs. `all` keeps what holds of every graph.
        Raises `Unsatisfiable`, or `Incomplete` if there may be more.
        """
        from rdflib import Graph

        self._monitor.restart()
        if not isinstance(into, Graph | None):
            kinds = "an rdflib graph, such as dataset.graph(name)"
            raise TypeError(f"into is {kinds}, not {type(into).__name__}")
        closure = self._problem.knowledge_base(about_graphs=True).closure(
            new=new,
            everything=all,
            generalized=self._problem.options.generalized,
            blank_prefix=self._blank_prefix,
        )
        verdict = _consistent(closure.frames.verdict)
        with self._monitor.phase("write"):
            table = closure.table(self._problem.premises.prefixes)
            if into is None or verdict.answer is Answer.UNKNOWN:
                return _whole(verdict, to_rdflib(table))
            add_to_rdflib(table, into)
            return into

    def spark_closure(
        self, triples: "DataFrame", *, new: bool = False, all: bool = False
    ) -> "DataFrame":
        """`closure` with these triples as a further premise, on their SparkSession.

        Both frames have the columns subject, predicate and object, with terms as in N-Triples.
        The session needs a checkpoint folder. Raises `InputError` for what Spark cannot run.
        """
        from combination.spark.closing import Closing

        self._monitor.restart()
        result = Closing(self._problem, new=new, everything=all).on(triples, self._blank_prefix)
        return _whole(_consistent(result.verdict), result.triples)

    def query(self, formula: str | os.PathLike[str] | model.Formula) -> "list[ResultRow]":
        """The values of the condition's free variables, by position or by name.

        A value is an rdflib term or, for a list or function term, a node of `rif.model`.
        Raises `Unsatisfiable`, or `Incomplete` if there may be more.
        """
        from rdflib import Variable
        from rdflib.query import ResultRow

        self._monitor.restart()
        answers, base = self._problem.query(self._question(formula)), self._problem.knowledge_base()
        verdict = _consistent(answers.verdict)
        decoder = base.decoder(answers, self._blank_prefix)
        found: list[tuple[Any, ...]] = solutions(answers, decoder, rdflib_terms, lambda t: t)
        labels = [Variable(name) for name in answers.variables]
        rows = [ResultRow(dict(zip(labels, row, strict=True)), labels) for row in found]
        rows.sort(key=lambda row: [*map(str, row)])
        return _whole(verdict, Rows(rows, answers.variables, self._problem.premises.prefixes))

    def sparql(
        self, query: "str | os.PathLike[str] | Query", bindings: Mapping[str, Any] | None = None
    ) -> "Result":
        """The answer to a SPARQL 1.1 query over all that is entailed, as rdflib would give it.

        `bindings` has rdflib terms for some of its variables.
        Raises `Unsatisfiable`, or `Incomplete` if there may be more.
        """
        return self._sparql(query, bindings or {})

    def _sparql(self, query: Any, bindings: Mapping[str, Any], **context: Any) -> "Result":
        from combination.sparql.results import result_of

        self._monitor.restart()
        verdict, result = result_of(self._problem, query, bindings, self._blank_prefix, **context)
        return _whole(_consistent(verdict), result)

    def _goal(self, goal: _Goal) -> Goal:
        if isinstance(goal, Iterable) and not isinstance(goal, str | bytes):
            return goal
        return self._question(goal)

    def _question(self, given: object) -> Source | model.Formula:
        if isinstance(given, str | os.PathLike):
            return source_of(given, "<goal>", self._problem.premises.base)
        if isinstance(given, model.Formula):
            return given
        raise TypeError(f"a question is a condition, a text or a path, not {type(given).__name__}")


def _consistent(verdict: Verdict) -> Verdict:
    if verdict.answer is Answer.UNSATISFIABLE:
        raise Unsatisfiable(verdict)
    return verdict


def _whole(verdict: Verdict, result: _Result) -> _Result:
    if verdict.answer is Answer.UNKNOWN:
        raise Incomplete(verdict, result)
    return result
