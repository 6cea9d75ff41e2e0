"""What SWRL asks of a rule beyond its syntax."""

from collections.abc import Iterable, Iterator

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.text_writer import rule_fault
from embedding.owl.printer import show
from embedding.rdf import RdfLiteral
from rif.builtins import Registry
from rif.errors import Fault, reject
from rif.input.suggest import nearest, nearest_iri
from rif.vocabulary import RIF_IRI, RIF_LOCAL, SWRLB


def check_rules(rules: Iterable[swrl.Rule], builtins: Registry) -> None:
    """Check SWRL rules, and raise one InputError with the faults of them all."""
    reject(dict.fromkeys(fault for rule in rules for fault in _faults(rule, builtins)))


def _faults(rule: swrl.Rule, builtins: Registry) -> Iterator[Fault]:
    matched = swrl.variables_of(rule.body)
    for variable in swrl.variables_of(rule.head):
        if variable not in matched:
            near = nearest(str(variable), map(str, matched), cutoff=0.7)
            hint = f"did you mean {near}? If not, " if near else ""
            hint += f"say in the body what it ranges over, such as owl:Thing({variable})"
            complaint = f"has {variable} in its head, but not in its body"
            yield rule_fault(rule, "swrl-head-variable", complaint, hint)
    for atom in (*rule.body, *rule.head):
        if isinstance(atom, swrl.Call):
            yield from _call_faults(atom, rule, builtins)
        for term in swrl.terms_of(atom):
            if isinstance(term, RdfLiteral) and term.datatype in (RIF_IRI, RIF_LOCAL):
                complaint = f"has a literal of the datatype {show(term.datatype)}"
                yield rule_fault(rule, "forbidden-literal", complaint, "write an IRI")


def _call_faults(atom: swrl.Call, rule: swrl.Rule, builtins: Registry) -> Iterator[Fault]:
    name, builtin = show(atom.builtin, rule.prefixes), builtins.get(atom.builtin)
    if builtin is None or not builtin.is_predicate:
        near = nearest_iri(atom.builtin, builtins.iris(SWRLB))
        hint = f"did you mean {show(near, rule.prefixes)}?" if near else "only swrlb: is built in"
        yield rule_fault(rule, "unknown-builtin", f"calls {name}, which is no known built-in", hint)
    elif atom in rule.head:
        hint = "move it to the body, where it binds its first argument"
        yield rule_fault(rule, "swrl-builtin-in-head", f"has the built-in {name} in its head", hint)
    elif not builtin.takes(len(atom.args)):
        few = len(atom.args) < builtin.min_arity
        complaint = f"gives {name} too {'few' if few else 'many'} arguments"
        limit = f"at least {builtin.min_arity}" if few else f"at most {builtin.max_arity}"
        yield rule_fault(rule, "builtin-arity", complaint, f"it takes {limit}")
