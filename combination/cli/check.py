"""`rif check`: what each file is, and what is wrong with it."""

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple
from warnings import catch_warnings

from combination.cli.output import print_json
from combination.output.json import fault_as_json
from combination.premises.imports import LoadedPremises
from combination.problem import Options, Problem
from embedding.languages import Content
from embedding.regimes import Premises
from rif import model, syntax
from rif.checks import core_faults
from rif.errors import Fault, InputError, reject, warn
from rif.input.source import Format, Source

_OF_RULES = ("core-unsafe", "core-undecided")  # safeness is not asked of a condition


class _Report(NamedTuple):
    """What one file is. `listed` are the faults that keep it out of the dialect `missed`."""

    file: str
    kind: str
    beyond_core: list[Fault]
    missed: str
    listed: list[Fault]


def check_files(args: Namespace, source_of: Callable[[str], Source], options: Options) -> None:
    """Check each file, and print its language and dialect.

    Raises InputError with the faults of all. DL-safety and readable SWRL need them together.
    """
    source_of, together, premises = cache(source_of), None, []
    problems: list[Problem] = []  # of all the files, or of each
    if options.dl_safe or any(_is_swrl_text(source_of, name) for name in args.files):
        premises = [name for name in args.files if not _condition(source_of, name)]
        problems.append(Problem(map(source_of, premises), options))
        together = problems[0].premises
        reject(dict.fromkeys(_unsafe(together)) if options.dl_safe else ())
    reports, faults = [], list[Fault]()
    for name in args.files:
        try:
            content = (
                together.given[premises.index(name)][1] if together and name in premises else None
            )
            if together and content and content.format is Format.SWRL:
                rules = [own for table, own in together.swrl.items() if table is content.table]
                report = _report(name, together, content, rules)
            else:
                with catch_warnings(action="ignore" if content else None):
                    report, problem = _check_alone(source_of, name, options)
                problems += [problem] if problem and not together else []
            reject(report.beyond_core if args.dialect == "core" else ())
            reject(_beyond_bld(report.beyond_core) if args.dialect == "bld" else ())
        except InputError as error:
            faults += error.faults
            continue
        reports.append(report)
        if not args.json:
            outside = f", and not {report.missed}:" if report.listed else ""
            print(f"{name}: well-formed {report.kind}{', DL-safe' * options.dl_safe}{outside}")
            print("".join(f"  {fault.at}: {fault.message}\n" for fault in report.listed), end="")
    reject(dict.fromkeys(faults))
    _warn_of_dead_rules(problems)
    if args.json:
        print_json({"files": [*map(_as_json, reports)]})


def _check_alone(
    source_of: Callable[[str], Source], name: str, options: Options
) -> tuple[_Report, Problem | None]:
    try:
        problem = Problem([source_of(name)], options)
    except InputError:
        if (formula := _condition(source_of, name)) is None:
            raise
    else:
        alone = problem.premises
        return _report(name, alone, alone.given[0][1], alone.documents), problem
    Problem([], options).condition(formula, free_variables=False)
    rule = model.Implies(model.And(()), formula)
    faults = core_faults(model.Document(group=model.Group((rule,))))
    beyond_core = [fault for fault in faults if fault.code not in _OF_RULES]
    kind = f"{'RIF-BLD' if beyond_core else 'RIF-Core'} condition"
    return _Report(name, kind, beyond_core, "RIF-Core", beyond_core), None


def _condition(source_of: Callable[[str], Source], name: str) -> model.Formula | None:
    """The file's condition, if it holds one that cannot be taken for facts."""
    with suppress(InputError), catch_warnings(action="ignore"):
        if (source := source_of(name)).format in (Format.RIF_PS, Format.RIF_XML):
            formula = syntax.read_condition(source)
            try:
                syntax.read_document(source)
            except InputError:
                return formula
    return None


def _warn_of_dead_rules(problems: Sequence[Problem]) -> None:
    """One file may state what another's rules match, so they are taken together."""
    if with_rules := [problem for problem in problems if problem.premises.documents]:
        from combination.premises.dead_rules import DeadRules

        parts = [problem.premises for problem in problems]
        whole = Premises(
            documents=[document for part in parts for document in part.documents],
            tables=[table for part in parts for table in part.as_ontologies().tables],
            prefixes={name: iri for part in parts[::-1] for name, iri in part.prefixes.items()},
        )
        semantics = max((p.semantics for p in with_rules), key=lambda own: len(own.profile.above))
        for fault in dict.fromkeys(DeadRules(whole, semantics).faults()):
            warn(fault)


def _report(
    name: str, premises: LoadedPremises, content: Content, documents: Sequence[model.Document]
) -> _Report:
    assert content.format
    beyond_core = list(dict.fromkeys(f for document in documents for f in core_faults(document)))
    beyond_bld, kind = _beyond_bld(beyond_core), content.format.value
    is_rif = content.table is None or content.rule_triples is not None
    dialect = "RIF" if beyond_bld else "RIF-BLD" if beyond_core else "RIF-Core"
    languages = [dialect] * is_rif
    if content.table in premises.swrl and content.format is not Format.SWRL:
        languages.append("SWRL")
    if languages:
        kind = " and ".join(languages) + ("" if content.table is None else f" in {kind}")
    if beyond_bld:
        return _Report(name, kind, beyond_core, "RIF-BLD", beyond_bld)
    return _Report(name, kind, beyond_core, "RIF-Core", beyond_core if is_rif else [])


def _beyond_bld(beyond_core: Sequence[Fault]) -> list[Fault]:
    return [fault for fault in beyond_core if fault.code == "core-existential"]


def _unsafe(premises: LoadedPremises) -> Iterator[Fault]:
    from embedding.languages.dl_safety import unsafe_variables

    for document in premises.documents:
        yield from unsafe_variables(document, premises.tables)


def _is_swrl_text(source_of: Callable[[str], Source], name: str) -> bool:
    try:
        return source_of(name).format is Format.SWRL
    except InputError:  # which is reported when it is read
        return False


def _as_json(report: _Report) -> dict[str, object]:
    beyond = [*map(fault_as_json, report.beyond_core)]
    return {"file": report.file, "kind": report.kind, "beyond_core": beyond}
