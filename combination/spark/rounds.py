"""Semi-naive rounds. Each joins, expands what it finds, keeps what is new, and merges."""

from functools import partial

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from combination.spark import joins, keys
from combination.spark.batches import columns
from combination.spark.builtin_stage import run_builtins
from combination.spark.dataframes import begins, frame_of, layout, rewrite, sized, union
from combination.spark.driver import Driver
from combination.spark.equality import Renaming, components
from combination.spark.expansion import expansion
from combination.spark.findings import Findings
from combination.spark.patterns import EQUATION, NOTE, STATED_EQUATION, Fact, Instance, Templates
from combination.spark.program import Program, reads_names
from combination.spark.schema import Schema
from combination.spark.store import Store
from combination.spark.workspace import Workspace
from rif.gaps import Gap, GapKind
from rif.reasoning.budget import Budget, Meter, Overrun

DEFAULT_ROUNDS = 100  # for rules that make new terms, unless the caller sets a time

_IS_EQUATION = f"startswith(c0, '{EQUATION}')"
_HAS_WITNESS = f"({begins('c1', keys.WITNESS)} or {begins('c2', keys.WITNESS)})"
# That a witness equals itself says more, where it stands for several things. No axiom means that.
_IS_IDLE = (
    f"{_IS_EQUATION} and c1 = c2 and not (startswith(c0, '{STATED_EQUATION}') and {_HAS_WITNESS})"
)


