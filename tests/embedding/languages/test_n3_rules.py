import tomllib

import pytest

from embedding.languages.n3 import read_n3
from embedding.languages.n3.reader import GRAMMAR
from rif import model
from rif.checks import check_documents, core_faults
from rif.errors import InputError, RifWarning
from rif.input import lalr
from rif.input.source import Source
from rif.syntax import read_document, show, write
from rif.vocabulary import OWL, RDF, XS
from tests.embedding.languages.support import n3, source
from tests.embedding.rdf.support import EX, rows

pytestmark = pytest.mark.filterwarnings("error")

SWAP = "Forall ?x ?y (?y[ex:q -> ?x] :- ?x[ex:p -> ?y])"
RULES = {
    "{ ?x :p ?y } => { ?y :q ?x } .": SWAP,
    "{?x :p ?y.}=>{?y :q ?x.}.": SWAP,
    "{ ?y :q ?x } <= { ?x :p ?y } .": SWAP,
    "{ ?x :p ?y } log:implies { ?y :q ?x } .": SWAP,
    "{ ?y :q ?x } log:isImpliedBy { ?x :p ?y } .": SWAP,
    "{ ?y :q ?x } is log:implies of { ?x :p ?y } .": SWAP,
    "{ ?x has :p ?y } => { ?x is :q of ?y } .": SWAP,
    "{ ?x @has :p ?y } => { ?x @is :q @of ?y } .": SWAP,
    "{ ?x :p ?y } => { ?x <- :q ?y } .": SWAP,
    "@forAll :x, <#y> . { :x :p <#y> } => { <#y> :q :x } .": SWAP,
    f"{{ PREFIX e: <{EX}> ?x e:p ?y }} => {{ ?y e:q ?x }} .": SWAP,
    "{ ?x a ?c ; = ?y, :a } => { ?x ?c ?y . :a :p :b } .": """Forall ?x ?c ?y (
        And(?x[?c -> ?y] ex:a[ex:p -> ex:b]) :-
        And(?x[rdf:type -> ?c] ?x[owl:sameAs -> ?y] ?x[owl:sameAs -> ex:a]))""",
    "{ ?x :p ?x } => false .": 'Forall ?x ("true" = "false" :- ?x[ex:p -> ?x])',
    "false <= { :a :p :b } .": '"true" = "false" :- ex:a[ex:p -> ex:b]',
    "true => { :a :p :b } .": "ex:a[ex:p -> ex:b] :- And()",
    "{ :a :p :b } <= {} .": "ex:a[ex:p -> ex:b] :- And()",
    "{ :a :p :b } => { :a :q :b }, { :a :r :b } .": """
        ex:a[ex:q -> ex:b] :- ex:a[ex:p -> ex:b]  ex:a[ex:r -> ex:b] :- ex:a[ex:p -> ex:b]""",
    "{ ?x :p _:b . _:b :p [] } => { ?x a :C } .": """Forall ?x ?_b ?_1 (
        ?x[rdf:type -> ex:C] :- And(?x[ex:p -> ?_b] ?_b[ex:p -> ?_1]))""",
    "{ [] :p ?_1, ?_b, _:b } => { ?_1 :q ?_b } .": """Forall ?_2 ?_1 ?_b ?_b1 (
        ?_1[ex:q -> ?_b] :- And(?_2[ex:p -> ?_1] ?_2[ex:p -> ?_b] ?_2[ex:p -> ?_b1]))""",
    "{ @forSome :x . ?x :p :x } => { ?x :q :x } .": """Forall ?x ?_x (
        ?x[ex:q -> ex:x] :- ?x[ex:p -> ?_x])""",
    "{ ?x!:p^:q a :C } => { ?x a :D } .": """Forall ?x ?_1 ?_2 (
        ?x[rdf:type -> ex:D] :- And(?x[ex:p -> ?_1] ?_2[ex:q -> ?_1] ?_2[rdf:type -> ex:C]))""",
    "{ (?x) :p () } => { ?x a :C } .": """rdf:nil = List()
        Forall ?x (?x[rdf:type -> ex:C] :- List(?x)[ex:p -> rdf:nil])""",
    "{ 01 +1.50 1E0 } => { false '' \"chat\"@FR } .": """
        "false"^^xs:boolean["" -> "chat"@fr] :- "01"^^xs:integer["+1.50"^^xs:decimal -> 1E0]""",
}


@pytest.mark.parametrize("text", RULES)
def test_a_rule_is_its_rif_twin(text):
    twin = read_document(Source.from_text(f"Document(Prefix(ex <{EX}>) Group({RULES[text]}))"))
    document, table, _ = n3(text)
    assert (document, len(table)) == (twin, 0)
    check_documents([document])
    assert all(node.at for node in model.walk(document))


