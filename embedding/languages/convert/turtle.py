"""RIF's constants as terms of Turtle and N3."""

from collections.abc import Mapping

from embedding.rdf import RdfLiteral
from embedding.rdf.write.formats import TurtleTerms
from rif import model
from rif.vocabulary import LANG_STRING, PLAIN_LITERAL, RIF_IRI, XS_STRING, with_standard_prefixes


class Printer(TurtleTerms):
    """A printer of Turtle terms that also takes RIF constants and knows the standard prefixes."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        super().__init__(with_standard_prefixes(prefixes))

    def constant(self, const: model.Const) -> str:
        """The Turtle for a constant that is an IRI or a literal."""
        if const.symspace == RIF_IRI:
            return self.spell(const.lexical)
        if const.symspace == PLAIN_LITERAL and "@" in const.lexical:
            text, _, tag = const.lexical.rpartition("@")
            return self.spell(RdfLiteral(text, LANG_STRING if tag else XS_STRING, tag))
        return self.spell(RdfLiteral(const.lexical, const.symspace))
