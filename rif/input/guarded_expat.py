"""An expat parser that loads no external entity and bounds the expansion of internal ones."""

from xml.parsers import expat

MAX_NESTED_ENTITIES = 500  # entities whose text refers to others; expat recurses on them


class Refusal(expat.ExpatError):
    """A refused entity. The arguments are the code, message and hint of the fault."""


def guarded_parser() -> "expat.XMLParserType":
    """A parser of UTF-8 that refuses external entities. A space ends each name's namespace.

    Expat itself bounds expansion: beyond 8 MiB, to 100 times the size of the document.
    """
    parser = expat.ParserCreate("utf-8", " ")
    external: set[str] = set()
    nested: set[str] = set()

    def declare(
        name: str, _: bool, text: str | None, __: str | None, system: str | None, *___: str | None
    ) -> None:
        if system is not None:
            external.add(system)
        elif text and ("&" in text or "%" in text):
            nested.add(name)
        if len(nested) > MAX_NESTED_ENTITIES:
            message = f"more than {MAX_NESTED_ENTITIES} entities refer to other entities"
            raise Refusal("entity-expansion", message, "write their text in place")

    def refer(_: str | None, __: str | None, system: str | None, ___: str | None) -> int:
        if system in external:
            message = f"the external entity {system!r} is never loaded"
            raise Refusal("external-entity", message, "write its text in place")
        return 1  # the external DTD, which is left unread

    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
    parser.EntityDeclHandler = declare
    parser.ExternalEntityRefHandler = refer
    return parser
