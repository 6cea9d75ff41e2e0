"""Where imports are found, and what their profiles mean."""

import gzip
from pathlib import Path

import pytest

from combination import Combination, InputError
from tests.support import EX, document, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

RIGHT, WRONG = turtle(":a :p :right ."), turtle(":a :p :wrong .")
FOUND = ["ex:a ex:p ex:right ."]
DRAFT = "http://www.w3.org/2007/rif-import-profile#"
RIF = "http://www.w3.org/2007/rif#"


def closure(location, *options):
    return rif("closure", write("app/main.rifps", document("", f"{location} Simple")), *options)


def catalog(entries):
    return f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>'


@pytest.mark.parametrize(
    ("location", "name"),
    [
        (EX + "graphs/zoo", "zoo"),
        (EX + "graphs/zoo", "zoo.ttl"),
        (EX + "graphs/zoo/#", "zoo.owl"),
        (EX + "zoo.rdf?version=2", "zoo.ttl"),
        (EX + "zoo.ttl", "zoo"),
        (EX + "my%20zoo", "my zoo.ttl"),
        ("urn:example:zoo", "zoo.ttl"),
        ("file:///elsewhere/zoo.ttl", "zoo.ttl"),
        ("data/zoo.ttl", "data/zoo.ttl"),
        ("../data/zoo", "../data/zoo.ttl"),
    ],
)
def test_an_import_is_found_from_the_importing_file(location, name):
    write(f"app/{name}", RIGHT)
    assert closure(location).lines == FOUND


def test_an_import_may_be_compressed():
    write("app/zoo.ttl.gz", gzip.compress(RIGHT.encode()))
    assert closure(EX + "zoo").lines == FOUND


@pytest.mark.parametrize(
    ("location", "mapping"),
    [
        (EX + "x", f"{EX}x=lib/sub/zoo.ttl"),
        (EX + "x?v=1", f"{EX}x?v=1=lib/sub/zoo.ttl"),
        (EX + "sub/zoo#", f"{EX}=lib"),
        (EX + "sub/zoo", f"{EX[:-1]}=lib/"),
    ],
)
def test_a_map_names_a_file_or_a_folder(location, mapping):
    write("lib/sub/zoo.ttl", RIGHT)
    assert closure(location, "--map", mapping).lines == FOUND


def test_the_longest_prefix_of_a_map_comes_first():
    write("short/v2/zoo.ttl", WRONG)
    write("long/zoo.ttl", RIGHT)
    assert closure(EX + "v2/zoo", "--map", f"{EX}=short", "--map", f"{EX}v2/=long").lines == FOUND


def test_a_map_to_nowhere_is_refused():
    write("app/zoo.ttl", WRONG)
    assert "mapped to typo.ttl" in closure(EX + "zoo", "--map", f"{EX}zoo=typo.ttl").refusal


def test_a_mapped_iri_cannot_leave_its_folder():
    write("private.ttl", WRONG)
    Path("lib").mkdir()
    assert "[missing-import]" in closure(EX + "%2E%2E/private", "--map", f"{EX}=lib").refusal


def test_the_order_is_map_then_catalog_then_beside():
    for place in ("map", "given", "default"):
        write(f"{place}.ttl", turtle(f":a :p :{place} ."))
    write("app/zoo.ttl", WRONG)
    write("app/catalog-v001.xml", catalog(f'<uri name="{EX}zoo" uri="../default.ttl"/>'))
    write("given.xml", catalog(f'<uri name="{EX}zoo" uri="given.ttl"/>'))
    options = ["--catalog", "given.xml", "--map", f"{EX}zoo=map.ttl"]
    for place, length in [("default", 0), ("given", 2), ("map", 4)]:
        assert closure(EX + "zoo", *options[:length]).lines == [f"ex:a ex:p ex:{place} ."]


def test_a_catalog_may_rewrite_and_set_a_base():
    write("lib/v2/zoo.ttl", RIGHT)
    entry = (
        f'<group xml:base="lib/"><rewriteURI uriStartString="{EX}" rewritePrefix="v2/"/></group>'
    )
    assert closure(EX + "zoo", "--catalog", write("c.xml", catalog(entry))).lines == FOUND
    assert "[catalog]" in closure(EX + "zoo", "--catalog", write("c.xml", "<html/>")).refusal


def test_a_missing_import_says_where_and_how_to_mend_it():
    refusal = closure(EX + "zoo").refusal
    assert refusal.startswith(f"{Path('app/main.rifps')}:1:")
    assert f"--map {EX}zoo=FILE" in refusal


@pytest.mark.parametrize(
    "location", ["file://[/x", "file:///", EX + "%00", EX + "x" * 5000, "urn:"]
)
def test_an_odd_location_is_missing(location):
    assert "[missing-import]" in closure(location).refusal


def test_a_document_is_not_taken_for_an_import_of_the_same_name():
    write("main.rifps", document("", EX + "base/main.rifps"))
    assert "[missing-import]" in rif("check", "main.rifps").refusal


