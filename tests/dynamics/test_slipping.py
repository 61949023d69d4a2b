"""Friction clutches, shear pins, rigid joints and the ideal clutch; the torque monitor; and a jam that only resists."""

from dataclasses import replace
from math import inf, pi, radians, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from clutchcalc.physics.driveline.elements import Coupling, Inertia, Shaft, Stage, round_shaft
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.driveline.motors import ConstantMotor, InductionMotor, SpeedControlledMotor
from clutchcalc.physics.dynamics.machine_run import MachineRun, simulate
from clutchcalc.physics.dynamics.scenario import IdealClutch, JamAt, Scenario, SlipClutch, SwitchOff
from tests.dynamics.test_drive_lines import DRUM, SPRING, peaks, scenario, seeded

STEEL = {"shear_modulus": 80e9, "density": 7850}
AUGER = Machine(
    motor=InductionMotor.from_nameplate(
        power=4e3, rated_speed=48 * pi, supply_frequency=50, breakdown_ratio=2.8, starting_ratio=2.2, inertia=0.011
    ),
    drive=(
        Stage(2, 0.96),
        Coupling(400),
        Inertia(0.02),
        Stage(8, 0.94),
        round_shaft(outer_diameter=0.04, length=0.3, **STEEL),
    ),
    driven=(round_shaft(outer_diameter=0.06, inner_diameter=0.05, length=6, added_inertia=0.11, **STEEL),),
    load_torque=300,
)


def limiter(breakaway, slip=None, parting=inf, stiffness=2e4, halves=0.01):
    return SlipClutch(
        stiffness=stiffness,
        breakaway_torque=breakaway,
        slip_torque=slip or breakaway,
        parting_angle=parting,
        drive_half_inertia=halves,
        driven_half_inertia=halves,
    )


def auger(clutch, duration, stop_time=0.005, **options):
    event = JamAt(element=5, position=0.5, stop_time=stop_time)
    return Scenario(machine=AUGER, clutch=clutch, event=event, duration=duration, **options)


def by_scipy(clutch, motor, springs, speed, load, duration):
    """A motor, two halves and a wall that stands from time zero. Gives the springs' peaks, the release and the heat."""
    inertias = np.array([motor, clutch.drive_half_inertia, clutch.driven_half_inertia])
    stiffness = np.array([springs[0], clutch.stiffness, springs[1]])

    def rates(t, y):
        winding = y[3:6] - np.append(y[4:6], 0)
        slip = side * winding[1] if side else 0
        winding[1] *= side == 0 and not parted
        return [*stiffness * winding, *(np.append(load, y[:2]) - y[:3]) / inertias, slip]

    def changes(t, y):
        if side:
            return max(-side * (y[4] - y[5]), y[6] - clutch.parting_angle) - 1e-9
        return abs(y[1]) - clutch.breakaway_torque - 1e-9

    changes.terminal, changes.direction = True, 1
    now, y, side, parted, heat, most, changed = 0, np.array([load] * 3 + [speed] * 3 + [0.0]), 0, False, 0, 0, []
    while now < duration:
        leg = solve_ivp(rates, (now, duration), y, "DOP853", events=changes, rtol=1e-9, atol=1e-9, max_step=1e-4)
        now, y, most = leg.t[-1], leg.y[:, -1].copy(), np.maximum(most, np.abs(leg.y[[0, 2]]).max(axis=1))
        if leg.status == 1:
            before, parted = y[1], y[6] >= clutch.parting_angle
            side = 0 if side else np.sign(y[1])
            y[1] = 0 if parted else np.sign(y[1]) * clutch.slip_torque
            heat += (before**2 - y[1] ** 2) / (2 * clutch.stiffness)
            changed.append(now)
    return most, changed[-1 if parted else 0], heat + clutch.slip_torque * y[6]


@pytest.mark.parametrize("kind", ["friction", "sticky", "pin"])
@pytest.mark.parametrize("seed", range(3))
def test_a_limiter_agrees_with_scipy(seed, kind):
    draw = np.random.default_rng(seed).uniform
    torque, springs, motor = draw(30, 80), draw(1000, 4000, 2), ConstantMotor(speed=draw(5, 15), inertia=draw(1, 3))
    slip, parting = torque / (1.3 if kind == "sticky" else 1), radians(draw(1, 4)) if kind == "pin" else inf
    clutch = limiter(torque, slip, parting, draw(1e4, 5e4), draw(0.005, 0.02))
    drive, driven, jam = [Coupling(springs[0])], [Coupling(springs[1]), DRUM], JamAt(element=2, stop_time=0)
    outcome = simulate(scenario(drive, driven, jam, motor, damping=0, clutch=clutch))
    most, release, heat = by_scipy(clutch, motor.inertia, springs, motor.speed, 5, 0.06)
    assert [*peaks(outcome)[:2], outcome.first.time, outcome.clutch_heat] == pytest.approx(
        [*most, release, heat], rel=0.01
    )
    assert outcome.first.torque == pytest.approx(torque, rel=0.003)
    assert outcome.residual_share < 1e-4


