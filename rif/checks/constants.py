"""The check that a constant's text is in the lexical space of its symbol space."""

from collections.abc import Callable, Collection

from rif.datatypes import SUPPORTED_DATATYPES, parse_value
from rif.errors import Fault, warn
from rif.input import iri
from rif.input.suggest import nearest_iri
from rif.model import Const, Node
from rif.vocabulary import LANG_STRING, PLAIN_LITERAL, RIF_IRI, RIF_LOCAL, XML_LITERAL, XS

_LONGEST_SHOWN = 60
_EXAMPLES = {
    XS + "integer": "-12",
    XS + "decimal": "12.5",
    XS + "double": "1.25e1",
    XS + "float": "1.25e1",
    XS + "boolean": "true",
    XS + "date": "2020-01-31",
    XS + "time": "13:20:00",
    XS + "dateTime": "2020-01-31T13:20:00",
    XS + "dateTimeStamp": "2020-01-31T13:20:00Z",
    XS + "gYear": "2020",
    XS + "gYearMonth": "2020-01",
    XS + "gMonth": "--01",
    XS + "gMonthDay": "--01-31",
    XS + "gDay": "---31",
    XS + "duration": "P1Y2M3DT4H",
    XS + "dayTimeDuration": "P3DT4H",
    XS + "yearMonthDuration": "P1Y2M",
    XS + "hexBinary": "0FB7",
    XS + "base64Binary": "D7c=",
    XS + "language": "en-GB",
    PLAIN_LITERAL: "chat@fr",
    XML_LITERAL: "<b>text</b>",
}


class Constants:
    """A checker of constants, which parses and warns about each legal one only once."""

    def __init__(self, datatypes: Collection[str]) -> None:
        self._recognised = SUPPORTED_DATATYPES.intersection(datatypes)
        self._known = {RIF_LOCAL, *SUPPORTED_DATATYPES, *datatypes}
        self._passed: set[tuple[str, str]] = set()

    def fault(self, constant: Const, show: Callable[[Node], str]) -> Fault | None:
        """The fault of an ill-typed literal, or None. Bad IRIs and unknown datatypes only warn."""
        lexical, symspace = key = constant.lexical, constant.symspace
        if key in self._passed:
            return None
        if symspace == RIF_IRI:
            if defect := iri.defect(lexical):
                message = f"{show(constant)} is no legal IRI: {defect}"
                warn(Fault("bad-iri", message, constant.at, "percent-encode the character"))
        elif symspace in self._recognised:
            if parse_value(lexical, symspace) is None:
                return _ill_typed(constant, show)
        elif symspace not in self._known:
            self._known.add(symspace)
            warn(_unknown_datatype(constant, show))
        self._passed.add(key)
        return None


def _ill_typed(constant: Const, show: Callable[[Node], str]) -> Fault:
    lexical, symspace = constant.lexical, constant.symspace
    if symspace == LANG_STRING:
        hint = 'write the text with its language, as in "chat"@fr'
    elif parse_value(lexical.strip(), symspace) is not None:
        hint = "remove the white space around it"
    elif symspace in _EXAMPLES:
        hint = f'fix the text or the datatype; a legal text is "{_EXAMPLES[symspace]}"'
    else:
        hint = "fix the text or the datatype"
    text = lexical if len(lexical) <= _LONGEST_SHOWN else lexical[: _LONGEST_SHOWN - 3] + "..."
    message = f"{show(Const(text, XS + 'string'))} is no {show(Const(symspace, RIF_IRI))}"
    return Fault("ill-typed-literal", message, constant.at, hint)


def _unknown_datatype(constant: Const, show: Callable[[Node], str]) -> Fault:
    name = show(Const(constant.symspace, RIF_IRI))
    message = f"the datatype {name} is unknown, so its literals are names with no known value"
    near = nearest_iri(constant.symspace, [*SUPPORTED_DATATYPES, RIF_IRI, RIF_LOCAL])
    hint = near and f"did you mean {show(Const(near, RIF_IRI))}?"
    return Fault("unknown-datatype", message, constant.at, hint)
