"""A branched machine, scripted on SciPy's integrators from the equations alone. It shares no code with the service.

Nothing is referred to the clutch: each node keeps its own shaft's angle, and each spring its own gearing. There is no
modal damping. A jam imposes its ramp, and a load's friction is a steep viscous law. The clutch is a detent of
`scripted_jam`, or a `rigid` limiter. Only springs and shafts are read.
"""

from dataclasses import dataclass
from math import floor, inf, pi, sqrt

import numpy as np
from scipy.integrate import solve_ivp

from tests.scripted_jam import scripted
from tests.scripted_machine import CREEP, motor_law, shaft_figures


@dataclass(frozen=True)
class Point:
    """A place that is rigidly geared to a node. It moves `speed` times as far, and a torque counts `torque` times."""

    node: int
    speed: float = 1.0
    torque: float = 1.0

    def geared(self, ratio, efficiency):
        return Point(self.node, self.speed / ratio, self.torque / (ratio * efficiency))


class Tree:
    def __init__(self, request, lumps):
        machine, limiter = request["machine"], request.get("clutch") or request["limiter"]
        self.stop, self.lumps = request["event"].get("jam") or request["event"].get("crash") or {}, lumps
        (motor,) = machine["motor"].values()
        self.inertias, self.springs, self.loads, self.stopped = [motor["inertia_kg_m2"]], [], [], None
        half = self.line(machine["drive"], Point(0))
        self.weigh(half, limiter["drive_half_inertia_kg_m2"])
        self.clutch = len(self.springs)
        half = self.spring(None, half, limiter.get("stiffness_nm_per_rad", 0))
        self.weigh(half, limiter["driven_half_inertia_kg_m2"])
        self.loads.append((self.line(machine["driven"], half), machine["load"]))

    def weigh(self, at, inertia):
        self.inertias[at.node] += inertia * at.speed * at.torque

    def spring(self, name, at, stiffness, damping=0.0):
        self.springs.append((name, at, stiffness, damping))
        self.inertias.append(0.0)
        return Point(len(self.inertias) - 1)

    def line(self, elements, at):
        for element in elements:
            name, stops = element["name"], self.stop.get("element") == element["name"]
            if part := element.get("branch"):
                self.loads.append((self.line(part["elements"], at), part["load"]))
            elif part := element.get("inertia") or element.get("mass"):
                self.weigh(at, *part.values())
            elif part := element.get("stage"):
                at = at.geared(part["ratio"], part["efficiency"])
            elif part := element.get("linear_drive"):
                travel = part.get("lead_mm") or pi * part["pitch_diameter_mm"]
                at = at.geared(2e3 * pi / travel, part["efficiency"])
            elif part := element.get("coupling"):
                at = self.spring(name, at, part["stiffness_nm_per_rad"], part.get("damping_nm_s_per_rad", 0))
            elif part := element.get("spring"):
                at = self.spring(name, at, 1e3 * part["stiffness_n_per_mm"], 1e3 * part.get("damping_n_s_per_mm", 0))
            else:
                (stiffness, inertia), length = shaft_figures(element["shaft"]), element["shaft"]["length_mm"]
                count = self.lumps if inertia / stiffness > 2e-7 else 2
                for lump in range(1, count + 1):
                    self.weigh(at, inertia / count / 2)
                    at = self.spring(name, at, stiffness * count)
                    self.weigh(at, inertia / count / 2)
                    if stops and lump == round(count * self.stop.get("position_mm", length) / length):
                        self.stopped = at
            if stops and self.stopped is None:
                self.stopped = at
        return at


def two_axis(plate):
    """The rates of the stator's and the rotor's flux in a frame at rest, and the torque."""
    circuit, supply = plate["circuit"], 2 * pi * plate.get("supply_hz", 50)
    pairs = floor(supply / (plate["rated_speed_rpm"] * pi / 30))
    leakages = np.diag([circuit["stator_reactance_ohm"], circuit["rotor_reactance_ohm"]])
    inverse = np.linalg.inv((circuit["magnetizing_reactance_ohm"] + leakages) / supply)

    def law(t, speed, state):
        fluxes = state[:2] + 1j * state[2:]
        stator, rotor = inverse @ fluxes
        voltage = sqrt(2 / 3) * circuit["voltage_v"] * np.exp(1j * supply * t)
        rates = np.array(
            [
                voltage - circuit["stator_resistance_ohm"] * stator,
                1j * pairs * speed * fluxes[1] - circuit["rotor_resistance_ohm"] * rotor,
            ]
        )
        return [*rates.real, *rates.imag], 1.5 * pairs * (fluxes[0].conjugate() * stator).imag

    return law