KINDS = {
    "friction": limiter(20, 16),
    "pin": limiter(20, parting=0.05),
    "brittle pin": limiter(20, parting=0),
    "rigid": limiter(inf),
    "ideal": IdealClutch(),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_conserves_energy_in_any_machine(kind):
    for seed in range(24):
        run = MachineRun(replace(seeded(seed), clutch=KINDS[kind], samples=0))
        run.advance(2_000_000)
        assert run.done, seed
        assert run.outcome().residual_share < 0.005, seed


def test_a_rigid_joint_takes_all_of_the_motors_energy():
    outcome = simulate(
        scenario([], [SPRING, DRUM], JamAt(element=1, stop_time=0), damping=0, clutch=limiter(inf), duration=0.4)
    )
    assert not outcome.tripped
    assert peaks(outcome)[0] == pytest.approx(5 + 10 * sqrt(40.02 / (1 / 1600 + 1 / 2e4)), rel=0.003)


def test_damping_puts_no_false_torque_on_a_pin_while_the_motor_winds_it_up():
    pinned = [
        scenario([SPRING], [SPRING, DRUM], JamAt(element=2), damping=ratio, clutch=limiter(100, parting=0.01))
        for ratio in (0, 0.02)
    ]
    bare, damped = (simulate(each).elements[0].first_release_torque for each in pinned)
    assert damped == pytest.approx(bare, rel=0.03)


def test_a_friction_clutch_turns_the_motors_work_into_heat_in_few_steps():
    outcome = simulate(auger(limiter(744, 620, stiffness=3e5, halves=0.03), 10, samples=50_000))
    speed = outcome.series.drive_half_speed[-1]
    assert outcome.clutch_heat == pytest.approx(620 * speed * 10, rel=0.01)
    assert outcome.peak_slip_power == pytest.approx(
        620 * np.max(outcome.series.drive_half_speed - outcome.series.driven_half_speed), rel=0.05
    )
    assert outcome.steps < 50_000


def test_a_torque_monitor_switches_off_its_delay_after_the_motors_torque_passes_it():
    motor = SpeedControlledMotor(speed=10, max_torque=30, inertia=1e-3)
    watched = scenario(
        [Stage(2)],
        [Coupling(100), DRUM],
        JamAt(element=2, stop_time=0),
        motor,
        0,
        clutch=limiter(inf, stiffness=1e7, halves=1e-4),
        duration=0.3,
    )
    outcome = simulate(replace(watched, switch_off=SwitchOff(0.02, above_torque=12.5), samples=0))
    # The motor's torque rises with the spring's, at 250 N·m/s, less what its droop of 1/300 rad/s for each N·m takes.
    lag = 300 / 25
    assert outcome.switch_off_time == pytest.approx(-lag * np.log(1 - 10 / 3000) + 0.02, rel=0.005)
    assert outcome.peak_motor_torque == pytest.approx(
        2.5 + 3000 * (1 - np.exp(-outcome.switch_off_time / lag)), rel=0.005
    )
    assert simulate(replace(watched, switch_off=SwitchOff(0.02, above_torque=31))).switch_off_time is None


@pytest.mark.parametrize("position", [0.5, 1])
def test_a_slow_jam_does_not_drag_a_machine_whose_motor_has_stopped(position):
    slow = auger(limiter(inf), 3.1, switch_off=SwitchOff(0.05, 200, above_torque=30), stop_at_standstill=False)
    run = MachineRun(replace(slow, event=replace(slow.event, position=position, stop_time=3)))
    run.advance(10**6)
    outcome = run.outcome()
    series = outcome.series
    assert run.done
    assert outcome.standstill_time < 1
    assert np.abs(series.load_speed[series.time > 1.5]).max() < 0.01 * run.running_speed
    assert np.abs(series.element_torques[5, series.time > 1.5]).max() < 2 * 300
    assert outcome.residual_share < 0.005


def test_a_jam_takes_hold_again_of_a_place_that_has_fallen_behind():
    """Once the pin has parted, the load stops the drum sooner than the jam would."""
    run = MachineRun(
        scenario(
            [SPRING], [SPRING, DRUM], JamAt(element=2, stop_time=1), clutch=limiter(20, parting=0.01), duration=1.1
        )
    )
    works = []
    while not run.done:
        run.advance(20)
        works.append(run.energy().load_work)
    outcome = run.outcome()
    stop = next(event.time for event in outcome.events if event.kind == "load_stop")
    assert stop == pytest.approx(outcome.first.time + (0.05 + 0.01) * 10 * (1 - outcome.first.time) / 5, rel=0.1)
    assert np.diff(works).min() > -1e-4 * works[-1]


def test_the_ideal_clutch_needs_no_halves_and_then_shows_the_machine_alone():
    drum = simulate(scenario([SPRING], [SPRING, DRUM], JamAt(element=2), clutch=IdealClutch(), duration=0.5))
    assert peaks(drum) == pytest.approx([5, 5, 5], rel=0.005)
    screw = simulate(
        scenario([SPRING], [Shaft(8783, 0.141)], JamAt(element=1), damping=0, clutch=IdealClutch(), duration=0.006)
    )
    assert peaks(screw)[1] == pytest.approx(5 + 10 * sqrt(8783 * 0.141), rel=0.02)
    assert not drum.tripped
    assert drum.steps < 20_000


def test_an_unknown_kind_of_clutch_is_an_error():
    class Magnetic:
        drive_half_inertia = driven_half_inertia = 0.01

    with pytest.raises(TypeError, match="Magnetic"):
        simulate(auger(Magnetic(), 0.01))


@pytest.mark.parametrize(
    ("clutch", "duration", "expected"),
    [
        (limiter(inf, stiffness=2e5, halves=0.005), 0.6, [317.0, 2632.7]),
        (limiter(900, parting=radians(3), stiffness=2e5, halves=0.005), 0.06, [113.92, 928.26]),
        (limiter(620, stiffness=3e5, halves=0.03), 0.3, [114.19, 738.03]),
    ],
    ids=["rigid", "pin", "friction"],
)
def test_an_augers_belt_and_shaft_agree_with_an_independent_solution(clutch, duration, expected):
    outcome = simulate(replace(auger(clutch, duration), machine=replace(AUGER, damping_ratio=0)))
    assert peaks(outcome)[[1, 4]] == pytest.approx(expected, rel=0.015)
