"""From a scenario to the kernel's world and its first state."""

from functools import lru_cache
from itertools import pairwise
from math import inf, pi, sqrt

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline import motors
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.driveline.mesh import LONGEST_FRONT, Mesh, Place, mesh_of
from clutchcalc.physics.dynamics import bases, clutches, events, slipping, state
from clutchcalc.physics.dynamics.scenario import IdealClutch, JamAt, Overload, Scenario, SlipClutch, Start
from clutchcalc.physics.dynamics.state import Line, Plan, Run, World

PERTURBATION = 0.005
_SPARE_ROWS = 4096
_SETTLING_SWINGS = 2


def jam_of(scenario: Scenario) -> JamAt | None:
    event = scenario.event
    return event if isinstance(event, JamAt) else event.jam if isinstance(event, Overload) else None


def mesh_for(scenario: Scenario) -> Mesh:
    clutch, jam = scenario.clutch, jam_of(scenario)
    if isinstance(clutch, IdealClutch):
        clutch = slipping.ideal(clutch, scenario.machine.running_torque)
    halves, stiffness = (clutch.drive_half_inertia, clutch.driven_half_inertia), 0.0
    if isinstance(clutch, SlipClutch):
        stiffness = clutch.stiffness
    else:
        assert halves[0] and halves[1], "A simulation needs the inertias of the clutch's halves."
    place, front = (Place(jam.element, jam.position), jam.stop_time) if jam else (None, LONGEST_FRONT)
    return mesh_of(scenario.machine, (halves[0] or 0.0, halves[1] or 0.0), place, front, scenario.refinement, stiffness)


def set_up(scenario: Scenario, mesh: Mesh, run: Run) -> World:
    """The world of a run, with its state in steady running or at rest. It fills in `run`, which comes as zeros."""
    machine, starts = scenario.machine, isinstance(scenario.event, Start)
    running_speed = machine.running_speed if scenario.speed is None else scenario.speed
    speed, torque = (0.0, 0.0) if starts else (running_speed, machine.running_torque)
    clutch, track, travel, lift, grip = clutches.seated(scenario.clutch, torque, speed, machine.running_torque)
    if scenario.seed is not None:
        mass, damping = (1 + PERTURBATION * np.random.default_rng(scenario.seed).uniform(-1, 1, 2)).tolist()
        clutch = clutch._replace(moving_mass=mass * clutch.moving_mass, impact_damping=damping * clutch.impact_damping)
    line, count = _line(mesh), len(mesh.inertias)
    rows = state.SERIES_ROWS + (3 * scenario.samples + _SPARE_ROWS if scenario.samples else 0)
    world = World(
        line=line,
        motor=_motor(machine, starts),
        clutch=clutch,
        track=track,
        plan=_plan(scenario, mesh, clutch, running_speed),
        load_table=_load_table(scenario),
        modes=np.zeros(bases.packs_of(mesh), state.MODE),
        links=np.zeros(count + 1, state.LINK),
        ports=np.zeros(state.DAMPER_PORTS + len(line.dampers), state.PORT),
        triggers=np.zeros(state.GAP_TRIGGERS + len(line.gaps), state.TRIGGER),
        peaks=np.zeros((2, len(line.stations))),
        rows=np.zeros((rows, len(state.COLUMNS) + len(machine.elements))),
    )

    plan, links, compliance = world.plan, world.links, _compliance(mesh)
    links["speed"], links["flank"] = speed, compliance > 0
    links["twist"] = -mesh.slack if starts else mesh.slack + torque * compliance
    run["knot"] = world.load_table[:, 0].searchsorted(0.0, "right") - 1
    run["load_direction"] = run["motor_direction"] = run["stale"] = run["entering"] = run["touching"] = 1
    if starts:
        links["flank"][line.gaps] = 0
        run["load_direction"] = machine.load_torque == 0
        run["key"] = (machine.load_torque > 0) << events.LOAD_HELD | (1 << len(line.gaps)) - 1 << events.FIRST_GAP
    elif plan.jam_time == 0:
        run["key"] = 1 << events.JAM_HELD
        if plan.stop_time:
            run["jam_stage"], run["jam_speed"], run["jam_acceleration"] = state.SLOWING, speed, -speed / plan.stop_time
        else:
            run["jam_stage"], links["speed"][mesh.jam] = state.JAMMED, 0.0
    run["engaged"] = clutch.releases
    if clutch.kind == state.SLIPPING:
        run["touching"], run["latched"] = False, clutch.stiffness == 0
        run["key"] |= (clutch.stiffness > 0) << events.CLUTCH_HELD
    run["travel"], run["lift"], run["guide_grip"] = travel, lift, grip
    run["drive_half_speed"] = run["motor_speeds"] = speed
    run["end_time"], run["off_time"], run["standstill_time"], run["event_step"] = plan.duration, inf, inf, inf
    run["contact_step"], run["flight_step"] = 1e-6, 1e-4
    run["row_count"] = state.SERIES_ROWS
    return world


