import copy
import random
import warnings
from contextlib import suppress

import pytest
from lxml import etree

from rif import model as m
from rif.errors import InputError, RifWarning
from rif.syntax import write
from rif.vocabulary import PLAIN_LITERAL, RIF, XS
from tests.rif.syntax.texts import EX, brief, faults, ps, reread, xml

P = "<Atom><op>{p}</op></Atom>"


def holding(terms):
    return f"<Atom><op>{{p}}</op><args>{terms}</args></Atom>"


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        (f'<Const type=" {RIF}iri ">\n  {EX}a </Const>', "ex:a"),
        (f'<Const type="{RIF}iri">../a</Const>', "ex:a"),
        (f'<Const type="{XS}string">\n a <![CDATA[<]]><!-- c -->&#13;</Const>', r'"\n a <\r"'),
        (f'<Const type="{XS}integer">\n  1\n</Const>', "1"),
        (f'<Const type="{PLAIN_LITERAL}" xml:lang="de">a@b</Const>', '"a@b"@de'),
        (f'<Const type="{PLAIN_LITERAL}">a@de</Const>', '"a"@de'),
        ('<Const type="rif:text">a@de</Const><Const type="xsd:integer">1</Const>', '"a"@de 1'),
        ("<Var>\n  x\n</Var><Var> y</Var>", '?x ?" y"'),
        ("<Var>\n  <id>{a}</id>\n  x\n</Var>", "(* ex:a *) ?x"),
        (f'<Const type="{XS}string">s<id>{{a}}</id>\n</Const>', '(* ex:a *) "s"'),
        ("<List/><List><items>{a}</items><rest>{b}</rest></List>", "List() List(ex:a | ex:b)"),
        ("<Expr><op>{f}</op><slot><Name>n</Name>{a}</slot></Expr>", "ex:f(n -> ex:a)"),
    ],
)
def test_terms(terms, expected):
    assert xml(holding(terms)) == ps(f"ex:p({expected})")


@pytest.mark.parametrize(
    ("draft", "expected"),
    [
        (
            "<Uniterm><op>{p}</op><arg><Uniterm><op>{f}</op></Uniterm></arg></Uniterm>",
            "ex:p(ex:f())",
        ),
        ("<Equal><side>{a}</side><side>{b}</side></Equal>", "ex:a = ex:b"),
        ("<Member><lower>{a}</lower><upper>{b}</upper></Member>", "ex:a # ex:b"),
        (f"<Ruleset><rule>{P}</rule></Ruleset>", "Group(ex:p())"),
        (
            "<Frame><object>{a}</object><slot><Prop><key>{b}</key><val>{c}</val></Prop></slot></Frame>",
            "ex:a[ex:b -> ex:c]",
        ),
    ],
)
def test_draft_spellings(draft, expected):
    assert xml(draft) == ps(expected)


def test_bases_nest_and_entities_give_prefixes():
    tree = reread(f"""<!DOCTYPE Document [<!ENTITY rif "{RIF}"> <!ENTITY e "{EX}">]>
        <Document xmlns="&rif;" xml:base="&e;a/">
          <directive><Import><location> g </location></Import></directive>
          <payload xml:base="b/"><Group><sentence>
            <Atom><op><Const type="&rif;iri">p</Const></op></Atom>
          </sentence></Group></payload>
        </Document>""")
    assert tree == ps(f"Import(<{EX}a/g>) <{EX}a/b/p>()")
    assert (tree.base, tree.prefixes) == (EX + "a/", {"rif": RIF, "e": EX})


def test_positions():
    atom = xml("<Atom>\n <op>{p}</op>\n <args><Var>é</Var><Var\n>x</Var></args></Atom>")
    assert [node.at[1:] for node in m.walk(atom)] == [(1, 1), (2, 6), (3, 8), (3, 20)]


def test_warnings():
    with pytest.warns(RifWarning, match="missing-namespace"):
        assert reread("<And></And>") == m.And()
    with pytest.warns(RifWarning, match="language-ignored"):
        xml(holding(f'<Const type="{XS}string" xml:lang="en">a</Const>'))


ERRORS = {
    "<And>\n<formulas/></And>": "2:1 unknown-element: RIF-BLD has no element <formulas>",
    '<And>\n <a xmlns="urn:x"/></And>': (
        "2:2 unknown-element: <a> is in the namespace urn:x, not in RIF's"
    ),
    f"<And>\n{P}</And>": "2:1 xml-structure: <Atom> cannot stand inside <And>",
    "<And>\n<formula/></And>": (
        "2:1 xml-structure: <formula> holds one element, but this one has none"
    ),
    "<And>\n<formula><Group/></formula></And>": (
        "2:10 xml-structure: <Group> cannot stand inside a formula"
    ),
    "<And>text</And>": "1:1 xml-structure: <And> holds the text 'text'",
    "<Atom></Atom>": "1:1 xml-structure: <Atom> has no <op>",
    "<Atom><op>{p}</op>\n<op/></Atom>": (
        "2:1 xml-structure: this is a second <op>, where one is allowed"
    ),
    holding("\n<Const>a</Const>"): "2:1 xml-structure: <Const> has no type",
    holding('\n<Var type="t">a</Var>'): "2:1 xml-structure: <Var> has no attribute 'type'",
    "<External><content>\n<Expr/></content></External>": (
        "2:1 xml-structure: this <External> stands for a formula, so it holds an <Atom>"
    ),
    "<Equal><left>{a}</left>\n<side>{a}</side></Equal>": (
        "2:1 xml-structure: <Equal> holds <left> and <right>, not <side>"
    ),
    f"<Implies><if>{P}</if><then>\n<Or/></then></Implies>": (
        "2:1 condition-in-head: Or(...) is a condition and cannot be a conclusion"
    ),
    "<And>\n</Or>": "2:3 xml-syntax: ill-formed XML: mismatched tag",
}


@pytest.mark.parametrize("text", ERRORS)
def test_errors(text):
    assert brief(faults(xml, text)) == [ERRORS[text]]


@pytest.mark.parametrize(
    "text",
    [
        "<And><formula><INeg/></formula></And>",
        "<Forall><pattern/></Forall>",
        "<Group><behavior/></Group>",
        "<Implies><then><Do/></then></Implies>",
        "<Assert></Assert>",
    ],
)
def test_production_rules(text):
    [fault] = faults(xml, text)
    assert "RIF-PRD" in fault.message


def test_damaged_trees_raise_nothing_but_input_errors():
    tree = ps("""Import(<a> <b>) (* ex:n ex:n[1 -> 2] *)
        Forall ?x (And(?x # ?x ex:p(k -> List(1 | ?x)))
        :- Or(?x = External(ex:f(1)) Exists ?z (External(ex:q(?z))) ?x ## ?x))""")
    whole, rng = etree.fromstring(write(tree, "xml").encode()), random.Random(0)
    with warnings.catch_warnings(action="ignore"):
        for _ in range(400):
            root = copy.deepcopy(whole)
            one, other = rng.sample([*root.iterdescendants()], 2)
            match rng.randrange(3):
                case 0:
                    one.getparent().remove(one)
                case 1:
                    one.tag = other.tag
                case 2:
                    one.getparent().replace(one, copy.deepcopy(other))
            with suppress(InputError):
                write(reread(etree.tostring(root, encoding="unicode")), "ps")
