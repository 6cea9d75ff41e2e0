"""The messages and hints for syntax errors in the presentation syntax."""

import unicodedata
from collections.abc import Collection, Mapping

from rif.errors import Fault, InputError, Position
from rif.input.suggest import nearest
from rif.syntax.normalise import production_rule

_PRD_WORDS = {"If", "Then", "Do", "Not", "INeg", "Assert", "Retract", "Modify", "Execute", "New"}
KEYWORDS = ("Document", "Group", "Forall", "Exists", "And", "Or", "External", "List")
_DIRECTIVES = {
    "Prefix": "Prefix(ex <http://example.org/>)",
    "Base": "Base(<http://example.org/>)",
    "Import": "Import(<location>) or Import(<location> <profile>)",
}
_RULE_FORM = "a rule is written 'conclusion :- condition'"
_COMPARISON = "compare with a built-in, such as External(pred:numeric-less-than(?x 3))"
_ARITHMETIC = "compute with a built-in, such as External(func:numeric-add(?x 1))"
_COMMENT = "a comment is a whole line that begins with '#'"
_STRAY_HINTS = {
    "=>": _RULE_FORM,
    "<-": _RULE_FORM,
    "<=": f"{_RULE_FORM}; {_COMPARISON}",
    "!=": "use External(pred:literal-not-identical(?x ?y)), or pred:numeric-not-equal",
    "//": _COMMENT,
    "/*": _COMMENT,
    "^^": "a datatype is an <iri> or a prefixed name, and follows a quoted string",
    "%": _COMMENT,
    ">": _COMPARISON,
    "<": f"an IRI ends with '>' and holds no space (write %20); {_COMPARISON}",
    "+": _ARITHMETIC,
    "*": _ARITHMETIC,
    "-": f"a slot is written 'key -> value'; {_ARITHMETIC}",
    "/": "a name with '/' is written in full, between < and >",
    ".": "rules and facts do not end with a full stop",
    ";": "separate the parts with spaces only",
    "&": "a conjunction is written And(a b)",
    "{": "use round brackets",
    "?": "a variable is '?' and a name, with no space between",
    "@": 'a language tag follows its string, as in "chat"@fr; declare a prefix with Prefix(...)',
    "\u2192": "write the arrow as '->'",
    "\u2190": _RULE_FORM,
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "write a plain hyphen, '-'"),
    **dict.fromkeys("'\u2018\u2019", 'a string stands between straight double quotes, "..."'),
    **dict.fromkeys("\u201c\u201d\u201e\xab\xbb", 'replace the curly quotes with straight ones, "'),
}
_TERMINALS = {
    "CONST": "a constant",
    "VAR": "a variable",
    "NAME": "an argument name",
    "_LPAR": "'('",
    "_EQUAL": "'='",
    "_MEMBER": "'#'",
    "_SUBCLASS": "'##'",
    "_LSQB": "'['",
    "_ARROW": "'->'",
    "_IF": "':-'",
    "_BAR": "'|'",
    "_RPAR": "')'",
    "_RSQB": "']'",
    "_RNOTE": "'*)'",
    "$END": "the end of the text",
}
_STARTS = {"FORALL": "a rule, a fact", "AND": "a formula", "LIST": "a term"}


def unexpected(terminal: str, lexeme: str, expected: Collection[str], at: Position) -> Fault:
    """The fault of a token that the grammar does not allow here."""
    wanted = [words for start, words in _STARTS.items() if start in expected][:1]
    covered = ("CONST", "VAR") if wanted else ()
    wanted += [
        words for name, words in _TERMINALS.items() if name in expected and name not in covered
    ]
    choices = " or ".join(filter(None, [", ".join(wanted[:-1]), wanted[-1]]))
    found = f"'{_shortened(lexeme)}'" if lexeme else "the end of the text"
    return Fault("syntax", f"expected {choices}, but found {found}", at, _hint(terminal, expected))


def _hint(terminal: str, expected: Collection[str]) -> str | None:
    if "_EQUAL" in expected and "AND" not in expected and "_RSQB" not in expected:
        if terminal == "_LPAR":
            return "only a constant takes arguments; for a variable property write ?s[?p -> ?o]"
        return "a term alone is no formula: write p(), a[p -> v], a # C or a = b"
    if terminal == "_ARROW" and "_RPAR" in expected:
        if "FORALL" in expected or "AND" in expected or "_IF" in expected:
            return _RULE_FORM
        return "an argument name is a plain word, as in ex:p(size -> 1); name all arguments or none"
    if terminal == "NAME" or ("NAME" in expected and "LIST" not in expected):
        return "name all the arguments or none"
    if "_ARROW" in expected:
        return "a slot is written 'key -> value'; repeat the key for a second value"
    if terminal in ("FORALL", "GROUP", "_IF"):
        return "a rule cannot stand inside a formula: is a ')' missing before it?"
    if terminal in ("IMPORT", "DOCUMENT"):
        return "the order is Document(Base(...) Prefix(...) Import(...) Group(...))"
    if terminal == "_LPAR":
        return "round brackets do not group formulas: write And(...) or Or(...)"
    if terminal in ("_MEMBER", "_SUBCLASS"):
        return _COMMENT
    if "LIST" not in expected and "VAR" in expected:
        return "a quantifier is written Forall ?x ?y (...), with its formula in brackets"
    if terminal == "_COMMA" or ("_RPAR" in expected and "CONST" not in expected):
        return "several formulas are joined with And(...); is a ')' missing?"
    return None


