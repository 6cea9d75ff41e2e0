"""One function for each command. Its name and its docstring are what `rif --help` shows."""

import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import partial
from typing import Any
from warnings import catch_warnings

from combination.cli.output import Exit, destination, exit_code, extension, print_json, printing_to
from combination.output import results
from combination.output.explanation import Explanation
from combination.output.flags import verdict_with_flags
from combination.output.json import verdict_as_json
from combination.output.solutions import note_unnamed
from combination.problem import Options, Problem
from embedding.rdf import write_graph
from embedding.reasoning.as_document import as_document, lost_in_embedding
from rif import model, syntax
from rif.builtins import STANDARD
from rif.checks import check_documents
from rif.errors import Fault, InputError, reject, warn
from rif.input.formats import GRAPH_FORMATS, format_called
from rif.input.source import Format, Source
from rif.reasoning import Budget
from rif.reasoning.verdict import Answer, Verdict


def entails(args: Namespace) -> int:
    """say whether a condition or a graph follows from the premises"""
    problem = _problem(args, args.premises)
    goal = _asked(args, problem) if args.goal is None else _source(args, args.goal)
    return _print_verdict(args, problem.entails(goal))


def explain(args: Namespace) -> int:
    """print the proof of a goal or of a clash, or why a goal does not follow"""
    if args.json and args.html == "-" and not _is_to_file(args):
        raise _usage("--json and --html cannot both go to standard output")
    problem = _problem(args, args.premises)
    goal = _source(args, args.goal) if args.goal is not None else None
    result, prefixes = problem.explain(goal if args.ask is None else _asked(args, problem))
    explanation = Explanation(result._replace(verdict=verdict_with_flags(result.verdict)), prefixes)
    if args.html:
        with destination(args.html) as out:
            out.write(explanation.to_html().encode())
    with printing_to(args.output):
        if args.json:
            print_json(explanation.to_json())
        elif args.html != "-" or _is_to_file(args):
            is_brief = args.html and not _is_to_file(args)
            print(explanation.verdict.answer if is_brief else explanation)
    return exit_code(explanation.verdict)


def satisfiable(args: Namespace) -> int:
    """say whether the premises have a model"""
    return _print_verdict(args, _problem(args, args.premises).knowledge_base().satisfiable())


def closure(args: Namespace) -> int:
    """write the entailed triples"""
    if args.spark is not None:
        from combination.cli.spark import closure_on_spark

        return _print_count(
            args, *closure_on_spark(args, _input_formats(args), partial(_problem, args))
        )
    to_file = _is_to_file(args)
    suggested = "jsonld" if args.json and not to_file else extension(args.output)
    format = GRAPH_FORMATS.get(args.format or suggested, Format.N_TRIPLES)
    if args.json and not (to_file or args.count or format is Format.JSON_LD):
        raise _usage(f"--json and --format {args.format} cannot both go to standard output")
    problem = _problem(args, args.premises)
    triples = problem.knowledge_base(about_graphs=True).closure(
        new=args.new, everything=args.all, generalized=args.generalized
    )
    verdict = triples.frames.verdict
    if verdict.clash or (args.count and not to_file):
        return _print_count(args, verdict, None if verdict.clash else len(triples))
    table = triples.table(problem.premises.prefixes)
    with destination(args.output, is_whole=verdict.answer is not Answer.UNKNOWN) as out:
        write_graph(table, out, format)
    if to_file and (args.count or args.json):
        return _print_count(args, verdict, len(table))
    return _finish(verdict)


def query(args: Namespace) -> int:
    """print the values of a condition's free variables, or answer a SPARQL query"""
    if args.sparql is not None:
        return _sparql(args)
    write = _table_writer(args)
    problem = _problem(args, args.premises)
    answers, base = problem.query(_asked(args, problem)), problem.knowledge_base()
    if answers.verdict.clash:
        return _print_count(args, answers.verdict, None)
    if args.count and not _is_to_file(args):
        note_unnamed(answers)
        return _print_count(args, answers.verdict, len(answers))
    table = results.of_condition(answers, base.decoder(answers), problem.premises.prefixes)
    return _write_answer(args, partial(write, table), answers.verdict, len(answers))


