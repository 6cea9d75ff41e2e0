"""Property paths over the entailed triples (section 18.4). Each property is asked for once."""

from collections.abc import Callable
from typing import NamedTuple, assert_never

import numpy as np

from combination.sparql import algebra as a
from combination.sparql.solutions import Joiner, Rows, distinct, union
from combination.sparql.terms import Terms
from rif.engine import rows
from rif.engine.rows import CHUNK, Ids
from rif.model import Var

_ALWAYS_MERGE = 512  # pairs
_S, _P, _O = map(Var, "spo")


class _Steps(NamedTuple):
    """A path joins the pairs `s` and `o`, and besides each node to itself, `stays` times."""

    pairs: Rows
    stays: int = 0


class Paths:
    """An evaluator of property paths over one graph."""

    def __init__(
        self,
        match: Callable[[tuple[a.Triple, ...]], Rows],
        given_nodes: Callable[[], Rows],
        terms: Terms,
        joiner: Joiner,
    ) -> None:
        self._match, self._given_nodes = match, given_nodes
        self._terms, self._joiner = terms, joiner

    def solve(self, route: a.Route, outer: Rows) -> Rows:
        """All the solutions that can join `outer`, and perhaps others."""
        subject, path, value = route.subject, route.path, route.object
        if self._unboundness(value, outer) < self._unboundness(subject, outer):
            subject, path, value = value, a.Inverse(path), subject
        starts = None
        if not isinstance(subject, Var):
            starts = self._terms.numbers([subject])
        elif self._unboundness(subject, outer) == 1:
            starts = np.unique(self._terms.identity(outer[subject.name]))
        found, stays = self._steps(path, starts, is_backward=False)
        if stays:
            same = self._node_loops(starts) if isinstance(subject, Var) else _loops(starts)
            found = union([found, *[same] * stays])
        identity = self._terms.identity
        if not isinstance(value, Var):
            found = found.where(identity(found["o"]) == identity(self._terms.numbers([value])))
        elif value == subject:
            found = found.where(identity(found["o"]) == identity(found["s"]))
        ends = (subject, found["s"]), (value, found["o"])
        columns = {end.name: column for end, column in ends if isinstance(end, Var)}
        return Rows(columns, found.length, found.gaps)

    @staticmethod
    def _unboundness(end: a.Slot, outer: Rows) -> int:
        return 0 if not isinstance(end, Var) else 1 if (outer[end.name] >= 0).all() else 2

    def _node_loops(self, among: Ids | None) -> Rows:
        """The path of length zero at each subject and object of the entailed triples."""
        if among is not None and np.isin(among, self._given_nodes()["node"]).all():
            return _loops(among)
        triples = self._match(((_S, _P, _O),))
        ends = np.concatenate([triples["s"], triples["o"], self._given_nodes()["node"]])
        nodes = np.unique(self._terms.identity(ends))
        nodes = nodes if among is None else np.intersect1d(nodes, among)
        return _loops(nodes).lacking(triples.gaps)

    def _steps(self, path: a.Path, starts: Ids | None, is_backward: bool) -> _Steps:
        """The pairs that begin in `starts`, or all of them."""
        match path:
            case a.Inverse(inner):
                return self._steps(inner, starts, not is_backward)
            case a.Alternative(ways):
                parts = [self._steps(way, starts, is_backward) for way in ways]
                return _Steps(union([part.pairs for part in parts]), sum(p.stays for p in parts))
            case a.Chain(steps):
                first, *others = reversed(steps) if is_backward else steps
                found = self._steps(first, starts, is_backward)
                for step in others:
                    found = self._continued(found, step, starts, is_backward)
                return found
            case a.Repeated(inner, modifier):
                pairs, stays = self._steps(inner, starts if modifier == "?" else None, is_backward)
                identity = self._terms.identity
                pairs = (
                    distinct(pairs, identity) if modifier == "?" else self._closed(pairs, starts)
                )
                if modifier == "+" and not stays:
                    return _Steps(pairs)
                return _Steps(pairs.where(identity(pairs["s"]) != identity(pairs["o"])), 1)
            case a.AllBut(properties):
                triples = self._match(((_S, _P, _O),))
                triples = triples.where(~np.isin(triples["p"], self._terms.numbers(properties)))
            case str():
                triples = self._match(((_S, path, _O),))
            case _:
                assert_never(path)
        s, o = (triples[name] for name in ("os" if is_backward else "so"))
        return _Steps(self._from(Rows({"s": s, "o": o}, len(s), triples.gaps), starts))

    def _from(self, pairs: Rows, starts: Ids | None) -> Rows:
        if starts is None:
            return pairs
        return pairs.where(np.isin(self._terms.identity(pairs["s"]), self._terms.identity(starts)))

    def _continued(self, so_far: _Steps, step: a.Path, starts: Ids | None, back: bool) -> _Steps:
        before, stays = so_far
        reached = None if starts is None else np.concatenate([before["o"], starts])
        after, later_stays = self._steps(step, reached, back)
        through = self._joiner.join(
            Rows({"s": before["s"], "middle": before["o"]}, before.length, before.gaps),
            Rows({"middle": after["s"], "o": after["o"]}, after.length, after.gaps),
        )
        parts = [through.only("so"), *[before] * later_stays, *[self._from(after, starts)] * stays]
        return _Steps(union(parts), stays * later_stays)

    def _closed(self, edges: Rows, starts: Ids | None) -> Rows:
        """The transitive closure, breadth first from all the starts at once."""
        identity = self._terms.identity
        links = rows.distinct([identity(edges["s"]), identity(edges["o"])], edges.length)
        first = self._from(edges, starts)
        new = rows.distinct([identity(first["s"]), identity(first["o"])], first.length)
        known: list[rows.Keys] = []  # sorted runs, each under half as long as the one before
        while len(new):
            known.append(new)
            while len(known) > 1 and len(known[-2]) <= max(2 * len(known[-1]), _ALWAYS_MERGE):
                known[-2:] = [np.sort(np.concatenate(known[-2:]), kind="stable")]
            sources, ends = rows.unpack(new, 2)
            lows, highs = rows.ranges(links, 2, [ends], len(ends))
            found = [new[:0]]
            for indexes, onward in rows.expand(lows, highs - lows, CHUNK):
                self._joiner.check()
                targets = rows.column(links[onward], 2, 1)
                keys = rows.distinct([sources[indexes], targets], len(indexes))
                for run in known:
                    keys = keys[~rows.locate(run, keys)[1]]
                found.append(keys)
            new = np.unique(np.concatenate(found))
        s, o = rows.unpack(np.concatenate([new, *known]), 2)
        pairs = self._as_spelt(Rows({"s": s, "o": o}, len(s), edges.gaps), edges, starts)
        if starts is None:
            return _reversed(self._as_spelt(_reversed(pairs), _reversed(edges), None))
        return pairs

    def _as_spelt(self, pairs: Rows, edges: Rows, starts: Ids | None) -> Rows:
        """The pairs of a closure, with a literal in `o` as the last edge to it has it."""
        identity = self._terms.identity
        last = edges.where(edges["o"] != identity(edges["o"]))
        if not last.length:
            return pairs
        through = self._joiner.join(
            Rows({"s": pairs["s"], "middle": pairs["o"]}, pairs.length),
            Rows({"middle": last["s"], "o": last["o"]}, last.length),
        )
        return distinct(union([self._from(last, starts), through.only("so"), pairs]), identity)


def _reversed(pairs: Rows) -> Rows:
    return Rows({"s": pairs["o"], "o": pairs["s"]}, pairs.length, pairs.gaps)


def _loops(nodes: Ids | None) -> Rows:
    assert nodes is not None
    return Rows({"s": nodes, "o": nodes}, len(nodes))
