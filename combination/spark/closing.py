"""A closure on Spark from start to end, for the command and the library alike."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from combination.problem import Problem
from combination.spark import keys
from combination.spark.data import Data, Lines, lines_of_triples
from combination.spark.dataframes import begins
from combination.spark.keys import key_of
from combination.spark.parsing import LEXICAL_FORM
from combination.spark.patterns import FRAME, TYPE_KEY
from combination.spark.program import Program
from combination.spark.refusals import refusal
from combination.spark.rounds import Rounds
from combination.spark.schema import choose_schema
from combination.spark.triples import as_tokens, check_rare_terms, derived_triples
from combination.spark.workspace import Workspace
from embedding.owl.from_rdf import imports_of, ontology_iris
from embedding.regimes import regime_for
from rif.errors import Fault, InputError, reject, warn
from rif.gaps import Gap, GapKind
from rif.reasoning.verdict import Verdict
from rif.terms import Iri
from rif.vocabulary import OWL


class Result(NamedTuple):
    """The outcome of a closure on Spark.

    `triples` is None after a clash, and else lasts as long as the workspace.
    """

    verdict: Verdict
    triples: DataFrame | None
    rounds: int


class Closing:
    """A problem compiled for a closure on Spark.

    Raises `InputError` for what Spark cannot do, and needs no session for that.
    """

    def __init__(self, problem: Problem, *, new: bool, everything: bool) -> None:
        if problem.options.generalized:
            raise InputError(refusal("with generalized triples"))
        if problem.options.budget.memory:
            hint = "set spark.executor.memory and spark.driver.memory"
            raise InputError(Fault("option", "a memory limit does not apply to Spark", hint=hint))
        self._problem, self._new, self._everything = problem, new, everything
        with problem.options.monitor.phase("lower"):
            self._program = Program(problem.regime, everything=everything)

    def run(self, workspace: Workspace, graphs: Sequence[Lines], blank_prefix: str = "") -> Result:
        """Compute the closure of the graphs, keeping its tables in the workspace."""
        problem, monitor = self._problem, self._problem.options.monitor
        with monitor.phase("read"):
            data = Data(workspace, graphs, problem.regime)
            monitor.facts["read"] = data.counts.estimate((FRAME, 1, 2, 3))
            if data.counts.estimate((LEXICAL_FORM,)):
                reject(self._program.form_faults)
            gaps = self._read_ontology(data)
        program = self._program
        with monitor.phase("reason"):
            schema = choose_schema(program, data.counts)
            rounds = Rounds(workspace, program, schema, data.facts(program.width))
            rounds.run(problem.options.budget)
            monitor.facts["reason"] = len(rounds.store.known.counts)
            if rounds.findings.clash:
                return Result(rounds.findings.verdict, None, rounds.count)
            rounds.findings.gaps += [*gaps, *self._unvalued(rounds)]
        program.knowledge_base.warn_of_gaps()
        triples = derived_triples(rounds, data, problem.semantics, self._everything)
        if not self._new:
            triples = data.written.distinct().union(triples)
        if rounds.store.kinds:
            check_rare_terms(triples)
        return Result(rounds.findings.verdict, as_tokens(triples, blank_prefix), rounds.count)

    def on(self, triples: DataFrame, blank_prefix: str) -> Result:
        """Compute the closure of a DataFrame, checkpointed in the session's checkpoint folder."""
        spark = triples.sparkSession
        lines = lines_of_triples(triples)
        if not (folder := spark.sparkContext.getCheckpointDir()):
            hint = "call spark.sparkContext.setCheckpointDir with a folder that all executors reach"
            raise InputError(Fault("option", "the session has no checkpoint folder", hint=hint))
        with Workspace(spark, f"{folder}/rif") as workspace:
            result = self.run(workspace, [lines], blank_prefix)
            if result.triples is None:
                return result
            return result._replace(triples=workspace.save(result.triples).checkpoint())

    def _read_ontology(self, data: Data) -> list[Gap]:
        """Show the regime the axioms in the data, for its warnings and what it adds to rules."""
        problem = self._problem
        if not problem.semantics.profile.knows_owl:
            return []
        if (ontology := data.ontology()) is None:
            message = "the data has too many axioms and lists for the driver to read as an ontology"
            warn(Fault("large-ontology", message, hint="its imports and its profile go unchecked"))
            groups = FRAME, TYPE_KEY, 2, key_of(Iri(OWL + "AllDifferent"))
            if not (problem.regime.embedding.documents and data.counts.estimate(groups)):
                return []
            return [Gap(GapKind.LARGE_ONTOLOGY, f"{message}, so rules do not see owl:AllDifferent")]
        if len(ontology):
            tables = [*problem.regime.premises.tables, ontology]
            known = {name for table in tables for name in ontology_iris(table)}
            for name in imports_of(ontology):
                if name not in known and not problem.options.ignore_imports:
                    message = f"the data imports <{name}>, which is not followed on Spark"
                    hint = "give it as a premise, or do without it by `ignore_imports=True`"
                    warn(Fault("missing-import", message, hint=hint))
            regime = regime_for(replace(problem.regime.premises, tables=tables), problem.semantics)
            if regime.embedding.documents != problem.regime.embedding.documents:
                self._program = Program(regime, everything=self._everything)
        return []

    def _unvalued(self, rounds: Rounds) -> list[Gap]:
        """A member of a datatype whose value is unknown leaves the fixpoint short of a model."""
        root, facts = rounds.driver.root, rounds.store.known
        datatypes = [root(key_of(Iri(name))) for name in sorted(self._problem.semantics.exact)]
        if not datatypes:
            return []
        is_typing = (sql.col("c1") == root(TYPE_KEY)) & sql.col("c3").isin(datatypes)
        is_unvalued = f"c0 = '{FRAME}' and not {begins('c2', keys.VALUE, keys.WITNESS)}"
        found = facts.frame.where(is_typing).where(is_unvalued).select("c2", "c3").take(1)
        hint = "reasoning by cases is not done; state the value"
        message = "{} is a value of {}, and the answer may depend on which one"
        return [Gap(GapKind.CASES, message.format(*row), hint=hint) for row in found]
