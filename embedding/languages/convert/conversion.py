"""The rules of one source in another language. Its plain triples go with them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from embedding import translate, trees
from embedding.languages.reading import read_any
from embedding.languages.swrl import model as swrl
from embedding.languages.swrl.checks import check_rules
from embedding.languages.swrl.context import Context
from embedding.languages.swrl.kinds import with_kinds
from embedding.languages.swrl.reading import read_swrl
from embedding.languages.swrl.text_writer import rule_fault
from embedding.owl.to_rdf import Writer
from embedding.owl.vocabulary import is_reserved
from embedding.rdf import RdfLiteral, TripleTable
from embedding.translate import Locals, scope_of
from rif import model
from rif.builtins import STANDARD
from rif.checks import check_documents
from rif.errors import Fault, InputError, reject, warn
from rif.input.source import Format, Source
from rif.rewriting import replace_constants
from rif.syntax import show
from rif.vocabulary import RDF_TYPE, RIF_LOCAL


class Conversion:
    """A converter of one source's rules to other languages.

    `tables` and `prefixes` are those of other premises, which are consulted and not written.

    Each method raises InputError, naming every rule that its language cannot say.
    """

    def __init__(
        self, source: Source, tables: Sequence[TripleTable] = (), prefixes: Mapping[str, str] = {}
    ) -> None:
        content = read_any(source)
        own = [] if content.table is None else [content.table]
        self._name = source.name
        self._documents = content.documents
        self._prefixes = dict(prefixes)
        for declared in (*(t.prefixes for t in own), *(d.prefixes for d in content.documents)):
            self._prefixes |= declared
        self._context = Context([*own, *tables], self._prefixes)
        self._swrl: list[swrl.Rule] = []
        rule_triples = content.rule_triples
        for found in read_swrl(own, self._context) if content.has_swrl else ():
            self._swrl += found.rules
            self._prefixes |= found.prefixes
            rule_triples = (
                found.rule_triples if rule_triples is None else rule_triples | found.rule_triples
            )
        self._data = content.table
        if self._data is not None and rule_triples is not None:
            self._data = replace(self._data, triples=self._data.triples[:, ~rule_triples])
        if not (self._documents or content.has_swrl or content.format is Format.N3):
            message = f"{source.name} is {source.format.value} that holds no rules"
            hint = "to write a graph in another format, write its closure in that format"
            raise InputError(Fault("not-rif", message, hint=hint))

    def as_document(self) -> model.Document:
        """The rules as RIF, with the triples as facts and local constants for blank nodes."""
        documents = [*self._documents, *self._swrl_as_rif()]
        if len(documents) == 1 and not self._data:
            return replace(documents[0], prefixes=self._prefixes)
        names, sentences = Locals(), list[model.Rule | model.Group]()
        for number, document in enumerate(documents):
            if document.group:
                group = replace_constants(document.group, partial(names.rename, ("rules", number)))
                sentences += [group] if group.annotation else group.sentences
        if self._data:
            sentences += translate.frames(self._data, names.of(scope_of(self._data, 0)), _constant)
        imports = tuple(directive for document in documents for directive in document.imports)
        return model.Document(imports, model.Group(tuple(sentences)), prefixes=self._prefixes)

    def as_swrl_text(self) -> str:
        """The rules in SWRL's readable syntax, with the triples if all are plain assertions."""
        from embedding.languages.swrl.from_rif import from_rif
        from embedding.languages.swrl.text_writer import write_text

        rules = self._rules("SWRL")
        check_rules(rules, STANDARD)
        if self._data and _are_assertions(self._data):
            facts = model.Group(tuple(translate.frames(self._data, trees.local, _constant)))
            rules += from_rif(model.Document(group=facts, prefixes=self._prefixes), "SWRL")
        elif self._data:
            message = f"the {len(self._data):,} other triples of {self._name} are left out"
            hint = "give that file beside the result, or write SWRL in RDF, to a .ttl file"
            warn(Fault("lossy-conversion", message, hint=hint))
        return write_text(rules, self._prefixes)

    def as_swrl_graph(self) -> TripleTable:
        """The rules as SWRL in RDF, with the source's other triples."""
        from embedding.languages.swrl.rdf_writer import write_rules
        from embedding.languages.swrl.vocabulary import PREFIXES, VARIABLE_SPACE

        rules, out = self._rules("SWRL"), Writer(self._data)
        check_rules(rules, STANDARD)
        write_rules(with_kinds(rules, self._context), out)
        return out.table({**PREFIXES, "var": VARIABLE_SPACE, **self._prefixes})

    def as_ontology(self) -> TripleTable:
        """The rules as OWL axioms in RDF, with the source's other triples."""
        from embedding.languages.convert.to_owl import as_axioms

        out = Writer(self._data)
        axioms = as_axioms(with_kinds(self._rules("OWL"), self._context), self._context)
        out.ontology(axioms, [i.location for d in self._documents for i in d.imports if i.profile])
        return out.table(self._prefixes)

    def _swrl_as_rif(self) -> list[model.Document]:
        """As the profiles that have OWL's identity read them."""
        if not self._swrl:
            return []
        from embedding.languages.swrl.to_rif import Translation

        translation = Translation(self._context, has_identity=True, promises_owl=True)
        document = translation.document(self._swrl, self._prefixes)
        reject(Fault("cannot-convert", gap.message, gap.at) for gap in translation.missed)
        for rule in self._swrl:
            if any(isinstance(atom, swrl.Identity) for atom in (*rule.body, *rule.head)):
                complaint = "has sameAs or differentFrom, so the result needs an OWL profile"
                warn(
                    rule_fault(
                        rule, "lossy-conversion", complaint, "run it under the profile owl-rl"
                    )
                )
                break
        return [document]

    def _rules(self, target: str) -> list[swrl.Rule]:
        from embedding.languages.swrl.from_rif import from_rif

        rules = list(self._swrl)
        for document in self._documents:
            check_documents([document])
            rules += from_rif(document, target)
            for directive in document.imports:
                if target == "OWL" and directive.profile:
                    continue
                message = f"the import of <{directive.location}> is left out"
                hint = "give that file beside the result"
                warn(Fault("lossy-conversion", message, directive.at, hint))
            for fault in islice(_predicates(document), 1) if target == "SWRL" else ():
                warn(fault)
        return rules


