"""The facts as RDF triples, with the omissions and lexical forms of a local closure."""

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from combination.spark import keys
from combination.spark.data import TRIPLE, Data
from combination.spark.dataframes import begins, frame_of, sized
from combination.spark.keys import Keys, key_of, term_of
from combination.spark.parsing import LEXICAL_FORM
from combination.spark.patterns import FRAME, TYPE_KEY
from combination.spark.rounds import Rounds
from embedding.rdf.write.order import unwritable
from embedding.reasoning.axiomatic_triples import (
    SAME_AS,
    holds_of_anything,
    of_the_empty_graph,
    universal_classes,
)
from embedding.regimes.semantics import CONTAINER_PREFIX, Semantics
from rif.errors import Fault, warn
from rif.terms import Iri

_CELLS = ["c1", "c2", "c3"]  # property, subject, object


def derived_triples(
    rounds: Rounds, data: Data, semantics: Semantics, everything: bool
) -> DataFrame:
    """The triples that were not given, as keys with the chosen lexical forms."""
    frames = rounds.store.derived.where(f"c0 = '{FRAME}'").select(*_CELLS)
    if rounds.names:
        frames = rounds.names.spread(frames, _CELLS)
    frames = frames.where(
        f"{begins('c1', keys.IRI, keys.ILLEGAL_IRI)} and not {begins('c3', keys.WITNESS)}"
        f" and not {begins('c2', keys.WITNESS, keys.VALUE, keys.OPAQUE)}"
    )
    if not everything:
        frames = _less_trivial(frames, rounds, semantics)
    if rounds.names:
        frames = frames.join(sized(data.given, len(data.counts)), _CELLS, "left_anti")
    return _respelt(frames, data) if data.counts.estimate((LEXICAL_FORM,)) else frames


def as_tokens(triples: DataFrame, blank_prefix: str) -> DataFrame:
    """Triples of keys as N-Triples tokens.

    What RDF has no term for, and a blank node that the driver has read, gets a new label.
    """

    def token(cell: str) -> str:
        is_unlabelled = begins(cell, keys.SCOPED_BLANK, keys.LOCAL, keys.PENDING)
        return (
            f"case when {is_unlabelled} then concat('_:{blank_prefix}t', sha2({cell}, 224))"
            f" when {begins(cell, keys.OPAQUE)} then substring({cell}, 2) else {cell} end"
        )

    return triples.selectExpr(*map(token, ("c2", "c1", "c3"))).toDF(*TRIPLE)


def _less_trivial(frames: DataFrame, rounds: Rounds, semantics: Semantics) -> DataFrame:
    known = sorted(rounds.driver.terms | rounds.roots.keys())
    containers = (Iri(key[1:-1]) for key in known if key.startswith(f"<{CONTAINER_PREFIX}"))
    trivial = of_the_empty_graph(semantics.theory(), containers)
    key, subject, value = map(sql.col, _CELLS)
    classes = [*map(key_of, universal_classes(trivial))]
    frames = frames.where(~((key == TYPE_KEY) & value.isin(classes)))
    if holds_of_anything(trivial, SAME_AS, None):
        frames = frames.where(~((key == key_of(SAME_AS)) & (subject == value)))
    names = Keys(trivial.dictionary)
    if rows := [row for table in trivial.tables() for row in names.rows(*table)]:
        table = frame_of(frames.sparkSession, rows, len(_CELLS)).toDF(*_CELLS)
        frames = frames.join(sql.broadcast(table), _CELLS, "left_anti")
    return frames


def check_rare_terms(frames: DataFrame) -> None:
    """Reject an IRI that cannot be written, and warn of terms that RDF cannot express."""

    def having(*kinds: str) -> DataFrame:
        return frames.where(" or ".join(begins(cell, *kinds) for cell in _CELLS))

    for row in having(keys.ILLEGAL_IRI).take(1):
        iri = term_of(next(key for key in row if key[0] == keys.ILLEGAL_IRI))
        assert isinstance(iri, Iri)
        hint = "make the IRI absolute, and percent-encode what an IRI cannot hold"
        raise unwritable(f"cannot write the IRI {iri.text!r}", hint)
    if count := having(keys.LOCAL, keys.PENDING).count():
        message = f"{count:,} of the triples hold a local constant, or a call with no value"
        warn(Fault("no-rdf-term", message, hint="each is written as a blank node"))


def _respelt(frames: DataFrame, data: Data) -> DataFrame:
    """A value that was given only in non-canonical lexical forms takes the least."""
    rows = data.counts.estimate((LEXICAL_FORM,))
    least = data.lexical_forms.groupBy("key").agg(sql.expr("min_by(token, rank) as token"))
    terms = data.written.selectExpr(f"explode(array({', '.join(_CELLS)})) as key")
    canonical = terms.join(sized(least.select("key"), rows), "key", "left_semi").distinct()
    chosen = least.join(sized(canonical, rows), "key", "left_anti")
    joined = frames.join(sized(chosen, rows), sql.expr("c3 = key"), "left")
    return joined.selectExpr("c1", "c2", "coalesce(token, c3) as c3")
