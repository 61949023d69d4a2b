"""Reports and pictures in US customary units."""

import re

import numpy as np
import pytest
from matplotlib.text import Text

from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.core.us_units import US_UNITS, UsProse, convert
from clutchcalc.operations import find
from clutchcalc.reports import wording
from clutchcalc.reports.pictures.catalogue import pictures_of
from clutchcalc.reports.steps import working_blocks
from clutchcalc.reports.style import drawing
from tests.reports.support import EVERY_OPERATION, example_result, html_report, pdf_report, result_of

SYMBOLS = "|".join(re.escape(UNITS[ending].symbol) for ending in US_UNITS)
METRIC = re.compile(rf".{{0,40}}(?:\d (?:{SYMBOLS})(?![\w·/])|\((?:{SYMBOLS})\)|\b(?:mm|MPa|kW|kg|N·m)\b).{{0,10}}")


def figure_of(name, picture, result):
    with drawing(), wording.writing(result, {}, "us"):
        return next(item for item in pictures_of(name, result) if item.name == picture).figure(640)


@pytest.mark.parametrize(
    ("symbol", "one_us_unit"),  # NIST Special Publication 811, appendix B.8
    [
        ("mm", 25.4),
        ("N", 4.448222),
        ("N·m", 1.355818),
        ("N/mm", 0.1751268),
        ("MPa", 6.894757),
        ("kW", 0.7456999),
        ("kg", 0.4535924),
        ("kg·m²", 0.04214011),
        ("kg/m³", 27679.90),
        ("cm³", 16.38706),
        ("J", 1.355818),
        ("W", 0.2930711),
        ("J/(kg·K)", 4186.8),
        ("°C", -155 / 9),
    ],
)
def test_the_factors_are_nists(symbol, one_us_unit):
    assert convert(one_us_unit, symbol)[0] == pytest.approx(1, rel=1e-6)


def test_every_unit_is_converted_or_is_common_to_both_systems():
    common = {"°", "rad", "turns", "rpm", "rad/s", "°/s", "Hz", "s", "ms", "h", "%", "HRC", "HV", "V", "Ω"}
    assert {unit.symbol for ending, unit in UNITS.items() if ending not in US_UNITS} <= common


@pytest.mark.parametrize(
    ("metric", "us"),
    [
        ("from 25.4 to 50.8 mm.", "from 1 to 2 in."),
        ("between 25.4 and 50.8 mm", "between 1 and 2 in"),
        ("design 2 and 50.8 mm", "design 2 and 2 in"),
        ("At a friction of 0.1, 25.4 mm", "At a friction of 0.1, 1 in"),
        ("a key of 12.7 × 25.4 mm", "a key of 0.5 × 1 in"),
        ("−25.4 mm, 1,270 mm, 2.54 × 10⁻⁷ mm", "−1 in, 50 in, 1 × 10⁻⁸ in"),
        ("1000 N·m/rad, 100 N·m, 100 N", "737.6 lbf·ft/rad, 73.76 lbf·ft, 22.48 lbf"),
        ("Ø127 × 25.4 mm, Ø50.8 mm", "Ø5 × 1 in, Ø2 in"),
        ("M8 × 25 mm at −20 °C to 100 °C", "M8 × 25 mm at −20 °C to 212 °F"),
        ("3 Newtons, M8 N, 5 ms, 90 rpm", "3 Newtons, M8 N, 5 ms, 90 rpm"),
    ],
)
def test_quantities_in_a_sentence_are_converted_and_other_numbers_are_not(metric, us):
    assert UsProse()(metric) == us
    assert UsProse()(us) == us


def test_a_rounded_quantity_is_converted_from_the_figure_that_it_quotes():
    assert UsProse({"N·m": [1513.4, 1400.0]})("1510 N·m against 1400 N·m") == "1116 lbf·ft against 1033 lbf·ft"
    assert UsProse({"N·m": [353.07, 353.4]})("353 N·m") == "260 lbf·ft"


def test_a_remedy_or_a_bound_is_rounded_the_safe_way():
    for size in np.random.default_rng(0).integers(100, 99_999, 200) / 100:
        for way, words in ((1, "more than"), (-1, "below")):
            remedy = UsProse(remedies={(size, "mm"): way})(f"Allow {size} mm.")
            for text in (remedy, UsProse()(f"Use {words} {size} mm.")):
                assert -1e-12 <= way * (25.4 * float(text.split()[-2]) / size - 1) < 1.1e-3, text


def test_the_users_own_words_stay():
    assert UsProse({}, ["40 mm tube"])("The 40 mm tube is 254 mm long.") == "The 40 mm tube is 10 in long."
    result = result_of("bench-statistics", setting_name="Preload of the 2 mm spring (N)")
    assert pdf_report("bench-statistics", result, units="us", project="40 mm").text.count("2 mm spring (N)") >= 2


@pytest.mark.parametrize("name", EVERY_OPERATION)
def test_no_metric_unit_is_left_in_a_report(name):
    result = example_result(name)
    texts = [html_report(name, units="us").text.partition("Source 1")[0]]
    for picture in pictures_of(name, result):
        texts += [text.get_text() for text in figure_of(name, picture.name, result).findobj(Text)]
    if name != "response-surface":  # Its units are in the user's own names for the factors.
        assert METRIC.findall(" | ".join(texts)) == []


def test_inputs_given_in_us_units_come_back_as_typed():
    result = result_of("drive-duty", power_kw="2.5 hp", trip_torque_nm="180 lbf·in", permissible_torque_nm="30 lbf·ft")
    cells = html_report("drive-duty", result, units="us").cells
    assert cells["inputs.trip_torque_nm"] == "15"
    assert cells["inputs.power_kw"] == "2.5 hp"
    assert cells["checks.1.limit"] == "≤ 30 lbf·ft"
    assert float(cells["nominal_torque_nm"].split()[0]) == pytest.approx(5252.11 * 2.5 / 1430, rel=5e-4)


def test_a_formula_takes_us_numbers():
    result = result_of(
        "safety-overrunning", ball_circle_diameter_mm="2 in", spring_force_n="12 lbf", groove_angle_deg=45
    )
    with wording.writing(result, {}, "us"):
        step = working_blocks(find("safety-overrunning").working, result)[0]
    tex = "".join(piece.tex for line in step.lines for piece in line)
    assert r"2\ \mathrm{in} \cdot 12\ \mathrm{lbf}" in tex
    assert tex.endswith(r"0.5\ \mathrm{lbf{\cdot}ft}")


def test_a_chart_has_round_ticks_that_say_where_they_stand():
    axes = figure_of("helical-spring", "spring", example_result("helical-spring")).axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Deflection (in)", "Force (lbf)")
    for axis, size in ((axes.xaxis, 25.4), (axes.yaxis, 4.4482216)):
        labels = [float(label.get_text().replace("−", "-")) for label in axis.get_majorticklabels()]
        assert np.multiply(labels, size) == pytest.approx(axis.get_majorticklocs())
        assert labels == [round(label, 2) for label in labels]


def test_a_study_converts_the_values_whose_unit_is_another_fields():
    vary = [{"field": "ball_circle_diameter_mm", "values": ["2.5 in", "3 in"]}]
    cells = html_report("sweep", result_of("sweep", vary=vary), units="us").cells
    assert cells["inputs.vary.0.values"] == "2.5, 3 in"
    assert cells["columns.0.values.1"] == "3"
