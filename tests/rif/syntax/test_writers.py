import random
from dataclasses import replace

import pytest
from lxml import etree

from rif import model as m
from rif.syntax import show, write
from rif.vocabulary import FUNC, PLAIN_LITERAL, PRED, RIF_IRI, RIF_LOCAL, RIF_TEXT, XS, XS_STRING
from tests.rif.syntax.texts import EX, document, faults, ps, reread

FRAGMENTS = [
    *"aZ_-.1é \t\r\"'\\<>&#?@:%()[]|,=\x85\xa0\u2028\ufeff\U0001f600",
    *("And", "Prefix", "->", ":-", "(*", "*)", "^^", "]]>", "&amp;", "\\u0041", "a\n# b", "1e3"),
]
NAMESPACES = [EX, EX + "a#", "urn:x:", "http://other.example/a/", "tag:", "http://é.example/"]
LOCAL_PARTS = ["a", "b", "", "1", "a.b", "a.", "-a", "a-", "é", "a%20b", "a/b", "And", "a?b=c&d"]
DATATYPES = [XS_STRING, PLAIN_LITERAL, RIF_LOCAL, XS + "integer", XS + "decimal", XS + "double"]
NUMERALS = ["1", "-01", "+1.", ".5", "1e3", "1.E-3", "INF", "a@en-GB", "a@", "@en"]
PREFIXES = [{}, {"ex": EX}, {"xsd": EX, "_": "urn:x:", "": EX, "a b": EX, "http": "tag:"}]


