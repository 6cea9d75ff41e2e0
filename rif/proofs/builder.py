"""From the history of a run to steps, in terms of the rules as they were written."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from rif import model
from rif.engine.rows import Row
from rif.lowering.choose_directions import undirected
from rif.lowering.program import (
    AXIOM_SCOPE,
    Apart,
    Argument,
    Atom,
    Auxiliary,
    Call,
    Fixed,
    Fresh,
    Literal,
    Origin,
    Predicate,
    Relation,
    Rule,
    Same,
    Test,
    Variable,
)
from rif.proofs.derivations import Derivations, Fact, Match
from rif.proofs.equality import Cited, EqualityProver, Snapshot, Stated
from rif.proofs.naming import Naming, two_of
from rif.proofs.steps import Kind, Step
from rif.proofs.trampoline import Task, perform
from rif.reasoning.calls.compile import made_blank
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.reasoner import Provenance
from rif.reasoning.terms.congruence import Union
from rif.terms import NIL, Compound, Constant, Local, Witness


@dataclass(frozen=True)
class Sources:
    """What a proof may cite: the rules, facts and graphs behind a run.

    `stated` finds the fact of a document by its first ids. `unfolded` has, for the origin of a
    rule, the implicit rules that `unfold_implicit` may have put into it, with their variables'
    replacements.
    """

    rules: Sequence[Rule]
    stated: Callable[[Predicate, Row], Rule | None]
    provenance: Provenance
    unfolded: Callable[[Origin], Iterable[tuple[Rule, Mapping[Variable, Argument]]]]
    assumed: frozenset[Origin]
    examples: Mapping[Witness, Constant]


@dataclass
class _Application:
    """One use of a rule as written. A variable takes the name under which it is first met."""

    names: dict[Variable, int] = field(default_factory=dict)
    cited: dict[Literal | None, Cited] = field(default_factory=dict)  # None: for the head

    def premises(self) -> tuple[Step, ...]:
        return tuple({step: None for steps in self.cited.values() for step in steps})


class Builder:
    """A builder of proofs from one evaluation that kept its rounds."""

    def __init__(self, run: Evaluation, sources: Sources) -> None:
        self._run, self._sources = run, sources
        self._derivations = Derivations(run, (rule.as_written for rule in sources.rules))
        self._last = len(self._derivations.epochs) - 1
        self._begin(Naming(self._derivations.epochs[-1], sources.examples))

    def _begin(self, naming: Naming) -> None:
        states = (epoch.congruence for epoch in self._derivations.epochs)
        self._naming = naming
        self._snapshots = [Snapshot(state, naming, len(state.unions)) for state in states]
        self._equality = EqualityProver(self._snapshots[-1], self._equation)
        self._stated: dict[Fact, Stated] = {}

    def goal(self, atoms: Sequence[Atom], origin: Origin) -> Step:
        """The proof of a question's ground atoms, which hold in the run."""
        assert isinstance(origin.node, model.Formula)
        run = self._derivations.epochs[-1]
        facts = {atom: tuple(run.intern(arg, origin) for arg in atom.args) for atom in atoms}
        rule = Rule((), tuple(atoms), origin)
        use = _Application()
        perform(self._gather(Match(self._last, rule, Atom(Fixed.FALSE, args=()), {}, facts), use))
        perform(self._refold(self._last, origin, use))
        bindings = self._bindings(use.names)
        return Step(origin.node, Kind.GOAL, use.premises(), bindings=bindings)

    def clash(self) -> Step:
        """The proof of the contradiction that ended the run."""
        conflict = self._run.chainer.conflict
        assert conflict
        if conflict.unequal:
            return self._different(*conflict.unequal)
        fact = Fact(self._last, Fixed.FALSE, (), self._run.chainer.store.round)
        return perform(self._derived(fact)).step

    def _different(self, *sides: int) -> Step:
        """If one stands for many things, the proof is given for two of them."""
        congruence, cited = self._snapshots[-1].congruence, Cited()
        many = {
            s: w for s in sides if isinstance(w := congruence.dictionary[s], Witness) and w.plural
        }
        terms: list[model.Term] = []
        for side, witness in islice(many.items(), 1):
            for value in two_of(witness):
                examples = {**self._sources.examples, witness: value}
                self._begin(Naming(self._derivations.epochs[-1], examples, self._naming))
                perform(self._equality.equal(sides[0], sides[1], cited))
                terms.append(self._naming.term(side))
        if not many:
            perform(self._equality.equal(sides[0], sides[1], cited))
            terms += map(self._naming.term, sides)
        return Step(None, Kind.DIFFERENT, tuple(cited), rule=model.Equal(terms[0], terms[1]))

    def _equation(self, union: Union) -> Task[Stated]:
        epoch = self._derivations.epoch_of(union.in_round)
        return self._derived(Fact(epoch, Fixed.EQUAL, (union.left, union.right), union.in_round))

    def _derived(self, fact: Fact) -> Task[Stated]:
        if fact not in self._stated:
            source = None if fact.round else self._sources.provenance(fact.predicate, fact.row)
            if source is None and (match := self._match_of(fact)):
                self._stated[fact] = yield self._applied(match)
            else:
                atom = self._naming.atom(fact.predicate, fact.row)
                assert atom, "every fact that a rule gave has a match"
                kind = Kind.GIVEN if source else Kind.SEMANTICS
                is_hidden = _is_bookkeeping(fact.predicate)
                step = Step(atom, kind, source=source or "", auxiliary=is_hidden)
                self._stated[fact] = Stated(step, fact.row)
        return self._stated[fact]

    def _match_of(self, fact: Fact) -> Match | None:
        if not fact.round and (rule := self._sources.stated(fact.predicate, fact.row)):
            return Match(fact.epoch, rule, rule.heads[0], {}, {})
        return self._derivations.derivation(fact)

    def _applied(self, match: Match) -> Task[Stated]:
        use, origin = _Application(), match.rule.origin
        yield self._gather(match, use)
        yield self._refold(match.epoch, origin, use)
        return (yield from self._concluded(match, use))

    def _concluded(self, match: Match, use: _Application) -> Task[Stated]:
        origin, predicate = match.rule.origin, match.head.predicate
        row: Row = yield self._names(match, match.head.args, use, use.cited.setdefault(None, {}))
        display = self._naming
        conclusion = display.atom(predicate, row)
        if predicate is Fixed.EQUAL:
            conclusion = model.Equal(*map(display.term, row))
        kind = Kind.AXIOM if origin.is_axiom else Kind.RULE
        step = Step(
            conclusion,
            Kind.ASSUMPTION if origin in self._sources.assumed else kind,
            use.premises(),
            rule=origin.node,
            name=origin.name,
            at=origin.at,
            bindings=self._bindings(use.names),
            auxiliary=_is_bookkeeping(predicate),
        )
        return Stated(step, row)

    def _gather(self, match: Match, use: _Application) -> Task[None]:
        """What lowering has split off is put back, less the conditions that it has repeated."""
        own = [part for part in match.rule.body if part not in use.cited]
        use.cited.update({part: {} for part in own})
        for atom in (part for part in own if isinstance(part, Atom) and part in match.facts):
            fact = self._derivations.first(match.epoch, atom.predicate, match.facts[atom])
            if isinstance(atom.predicate, Auxiliary):
                inner = self._derivations.derivation(fact)
                assert inner
                yield self._gather(inner, use)
                continue
            step, row = yield self._derived(fact)
            use.cited[atom][step] = None
            for arg, name in zip(atom.args, row, strict=True):
                yield self._bind(match, arg, name, use, use.cited[atom])
        for call, as_written in undirected([part for part in own if isinstance(part, Call)]):
            yield self._called(match, as_written, use, use.cited[call])

    def _called(self, match: Match, call: Call, use: _Application, cited: Cited) -> Task[None]:
        snapshot = self._snapshots[match.epoch]
        if isinstance(call.operator, Fresh):
            *frontier, made = call.variables
            blank = made_blank(call.operator.name, tuple(match.values[v] for v in frontier))
            use.names[made] = snapshot.congruence.dictionary.add(blank)
            return
        if isinstance(call.operator, Same):
            known, other = sorted(
                call.args, key=lambda a: a in call.variables and a not in use.names
            )
            (name,) = yield self._names(match, [known], use, cited)
            yield self._bind(match, other, name, use, cited)
            return
        row = yield self._names(match, call.args, use, cited)
        match call.operator:
            case Test(builtin):
                yield self._equality.holds(snapshot, builtin, row, cited)
            case Apart():
                terms = tuple(map(snapshot.display.term, row))
                apart = model.Atom(self._naming.constant(Local(AXIOM_SCOPE, "apart")), terms)
                cited[Step(apart, Kind.BUILTIN, auxiliary=True)] = None
            case functor:
                yield self._equality.made(snapshot, functor, row[:-1], row[-1], cited)

    def _bind(
        self, match: Match, arg: Argument, name: int, use: _Application, cited: Cited
    ) -> Task[None]:
        if isinstance(arg, Variable):
            use.names.setdefault(arg, name)
        (own,) = yield self._names(match, [arg], use, cited)
        yield self._equality.equal(own, name, cited)

    def _names(
        self, match: Match, args: Sequence[Argument], use: _Application, cited: Cited
    ) -> Task[Row]:
        snapshot, names = self._snapshots[match.epoch], []
        congruence = snapshot.congruence
        for arg in args:
            if isinstance(arg, Variable):
                if arg not in use.names:
                    use.names[arg] = match.values[arg]
                name, value = use.names[arg], match.values.get(arg, use.names[arg])
                # A part that lowering split off may have matched before the name was equal.
                if match.epoch < self._last and not self._equality.are_equal(snapshot, name, value):
                    yield self._equality.equal(name, value, cited)
                    name = value
                names.append(name)
            elif isinstance(arg, Compound):
                parts = yield self._names(match, arg.args, use, cited)
                names.append(congruence.intern(arg, match.rule.origin))
                yield self._equality.made(snapshot, arg.functor, parts, names[-1], cited)
            else:
                names.append(
                    congruence.list_of(()) if arg is NIL else congruence.dictionary.add(arg)
                )
        return tuple(names)

    def _refold(self, epoch: int, origin: Origin, use: _Application) -> Task[None]:
        """The conditions of an implicit rule become a step of their own."""
        for rule, values in self._sources.unfolded(origin):
            body = [part.substituted(values) for part in rule.body]
            if all(part in use.cited for part in body):
                inner = _Application(cited={part: use.cited.pop(part) for part in body})
                match = Match(epoch, rule, rule.heads[0], {}, {})
                cited = inner.cited[body[0]]
                row = yield self._names(match, [*values.values()], use, cited)
                inner.names.update(zip(values, row, strict=True))
                step, _ = yield self._concluded(match, inner)
                use.cited[rule.heads[0].substituted(values)] = {step: None}

    def _bindings(self, names: Mapping[Variable, int]) -> dict[str, model.Term]:
        """Where an Exists has reused a name, the further ones get primes."""
        bindings: dict[str, model.Term] = {}
        for variable in sorted((v for v in names if v.name), key=lambda v: v.number):
            name = variable.name
            while name in bindings:
                name += "'"
            bindings[name] = self._naming.term(names[variable])
        return bindings


def _is_bookkeeping(predicate: Predicate) -> bool:
    symbol = predicate.symbol if isinstance(predicate, Relation) else None
    return isinstance(symbol, Local) and symbol.scope == AXIOM_SCOPE
