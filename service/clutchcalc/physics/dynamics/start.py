"""From a scenario to the kernel's world and its first state."""

from functools import cache, lru_cache
from itertools import pairwise
from math import inf, pi, sqrt
from typing import Any

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline import motors, ripple
from clutchcalc.physics.driveline.elements import Inertia, Shaft
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.driveline.mesh import GROUND, Mesh, Place, mesh_of
from clutchcalc.physics.dynamics import bases, clutches, line_state, motor, slipping, state
from clutchcalc.physics.dynamics.clutch_state import RIGID, SLIPPING, Clutch, Seated
from clutchcalc.physics.dynamics.line_state import CLUTCH_HELD, END_TRIGGERS, FIRST_END, JAM_HELD, LINK_PORTS, Line
from clutchcalc.physics.dynamics.records import blank, copied, layout
from clutchcalc.physics.dynamics.scenario import (
    Crash,
    IdealClutch,
    JamAt,
    Overload,
    Scenario,
    SlipClutch,
    Start,
    lets_go,
)
from clutchcalc.physics.dynamics.state import Plan, World

PERTURBATION = 0.005
_SPARE_ROWS = 4096
_SETTLING_SWINGS = 2
_motor = lru_cache(maxsize=64)(motor.law_of)


def jam_of(scenario: Scenario) -> JamAt | None:
    event = scenario.event
    return event if isinstance(event, JamAt) else event.jam if isinstance(event, Overload) else None


def mesh_for(scenario: Scenario) -> Mesh:
    machine, clutch, event = scenario.machine, scenario.clutch, scenario.event
    if isinstance(clutch, IdealClutch):
        clutch = slipping.ideal(clutch, _greatest_running_torque(scenario))
    halves, stiffness = (clutch.drive_half_inertia or 0.0, clutch.driven_half_inertia or 0.0), 0.0
    if isinstance(clutch, SlipClutch):
        stiffness = clutch.stiffness
    else:
        assert all(halves), "A simulation needs the inertias of the clutch's halves."
    place, front = None, inf
    if isinstance(event, Crash):
        place, front = Place(event.element, event.position, event.stiffness), _crash_time(machine, event)
    elif jam := jam_of(scenario):
        place, front = Place(jam.element, jam.position), jam.stop_time
    front = min(front, ripple.front_of(machine))
    return mesh_of(machine, halves, place, front, scenario.refinement, stiffness)


def _crash_time(machine: Machine, crash: Crash) -> float:
    """About the time in which the obstacle stops the place that meets it."""
    element = machine.elements[crash.element]
    if isinstance(element, Shaft):
        return 4 * sqrt(element.stiffness * element.inertia) / crash.stiffness
    return pi / 2 * sqrt(element.inertia / crash.stiffness) if isinstance(element, Inertia) else inf


def _greatest_running_torque(scenario: Scenario) -> float:
    """The ideal clutch slips at it."""
    clutch = scenario.clutch
    if not isinstance(clutch, IdealClutch):
        return scenario.machine.running_torque
    return ripple.running_peaks(scenario.machine, (clutch.drive_half_inertia, clutch.driven_half_inertia))[0]


def new_runs() -> Any:
    """An array of one `state.Run`, with what is the same at the start of every run."""
    return copied(_first_run())


@cache
def _first_run() -> Any:
    runs = blank(state.Run, 1)
    runs["stale"] = runs["entering"] = True
    runs["motor"]["off_time"] = runs["motor"]["standstill_time"] = runs["stepping"]["event_step"] = inf
    runs["stepping"]["contact_step"], runs["stepping"]["flight_step"] = 1e-6, 1e-4
    runs["log"]["row_count"] = state.SERIES_ROWS
    return runs