def bare_word(word: str, at: Position, in_annotation: bool) -> InputError:
    """The error for a word that is no keyword, with a guess at what was meant."""
    if word in _DIRECTIVES:
        hint = f"write {_DIRECTIVES[word]}; in an IRI, a space is %20"
        return InputError(Fault("syntax", f"this {word} directive is malformed", at, hint))
    if in_annotation:
        hint = f'an annotation holds an IRI and frames: (* _n[rdfs:comment -> "..."] *); {_COMMENT}'
    elif word in _PRD_WORDS or word == "such":
        return production_rule("'such that'" if word == "such" else f"'{word}'", at)
    elif word.lower() in ("not", "naf", "neg"):
        hint = "RIF-BLD has no negation"
    elif word in ("true", "false"):
        hint = f'write "{word}"^^xsd:boolean'
    elif keyword := nearest(word, [*KEYWORDS, *_DIRECTIVES], cutoff=0.8):
        hint = f"did you mean {keyword}(...)?"
    else:
        hint = (
            f'write ex:{word} or <{word}> for an IRI, _{word} for a local name, ?{word} or "{word}"'
        )
    return InputError(Fault("syntax", f"'{word}' is no keyword, constant or variable", at, hint))


def stray(text: str, offset: int, at: Position) -> Fault:
    """The fault of a character that begins no token."""
    character, before = text[offset], text[offset - 1 : offset]
    if character == '"':
        hint = "add the closing '\"'; a quote inside a string is written \\\""
        return Fault("unclosed-string", "this string is never closed", at, hint)
    if character.isspace() or not character.isprintable():
        name = unicodedata.name(character, "control character").lower()
        message = f"unexpected {name} (U+{ord(character):04X})"
        return Fault("syntax", message, at, "replace it with an ordinary space, or remove it")
    joins = character.isalnum() or character in "_:" or text[offset : offset + 2][1:].isdigit()
    if joins and (before.isalnum() or before in ("_", ".")):
        hint = f'separate terms with a space; write a date as "2020-01-31"^^xsd:date; {_ARITHMETIC}'
        return Fault("syntax", f"'{character}' cannot continue the term before it", at, hint)
    mark = text[offset : offset + 2] if text[offset : offset + 2] in _STRAY_HINTS else character
    return Fault("syntax", f"unexpected '{mark}'", at, _STRAY_HINTS.get(mark))


def unclosed(opener: str, closer: str, at: Position) -> Fault:
    """The fault of a bracket that is never closed."""
    hint = f"add the missing '{closer}'; it may belong to a bracket inside this one"
    return Fault("unbalanced", f"this '{opener}' is never closed", at, hint)


def unopened(closer: str, at: Position) -> Fault:
    """The fault of a closing bracket when none is open."""
    return Fault(
        "unbalanced", f"this '{closer}' closes nothing", at, "remove it, or an earlier one"
    )


def mismatched(opener: str, closer: str, opened: Position, found: str, at: Position) -> Fault:
    """The fault of a closing bracket of another kind than the open one."""
    place = f"line {opened.line}, column {opened.column}"
    message = f"found '{found}', but the '{opener}' at {place} is still open"
    return Fault("unbalanced", message, at, f"close it with '{closer}'")


def undeclared(prefix: str, at: Position, known: Mapping[str, str]) -> Fault:
    """The fault of an undeclared prefix, with the nearest known one as a hint."""
    hint = f"declare it: Prefix({prefix or ':'} <http://example.org/>)"
    if prefix == "_":
        hint = "RIF has no blank nodes: write _name for a local constant, or use Exists in a goal"
    elif near := nearest(prefix, known):
        hint = f"did you mean '{near}'? If not, {hint}"
    return Fault("undeclared-prefix", f"the prefix '{prefix}' is not declared", at, hint)


def _shortened(lexeme: str) -> str:
    text = " ".join(lexeme.split())
    return text if len(text) <= 40 else text[:37] + "..."
