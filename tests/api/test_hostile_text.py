"""Whatever text arrives as a quantity or as a body, it is read rightly or refused in words."""

import json
import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clutchcalc.api.problems import details_of
from clutchcalc.calculations.core.parsing import parse_json
from clutchcalc.calculations.core.quantities import parse_quantity
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.operations import OPERATIONS, find
from tests.api.support import REQUEST
from tests.support import AT_LENGTH

EXAMPLES = 20_000 if AT_LENGTH else 300
SPELLINGS = [(unit, spelling) for unit in UNITS.values() for spelling in unit.spellings]
PIECES = [
    *"0123456789+-−.,/ eE½⅜²⁄°'\"*^_%\u00a0\u202f\x00\ud800٣１",
    "000",
    "1e999",
    "nan",
    "inf",
    "mm",
    "in",
    "1/min",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=70)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.just(10**400) | st.floats() | TEXTS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3),
    max_leaves=4,
)


@settings(max_examples=EXAMPLES)
@given(TEXTS, st.sampled_from(sorted(REQUEST)))
def test_any_text_becomes_a_finite_number_or_is_refused_at_its_field(text, field):
    try:
        request = find("safety-overrunning").parse(REQUEST | {field: text})
    except Refusal as refusal:
        assert [fault.pointer for fault in refusal.faults] == [f"/{field}"]
        assert "could not convert" not in refusal.detail
        assert details_of(refusal).to_json()
    else:
        assert math.isfinite(getattr(request, field))


@settings(max_examples=EXAMPLES)
@given(st.floats(-1e12, 1e12, allow_subnormal=False), st.sampled_from(SPELLINGS))
def test_a_number_with_any_known_unit_keeps_its_value(number, spelt):
    unit, spelling = spelt
    expected = number * unit.spellings[spelling] / unit.to_si
    assert parse_quantity(f"{number!r} {spelling}", unit) == pytest.approx(expected, rel=1e-12)


@given(st.integers(1, 999), st.integers(0, 999), st.sampled_from([",", " ", "\u00a0", "\u202f", "'", "_"]))
def test_grouped_thousands_are_never_read_as_another_number(thousands, rest, separator):
    with suppress(ValueError):
        assert parse_quantity(f"{thousands}{separator}{rest:03} rpm", UNITS["rpm"]) == 1000 * thousands + rest


@settings(max_examples=EXAMPLES)
@given(st.data(), st.sampled_from(sorted(OPERATIONS)), VALUES)
def test_any_value_in_any_place_is_taken_or_refused(data, name, value):
    parent = request = json.loads(json.dumps(dict(find(name).example)))
    while True:
        key = data.draw(st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent))))
        if not (isinstance(parent[key], dict | list) and parent[key] and data.draw(st.booleans())):
            break
        parent = parent[key]
    parent[key] = value
    try:
        parsed = find(name).parse(parse_json(json.dumps(request).encode()))
    except Refusal as refusal:
        assert json.loads(details_of(refusal).to_json())["errors"]
    else:
        assert json.loads(parsed.model_dump_json(), parse_constant=pytest.fail)


@given(st.binary(max_size=20), st.integers(0, 150))
def test_a_damaged_body_is_read_or_refused(damage, place):
    body = json.dumps(REQUEST).encode()
    try:
        parse_json(body[:place] + damage + body[place:])
    except Refusal as refusal:
        assert refusal.code == "malformed_json"
