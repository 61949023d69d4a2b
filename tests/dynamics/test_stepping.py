"""The kernel's own arithmetic, and what its choice of steps promises."""

from dataclasses import replace
from math import sqrt

import numba
import numpy as np
import pytest

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.driveline.elements import Coupling, Inertia
from clutchcalc.physics.driveline.motors import ConstantMotor
from clutchcalc.physics.dynamics.hints import rarely, usually
from clutchcalc.physics.dynamics.lanes import PACK, magnitude, packed, root, store, total, zeros
from clutchcalc.physics.dynamics.machine_run import MachineRun, simulate
from clutchcalc.physics.dynamics.oscillator import LADDER, RUNGS_PER_OCTAVE, rung_below
from clutchcalc.physics.dynamics.scenario import IdealClutch, JamAt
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


@pytest.mark.parametrize("swing", [2.5, 4.2, 7.7, 12.9])
def test_a_load_with_dry_friction_loses_twice_its_friction_in_each_half_swing_and_then_sticks(swing):
    """Coulomb's oscillator: a drum swings on a spring whose other end is jammed. `swing` counts frictions."""
    speed = 5 * swing / sqrt(1600 * 0.05)
    motor, driven = ConstantMotor(speed=speed, inertia=1), [Inertia(1), Coupling(1600), Inertia(0.05)]
    swinging = scenario([], driven, JamAt(element=0, stop_time=0), motor, 0, clutch=IdealClutch(), duration=0.2)
    outcome = simulate(swinging)
    # The spring starts at the friction's torque, and the first crest lies `swing` − 1 frictions from zero.
    crests = np.arange(swing - 1, -1, -2)
    assert outcome.elements[1].peak_torque == pytest.approx(5 * crests[0], rel=0.003)
    assert outcome.event_counts["load_stop"] == 1 + sum(crest > 1 for crest in crests)
    assert abs(outcome.series.element_torques[1, -1]) == pytest.approx(5 * abs(crests[-1]), abs=0.02)


def test_a_hundredth_of_the_tolerance_costs_about_three_times_the_work():
    """So it does for a method of the fourth order. A chaotic run may take another course, so the median is taken."""

    def work(seed, tolerance):
        run = MachineRun(replace(seeded(seed), tolerance=tolerance, samples=0))
        run.advance(10**7)
        return run.work

    assert 1.5 < np.median([work(seed, 1e-7) / work(seed, 1e-5) for seed in range(16)]) < 4


def test_a_run_that_has_not_begun_has_an_empty_series():
    assert len(MachineRun(jammed(detent(), samples=100)).series().time) == 0