@pytest.mark.parametrize(
    ("head", "shown"),
    [
        ("?x :p _:b . _:b a :C", "Exists ?_b (And(?x[:p -> ?_b] ?_b[rdf:type -> :C]))"),
        ("?x :p []", "Exists ?_1 (And(?x[:p -> ?_1]))"),
        ("@forSome :y . ?x :p :y", "Exists ?_y (And(?x[:p -> ?_y]))"),
        ("?x!:p :q 1", "Exists ?_1 (And(?x[:p -> ?_1] ?_1[:q -> 1]))"),
        (
            "?x :p (_:b)",
            "Exists ?_1 ?_b (And(?_1[rdf:first -> ?_b] ?_1[rdf:rest -> rdf:nil] ?x[:p -> ?_1]))",
        ),
    ],
)
def test_blank_nodes_in_a_head_are_existential(head, shown):
    document = n3(f"{{ ?x a :A }} => {{ {head} }} .").document
    (rule,) = model.rules(document)
    assert show(rule, document.prefixes) == f"Forall ?x ({shown} :- ?x[rdf:type -> :A])"
    check_documents([document])
    assert [(f.code, f.at[1:]) for f in core_faults(document)] == [("core-existential", (2, 16))]
    for syntax in ("ps", "xml"):
        with pytest.raises(InputError, match=r"rules\.n3:2:1: .*a rule that makes blank nodes"):
            write(document, syntax)


def test_rif_itself_has_no_existential_head():
    with pytest.raises(InputError, match="condition-in-head"):
        read_document(Source.from_text("Document(Group(Exists ?x (?x[_p -> 1]) :- And()))"))


def test_a_label_holds_in_one_formula():
    with pytest.warns(RifWarning, match=r"2:22: .*_:b in the head is a new node.*n3-blank-scope"):
        (rule,) = model.rules(n3("{ _:b a :A } => { [] _:b 1 } . _:b a :B .").document)
    assert {v.name for v in rule.variables}.isdisjoint(v.name for v in rule.clause.head.variables)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("{ ?x a :A } => {} .", "=> false"),
        ("{ ?x a :A } => true .", "=> false"),
        ("false => { :a a :A } .", "true =>"),
        (":a .", "add a property"),
    ],
)
def test_what_says_nothing_is_a_warning(text, hint):
    with pytest.warns(RifWarning, match=f"(?s)2:1: .*n3-says-nothing.*{hint}"):
        document, table, properties = n3(text)
    assert (document.group, len(table), properties) == (None, 0, ())


def test_triples_rules_and_properties_are_told_apart():
    document, table, properties = n3(
        ":a :d :b . { ?x ?p ?y ; :p :c } => { ?x a ?y ; = ?y ; :p 1 }."
    )
    assert rows(table) == [(EX + "a", EX + "d", EX + "b")]
    assert properties == (EX + "p", RDF + "type", OWL + "sameAs")
    assert (document.prefixes[""], table.prefixes[""], table.source.name) == (EX, EX, "rules.n3")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_positions(end):
    text = f"# é{end}{{ ?x :p '''a{end}é''', ?y }}{end}  => {{ ?y :q ?x }} ."
    (rule,) = model.rules(read_n3(source(text)).document)
    first, second = rule.clause.body.formulas
    places = [rule, first, second.slots[0][1], rule.clause.head]
    assert [node.at[1:] for node in places] == [(2, 1), (2, 3), (3, 7), (4, 8)]
    assert first.slots[0][1] == model.Const(f"a{end}é", XS + "string")


def test_a_long_list_and_deep_nodes_in_a_rule():
    size = 2000
    body, head = f"?x :p ({' 1' * size})", f"?x :p {'[ :p ' * size}1{']' * size}"
    document = n3(f"{{ {body} }} => {{ {head} }} .").document
    _, rule = model.rules(document)
    assert len(rule.clause.body.slots[0][1].items) == len(rule.clause.head.variables) == size
    check_documents([document])


def test_the_rules_of_the_acceptance_cases(shared):
    texts = [
        text
        for name in ("regimes.toml", "reports.toml")
        for case in tomllib.loads((shared / "cases" / name).read_text())["case"]
        for file, text in case.get("files", {}).items()
        if file.endswith(".n3")
    ]
    assert len(texts) == 3
    for text in texts:
        document = read_n3(source(text)).document
        assert len([*model.rules(document)]) == text.count("=>")
        check_documents([document])


@pytest.mark.parametrize(
    ("path", "rules", "triples"),
    [
        ("cases/family-extra.n3", 2, 42),
        ("suites/wild/n3/gedcom-relations.n3", 24, 7),
        ("suites/wild/n3/gedcom-facts.n3", 0, 134),
    ],
)
def test_files_written_for_other_tools(shared, path, rules, triples):
    document, table, _ = read_n3(Source.from_path(shared / path))
    assert (len([*model.rules(document)]), len(table)) == (rules, triples)
    assert core_faults(document) == []


def test_a_file_whose_rule_concludes_a_rule(shared):
    with pytest.raises(InputError) as caught:
        read_n3(Source.from_path(shared / "suites/wild/n3/rules12.n3"))
    assert [(f.code, f.at[1:]) for f in caught.value.faults] == [("n3-nested-rule", (19, 41))]


def test_the_stored_table_is_that_of_the_grammar():
    stored = GRAMMAR.with_suffix(".json").read_text()
    assert stored == lalr.serialized(GRAMMAR), f"run: python -m rif.input.lalr {GRAMMAR}"
