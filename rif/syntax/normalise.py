"""What both readers do to turn the forms that they tolerate into legal BLD."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rif import model
from rif.errors import Fault, InputError, Position, warn
from rif.input import iri
from rif.syntax.presentation.printer import show
from rif.vocabulary import FUNC, PLAIN_LITERAL, PRED, RIF_IRI, RIF_TEXT, XML_LITERAL, XS

MAX_DEPTH = 200

_RDF_CASTS = (PLAIN_LITERAL, XML_LITERAL)

Molecule = model.Frame | model.Member | model.Subclass | model.And
Sentence = model.Rule | model.Group | model.Formula


def too_deep(at: Position | None) -> InputError:
    """The error for nesting beyond `MAX_DEPTH`."""
    message = f"the nesting is deeper than {MAX_DEPTH} levels"
    hint = "flatten it: And, Or, Group and List take any number of parts"
    return InputError(Fault("too-deep", message, at, hint))


def production_rule(construct: str, at: Position | None) -> InputError:
    """The error for a construct of RIF-PRD."""
    message = f"{construct} belongs to RIF-PRD, the production rule dialect, which is not supported"
    hint = "write RIF-BLD rules, 'conclusion :- condition'; they have no actions and no negation"
    return InputError(Fault("rif-prd", message, at, hint))


def typed(lexical: str, symspace: str, base: str) -> tuple[str, str]:
    """The lexical form and symbol space of `"lexical"^^symspace`."""
    if symspace == RIF_IRI:
        return iri.resolve(base, lexical), symspace
    return lexical, PLAIN_LITERAL if symspace == RIF_TEXT else symspace


def annotation(name: model.Const | None, meta: model.Formula | None) -> model.Annotation | None:
    """The annotation with these parts, or None. It must be a plain IRI and frames."""
    if name is not None and (name.symspace != RIF_IRI or name.annotation):
        message = f"an annotation is named by a plain IRI, not by {show(name)}"
        hint = 'write (* <iri> *), or a frame: (* _note[rdfs:comment -> "text"] *)'
        raise InputError(Fault("bad-annotation", message, name.at, hint))
    if meta is None:
        return model.Annotation(name) if name else None
    if isinstance(meta, model.And):
        meta = replace(_unannotated(meta), formulas=tuple(_conjuncts(meta.formulas)))
    for part in meta.formulas if isinstance(meta, model.And) else (meta,):
        if not isinstance(part, model.Frame):
            message = "an annotation holds only frames"
            raise InputError(Fault("bad-annotation", message, part.at, "write a[p -> v]"))
    assert isinstance(meta, model.Frame | model.And)
    return model.Annotation(name, meta)


def as_atom(uniterm: model.Expr) -> model.Atom:
    """The atom with the same text as a function term, for one that stands as a formula."""
    note = uniterm.annotation
    return model.Atom(uniterm.op, uniterm.args, uniterm.names, annotation=note, at=uniterm.at)


def is_bare_call(node: model.Atom | model.Expr) -> bool:
    """Whether the node, standing outside External, has a name that belongs to the built-ins."""
    name = node.op.lexical
    is_cast = isinstance(node, model.Expr) and (name.startswith(XS) or name in _RDF_CASTS)
    return node.op.symspace == RIF_IRI and (is_cast or name.startswith((FUNC, PRED)))


class BareCalls:
    """Puts External around built-ins that lack it, with one warning for each name."""

    def __init__(self) -> None:
        self._warned: set[str] = set()

    def atom(self, node: model.Atom) -> model.Atom | model.ExternalAtom:
        """The atom, inside External if it names a built-in."""
        return model.ExternalAtom(node, at=node.at) if self.lacks_external(node) else node

    def function(self, node: model.Expr) -> model.Expr | model.ExternalExpr:
        """The function term, inside External if it names a built-in."""
        return model.ExternalExpr(node, at=node.at) if self.lacks_external(node) else node

    def lacks_external(self, node: model.Atom | model.Expr) -> bool:
        """Whether the node names a built-in, with a warning at the first use of that name."""
        if not is_bare_call(node):
            return False
        if node.op.lexical not in self._warned:
            self._warned.add(node.op.lexical)
            name = show(node.op)
            message = f"{name} is read as a call of the built-in, though it is not inside External"
            warn(Fault("missing-external", message, node.at, f"write External({name}(...))"))
        return True


def frame(
    owner: model.Term | Molecule,
    slots: Iterable[tuple[model.Term, model.Term | Molecule]],
    at: Position | None,
) -> model.Frame | model.And:
    """A frame; with a molecule as its object or as a value, the conjunction that it stands for."""
    pairs: list[tuple[model.Term, model.Term]] = []
    nested: list[model.Formula] = []
    for key, value in slots:
        if isinstance(value, Molecule):
            nested.append(value)
            value = _subject(value)
        pairs.append((key, value))
    if isinstance(owner, Molecule):
        parts = [owner, model.Frame(_subject(owner), tuple(pairs), at=at), *nested]
    elif nested:
        parts = [model.Frame(owner, tuple(pairs), at=at), *nested]
    else:
        return model.Frame(owner, tuple(pairs), at=at)
    return model.And(tuple(_conjuncts(parts)), at=at)


def _subject(molecule: model.Formula) -> model.Term:
    match molecule:
        case model.Frame(subject) | model.Member(subject) | model.Subclass(subject):
            return subject
    assert isinstance(molecule, model.And)
    return _subject(molecule.formulas[0])


def implies(head: model.Formula, body: model.Formula, at: Position | None) -> model.Implies:
    """An implication with a flattened head. Raises InputError if the head is a condition."""
    if isinstance(head, model.And):
        parts = tuple(_asserted(part, "a conclusion") for part in _conjuncts(head.formulas))
        return model.Implies(replace(head, formulas=parts), body, at=at)
    return model.Implies(_asserted(head, "a conclusion"), body, at=at)


def forall(variables: Sequence[model.Var], clause: Sentence, at: Position | None) -> Sentence:
    """A quantified rule or fact. With no variables, the quantifier is dropped."""
    if not variables:
        return model.Group(sentences([clause]), at=at) if clause.annotation else clause
    if isinstance(clause, model.Forall | model.Group):
        message = f"Forall holds one rule or fact, not a {type(clause).__name__}"
        hint = "give each rule one Forall with all its variables"
        raise InputError(Fault("syntax", message, clause.at, hint))
    if isinstance(clause, model.And):
        clause = implies(clause, model.And(at=clause.at), clause.at)
    elif not isinstance(clause, model.Implies):
        clause = _asserted(clause, "a fact")
    return model.Forall(tuple(variables), clause, at=at)


def exists(
    variables: Sequence[model.Var], formula: model.Formula, at: Position | None
) -> model.Formula:
    """An existential formula. With no variables, the quantifier is dropped."""
    if variables:
        return model.Exists(tuple(variables), formula, at=at)
    return model.And((formula,), at=at) if formula.annotation else formula


def sentences(items: Iterable[Sentence]) -> tuple[model.Rule | model.Group, ...]:
    """The members of a group. An And of facts gives the facts, in a group if it is annotated."""
    found: list[model.Rule | model.Group] = []
    for item in items:
        if isinstance(item, model.Forall | model.Implies | model.Group):
            found.append(item)
        elif not isinstance(item, model.And):
            found.append(_asserted(item, "a fact"))
        elif item.annotation:
            found.append(
                model.Group(sentences(item.formulas), annotation=item.annotation, at=item.at)
            )
        else:
            found.extend(sentences(item.formulas))
    return tuple(found)


def document(
    members: Sequence[Sentence | model.Import | model.Document], at: Position | None
) -> model.Document:
    """The document of these members. Unless its sentences are one Group, they are put in one."""
    imports: list[model.Import] = []
    items: list[Sentence] = []
    for member in members:
        if isinstance(member, model.Document):
            message = "a Document cannot stand inside or beside other content"
            hint = "keep one Document in a file, and check that no ')' closes it early"
            raise InputError(Fault("syntax", message, member.at, hint))
        if isinstance(member, model.Import):
            imports.append(member)
        else:
            items.append(member)
    if len(items) == 1 and isinstance(items[0], model.Group):
        return model.Document(tuple(imports), items[0], at=at)
    group = model.Group(sentences(items), at=items[0].at) if items else None
    return model.Document(tuple(imports), group, at=at)


def builtin_asserted(node: model.ExternalAtom | model.Atom, role: str) -> Fault:
    """The fault of a built-in that stands as a fact or a conclusion."""
    op = node.content.op if isinstance(node, model.ExternalAtom) else node.op
    message = f"the built-in {show(op)} cannot be {role}"
    return Fault("builtin-in-head", message, node.at, "test it in a condition, after ':-'")


def _asserted(formula: model.Formula, role: str) -> model.Atomic:
    match formula:
        case model.ExternalAtom():
            raise InputError(builtin_asserted(formula, role))
        case model.Or():
            hint = "RIF-BLD has Or only in conditions"
        case model.Exists():
            hint = "name the thing that exists with a constant or a function term, such as _f(?x)"
        case _:
            assert not isinstance(formula, model.And)
            return formula
    message = f"{type(formula).__name__}(...) is a condition and cannot be {role}"
    raise InputError(Fault("condition-in-head", message, formula.at, hint))


def _conjuncts(formulas: Iterable[model.Formula]) -> Iterator[model.Formula]:
    for formula in formulas:
        if isinstance(formula, model.And):
            yield from _conjuncts(_unannotated(formula).formulas)
        else:
            yield formula


def _unannotated(conjunction: model.And) -> model.And:
    if conjunction.annotation is None:
        return conjunction
    message = "the annotation of this conjunction is dropped: RIF-BLD has no place for it here"
    warn(Fault("annotation-dropped", message, conjunction.at, "annotate one of its parts"))
    return replace(conjunction, annotation=None)
