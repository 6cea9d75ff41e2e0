"""RIF's constants as terms of Turtle and N3."""

from collections.abc import Mapping

from embedding.rdf import RdfLiteral
from embedding.rdf.write.formats import TurtleTerms
from rif import model
from rif.vocabulary import LANG_STRING, PLAIN_LITERAL, RIF_IRI, STANDARD_PREFIXES, XS_STRING


class Printer(TurtleTerms):
    def __init__(self, prefixes: Mapping[str, str]) -> None:
        standard = {name: iri for name, iri in STANDARD_PREFIXES.items() if name not in prefixes}
        super().__init__({**prefixes, **standard})

    def constant(self, const: model.Const) -> str:
        """Of an IRI or a literal."""
        if const.symspace == RIF_IRI:
            return self.spell(const.lexical)
        if const.symspace == PLAIN_LITERAL and "@" in const.lexical:
            text, _, tag = const.lexical.rpartition("@")
            return self.spell(RdfLiteral(text, LANG_STRING if tag else XS_STRING, tag))
        return self.spell(RdfLiteral(const.lexical, const.symspace))
