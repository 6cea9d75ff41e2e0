"""The manual is true: its examples are run, and its links are followed.

A `console` block holds commands after `$ ` with all that they print, on either stream. There `...`
stands for any text. A page's `pycon` blocks are one doctest, and a `rifps` block must parse.
"""

import ast
import doctest
import re
import shlex
import shutil
from pathlib import Path
from urllib.parse import unquote

import pytest

from combination.cli.arguments import parser
from rif.input.source import Format, Source
from rif.syntax import read
from tests.support import ROOT, rif

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "test-suites/README.md"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
CODE = re.compile(r"[a-z][a-z0-9]*(?:-[a-z0-9]+)*")
TAKES_A_CODE = re.compile(r"fault|gap|warn|refus|wording", re.IGNORECASE)
COMPOSED_CODES = {"n3-syntax", "sparql-syntax"}  # made from the language's name


def blocks(page, language):
    return [text for kind, text in BLOCK.findall(page.read_text("utf-8")) if kind == language]


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def each_page(language=None):
    pages = [page for page in PAGES if language is None or blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda p: p.relative_to(ROOT).as_posix())


@pytest.fixture
def copy_of_the_project(scratch):
    """So that an example may write a file."""
    for folder in ("examples", "test-suites"):
        shutil.copytree(ROOT / folder, folder)


def matches(shown, printed):
    return re.fullmatch(".*".join(map(re.escape, shown.split("..."))), printed, re.DOTALL)


def output_of(command):
    program, *args = shlex.split(command.replace("\\\n", ""))
    if program == "cat":
        return "".join(Path(name).read_text("utf-8") for name in args)
    assert program == "rif", "what is not to be run belongs in an sh block"
    result = rif(*args)
    return result.out + result.err


@each_page("console")
@pytest.mark.usefixtures("copy_of_the_project")
def test_commands(page):
    for block in blocks(page, "console"):
        assert block.startswith("$ ")
        for command, shown in COMMAND.findall(block):
            printed = output_of(command).replace("\r\n", "\n")
            if not matches(shown, printed):
                assert printed == shown, command


@each_page("pycon")
@pytest.mark.usefixtures("copy_of_the_project")
def test_python(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    report = []
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, out=report.append)
    assert result.attempted
    assert not result.failed, "".join(report)


@each_page("rifps")
def test_rules(page):
    for block in blocks(page, "rifps"):
        read(Source.from_text(block, page.name, format=Format.RIF_PS))


@each_page()
def test_links(page):
    for link in re.findall(r"\]\(([^)\s:]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(target).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], link


def test_the_readme_lists_every_page():
    readme = prose(ROOT / "README.md")
    assert [p.name for p in ROOT.glob("docs/*.md") if f"(docs/{p.name})" not in readme] == []


def test_every_option_is_in_the_manual():
    manual = " ".join(page.read_text("utf-8") for page in PAGES)
    commands = re.findall(r"^    (\w+)", parser().format_help(), re.MULTILINE)
    assert "entails" in commands
    helps = "".join(rif(command, "--help").out for command in commands)
    options = set(re.findall(r"--[a-z][\w-]*", helps))
    assert options - set(re.findall(r"--[a-z][\w-]*", manual)) == set()


def code_expressions(node):
    """The parts of a syntax node that give a fault or a gap its code."""
    match node:
        case ast.Call(func=ast.Name(name) | ast.Attribute(attr=name), args=args):
            return args[:2] if TAKES_A_CODE.search(name) else []
        case ast.keyword("code", value) | ast.Assign([ast.Name("code")], value):
            return [value.body, value.orelse] if isinstance(value, ast.IfExp) else [value]
        case ast.ClassDef("GapKind"):
            return [member.value for member in node.body if isinstance(member, ast.Assign)]
    return []


def test_the_page_of_codes_has_exactly_those_of_the_source():
    packages = ("rif", "embedding", "combination")
    given = {
        part.value
        for package in packages
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        for part in code_expressions(node)
        if isinstance(part, ast.Constant) and CODE.fullmatch(str(part.value))
    }
    first_cells = re.findall(r"^\| (`[^|]*)", prose(ROOT / "docs/codes.md"), re.MULTILINE)
    assert set(CODE.findall(" ".join(first_cells))) == given | COMPOSED_CODES


def test_the_files_that_the_manual_names_exist():
    text = "".join(page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md"))
    paths = set(re.findall(r"`((?:rif|embedding|combination|tests)/[\w/.-]*)`", text))
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []
