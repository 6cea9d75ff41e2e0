"""What the back end cannot do exactly. It is refused before any reasoning."""

from collections import Counter
from collections.abc import Iterator, Sequence

from embedding.regimes import Regime, collections
from embedding.trees import equates_nil
from rif import model
from rif.datatypes import SUPPORTED_DATATYPES, parse_value, spell
from rif.errors import Fault
from rif.lowering.program import Absent, Call, Fresh, Origin, Rule, Test, Variable, variables_of
from rif.syntax import show
from rif.terms import External
from rif.vocabulary import DTLIT, FUNC

PROFILES = ("simple", "rdf", "rdfs", "pd-star", "owl-rl")

_LOCALLY = "one machine can do it, without Spark"
_LONGEST = 200  # characters of a rule


def refusal(what: str) -> Fault:
    """The fault that says Spark cannot run `what`."""
    return Fault("not-on-spark", f"Spark cannot run {what}", hint=_LOCALLY)


def rule_refusal(origin: Origin, reason: str, regime: Regime) -> Fault:
    """The fault that says why Spark cannot run a rule."""
    text = show(origin.node, regime.prefixes) if origin.node else ""
    text = " ".join(text.split())
    text = text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."
    message = f"Spark cannot run the rule {origin.name or text}: {reason}"
    return Fault("not-on-spark", message, origin.at, _LOCALLY)


def of_documents(regime: Regime) -> Iterator[Fault]:
    """The faults for an unsupported profile, and for rules with lists or function terms."""
    if (profile := regime.semantics.profile.name) not in PROFILES:
        yield refusal(f"the profile {profile}, only {', '.join(PROFILES)}")
    for document in regime.embedding.documents:
        found = [(rule, _beyond_constants(rule, regime)) for rule in model.rules(document)]
        culprits = [(rule, reason) for rule, reason in found if reason]
        # N3 states that its lists are collections only for the sake of some other rule.
        others = [pair for pair in culprits if not equates_nil(pair[0])]
        for rule, reason in others or culprits:
            yield rule_refusal(Origin(rule), reason, regime)


def of_rules(rules: Sequence[Rule], regime: Regime, *, has_equality: bool) -> Iterator[Fault]:
    """The faults for lowered rules that make blank nodes or whose calls cannot run on executors."""
    for rule in rules:
        makes_nodes = any(isinstance(call.operator, Fresh) for call in rule.calls())
        if makes_nodes or any(isinstance(literal, Absent) for literal in rule.body):
            yield rule_refusal(rule.origin, "it makes new blank nodes", regime)
        elif any(_iri(call) in regime.semantics.builtins.own for call in rule.calls()):
            reason = "it calls a function of the caller's, which the executors do not have"
            yield rule_refusal(rule.origin, reason, regime)
        elif has_equality and _names_a_result(rule):
            reason = "one built-in needs all the names of what another computes"
            yield rule_refusal(rule.origin, reason, regime)


def of_form_readers(rules: Sequence[Rule], regime: Regime) -> Iterator[Fault]:
    """The faults for rules that read literals' forms. They hold unless all forms are canonical."""
    for rule in rules:
        if any(call.reads_form for call in rule.calls()):
            reason = "`log:dtlit` needs the form in which a literal was written"
            yield rule_refusal(rule.origin, reason, regime)


def may_write_forms(rules: Sequence[Rule], regime: Regime) -> bool:
    """Whether the rules make literals, or have one in another form than its canonical one."""
    if any(_iri(call) == DTLIT and not call.reads_form for rule in rules for call in rule.calls()):
        return True
    nodes = (node for document in regime.embedding.documents for node in model.walk(document))
    forms = {(node.lexical, node.symspace) for node in nodes if isinstance(node, model.Const)}
    values = {form: parse_value(*form) for form in forms if form[1] in SUPPORTED_DATATYPES}
    return any(value is not None and spell(value) != form for form, value in values.items())


def _beyond_constants(rule: model.Rule, regime: Regime) -> str:
    nodes = list(model.walk(rule))
    calls = {id(node.content): node for node in nodes if isinstance(node, model.ExternalExpr)}
    for node in nodes:
        if isinstance(node, model.Expr) and id(node) not in calls:
            return "it has a function term"
        makes_list = isinstance(node, model.Expr) and node.op.lexical == FUNC + "make-list"
        if makes_list or isinstance(node, model.List):
            return "it has a list"
    is_on_collections = any(collections.uses_of_lists(rule, regime.semantics.builtins))
    return "it calls a built-in on collections" if is_on_collections else ""


def _iri(call: Call) -> str | None:
    return call.operator.iri if isinstance(call.operator, Test | External) else None


def _names_a_result(rule: Rule) -> bool:
    """An executor is told the other names of the terms that it is given, and of no others."""
    stored = set(variables_of(rule.atoms()))
    uses = Counter(variable for call in rule.calls() for variable in set(call.variables))
    named = (arg for call in rule.calls() for arg in _by_name(call))
    return any(arg not in stored and uses[arg] > 1 for arg in named)


def _by_name(call: Call) -> list[Variable]:
    indexes = call.operator.builtin.by_name if isinstance(call.operator, Test) else ()
    return [arg for index in indexes if isinstance(arg := call.args[index], Variable)]
