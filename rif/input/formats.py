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


_EXTENSIONS = {
    "rifps": Format.RIF_PS,
    "ps": Format.RIF_PS,
    "rif": Format.RIF_XML,
    "swrl": Format.SWRL,
    "ttl": Format.TURTLE,
    "n3": Format.TURTLE,  # most such files hold no rule
    "nt": Format.N_TRIPLES,
    "nq": Format.N_QUADS,
    "trig": Format.TRIG,
    "rdf": Format.RDF_XML,
    "rdfs": Format.RDF_XML,
    "owl": Format.RDF_XML,
    "jsonld": Format.JSON_LD,
    "json": Format.JSON_LD,
    "owx": Format.OWL_XML,
    "ofn": Format.OWL_FUNCTIONAL,
}
FORMAT_NAMES = {
    **dict.fromkeys(("ps", "rifps"), Format.RIF_PS),
    **dict.fromkeys(("rifxml", "rif"), Format.RIF_XML),
    **dict.fromkeys(("turtle", "ttl"), Format.TURTLE),
    **dict.fromkeys(("ntriples", "nt"), Format.N_TRIPLES),
    **dict.fromkeys(("nquads", "nq"), Format.N_QUADS),
    **dict.fromkeys(("rdfxml", "rdf"), Format.RDF_XML),
    **dict.fromkeys(("jsonld", "json"), Format.JSON_LD),
    **dict.fromkeys(("owlxml", "owx"), Format.OWL_XML),
    **dict.fromkeys(("functional", "ofn"), Format.OWL_FUNCTIONAL),
    "trig": Format.TRIG,
    "n3": Format.N3,
    "swrl": Format.SWRL,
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
