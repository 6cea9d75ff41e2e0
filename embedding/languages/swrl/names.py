"""What the names of the readable syntax stand for. Protégé shows most without their namespace."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from embedding.languages.swrl import vocabulary as v
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.lexer import Token
from embedding.languages.swrl.model import local_name
from embedding.owl.vocabulary import NOTHING, SWRL, THING, is_reserved
from rif.builtins import STANDARD, Builtin
from rif.datatypes import SUPPORTED_DATATYPES
from rif.errors import Fault, InputError, warn
from rif.input import iri
from rif.input.suggest import nearest
from rif.vocabulary import RDFS, STANDARD_PREFIXES, SWRLB, XS

_WELL_KNOWN = {"Thing": THING, "Nothing": NOTHING}
_LABEL = RDFS + "label"


class Names:
    """A resolver of the names in one file, which looks those without a prefix up in the graphs.

    `own` holds the file's prefixes, as they are declared. `bare` are its names without one.
    With `has_own_thing` unset, a bare `Thing` that no graph has is owl:Thing under any prefix.
    """

    def __init__(
        self, base: str, context: Context, bare: Iterable[str], *, has_own_thing: bool
    ) -> None:
        self.base = base
        self.own: dict[str, str] = {}
        self._context = context
        self._bare = set(bare)
        self._has_own_thing = has_own_thing
        self._predicates: dict[str, str] = {}  # the bare names of atoms, by their IRIs
        self._guessed: dict[str, Token] = {}

    @property
    def prefixes(self) -> dict[str, str]:
        """The prefixes in force. The file's override the premises', and those the standard ones."""
        guessed = {"": self._default} if self._guessed else {}
        return {**v.PREFIXES, **STANDARD_PREFIXES, **guessed, **self._context.prefixes, **self.own}

    def resolve(self, token: Token) -> str:
        """The IRI for a token that is an IRI, a prefixed or bare name, or a quoted label."""
        if token.kind == "iri":
            name = iri.resolve(self.base, token.text[1:-1])
            if cause := iri.defect(name):
                raise InputError(Fault("invalid-iri", f"{token.text} is no IRI: {cause}", token.at))
            return name
        if token.kind == "quoted":
            return self._labelled(token)
        prefix, colon, local = token.text.rpartition(":")
        if not prefix and not (colon and "" in self.prefixes):
            return self._unprefixed(local, token)
        if (namespace := self.prefixes.get(prefix)) is None:
            near = nearest(prefix, self.prefixes)
            hint = f"did you mean {near}:? If not, " if near else ""
            hint += f"add a line such as @prefix {prefix}: <http://example.org/> ."
            message = f"the prefix {prefix}: is declared neither here nor in another premise"
            raise InputError(Fault("undeclared-prefix", message, token.at, hint))
        return namespace + local

    def predicate(self, token: Token) -> str:
        """As `resolve`, for the name of an atom."""
        name = self.resolve(token)
        if token.kind == "name" and ":" not in token.text:
            self._predicates[name] = token.text
        return name

    def builtins(self) -> dict[str, Builtin]:
        """The built-ins that bare names may mean, by the IRIs that no graph has as predicates."""
        found = {name: STANDARD.get(SWRLB + local) for name, local in self._predicates.items()}
        return {n: own for n, own in found.items() if own and not self._context.has_predicate(n)}

    def is_shadowed(self, name: str) -> bool:
        """Whether a built-in's bare name was taken for this IRI, which a graph has."""
        local = self._predicates.get(name)
        return bool(local and STANDARD.get(SWRLB + local)) and self._context.has_predicate(name)

    def lacks_thing(self, concluded: Collection[str]) -> bool:
        """Whether a bare `Thing` was taken for a class that no graph has and no rule concludes."""
        return any(t.text == "Thing" and n not in concluded for n, t in self._guessed.items())

    def warn_of_unknown_names(self, matched: Iterable[str], concluded: Collection[str]) -> None:
        """Warn of bare names that only conditions use and no graph has: they are likely typos."""
        lonely, is_declared = set(matched).difference(concluded), "" in self.own
        for name, token in self._guessed.items():
            if name not in lonely or not self._by_local_name:
                continue
            near = self._likely(token.text, is_predicate=name in self._predicates)
            if near or not is_declared:
                message = f"{token.text} is in no graph, and no rule of this file concludes it"
                hint = f"did you mean {near}?" if near else f"it is taken for <{name}>"
                warn(Fault("swrl-unknown-name", message, token.at, hint))

    def _likely(self, local: str, *, is_predicate: bool) -> str | None:
        """What a bare name that no graph has in this namespace was likely meant to be."""
        if elsewhere := self._by_local_name.get(local):
            return f"<{elsewhere[0]}>"
        if near := nearest(local, self._by_local_name, cutoff=0.8):
            return near
        builtins = (local_name(name) for name in STANDARD.iris(SWRLB))
        if is_predicate and (near := nearest(local, builtins, cutoff=0.85)):
            return f"swrlb:{near}"
        return f"xsd:{local}" if XS + local in SUPPORTED_DATATYPES and local.islower() else None

    def _unprefixed(self, local: str, token: Token) -> str:
        found = self._by_local_name.get(local, [])
        if "" in self.own or self._default + local in found:
            found = [name for name in found if name == self._default + local]
        if found:
            return _only(found, token)
        if local in _WELL_KNOWN and "" not in self.own:
            return _WELL_KNOWN[local]
        if local == "Thing" and not self._has_own_thing:
            return THING
        self._guessed.setdefault(self._default + local, token)
        return self._default + local

    @property
    def _default(self) -> str:
        return self.own.get("") or self._inferred

    @cached_property
    def _inferred(self) -> str:
        """The namespace that has most of the file's bare names; of equals, the premises' own."""
        declared = self._context.prefixes.get("")
        votes: defaultdict[str, int] = defaultdict(int)
        for local in sorted(self._bare):
            for name in self._by_local_name.get(local, ()):
                votes[name.removesuffix(local)] += 1
        if declared is not None and (declared in votes or not votes):
            return declared
        return max(votes, key=votes.__getitem__) if votes else self.base.partition("#")[0] + "#"

    @cached_property
    def _by_local_name(self) -> Mapping[str, list[str]]:
        found = defaultdict(list)
        for name in dict.fromkeys(name for table in self._context.tables for name in table.iris):
            if not is_reserved(name) and not name.startswith((SWRL, SWRLB, "urn:swrl")):
                found[local_name(name)].append(name)
        return dict(found)

    def _labelled(self, token: Token) -> str:
        label = re.sub(r"\\(.)", r"\1", token.text[1:-1])
        if not (found := self._by_label.get(label) or self._by_local_name.get(label)):
            near = nearest(label, self._by_label)
            hint = f"did you mean '{near}'?" if near else 'a string is written in double quotes, "'
            message = f"nothing in the premises has the rdfs:label {token.text}"
            raise InputError(Fault("swrl-unknown-name", message, token.at, hint))
        return _only(found, token)

    @cached_property
    def _by_label(self) -> Mapping[str, list[str]]:
        found = defaultdict(list)
        for table in self._context.tables:
            if _LABEL in table.iris:
                texts = [*table.strings, *(literal.lexical for literal in table.literals)]
                first = len(table.iris) + len(table.blanks)
                rows = table.triples[1] == table.iris.index(_LABEL)
                for subject, value in table.triples[::2, rows].T.tolist():
                    if subject < len(table.iris) and value >= first:
                        found[texts[value - first]].append(table.iris[subject])
        return dict(found)


def _only(candidates: Iterable[str], token: Token) -> str:
    first, *others = dict.fromkeys(candidates)
    if others:
        message = f"{token.text} may be <{first}> or <{others[0]}>"
        raise InputError(Fault("swrl-ambiguous-name", message, token.at, "write it with a prefix"))
    return first
