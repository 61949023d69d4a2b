"""The requests in docs/examples give what the manual says they give."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from clutchcalc.operations import find
from tests.studies.support import columns
from tests.support import run, warned

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"

PRINTED_ENDS = {
    10: {"rated_torque_nm": (4.11, 1.26)},
    11: {
        "overload_coefficient": (1.67, 1.36),
        "accuracy_coefficient": (1.5, 1.3),
        "sensitivity_coefficient": (0.33, 0.28),
    },
    12: {
        "overload_coefficient": (1.29, 1.63),
        "accuracy_coefficient": (1.25, 1.48),
        "sensitivity_coefficient": (0.27, 0.32),
    },
    13: {"sensitivity_coefficient": (0.28, 0.49)},
    14: {"sensitivity_coefficient": (0.44, 0.2)},
    15: {
        "overload_coefficient": (1.32, 1.57),
        "accuracy_coefficient": (1.28, 1.45),
        "sensitivity_coefficient": (0.32, 0.22),
    },
}
"""The first and last value of each curve that Malashchenko et al. 2021, section 4, give in their text."""


def load(name):
    return json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("figure", PRINTED_ENDS)
def test_malashchenkos_curves_run_steadily_between_the_printed_ends(figure):
    table = columns(run("sweep", load(f"sweep-malashchenko-{figure}")))
    for name, (first, last) in PRINTED_ENDS[figure].items():
        assert (table[name][0], table[name][-1]) == pytest.approx((first, last), abs=0.0075)
        assert (np.sign(np.diff(table[name])) == np.sign(last - first)).all()


@pytest.mark.parametrize(("name", "rises"), [("speed", [60.1, 68.7, 60.3]), ("mass", [19.3, 3.8, 21.6])])
def test_bulgakovs_peaks_rise_with_speed_and_mass(name, rises):
    """The rises, in percent of the larger value, are from an independent solution of the same equations."""
    peaks = np.array([column.values for column in run("sweep", load(f"sweep-bulgakov-{name}")).columns[1:]])
    assert (np.diff(peaks) > 0).all()
    assert 100 * (1 - peaks[:, 0] / peaks[:, -1]) == pytest.approx(rises, abs=0.1)


def test_a_hair_of_friction_scatters_the_ratcheting_peaks_but_not_the_first():
    result = run("tolerance", load("tolerance-ratcheting"))
    first, later = result.outputs
    assert first.count == later.count == 128
    assert first.sd / first.mean < 0.002
    assert later.sd / later.mean > 0.03
    assert "chaotic_ratcheting" in warned(result)


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("sweep", "studies.md"),
        *((name, f"studies/{name}.md") for name in ("tolerance", "design-search", "calibration")),
    ],
)
def test_the_request_on_each_page_of_the_manual_is_answered(name, page):
    [block] = re.findall(r"```json\n(.*?)```", (EXAMPLES.parent / page).read_text(encoding="utf-8"), re.DOTALL)
    result = run(name, json.loads(block))
    assert all(len(column) for column in find(name).table(result).values())
    if name == "sweep":
        assert [(finding.code, finding.rows) for finding in result.infeasible] == [("self_locking", [7])]
