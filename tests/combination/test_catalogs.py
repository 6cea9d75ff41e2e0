"""XML catalogs, as OASIS XML Catalogs 1.1 resolves them."""

import pytest

from tests.combination.test_imports import FOUND, RIGHT, WRONG, catalog, closure
from tests.support import EX, write

pytestmark = pytest.mark.usefixtures("scratch")

ZOO = EX + "v1/zoo"


def uri(target, name=ZOO):
    return f'<uri name="{name}" uri="{target}"/>'


def resolving(entries, location=ZOO, *options):
    for name in ("right", "good/zoo", "good/v1/zoo"):
        write(f"{name}.ttl", RIGHT)
    for name in ("wrong", "wrongo", "bad/zoo", "bad/v1/zoo"):
        write(f"{name}.ttl", WRONG)
    write("sub/right.xml", catalog(uri("../right.ttl")))
    write("sub/wrong.xml", catalog(uri("../wrong.ttl")))
    write("sub/on.xml", catalog('<nextCatalog catalog="right.xml"/>'))
    write("sub/back.xml", catalog('<nextCatalog catalog="../c.xml"/>'))
    return closure(location, "--catalog", write("c.xml", catalog(entries)), *options)


def rewrite(start, target):
    return f'<rewriteURI uriStartString="{start}" rewritePrefix="{target}"/>'


def following(*names):
    return "".join(f'<nextCatalog catalog="sub/{name}.xml"/>' for name in names)


@pytest.mark.parametrize(
    "entries",
    [
        uri("wrong", ZOO[:-1]) + rewrite(EX, "good/"),
        rewrite(EX, "bad/") + uri("right.ttl") + uri("wrong.ttl"),
        rewrite(EX, "bad/") + rewrite(EX + "v1/", "good/"),
        '<uriSuffix uriSuffix="zoo" uri="wrong"/><uriSuffix uriSuffix="/zoo" uri="right"/>',
        '<uriSuffix uriSuffix="v1/zoo" uri="wrong"/>' + rewrite(EX, "good/"),
        following("wrong") + uri("right.ttl"),
        following("back", "on", "wrong"),
        following("wrong") + f'<delegateURI uriStartString="{EX}" catalog="sub/right.xml"/>',
        f'<system systemId="{ZOO}" uri="wrong"/>' + uri("right"),
        f'<system systemId="{ZOO}" uri="right"/>',
        f'<rewriteSystem systemIdStartString="{EX}" rewritePrefix="good/"/>',
        '<systemSuffix systemIdSuffix="/zoo" uri="right"/>',
        f'<group xmlns="">{uri("right")}</group>',
        f'<x:off xmlns:x="urn:x">{uri("wrong")}</x:off><group>{uri("right")}</group>',
    ],
)
def test_the_entry_that_the_specification_chooses_is_taken(entries):
    result = resolving(entries)
    assert (result.lines, result.err) == (FOUND, "")


@pytest.mark.parametrize(
    ("entry", "location"),
    [
        (uri("right", EX + "caf%c3%a9"), EX + "café"),
        (uri("right"), ZOO + "#"),
        ('<public publicId="-//Zoo//A b" uri="right"/>', "urn:publicid:-:Zoo:A+b"),
    ],
)
def test_other_spellings_of_a_name_match(entry, location):
    assert resolving(entry, location).lines == FOUND


def test_a_delegation_is_final():
    entries = f'<delegateURI uriStartString="{EX}" catalog="sub/back.xml"/>' + following("wrong")
    assert "[missing-import]" in resolving(entries).refusal


def test_what_a_catalog_names_in_vain_is_a_warning():
    result = resolving(following("gone", "right"))
    assert (result.lines, "sub/gone.xml is not at hand" in result.err) == (FOUND, True)
    write("app/zoo.ttl", RIGHT)
    result = resolving(uri("gone.ttl") + rewrite(EX, "bad/"))
    assert (result.lines, "zoo.ttl is read instead" in result.err) == (FOUND, True)


@pytest.mark.parametrize("text", ["<catalog", "<html/>"])
def test_a_further_catalog_that_is_broken_is_skipped(text):
    write("sub/broken.xml", text)
    result = resolving(following("broken", "right"))
    assert (result.lines, "sub/broken.xml cannot be read" in result.err) == (FOUND, True)


def test_further_catalogs_are_confined():
    write("app/kept.ttl", RIGHT)
    write("sub/out.xml", catalog(uri("../app/kept.ttl")))
    assert "[missing-import]" in resolving(following("out"), ZOO, "--import-root", "app").err