def _predicates(document: model.Document) -> Iterator[Fault]:
    for rule in model.rules(document):
        for node in model.walk(rule):
            if isinstance(node, model.Atom) and not STANDARD.get(node.op.lexical):
                message = f"{show(node.op, document.prefixes)} and the other predicates become"
                message += " classes and properties, so their atoms will be triples"
                yield Fault("lossy-conversion", message, node.at)


def _are_assertions(table: TripleTable) -> bool:
    """Whether every triple is an atom about named individuals and values."""
    values = table.triples[2]
    first_blank, first_value = len(table.iris), len(table.iris) + len(table.blanks)
    is_blank = (values >= first_blank) & (values < first_value)
    if is_blank.any() or (table.triples[:2] >= first_blank).any():
        return False
    names = (table.iris[n] for n in np.unique(table.triples).tolist() if n < first_blank)
    return not any(is_reserved(name) and name != RDF_TYPE for name in names)


def _constant(literal: RdfLiteral) -> model.Const:
    """The constant for a literal of the data, with a warning if RIF has none."""
    constant = translate.constant(literal)
    if constant.symspace == RIF_LOCAL:
        message = f'the ill-typed literal "{literal.lexical}"^^<{literal.datatype}> is not kept'
        hint = "it becomes a local constant or a blank node; fix its text or its datatype"
        warn(Fault("lossy-conversion", message, hint=hint))
    return constant
