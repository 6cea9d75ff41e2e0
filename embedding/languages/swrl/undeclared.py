"""Names in SWRL rules that were meant as variables: not declared in RDF, or with no `?` in text."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.text_writer import rule_fault
from embedding.owl import model as owl
from embedding.owl.printer import show
from embedding.owl.vocabulary import THING, is_reserved
from embedding.rdf import TripleTable
from rif.builtins import Builtin
from rif.builtins.terms import Individual
from rif.errors import Fault, warn
from rif.support.string_table import indices_of
from rif.vocabulary import SWRLB

_GIVING_ANYTHING = (SWRLB + "equal", SWRLB + "member", SWRLB + "first")


def with_variables(rule: swrl.Rule, context: Context, linked: Collection[str]) -> swrl.Rule:
    """The rule with a variable for each name that can only be one, and a warning for each.

    Such a name stands where the body gives a data value, and no premise has it as an individual.
    `linked` has the properties to which rules give individuals.
    """
    variables: dict[swrl.Term, swrl.Term] = {}
    taken = {variable.name for variable in swrl.variables_of((*rule.body, *rule.head))}
    for name in dict.fromkeys(_given_values(rule, context, linked)):
        if isinstance(name, str) and context.has_individual(name):
            complaint = f"has {show(name, rule.prefixes)} where a data value is expected"
            complaint += ", but the premises use it as an individual"
            hint = f"write a literal; or if it is a variable, {_fix(rule, name)}"
            warn(rule_fault(rule, "dead-rule", complaint, hint))
            continue
        stem = swrl.local_name(name) if isinstance(name, str) else ""
        variable = swrl.unused_variable(stem or "v", taken)
        variables[name] = variable
        taken.add(variable.name)
        complaint = f"has {show(name, rule.prefixes)} where only a data value can stand"
        complaint += ", so it is read as a variable"
        warn(rule_fault(rule, "swrl-undeclared-variable", complaint, _fix(rule, name)))
    return swrl.substituted(rule, variables) if variables else rule


def doubtful_iris(rule: swrl.Rule, context: Context, linked: Collection[str]) -> set[str]:
    """The names that other triples could turn into variables or back, and their properties."""
    names = {name for name in _given_values(rule, context, linked) if isinstance(name, str)}
    uses, keys = _names((*rule.body, *rule.head)), set[str]()
    for atom in rule.body:
        match atom:
            case swrl.Link(str(key), _, str(value), is_data):
                is_open = is_data is None and uses[value] > 1
                if value in names or (is_open and context.is_data_property(key) is None):
                    keys.add(key)
    return names | keys


def _given_values(
    rule: swrl.Rule, context: Context, linked: Collection[str]
) -> Iterator[owl.Individual]:
    atoms = (*rule.body, *rule.head)
    uses = Counter(term for atom in atoms for term in swrl.terms_of(atom))
    individuals = {term for atom in atoms for term in swrl.individuals_of(atom)}
    values = {term for atom in atoms for term in _values(atom, context)}
    for atom in rule.body:
        for term in swrl.terms_of(atom):
            if not isinstance(term, str | owl.Anonymous) or term in individuals:
                continue
            # In text, one bare word is as likely a string without its quotes.
            if (isinstance(term, str) and is_reserved(term)) or (rule.text and uses[term] < 2):
                continue
            match atom:
                case swrl.Link(str(key), _, value) if value == term and term in values:
                    if key not in linked and not context.has_individuals_as_values(key):
                        yield term
                case swrl.Call(name, args) if args[0] == term and name.startswith(SWRLB):
                    builtin = context.builtins.get(name)
                    computes = builtin is not None and bool(builtin.directions)
                    is_value = name not in _GIVING_ANYTHING or _is_concluded(term, rule, context)
                    if computes and is_value:
                        yield term


def _is_concluded(term: swrl.Term, rule: swrl.Rule, context: Context) -> bool:
    return any(term in _values(atom, context) for atom in rule.head)


def _values(atom: swrl.Atom, context: Context) -> Iterator[swrl.Term]:
    """The atom's arguments that are no variables, and must be data values."""
    match atom:
        case swrl.Link(str(key), _, str() | owl.Anonymous() as value, is_data):
            if is_data or (is_data is None and context.is_data_property(key)):
                yield value
        case swrl.Membership(expression, term) if owl.is_data_range(expression):
            yield term
        case swrl.Call(name, args) if name.startswith(SWRLB) and name not in _GIVING_ANYTHING:
            if (builtin := context.builtins.get(name)) and name != SWRLB + "notEqual":
                yield from (arg for n, arg in enumerate(args) if needs_value(builtin, n))


def needs_value(builtin: Builtin, position: int) -> bool:
    """Whether the built-in takes neither an individual nor a list in that position."""
    domain = builtin.accepts(position)
    return Individual not in domain and tuple not in domain


def linked_properties(rules: Sequence[swrl.Rule]) -> set[str]:
    """The properties to which some head gives an individual."""
    linked = set[str]()
    for rule in rules:
        individuals = {term for atom in rule.body for term in swrl.individuals_of(atom)}
        for atom in rule.head:
            match atom:
                case swrl.Link(str(key), _, value, is_data) if (
                    is_data is False or value in individuals
                ):
                    linked.add(key)
    return linked


def unknown_individuals(
    rules: Sequence[swrl.Rule], context: Context, masks: Mapping[TripleTable, NDArray[np.bool_]]
) -> Iterator[Fault]:
    """Warnings of names that a rule uses like variables, and of which the premises say nothing.

    `masks` marks the triples that describe rules. With no other triple, the data is yet to come.
    """
    suspects = [(rule, name) for rule in rules for name in _like_variables(rule, context)]
    if not suspects:
        return
    unknown = {name for _, name in suspects} - context.in_documents
    for rule in rules:
        unknown -= _names(rule.head).keys() - _names(rule.body).keys()
    has_data = False
    for table in context.tables:
        data = table.triples[:, ~masks[table]] if table in masks else table.triples
        has_data |= bool(data.size)
        unknown -= {n for n, i in indices_of(table.iris, unknown).items() if (data == i).any()}
    for rule, name in suspects if has_data else ():
        if name in unknown:
            complaint = f"never fires: it takes {show(name, rule.prefixes)} for an individual"
            complaint += ", of which the premises say nothing"
            hint = f"if it is a variable, {_fix(rule, name)}"
            if rule.text:
                hint += f'; if a string, "{swrl.local_name(name)}"'
            yield rule_fault(rule, "dead-rule", complaint, hint)


def _like_variables(rule: swrl.Rule, context: Context) -> Iterator[str]:
    """The IRIs that a property or a named class in the body must match, and that occur again.

    One that stands for a data value need not.
    """
    uses = _names((*rule.body, *rule.head))
    matching = (a for a in rule.body if not is_reserved(swrl.predicate_of(a) or THING))
    values = {term for atom in rule.body for term in _values(atom, context)}
    return (name for name in _names([*matching]) if uses[name] > 1 or name in values)


def _names(atoms: Sequence[swrl.Atom]) -> Counter[str]:
    terms = (term for atom in atoms for term in swrl.terms_of(atom))
    return Counter(term for term in terms if isinstance(term, str) and not is_reserved(term))


def _fix(rule: swrl.Rule, name: owl.Individual) -> str:
    if rule.text and isinstance(name, str):
        return f"write ?{swrl.local_name(name)}"
    return f"add the triple {show(name, rule.prefixes)} a swrl:Variable"
