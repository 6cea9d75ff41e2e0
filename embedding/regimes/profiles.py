"""The entailment profiles, one record each, and their order."""

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum, auto
from typing import Any

from rif.errors import Fault, InputError, Position
from rif.input.suggest import nearest, nearest_iri
from rif.model import Import
from rif.support.records import record

_ENTAILMENT = "http://www.w3.org/ns/entailment/"
_DRAFT = "http://www.w3.org/2007/rif-import-profile#"
_GENERIC = _DRAFT + "Generic"  # below all the others, so it asks for nothing


class Datatypes(Enum):
    """Which datatypes a profile knows as classes."""

    NONE = auto()
    XML_LITERAL = auto()  # and it may hold more than its values; under RDF 1.1, as EXACT
    RECOGNISED = auto()  # as far as the profile's own rules say
    EXACT = auto()  # each recognised one holds its values and nothing else


@record
class Profile:
    """An entailment profile: its axioms, its datatypes, its regime and its place in the order.

    `axioms`, `schemas` and `implicit` name files in `embedding.axioms`.

    A schema has an instance for each datatype that the profile knows. `regime` names a class in
    `embedding.regimes`. `names` are those of its IRIs, and `above` all lower profiles in the order.
    """

    name: str
    axioms: tuple[str, ...]
    datatypes: Datatypes = Datatypes.NONE
    schemas: tuple[str, ...] = ()
    implicit: tuple[str, ...] = ()
    regime: str = "base.Regime"
    has_rdf_axioms: bool = False  # so each property is an rdf:Property, and rdf:_n exist
    types_literals: bool = False  # a literal is an instance of the datatype it was written with
    knows_owl: bool = False  # owl:imports is followed, and owl:sameAs is equality
    promises_owl: bool = False  # what OWL entails and the rules miss is a gap
    is_direct: bool = False  # OWL is read by the Direct Semantics
    names: tuple[str, ...] = ()
    above: tuple[str, ...] = ()


_SIMPLE = Profile("simple", ("simple",), names=("Simple",))
_RDF = Profile(
    "rdf",
    ("simple", "rdf"),
    Datatypes.XML_LITERAL,
    schemas=("datatype-members",),
    has_rdf_axioms=True,
    names=("RDF",),
    above=("simple",),
)


def _extending(base: Profile, name: str, *axioms: str, **changes: Any) -> Profile:
    below = (*base.above, base.name)
    plain = replace(base, name=name, axioms=(*base.axioms, *axioms), above=below, names=())
    return replace(plain, **changes)


_RDFS = _extending(_RDF, "rdfs", "rdfs", names=("RDFS",))
_D = _extending(_RDFS, "d", datatypes=Datatypes.EXACT, names=("D",))
_D_STAR = _extending(
    _RDFS,
    "d-star",
    datatypes=Datatypes.RECOGNISED,
    schemas=("datatype-names",),
    regime="d_star.DStar",
    types_literals=True,
)
_OWL_RL = _extending(
    _SIMPLE,
    "owl-rl",
    "owl-rl",
    datatypes=Datatypes.RECOGNISED,
    schemas=("owl-datatype",),
    implicit=("dt-diff",),
    regime="owl_rl.OwlRl",
    knows_owl=True,
)
_OWL_DL = Profile(
    "owl-dl",
    ("owl-dl",),
    Datatypes.EXACT,
    schemas=("datatype-members",),
    regime="owl_dl.OwlDl",
    knows_owl=True,
    promises_owl=True,
    is_direct=True,
    names=("OWL-Direct", "OWL-DL"),
)
_OWL_DL_ANNOTATION = _extending(
    _OWL_DL, "owl-dl-annotation", regime="owl_dl.OwlDlAnnotation", names=("OWL-DL-annotation",)
)
_OWL_FULL = _extending(
    _OWL_RL,
    "owl-full",
    "rdf",
    "rdfs",
    "owl-full",
    datatypes=Datatypes.EXACT,
    regime="owl_full.OwlFull",
    has_rdf_axioms=True,
    promises_owl=True,
    names=("OWL-RDF-Based", "OWL-Full"),
    above=(*_D.above, "d", "owl-rl", "owl-dl", "owl-dl-annotation"),
)

PROFILES = {
    profile.name: profile
    for profile in (
        _SIMPLE,
        _RDF,
        _RDFS,
        _D,
        _D_STAR,
        _extending(_D_STAR, "pd-star", "pd-star"),
        _extending(_RDFS, "erdfs", "erdfs", regime="erdfs.Extensional"),
        _OWL_RL,
        _OWL_FULL,
        _OWL_DL,
        _OWL_DL_ANNOTATION,
    )
}
_BY_IRI = {
    namespace + name: profile
    for namespace in (_DRAFT, _ENTAILMENT)
    for profile in PROFILES.values()
    for name in profile.names
}


def profile_named(name: str, at: Position | None = None) -> Profile:
    """The profile with this short name or IRI. Raises `InputError` if there is none."""
    if profile := PROFILES.get(name.lower()) or _BY_IRI.get(name):
        return profile
    official = [iri for iri in _BY_IRI if iri.startswith(_ENTAILMENT)]
    meant = nearest_iri(name, official) if ":" in name else nearest(name, PROFILES)
    hint = f"did you mean {meant}?" if meant else f"the profiles are {', '.join(PROFILES)}"
    raise InputError(Fault("unknown-profile", f"{name} is no known profile", at, hint))


def highest(imports: Iterable[Import]) -> Profile | None:
    """The profile that governs these imports (RIF RDF and OWL Compatibility, section 5.2)."""
    named = {
        profile_named(directive.profile, directive.at): directive
        for directive in imports
        if directive.profile not in (None, _GENERIC) and directive.profile
    }
    tops = [p for p in named if not any(p.name in other.above for other in named)]
    if len(tops) > 1:
        message = f"the imports name the profiles {tops[0].name} and {tops[1].name}"
        message += ", and neither is the higher"
        hint = f"import one of the graphs under <{_ENTAILMENT}OWL-RDF-Based>, or all under one"
        raise InputError(Fault("profile-order", message, named[tops[1]].at, hint))
    return tops[0] if tops else None
