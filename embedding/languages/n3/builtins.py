"""The properties that N3 reasoners compute, and that therefore are never ordinary triples."""

from collections.abc import Mapping

from rif.builtins import Registry
from rif.input.formats import LOG
from rif.vocabulary import FUNC, PRED, SWAP

_EULER = "http://eulersharp.sourceforge.net/2003/03swap/log-rules#"

NAMESPACES: Mapping[str, str] = {  # by their customary prefixes
    **{
        name: f"{SWAP}{name}#"
        for name in ("crypto", "graph", "list", "log", "math", "os", "string", "time")
    },
    "e": _EULER,
    "func": FUNC,
    "pred": PRED,
}
_STARTS = tuple(NAMESPACES.values())

IMPLIES = LOG + "implies"
IMPLIED_BY = LOG + "isImpliedBy"
EQUAL_TO = LOG + "equalTo"

# These deny a formula, or depend on what is not known.
NEGATIONS = frozenset(
    [
        *(LOG + name for name in ("notIncludes", "collectAllIn", "forAllIn", "ifThenElseIn")),
        *(LOG + name for name in ("callWithOptional", "onNegativeSurface")),
        *(_EULER + name for name in ("findall", "optional")),
    ]
)
ON_FORMULAS = frozenset(
    LOG + name for name in ("includes", "conclusion", "conjunction", "parsedAsN3", "supports")
)
# These read or write something outside the premises.
OUTWARD = (
    *(LOG + name for name in ("semantics", "content", "outputString")),
    *(NAMESPACES["time"] + name for name in ("localTime", "gmTime")),
    NAMESPACES["os"],
)


def is_builtin(term: object, builtins: Registry) -> bool:
    """Whether the term is an IRI in a namespace of built-ins, or names a user's own."""
    return isinstance(term, str) and (term.startswith(_STARTS) or term in builtins.own)


def is_supported(builtin: str, builtins: Registry) -> bool:
    """Whether rules may call this built-in."""
    return builtin == EQUAL_TO or builtins.get(builtin) is not None


def customary_name(builtin: str) -> str:
    """A built-in's IRI with its customary prefix, for a message."""
    if not builtin.startswith(_STARTS):  # a user's own
        return f"<{builtin}>"
    prefix = next(name for name, start in NAMESPACES.items() if builtin.startswith(start))
    return f"{prefix}:{builtin.removeprefix(NAMESPACES[prefix])}"
