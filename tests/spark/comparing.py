"""Closures on Spark, held to those of the local engine."""

import re
from collections import Counter, defaultdict
from itertools import count
from pathlib import Path

import pyoxigraph as ox

from rif.datatypes import SUPPORTED_DATATYPES, parse_value, spell
from rif.vocabulary import XS_STRING
from tests.support import rif, turtle, write

MASTER = "local-cluster[2,1,1024]"

_folders = count()


def ntriples(text, name="data.nt"):
    """Write these triples of Turtle as N-Triples."""
    triples = ox.parse(turtle(text), ox.RdfFormat.TURTLE)
    return write(name, ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES))


def on_spark(*args):
    """The result of the command, and the lines of its folder if it wrote one."""
    folder = Path(f"closure{next(_folders)}")
    result = rif("closure", *args, "--spark", MASTER, "-o", folder, "--stats")
    print(result.err)
    assert not list(Path().glob("*.work-*"))
    if not folder.exists():
        return result, None
    assert (folder / "_SUCCESS").exists()
    parts = (part.read_text() for part in folder.glob("part-*"))
    return result, [line for part in parts for line in part.split("\n") if line]


def rounds(result):
    return int(re.search(r"^rounds +(\d+)", result.err, re.MULTILINE)[1])


def same_closure(*args, by_value=False):
    """Asserts that both engines give the same exit code and lines, and gives those of Spark.

    With `by_value`, the forms of one value count as one, since Spark does not trace them.
    """
    local = rif("closure", *args)
    result, lines = on_spark(*args)
    assert result.code == local.code, (result, local.err)
    both = lines or [], local.out.split("\n")[:-1]
    ours, theirs = map(_unlabelled, map(_canonical, both) if by_value else both)
    extra, missing = sorted(ours - theirs)[:10], sorted(theirs - ours)[:10]
    assert not extra + missing, f"extra: {extra}, missing: {missing}"
    return result, lines


def _canonical(lines):
    def spelt(found):
        value = parse_value(*found.groups()) if found[2] in SUPPORTED_DATATYPES else None
        lexical, datatype = found.groups() if value is None else spell(value)
        return f'"{lexical}"' + f"^^<{datatype}>" * (datatype != XS_STRING) + " ."

    return [*{re.sub(r'"([^"]*)"\^\^<([^>]*)> \.$', spelt, line) for line in lines}]


def _unlabelled(lines):
    """With each blank node named by its surroundings, three steps deep."""
    plain = Counter(line for line in lines if "_:" not in line)
    triples = [line.removesuffix(" .").split(" ", 2) for line in lines if "_:" in line]
    names = {term: "_:" for triple in triples for term in triple if term.startswith("_:")}
    for _ in range(3):
        around = defaultdict(list)
        for triple in triples:
            for place, term in enumerate(triple):
                around[term].append((place, *(names.get(other, other) for other in triple)))
        names = {term: f"_:{hash(tuple(sorted(around[term])))}" for term in names}
    return plain + Counter(" ".join(names.get(t, t) for t in triple) for triple in triples)
