"""The steady response of a running machine to loads that vary with their shafts' angles.

The clutch is engaged and every backlash is closed. Each mode has the machine's damping ratio, and the couplings'
dampers and the slope of the motor's curve act on top of it.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline.machine import Machine
from clutchcalc.physics.driveline.mesh import Mesh, mesh_of
from clutchcalc.physics.driveline.modes import free_modes

_SEATED = 1e4
"""A clutch with no stiffness of its own is taken to be this many times as stiff as the stiffest spring."""
_LEAST_DAMPING = 1e-4
"""It keeps the response of an undamped machine finite."""


class Swing(NamedTuple):
    """The response to one harmonic. Each quantity is the imaginary part of its amplitude times exp(i·frequency·t)."""

    frequency: float
    turns: NDArray[np.complex128]
    """Of each node."""
    torques: NDArray[np.complex128]
    """In each link."""
    elastic_torques: NDArray[np.complex128]
    """The same without their damping."""


@lru_cache(maxsize=64)
def running_peaks(
    machine: Machine, half_inertias: tuple[float, float], clutch_stiffness: float = 0.0
) -> tuple[float, tuple[float, ...]]:
    """The greatest torque through the clutch in steady running, and that in each element on its own shaft.

    The harmonics' amplitudes are added, since their phases are not known.
    """
    if not any(placed.load.ripple for placed in machine.loads):
        return machine.running_torque, machine.running_torques
    mesh = mesh_of(machine, half_inertias, front=front_of(machine), clutch_stiffness=clutch_stiffness)
    _, nodes, inertias, _ = mesh.stations
    clutch, stations = machine.running_torque, np.zeros(len(nodes))
    for swing in swings(machine, mesh, machine.running_speed):
        passed = [sum(sign * swing.torques[link] for link, sign in terms) for terms in mesh.station_links]
        stations += np.abs(passed + inertias * swing.frequency**2 * swing.turns[nodes.astype(int)])
        clutch += abs(swing.torques[mesh.clutch])
    greatest = np.maximum.reduceat(stations, mesh.first_stations[:-1].astype(int))
    peaks: Vector = machine.running_torques + greatest / [own.torque for own in machine.referrals]
    return float(clutch), tuple(peaks.tolist())


def front_of(machine: Machine) -> float:
    """The time that the mesh must follow, s: that in which the quickest harmonic moves on by three radians."""
    orders = [harmonic.order * placed.referral.speed for placed in machine.loads for harmonic in placed.load.ripple]
    return 3 / (max(orders) * machine.running_speed) if orders else inf


def swings(machine: Machine, mesh: Mesh, speed: float) -> Iterator[Swing]:
    """One for each harmonic of each load, while the clutch turns at this speed."""
    if not any(placed.load.ripple for placed in machine.loads):
        return
    stiffness = np.where(np.arange(len(mesh.stiffness)) == mesh.obstacle, 0.0, mesh.stiffness)
    stiffness[mesh.clutch] = stiffness[mesh.clutch] or _SEATED * max(stiffness.max(), 1e4)
    modes = free_modes(replace(mesh, stiffness=stiffness), frozenset(), frozenset(), joined=True)
    dampers, own = mesh.damping.copy(), 2 * max(machine.damping_ratio, _LEAST_DAMPING) * modes.frequencies
    dampers[0] = machine.motor.slope_at(machine.motor_torque) * machine.motor_referral.inertia
    damping = np.diag(own) + (modes.twists.T * dampers) @ modes.twists
    lag = np.divide(own, modes.frequencies**2, out=np.zeros_like(own), where=own > 0)
    for link, placed in zip(mesh.loads, machine.loads, strict=True):
        for harmonic in placed.load.ripple:
            rate, torque = harmonic.order * placed.referral.speed * speed, harmonic.amplitude * placed.referral.torque
            dynamic = np.diag(modes.frequencies**2 - rate**2) + 1j * rate * damping
            amplitudes = np.linalg.solve(dynamic, -torque * modes.twists[link])
            torques = stiffness * (modes.twists @ (amplitudes * (1 + 1j * rate * lag)))
            turns, twists = (np.asarray(shapes @ amplitudes, complex) for shapes in (modes.shapes, modes.twists))
            torques += 1j * rate * dampers * twists
            torques[link] = torque
            yield Swing(rate, turns, torques, twists * stiffness)
