"""What a proof calls each term. No two terms share a name."""

from collections import Counter
from collections.abc import Mapping
from itertools import count, islice

from rif import model
from rif.datatypes import VALUE_TYPES
from rif.lowering.program import AXIOM_SCOPE
from rif.reasoning.calls.compile import MADE_SCOPE
from rif.reasoning.evaluation import Evaluation
from rif.reasoning.terms.decode import Display
from rif.reasoning.theory import AXIOM_NAMES
from rif.terms import Blank, Constant, Local, Witness, as_const, literal
from rif.vocabulary import RIF_IRI, RIF_LOCAL


class Naming(Display):
    """The names of the terms in one proof.

    Where two files use one local name, the second gets a number.

    What holds of a witness holds of each thing of its kind, so a value of the kind takes its place.
    `examples` can name another, and has those of the witnesses that stand for no values.
    """

    def __init__(
        self, run: Evaluation, examples: Mapping[Witness, Constant], before: "Naming | None" = None
    ) -> None:
        super().__init__(run.congruence, {})
        self._examples, self._datatypes = examples, run.theory.datatypes
        self._locals: dict[Constant, model.Const] = before._locals if before else {}
        self._taken: Counter[str] = before._taken if before else Counter()

    def constant(self, term: Constant) -> model.Const:
        if not isinstance(term, Local | Blank):
            return self._recognisable(term)
        if isinstance(term, Local) and term.scope == AXIOM_SCOPE:
            return model.Const(AXIOM_NAMES + term.name, RIF_IRI)
        if term not in self._locals:
            is_made = isinstance(term, Blank) and term.scope == MADE_SCOPE
            name = stem = "new" if is_made else as_const(term).lexical
            numbers = count(self._taken[stem] + 1)
            while name in self._taken:
                name = f"{stem}-{next(numbers)}"
            self._taken.update({name, stem})
            self._locals[term] = model.Const(name, RIF_LOCAL)
        return self._locals[term]

    def _recognisable(self, term: Constant) -> model.Const:
        """Under a datatype that is not recognised, the lexical form would be of another thing."""
        usual = as_const(term)
        if isinstance(term, VALUE_TYPES) and usual.symspace not in self._datatypes:
            for datatype in (usual.symspace, *sorted(self._datatypes)):
                if literal(usual.lexical, datatype, self._datatypes) == term:
                    return model.Const(usual.lexical, datatype)
        return usual

    def witness(self, witness: Witness) -> model.Term:
        if witness in self._examples:
            return self.constant(self._examples[witness])
        if witness.region:
            return self.constant(next(witness.region.values()))
        return super().witness(witness)


def two_of(witness: Witness) -> list[Constant]:
    """Two values that a plural witness stands for."""
    return [*islice(witness.region.values(), 2)] if witness.region else [0, 1]
