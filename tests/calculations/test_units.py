"""Sizes are from NIST Special Publication 811, appendix B, or from pint, and not from the code under test."""

import re
from itertools import product
from math import pi
from pathlib import Path

import numpy as np
import pint
import pytest
from pydantic import BaseModel

from clutchcalc.calculations.core.fields import model_at
from clutchcalc.calculations.core.quantities import as_number, conversion, parse_quantity
from clutchcalc.calculations.core.unit_names import AS_WRITTEN, IN_ANY_CASE
from clutchcalc.calculations.core.units import UNITS, unit_of
from clutchcalc.operations import OPERATIONS
from tests.support import calculate, refusal

Q = pint.UnitRegistry().Quantity

SPELLINGS = {
    ("nm", 1): "Nm|NM|nm|N.m|N-m|N•m|N m|N*m|N×m|N x m|N･m|m·N|Н·м|Нм|нм|H·м|Hм|newton metres|NewtonMeter|Newtonmeter|"
    "ньютон-метров|牛·米|N_m|(N·m)|[Nm]|kg·m²/s²",
    ("nm", 1e-3): "Nmm|N-MM|mNm|mN·m|мН·м|Н·мм|millinewton metre",
    ("nm", 1e-2): "Ncm|cNm|N.cm|Н·см",
    ("nm", 10): "daNm|daN.m|m.daN|DAN M",
    ("nm", 1e3): "kNm|KNM|kn-m|кН·м|кНм|kilonewton-meters",
    ("nm", 1e6): "MNm|MN·m|МН·м",
    ("nm", 0.0980665): "кг·см|кгс·см|кГсм|кг*см|kg-cm|kgcm|KG.CM|kgf cm|kgFcm|kpcm|cm·kg|kilogram-force centimetre",
    ("nm", 9.80665): "kg-m|kgm|kgfm|kpm|mkg|mkp|кгм|кгс·м|кГм",
    ("nm", 9.80665e-5): "g-cm|gf·cm|gcm|gm-cm",
    ("nm", 1.355818): "ft.lbs.|FT-LB|ft lbf|lbft|lbfft|lb-ft|ftlbs|foot-pounds|pound feet|lb_f·ft|ft-#|ft/lbs|ft·lb(f)",
    ("nm", 0.1129848): 'in. lbs.|inch-lbs|inlb|lbin|lbfin|LBF-IN|inch pounds|in-#|"lb|pound-force inch',
    ("nm", 0.007061552): "ozFin|oz-in|in.oz.|inch ounces|ozin",
    ("kw", 0.7456999): "hp|Hp|H.P.|HP|bhp|horsepower|horse power",
    ("kw", 0.7354988): "PS|ps|л.с.|л. с.|к.с.|CV|ch|metric hp",
    ("kw", 1): "KW|kw|Kw|кВт|квт|kilowatts|kJ/s",
    (
        "rpm",
        1,
    ): "Rpm|R.P.M.|U/min|Upm|t/min|tr/min|tr/mn|giri/min|obr/min|об/хв|об./мин.|хв⁻¹|мин-1|min^-1|min^(-1)|1 / min|"
    "revs per minute|оборотов в минуту|r/min|转/分",
    ("rpm", 30 / pi): "rad/sec|RAD/S|рад/с|rad·s⁻¹|radians per second",
    ("kg_m2", 1): "kgm2|kg m^2|kg*m**2|KG-M2|кг·м²|kg*m*m|N·m·s²",
    ("kg_m2", 1e-3): "gm2|g·m²",
    ("kg_m2", 1e-9): "gmm2",
    ("kg_m2", 1e3): "tm2",
    ("kg_m2", 0.04214011): "lb-ft²|lb.ft2|lb sq ft|lbm ft^2|pound feet squared",
    ("kg_m2", 0.1129848): "in-lb-sec^2|lb·in·s²|lbf in s2",
    ("kg_m2", 1.355818): "slug-ft²|ft-lb-s²",
    ("nm_per_rad", 3437.747): "Nm/arcmin|Nm/arc min|N·m/′",
    ("nm_per_rad", 180 / pi): "Nm/°|Nm/Grad|NM/DEG|Н·м/град|newton metres per degree",
    ("nm_s_per_rad", 1): "Nms/rad|Nm/(rad/s)|Nm/rad/s|N·m·s|Н·м·с/рад",
    ("n", 4.448222): "lbs.|LBS|pounds|lbf|#",
    ("n", 9.80665): "kg|kgf|кгс|kp",
    ("n_per_mm", 0.1751268): "lbs./in.|lb per inch|LBF/IN|#/in",
    ("mpa", 1): "Mpa|mpa|MPA|МПа|N/mm2|N/sq mm|N·mm⁻²|Н/мм²",
    ("mpa", 0.006894757): "PSI|p.s.i.|lb/in²|pounds per square inch",
    ("mm", 25.4): "in.|IN|Inches|″|''|”|Zoll",
    ("mm", 1): "MM|мм|㎜|millimetres|Millimeter",
    ("mm3_per_nm", 1): "mm³/(N·m)|mm3/Nm|mm^3/N/m",
    ("kg_per_m3", 1000): "g/cm³|g/cc|kg/dm3|kg/l|t/m3",
    ("k", 1): "K|°C|deg C|℃",
    ("turns", 1): "turn|turns|rev",
    ("hrc", 1): "HRC|HRc",
}


