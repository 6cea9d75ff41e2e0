"""Turns the exact parser's errors into faults, each with a position and a likely fix."""

import re

from embedding.rdf.read.oxigraph import Rdf12Error
from rif.errors import Fault, InputError, Position, printable
from rif.input.encoding import hint_for_character
from rif.input.formats import Format, unsupported
from rif.input.sniffing import refuse_rdf_12
from rif.input.source import Source
from rif.vocabulary import STANDARD_PREFIXES

IRI_HINT = "percent-encode what an IRI cannot hold: a space is %20, and a percent sign is %25"
LANGUAGE_HINT = "write a BCP 47 tag, such as en or en-GB"

_STATEMENT_HINT = "a statement is a subject, a property and an object, and ends with a dot"
_HINTS = (  # by the parser's message; the first match holds
    (r"Unexpected end", "finish the last statement; if the file is cut off, get it again"),
    (r"Line jumps", r"close the quotes, or write the line break as \n"),
    (r"not a valid unicode|surrogate", r"write a character beyond U+FFFF as one \UXXXXXXXX"),
    (r"escape", r"write a backslash as \\"),
    (r"No scheme", "write the IRI in full, with its scheme"),
    (r"IRI (code point|percent)|Invalid character|Invalid host", IRI_HINT),
    (r"rdf:langString", 'write the literal with its tag, as in "chat"@fr'),
    (r"subtag|language", LANGUAGE_HINT),
    (r"followed by a dot|dot is expected", "put a dot before this, to end the statement"),
    (r"beginning of a prefix name", "write an IRI that has this character in full, in < and >"),
    (r"single triple", "put each statement on a line of its own"),
)
_GENERALIZED = r'\s*(?:"|(?:<[^<>]*>|_:\S+\s)\s*["_])'  # a line, up to its first misplaced term


def diagnose(error: SyntaxError | MemoryError, source: Source, format: Format) -> Fault:
    """The fault for a parser's error. Raises InputError for a syntax that is refused by name."""
    if isinstance(error, MemoryError):
        if "buffer" not in str(error):
            raise error
        message = f"{source.name} holds a name or a comment of more than the limit of 16 MiB"
        return Fault("too-large", message, hint="look for a quote or a < that is never closed")
    if isinstance(error, Rdf12Error):
        raise _rdf_12(error.msg, source)
    cause = cause_of(error)
    if error.lineno is None:
        return Fault("graph-syntax", f"{source.name}: invalid {format.value}: {cause}")
    at = Position(source, error.lineno, error.offset or 1)
    line = source.line(at.line)
    refuse_rdf_12(line, at._replace(column=1))
    hint = _hint_from_line(line, at.column, format) or hint_for(cause)
    return Fault("graph-syntax", f"invalid {format.value}: {cause}", at, hint)


def cause_of(error: SyntaxError | MemoryError) -> str:
    """The parser's message, without its position and cut to a readable length."""
    cause = re.sub(r"^Parser error [^:]*: ", "", error.args[0])
    cause = cause if len(cause) <= 200 else f"{cause[:100]}...{cause[-100:]}"
    return printable(cause)


def hint_for(cause: str) -> str:
    """The likely fix for a message of the parser."""
    if undeclared := re.match(r"The prefix (.*): has not been declared", cause):
        name = undeclared[1]
        return f"declare it first: @prefix {name}: <{STANDARD_PREFIXES.get(name, '...')}> ."
    return next((hint for pattern, hint in _HINTS if re.search(pattern, cause)), _STATEMENT_HINT)


def _hint_from_line(line: str, column: int, format: Format) -> str | None:
    if hint := hint_for_character(line[column - 1 : column]):
        return hint
    if format is Format.N_TRIPLES and re.fullmatch(_GENERALIZED, line[:column]):
        return "a literal as subject, or a property that is no IRI, needs `generalized=True`"
    return None


def _rdf_12(what: str, source: Source) -> InputError:
    if "triple term" in what:
        refuse_rdf_12(source.text, Position(source, 1, 1))
    positions = map(source.locate, ("--ltr", "--rtl"))
    return unsupported(what, next(filter(None, positions), None))