def _sparql(args: Namespace) -> int:
    problem = _problem(args, args.premises)
    with args.monitor.phase("read"):
        from combination.sparql.forms import answer
        from combination.sparql.syntax.reader import query_source, read_query

        text, base = args.sparql, problem.premises.base
        source = _source(args, text) if text == "-" else query_source(text, "--sparql", base)
        asked = read_query(source, problem.premises.prefixes)
    write = _graph_writer(args) if asked.gives_graph else _table_writer(args)
    with args.monitor.phase("reason"):
        found = answer(problem, asked)
    if found.verdict.clash or (args.count and not _is_to_file(args)):
        return _print_count(args, found.verdict, None if found.verdict.clash else found.rows.length)
    if asked.form == "ASK" and found.verdict.gaps:
        return _print_verdict(args, found.verdict, is_whole=False)
    result = found.graph() if asked.gives_graph else results.of_sparql(found)
    return _write_answer(args, partial(write, result), found.verdict, found.rows.length)


def _write_answer(args: Namespace, write: Callable[[], None], verdict: Verdict, count: int) -> int:
    with printing_to(args.output, is_whole=verdict.answer is not Answer.UNKNOWN):
        write()
    return _print_count(args, verdict, count) if args.count else _finish(verdict)


def _table_writer(args: Namespace) -> Callable[[Any], None]:
    is_json = args.json and not (args.count and _is_to_file(args))  # else only the count is JSON
    if is_json and args.format not in (None, "table", "json"):
        raise _usage(f"--json and --format {args.format} cannot both go to {_target(args)}")
    if args.format not in (None, *results.WRITERS):
        raise _usage("this query gives a table, so the format is table, csv, tsv or json")
    suggested = "json" if (ending := extension(args.output)) == "srj" else ending
    name = "json" if is_json else args.format or suggested
    return results.WRITERS.get(name, results.WRITERS["table"])


def _graph_writer(args: Namespace) -> Callable[[Any], None]:
    if args.format not in (None, *GRAPH_FORMATS):
        raise _usage("this query gives a graph, so the format is one such as turtle or ntriples")
    suggested = "jsonld" if args.json and not args.count else extension(args.output)
    format = GRAPH_FORMATS.get(args.format or suggested, Format.N_TRIPLES)
    if args.json and not (args.count or format is Format.JSON_LD):
        raise _usage(f"--json and --format {args.format} cannot both go to {_target(args)}")
    return lambda graph: write_graph(graph, sys.stdout.buffer, format)


def _is_to_file(args: Namespace) -> bool:
    return args.output not in (None, "-")


def _target(args: Namespace) -> str:
    return str(args.output) if _is_to_file(args) else "standard output"


def check(args: Namespace) -> int:
    """check syntax, well-formedness and imports, and name the dialect"""
    from combination.cli.check import check_files

    _require_one_stdin(args.files)
    with printing_to(args.output):
        check_files(args, partial(_source, args), _options(args))
    return Exit.YES


def convert(args: Namespace) -> int:
    """write rules in another language"""
    _require_one_stdin([args.file, *args.others])
    source, others = _source(args, args.file), [_source(args, name) for name in args.others]
    if args.to in ("ps", "xml") and source.format in (Format.RIF_PS, Format.RIF_XML):
        return _write_rules(args, syntax.read(source))
    from combination.cli.convert import converted

    suggested = args.format or extension(args.output)
    format = Format.SWRL if suggested in ("swrl", "text") else GRAPH_FORMATS.get(suggested)
    data = converted(source, others, args.to, format)
    with destination(args.output) as out:
        out.write(data)
    return Exit.YES


