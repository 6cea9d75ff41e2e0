"""The regions partition the values, and agree with the lexical spaces."""

import random
from itertools import islice

import pytest

from rif.datatypes import (
    REGIONS,
    RIF_DATATYPES,
    SUPPORTED_DATATYPES,
    VALUE_TYPES,
    contains,
    parse_value,
    region_of,
    spell,
)
from rif.vocabulary import LANG_STRING, XS


@pytest.mark.parametrize("region", REGIONS, ids=lambda region: str(region.index))
def test_members_are_distinct_well_typed_and_in_their_region(region):
    members = list(islice(region.values(), 300))
    assert len(set(members)) == min(region.size or 300, 300)
    for value in members:
        lexical, datatype = spell(value)
        assert region_of(value) is region
        assert datatype in region.datatypes
        assert parse_value(lexical, datatype) == value


def test_regions_cover_every_type_and_datatype():
    assert {region.family for region in REGIONS} == set(VALUE_TYPES)
    assert set().union(*(region.datatypes for region in REGIONS)) == SUPPORTED_DATATYPES
    assert len(RIF_DATATYPES - {LANG_STRING}) == 35


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("boolean", 2),
        ("byte", 2**8),
        ("unsignedShort", 2**16),
        ("int", 2**32),
        ("unsignedLong", 2**64),
        ("float", 2**32 - (2**24 - 2) + 1),  # all the bit patterns of NaN are one value
        ("double", 2**64 - (2**53 - 2) + 1),
        ("gMonthDay", 366 * (2 * 14 * 60 + 2)),
    ],
)
def test_sizes_of_finite_datatypes(name, size):
    assert sum(region.size for region in REGIONS if XS + name in region.datatypes) == size


def test_a_datatype_contains_a_value_exactly_if_it_can_spell_it():
    rng = random.Random(1)
    values = [sign * 2**bits + d for sign in (1, -1) for bits in range(66) for d in (-1, 0, 1)]
    values += ["".join(rng.choices("aa1-: \té!", k=rng.randrange(5))) for _ in range(500)]
    for value in values:
        lexical = spell(value)[0]
        for datatype in SUPPORTED_DATATYPES:
            if datatype.startswith(XS):
                assert contains(datatype, value) == (parse_value(lexical, datatype) == value)
