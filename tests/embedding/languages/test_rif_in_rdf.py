import warnings

import pytest

from embedding.languages import read_any
from embedding.languages.rif_in_rdf import read_documents, write_rif_in_rdf
from embedding.rdf import read_graph
from rif import model
from rif.errors import InputError, RifWarning
from rif.input.source import Format, Source
from rif.rewriting import replace_constants
from rif.syntax import read_document
from rif.vocabulary import PLAIN_LITERAL, RIF, XS_STRING
from tests.support import ask, document, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

EVERYTHING = """
    (* ex:rule ex:rule[ex:by -> "me"@en] *)
    Forall ?x ?"a b" (And(?x # ex:C  ex:C ## ex:D) :- Or(
        Exists ?y (ex:p(size -> ?y  "odd name" -> List(1 _local | ?"a b")))
        External(pred:is-list(List()))  ex:q()
        ?x = ex:f(External(func:numeric-add(1.50 "a\\n\\"b")))))
    Group(ex:a[ex:p -> (* ex:one *) 1  ex:q -> "x"^^ex:T])"""
ATOM = "[ a rif:Atom ; rif:op [ a rif:Const ; rif:constIRI :p ] ; rif:args () ]"


def graph(sentence, more=""):
    text = f"[ a rif:Document ; rif:payload [ a rif:Group ; rif:sentences ({sentence}) ] ] . {more}"
    return f"@prefix rif: <{RIF}> . {turtle(text)}"


def there_and_back(tree):
    table = read_graph(Source.from_text(write_rif_in_rdf(tree), format=Format.TURTLE))
    (found,), rule_triples = read_documents(table)
    assert rule_triples.all()
    return found


def test_every_construct_comes_back():
    tree = read_document(Source.from_text(document(EVERYTHING, "urn:a Simple", "urn:b")))
    assert there_and_back(tree) == tree


def test_the_deepest_document_comes_back():
    tree = read_document(Source.from_text(f"_p({'List(' * 196}{')' * 196})"))
    assert write_rif_in_rdf(there_and_back(tree)) == write_rif_in_rdf(tree)


def test_the_documents_of_the_w3c_suite_come_back(shared):
    def as_rdf_has_it(const):
        is_plain = const.symspace == PLAIN_LITERAL and const.lexical.endswith("@")
        return model.Const(const.lexical[:-1], XS_STRING) if is_plain else const

    paths = sorted((shared / "suites/rif").rglob("*-premise.rif"))
    assert len(paths) > 50
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RifWarning)
        for path in paths:
            tree = read_document(Source.from_path(path))
            assert there_and_back(tree) == replace_constants(tree, as_rdf_has_it), path


def test_the_example_of_the_note_is_that_of_bld(shared):
    wild = shared / "suites/wild"
    (found,) = read_any(Source.from_path(wild / "rif-in-rdf/bld-8.ttl")).documents
    assert found == read_document(Source.from_path(wild / "rif-xml/bld-8.rif"))


def test_rules_in_a_graph_run_and_their_imports_are_followed():
    rules = document("Forall ?x (?x # ex:B :- ?x # ex:A)", "facts.ttl Simple")
    write("facts.ttl", turtle(":a a :A ."))
    write("rules.ttl", write_rif_in_rdf(read_document(Source.from_path(write("r.rifps", rules)))))
    assert rif("entails", "rules.ttl", "--ask", "ex:a # ex:B").answer == "entailed"


def test_a_document_with_no_content_is_a_warning():
    done = ask("ex:a # ex:B", data=f":rules a <{RIF}Document> .")
    assert (done.answer, "empty-document" in done.err) == ("not entailed", True)


@pytest.mark.parametrize(
    ("sentence", "more", "said"),
    [
        (
            "[ a rif:Atom ]",
            "",
            "the node at payload/sentences[1] of the rif:Document has no rif:op",
        ),
        (":r", f":r a rif:Implies ; rif:then {ATOM} ; rif:if [] .", "if of <http://example.org/r>"),
        (":r", ":r a rif:And ; rif:formulas (:r) .", "is a part of itself"),
        ("[ a rif:And ; rif:formula () ]", "", "a rif:And has rif:formulas"),
        ("[ a rif:And ; rif:formulas 1 ]", "", "has a rif:formulas that is no list"),
        ("[ a rif:Var ; rif:varname 'x' ]", "", "is a rif:Var"),
        ("[ a rif:Atom ; rif:op [ a rif:Const ] ]", "", "needs just one of rif:constIRI"),
        (f"[ a rif:Implies ; rif:if {ATOM} ; rif:then [ a rif:Do ] ]", "", "RIF-PRD"),
        (f"[ a rif:Or ; rif:formulas ({ATOM}) ]", "", "cannot be a fact"),
        (
            "_:n0",
            " ".join(
                f"_:n{n} a rif:And ; rif:formulas (_:n{n + 1} _:n{n + 1}) ." for n in range(40)
            )
            + "_:n40 a rif:And ; rif:formulas () .",
            "is shared by too many others",
        ),
        (
            "_:n0",
            " ".join(f"_:n{n} a rif:And ; rif:formulas (_:n{n + 1}) ." for n in range(300)),
            "deeper than 200",
        ),
    ],
    ids=range(11),
)
def test_a_malformed_description_is_refused(sentence, more, said):
    refusal = rif("satisfiable", write("rules.ttl", graph(sentence, more))).refusal
    assert refusal.startswith("rules.ttl:")
    assert said in refusal


def test_an_identifier_names_one_node():
    tree = read_document(Source.from_text(document("(* ex:r *) ex:p() (* ex:r *) ex:q()")))
    with pytest.warns(RifWarning, match="names two parts"):
        assert len([*model.rules(there_and_back(tree))]) == 2


def test_a_rule_that_makes_blank_nodes_is_refused():
    (tree,) = read_any(Source.from_text(turtle("{ ?x a :A } => { ?x :p [] } ."))).documents
    with pytest.raises(InputError, match="makes blank nodes"):
        write_rif_in_rdf(tree)
