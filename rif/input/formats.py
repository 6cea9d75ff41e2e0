"""The formats of documents: their names and extensions, and those that are refused by name."""

import re
from enum import Enum

from rif.errors import Fault, InputError, Position
from rif.vocabulary import RDF, RIF

LOG = "http://www.w3.org/2000/10/swap/log#"  # of N3's implication


class Format(Enum):
    """A syntax that is read. Its value is its name in messages."""

    RIF_PS = "RIF presentation syntax"
    RIF_XML = "RIF/XML"
    N3 = "N3"
    SWRL = "SWRL"
    TURTLE = "Turtle"
    N_TRIPLES = "N-Triples"
    N_QUADS = "N-Quads"
    TRIG = "TriG"
    RDF_XML = "RDF/XML"
    JSON_LD = "JSON-LD"
    OWL_XML = "OWL/XML"
    OWL_FUNCTIONAL = "OWL functional syntax"

    @property
    def is_graph(self) -> bool:
        """Whether a document of this format is read as a graph, and not as rules."""
        return self not in (Format.RIF_PS, Format.RIF_XML, Format.N3, Format.SWRL)


# For each format: the names that it is read by, the extensions that suggest it, and the names
# that a graph is written in it by. Most .n3 files hold no rule, so that extension suggests Turtle.
_TABLE = {
    Format.RIF_PS: ("ps rifps", "rifps ps", ""),
    Format.RIF_XML: ("rifxml rif", "rif", ""),
    Format.N3: ("n3", "", ""),
    Format.SWRL: ("swrl", "swrl", ""),
    Format.N_TRIPLES: ("ntriples nt", "nt", "ntriples n-triples nt"),
    Format.TURTLE: ("turtle ttl", "ttl n3", "turtle ttl"),
    Format.RDF_XML: ("rdfxml rdf", "rdf rdfs owl", "rdfxml xml rdf owl"),
    Format.JSON_LD: ("jsonld json", "jsonld json", "jsonld json-ld json"),
    Format.N_QUADS: ("nquads nq", "nq", "nquads n-quads nq"),
    Format.TRIG: ("trig", "trig", "trig"),
    Format.OWL_XML: ("owlxml owx", "owx", ""),
    Format.OWL_FUNCTIONAL: ("functional ofn", "ofn", ""),
}
FORMAT_NAMES, _EXTENSIONS, GRAPH_FORMATS = (
    {word: format for format, row in _TABLE.items() for word in row[column].split()}
    for column in range(3)
)
# The extensions under which each kind of import is looked for, in order of preference.
IMPORT_EXTENSIONS = {
    "rules": "rifps rif ps xml",
    "graph": "ttl nt rdf owl rdfs xml jsonld trig nq n3 owx ofn",
    "context": "jsonld json",
}
TURTLE_FAMILY = (Format.N_TRIPLES, Format.N_QUADS, Format.TURTLE, Format.TRIG)

_REFUSALS = {
    "HTML": "this may be an error page or a page about the file; download the raw file",
    "OWL Manchester syntax": "save the ontology as Turtle, RDF/XML, OWL/XML or functional syntax",
    "an RDF 1.2 triple term": "describe the statement with rdf:subject, rdf:predicate, rdf:object",
    "an RDF 1.2 base direction": "keep the language tag alone",
    "XML that is neither RIF nor RDF": f"the root must be in the namespace {RIF} or {RDF}",
    "binary data": "give a RIF document or an RDF graph as text",
}


def extension_of(name: str) -> str:
    """A file name's extension, in lower case and without that of a compression."""
    extension = re.search(r"\.(\w+?)(?:\.(?:gz|bz2|xz))?$", name.lower())
    return extension[1] if extension else ""


def format_named_by(name: str) -> Format | None:
    """The format that a file's extension suggests."""
    return _EXTENSIONS.get(extension_of(name))


def format_called(name: str) -> Format:
    """The format that a user asks for, in any case and with any hyphens."""
    if format := FORMAT_NAMES.get(re.sub("[-_/]", "", name.lower())):
        return format
    firsts = {format: known for known, format in reversed(FORMAT_NAMES.items())}
    hint = f"the formats are {', '.join(sorted(firsts.values()))}"
    raise InputError(Fault("option", f"{name!r} is no format that is read", hint=hint))


def unsupported(what: str, at: Position | None) -> InputError:
    """The refusal of a syntax that is known by name."""
    return InputError(Fault("unsupported-format", f"cannot read {what}", at, _REFUSALS[what]))
