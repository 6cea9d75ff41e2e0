"""Imports, FROM and SERVICE, with a server that the tests start on the loopback interface."""

import json
import re
from http.server import BaseHTTPRequestHandler, HTTPServer
from socket import create_server
from threading import Thread
from urllib.parse import parse_qs

import pytest

from rif.vocabulary import OWL, RDF, RIF
from tests.support import EX, PATIENCE, document, rif, turtle, write

pytestmark = pytest.mark.usefixtures("scratch")

GRAPH = turtle(":a :p :b .")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.server.accepted = self.headers["Accept"]
        page = self.server.pages.get(self.path, (404, {}, ""))
        status, headers, text = (200, {}, page) if isinstance(page, str) else page
        data = text.encode() if isinstance(text, str) else text
        self.send_response(status)
        for name, value in {"Content-Length": len(data), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(data)

    def do_POST(self):
        self.server.form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        self.server.posted.append(self.path)
        self.do_GET()

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    """Its `pages` are texts by path, or a status, headers and a text."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("combination.premises.network.TIMEOUT", PATIENCE)
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.pages, server.requests, server.posted = {}, [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        thread = Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def fetching(*imports):
    return rif("closure", write("main.rifps", document("", *imports)), "--allow-network")


def test_nothing_is_fetched_unless_allowed(server):
    server.pages["/zoo"] = GRAPH
    write("main.rifps", document("", f"{server.url}/zoo Simple"))
    assert "--allow-network" in rif("closure", "main.rifps").refusal
    assert server.requests == []


def test_a_file_at_hand_is_not_fetched(server):
    write("zoo.ttl", GRAPH)
    assert fetching(f"{server.url}/zoo Simple").lines == ["ex:a ex:p ex:b ."]
    assert server.requests == []


def test_a_graph_is_asked_for_as_rdf(server):
    server.pages["/zoo"] = GRAPH
    assert fetching(f"{server.url}/zoo#it Simple").lines == ["ex:a ex:p ex:b ."]
    assert "text/turtle" in server.accepted


def test_documents_that_import_each_other_are_fetched_once(server):
    server.pages["/one"] = document("ex:a[ex:p -> ex:b]", "two")
    server.pages["/two"] = document("", "one")
    assert fetching(f"{server.url}/one").lines == ["ex:a ex:p ex:b ."]
    assert server.requests == ["/one", "/two"]


def test_relative_iris_resolve_where_a_redirect_ends(server):
    server.pages["/old"] = (303, {"Location": "/new/zoo"}, "")
    server.pages["/new/zoo"] = turtle("<a> :p :b .")
    assert fetching(f"{server.url}/old Simple").lines == [f"<{server.url}/new/a> ex:p ex:b ."]


@pytest.mark.parametrize(
    ("page", "said"),
    [
        ((404, {}, ""), "Not Found"),
        ((200, {"Content-Length": 9999}, GRAPH), "cut off"),
        ((302, {"Location": "/zoo"}, ""), "could not be fetched"),
        ("<!DOCTYPE html><html><body>Sign in</body></html>", "HTML"),
    ],
)
def test_a_failed_download_is_bad_input(server, page, said):
    server.pages["/zoo"] = page
    assert said in fetching(f"{server.url}/zoo Simple").refusal


def test_a_download_has_a_limit(server, monkeypatch):
    monkeypatch.setattr("combination.premises.network.MAX_BYTES", 10)
    server.pages["/zoo"] = GRAPH
    assert "larger than the limit" in fetching(f"{server.url}/zoo Simple").refusal


def test_a_malformed_url_is_bad_input():
    assert "could not be fetched" in fetching("http://[127.0.0.1/zoo Simple").refusal


def test_a_server_cannot_have_a_local_file_read(server, scratch):
    local = (scratch / write("local.ttl", GRAPH)).as_uri()
    server.pages["/rules"] = document("", f"{local} Simple")
    server.pages["/moved"] = (302, {"Location": local}, "")
    assert "[missing-import]" in fetching(f"{server.url}/rules").refusal
    assert "[missing-import]" in fetching(f"{server.url}/moved Simple").refusal


def reply(*bindings):
    return json.dumps({"head": {}, "results": {"bindings": bindings}})


def querying(query, *options):
    return rif("query", write("data.ttl", GRAPH), "--sparql", query, "--format", "tsv", *options)


@pytest.mark.parametrize("query", ["ASK FROM <{}/zoo> {{}}", "ASK {{ SERVICE <{}/zoo> {{}} }}"])
def test_a_query_fetches_nothing_unless_allowed(server, query):
    assert "--allow-network" in querying(query.format(server.url)).refusal
    assert server.requests == []


def test_from_fetches_a_graph(server):
    server.pages["/zoo"] = turtle(":c :p :d .")
    query = f"SELECT ?o FROM <{server.url}/zoo> {{ ?s :p ?o }}"
    assert querying(query, "--allow-network").lines == ["?o", "ex:d"]


@pytest.mark.parametrize("endpoint", ["<{}>", "?at"])
def test_a_service_is_called_once_and_joined(server, endpoint):
    name = {"type": "literal", "value": "B", "xml:lang": "en"}
    server.pages["/ask"] = reply(
        *({"o": {"type": "uri", "value": EX + x}, "n": name} for x in "bc")
    )
    url = f"{server.url}/ask"
    service = f"SERVICE {endpoint.format(url)} {{ ?o :name ?n }}"
    query = f"SELECT ?s ?n {{ ?s :p ?o BIND(<{url}> AS ?at) {service} }}"
    assert querying(query, "--allow-network").lines[1:] == ['ex:a\t"B"@en']
    assert server.requests == ["/ask"]
    assert server.form["query"][0].endswith(f"SELECT * WHERE {{ ?o <{EX}name> ?n }}")


@pytest.mark.parametrize("page", ["<html>", reply({"n": 7}), (500, {}, "")])
def test_a_service_that_fails(server, page):
    server.pages["/ask"] = page
    query = f"SELECT ?s {{ ?s :p ?o SERVICE <{server.url}/ask> {{ ?o :name ?n }} }}"
    assert "[service]" in querying(query, "--allow-network").refusal
    silent = querying(query.replace("SERVICE", "SERVICE SILENT"), "--allow-network")
    assert (silent.lines, "[service]" in silent.err) == (["?s", "ex:a"], True)


def test_downloads_are_counted(server, monkeypatch):
    monkeypatch.setattr("combination.premises.locator.MAX_FETCHES", 3)
    server.pages |= {f"/{n}": document("", str(n + 1)) for n in range(9)}
    assert "past the limit of 3 downloads" in fetching(f"{server.url}/0").refusal
    assert len(server.requests) == 3


def test_a_download_has_a_deadline(server, monkeypatch):
    monkeypatch.setattr("combination.premises.network.MAX_SECONDS", -1)
    server.pages["/zoo"] = GRAPH
    assert "longer than the limit" in fetching(f"{server.url}/zoo Simple").refusal


def test_a_silent_server_is_given_up(monkeypatch):
    monkeypatch.setattr("combination.premises.network.TIMEOUT", 0.05)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with create_server(("127.0.0.1", 0)) as silent:
        assert "timed out" in fetching(f"http://127.0.0.1:{silent.getsockname()[1]}/a").refusal


@pytest.mark.parametrize(
    "root",
    [
        f'<rdf:RDF xmlns:rdf="{RDF}"><rdf:Seq><rdf:li>%s</rdf:li></rdf:Seq></rdf:RDF>',
        f'<Document xmlns="{RIF}">%s</Document>',
        f'<Ontology xmlns="{OWL}">%s</Ontology>',
    ],
)
def test_xml_loads_nothing_even_with_the_network(server, root):
    server.pages["/e"] = "text"
    write("dtd.xml", f'<!DOCTYPE a SYSTEM "{server.url}/e">{root % ""}')
    write("entity.xml", f'<!DOCTYPE a [<!ENTITY e SYSTEM "{server.url}/e">]>{root % "&e;"}')
    assert rif("check", "dtd.xml", "--allow-network").code == 0
    assert "[external-entity]" in rif("check", "entity.xml", "--allow-network").refusal
    assert server.requests == []


def json_ld(context, *options):
    write("data.jsonld", json.dumps({"@context": context, "@id": EX + "a", "p": {"q": "b"}}))
    return rif("closure", "data.jsonld", *options)


def context(value):
    return json.dumps({"@context": value})


@pytest.mark.parametrize(
    "naming",
    [
        lambda iri: iri,
        lambda iri: [{"q": "urn:overridden"}, iri],
        lambda iri: {"@import": iri, "r": "urn:r"},
        lambda iri: {"p": {"@id": EX + "p", "@context": iri}},
    ],
)
def test_a_json_ld_context_needs_the_network(server, naming):
    server.pages["/terms"] = context({"p": EX + "p", "q": EX + "q"})
    refusal = json_ld(naming(f"{server.url}/terms")).refusal
    assert re.match("(?s)data.jsonld:1:.*remote-context.*--allow-network", refusal)
    assert server.requests == []
    lines = json_ld(naming(f"{server.url}/terms"), "--allow-network").lines
    assert lines == ["ex:a ex:p _:b1 .", '_:b1 ex:q "b" .']
    assert server.accepted.startswith("application/ld+json")


def test_a_context_behind_a_page_names_another_and_sets_no_base(server, scratch):
    link = '</ld/one>; rel="alternate"; type="application/ld+json"'
    server.pages["/"] = (200, {"Link": link, "Content-Type": "text/html"}, "<html></html>")
    server.pages["/ld/one"] = context(["two", {"@base": EX, "q": {"@type": "@id"}}])
    server.pages["/ld/two"] = context({"@vocab": EX})
    lines = json_ld(f"{server.url}/", "--allow-network").lines
    assert lines[1] == f"_:b1 ex:q <{scratch.as_uri()}/b> ."


def test_a_context_at_hand_is_not_fetched(server):
    write("terms.jsonld", context({"@vocab": EX}))
    assert len(json_ld(f"{server.url}/terms", "--allow-network").lines) == 2
    assert server.requests == []


def test_a_fetched_context_is_held_to_the_rules_of_imports(server, scratch):
    server.pages["/local"] = context((scratch / write("own.json", context({}))).as_uri())
    server.pages["/loop"] = context("loop")
    server.pages["/other"] = "{}"
    for page, said in {"local": "not at hand", "loop": "itself", "other": "no object"}.items():
        assert said in json_ld(f"{server.url}/{page}", "--allow-network").refusal


def served(server, path="/ask"):
    return querying(
        f"SELECT ?n {{ SERVICE <{server.url}{path}> {{ ?o :name ?n }} }}", "--allow-network"
    )


NAMED = reply({"n": {"type": "literal", "value": "é"}}).replace("\\u00e9", "é")


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_a_query_is_sent_on_to_where_a_service_has_moved(server, status):
    server.pages = {"/old": (status, {"Location": "ask"}, ""), "/ask": NAMED}
    assert served(server, "/old").lines[1:] == ['"é"']
    assert server.posted == ["/old", "/ask"]
    assert "name" in server.form["query"][0]


def test_see_other_leads_to_the_results_or_else_to_the_service(server):
    server.pages = {"/old": (303, {"Location": "/ask"}, ""), "/ask": NAMED}
    assert served(server, "/old").lines[1:] == ['"é"']
    assert server.posted == ["/old"]
    server.pages["/ask"] = (400, {}, "")
    assert "400" in served(server, "/old").refusal
    assert server.posted[1:] == ["/old", "/ask"]


def test_a_service_that_redirects_for_ever_fails(server):
    server.pages["/ask"] = (307, {"Location": "/ask"}, "")
    assert "redirects more than" in served(server).refusal


@pytest.mark.parametrize(
    ("charset", "codec"),
    [
        ("ISO-8859-1", "latin-1"),
        ('"utf-16"', "utf-16"),
        ("latin1", "utf-8-sig"),
        ("ascii", "utf-8"),
    ],
)
def test_the_charset_of_a_reply_counts(server, charset, codec):
    headers = {"Content-Type": f"text/plain; charset={charset}"}
    xml = f'<?xml version="1.0" encoding="koi8-r"?><r:Description xmlns:r="{RDF}" r:value="é"/>'
    for text in (turtle(':a :p "é" .'), xml, '{"e:p": "é"}'):
        server.pages["/zoo"] = (200, headers, text.encode(codec))
        assert '"é"' in fetching(f"{server.url}/zoo Simple").out
    server.pages["/ask"] = (200, headers, NAMED.encode(codec))
    assert served(server).lines[1:] == ['"é"']


@pytest.mark.parametrize("charset", ["hex", "punycode", "unicode_escape"])
def test_an_unknown_charset_is_a_warning(server, charset):
    server.pages["/zoo"] = (200, {"Content-Type": f"text/turtle; charset={charset}"}, GRAPH)
    result = fetching(f"{server.url}/zoo Simple")
    assert (result.lines, "unknown charset" in result.err) == (["ex:a ex:p ex:b ."], True)


@pytest.mark.parametrize(
    ("asked", "location", "base"),
    [
        ("café/", None, "café/"),
        ("caf%C3%A9/", None, "caf%C3%A9/"),
        ("café", "/caf%C3%A9/", "café/"),
        ("caf%C3%A9", "/caf%C3%A9/", "caf%C3%A9/"),
        ("old", "/café/".encode().decode("latin-1"), "café/"),
    ],
)
def test_a_fetched_document_has_the_iri_that_was_asked_for(server, asked, location, base):
    server.pages = dict.fromkeys(["/caf%C3%A9", "/old"], (301, {"Location": location}, ""))
    server.pages["/caf%C3%A9/"] = turtle("<#it> :p :b .")
    expected = f"<{server.url}/{base}#it> ex:p ex:b ."
    assert fetching(f"{server.url}/{asked} Simple").lines == [expected]


def test_a_catalog_may_lead_to_another_address(server):
    server.pages["/mirror/zoo"] = GRAPH
    entry = f'<rewriteURI uriStartString="{server.url}/" rewritePrefix="{server.url}/mirror/"/>'
    write("catalog-v001.xml", f"<catalog>{entry}</catalog>")
    assert fetching(f"{server.url}/zoo Simple").lines == ["ex:a ex:p ex:b ."]
