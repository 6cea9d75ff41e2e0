"""Tells the format of a document from its opening. The file's name only breaks ties."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from rif.errors import Lines, Position
from rif.input.formats import LOG, TURTLE_FAMILY, Format, format_named_by, unsupported
from rif.input.lexing import advance
from rif.vocabulary import OWL, RDF, RIF

_OPENING = 1 << 14  # characters that are judged

# Patterns are compiled on first use, so that a run pays only for the syntaxes it meets.
_COMMENTS = r"(?:\s++|#[^\n]*+\n)*+"
_TOKEN = r"""(?xs)
    (?P<comment> \#[^\n]*)
  | (?P<term> <(?!=\s)[^<>\n]*> | <\w[^<>\s]*+  # an IRI, which may be cut off
      | (?: "{3}.*?(?:"{3}|\Z) | '{3}.*?(?:'{3}|\Z) | "(?:[^"\\\n]|\\.)*+"? | '(?:[^'\\\n]|\\.)*+'?)
        (?: @[\w-]+ | \^\^(?:<[^<>\n]*>|[\w.:-]+) )?
      | (?:\w[\w.-]*+)?:(?!-)(?:[\w:%-]|\\.|\.(?=\w))*+ | [+-]?\d[\d.]*+)
  | (?P<word> [?@]?\w[\w-]*+)
  | (?P<mark> << | \{\| | :- | \S)
"""
_LINE_TERM = (
    r"""(?:<[A-Za-z][\w+.-]*:[^<>\n]*>|_:[^\s<"]*[^\s<".]"""
    r"""|"(?:[^"\\\n]|\\.)*+"(?:@[\w-]+|\^\^<[^<>\n]*>)?)[ \t]*"""
)
_XML = (
    r"(?s)<\?xml[\s-]|<\?\w+\s|<!(?:--|(?i:doctype))|<[\w:.-]+\s+[\w:.-]+\s*="
    r"|<(?:(?i:html)|Document|rdf:RDF)\s*>|<[\w:.-]+\s*/>\s*\Z|<([\w:.-]+)\s*>.*</\1\s*>\s*\Z"
)
_JSON = r"""\{\s*(?:["'@\u201c]|\}\s*\Z|\Z)|\[\s*(?:[{"]|\]\s*\Z)"""
_DIRECTIVE = (
    rf"@|(?i:prefix(?=[\s#]){_COMMENTS}[\w.-]*:|prefix:\s*<|base{_COMMENTS}<"
    r"|version\s*[\"']|graph\s+[<\w:\[])"
)
_FUNCTIONAL = r"(?:Prefix|Namespace)\s*\(\s*[\w.-]*:?\s*=|Ontology\s*\("
_FOREIGN_OPENINGS = (
    (r"Prefix:\s+[\w.-]*:\s*<|(?:Ontology|Class|ObjectProperty):\s", "OWL Manchester syntax"),
    (r"%PDF-|[^\0]{0,8}\0", "binary data"),
)
_IMPLIES = r"""(?: => | <=(?![^<>{}\s]*>)
    | (?:[\w.-]*+: | <http://www\.w3\.org/2000/10/swap/log\#) (?:implies|isImpliedBy)\b >? )"""
_N3_SIGN = rf"""(?xs)
    (?P<sign> @(?:forAll|forSome|keywords)\b | \}} (?:\s|\#[^\n]*+)*+ {_IMPLIES}
      | {_IMPLIES} (?:\s|\#[^\n]*+)*+ \{{ )
  | (?P<open> \}}(?=(?:\s|\#[^\n]*+)*+\Z) )
  | (?P<quotes> \"\"\"|\'\'\') (?:\\.?|(?!(?P=quotes)).)*+ (?: (?P=quotes) | (?P<unclosed>\Z) )
  | "(?:[^"\\\n]|\\.)*+"? | '(?:[^'\\\n]|\\.)*+'? | <[^<>\s]*+> | \#[^\n]*+ | \\. | [\w.-]++
"""
_SWRL_SPACE = r"(?:\s++|(?:\#|//)[^\n]*+)*+"
_SWRL_OPENING = rf"""(?x) {_SWRL_SPACE}
    (?: @?(?i:prefix|base)\b:? [^<(\n]*+ <[^<>\s]*+> [ \t]*+ \.? {_SWRL_SPACE} )*+
    (?: (?: "[^"\n]*+" | <[^<>\s]*+> ) :\s++ | [\w.:-]++ (?<=:) \s++ )?
"""
_SWRL_ARROW = r"(?:->|\u2192)"
_SWRL_ATOM = r"""(?: \??[\w.:-]*+ | <[^<>\s]*+> | '[^'\n]*+' ) [ \t]*+ \( """
_SWRL_ARGUMENTS = r"""(?: [^()"]++ | "(?:[^"\\\n]|\\.)*+" | \( [^()]*+ \) )*+ \)"""
_N3_CLUES = ("{", "}", "@for", "@keywords", '"""', "'''")  # a text with none needs no scan