def set_up(scenario: Scenario, mesh: Mesh, run: Any) -> World:
    """The world of a run, in steady running or at rest. It fills in `run`, which comes from `new_runs`."""
    machine, event = scenario.machine, scenario.event
    starts = isinstance(event, Start)
    running_speed = machine.running_speed if scenario.speed is None else scenario.speed
    speed, line = 0.0 if starts else running_speed, _line(mesh)
    torques, speeds = _carried(mesh, machine, starts), np.full(len(mesh.inertias), speed)
    seated = _seated(scenario, torques[mesh.clutch], speed)
    swings = [] if starts else list(ripple.swings(machine, mesh, speed))
    # A ripple that would trip the clutch is left to build up from nothing, and so to trip it as it would in life.
    if swings and torques[mesh.clutch] + sum(abs(s.torques[mesh.clutch]) for s in swings) < seated.clutch.trip_torque:
        torques = torques + sum(swing.elastic_torques.imag for swing in swings)
        speeds += sum(swing.frequency * swing.turns.real for swing in swings)
        seated = _seated(scenario, torques[mesh.clutch], speed)

    law, windings = _motor(machine, starts=starts, transients=_has_transients(scenario))
    loads, ends, ripples, ports = map(copied, _loads(mesh, machine))
    links = blank(line_state.Link, len(mesh.ends))
    links["flank"], links["twist"] = mesh.stiffness > 0, mesh.slack + torques * _compliance(mesh)
    rows = state.SERIES_ROWS + (3 * scenario.samples + _SPARE_ROWS if scenario.samples else 0)
    world = World(
        line=line,
        motor=law,
        windings=windings,
        clutch=seated.clutch,
        track=seated.track,
        plan=_plan(scenario, mesh, seated.clutch, running_speed),
        load_table=_load_table(scenario),
        ripples=ripples,
        loads=loads,
        ends=ends,
        modes=blank(line_state.ModeState, bases.packs_of(mesh)),
        links=links,
        speeds=speeds,
        ports=ports,
        triggers=blank(line_state.Trigger, END_TRIGGERS + len(ends) + len(line.gaps)),
        peaks=np.zeros((2, len(line.stations))),
        rows=np.zeros((rows, len(state.COLUMNS) + len(mesh.first_stations) - 1)),
    )
    _begin(run, world, seated)
    if starts:
        held = [
            loads["end"][i] for i, placed in enumerate(machine.loads) if placed.torque and not placed.load.overhauling
        ]
        slack = [(i, link) for i, link in enumerate(line.gaps) if torques[link] == 0]
        ends["direction"][held] = 0
        for _, link in slack:
            links["flank"][link], links["twist"][link] = 0, -mesh.slack[link]
        run["key"] |= sum(1 << FIRST_END + bit for bit in {*map(int, held), *(len(ends) + i for i, _ in slack)})
    return world


def _begin(run: Any, world: World, seated: Seated) -> None:
    plan, clutch, held = world.plan, world.clutch, run["clutch"]
    run["end_time"], run["log"]["motor_speeds"] = plan.duration, world.speeds[0]
    run["load"]["knot"] = world.load_table[:, 0].searchsorted(0.0, "right") - 1
    held["travel"], held["lift"], held["guide_grip"] = seated.travel, seated.lift, seated.grip
    held["drive_half_speed"], held["engaged"] = world.speeds[0], clutch.releases
    held["touching"] = clutch.kind != SLIPPING
    if clutch.kind == SLIPPING:
        held["latched"], run["key"] = clutch.slip.stiffness == 0, (clutch.slip.stiffness > 0) << CLUTCH_HELD
    if plan.jam_time == 0:
        speed = world.speeds[world.line.jam]
        run["key"] |= 1 << JAM_HELD
        if plan.stop_time:
            run["jam"] = state.SLOWING, speed, -speed / plan.stop_time
        else:
            run["jam"]["stage"], world.speeds[world.line.jam] = state.JAMMED, 0.0


def _seated(scenario: Scenario, torque: float, speed: float) -> Seated:
    seated = clutches.seated(scenario.clutch, float(torque), speed, _greatest_running_torque(scenario))
    if scenario.seed is None:
        return seated
    clutch, balls = seated.clutch, seated.clutch.balls
    mass, damping = (1 + PERTURBATION * np.random.default_rng(scenario.seed).uniform(-1, 1, 2)).tolist()
    balls = balls._replace(impact_damping=damping * balls.impact_damping)
    return seated._replace(clutch=clutch._replace(moving_mass=mass * clutch.moving_mass, balls=balls))


def _has_transients(scenario: Scenario) -> bool:
    event, given = scenario.event, scenario.machine.motor
    return (
        isinstance(event, Start)
        and isinstance(given, motors.InductionMotor)
        and given.follows_circuit(event.transients)
    )


@lru_cache(maxsize=256)
def _compliance(mesh: Mesh) -> Vector:
    return 1 / np.where(mesh.stiffness > 0, mesh.stiffness, inf)


@lru_cache(maxsize=256)
def _carried(mesh: Mesh, machine: Machine, weights_only: bool) -> Vector:
    """The steady torque in each link between two nodes."""
    at_nodes = np.zeros(len(mesh.inertias))
    for link, placed in zip(mesh.loads, machine.loads, strict=True):
        at_nodes[mesh.ends[link, 0]] += placed.torque * (placed.load.overhauling or not weights_only)
    return mesh.beyond(at_nodes)


@lru_cache(maxsize=256)
def _loads(mesh: Mesh, machine: Machine) -> tuple[Any, Any, Any, Any]:
    """The first state of the world's loads, ends, ripples and ports."""
    nodes, loads, ripples = bases.end_nodes(mesh), [], []
    ends = np.array([(node, False, 1, 0.0) for node in nodes], layout(line_state.End))
    for link, placed in zip(mesh.loads, machine.loads, strict=True):
        end, own = nodes.index(mesh.ends[link, 0]), placed.referral
        loads.append((link, end, placed.torque, placed.load.overhauling, 0.0, 0.0))
        ends["rubs"][end] |= not placed.load.overhauling
        ripples += [(link, each.order * own.speed, each.amplitude * own.torque) for each in placed.load.ripple]
    ported = sorted({*np.flatnonzero(mesh.damping).tolist(), *(link for link, _, _ in ripples)})
    ports = blank(line_state.Port, LINK_PORTS + len(ported))
    ports["link"][LINK_PORTS:] = ported
    return np.array(loads, layout(line_state.Load)), ends, np.array(ripples, layout(line_state.Ripple)), ports


