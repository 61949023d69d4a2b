"""The closed-form flight beside the elastic simulation of the same keyed track.

The two differ, and these tests isolate why: the ball bounces off the ramp, where the closed form has it slide up.
"""

from math import cos, log, pi, radians, tan

import numpy as np
import pytest
from scipy.optimize import brentq

from clutchcalc.physics.clutches.ramp_key import Flight, Half
from tests.support import calculate, run

HALF = Half(mass=2, spring_force=80, spring_rate=5e3, friction_force=0)
ANGLE = radians(8)


def simulate(*, speed_rpm=200, damping=0.3, circle_mm=160, seats=6, turns=6.0):
    """The example's clutch without friction, slipping at a steady speed: a huge drive against a dead, stiff load."""
    hollow = {"depth_mm": 2, "key": {"height_mm": 1.2, "angle_deg": 8}}
    speed_rpm *= 160 / circle_mm
    shaft = {"stiffness_nm_per_rad": 1e6 * (circle_mm / 160) ** 2, "damping_nm_s_per_rad": 200 * (circle_mm / 160) ** 2}
    return run(
        "jam-simulation",
        {
            "duration_s": turns * 60 / speed_rpm,
            "samples": 20_000,
            "clutch": {
                "ball_circle_diameter_mm": circle_mm,
                "ball_diameter_mm": 20,
                "ball_count": 6,
                "track": {"hollow": hollow, "seat_count": seats},
                "spring_force_n": 70,
                "spring_rate_n_per_mm": 5,
                "friction": 0,
                "moving_mass_kg": 2,
                "impact_damping_s_per_m": damping,
            },
            "drive": shaft | {"speed_rpm": speed_rpm, "inertia_kg_m2": 1e5, "half_inertia_kg_m2": 1e5},
            "load": shaft | {"torque_nm": 0, "half_inertia_kg_m2": 0.01 * (circle_mm / 160) ** 2},
        },
    )


def landings(simulation, closed):
    """For each key passed, where the ball next comes down, in mm from the closed form's point of launch."""
    arm, period = simulation.inputs.clutch.ball_circle_diameter_mm / 2, simulation.track.period_mm
    hollow_centre = (closed.hollow_start_mm + closed.min_flight_distance_mm) / 2
    touches = [radians(event.slip_angle_deg) * arm for event in simulation.events if event.kind == "landing"]
    launches = np.arange(period - hollow_centre, touches[-1] - closed.crest_distance_mm, period)
    return [next(at - launch for at in touches if at > launch + closed.crest_distance_mm) for launch in launches]


def closed_form(speed_rpm):
    return calculate("ramp-key-flight", friction_force_n=0, speed_rpm=speed_rpm)


def bouncing_flight(closed, speed_rpm, damping):
    """The closed form's own flight, restarted at each bounce on the ramp with Hunt and Crossley's restitution."""
    speed = speed_rpm * pi / 30 * 0.08
    climb_rate, top = speed * tan(ANGLE), closed.launch_lift_mm / 1e3
    lift, closing = 0.0, climb_rate
    while True:
        x = 1.5 * damping * closing * cos(ANGLE)
        restitution = brentq(lambda e, x: x * (1 + e) - log((1 + x) / (1 - e * x)), 1e-3, min(1, 0.999999 / x), (x,))
        flight, left = Flight(HALF, lift, climb_rate + restitution * closing), (top - lift) / climb_rate

        def gap(time, flight=flight, lift=lift):
            return flight.lift(time) - lift - climb_rate * time

        if gap(left) > 0:
            return 1e3 * speed * (flight.time - left)
        time = brentq(gap, 1e-6, left)
        lift, closing = lift + climb_rate * time, (gap(time - 1e-8) - gap(time + 1e-8)) / 2e-8


@pytest.mark.parametrize("speed_rpm", [150, 200, 300, 400])
def test_without_rebound_every_flight_is_the_closed_form(speed_rpm):
    closed = closed_form(speed_rpm)
    steady = landings(simulate(speed_rpm=speed_rpm, damping=100, turns=2), closed)[3:]
    assert len(steady) >= 6
    assert steady == pytest.approx([closed.flight_distance_mm] * len(steady), rel=0.005)


@pytest.mark.parametrize("speed_rpm", [150, 200, 300, 400])
def test_the_bounce_off_the_ramp_accounts_for_the_difference(speed_rpm):
    """One key on a long track, so that the ball has come to rest on the face before it."""
    closed = closed_form(speed_rpm)
    [simulated] = landings(
        simulate(speed_rpm=speed_rpm, damping=3, circle_mm=12 * speed_rpm, seats=1, turns=1.01), closed
    )
    assert abs(simulated / closed.flight_distance_mm - 1) > 0.05
    assert simulated == pytest.approx(bouncing_flight(closed, speed_rpm, 3), rel=0.02)


def test_hard_steel_scatters_its_landings_as_the_warning_says():
    closed = closed_form(200)
    distances = np.array(landings(simulate(turns=12), closed))
    assert distances.max() > 2 * closed.flight_distance_mm
    assert distances.min() < closed.min_flight_distance_mm
