"""The peaks and the rows of the series, and how often they must be read so that no peak is missed."""

from math import copysign, inf, sqrt

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import state
from clutchcalc.physics.dynamics.clutch_state import (
    Forces,
)
from clutchcalc.physics.dynamics.hints import rarely, usually
from clutchcalc.physics.dynamics.line_state import (
    Station,
)
from clutchcalc.physics.dynamics.seats import slip_angle
from clutchcalc.physics.dynamics.state import COLUMNS, Run, World
from clutchcalc.physics.dynamics.step import Stage

_ELEMENTS = len(COLUMNS)
MISS = 0.6
"""A peak may be missed by a share of at most this times the root of the tolerance."""
_MOST_HEADROOM = 0.5
"""The share of its peak by which a torque may bend away from its tangent in one step, so that the series shows it."""


@inner
def _reading(world: World, run: Run, station: Station) -> float:
    terms, links = world.line.terms, world.links
    if usually(station.first == station.last):
        return links[station.link].torque
    held = station.node == world.line.jam and run.jam.stage >= state.SLOWING
    torque = -station.inertia * run.jam.acceleration if held else 0.0
    for i in range(station.first, station.last):
        torque += (terms[i].held_weight if held else terms[i].weight) * links[terms[i].link].torque
    return torque


@inner
def record(world: World, run: Run, found: Forces) -> None:
    """Take note of the state at the end of an accepted step."""
    stations, rows, phase = world.line.stations, world.rows, run.phase
    index = run.log.row_count if run.log.row_count < len(rows) else state.SPARE_ROW
    row, records, element, greatest = rows[index], world.peaks[phase], 0, 0.0
    for i in range(len(stations)):
        torque = _reading(world, run, stations[i])
        records[i] = max(records[i], abs(torque))
        if stations[i].element != element or abs(torque) > abs(greatest):
            element, greatest = stations[i].element, torque
        row[_ELEMENTS + element] = greatest

    peaks = run.log.peaks
    if found.normal_force >= 0:  # The rigid model's pull on a ball that has really left is no load.
        peaks[phase, state.PEAK_TORQUE] = max(peaks[phase, state.PEAK_TORQUE], abs(run.clutch.torque))
    peaks[phase, state.PEAK_FORCE] = max(peaks[phase, state.PEAK_FORCE], found.normal_force)
    peaks[phase, state.PEAK_EDGE_FORCE] = max(peaks[phase, state.PEAK_EDGE_FORCE], found.edge_force)
    peaks[phase, state.PEAK_LIFT] = max(peaks[phase, state.PEAK_LIFT], run.clutch.lift)
    run.log.motor_speeds[0] = min(run.log.motor_speeds[0], run.motor.speed)
    run.log.motor_speeds[1] = max(run.log.motor_speeds[1], run.motor.speed)

    driven_half_speed = run.clutch.drive_half_speed - run.clutch.slip_speed / world.clutch.arm
    values = (
        run.time, run.clutch.torque, run.clutch.lift, slip_angle(world.clutch, run),
        run.motor.speed, run.clutch.drive_half_speed, driven_half_speed, run.load.speed,
    )  # fmt: skip
    for column in range(len(values)):
        row[column] = values[column]
    if rarely(phase == 0):
        for column in range(len(row)):
            rows[state.RELEASE_ROW, column] = row[column]
    run.log.row_count += index != state.SPARE_ROW


@inner
def sample_step(world: World, run: Run) -> float:
    """The longest step in which no torque can swing past its record unseen, by more than a small share of it."""
    stations, links, records, plan = world.line.stations, world.links, world.peaks[run.phase], world.plan
    miss = min(MISS * sqrt(plan.tolerance), 0.01)
    floor, sharpest = 0.1 * plan.torque_scale, 0.0
    for i in range(len(stations)):
        station, peak = stations[i], records[i]
        headroom = min(max(peak - abs(_reading(world, run, station)), 0.0), _MOST_HEADROOM * peak)
        curvature = links[station.link].curvature
        for term in range(station.first, station.last):
            curvature = max(curvature, links[world.line.terms[term].link].curvature)
        sharpest = max(sharpest, curvature / (headroom + miss * (peak + floor)))
    if rarely(links[world.line.clutch].flank):
        peak = run.log.peaks[run.phase, state.PEAK_TORQUE]
        headroom = min(max(peak - abs(run.clutch.torque), 0.0), _MOST_HEADROOM * peak)
        sharpest = max(sharpest, links[world.line.clutch].curvature / (headroom + miss * (peak + floor)))
    return sqrt(2 / sharpest) if sharpest > 0 else inf


@inner
def unseen(world: World, run: Run, middle: Stage, end: Stage, h: float) -> float:
    """By how much the clutch's torque, a ball's force or the lift may pass its record in a trial step, as a share."""
    clutch, records, half, whole = world.clutch, run.log.peaks[run.phase], middle.forces, end.forces
    lift = (run.clutch.lift + end.motion.lift) / 2 + h / 8 * (run.clutch.lift_speed - end.motion.lift_speed)
    most = _unseen(run.clutch.lift, lift, end.motion.lift, max(records[state.PEAK_LIFT], clutch.penetration))
    if half.normal_force > 0:
        force = max(
            records[state.PEAK_EDGE_FORCE if half.edge_force else state.PEAK_FORCE], 0.01 * clutch.spring.seated_force
        )
        torque, sign = max(records[state.PEAK_TORQUE], 0.01 * world.plan.torque_scale), copysign(1, half.torque)
        most = max(
            most,
            _unseen(run.clutch.normal_force, half.normal_force, whole.normal_force, force),
            _unseen(sign * run.clutch.torque, sign * half.torque, sign * whole.torque, torque),
        )
    return most


@inner
def _unseen(start: float, middle: float, end: float, record: float) -> float:
    """A crest may be sharp, as where friction turns round. But it lies below the other half's chord, drawn on."""
    highest, seen = 2 * middle - min(start, end), max(record, start, end)
    return highest / seen - 1 if highest > seen else 0.0
