"""The circuit that is fitted to a nameplate, as the solver runs it."""

from math import pi

import numpy as np
import pytest

from clutchcalc.physics.driveline.elements import Inertia
from clutchcalc.physics.driveline.motors import InductionMotor
from clutchcalc.physics.dynamics.machine_run import simulate
from clutchcalc.physics.dynamics.scenario import Start
from tests.dynamics.test_drive_lines import scenario
from tests.dynamics.test_slipping import limiter


def seeded_motor(seed, run_up_time=60):
    """From 0.25 to 200 kW, with the slip that falls with size. Gives its rated speed and its three torques too."""
    draw = np.random.default_rng(seed)
    power, supply = 250 * 800 ** draw.random(), draw.choice([50, 60])
    speed = 2 * pi * supply / draw.integers(1, 5) * (1 - 0.062 * (power / 1e3) ** -0.37 * draw.uniform(0.7, 1.3))
    breakdown = draw.uniform(1.8, 3.6)
    starting, rated = min(draw.uniform(1.2, 3.2), breakdown), power / speed
    motor = InductionMotor.from_nameplate(
        power=power,
        rated_speed=speed,
        supply_frequency=supply,
        breakdown_ratio=breakdown,
        starting_ratio=starting,
        inertia=run_up_time * rated / speed,
    )
    return motor, speed, [rated, breakdown * rated, starting * rated]


def test_a_fitted_circuit_keeps_the_nameplates_three_torques():
    for seed in range(60):
        motor, speed, expected = seeded_motor(seed)
        circuit, crest, boost = motor.starting_circuit()
        slips = np.append(1 - speed / motor.synchronous_speed, np.geomspace(1e-3, 1, 500))
        torques = circuit.torque(slips, motor.synchronous_speed) + boost * ((slips - crest).clip(0) / (1 - crest)) ** 2
        assert [torques[0], torques.max(), torques[-1]] == pytest.approx(expected, rel=0.02), seed


@pytest.mark.parametrize("seed", range(4))
def test_a_slow_run_up_passes_through_them_and_ends_at_the_rated_speed(seed):
    motor, speed, (rated, breakdown, starting) = seeded_motor(seed)
    joint = limiter(np.inf, stiffness=1e4 * rated, halves=1e-6 * motor.inertia)
    run_up = scenario(
        [],
        [Inertia(1e-6 * motor.inertia)],
        Start(transients=True),
        motor,
        load=rated,
        clutch=joint,
        duration=250,
        samples=20_000,
    )
    series = simulate(run_up).series
    times = np.arange(0, 250, 0.2)
    torques = rated + motor.inertia * np.diff(np.interp(times, series.time, series.motor_speed)) / 0.2
    assert series.motor_speed[-1] == pytest.approx(speed, rel=2e-3)
    assert [torques[3:].max(), torques[3:8].mean()] == pytest.approx([breakdown, starting], rel=0.03)
