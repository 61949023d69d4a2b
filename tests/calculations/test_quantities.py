from math import pi

import pytest

from clutchcalc.calculations.core.quantities import parse_quantity
from clutchcalc.calculations.core.units import UNITS, unit_of
from tests.support import calculate, refusal


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("0.375 in", "mm", 9.525),
        ("3/8 in", "mm", 9.525),
        ('1-3/8"', "mm", 34.925),
        ("1 3/8 in", "mm", 34.925),
        ("1½″", "mm", 38.1),
        ("9,5 mm", "mm", 9.5),
        ("0,500 m", "mm", 500),
        (" 9.5\u00a0мм ", "mm", 9.5),
        ("1e-2 m", "mm", 10),
        ("−5", "mm", -5),
        ("30°", "deg", 30),
        ("1 rad", "deg", 180 / pi),
        ("50 lbf", "n", 222.411081),
        ("25 Hz", "rpm", 1500),
        ("1500 1/min", "rpm", 1500),
        ("1500 min⁻¹", "rpm", 1500),
        ("1 rad/s", "rpm", 30 / pi),
        ("1500 rpm", "hz", 25),
        ("12 Nm", "nm", 12),
        ("12 N·m", "nm", 12),
        ("12000 N mm", "nm", 12),
        ("1 ft-lb", "nm", 1.35581795),
        ("1 lbf.in", "nm", 0.112984829),
        ("1 lbf/in", "n_per_mm", 0.175126835),
        ("1 N m/deg", "nm_per_rad", 180 / pi),
        ("2 N*m*s/rad", "nm_s_per_rad", 2),
        ("157 kg·cm²", "kg_m2", 0.0157),
        ("1 lb in^2", "kg_m2", 2.92639653e-4),
        ("1 hp", "kw", 0.745699872),
        ("210 GPa", "mpa", 210_000),
        ("200 N/mm²", "mpa", 200),
    ],
)
def test_a_quantity_is_read_as_cad_writes_it(text, unit, value):
    assert parse_quantity(text, UNITS[unit]) == pytest.approx(value, rel=1e-8)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,500", "ambiguous"),
        ("1,500 mm", "ambiguous"),
        ("1,50.5", "separator"),
        ("1 500", "not a known unit"),
        ("12 N", "force"),
        ("2*3 mm", "not a known unit"),
        ("10² mm", "not a quantity"),
        ("__import__('os')", "not a quantity"),
        ("nan", "not a quantity"),
        ("1/0 in", "zero"),
        ("5 Mm", "case matters"),
        ("", "not a quantity"),
    ],
)
def test_doubtful_text_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_quantity(text, UNITS["mm"])


def test_a_name_takes_its_longest_unit():
    assert [unit_of(name).symbol for name in ("a_mm", "a_n_per_mm", "a_m_per_s", "a_kg_m2")] == [
        "mm",
        "N/mm",
        "m/s",
        "kg·m²",
    ]


def test_a_result_echoes_the_converted_value():
    assert calculate("ball-detent", ball_diameter_mm="1/2 in").inputs.ball_diameter_mm == pytest.approx(12.7)


@pytest.mark.parametrize(
    ("field", "value", "hint"),
    [
        ("ball_diameter_mm", True, "not true or false"),
        ("ball_diameter_mm", float("nan"), "finite"),
        ("ball_diameter_mm", "1e999", "finite"),
        ("ball_diameter_mm", 0, "at least 0.1 mm"),
        ("ball_diameter_mm", "2 m", "at most 300 mm"),
        ("ball_count", 2.5, "integer"),
        ("friction", "8 mm", "no unit"),
        ("ball_diameter", 14, "ball_diameter_mm"),
        ("flank_angle_deg", None, "required"),
    ],
)
def test_a_bad_field_is_named_with_its_hint(field, value, hint):
    (fault,) = refusal("ball-detent", **{field: value}).faults
    assert fault.pointer == f"/{field}"
    assert hint in fault.detail


def test_a_converted_value_is_the_number_that_a_person_would_write():
    for text, millimetres in (("3/8 in", 9.525), ("1 1/2 in", 38.1), ("0.007 m", 7)):
        assert calculate("ball-detent", ball_diameter_mm=text).inputs.ball_diameter_mm == millimetres


def test_a_bound_is_named_with_all_its_digits():
    assert refusal("tolerance", samples=10**12).detail.endswith("Use at most 16777216.")


@pytest.mark.parametrize(
    ("text", "value"), [("20:1", 20), ("i = 7,5 : 1", 7.5), ("57:19", 3), ("20:01:00", 20), ("i=8", 8)]
)
def test_a_ratio_as_a_catalogue_writes_it(text, value):
    assert parse_quantity(text, None, "ratio") == value


@pytest.mark.parametrize(("text", "field"), [("1:20", "ratio"), ("20:0", "ratio"), ("20:1", "ball_count")])
def test_a_ratio_that_is_not_plain_is_refused(text, field):
    with pytest.raises(ValueError, match=r"Write|Give"):
        parse_quantity(text, None, field)
