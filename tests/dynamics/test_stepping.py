"""The kernel's own arithmetic, and what its choice of steps promises."""

from dataclasses import replace

import numba
import numpy as np
import pytest

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.driveline.elements import Coupling, Inertia
from clutchcalc.physics.dynamics.hints import rarely, usually
from clutchcalc.physics.dynamics.lanes import PACK, magnitude, packed, root, store, total, zeros
from clutchcalc.physics.dynamics.machine_run import MachineRun, simulate
from clutchcalc.physics.dynamics.oscillator import LADDER, RUNGS_PER_OCTAVE, rung_below
from clutchcalc.physics.dynamics.scenario import JamAt
from clutchcalc.physics.elements.spring_law import SpringLaw
from tests import scripted_jam
from tests.dynamics.support import detent
from tests.dynamics.test_drive_lines import scenario, seeded
from tests.support import example, run

NAME = "jam-simulation"


def jammed(clutch, **options):
    return scenario([Coupling(1600)], [Coupling(1600), Inertia(0.05)], JamAt(element=2), clutch=clutch, **options)


def test_packs_calculate_as_numpy_does():
    @numba.njit
    def calculate(records):
        products = zeros()
        for record in records:
            store(record.c, root(magnitude(1 - record.a * 2.5)) / record.b + 3 / record.a - record.b)
            products += record.a * record.c
        return total(products)

    a, b, _ = rows = np.random.default_rng(1).normal(size=(3, 12))
    records, expected = (
        packed(rows, np.dtype([(name, PACK) for name in "abc"])),
        np.sqrt(np.abs(1 - 2.5 * a)) / b + 3 / a - b,
    )
    assert calculate(records) == pytest.approx(a @ expected, rel=1e-12)
    assert records["c"]["lanes"].ravel() == pytest.approx(expected, rel=1e-12)


def test_a_hint_changes_no_truth_and_numbas_settings_are_left_as_they_were():
    hinted, setting = inner(lambda value: (rarely(value), usually(value > 1))), numba.config.LOOP_VECTORIZE
    both = numba.njit(lambda value: hinted(value))
    assert [both(value) for value in (0, 1, 256)] == [(False, False), (True, False), (True, True)]
    assert setting == numba.config.LOOP_VECTORIZE


def test_a_step_takes_the_longest_rung_that_fits():
    rung_of = numba.njit(lambda h: rung_below(h))
    steps = np.concatenate([10 ** np.random.default_rng(2).uniform(-14, 0, 200), LADDER, np.nextafter(LADDER[:-1], 0)])
    assert [rung_of(h) for h in steps] == [np.argmax(h >= LADDER) for h in steps]
    assert [rung_of(h) for h in (5.0, 0.0, np.nan)] == [0, len(LADDER) - 1, len(LADDER) - 1]
    assert np.array_equal(LADDER[RUNGS_PER_OCTAVE:], LADDER[:-RUNGS_PER_OCTAVE] / 2)


@pytest.mark.parametrize("speed", [80, 90, 100, 110, 120])
def test_the_top_of_a_flight_and_the_force_of_a_landing_are_not_stepped_over(speed):
    request = example(NAME, duration_s=0.09, drive__speed_rpm=speed)
    result = run(NAME, request)
    solved, _ = scripted_jam.solve(request, rtol=1e-10, until_release=False, dense_output=True)
    lift, rising = solved.sol(np.linspace(result.first_release.time_s, 0.09, 100_000))[[3, 7]]
    depth = np.maximum(4.6e-3 - lift, 0)[np.argmax(lift) :]
    force = 4 / 3 * 210e9 / 1.82 * 0.012**0.5 * depth**1.5 * (1 - 0.45 * rising[np.argmax(lift) :])
    assert result.event_counts.landing >= 1
    assert result.after_release.max_lift_mm == pytest.approx(lift.max() * 1e3, rel=1e-3)
    assert result.after_release.peak_normal_force_n == pytest.approx(force.max(), rel=1e-3)


@pytest.mark.parametrize("stop", [6e-3, np.inf])
@pytest.mark.parametrize("spring", [(1e4, 0, 0), (1e3, -4e6, 9e8), (0, 0, 3e9), (-5e3, 0, 1e8)])
def test_no_landing_is_missed_under_any_spring(spring, stop):
    clutch = replace(detent(moving_mass_kg=1), spring=SpringLaw(200.0, *spring), axial_stop=stop)
    outcome = simulate(jammed(clutch, duration=1, damping=0.0))
    assert outcome.event_counts["landing"] > 50
    assert outcome.residual_share < 5e-4


@pytest.mark.parametrize("seed", [102, 1038])
def test_a_load_that_sticks_and_slips_costs_a_root_of_the_tolerance(seed):
    """A method of the fourth order needs 3.2 times the steps for a hundredth of the error."""
    coarse, fine = (MachineRun(replace(seeded(seed), tolerance=tolerance)) for tolerance in (1e-5, 1e-7))
    coarse.advance(10**7)
    fine.advance(10**7)
    assert coarse.outcome().event_counts["load_stop"] > 5
    assert fine.work < 5 * coarse.work


def test_a_run_that_has_not_begun_has_an_empty_series():
    assert len(MachineRun(jammed(detent(), samples=100)).series().time) == 0