def detect_format(source: Lines, pieces: Iterator[str]) -> Format:
    """The format that a document was meant to be, given its text with line feeds for line ends."""
    named = format_named_by(source.name)
    opening, start = _opening(source, pieces)
    if re.fullmatch(r"(?:#.*)?", opening):
        if named and not named.is_graph:
            return named if named is Format.SWRL else Format.RIF_PS
        # An empty file is a graph in the Turtle family, and a failed export in XML or JSON.
        is_empty = (opening, start.line, start.column) == ("", 1, 1)
        return named if named and (is_empty or named in TURTLE_FAMILY) else Format.TURTLE
    if opening.startswith("<") and re.match(_XML, opening):
        return _xml_format(opening, pieces, named, start)
    if re.match(_FUNCTIONAL, opening):
        return Format.OWL_FUNCTIONAL
    if _is_swrl(opening[:_OPENING], named):
        return Format.SWRL
    for pattern, what in _FOREIGN_OPENINGS:
        if re.match(pattern, opening):
            raise unsupported(what, start)
    opening = opening[:_OPENING]
    if find_n3([opening], start):
        return Format.N3
    if opening.startswith(("{", "[")) and re.match(_JSON, opening):
        return Format.JSON_LD
    if _is_rif(opening, named):
        return Format.RIF_PS
    refuse_rdf_12(opening, start)
    return _turtle_dialect(opening, named)


def find_n3(blocks: Iterable[str], at: Position) -> Position | None:
    """The first rule or keyword of N3 in blocks of whole lines, which begin at `at`."""
    carried, knows_log = "", False  # a brace or long quotes, that the last block left open
    for block in blocks:
        text, skip, carried = carried + block, len(carried), ""
        knows_log = knows_log or LOG in block
        for token in re.finditer(_N3_SIGN, text) if any(c in text for c in _N3_CLUES) else ():
            # Unless the namespace occurs, `ex:implies { }` is a named graph of TriG.
            if token["sign"] and (knows_log or not re.search(":(?:implies|isImpliedBy)", token[0])):
                return advance(at, text[skip : token.start()])
            if token["unclosed"] is not None:
                carried = token["quotes"]
            elif token["open"]:
                carried = "}"
        at = advance(at, block)
    return None


def refuse_rdf_12(text: str, start: Position) -> None:
    """Raise InputError if Turtle-like text, which begins at `start`, has a triple term."""
    for token in _tokens(text):
        if token[0] in ("<<", "{|", "~") and not text.startswith("<<<", token.start()):
            raise unsupported("an RDF 1.2 triple term", advance(start, text[: token.start()]))


def is_quad(line: str) -> bool:
    """Whether the line has the shape of an N-Quads statement with a graph name."""
    return bool(re.match(rf"[ \t]*(?:{_LINE_TERM}){{4}}\.", line))


def _opening(source: Lines, pieces: Iterator[str]) -> tuple[str, Position]:
    """The text after any blank lines and # comments, and where it begins."""
    text, start = "", Position(source, 1, 1)
    for piece in pieces:
        text += piece
        rest = re.sub(rf"\A{_COMMENTS}", "", text, count=1)
        text, start = rest, advance(start, text[: len(text) - len(rest)])
        if len(text) >= _OPENING:
            if not text.startswith("#"):
                break
            text = "#"  # the rest of a long comment need not be scanned again
    return text, start


def _tokens(text: str) -> Iterator[re.Match[str]]:
    return (token for token in re.finditer(_TOKEN, text) if token.lastgroup != "comment")


def _is_swrl(opening: str, named: Format | None) -> bool:
    """In no other syntax does ^ or an arrow follow `name(...)`. A file's name lets more pass."""
    if named is not Format.SWRL and "->" not in opening and "\u2192" not in opening:
        return False
    if re.match(r"\(\*|(?:Document|Group|Prefix|Base|Import)\s*\(", opening):
        return False
    if named is Format.SWRL:
        first = rf"{_SWRL_ATOM} | [\w:]++\[ | \{{[^{{}}]*+\}}\s*+\( | \Z"
    else:
        atom = rf"{_SWRL_ATOM} {_SWRL_ARGUMENTS} (?: \( {_SWRL_ARGUMENTS} )? \s*+"
        first = rf"{atom} (?: [\^\u2227,] | {_SWRL_ARROW} )"
    return bool(re.match(rf"{_SWRL_OPENING} (?: {_SWRL_ARROW} | {first} )", opening))