@pytest.mark.parametrize(("ending", "size"), SPELLINGS)
def test_a_unit_is_read_in_any_case_script_and_spelling(ending, size):
    for spelling in SPELLINGS[ending, size].split("|"):
        assert parse_quantity(f"2 {spelling}", UNITS[ending]) == pytest.approx(2 * size, rel=1e-6), spelling


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("2×10⁻⁴ kg·m²", "a_kg_m2", 2e-4),
        ("2.5 x 10^-4 kgm2", "a_kg_m2", 2.5e-4),
        ("WK² 2 lb-ft²", "a_kg_m2", 0.08428022),
        ("GD² = 2 kgf·m²", "a_kg_m2", 0.5),
        ("⌀12 mm", "ball_diameter_mm", 12),
        ("Ø 1/2 in", "bore_mm", 12.7),
        ("12 mm dia.", "bore_mm", 12),
        ("R0.5", "edge_radius_mm", 0.5),
        ("37°30'", "a_deg", 37.5),
        ("-0° 30′ 36″", "a_deg", -0.51),
        ("37.5˚", "a_deg", 37.5),
        ("1 450 tr/min", "a_rpm", 1450),
        ("1,500.5 N", "a_n", 1500.5),
        ("1.500,5 N", "a_n", 1500.5),
        ("2,000,000 psi", "a_mpa", 13789.51),
        ("95 %", "confidence", 0.95),
        ("212 °F", "a_celsius", 100),
        ("300 K", "a_celsius", 26.85),
        ("18 °F", "rise_k", 10),
        ("90°", "nut_turns", 0.25),
    ],
)
def test_the_notation_of_drawings_and_catalogues(text, field, value):
    assert as_number(text, field) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "field", "cause"),
    [
        ("1 кгсм", "a_nm", "ambiguous"),
        ("1 MNM", "a_nm", "ambiguous"),
        ("1 ton", "a_n", "ambiguous"),
        ("1 grad", "a_deg", "ambiguous"),
        ("1 mPa", "a_mpa", "ambiguous"),
        ("157 с⁻¹", "a_rpm", "ambiguous"),
        ("1.455 U/min", "a_rpm", "ambiguous"),
        ("1.450 rpm", "a_rpm", "ambiguous"),
        ("2 kgf·m²", "a_kg_m2", "GD²"),
        ("GD² 2", "a_kg_m2", "with its unit"),
        ("R6", "ball_diameter_mm", "is a radius"),
        ("⌀1", "edge_radius_mm", "is a diameter"),
        ("1 mN", "a_nm", "force"),
        ("1 J", "a_nm", "energy"),
        ("1 lb/ft", "a_nm", "spring rate"),
        ("1 kgmm", "a_kg_m2", "torque"),
        ("1 N/mm", "a_mpa", "spring rate"),
        ("1 N·m", "a_nm_per_rad", "torque"),
        ("1 Wb", "a_nm", "not a known unit"),
        ("1 V", "a_nm", "voltage"),
        ("1 N/", "a_n", "not a known unit"),
        ("37°75'", "a_deg", "below 60"),
    ],
)
def test_a_second_reading_or_another_dimension_is_refused(text, field, cause):
    with pytest.raises(ValueError, match=cause):
        as_number(text, field)


def test_no_two_names_collide_but_those_that_are_refused():
    def colliding(names):
        return {
            name
            for name, meanings in names.items()
            if len({(kind, f"{size:.9g}") for kind, size in meanings}) > len(dict(meanings))
        }

    assert colliding(AS_WRITTEN) == {"grad", "ton", "tons", "Mm", "Мм", "mPa", "мПа"}
    assert colliding(IN_ANY_CASE) == {"ton", "tons", "mn", "мн", "mw", "мвт", "mj", "мдж"}