@lru_cache(maxsize=256)
def _line(mesh: Mesh) -> Line:
    gaps = bases.gap_links(mesh)
    if FIRST_END + len(bases.end_nodes(mesh)) + len(gaps) > line_state.KEY_BITS:
        raise ValueError("The machine has more loads and backlashes than the solver can tell apart.")
    on_nodes: list[dict[int, float]] = [{} for _ in range(len(mesh.inertias) + 1)]
    for link, (first, second) in enumerate(mesh.ends.tolist()):
        on_nodes[first][link], on_nodes[second][link] = -1.0, 1.0
    del on_nodes[GROUND]
    terms = [(link, sign, sign) for signs in on_nodes for link, sign in signs.items()]
    elements = np.repeat(np.arange(len(mesh.first_stations) - 1), np.diff(mesh.first_stations).astype(int)).tolist()
    stations, (_, nodes, inertias, _), whole = [], mesh.stations.tolist(), mesh.inertias.tolist()
    for element, node, inertia, links in zip(elements, map(int, nodes), inertias, mesh.station_links, strict=True):
        # Its inertia takes its share of the net torque on its node.
        first, read, net = len(terms), dict(links), on_nodes[node] if inertia else {}
        for link in read | net if inertia or len(read) > 1 else ():
            terms.append((link, read.get(link, 0.0) - inertia / whole[node] * net.get(link, 0.0), read.get(link, 0.0)))
        stations.append((element, links[0][0], node, first, len(terms), inertia))
    tables: Any = np.array(stations, layout(line_state.Station)), np.array(terms, layout(line_state.Term))
    return Line(
        inertias=mesh.inertias,
        stiffness=mesh.stiffness,
        damping=mesh.damping,
        slack=mesh.slack,
        springs=np.flatnonzero(mesh.stiffness).astype(np.uint32),
        gaps=np.array(gaps, np.intp),
        stations=tables[0],
        terms=tables[1],
        first_terms=np.cumsum([0, *map(len, on_nodes)]).astype(np.uint32),
        clutch=mesh.clutch,
        jam=mesh.jam,
        obstacle=mesh.obstacle,
    )


def _plan(scenario: Scenario, mesh: Mesh, clutch: Clutch, speed: float) -> Plan:
    jam, switch, machine = jam_of(scenario), scenario.switch_off, scenario.machine
    above = inf if switch is None or switch.above_torque is None else switch.above_torque
    return Plan(
        duration=float(scenario.duration),
        jam_time=float(jam.time) if jam else inf,
        stop_time=float(max(jam.stop_time, mesh.shortest_stop)) if jam else 0.0,
        jam_grips=bool(jam and jam.grips),
        switch_off_delay=float(switch.delay) if switch else inf,
        switch_off_torque=float(above * machine.motor_referral.torque),
        brake_torque=float(switch.brake_torque * machine.motor_referral.torque) if switch else 0.0,
        settling_time=_settling_time(mesh) if switch and scenario.stop_at_standstill else inf,
        stop_at_release=bool(scenario.stop_at_release or clutch.kind == RIGID),
        drops_load=bool(machine.drops_load and lets_go(scenario.clutch)),
        tolerance=float(scenario.tolerance),
        speed_scale=float(speed),
        torque_scale=float(_torque_scale(machine, mesh, clutch, speed)),
        least_speed=sqrt(clutch.spring.seated_force * clutch.penetration / clutch.moving_mass) or float(speed),
    )


def _torque_scale(machine: Machine, mesh: Mesh, clutch: Clutch, speed: float) -> float:
    """A clutch that never lets go, or slips at no torque, says nothing of the size of the torques."""
    if 0 < clutch.trip_torque < inf:
        return clutch.trip_torque
    law, _ = _motor(machine, starts=False, transients=False)
    softest = mesh.stiffness[mesh.stiffness > 0].min(initial=1e6)
    return max(machine.running_torque, 0.3 * law.torque) or speed * sqrt(mesh.inertias.min() * softest)


def _settling_time(mesh: Mesh) -> float:
    """Two periods of the slowest swing that the machine can have, by Dunkerley's bound on its frequency."""
    springs = mesh.stiffness > 0
    beyond = mesh.beyond(mesh.inertias)[springs]
    swinging = np.maximum(beyond, mesh.inertias.sum() - beyond)
    return _SETTLING_SWINGS * 2 * pi * sqrt(np.sum(swinging / mesh.stiffness[springs]))


def _load_table(scenario: Scenario) -> Vector:
    machine, event = scenario.machine, scenario.event
    if not isinstance(event, Overload):
        return np.array([[0.0, machine.loads[0].torque, 0.0]])
    scale = machine.load_referral.torque
    points = [(time, scale * torque) for time, torque in ((0.0, machine.load_torque), *event.points)]
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) if b[0] > a[0] else 0.0 for a, b in pairwise(points)]
    return np.array([(*point, slope) for point, slope in zip(points, (*slopes, 0.0), strict=True)], dtype=float)
