"""The words for each step of a proof, and for each place where a goal gets stuck."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from embedding.reasoning.proofs import ProofResult
from embedding.regimes.profiles import PROFILES
from rif import model
from rif.errors import Position, printable
from rif.proofs.steps import Failure, Kind, Obstacle, Step
from rif.rewriting import replace_constants, replace_variables
from rif.syntax.presentation.printer import Printer, joined
from rif.syntax.presentation.writer import choose_prefixes
from rif.syntax.writable import iris
from rif.terms import as_const, internal
from rif.vocabulary import RIF_IRI, STANDARD_PREFIXES

_LONGEST = 400  # characters of a formula

_Tree = TypeVar("_Tree", bound=model.Node)


@dataclass(slots=True)
class Item:
    """One node of an explanation's tree, in words.

    A step that is met again, or lies too deep, is a `reference` to the item of its `number`.
    """

    statement: str
    reason: str = ""
    rule: str = ""
    bindings: str = ""
    kind: Kind | None = None
    number: int | None = None
    is_reference: bool = False
    premises: list["Item"] = field(default_factory=list)


def with_short_names(result: ProofResult, prefixes: Mapping[str, str]) -> dict[str, str]:
    """The prefixes, the standard ones, and new ones for the other namespaces that recur."""
    steps = result.proof.in_order() if result.proof else ()
    formulas = [step.conclusion for step in steps if step.conclusion and not step.auxiliary]
    formulas += result.failure.conditions() if result.failure else ()
    uses = Counter(iri for tree in formulas for node in model.walk(tree) for iri in iris(node))
    printer = Printer(prefixes)
    bare = {iri: times for iri, times in uses.items() if not printer.prefixed(iri)}
    return {**prefixes, **choose_prefixes(bare, prefixes)}


class Wording:
    """A printer of formulas, proof steps and failures under one set of prefixes.

    Each text is one line that a terminal shows as it is.
    """

    def __init__(self, prefixes: Mapping[str, str], declared: Mapping[str, str]) -> None:
        self._printer = Printer(prefixes, annotations=False)
        self._made = {
            n: iri for n, iri in prefixes.items() if n not in {*declared, *STANDARD_PREFIXES}
        }
        self._rules: dict[int, str] = {}

    def legend(self) -> list[str]:
        """What the prefixes stand for that were made up for the texts so far."""
        used = (name for name in self._made if name in self._printer.used)
        return [printable(f"{name}: is <{self._made[name]}>") for name in used]

    def text(self, node: model.Node | None) -> str:
        """A formula or term as one line, cut if it is long. None is a contradiction."""
        return _cut(joined(self._printer.piece(node))) if node else "a contradiction"

    def item(self, step: Step) -> Item:
        """The item for one step of a proof. An axiom goes by its name alone."""
        conclusion = step.conclusion
        is_own = step.kind is Kind.GOAL or step.kind is Kind.SEMANTICS
        statement = self.text(_unmarked(conclusion) if conclusion and is_own else conclusion)
        item = Item(statement, printable(self._reason(step)), kind=step.kind)
        if step.written or (step.kind in (Kind.RULE, Kind.ASSUMPTION) and not _is_fact(step)):
            item.rule = self._rule(step.rule, step.written)
        if step.kind is not Kind.ONTOLOGY and not (step.kind is Kind.AXIOM and step.written):
            item.bindings = self._values(step.bindings)
        return item

    def _reason(self, step: Step) -> str:
        match step.kind:
            case Kind.GIVEN:
                return f"given in {step.source}"
            case Kind.RULE if _is_fact(step) and not step.written:
                return f"stated at {step.at}" if step.at else "stated"
            case Kind.RULE:
                return f"by {_title(step.name, step.at)}"
            case Kind.AXIOM | Kind.ONTOLOGY if step.written:
                return "by an axiom of the ontology"
            case Kind.ASSUMPTION:
                return "assumed"
            case Kind.BUILTIN:
                return "computed"
            case Kind.DIFFERENT:
                return f"since {self.text(step.rule)}, but the two differ"
            case Kind.GOAL:
                return "from the following"
        return f"an axiom of {step.name}" if step.name in PROFILES else f"by {step.name}"

    def failure(self, failure: Failure) -> Item:
        """The item that says where a goal gets stuck, and under what assumptions."""
        item = self._missing(failure)
        if failure.assumed:
            assumed = (_unmarked(_bare(rule)) for rule in failure.assumed)
            item.rule = _cut(f"assuming {' and '.join(map(self.text, assumed))}")
        return item

    def _missing(self, failure: Failure) -> Item:
        missing = failure.missing
        if missing == model.Or():
            return Item("a contradiction", "does not follow")
        is_test = isinstance(missing, model.ExternalAtom | model.Equal)
        item = Item(self.text(_unmarked(missing)), "does not hold" if is_test else "has no match")
        item.bindings = self._tried(failure.example, failure.matches)
        if not (failure.obstacles or failure.others or is_test or isinstance(missing, model.Or)):
            item.reason += ", and no rule " + (
                "comes near it" if failure.remote else "concludes it"
            )
        item.premises += map(self.failure, failure.cases)
        item.premises += map(self._obstacle, failure.obstacles)
        if failure.others:
            item.premises.append(Item(f"and {failure.others:,} more rules"))
        return item

    def remarks(self, unknown_names: Mapping[str, str | None]) -> Iterator[str]:
        """A line for each unknown name, with the one that was likely meant."""
        for name, meant in unknown_names.items():
            hint = f"; did you mean {self.text(model.Const(meant, RIF_IRI))}?" if meant else ""
            yield f"{self.text(model.Const(name, RIF_IRI))} is in no fact and no conclusion{hint}"

    def _obstacle(self, obstacle: Obstacle) -> Item:
        condition, example = _unmarked(obstacle.condition), obstacle.example
        if obstacle.is_axiom:  # whose variables mean nothing to a reader
            needed = self.text(replace_variables(condition, example))
            others = obstacle.matches - 1
            more = f", or one of {others:,} others" if others > 1 else ", or another" * others
            return Item(f"{obstacle.name} needs {needed}{more}", rule=_cut(obstacle.written))
        needed = self.text(condition)
        if obstacle.wants_name:
            call = next(n for n in model.walk(condition) if isinstance(n, model.Atom))
            needed = f"{self.text(call.args[0])} to have a name, to be DL-safe"
        title = printable(_title(obstacle.name, obstacle.at))
        rule = self._rule(obstacle.rule, obstacle.written)
        return Item(f"{title} needs {needed}", "", rule, self._tried(example, obstacle.matches))

    def _rule(self, rule: model.Node | None, written: str) -> str:
        if written:
            return _cut(written)
        if id(rule) not in self._rules:
            self._rules[id(rule)] = self.text(rule and _unmarked(_bare(rule)))
        return self._rules[id(rule)]

    def _values(self, bindings: Mapping[str, model.Term]) -> str:
        pairs = bindings.items()
        return ", ".join(
            f"{self.text(model.Var(name))} = {self.text(term)}" for name, term in pairs
        )

    def _tried(self, example: Mapping[str, model.Term], matches: int) -> str:
        others = matches - 1 if example else 0
        more = f", or {others:,} other match{'es' * (others > 1)}" if others > 0 else ""
        return self._values(example) + more


def _cut(text: str) -> str:
    return printable(text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "...")


def _unmarked(tree: _Tree) -> _Tree:
    """With the blank nodes and punned names in it as they were written."""

    def plain(const: model.Const) -> model.Const:
        term = internal(const.lexical, const.symspace)
        return as_const(term) if term else const

    return replace_constants(tree, plain)


def _bare(rule: model.Node) -> model.Node:
    """Without its quantifier, or an empty condition."""
    clause = rule.clause if isinstance(rule, model.Forall) else rule
    is_empty = isinstance(clause, model.Implies) and clause.body == model.And()
    return clause.head if isinstance(clause, model.Implies) and is_empty else clause


def _is_fact(step: Step) -> bool:
    rule = step.rule and (step.rule if isinstance(step.rule, model.Forall) else _bare(step.rule))
    return not isinstance(rule, model.Forall | model.Implies)


def _title(name: str, at: Position | None) -> str:
    return " ".join(filter(None, [f"rule {name}" if name else "the rule", at and f"at {at}"]))
