"""The fast path changes no tree, position, warning or fault."""

import random
import warnings

import pytest

from rif import model
from rif.errors import InputError
from rif.input.source import Format, Source
from rif.syntax import read
from rif.syntax.presentation import fast_reader
from tests.rif.syntax.texts import BASE, EX
from tests.support import ROOT

LEAVES = [
    *(
        "?x",
        "?y-1",
        "?1",
        "ex:a",
        "ex:a.b-c",
        ":d",
        "ex:1",
        "_l",
        "<a#b>",
        "<http://e/>",
        "1",
        "-2",
    ),
    *("1.5", '"a b"', '""', '"(#"@en-GB', '"1"^^xs:int', '"r"^^rif:iri', '"a"^^<t>', '"é"'),
]
ODD = [
    *(
        '?"a"',
        "no:a",
        "1e3",
        "+1",
        "1.",
        "ex:",
        "ex:é",
        '"\\n"',
        "func:not(?x)",
        "_",
        "word",
        ":-",
        "<a\\b>",
    ),
    *("(* ex:n *) ex:a", "List(1 | ?x)", "ex:f(a -> 1)", "ex:a[ex:b -> 1]", '"a" ^^ xs:int', "1:a"),
]
DAMAGE = [
    *' \n\t,()[]#=:-?"<>.*^@_1é\xa0',
    ":-",
    "->",
    "##",
    "=>",
    "\n# note\n",
    "\n# ex:C",
    "(*",
    "",
]


def random_text(dice):
    def some(make, depth):
        return dice.choice([" ", " ", "\n  "]).join(make(depth) for _ in range(dice.randrange(4)))

    def term(depth):
        if dice.random() < 0.02:
            return dice.choice(ODD)
        if not depth or dice.random() < 0.8:
            return dice.choice(LEAVES)
        shape = dice.choice(["List({})", "ex:f({})", "External(func:concat({}))"])
        return shape.format(some(term, depth - 1))

    def atomic(depth):
        gap = dice.choice(["", " ", " "])
        slots = some(lambda depth: f"{term(depth)}{gap}->{gap}{term(depth)}", depth)
        pair = f"{term(depth)}{gap}{dice.choice(['=', '#', '##'])}{gap}{term(depth)}"
        return dice.choice([pair, f"{term(depth)}[{slots}]", f"ex:p{gap}({some(term, depth)})"])

    def formula(depth):
        if not depth or dice.random() < 0.6:
            return dice.choice([atomic(depth)] * 5 + [f"External(pred:p({some(term, 1)}))"])
        shape = dice.choice(["And({})", "Or({})", "Exists ?x ?z (And({}))"])
        return shape.format(some(formula, depth - 1))

    def sentence(depth):
        rule = dice.choice([atomic(1), f"{atomic(1)} :- {formula(2)}", formula(1)])
        if depth and dice.random() < 0.3:
            return f"Group({some(sentence, depth - 1)})"
        return dice.choice(["", "", "(* ex:r *) "]) + dice.choice([rule, f"Forall ?x ?y({rule})"])

    text = f"{sentence(2)} {some(sentence, 1)}"
    for _ in range(dice.choice([0, 0, 1, 2])):
        at = dice.randrange(len(text) + 1)
        text = text[:at] + dice.choice(DAMAGE) + text[at + dice.choice([0, 0, 1]) :]
    return text


def outcome(source):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            tree = read(source, prefixes={"ex": EX, "": EX})
        except InputError as error:
            return str(error), [str(warning.message) for warning in caught]
    return tree, [node.at for node in model.walk(tree)], [str(w.message) for w in caught]


def both_outcomes(source):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fast_reader.PlainReader, "sentences", lambda *_: iter(()))
        exact = outcome(source)
    return outcome(source), exact


@pytest.mark.parametrize("seed", range(3))
def test_random_texts(seed, monkeypatch):
    dice = random.Random(seed)
    for _ in range(300):
        monkeypatch.setattr(fast_reader, "_AT_A_TIME", dice.choice([20, 512]))
        text = random_text(dice)
        fast, exact = both_outcomes(Source.from_text(text, "t", BASE, Format.RIF_PS))
        assert fast == exact, text


def test_the_axioms_and_examples():
    paths = [*ROOT.glob("embedding/axioms/*.rifps"), *ROOT.glob("examples/*.rifps")]
    assert paths
    for path in paths:
        fast, exact = both_outcomes(Source.from_path(path))
        assert fast == exact, path


def test_plain_sentences_take_the_fast_path(monkeypatch):
    monkeypatch.setattr("rif.syntax.presentation.reader._Builder.frame", None)
    text = "Group(ex:a[ex:p -> 1]\n(* ex:r *) Forall ?x (?x # ex:C :- ?x[ex:p -> ?x]))"
    tree, *_ = outcome(Source.from_text(text, format=Format.RIF_PS))
    assert [type(rule) for rule in model.rules(tree)] == [model.Frame, model.Forall]
