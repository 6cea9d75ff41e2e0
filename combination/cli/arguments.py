"""The command line's grammar."""

import re
from argparse import (
    Action,
    ArgumentParser,
    ArgumentTypeError,
    Namespace,
    RawDescriptionHelpFormatter,
)
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from combination.cli import commands
from combination.cli.examples import of_command, of_program
from combination.output import results
from embedding.regimes.profiles import PROFILES
from rif.input.formats import GRAPH_FORMATS

_SIZE = re.compile(r"(\d+(?:\.\d+)?) ?([KMGT]?)(?:I?B)?")


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        from importlib.metadata import version

        print(f"rif-combination {version('rif-combination')}")
        parser.exit()


class _Command(ArgumentParser):
    """Lets files and options come in any order. Only the chosen command gets its `groups`."""

    groups: tuple[Callable[[ArgumentParser], None], ...] = ()
    _mixing = False

    def filled(self) -> ArgumentParser:
        groups, self.groups = self.groups, ()
        for add in groups:
            add(self)
        return self

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if self._mixing:
            return super().parse_known_args(args, namespace)
        self.filled()
        self._mixing = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._mixing = False


def parser() -> ArgumentParser:
    """The argument parser of `rif` and all its commands."""
    root = ArgumentParser(
        prog="rif",
        description="Reason with RIF rules over RDF graphs.",
        epilog=of_program(),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    root.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    choices = root.add_subparsers(required=True, metavar="COMMAND", parser_class=_Command)

    def command(run: Callable[[Namespace], int], *groups: Callable[[ArgumentParser], None]) -> None:
        name, summary = run.__name__, run.__doc__
        sub = choices.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.epilog, sub.formatter_class = of_command(name), root.formatter_class
        sub.set_defaults(run=run)
        sub.groups = groups

    def completion(args: Namespace) -> int:
        """print a script that makes a shell complete these commands"""
        from combination.cli.completion import script

        print(script(args.shell, {n: sub.filled() for n, sub in choices.choices.items()}), end="")
        return 0

    reasoning = (_premises, _semantics, _imports, _budgets, _json, _stats)
    command(commands.entails, _goal, _output, *reasoning)
    command(commands.satisfiable, _output, *reasoning)
    command(commands.closure, _closure, _output, _count, *reasoning)
    command(commands.query, _query, _output, _count, *reasoning)
    command(commands.explain, partial(_goal, required=False), _html, _output, *reasoning)
    command(commands.check, _check, _output, _semantics, _imports, _json)
    command(commands.convert, _convert, _output)
    command(commands.embed, _premises, _embed, _output, _semantics, _imports)
    command(commands.test, _test, _html, _budgets)
    command(completion, _shell)
    return root


def _premises(sub: ArgumentParser) -> None:
    what = "a rule document or a graph, or - for standard input"
    sub.add_argument("premises", nargs="+", metavar="PREMISE", help=what)
    _input_format(sub)


def _input_format(sub: ArgumentParser) -> None:
    what = "read that file, or else every premise, as F and not as its content suggests"
    sub.add_argument("--input-format", metavar="[FILE=]F", action="append", default=[], help=what)


def _goal(sub: ArgumentParser, required: bool = True) -> None:
    goal = sub.add_mutually_exclusive_group(required=required)
    goal.add_argument("--goal", metavar="FILE", help="a RIF condition or a graph")
    goal.add_argument("--ask", metavar="FORMULA", help="a RIF condition")


def _query(sub: ArgumentParser) -> None:
    question = sub.add_mutually_exclusive_group(required=True)
    question.add_argument("--ask", metavar="FORMULA", help="a RIF condition")
    question.add_argument("--sparql", metavar="FILE", help="a SPARQL query, or its text")
    sub.add_argument(
        "--format",
        type=str.lower,
        choices=dict.fromkeys([*results.WRITERS, *GRAPH_FORMATS]),
        metavar="F",
        help="table, csv, tsv or json; by default as the name of the output file suggests, else "
        "table; for CONSTRUCT and DESCRIBE as in closure",
    )


def _closure(sub: ArgumentParser) -> None:
    sub.add_argument(
        "--format",
        type=str.lower,
        choices=GRAPH_FORMATS,
        metavar="F",
        help="ntriples, turtle, rdfxml, jsonld, trig or nquads; by default as the name of the "
        "output file suggests, else ntriples",
    )
    sub.add_argument("--new", action="store_true", help="leave out the triples that were given")
    sub.add_argument("--all", action="store_true", help="keep what holds of every graph")
    where = "compute it on this Spark cluster, such as yarn or local[*]; -o then names a folder"
    sub.add_argument("--spark", metavar="MASTER", help=where)


def _check(sub: ArgumentParser) -> None:
    sub.add_argument("files", nargs="+", metavar="FILE")
    _input_format(sub)
    sub.add_argument("--dialect", choices=("bld", "core"), type=str.lower, help="insist on it")


def _convert(sub: ArgumentParser) -> None:
    sub.add_argument("file", metavar="FILE")
    _input_format(sub)
    sub.add_argument("--to", choices=("ps", "xml", "rdf", "n3", "swrl", "owl"), required=True)
    sub.add_argument(
        "--format",
        type=str.lower,
        choices=("text", *GRAPH_FORMATS),
        metavar="F",
        help="for rdf, swrl and owl: a format of graphs, or text for readable SWRL; by default as "
        "the name of the output file suggests, else turtle",
    )
    beside = "an ontology that the rules are for, which is consulted and not written"
    sub.add_argument(
        "--with", dest="others", metavar="FILE", action="append", default=[], help=beside
    )


def _embed(sub: ArgumentParser) -> None:
    sub.add_argument("--to", choices=("ps", "xml"), default="ps")


def _test(sub: ArgumentParser) -> None:
    sub.add_argument("paths", nargs="+", metavar="PATH", help="a folder of cases, or a manifest")
    sub.add_argument("--junit", metavar="FILE", help="write a JUnit report")
    sub.add_argument("--earl", metavar="FILE", help="write an EARL report")
    which = "run only the cases of this name, in which * stands for any text; may be repeated"
    sub.add_argument("--only", metavar="NAME", action="append", help=which)
    sub.add_argument("--profile", metavar="P", help="run the OWL 2 cases under this profile")
    sub.add_argument("-v", "--verbose", action="store_true", help="list the cases that pass too")


def _html(sub: ArgumentParser) -> None:
    sub.add_argument("--html", metavar="FILE", help="write a page that needs no other file")


def _shell(sub: ArgumentParser) -> None:
    sub.add_argument("shell", choices=("bash", "zsh", "fish"))


def _output(sub: ArgumentParser) -> None:
    sub.add_argument("-o", "--output", metavar="FILE", help="write here, not to standard output")


def _count(sub: ArgumentParser) -> None:
    sub.add_argument("--count", action="store_true", help="print only how many there are")


def _json(sub: ArgumentParser) -> None:
    sub.add_argument("--json", action="store_true", help="print the result as JSON")


def _stats(sub: ArgumentParser) -> None:
    what = "report the time and the facts of each phase and each rule, on standard error"
    sub.add_argument("--stats", action="store_true", help=what)


def _semantics(sub: ArgumentParser) -> None:
    add = sub.add_argument_group("semantics").add_argument
    default = "by default the highest that an import names, else simple"
    add("--profile", metavar="P", help=f"{', '.join(PROFILES)}, or an IRI; {default}")
    add("--rdf-version", choices=("1.0", "1.1"), default="1.0", help="of RDF Semantics")
    add(
        "--datatypes",
        metavar="IRI,...|none",
        type=_names,
        help="recognise exactly these; default stands for all, and default,-IRI for all but one",
    )
    add("--draft-2008", action="store_true", help="read a rif:iri literal in a graph as the IRI")
    add("--generalized", action="store_true", help="N-Triples with any term in any position")
    add("--dl-safe", action="store_true", help="rules see named individuals only")


def _imports(sub: ArgumentParser) -> None:
    add = sub.add_argument_group("imports").add_argument
    where = "where the imports that start with this IRI are; may be repeated"
    add("--map", metavar="IRI_PREFIX=PATH", type=_mapping, action="append", default=[], help=where)
    add("--catalog", metavar="FILE", help="an XML catalog that says where imports are")
    add("--allow-network", action="store_true", help="fetch imports that are not at hand")
    add("--import-root", metavar="FOLDER", help="read no import from outside this folder")
    add("--ignore-imports", action="store_true", help="do without any owl:imports not at hand")


def _budgets(sub: ArgumentParser) -> None:
    add = sub.add_argument_group("budgets").add_argument
    add("--timeout", metavar="SECONDS", type=_seconds, help="for reasoning; inf for no limit")
    add("--max-facts", metavar="N", type=_facts, help="the most facts to derive")
    add("--max-memory", metavar="SIZE", type=_size, help="for reasoning, such as 500M or 4G")


def _names(text: str) -> list[str]:
    return [] if text == "none" else re.findall(r"[^\s,<>]+", text)


def _mapping(text: str) -> tuple[str, str]:
    prefix, _, path = text.rpartition("=")
    if not prefix or not path:
        raise ArgumentTypeError(f"{text!r} is not of the form IRI_PREFIX=PATH")
    return prefix, path


def _seconds(text: str) -> float:
    if text != "inf" and not (re.fullmatch(r"\d*\.?\d+", text) and float(text)):
        raise ArgumentTypeError(f"{text!r} is not a number of seconds above 0")
    return float(text)


def _facts(text: str) -> int:
    if not (re.fullmatch(r"\d+(_\d+)*", text) and int(text)):
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _size(text: str) -> int:
    found = _SIZE.fullmatch(text.upper())
    size = found and int(float(found[1]) * (1 << 10 * " KMGT".index(found[2] or " ")))
    if not size:
        raise ArgumentTypeError(f"{text!r} is not a size such as 500M or 4G")
    return size