def _is_rif(opening: str, named: Format | None) -> bool:
    if re.match(r"\(\*|\?|(?:Document|Group|Prefix|Base|Import|And|Or)\s*\(", opening):
        return True
    if opening.startswith(("(", "[", "{", "<<")) or re.match(_DIRECTIVE, opening):
        return False
    first, *rest = islice(_tokens(opening), 4)
    second = rest[0][0] if rest else ""
    if second == "=" and rest[-1][0] in (".", ";", ","):
        return False  # N3's word for owl:sameAs
    if second in ("(", "[", "=", ":-") or second.startswith("?"):
        return True
    if first.lastgroup == "term" and rest:
        # RIF's # and ## look like the start of a comment, but no property and object follow.
        is_verb = rest[0].lastgroup == "term" or second in ("a", "is", "has", "{")
        if opening[first.end() :].lstrip().startswith("#"):
            return not (is_verb and len(rest) >= 2)
        if is_verb:
            return False
    if opening[first.end() :].lstrip().startswith("#"):
        return True
    return not named.is_graph if named else first[0] != "<"


def _turtle_dialect(opening: str, named: Format | None) -> Format:
    statement = re.compile(rf"(?:{_LINE_TERM}){{3}}({_LINE_TERM})?\.{_COMMENTS}")
    end, has_quads = 0, False
    while match := statement.match(opening, end):
        end, has_quads = match.end(), has_quads or bool(match[1])
    if has_quads:
        return Format.N_QUADS
    rest = opening[end:]
    if end and len(opening) == _OPENING:
        rest = rest.rpartition("\n")[0]  # the last line is cut
    tokens = [token[0] for token in _tokens(rest)]
    if "{" in tokens:
        return Format.TRIG
    # What follows the whole statements is Turtle, or else a broken line of N-Triples.
    if re.match(_DIRECTIVE, rest) or {";", ",", "[", "(", "a"}.intersection(tokens):
        return Format.TRIG if named is Format.TRIG else Format.TURTLE
    if tokens and not re.match(r'<[A-Za-z][\w+.-]*:|_:|["#]', rest) and not end:
        return Format.TRIG if named is Format.TRIG else Format.TURTLE
    if named and named in TURTLE_FAMILY:
        return named
    return Format.TURTLE if "." in tokens else Format.N_TRIPLES


def _xml_format(
    opening: str, pieces: Iterator[str], named: Format | None, start: Position
) -> Format:
    if re.match(r"(?is)(?:<\?.*?\?>\s*+|<!--.*?-->\s*+)*+<(?:!doctype\s+)?html[\s>]", opening):
        raise unsupported("HTML", start)
    root = _root_element(chain([opening], pieces))
    if root is None:  # ill-formed, which the reader will report
        if "rdf:RDF" in opening or (named and named.is_graph and RIF not in opening):
            return Format.RDF_XML
        return Format.RIF_XML
    name, attributes, namespaces = root
    namespace, _, local = name.rpartition(" ")
    if namespace == RDF or local == "RDF" or any(a.startswith(RDF + " ") for a in attributes):
        return Format.RDF_XML
    if (namespace, local) == (OWL, "Ontology"):
        return Format.OWL_XML
    if namespace == RIF or local == "Document":
        return Format.RIF_XML
    if namespace and (RDF in namespaces or named is Format.RDF_XML):
        return Format.RDF_XML  # a lone node element may stand for the whole graph
    if named is Format.RIF_XML or local in ("And", "Or", "Exists", "Atom", "Frame", "Group"):
        return Format.RIF_XML
    raise unsupported("XML that is neither RIF nor RDF", start)


def _root_element(pieces: Iterator[str]) -> tuple[str, list[str], list[str]] | None:
    """The names of the root and its attributes, and the namespaces that it declares.

    A name is its namespace, a space and its local part.
    """
    from xml.parsers.expat import ExpatError

    from rif.input.guarded_expat import guarded_parser

    elements: list[tuple[str, list[str], list[str]]] = []
    declared: list[str] = []
    parser = guarded_parser()
    parser.StartNamespaceDeclHandler = lambda _, namespace: declared.append(namespace)
    parser.StartElementHandler = lambda name, names: elements.append((name, [*names], [*declared]))
    with suppress(ExpatError):
        for piece in pieces:
            parser.Parse(piece)
            if elements:
                break
    return elements[0] if elements else None
