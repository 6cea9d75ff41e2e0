"""The IRIs that names stand for, under the directives read so far."""

from embedding.languages.n3.builtins import NAMESPACES
from embedding.languages.n3.lexer import unquoted
from embedding.rdf.read.errors import IRI_HINT
from embedding.rdf.read.oxigraph import iri_defect
from rif.input.iri import resolve
from rif.input.text import Text
from rif.vocabulary import STANDARD_PREFIXES


class Names:
    """A resolver of IRIs and prefixed names, under the base and prefixes declared so far.

    A directive holds from where it stands to the end of the file, even if it is in a formula.
    """

    def __init__(self, text: Text) -> None:
        self.base: str | None = None
        self.prefixes: dict[str, str] = {}
        self._text = text
        self._known: dict[str, str] = {}  # by the name as written

    def set_base(self, base: str) -> None:
        """Apply a base directive."""
        self.base = base
        self._known = {}

    def set_prefix(self, name: str, namespace: str) -> None:
        """Apply a prefix directive."""
        self.prefixes[name] = namespace
        self._known = {}

    def bracketed(self, lexeme: str, offset: int) -> str:
        """The absolute IRI for a reference in angle brackets."""
        if lexeme not in self._known:
            self._learn(lexeme, self._resolved(unquoted(self._text, lexeme, offset)), offset)
        return self._known[lexeme]

    def prefixed(self, lexeme: str, offset: int) -> str:
        """The IRI for a prefixed name. An undeclared prefix is noted as a fault."""
        if lexeme not in self._known:
            prefix, _, local = lexeme.partition(":")
            self._learn(lexeme, self._namespace(prefix, offset) + local.replace("\\", ""), offset)
        return self._known[lexeme]

    def _namespace(self, prefix: str, offset: int) -> str:
        if prefix in self.prefixes:
            return self.prefixes[prefix]
        if not prefix:
            return self._resolved("#")
        customary = STANDARD_PREFIXES.get(prefix) or NAMESPACES.get(prefix)
        message = f"the prefix {prefix}: is not declared"
        hint = f"declare it first: @prefix {prefix}: <{customary or '...'}> ."
        self._text.refuse("undeclared-prefix", message, offset, hint, once=True)
        return customary or "undeclared:"

    def _resolved(self, reference: str) -> str:
        return resolve(self.base or self._text.source.base, reference)

    def _learn(self, lexeme: str, iri: str, offset: int) -> None:
        if cause := iri_defect(iri):
            raise self._text.syntax_error(f"this is no IRI: {cause}", offset, IRI_HINT)
        self._known[lexeme] = iri