@lru_cache(maxsize=256)
def _compliance(mesh: Mesh) -> Vector:
    return 1 / np.where(mesh.stiffness > 0, mesh.stiffness, inf)


@lru_cache(maxsize=256)
def _line(mesh: Mesh) -> Line:
    links, nodes, inertias, _ = mesh.stations
    stations = np.zeros(len(links), state.STATION)
    stations["element"] = np.repeat(np.arange(len(mesh.first_stations) - 1), np.diff(mesh.first_stations).astype(int))
    stations["link"], stations["node"], stations["inertia"] = links, nodes, inertias
    stations["share"] = inertias / mesh.inertias[stations["node"]]
    return Line(
        inertias=mesh.inertias,
        stiffness=mesh.stiffness,
        damping=mesh.damping,
        slack=mesh.slack,
        springs=np.flatnonzero(mesh.stiffness).astype(np.uint32),
        gaps=np.flatnonzero(mesh.slack),
        dampers=np.flatnonzero(mesh.damping),
        stations=stations,
        clutch=mesh.clutch,
        jam=mesh.jam,
    )


def _motor(machine: Machine, starts: bool) -> state.Motor:
    motor, referral = machine.motor, machine.motor_referral
    if isinstance(motor, motors.ConstantMotor):
        law = state.Motor(state.CONSTANT, machine.motor_torque if motor.torque is None else motor.torque)
    elif isinstance(motor, motors.LinearMotor):
        law = state.Motor(state.LINEAR, motor.stall_torque, motor.free_speed)
    elif isinstance(motor, motors.InductionMotor):
        curve = motor.breakdown_torque, motor.synchronous_speed, motor.breakdown_slip, motor.starting_boost
        law = state.Motor(state.KLOSS, *curve)
    else:
        law = state.Motor(state.GOVERNED, motor.max_torque, motor.speed, start_time=starts * motor.start_time)
    return state.Motor(
        kind=law.kind,
        torque=float(law.torque * referral.torque),
        free_speed=float(law.free_speed / referral.speed),
        breakdown_slip=float(law.breakdown_slip),
        starting_boost=float(law.starting_boost * referral.torque),
        running_torque=float(machine.running_torque),
        start_time=float(law.start_time),
    )


def _plan(scenario: Scenario, mesh: Mesh, clutch: state.Clutch, speed: float) -> Plan:
    jam, switch, machine = jam_of(scenario), scenario.switch_off, scenario.machine
    # A clutch that locks, or slips at no torque, says nothing of the size of the torques; the impedance then does.
    usual = [torque for torque in (clutch.trip_torque, machine.running_torque) if 0 < torque < inf]
    if clutch.trip_torque == inf and machine.running_torque < (some := 0.3 * _motor(machine, False).torque):
        usual = [some]
    above = inf if switch is None or switch.above_torque is None else switch.above_torque
    return Plan(
        duration=float(scenario.duration),
        jam_time=float(jam.time) if jam else inf,
        stop_time=float(max(jam.stop_time, mesh.shortest_stop)) if jam else 0.0,
        switch_off_delay=float(switch.delay) if switch else inf,
        switch_off_torque=float(above * machine.motor_referral.torque),
        brake_torque=float(switch.brake_torque * machine.motor_referral.torque) if switch else 0.0,
        settling_time=_settling_time(mesh) if switch and scenario.stop_at_standstill else inf,
        stop_at_release=bool(scenario.stop_at_release or clutch.kind == state.RIGID),
        tolerance=float(scenario.tolerance),
        speed_scale=float(speed),
        torque_scale=float(
            usual[0] if usual else speed * sqrt(mesh.inertias.min() / (_compliance(mesh).max() or 1e-6))
        ),
        least_speed=sqrt(clutch.seated_force * clutch.penetration / clutch.moving_mass) or float(speed),
    )


def _settling_time(mesh: Mesh) -> float:
    """Two periods of the slowest swing that the machine can have, by Dunkerley's bound on its frequency."""
    springs = mesh.stiffness > 0
    before = np.append(0.0, np.cumsum(mesh.inertias))[springs]
    swinging = np.maximum(before, mesh.inertias.sum() - before)
    return _SETTLING_SWINGS * 2 * pi * sqrt(np.sum(swinging / mesh.stiffness[springs]))


def _load_table(scenario: Scenario) -> Vector:
    machine, event = scenario.machine, scenario.event
    if not isinstance(event, Overload):
        return np.array([[0.0, machine.running_torque, 0.0]])
    scale = machine.load_referral.torque
    points = [(time, scale * torque) for time, torque in ((0.0, machine.load_torque), *event.points)]
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) if b[0] > a[0] else 0.0 for a, b in pairwise(points)]
    return np.array([(*point, slope) for point, slope in zip(points, (*slopes, 0.0), strict=True)], dtype=float)