def solve(request, lumps=40, method="LSODA", rtol=1e-7, since=0.0, until_release=False):
    """The peak of each spring and shaft from the time `since` by its name, the `obstacle`'s, and the `release` time."""
    tree, event, clutch = Tree(request, lumps), request["event"], request.get("clutch")
    names, points, stiffness, damping = zip(*tree.springs, strict=True)
    inertias, stiffness, damping, count = (
        np.array(tree.inertias),
        np.array(stiffness),
        np.array(damping),
        len(names) + 1,
    )
    parents, gearing, leverage = (
        np.array([getattr(at, name) for at in points]) for name in ("node", "speed", "torque")
    )
    loads = [(at, load.get("torque_nm", load.get("force_n")), load) for at, load in tree.loads]
    carried, speeds, starts, half = np.zeros(count), np.zeros(count), "start" in event, tree.clutch
    for at, size, _ in loads:
        carried[at.node] += size * at.torque
    for link in reversed(range(count - 1)):
        carried[parents[link]] += leverage[link] * carried[link + 1]
    motor, speeds[0] = motor_law(request["machine"]["motor"], carried[0], starts)
    for link in range(count - 1):
        speeds[link + 1] = gearing[link] * speeds[parents[link]]
    plate = request["machine"]["motor"].get("induction", {})
    windings = two_axis(plate) if starts and "circuit" in plate else None
    twists, own, release_angle = (
        carried[1:] / np.where(stiffness > 0, stiffness, inf) * (not starts),
        [0.0] * 4 * bool(windings),
        inf,
    )
    if clutch:
        unit = {"speed_rpm": 0, "inertia_kg_m2": 1, "half_inertia_kg_m2": 1, "stiffness_nm_per_rad": 1}
        balls, seated, release_angle, _ = scripted(
            {"clutch": clutch, "drive": unit, "load": unit | {"torque_nm": carried[half + 1]}}
        )
        twists[half], own = seated[1], [seated[3], 0.0, *seated[8:]]
    stop, stop_time, released = tree.stopped, tree.stop.get("stop_time_s", 0.005), inf
    obstacle = tree.stop.get("stiffness_nm_per_rad") or 1e3 * tree.stop.get("stiffness_n_per_mm", 0)
    watched = [at.node for at, _, _ in loads] + [stop.node if stop else 0]

    def rates(t, state):
        twist, speed, angles, inner = (
            state[: count - 1],
            state[count - 1 : 2 * count - 1],
            state[2 * count - 1 :][: len(watched)],
            state[2 * count - 1 + len(watched) :],
        )
        winding = gearing * speed[parents] - speed[1:]
        torques, inner_rates = stiffness * twist + damping * winding, np.zeros(len(inner))
        if clutch and not (t >= released and clutch.get("re_engagement") == "manual"):
            found = balls(t, np.array([0, twist[half], 0, inner[0], 0, winding[half], 0, *inner[1:]]))
            torques[half], inner_rates = found[6], [found[3], *found[7:]]
        net = -np.bincount(parents, leverage * torques, count)
        net[1:] += torques
        inner_rates, driving = windings(t, speed[0], inner) if windings else (inner_rates, motor(t, speed[0]))
        net[0] += driving
        for (at, size, load), angle in zip(loads, angles, strict=False):
            sense = 1 if load.get("overhauling") else min(max(speed[at.node] / (CREEP * speeds[at.node]), -1), 1)
            ripple = sum(
                each["amplitude_nm"] * np.sin(each["order"] * at.speed * angle) for each in load.get("ripple", ())
            )
            net[at.node] -= at.torque * (sense * size + ripple)
        if obstacle:
            net[stop.node] -= stop.torque * obstacle * max(stop.speed * angles[-1], 0)
        net /= inertias
        if stop and not obstacle:
            net[stop.node] = -speeds[stop.node] / stop_time if t < stop_time else 0
        return np.concatenate([winding, net, speed[watched], inner_rates])

    def releases(t, state):
        return abs(state[half]) - release_angle

    releases.terminal = True
    state = np.concatenate([twists, speeds * (not starts), np.zeros(len(watched)), own])
    sizes = [
        *np.maximum(carried[1:], 1) / np.where(stiffness > 0, stiffness, 1e4 * carried[1:]),
        *speeds / 10,
        *speeds[watched] / 1e3,
    ]
    atol = rtol * np.array([*sizes, *([1e-5, 0.1, 1e3, 1e3] if clutch else [1] * 4)])[: len(state)]
    now, end, peaks, deepest = 0.0, request["duration_s"], np.zeros(count - 1), 0.0
    while now < end and not (until_release and released < inf):
        until = min(edge for edge in (stop_time, since, end) if edge > now)
        leg = solve_ivp(
            rates,
            (now, until),
            state,
            method,
            rtol=rtol,
            atol=atol,
            events=releases if released == inf and clutch else None,
        )
        assert leg.success, leg.message
        if now >= since:
            speed = leg.y[count - 1 : 2 * count - 1].T
            torques = stiffness * leg.y[: count - 1].T + damping * (gearing * speed[:, parents] - speed[:, 1:])
            peaks = np.maximum(peaks, np.abs(torques).max(axis=0))
            deepest = max(deepest, leg.y[2 * count - 2 + len(watched)].max())
        now, state, released = leg.t[-1], leg.y[:, -1], leg.t[-1] if leg.status == 1 else released
    found = {name: peaks[np.array(names) == name].max() for name in names if name}
    return (
        found
        | ({"obstacle": obstacle * stop.speed * deepest} if obstacle else {})
        | ({"release": released} if released < inf else {})
    )