def test_no_product_of_two_names_is_read_as_another():
    """Run together, in capitals or in small letters, a torque keeps its size or is refused."""
    short = {name: dict(meanings) for name, meanings in AS_WRITTEN.items() if len(name) <= 4}
    forces = [name for name in short if len(UNITS["n"].sizes(name)) == 1]
    lengths = [name for name in short if len(UNITS["mm"].sizes(name)) == 1]
    for force, length in product(forces, lengths):
        size = short[force]["force"] * short[length]["length"]
        assert conversion(f"{force}·{length}", UNITS["nm"]) == pytest.approx(size)
        if force.isascii() != length.isascii() or force in "tт":  # A tonne counts only where it stands apart.
            continue
        if length.upper() == length.lower():  # A sign has no capital, so MN" is spelt rightly as it stands.
            continue
        if (force, length[0]) == ("gm", "m"):  # These letters are the gram and the millimetre, in their SI symbols.
            continue
        for joined in (force + length, (force + length).upper(), (force + length).lower()):
            sizes = UNITS["nm"].sizes(joined)
            assert len(sizes) != 1 or sizes[0] == pytest.approx(size), joined


def test_each_unit_reads_its_own_symbol():
    for unit in UNITS.values():
        assert conversion(unit.symbol, unit) == pytest.approx(1), unit.symbol


def test_no_field_ends_in_a_compound_unit_that_is_not_listed():
    assert unit_of("heat_w_per_mm") is None and unit_of("impulse_nm_s") is None
    seen = set()
    models = [model for item in OPERATIONS.values() for model in (item.request_model, item.result_model)]
    while models:
        model: type[BaseModel] = models.pop()
        seen.add(model)
        for name in model.model_fields:
            assert unit_of(name) or not any(name.endswith(f"_{ending}") for ending in UNITS), name
            models += {model_at(model, [name]), model_at(model, [name, 0])} - seen - {None}


@pytest.mark.parametrize(
    ("quantity", "field", "value"),
    [
        (Q(60, "deg"), "a_deg", 60),
        (Q(1, "rad"), "a_deg", 180 / pi),
        (Q(0.5, "inch"), "a_mm", 12.7),
        (Q(25, "Hz"), "a_rpm", 1500),
        (Q(1500, "rpm"), "a_hz", 25),
        (Q(pi, "rad/s"), "a_rpm", 30),
        (Q(1, "lbf*ft"), "a_nm", 1.355818),
        (Q(1, "N*m/deg"), "a_nm_per_rad", 180 / pi),
        (Q(1, "lb*ft**2"), "a_kg_m2", 0.04214011),
        (Q(1, "ksi"), "a_mpa", 6.894757),
        (Q(212, "degF"), "a_celsius", 100),
        (Q(18, "delta_degF"), "rise_k", 10),
        (Q(8, "percent"), "friction", 0.08),
        (Q(8, "percent"), "a_percent", 8),
        (Q(180, "deg"), "a_turns", 0.5),
        (Q(np.array([1, 2]), "inch"), "a_mm", [25.4, 50.8]),
    ],
)
def test_a_pint_quantity_is_converted(quantity, field, value):
    assert as_number(quantity, field) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("quantity", "field"),
    [(Q(60, "deg"), "friction"), (Q(1, ""), "a_deg"), (Q(1, "N*m"), "a_nm_per_rad"), (Q(20, "degC"), "rise_k")],
)
def test_a_pint_quantity_of_another_dimension_is_refused(quantity, field):
    with pytest.raises(ValueError, match="Give"):
        as_number(quantity, field)


def test_a_request_takes_pint_and_numpy_numbers():
    given = {"flank_angle_deg": Q(60, "deg"), "ball_count": np.int64(6), "friction": np.float32(0.1)}
    inputs = calculate("ball-detent", **given).inputs
    assert (inputs.flank_angle_deg, inputs.ball_count, inputs.friction) == (60, 6, 0.1)
    assert "true or false" in refusal("ball-detent", friction=np.True_).detail


def test_the_tables_of_the_manual_hold():
    page = (Path(__file__).parents[2] / "docs" / "units.md").read_text(encoding="utf-8")
    read, refused = (
        re.findall(r"^\| `(.+?)` \| `(\w+)` \| (.+) \|$", part, re.M) for part in page.split("## What is refused")
    )
    assert read and refused
    for text, field, value in read:
        assert as_number(text, field) == pytest.approx(float(value), rel=5e-4), text
    for text, field, _ in refused:
        with pytest.raises(ValueError, match=r"ambiguous|GD²|radius"):
            as_number(text, field)