def test_imports_are_transitive_and_each_file_is_read_once():
    write("one.rifps", document("", "sub/two.rifps", "sub/zoo.ttl Simple", "one.rifps"))
    write("sub/two.rifps", document("_k[ex:p -> 1]", "../one.rifps", EX + "zoo Simple"))
    write("sub/zoo.ttl", turtle("[] :p 2 ."))
    assert rif("closure", "one.rifps", "sub/two.rifps", "sub/zoo.ttl", "--count").out == "2\n"


def test_a_long_chain_of_imports():
    for number in range(1100):
        write(f"{number}.rifps", f"Document(Import(<{number + 1}.rifps>))")
    write("1100.rifps", document("ex:p(1)"))
    assert rif("entails", "0.rifps", "--ask", "ex:p(1)").answer == "entailed"


@pytest.mark.parametrize("directive", ["zoo.ttl", "other.rifps Simple"])
def test_a_graph_needs_a_profile_and_rules_take_none(directive):
    write("zoo.ttl", RIGHT)
    write("other.rifps", document())
    assert "[import-kind]" in rif("check", write("main.rifps", document("", directive))).refusal


def strength(*profiles, options=()):
    """The result, and how many of the consequences of rdf, rdfs and d follow."""
    write("empty.ttl", turtle())
    write("main.rifps", document("", *(f"empty.ttl {profile}" for profile in profiles)))
    given = ["main.rifps", write("data.ttl", turtle(":a :p 1 .")), *options]
    goals = ["ex:p # rdf:Property", "ex:a # rdfs:Resource", "1 # xsd:byte"]
    results = [rif("entails", *given, "--ask", goal) for goal in goals]
    return results[0], sum(result.code == 0 for result in results)


@pytest.mark.parametrize(
    ("profiles", "level"),
    [
        (["Simple"], 0),
        ([DRAFT + "Generic"], 0),
        (["Simple", "RDF"], 1),
        (["RDFS", DRAFT + "RDF"], 2),
        (["RDF", "D", "RDFS"], 3),
    ],
)
def test_the_highest_profile_governs_all_graphs(profiles, level):
    assert strength(*profiles)[1] == level


def test_the_option_overrides_the_imports_and_warns_if_it_is_weaker():
    stronger, level = strength("Simple", options=["--profile", "rdfs"])
    assert (stronger.err, level) == ("", 2)
    weaker, level = strength("RDFS", options=["--profile", "rdf"])
    assert level == 1
    assert "[weaker-profile]" in weaker.err


def test_profiles_with_no_highest_are_rejected():
    assert "[profile-order]" in strength("RDFS", "OWL-Direct")[0].refusal


def test_an_unknown_profile_is_rejected():
    assert "did you mean http://www.w3.org/ns/entailment/RDFS?" in strength("RDFs")[0].refusal


@pytest.mark.parametrize("literal", ['"s@"^^rdf:PlainLiteral', f'"{EX}b"^^<{RIF}iri>'])
def test_the_symbol_spaces_of_rif_are_forbidden_only_in_an_imported_graph(literal):
    write("app/zoo.ttl", turtle(f":a :p {literal} ."))
    refusal = closure("zoo.ttl").refusal
    assert "zoo.ttl:2:" in refusal
    assert "[forbidden-literal]" in refusal
    assert rif("satisfiable", "app/zoo.ttl").answer == "satisfiable"


def test_the_draft_allows_an_iri_literal_in_an_imported_graph():
    write("app/zoo.ttl", turtle(f':a :p "{EX}right"^^<{RIF}iri> .'))
    assert closure("zoo.ttl", "--draft-2008").lines == FOUND


@pytest.mark.parametrize("location", ["../out.ttl", "link.ttl", "urn:mapped", "urn:listed"])
@pytest.mark.filterwarnings("ignore:.*the catalog has")
def test_imports_can_be_confined_to_a_folder(location, scratch):
    write("out.ttl", turtle(":a :p :b ."))
    write("in/main.rifps", document("", f"{location} Simple"))
    write("in/catalog-v001.xml", '<catalog><uri name="urn:listed" uri="../out.ttl"/></catalog>')
    (scratch / "in/link.ttl").symlink_to(scratch / "out.ttl")
    command = ["closure", "in/main.rifps", "--map", "urn:mapped=out.ttl", "--import-root"]
    assert rif(*command, ".").lines == ["ex:a ex:p ex:b ."]
    assert "in in, to which imports are confined" in rif(*command, "in").refusal
    with pytest.raises(InputError, match="confined"):
        Combination("in/main.rifps", map={"urn:mapped": "out.ttl"}, import_root="in")


def test_confinement_covers_ontologies_and_contexts():
    write("out.ttl", turtle(":a :p :b ."))
    write("out.json", '{"@context": {}}')
    write("in/o.ttl", turtle("[] a owl:Ontology ; owl:imports <../out.ttl> ."))
    options = ["--import-root", "in", "--profile", "owl-rl"]
    assert rif("entails", "in/o.ttl", "--ask", "ex:a[ex:p -> ex:b]", *options).answer == "unknown"
    write("in/d.jsonld", '{"@context": "../out.json"}')
    assert "confined" in rif("closure", "in/d.jsonld", *options).refusal
    assert "is no folder" in rif("closure", "in/o.ttl", "--import-root", "typo").refusal