class Trees:
    """Random trees of every shape that both syntaxes have."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def some(self, make, depth, least=0):
        return tuple(make(depth - 1) for _ in range(self.random.randint(least, 3)))

    def maybe(self, make, depth):
        return make(depth - 1) if self.pick([0, 1]) else None

    def text(self, _=0):
        return "".join(self.random.choices(FRAGMENTS, k=self.pick([0, 1, 1, 2, 4])))

    def iri(self, _=0):
        return self.pick(NAMESPACES) + self.pick(LOCAL_PARTS)

    def noted(self, node, depth):
        if depth < 0 or self.random.random() > 0.15:
            return node
        name = self.maybe(lambda _: m.Const(self.iri(), RIF_IRI), 0)
        frames = self.some(self.frame, depth - 1)
        meta = self.pick([m.And(frames), *frames, *([None] if name else [])])
        return replace(node, annotation=m.Annotation(name, meta))

    def constant(self, depth):
        literal = self.pick([self.text(), self.pick(NUMERALS)]), self.pick([*DATATYPES, self.iri()])
        return self.noted(m.Const(*self.pick([literal, (self.iri(), RIF_IRI)])), depth)

    def variable(self, depth):
        return self.noted(m.Var(self.text()), depth)

    def uniterm(self, kind, depth):
        args = self.some(self.term, depth)
        names = self.pick([(), tuple(map(self.text, args))])
        return self.noted(kind(self.constant(depth - 1), args, names), depth)

    def term(self, depth):
        match self.random.randrange(6 if depth > 0 else 3):
            case 0 | 1:
                return self.constant(depth)
            case 2:
                return self.variable(depth)
            case 3:
                return self.uniterm(m.Expr, depth)
            case 4:
                return self.noted(m.ExternalExpr(self.uniterm(m.Expr, depth)), depth)
        items = self.some(self.term, depth)
        return self.noted(m.List(items, self.maybe(self.term, depth) if items else None), depth)

    def frame(self, depth):
        slots = self.some(lambda d: (self.term(d), self.term(d)), depth)
        return self.noted(m.Frame(self.term(depth - 1), slots), depth)

    def atomic(self, depth):
        kind = self.pick([m.Atom, m.Frame, m.Equal, m.Member, m.Subclass])
        if kind in (m.Atom, m.Frame):
            return self.uniterm(kind, depth) if kind is m.Atom else self.frame(depth)
        return self.noted(kind(self.term(depth - 1), self.term(depth - 1)), depth)

    def formula(self, depth):
        match self.random.randrange(5) if depth > 0 else 4:
            case 0 | 1:
                node = self.pick([m.And, m.Or])(self.some(self.formula, depth))
            case 2:
                node = m.Exists(self.some(self.variable, depth, 1), self.formula(depth - 1))
            case 3:
                node = m.ExternalAtom(self.uniterm(m.Atom, depth))
            case _:
                return self.atomic(depth)
        return self.noted(node, depth)

    def sentence(self, depth):
        if depth > 1 and self.random.random() < 0.2:
            return self.group(depth)
        clause = self.atomic(depth)
        if self.pick([0, 1]):
            head = self.pick([clause, m.And(self.some(self.atomic, depth))])
            clause = self.noted(m.Implies(head, self.formula(depth)), depth)
        variables = self.some(self.variable, depth)
        return self.noted(m.Forall(variables, clause), depth) if variables else clause

    def group(self, depth):
        return self.noted(m.Group(self.some(self.sentence, depth)), depth)

    def directive(self, depth):
        return self.noted(m.Import(self.iri(), self.maybe(self.iri, 0)), depth)

    def tree(self):
        if self.pick([0, 1]):
            return self.formula(2)
        return self.noted(m.Document(self.some(self.directive, 2), self.maybe(self.group, 4)), 2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("syntax", ["ps", "xml"])
def test_random_trees_read_back(syntax):
    for seed in range(300):
        tree = Trees(seed).tree()
        text = write(tree, syntax, prefixes=PREFIXES[seed % 3])
        assert reread(text) == tree, seed


def test_random_trees_are_valid_xml(schema):
    for seed in range(100):
        schema.assertValid(etree.fromstring(write(Trees(seed).tree(), "xml").encode()))


def test_layout():
    tree = document("""
        Prefix(unused <http://example.org/unused#>) Import(<graph.ttl> ex:profile)
        ex:p(1 "a"@en) ex:q(2.0)
        (* ex:uncle *) Forall ?x ?y ?z (?x[ex:uncleOf->?z] :- And(?x[ex:brotherOf->?y]
            ?y[ex:parentOf->?z] External(pred:literal-not-identical(?x ?z))))
        ex:aRatherLongNameForThePredicate(ex:itsFirstArgument)
            :- ex:anotherRatherLongName(ex:itsFirstArgument ex:second)
    """)
    assert write(tree, "ps") == (
        f"""\
Document(
  Prefix(ex <{EX}>)
  Prefix(pred <{PRED}>)
  Import(<{EX}base/graph.ttl> <{EX}profile>)

  Group(
    ex:p(1 "a"@en)
    ex:q(2.0)

    (* ex:uncle *)
    Forall ?x ?y ?z (
      ?x[ex:uncleOf -> ?z] :- And(
        ?x[ex:brotherOf -> ?y]
        ?y[ex:parentOf -> ?z]
        External(pred:literal-not-identical(?x ?z))
      )
    )

    ex:aRatherLongNameForThePredicate(ex:itsFirstArgument) :-
      ex:anotherRatherLongName(ex:itsFirstArgument ex:second)
  )
)
"""
    )


def test_long_sequences_are_filled():
    numbers, variables = " ".join(map(str, range(99))), " ".join(f"?v{n}" for n in range(60))
    lines = write(ps(f"Exists {variables} (ex:p(List({numbers})))"), "ps").splitlines()
    assert len(lines) < 15
    assert max(map(len, lines)) <= 100


def test_prefixes_are_invented_for_namespaces_that_recur():
    one, two = "http://a.example/people#", "http://b.example/2020/people/"
    text = write(ps(f"<{one}p>(<{one}a> <{two}a> <{two}b> <http://c.example/once>)"), "ps")
    assert text == (
        f"Prefix(people <{one}>)\nPrefix(people2 <{two}>)\n\n"
        "people:p(people:a people2:a people2:b <http://c.example/once>)\n"
    )


def test_prefixes_survive_xml():
    tree = document("Prefix(mine <urn:mine:>) mine:p()")
    assert "mine:p()" in write(reread(write(tree, "xml")), "ps")


def test_show():
    formula = ps('(* ex:note *) Exists ?"a b" (ex:p(\n?"a b" "1"^^xsd:byte _c))')
    assert show(formula, {"e": EX}) == 'Exists ?"a b" (e:p(?"a b" "1"^^xsd:byte _c))'


def holding(term):
    return m.Atom(m.Const(EX + "p", RIF_IRI), (term,))


@pytest.mark.parametrize(
    ("tree", "cause"),
    [
        (holding(m.Const("a\x00\x1b", XS_STRING)), "U+0000 in XML 1.0"),
        (holding(m.Var("\nx")), 'would be read as "x"'),
        (holding(m.Const(EX + " ", RIF_IRI)), "would be read as"),
        (holding(m.Const("1", "xsd:int")), "would be read as"),
        (document("(* *) (* ex:a *) And(ex:p()) :- ex:q()"), "And of a conclusion"),
    ],
)
def test_what_only_the_presentation_syntax_holds(tree, cause):
    assert reread(write(tree, "ps")) == tree
    [fault] = faults(write, tree, "xml")
    assert cause in fault.message


@pytest.mark.parametrize("syntax", ["ps", "xml"])
@pytest.mark.parametrize(
    ("term", "cause"),
    [
        (m.Const("\ud800", XS_STRING), "surrogate"),
        (m.Const("a", RIF_IRI), "relative IRI"),
        (m.Const("a@en", RIF_TEXT), "rif:text"),
        (m.List((), m.Var("x")), "open list"),
        (m.Expr(m.Const(FUNC + "count", RIF_IRI)), "outside External"),
        (m.Var("x", annotation=m.Annotation()), "empty annotation"),
    ],
)
def test_what_no_syntax_holds(term, cause, syntax):
    [fault] = faults(write, holding(term), syntax)
    assert fault.code == "unwritable"
    assert cause in fault.message
