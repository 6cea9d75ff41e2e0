"""The check of each kind of step."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

from rif import model as m
from rif import syntax
from rif.errors import InputError
from rif.input.source import Format, Source
from tests.checker.calls import result_of
from tests.checker.reading import AXIOMS, Reader, local_key, stems
from tests.checker.sources import Sources
from tests.checker.terms import Congruence, Rejected, Term, frame, iri, parts_of, require

_WITH_TRIALS = ("erdfs", "owl-full", "owl-dl", "owl-dl-annotation")


def check(report, goal, *, documents, tables, semantics, is_bridged):
    """Raises `Rejected`, or gives the sorts of thing that had to be taken on trust.

    The goal is a formula or a table of triples. With None, the proof must be of a contradiction.
    """
    require(report["steps"], "there is no proof")
    sources = Sources(documents, tables, semantics, is_bridged)
    replay = _Replay(sources, report["prefixes"], semantics.profile.name)
    for place, step in enumerate(report["steps"]):
        is_last = place == len(report["steps"]) - 1
        try:
            replay.add(step, goal, is_last)
        except Rejected as complaint:
            raise Rejected(f"step {place}: {complaint}: {step}") from None
    return replay.trusted


class _Line(NamedTuple):
    """`atom` is None for a contradiction and for a goal."""

    atom: Term | None
    is_assumed: bool


class _Claim(NamedTuple):
    """A step as terms. `names` are the local names in it."""

    atom: Term | None
    facts: set
    equations: list
    equal: Congruence
    bindings: dict
    names: set


class _Replay:
    def __init__(self, sources, prefixes, profile):
        self.trusted = set()
        self._sources, self._prefixes, self._profile = sources, prefixes, profile
        self._plain = Reader(sources.language, lambda const: Term("local", const.lexical))
        self._lines, self._equations = [], []
        self._shown, self._owners = {}, {}  # the proof's name for each local one, and the reverse

    def add(self, step, goal, is_last):
        kind = step["kind"]
        require(all(0 <= p < len(self._lines) for p in step["premises"]), "a premise comes later")
        premises = [self._lines[place] for place in step["premises"]]
        is_assumed = kind == "assumption" or any(premise.is_assumed for premise in premises)
        if is_last and kind == "semantics":
            require(goal is not None and self._profile in _WITH_TRIALS, "no goal is put in parts")
            self.trusted.add("trials")
            return
        claim = self._claim(step, premises)
        if kind == "goal":
            self._goal(claim, goal if is_last else self._parsed(step["conclusion"]))
        else:
            require(not (is_last and step["conclusion"]), "the proof ends short of the goal")
            require(kind in _CHECKS, "there is no such kind")
            _CHECKS[kind](self, step, claim)
        require(not (is_last and is_assumed), "an assumption is left")
        self._lines.append(_Line(claim.atom, is_assumed))
        if claim.atom and claim.atom.kind == "Equal":
            self._equations.append(claim.atom.args)

    def _parsed(self, text):
        return _parsed(text or "", tuple(self._prefixes.items()))

    def _claim(self, step, premises):
        atom = None
        if step["conclusion"] and step["kind"] != "goal":
            atom = self._plain.atom(self._parsed(step["conclusion"]))
            require(atom, "the conclusion is not atomic")
        facts = {premise.atom for premise in premises}
        require(None not in facts, "a premise is no fact")
        equations = [fact.args for fact in facts if fact.kind == "Equal"]
        values = self._parsed(f"_values({' '.join(step['bindings'].values())})").args
        bindings = dict(zip(step["bindings"], map(self._plain.term, values), strict=True))
        parts = [p for t in filter(None, (atom, *facts, *bindings.values())) for p in parts_of(t)]
        parts += [part.label[0] for part in parts if part.kind in ("atom", "function")]
        names = {part.label for part in parts if part.kind == "local"}
        return _Claim(atom, facts, equations, Congruence(equations), bindings, names)

    def _under_some_names(self, keys, claim, test):
        """Whether the test holds once the proof's names are given to these local ones, for good."""

        def options(key):
            if key in self._shown:
                return [self._shown[key]]
            free = (name for name in sorted(claim.names) if name not in self._owners)
            return [*(name for name in free if key[1] in stems(name)), None]

        for names in product(*map(options, keys)):
            chosen = {key: name for key, name in zip(keys, names, strict=True) if name is not None}
            if len({*chosen.values()}) == len(chosen) and test(chosen):
                self._shown |= chosen
                self._owners |= {name: key for key, name in chosen.items()}
                return True
        return False

    def _when_read(self, tree, scope, claim, test):
        """`test` gets a reader for the tree, whose local constants are of this scope."""
        if scope == "axioms":
            return test(Reader(self._sources.language, lambda const: iri(AXIOMS + const.lexical)))

        def with_names(chosen):
            def local(const):
                key = local_key(const, scope)
                return Term("local", chosen[key]) if key in chosen else Term("unused", key)

            return test(Reader(self._sources.language, local))

        constants = (node for node in m.walk(tree) if isinstance(node, m.Const))
        keys = dict.fromkeys(filter(None, (local_key(const, scope) for const in constants)))
        return self._under_some_names([*keys], claim, with_names)

    def _follows(self, claim, rule, scope):
        """Whether the conclusion is that of an instance whose condition the premises meet."""
        clause, variables = (
            (rule.clause, rule.variables) if isinstance(rule, m.Forall) else (rule, ())
        )
        head, body = (
            (clause.head, clause.body) if isinstance(clause, m.Implies) else (clause, m.And())
        )

        def test(reader):
            reader = reader.where({v.name: claim.bindings.get(v.name) for v in variables})
            if not reader.holds(body, claim.facts, claim.equal, claim.bindings):
                return False
            if isinstance(head, m.Exists):
                made = self._made(claim, head, reader)
                return bool(made) and _concludes(claim, head.formula, reader.where(made))
            return _concludes(claim, head, reader)

        return self._when_read(rule, scope, claim, test)

    def _made(self, claim, head, reader):
        """Each thing that a head says exists has a name that serves for nothing else."""
        frontier = Term(
            "frontier", args=tuple(reader.term(m.Var(n)) for n in m.free_variables(head))
        )
        made = {variable.name: claim.bindings.get(variable.name) for variable in head.variables}
        for name, term in made.items():
            if not term or term.kind != "local" or term in parts_of(frontier):
                return None
            maker, *given = self._owners.setdefault(term.label, ((id(head), name), frontier))
            if maker != (id(head), name) or not Congruence(self._equations).same(frontier, *given):
                return None
        return made

    def _quoted(self, step, rules):
        return [found for found in rules if syntax.show(found[1], self._prefixes) == step["rule"]]

    def rule(self, step, claim):
        there = self._sources.rules.get((step["file"], step["line"], step["column"]), ())
        require(found := self._quoted(step, there), "no such rule is at that place")
        require(
            any(self._follows(claim, rule, scope) for scope, rule in found), "it does not follow"
        )

    def axiom(self, step, claim):
        named = (("axioms", rule) for rule in self._sources.axioms.get(step["name"], ()))
        if found := self._quoted(step, named):
            require(any(self._follows(claim, r, s) for s, r in found), "it does not follow")
        else:
            self.semantics(step, claim)

    def ontology(self, step, claim):
        require(self._profile in _WITH_TRIALS[1:], "the profile makes no rules of axioms")
        self.trusted.add("translation")
        require(self._follows(claim, self._parsed(step["rule"]), "ontology"), "it does not follow")

    def assumption(self, step, claim):
        require(self._follows(claim, self._parsed(step["rule"]), "goal"), "it does not follow")

    def given(self, step, claim):
        graphs = (
            (number, self._sources.graph(number))
            for number, table in enumerate(self._sources.tables)
            if step["file"] == (table.source.name if table.source else f"graph {number + 1}")
        )
        found = (self._of_graphs([number], claim, graph.__contains__) for number, graph in graphs)
        require(any(found), "the graph has no such triple")

    def semantics(self, step, claim):
        sources = self._sources
        require(claim.atom and not step["premises"], "the profile does not say so")
        if not self._of_graphs(range(len(sources.tables)), claim, sources.vouches_for):
            require(sources.is_declaration(claim.atom), "the profile does not say so")
            self.trusted.add("declarations")

    def _of_graphs(self, numbers, claim, test):
        """The test gets the conclusion with the blank nodes of these graphs for its local names."""

        def with_names(chosen):
            blanks = {Term("local", name): Term("blank", key) for key, name in chosen.items()}

            def as_given(term):
                return blanks.get(term) or term._replace(args=tuple(map(as_given, term.args)))

            return claim.atom and test(as_given(claim.atom))

        sources, labels = self._sources, sorted({s for name in claim.names for s in stems(name)})
        keys = [
            (sources.scope_of(number), label)
            for number, label in product(numbers, labels)
            if label in sources.tables[number].blanks
        ]
        return self._under_some_names(keys, claim, with_names)

    def builtin(self, _, claim):
        match claim.atom:
            case Term("test"):
                require(result_of(claim.atom), "the predicate does not hold")
            case Term("Equal", _, (Term("call") as call, value)):
                require(result_of(call) == value, "the function has another value")
            case Term("atom", (symbol,), (one, other)) if symbol == iri(AXIOMS + "apart"):
                require(one != other, "a term is not apart from itself")
            case _:
                raise Rejected("this is no call")

    def different(self, step, claim):
        sides = self._plain.atom(self._parsed(step["rule"]))
        require(not claim.atom and sides and claim.equal.same(*sides.args), "they are not equal")
        require(claim.equal.is_absurd, "they may be equal")

    def _goal(self, claim, goal):
        require(goal is not None, "there is no goal")
        if isinstance(goal, m.Node):

            def test(reader):
                return reader.holds(goal, claim.facts, claim.equal, claim.bindings)

            require(self._when_read(goal, "goal", claim, test), "the goal is not met")
            return
        terms = self._sources.terms_of(goal, lambda label: claim.bindings.get(label, Term("any")))
        for row in goal.triples.T.tolist():
            triple = frame(*(terms[place] for place in row))
            require(any(claim.equal.same(triple, f) for f in claim.facts), "the goal is not met")


@lru_cache(1_000)
def _parsed(text, prefixes):
    try:
        found = syntax.read(Source.from_text(text, format=Format.RIF_PS), prefixes=dict(prefixes))
    except InputError as error:
        raise Rejected(str(error)) from None
    return next(m.rules(found), None) if isinstance(found, m.Document) else found


def _concludes(claim, head, reader):
    atoms = [*map(reader.atom, m.conjuncts(head))]
    equations = [atom.args for atom in atoms if atom.kind == "Equal"]
    if claim.atom is None:
        return Congruence([*claim.equations, *equations]).is_absurd
    return any(claim.equal.same(claim.atom, atom) for atom in atoms)


_CHECKS = {
    name: getattr(_Replay, name)
    for name in [
        "rule",
        "axiom",
        "ontology",
        "assumption",
        "given",
        "semantics",
        "builtin",
        "different",
    ]
}
