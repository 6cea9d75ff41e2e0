"""Built-ins that a rule names, but that it does not call, or calls with what they never take."""

import re
from collections.abc import Callable, Iterator
from functools import cache

from embedding.regimes.semantics import Semantics
from embedding.trees import iri, iri_of
from rif import model, terms
from rif.builtins import STANDARD, Builtin
from rif.builtins.terms import Individual
from rif.datatypes import SUPPORTED_DATATYPES, LangString
from rif.errors import Fault
from rif.input.suggest import nearest
from rif.vocabulary import FUNC, OWL, PRED, RDF, RDFS, RIF_IRI, RIF_LOCAL, SWAP, SWRLB, XS

CODE = "dead-rule"

_OF_N3 = [f"{SWAP}{name}#" for name in ("math", "string", "list", "log", "time", "crypto")]
_OF_BUILTINS = (SWRLB, *_OF_N3, PRED, FUNC)
_STANDARD = (*_OF_BUILTINS, RDF, RDFS, OWL, XS)
_COMPARISON = re.compile(r"(?i)(\w+-)?(not-?)?((less|greater)-?than(-?or-?equal)?|equal-?to)")
_NEAR_BUILTINS = re.compile(r"(?i)swap|swrl|\brif\b|/(math|string|list|log|crypto)\b")


class CallLint:
    """A checker of the uses of built-ins. `show` writes a node for a message."""

    def __init__(self, semantics: Semantics, show: Callable[[model.Node], str]) -> None:
        self._semantics, self._builtins, self._show = semantics, semantics.builtins, show

    def as_predicate(self, name: str, atom: model.Formula) -> Fault | None:
        """The warning for a predicate that nothing states, if it looks like a standard name."""
        shown = self._show(iri(name))
        if name.startswith(_OF_BUILTINS) or name in self._builtins.own:
            message = f"{shown} is matched here like any other predicate, and not computed"
            hint = f"call it: External({shown}(...)) in RIF, or a swrl:BuiltinAtom in SWRL"
            if name.startswith(SWRLB):
                hint += "; N3 has math:lessThan and the like instead"
            if name == SWAP + "log#equalTo":
                hint = "write = in RIF, or sameAs in SWRL"
            return Fault(CODE, f"this never holds: {message}", atom.at, hint)
        if meant := _meant(name):
            message = f"this never holds: {shown} is in no graph, and is not <{meant}>"
            return Fault(CODE, message, atom.at, "check its namespace")
        return None

    def uncalled(self, formula: model.Formula) -> Iterator[Fault]:
        """Warnings of built-in functions outside External, where they only build terms."""
        called = set[int]()
        for node in model.walk(formula):
            if isinstance(node, model.ExternalExpr):
                called.add(id(node.content))
            elif isinstance(node, model.Expr) and id(node) not in called:
                name = iri_of(node.op) or ""
                if name.startswith(_OF_BUILTINS) or name in self._builtins.own:
                    shown = self._show(node.op)
                    message = f"{shown} is not computed here, so this term equals no value"
                    yield Fault(CODE, message, node.at, f"write External({shown}(...))")

    def misfits(self, formula: model.Formula, *, iris_may_be_values: bool) -> Iterator[Fault]:
        """Warnings of constants that are outside a built-in's domain, whatever else it is given."""
        for node in model.walk(formula):
            if not isinstance(node, model.ExternalAtom | model.ExternalExpr):
                continue
            call = node.content
            if (builtin := STANDARD.get(call.op.lexical)) is None:
                continue
            for position, arg in enumerate(call.args):
                if not isinstance(arg, model.Const):
                    continue
                if not (iris_may_be_values and arg.symspace in (RIF_IRI, RIF_LOCAL)) and (
                    hint := self._misfit(builtin, position, len(call.args), arg)
                ):
                    fate = "never holds" if builtin.is_predicate else "never has a value"
                    message = f"this {fate}: {self._show(call.op)} cannot take"
                    message += f" {self._show(arg)} as argument {position + 1}"
                    yield Fault(CODE, message, arg.at or node.at, hint)

    def _misfit(self, builtin: Builtin, position: int, count: int, arg: model.Const) -> str | None:
        """The hint, if the constant does not fit."""
        domain = builtin.accepts(position)
        if builtin.iri.startswith(SWRLB) and builtin.iri != SWRLB + "equal":
            from rif.builtins.relations import SAME_NUMBER

            for direction in builtin.directions[:1]:
                if direction.match == SAME_NUMBER and position in direction.outputs(count):
                    domain = STANDARD.require(FUNC + "numeric-add").accepts(0)
        if position in builtin.by_name or Individual in domain:
            return None
        if arg.symspace in (RIF_IRI, RIF_LOCAL) or terms.internal(arg.lexical, arg.symspace):
            return None if tuple in domain else "it takes a value: write a literal or a variable"
        value = terms.literal(arg.lexical, arg.symspace, self._semantics.recognised)
        if isinstance(value, terms.Opaque):
            meant = _meant(arg.symspace)
            if meant in SUPPORTED_DATATYPES:
                return f"did you mean the datatype <{meant}>?"
            return "the values of its datatype are not known"
        is_cast = builtin.reads_names and isinstance(value, LangString)  # by N3, like a string
        if type(value) in domain or (is_cast and str in domain):
            return None
        return "write a literal of the type that it takes, or cast it"


@cache
def _meant(name: str) -> str | None:
    """The standard IRI that this one most likely is, with a slip in its namespace."""
    if name.startswith(_STANDARD):
        return None
    local = re.split("[#/:]", name)[-1]
    if "w3" in name:
        plain = name.replace("https:", "http:", 1)
        glued = (space for space in _STANDARD if plain.startswith(space.removesuffix("#")))
        if space := max(glued, key=len, default=None):
            return space + plain[len(space) - 1 :].lstrip("#/")
        if space := nearest(plain.removesuffix(local), _STANDARD, cutoff=0.9):
            return space + local if STANDARD.get(space + local) else None
    if "w3" in name and not _NEAR_BUILTINS.search(name):
        return None  # another vocabulary, as in skos:member or sh:lessThan
    if _COMPARISON.fullmatch(local) or "w3" in name:
        known = [space + local for space in _OF_BUILTINS if STANDARD.get(space + local)]
        return nearest(name, known, cutoff=0 if _COMPARISON.fullmatch(local) else 0.75)
    return None