def embed(args: Namespace) -> int:
    """write a combination as one RIF document with no imports"""
    problem = _problem(args, args.premises)
    document = as_document(problem.regime, bridged=problem.is_bridged)
    with catch_warnings(action="ignore"):  # the premises have had theirs
        check_documents([document], datatypes=problem.semantics.recognised)
    for fault in lost_in_embedding(problem.regime) if problem.is_bridged else ():
        warn(fault)
    return _write_rules(args, document)


def test(args: Namespace) -> int:
    """run test cases in the formats of the W3C suites"""
    from combination.cli.test import run_tests

    return run_tests(args, budget_of(args))


def _source(args: Namespace, name: str) -> Source:
    format = _input_formats(args).get(name) if args.input_format else None
    if name == "-":
        if sys.stdin is None:
            raise _usage("standard input is closed")
        return Source.from_bytes(sys.stdin.buffer.read(), "<stdin>", format=format)
    return Source.from_path(name, format=format)


def _input_formats(args: Namespace) -> dict[str, Format]:
    """By file. A format for no particular one is not the goal's, nor that of --with."""
    given = vars(args)
    premises = given.get("premises") or given.get("files") or [args.file]
    files = [*premises, given.get("goal"), *given.get("others", ())]
    formats: dict[str, Format] = {}
    for choice in sorted(args.input_format, key=lambda choice: "=" in choice):
        file, _, name = choice.rpartition("=")
        if file and file not in files:
            raise _usage(f"--input-format names {file}, which is not among the files to read")
        formats |= dict.fromkeys([file] if file else premises, format_called(name))
    return formats


def _asked(args: Namespace, problem: Problem) -> Source:
    return Source.from_text(args.ask, "--ask", problem.premises.base, Format.RIF_PS)


def _problem(args: Namespace, names: Sequence[str]) -> Problem:
    _require_one_stdin([*names, getattr(args, "goal", None), getattr(args, "sparql", None)])
    sources, faults = [], list[Fault]()
    with args.monitor.phase("read"):
        for name in names:
            try:
                sources.append(_source(args, name))
            except InputError as error:
                faults += error.faults
        reject(dict.fromkeys(faults))
        return Problem(sources, _options(args))


def _require_one_stdin(names: Sequence[str | None]) -> None:
    if names.count("-") > 1:
        raise _usage("standard input can be read only once")


def _usage(message: str) -> InputError:
    return InputError(Fault("usage", message))


def _options(args: Namespace) -> Options:
    given = {**vars(args), "map": dict(args.map), "budget": budget_of(args), "builtins": STANDARD}
    return Options(**{field.name: given[field.name] for field in fields(Options)})


def budget_of(args: Namespace) -> Budget:
    """The limits on time, facts and memory that the arguments set."""
    return Budget(*(getattr(args, name, None) for name in ("timeout", "max_facts", "max_memory")))


def _print_verdict(args: Namespace, verdict: Verdict, *, is_whole: bool = True) -> int:
    verdict = verdict_with_flags(verdict)
    with printing_to(args.output, is_whole=is_whole):
        if args.json:
            print_json(verdict_as_json(verdict))
        else:
            print(verdict)
    return exit_code(verdict)


def _print_count(args: Namespace, verdict: Verdict, count: int | None) -> int:
    if args.json:
        print_json({**verdict_as_json(verdict_with_flags(verdict)), "count": count})
    elif count is not None:
        print(count)
    return _finish(verdict)


def _finish(verdict: Verdict) -> int:
    """Standard output holds the results, so what is wrong with them goes beside it."""
    if verdict.answer is Answer.UNKNOWN:
        print(f"unknown: there may be more: {verdict_with_flags(verdict).reason}", file=sys.stderr)
    elif verdict.clash:
        print(verdict, file=sys.stderr)
    return exit_code(verdict)


def _write_rules(args: Namespace, tree: model.Document | model.Formula) -> int:
    text = syntax.write(tree, args.to)
    with destination(args.output) as out:
        out.write(text.encode())
    return Exit.YES
