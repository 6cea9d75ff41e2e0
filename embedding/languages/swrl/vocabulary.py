"""The IRIs of SWRL's RDF syntax, and of what Protégé adds to it."""

from embedding.owl.vocabulary import FACETS, SWRL
from rif.vocabulary import SWRLB, XS

RULEML = "http://www.w3.org/2003/11/ruleml#"
_STANFORD = "http://swrl.stanford.edu/ontologies/"
SWRLA = _STANFORD + "3.3/swrla.owl#"
SQWRL = "http://sqwrl.stanford.edu/ontologies/built-ins/3.4/sqwrl.owl#"
QUERY = _STANFORD + "built-ins/3.3/query.owl#"  # SQWRL's forerunner

# The namespaces in which every name is a built-in, and those that need no declaration.
BUILT_IN_SPACES = (SWRLB, SQWRL, _STANFORD + "built-ins/")
PREFIXES = {
    "swrl": SWRL,
    "swrlb": SWRLB,
    "swrla": SWRLA,
    "sqwrl": SQWRL,
    "swrlx": _STANFORD + "built-ins/3.3/swrlx.owl#",
}

IMP = SWRL + "Imp"
BODY = SWRL + "body"
HEAD = SWRL + "head"
VARIABLE = SWRL + "Variable"
ATOM_LIST = SWRL + "AtomList"
IS_ENABLED = SWRLA + "isRuleEnabled"

# Mei and Boley write a rule with RuleML's names.
RULE_TYPES = (IMP, RULEML + "Imp", RULEML + "Implies")
BODIES = (BODY, RULEML + "body")
HEADS = (HEAD, RULEML + "head")

CLASS_ATOM = SWRL + "ClassAtom"
DATA_RANGE_ATOM = SWRL + "DataRangeAtom"
INDIVIDUAL_PROPERTY_ATOM = SWRL + "IndividualPropertyAtom"
DATA_PROPERTY_ATOM = SWRL + "DatavaluedPropertyAtom"
SAME_ATOM = SWRL + "SameIndividualAtom"
DIFFERENT_ATOM = SWRL + "DifferentIndividualsAtom"
BUILTIN_ATOM = SWRL + "BuiltinAtom"

CLASS_PREDICATE = SWRL + "classPredicate"
DATA_RANGE = SWRL + "dataRange"
PROPERTY_PREDICATE = SWRL + "propertyPredicate"
BUILTIN = SWRL + "builtin"
ARGUMENT_1 = SWRL + "argument1"
ARGUMENT_2 = SWRL + "argument2"
ARGUMENTS = SWRL + "arguments"

VARIABLE_SPACE = "urn:swrl:var#"  # where the OWL API puts variables

# Protégé imports these for their vocabulary, which is built in here.
ONTOLOGIES = frozenset(
    {
        *(space.removesuffix("#") for space in (SWRL, SWRLB, SWRLA, SQWRL, QUERY)),
        "http://www.daml.org/rules/proposal/swrl.owl",
        "http://www.daml.org/rules/proposal/swrlb.owl",
        "http://www.w3.org/Submission/SWRL/swrl.owl",
        "http://www.w3.org/Submission/SWRL/swrlb.owl",
    }
)

# The facets, by their names in the readable syntax.
FACET_NAMES = {
    **{facet.partition("#")[2]: facet for facet in FACETS},
    ">=": XS + "minInclusive",
    ">": XS + "minExclusive",
    "<=": XS + "maxInclusive",
    "<": XS + "maxExclusive",
}
