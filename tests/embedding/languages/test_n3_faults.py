import pytest

from embedding.languages.n3.builtins import NAMESPACES
from rif.vocabulary import RIF
from tests.embedding.languages.support import faults_in, n3

# The fault is at the ¦.
REFUSED = [
    (":a :says ¦{ :b :p :c } .", "n3-formula", "a formula as a term"),
    ("¦{ :b :p :c } .", "n3-formula", "a formula as a term"),
    ("¦{ :b :p :c } a log:Truth .", "n3-formula", "a formula as a term"),
    ("{ ?x :says ¦{ ?y :p :c } } => { ?y a :C } .", "n3-formula", "a formula as a term"),
    ("{ ?x a :A } => { ?x :p (¦{}) } .", "n3-formula", "a formula as a term"),
    ("{ ?p a :T } => { { ?x ?p ?y } ¦=> { ?y ?p ?x } } .", "n3-nested-rule", "concludes a rule"),
    ("{ ?a ¦<= ?b } => { ?a :p ?b } .", "n3-nested-rule", "in a rule's body"),
    ("{ ?g ¦log:notIncludes { ?x a :A } } => { ?x a :B } .", "n3-negation", "log:notIncludes is"),
    ("{ (?x { ?x a :A } ?l) ¦log:collectAllIn _:s } => false .", "n3-negation", "collectAllIn"),
    ("{ ?g ¦log:includes { ?x a :A } } => { ?x a :B } .", "n3-builtin", "log:includes"),
    ("{ ?x!¦log:semantics :p ?y } => { ?x a :B } .", "n3-builtin", "outside the premises"),
    ("{ ?x ¦log:notEqualsTo ?y } => false .", "n3-builtin", "did you mean log:notEqualTo?"),
    ("{ (1 2 3) ¦log:dtlit ?y } => false .", "n3-arguments", "write (?x1 ?x2) log:dtlit ?result"),
    ("{ ?x :p (¦{ :a :p :b }) } => false .", "n3-formula", "a formula as a term"),
    (f"{{ ?x :p ¦{'(' * 101}1{')' * 101} }} => false .", "too-deep", "deeper than 100"),
    ("{ ?x a :A } => { ?x is ¦log:uri of ?x } .", "n3-builtin", "log:uri"),
    ("<> ¦log:forAll :x .", "n3-builtin", "log:forAll"),
    ("{ ?child a :A } => { ¦?chlid a :B } .", "n3-head-variable", "did you mean ?child?"),
    ("@forAll :x . true => { ¦:x a :B } .", "n3-head-variable", ":x is in the rule's head"),
    ("¦?x a :A ; :p ?x .", "n3-variable", "?x is outside any rule"),
    ("@forAll :x . :a :p ¦:x .", "n3-variable", ":x is outside any rule"),
    ("{ @forAll :x . ¦:x a :A } => false .", "n3-quantifier", "@forAll :x inside"),
    ("{ :a a :A } => { @forAll :x . ¦:x a :A } .", "n3-quantifier", "@forAll :x inside"),
    ("@forSome :x . { ?y a :A } => { ?y :p ¦:x } .", "n3-quantifier", "@forSome is outside"),
    ("{ :a :p ?f } => ¦?f .", "n3-rule", "must be a formula"),
    ("¦:a log:implies { :a :p :b } .", "n3-rule", "must be a formula"),
    (f"{{ ?x :p ¦'a'^^<{RIF}iri> }} => false .", "forbidden-literal", "write an IRI"),
    (":a ¦rdfs:label 1 ; rdfs:comment 2 .", "undeclared-prefix", "rdf-schema#> ."),
    ("¦<< :a :p :b >> :q 1 .", "unsupported-format", "RDF 1.2"),
    (":a :p :b ¦{| :q 1 |} .", "unsupported-format", "RDF 1.2"),
]
ILL_FORMED = [
    ("¦@keywords a .", "@keywords is not supported"),
    ("¦this log:forAll :x .", "declare variables with @forAll"),
    ("¦@forall :x .", "the directives are"),
    ("{ ?x a :A } => { ?x a :B }¦", "expected a dot, but the text ends"),
    ("{ ?x a :A } => { ?x a :B }\n¦{ ?x a :B } => false .", "put a dot before this"),
    ("{ ?x a :A } => ¦{ ?x a :B .", "this '{' is not closed"),
    ("{ ?x a :A ¦?x a :B } => false .", "expected '.' or '}', not '?x'"),
    ("{ ?x a ¦} => false .", "expected a term, not '}'"),
    ("{ ?x a :A } ¦-> { ?x a :B } .", "a rule is { body } => { head } ."),
    (":a is :p ¦:b .", "expected 'of'"),
    (":a :p (1¦, 2) .", "only spaces between"),
    (":a :p [ :q 1 ¦. ] .", "expected ',', ';' or ']'"),
    (":a ¦, :b .", "expected a property"),
    (":a :p 1 . ¦} .", "expected a statement"),
    (":a ¦knows :b .", "as in :knows"),
    (":a :p ¦'open .\n:b :p 'x' .", "string is not closed"),
    (':a :p ¦"""open" .', "string is not closed"),
    (r":a :p 'C:¦\dir' .", "write a backslash as"),
    (r":a :p '¦\uD83D' .", "is no character"),
    (":a :p ¦<a b> .", "a space is %20"),
    (":a :p ¦<%zz> .", "this is no IRI"),
    (":a :p 'a'¦@toolongatag .", "BCP 47"),
    (":a¦\xa0:p 1 .", "U+00A0"),
    (":a :p ¦\u201cx\u201d .", "straight quotes"),
    ("@prefix ¦e:x <e:> .", "a prefix ends at its colon"),
    ("@prefix e: ¦'e:' .", "expected an IRI"),
    ("@forAll ¦?x .", "expected a name"),
    ("@forAll :t . { ?x :p '1'^^¦:t } => false .", "a datatype cannot be a variable"),
]


@pytest.mark.parametrize(
    ("text", "code", "words"), [*REFUSED, *((t, "n3-syntax", words) for t, words in ILL_FORMED)]
)
def test_a_fault_has_its_cause_and_place(text, code, words):
    (fault,) = faults_in(text.replace("¦", ""))
    lines = text.partition("¦")[0].split("\n")
    assert (fault.code, fault.at[1:]) == (code, (len(lines) + 1, len(lines[-1]) + 1))
    assert words in f"{fault.message} {fault.hint}"


@pytest.mark.parametrize("prefix", NAMESPACES)
def test_a_built_in_is_never_an_ordinary_property(prefix):
    declaration = f"@prefix b: <{NAMESPACES[prefix]}> ."
    (fault,) = faults_in(declaration + "{ ?x b:name ?y . ?y b:name ?x } => false .")
    assert fault.message.startswith(f"the built-in {prefix}:name is not supported")
    assert len(n3(declaration + "b:name :p b:name .").table) == 1


def test_faults_are_reported_together_from_the_top_down():
    faults = faults_in("?x a :A .\n{ ?x log:content ?y } => false .\n{} => { ?z a :A } .\n:a :p .")
    codes = ["n3-variable", "n3-builtin", "n3-head-variable", "n3-syntax"]
    assert [(fault.code, fault.at.line) for fault in faults] == [
        *zip(codes, range(2, 6), strict=True)
    ]


def test_deep_formulas_are_refused_once():
    (fault,) = faults_in(f":a :p {'{ :a :p ' * 5000}1{'}' * 5000} .")
    assert (fault.code, fault.at.column) == ("n3-formula", 7)
