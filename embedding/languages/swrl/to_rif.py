"""SWRL rules as RIF rules over frames, which mean what SWRL says under the given profile."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from embedding import trees
from embedding.languages import rule_names
from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.checks import check_rules
from embedding.languages.swrl.classes import Body, Classes, Head
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.text_writer import text_of, title_of
from embedding.owl import model as owl
from embedding.owl.printer import show
from embedding.owl.to_rules.different import seeing_all_different
from embedding.owl.vocabulary import NAMED_INDIVIDUAL, NOTHING, THING
from embedding.rdf import RdfLiteral
from embedding.trees import FALSITY, call, iri, member, triple
from rif import model
from rif.gaps import Gap, GapKind
from rif.rewriting import replace_nodes
from rif.vocabulary import OWL_DIFFERENT_FROM, OWL_SAME_AS, PLAIN_LITERAL, RDF_TYPE, RIF_TEXT


class Translation:
    """A translator of SWRL rules to RIF. `missed` names the classes that it covers only in part.

    With `has_identity`, the profile itself gives owl:sameAs and owl:differentFrom their meaning.
    With `promises_owl`, every individual is an owl:Thing.
    """

    def __init__(self, context: Context, *, has_identity: bool, promises_owl: bool) -> None:
        self.missed: list[Gap] = []
        self._context = context
        self._has_identity, self._promises_owl = has_identity, promises_owl

    def document(self, rules: Sequence[swrl.Rule], prefixes: Mapping[str, str]) -> model.Document:
        """Translate the rules to one document. Raises InputError with the faults of all."""
        check_rules(rules, self._context.builtins)
        sentences = [sentence for rule in rules for sentence in self._sentences(rule)]
        document = model.Document(group=model.Group(tuple(sentences)), prefixes=prefixes)
        compares = any(isinstance(atom, swrl.Identity) for rule in rules for atom in rule.body)
        if compares and not self._has_identity:  # as the profiles that have it do themselves
            return seeing_all_different(document, self._context.ontology.axioms)
        return document

    def _sentences(self, rule: swrl.Rule) -> Iterator[model.Rule]:
        variables = swrl.variables_of(rule.body)
        classes = Classes(_element, self._context, {variable.name for variable in variables})
        conditions = [self._condition(atom, classes) for atom in rule.body]
        bound = _bound(model.And(tuple(conditions)))
        for atom in rule.body:
            if not isinstance(atom, swrl.Call) and not _is_about_data(atom):
                for variable in swrl.variables_of([atom]):
                    if variable.name not in bound:
                        conditions.append(self._individual(_term(variable)))
                        bound = _bound(model.And(tuple(conditions)))
        body = (model.And(tuple(conditions)),)
        clauses = [c for atom in rule.head for c in self._consequences(atom, body, classes)]
        for condition, group in groupby(clauses if rule.head else [(FALSITY, body)], _condition_of):
            heads = [head for head, _ in group]
            plain = tuple(head for head in heads if not isinstance(head, model.Exists))
            for head in [*([plain] if plain else []), *(h for h in heads if h not in plain)]:
                whole = _conjunction(head) if isinstance(head, tuple) else head
                yield _placed(_closed(whole, condition, classes.inner), rule)
        for expression in classes.missed:
            complaint = (
                f"has {show(expression, rule.prefixes)}, which Horn rules cover only in part"
            )
            self.missed.append(Gap(GapKind.SWRL_NOT_HORN, f"{title_of(rule)} {complaint}", rule.at))

    def _condition(self, atom: swrl.Atom, classes: Classes) -> model.Formula:
        match atom:
            case swrl.Membership(swrl.Variable() as cls, term):
                return member(_term(term), _term(cls))
            case swrl.Membership(expression, term):
                assert not isinstance(expression, swrl.Variable)
                return classes.condition(expression, _term(term))
            case swrl.Link(key, subject, value):
                return triple(_term(subject), _term(key), _term(value))
            case swrl.Identity(left, right, is_same):
                x, y, verb = (
                    _term(left),
                    _term(right),
                    iri(OWL_SAME_AS if is_same else OWL_DIFFERENT_FROM),
                )
                if self._has_identity:
                    return model.Equal(x, y) if is_same else triple(x, verb, y)
                stated = triple(x, verb, y), triple(y, verb, x)
                return model.Or((model.Equal(x, y), *stated) if is_same else stated)
        return call(atom.builtin, *map(_term, atom.args))

    def _individual(self, term: model.Term) -> model.Formula:
        """Short of the OWL semantics, only what is said to be one is an individual."""
        thing = member(term, iri(THING))
        return (
            thing if self._promises_owl else model.Or((thing, member(term, iri(NAMED_INDIVIDUAL))))
        )

    def _consequences(
        self, atom: swrl.Atom, body: Body, classes: Classes
    ) -> Iterator[tuple[Head, Body]]:
        match atom:
            case swrl.Membership(swrl.Variable() as cls, term):
                yield member(_term(term), _term(cls)), body
            case swrl.Membership(owl.Class(name)) if name == NOTHING:
                yield FALSITY, body
            case swrl.Membership(expression, term):
                assert not isinstance(expression, swrl.Variable)
                yield from classes.consequences(expression, _term(term), body)
            case swrl.Link(key, subject, value):
                yield triple(_term(subject), _term(key), _term(value)), body
            case swrl.Identity(left, right, is_same):
                x, y = _term(left), _term(right)
                yield triple(x, iri(OWL_SAME_AS if is_same else OWL_DIFFERENT_FROM), y), body
                if not self._has_identity:
                    equal = model.Equal(x, y)
                    yield (equal, body) if is_same else (FALSITY, (*body, equal))


def _is_about_data(atom: swrl.Atom) -> bool:
    return isinstance(atom, swrl.Membership) and owl.is_data_range(atom.expression)


def _bound(formula: model.Formula) -> set[str]:
    """The variables to which every match of the formula gives a value."""
    if isinstance(formula, model.Or):
        return set(model.free_variables(formula)).intersection(*map(_bound, formula.formulas))
    bound, equalities = set[str](), []
    for part in trees.conjuncts(formula):
        if (
            isinstance(part, model.Or)
            and part.formulas
            and isinstance(part.formulas[0], model.Equal)
        ):
            equalities.append(part.formulas[0])
        if isinstance(part, model.Equal):
            equalities.append(part)
        else:
            bound.update(_bound(part) if isinstance(part, model.Or) else model.free_variables(part))
    for equality in equalities * len(equalities):
        sides = equality.left, equality.right
        if any(not isinstance(side, model.Var) or side.name in bound for side in sides):
            bound.update(model.free_variables(equality))
    return bound


def _condition_of(clause: tuple[Head, Body]) -> tuple[model.Formula, ...]:
    return tuple(trees.conjuncts(model.And(clause[1])))


def _conjunction(parts: tuple[model.Formula, ...]) -> model.Formula:
    return parts[0] if len(parts) == 1 else model.And(parts)


def _closed(
    head: model.Formula, body: Iterable[model.Formula], inner: Mapping[str, model.Var]
) -> model.Rule:
    assert not isinstance(head, model.Or | model.ExternalAtom)
    clause = model.Implies(head, _conjunction(tuple(body)))
    names = model.free_variables(model.And((clause.body, head)))
    return (
        model.Forall(tuple(inner.get(n, model.Var(n)) for n in names), clause) if names else clause
    )


def _placed(sentence: model.Rule, rule: swrl.Rule) -> model.Rule:
    """With the rule's name and place, and rdf:type for `#`, which needs no graph to be a triple."""

    def change(node: model.Node) -> model.Node:
        if isinstance(node, model.Member):
            node = triple(node.instance, iri(RDF_TYPE), node.cls)
        elif isinstance(node, model.Implies):
            node = replace(node, written=model.Written(spell=partial(text_of, rule)))
        return replace(node, at=rule.at)

    return replace(
        replace_nodes(sentence, change), annotation=rule_names.named(rule.iri, rule.label)
    )


def _term(term: swrl.Term) -> model.Term:
    if isinstance(term, swrl.Variable):
        return model.Var(term.name)
    if isinstance(term, swrl.List):
        return model.List(tuple(map(_term, term.items)))
    return _element(term)


def _element(element: owl.Element) -> model.Const:
    match element:
        case owl.Anonymous(graph, label):
            return trees.blank(graph, label)
        case RdfLiteral(lexical, _, language) if language:
            return model.Const(f"{lexical}@{language}", PLAIN_LITERAL)
        case RdfLiteral(lexical, datatype):
            return model.Const(lexical, PLAIN_LITERAL if datatype == RIF_TEXT else datatype)
    return iri(element)
