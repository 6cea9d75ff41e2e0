"""The name that a misspelt one was likely meant to be."""

from collections.abc import Iterable


def nearest(name: str, known: Iterable[str], *, cutoff: float = 0.6) -> str | None:
    """The most similar known name, whatever its letter case, if any is similar enough."""
    from difflib import get_close_matches

    folded = {candidate.lower(): candidate for candidate in sorted(known)}
    matches = get_close_matches(name.lower(), folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def nearest_iri(iri: str, known: Iterable[str]) -> str | None:
    """The known IRI with the most similar last segment, which also fixes a wrong namespace."""
    by_segment = {_last_segment(candidate): candidate for candidate in sorted(known)}
    segment = nearest(_last_segment(iri), by_segment, cutoff=0.75)
    return None if segment is None else by_segment[segment]


def _last_segment(iri: str) -> str:
    return iri[max(map(iri.rfind, "#/:")) + 1 :]
