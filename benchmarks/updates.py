"""Run as a process of its own: times the closure of a graph, and then updates of 100 triples.

Each update is timed up to the new fixpoint, which a question about every triple waits for.
"""

import random
import sys
import warnings
from pathlib import Path
from statistics import median
from time import perf_counter

from rdflib import Graph

from combination import Combination

_BATCHES, _TRIPLES, _SCHEMA_LINES = 7, 100, 200


def main(path: Path) -> None:
    lines, rng = path.read_text("utf-8").splitlines()[_SCHEMA_LINES:], random.Random(1)
    texts = ("\n".join(rng.sample(lines, _TRIPLES)) for _ in range(_BATCHES))
    batches = [list(Graph().parse(data=text, format="nt")) for text in texts]
    del lines
    warnings.simplefilter("ignore")
    started = perf_counter()
    combination = Combination(path, profile="owl-rl")
    before = _settled(combination)
    seconds: dict[str, list[float]] = {"closure": [perf_counter() - started]}
    for batch in batches:
        for update in (combination.remove, combination.add):
            started = perf_counter()
            update(batch)
            after = _settled(combination)
            seconds.setdefault(update.__name__, []).append(perf_counter() - started)
        if after != before:
            sys.exit(f"the closure has {after} facts after an update and its undoing, not {before}")
    print(*(median(seconds[name]) for name in ("closure", "add", "remove")))


def _settled(combination: Combination) -> int:
    """The number of frames. `closure` itself would spend its time on making rdflib terms."""
    frames = combination._problem.knowledge_base().reasoner.frames(brief=True)
    runs = frames.run.chainer.store.all_runs()
    return sum(len(run) for (predicate, _), run in runs if predicate == frames.atom.predicate)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
