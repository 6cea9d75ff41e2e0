"""Deep input is read or refused, and wide input costs work in proportion to its size."""

import sys

import pytest

from rif import model as m
from rif.checks import check_documents, core_faults
from rif.syntax import show, write
from rif.syntax.normalise import MAX_DEPTH
from tests.rif.syntax.texts import document, faults, ps, reread, xml

# The text before the nest, one level's two ends, the core, the text after, and brackets a level.
NESTS = {
    "terms": ("_p(", "_f(", ")", "1", ")", 1),
    "named": ("_p(", "_f(n -> ", ")", "1", ")", 1),
    "lists": ("_p(", "List(1 | ", ")", "1", ")", 1),
    "calls": ("_p(", "External(func:count(", "))", "1", ")", 2),
    "and": ("_p() :- ", "And(", ")", "_q()", "", 1),
    "or": ("Forall ?x (_p(?x) :- ", "Or(_q() ", ")", "_r(?x)", ")", 1),
    "exists": ("_p() :- ", "Exists ?x (", ")", "_q(?x)", "", 1),
    "groups": ("", "Group(", ")", "_p()", "", 1),
    "notes": ("", "(* ", " _a[] *)", "", " _p()", 2),
    "noted values": ("_p(", "(* _a[_b -> ", " 1] *)", "", " 1)", 2),
}


def nest(name, depth):
    before, opening, closing, core, after, brackets = NESTS[name]
    levels = depth // brackets
    return before + opening * levels + core + closing * levels + after


def use(text):
    tree = document(text)
    check_documents([tree])
    core_faults(tree)
    for syntax in ("ps", "xml"):
        assert show(reread(write(tree, syntax))) == show(tree)


@pytest.mark.parametrize("name", NESTS)
def test_up_to_the_limit(name):
    use(nest(name, MAX_DEPTH - 4))


@pytest.mark.parametrize("name", NESTS)
def test_past_the_limit(name):
    [fault] = faults(ps, nest(name, 50 * MAX_DEPTH))
    assert fault.message == "the nesting is deeper than 200 levels"


def test_past_the_limit_in_xml():
    [fault] = faults(xml, "<And><formula>" * 5000 + "<And/>" + "</formula></And>" * 5000)
    assert fault.code == "too-deep"


@pytest.mark.parametrize("syntax", ["ps", "xml"])
def test_a_tree_past_the_limit_is_not_written(syntax):
    tree = m.And()
    for _ in range(MAX_DEPTH):
        tree = m.And((tree,))
    [fault] = faults(write, tree, syntax)
    assert fault.code == "too-deep"


def long_list(size):
    return f"_p(List({' '.join(map(str, range(size)))}))"


def long_rule(size):
    variables = " ".join(f"?x{n}" for n in range(size + 1))
    chain = " ".join(f"Or(?x{n} = ?x{n + 1} _e(?x{n}))" for n in range(size))
    return f"Forall {variables} (_p(?x0) :- And({chain} _e(?x{size})))"


def calls(text):
    """A measure of work that no other load on the machine disturbs."""
    count = 0

    def note(*_):
        nonlocal count
        count += 1

    sys.setprofile(note)
    try:
        use(text)
    finally:
        sys.setprofile(None)
    return count


@pytest.mark.parametrize(("make", "size"), [(long_list, 200), (long_rule, 50)])
def test_work_is_linear(make, size):
    use(make(1))
    assert calls(make(4 * size)) < 4.2 * calls(make(size))


def test_a_rule_of_500_atoms():
    use(long_rule(250))


def test_a_list_of_100_000_members():
    tree = document(long_list(100_000))
    check_documents([tree])
    assert len(tree.group.sentences[0].args[0].items) == 100_000
    assert " 99999\n" in write(tree, "ps")