class Rounds:
    """The semi-naive evaluation of a program on Spark.

    Between rounds the driver has all the schema, and every term is the root of its class.
    """

    def __init__(
        self, workspace: Workspace, program: Program, schema: Schema, given: DataFrame
    ) -> None:
        self.count = 0
        self.findings = Findings(program)
        self.store = Store(workspace, given, schema)
        self.driver = Driver(program, schema, {})
        self.roots: dict[str, str] = {}  # of the driver's terms that have been merged away
        self.names: Renaming | None = None  # of all that have
        self._workspace, self._program, self._schema = workspace, program, schema
        self._sent: set[Fact] = set()  # those of the driver's facts that the store has
        self._instances: set[Instance] = set()  # but for those in the expansion
        self._expansion: Templates = {}
        self._applied: set[Instance] = set()  # to all the facts that are not recent
        self._expanded: Templates = {}  # likewise
        self._learn(program.facts)

    def run(self, budget: Budget) -> None:
        """Run rounds until a fixpoint, a clash or the end of the budget."""
        meter = Meter(budget, len(self.store.known.counts))
        while not self.findings.clash and (candidates := self._candidates()):
            if self.count and (overrun := self._overrun(meter, budget)):
                message = f"stopped at {overrun.limit}"
                self.findings.gaps.append(Gap(GapKind.BUDGET, message, hint=overrun.hint))
                break
            self.count += 1
            self.store.add(union(candidates).where(f"not ({_IS_IDLE})"), self.driver.schema)
            self.findings.read(self.store.last.notes, self.driver.rules)
            relations = self.store.recent.counts.relations & self._program.equations.keys()
            facts = self._merge(relations) if relations and not self.findings.clash else set()
            self._learn(facts)
        if self.names:
            self.findings.check_symbols(self.roots)
        if self.names and keys.PENDING in self.store.kinds:
            message = "a built-in call has no value, and on Spark no equality can give it one"
            hint = "test its arguments with a guard, or reason on one machine"
            self.findings.gaps.append(Gap(GapKind.UNDETERMINED, message, hint=hint))

    def _overrun(self, meter: Meter, budget: Budget) -> Overrun | None:
        may_not_end = budget.seconds is None and any(r.invents for r in self._program.rules)
        if may_not_end and self.count >= DEFAULT_ROUNDS:
            return Overrun(f"the limit of {DEFAULT_ROUNDS} rounds", "`timeout`")
        return meter.overrun(len(self.store.known.counts), may_not_end=False)

    def _learn(self, facts: set[Fact]) -> None:
        """Give the driver these, and the schema that the store has found."""
        driver = self.driver
        self._sent.update(self.store.last.schema)
        if driver.learn([*facts, *self.store.last.schema]):
            self.findings.look_at(driver.run)
            instances = driver.instances()
            single = {
                i for i in instances if len(i.body) == 1 and i.head[0] not in driver.builtin_rules
            }
            self._instances = instances - single
            self._expansion = expansion(single, driver.schema, driver.facts)

    def _candidates(self) -> list[DataFrame]:
        """What follows from the recent facts by the old rules, and from all by the new ones."""
        store, width = self.store, self._program.width
        found = []
        if seeds := [*self._derived(), *store.open]:
            templates = dict(self._expansion)
            for name in (NOTE, *self._program.names.values()):  # each seed gives itself too
                templates[name,] = {**templates.get((name,), {}), (name, *range(1, width)): True}
            found.append(rewrite(union(seeds).distinct(), templates, width))
        if fresh := self._fresh_templates():
            found.append(rewrite(store.known.frame, fresh, width))
        if unsent := self.driver.facts - self._sent:
            frame = frame_of(self._workspace.spark, unsent, width)
            found.append(frame.withColumn("closed", sql.lit(True)))
            self._sent |= unsent
        return found

    def _fresh_templates(self) -> Templates:
        fresh: Templates = {}
        for pattern, templates in self._expansion.items():
            old = self._expanded.get(pattern, {})
            new = {head: closed for head, closed in templates.items() if head not in old}
            if new and self.store.known.counts.estimate(pattern):
                fresh[pattern] = new
        self._expanded = self._expansion
        return fresh

    def _derived(self) -> list[DataFrame]:
        known, recent = self.store.known, self.store.recent
        builtin_rules = self.driver.builtin_rules
        starts = [
            *joins.starts(self._instances - self._applied, known.counts, None),
            *joins.starts(self._instances & self._applied, known.counts, recent.counts),
        ]
        self._applied = set(self._instances)
        plain = [start for start in starts if start.instance.head[0] not in builtin_rules]
        found = joins.matches(plain, known, recent, self._program.width)
        if with_calls := [start for start in starts if start.instance.head[0] in builtin_rules]:
            found.append(self._with_builtins(with_calls))
        return found

    def _with_builtins(self, starts: list[joins.Start]) -> DataFrame:
        store, program = self.store, self._program
        width = max(len(start.instance.head) for start in starts)
        joined = [start for start in starts if start.instance.body]
        frames = joins.matches(joined, store.known, store.recent, width)
        if ground := [tuple(map(str, head)) for (body, head), _ in starts if not body]:
            frames.append(frame_of(self._workspace.spark, ground, width))
        used = {str(start.instance.head[0]) for start in starts}
        rules = {name: self.driver.builtin_rules[name] for name in used}
        work = partial(run_builtins, rules, program.regime.semantics.portable, program.width)
        matches, cells = union(frames).distinct(), columns(width)
        if not (self.names and used & self._reading_names()):
            return matches.selectExpr("*", "array()").mapInArrow(work, layout(program.width))
        terms = f"array_distinct(array({', '.join(cells)}))"
        each = matches.selectExpr("*", f"explode({terms}) as root")
        named = each.join(sized(self.names.table, self.names.size), "root", "left")
        aliases = sql.expr("collect_list(if(term is null, null, struct(root, term)))")
        facts = named.groupBy(*cells).agg(aliases).mapInArrow(work, layout(program.width))
        return self.names.applied(facts, columns(program.width)[1:])

    def _reading_names(self) -> set[str]:
        rules = self.driver.builtin_rules.items()
        return {name for name, part in rules if any(map(reads_names, part.rule.calls()))}

    def _merge(self, relations: set[str]) -> set[Fact]:
        """Act on the recent equations. Gives the facts for a new driver, if one takes over."""
        store = self.store
        equations = store.recent.frame.where(_IS_EQUATION).select("c0", "c1", "c2")
        self._check_witnesses(equations.where(_HAS_WITNESS))
        equations = equations.where(f"not {_HAS_WITNESS}")
        count = sum(store.recent.counts.estimate((name,)) for name in relations)
        moved = components(self._workspace, equations.drop("c0"), count)
        for value, root in moved.table.where(begins("term", keys.VALUE)).take(1):
            culprit = equations.where((sql.col("c1") == value) | (sql.col("c2") == value))
            self.findings.try_equating(culprit.agg({"c0": "min"}).collect()[0][0], root, value)
        if self.findings.clash or not moved.size:
            return set()
        self.names = self.names.then(moved) if self.names else moved
        facts = self._rename_on_the_driver(moved)
        store.replace(self._renamed_facts(moved), self.driver.schema)
        stale = self._reading_names()
        self._applied = {instance for instance in self._applied if instance.head[0] not in stale}
        return facts

    def _check_witnesses(self, equations: DataFrame) -> None:
        sides = (f"if({begins(c, keys.WITNESS)}, {c}, '') as {c}_kind" for c in ("c1", "c2"))
        examples = equations.selectExpr("*", *sides).dropDuplicates(["c0", "c1_kind", "c2_kind"])
        for equation in sorted(examples.collect()):
            self.findings.try_equating(*equation[:3])

    def _rename_on_the_driver(self, moved: Renaming) -> set[Fact]:
        terms = frame_of(self._workspace.spark, ((term,) for term in self.driver.terms), 1)
        found = moved.table.join(sql.broadcast(terms.toDF("term")), "term", "left_semi")
        if not (roots := dict(map(tuple, found.collect()))):
            return set()
        self.roots = {term: roots.get(root, root) for term, root in self.roots.items()} | roots
        facts, self.driver = self.driver.facts, Driver(self._program, self._schema, self.roots)
        self._sent = set(map(self.driver.renamed, self._sent))
        return set(map(self.driver.renamed, facts))

    def _renamed_facts(self, moved: Renaming) -> DataFrame:
        """One that changes is recent again, and open."""
        cells = columns(self._program.width)
        facts = self.store.flagged().where(f"not {_IS_EQUATION} and c0 != '{NOTE}'")
        row = f"array({', '.join(cells[1:])})"
        facts = moved.applied(facts.selectExpr("*", f"{row} as former"), cells[1:])
        flags = f"closed and former = {row} as closed", f"recent or former != {row} as recent"
        rest = (f"'' as {cell}" for cell in cells[2:])
        merged = f"'{self._program.merged}'", "root", *rest, "false as closed", "true as recent"
        return facts.selectExpr(*cells, *flags).union(moved.table.selectExpr(*merged))
