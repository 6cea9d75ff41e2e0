"""What the names of the readable syntax stand for. Protégé shows most without their namespace."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from embedding.languages.swrl import vocabulary as v
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.lexer import Token
from embedding.owl.vocabulary import NOTHING, SWRL, THING, is_reserved
from rif.builtins import STANDARD
from rif.errors import Fault, InputError, warn
from rif.input import iri
from rif.input.suggest import nearest
from rif.vocabulary import RDFS, STANDARD_PREFIXES, SWRLB

_COMPARISONS = ("greaterThan", "greaterThanOrEqual", "lessThan", "lessThanOrEqual", "notEqual")
_WELL_KNOWN = {"Thing": THING, "Nothing": NOTHING, **{n: SWRLB + n for n in _COMPARISONS}}
_LABEL = RDFS + "label"


class Names:
    """A resolver of the names in one file, which looks those without a prefix up in the graphs.

    `own` holds the file's prefixes, as they are declared. `bare` are its names without one.
    """

    def __init__(self, base: str, context: Context, bare: Iterable[str]) -> None:
        self.base = base
        self.own: dict[str, str] = {}
        self._context = context
        self._bare = set(bare)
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

    def warn_of_unknown_names(self, matched: Iterable[str], concluded: Iterable[str]) -> None:
        """Warn of bare names that only conditions use and no graph has: they are likely typos."""
        lonely, is_declared = set(matched).difference(concluded), "" in self.own
        for name, token in self._guessed.items():
            if name not in lonely or not self._by_local_name:
                continue
            others = self._by_local_name.keys() - {token.text}
            near = nearest(token.text, others, cutoff=0.8)
            if not is_declared and STANDARD.get(SWRLB + token.text):
                near = f"swrlb:{token.text}"
            if near or not is_declared:
                message = f"{token.text} is in no graph, and no rule of this file concludes it"
                hint = f"did you mean {near}?" if near else f"it is taken for <{name}>"
                warn(Fault("swrl-unknown-name", message, token.at, hint))

    def _unprefixed(self, local: str, token: Token) -> str:
        found = self._by_local_name.get(local, [])
        if "" in self.own or self._default + local in found:
            found = [name for name in found if name == self._default + local]
        if found:
            return _only(found, token)
        if local in _WELL_KNOWN and "" not in self.own:
            return _WELL_KNOWN[local]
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
                found[name[max(map(name.rfind, "#/:")) + 1 :]].append(name)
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
