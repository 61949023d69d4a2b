"""Steady running, from which every simulation starts, and the energy that a state holds."""

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import compiled, inner
from clutchcalc.physics.dynamics import elastic
from clutchcalc.physics.dynamics.state import Clutch, State, World
from clutchcalc.physics.elements.ball_path import BallPath, first_within
from clutchcalc.physics.elements.detent import force_ratio

_HALVINGS = 50


def seated(world: World, path: BallPath, torque: float) -> tuple[float, float, float]:
    """Travel, lift and grip at which the elastic ball carries the running torque at rest.

    Friction takes the same share of what it could add as the running torque is of the trip torque.
    """
    clutch = world.machine.clutch
    grip = _grip(clutch, float(path.angle[path.steepest]), torque / clutch.trip_torque)
    world.grips[:] = grip
    # Try the rigid path up to its steepest point, and finely about the seat, where one edge hands over to the other.
    rising = slice(path.steepest + 1)
    near = clutch.penetration * np.linspace(-8, 8, 33)
    places = np.unique(np.concatenate([near, path.travel[rising], path.travel[path.steepest] + near]))
    lifts = np.interp(np.abs(places), path.travel, path.lift)
    travel, lift = _balance(clutch, world.outline, world.grips, places, lifts, grip, torque)
    return travel, lift, grip


def _grip(clutch: Clutch, angle: float, share: float) -> float:
    grips = np.linspace(0.0, 1.0, 257)
    ratios = force_ratio(angle, grips * clutch.friction, grips * clutch.guide_friction)
    if ratios[-1] <= ratios[0]:
        return 0.0
    return float(np.interp(ratios[0] + share * (ratios[-1] - ratios[0]), ratios, grips))


@compiled
def _balance(
    clutch: Clutch, outline: Vector, grips: Vector, places: Vector, lifts: Vector, grip: float, torque: float
) -> tuple[float, float]:
    """The first travel at which the ball carries `torque`, and its lift; if none does, the one that comes nearest."""
    nearest, most, previous = 0, -np.inf, places[0]
    for i in range(len(places)):
        carried = _settled(clutch, outline, grips, grip, places[i], lifts[i])[1]
        if carried > most:
            nearest, most = i, carried
        if carried >= torque:
            break
        previous = places[i]
    low, high = (previous if most >= torque else places[nearest]), places[nearest]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if _settled(clutch, outline, grips, grip, middle, lifts[nearest])[1] >= torque:
            high = middle
        else:
            low = middle
    return high, _settled(clutch, outline, grips, grip, high, lifts[nearest])[0]


@inner
def _settled(
    clutch: Clutch, outline: Vector, grips: Vector, grip: float, travel: float, about: float
) -> tuple[float, float]:
    """The lift, near `about`, at which the contacts bear the spring, and the torque that they then carry."""
    radius, places = clutch.ball_radius, outline[elastic.X]
    first, last = first_within(places, travel - radius), first_within(places, travel + radius) + 1
    low, high, torque = about - 0.2 * radius, about + 0.2 * radius, 0.0
    for _ in range(_HALVINGS):
        lift = (low + high) / 2
        at_rest = State(0.0, 0.0, travel, lift, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        coupling = elastic.coupling(clutch, outline, grips, elastic.Anchor(travel, lift, grip, first, last), at_rest)
        torque = coupling.torque
        if coupling.lift_acceleration > 0:
            low = lift
        else:
            high = lift
    return (low + high) / 2, torque


def energies(world: World, y: State) -> tuple[float, float]:
    """Kinetic and elastic energy, J. The spring's is counted from the seat."""
    machine, clutch, drive, load = world.machine, world.machine.clutch, world.machine.drive, world.machine.load
    kinetic = (
        drive.inertia * y.motor_speed**2
        + drive.half_inertia * y.drive_half_speed**2
        + load.half_inertia * y.driven_half_speed**2
        + load.inertia * y.load_speed**2
        + clutch.moving_mass * y.lift_speed**2
    ) / 2
    x = y.lift
    spring = x * (clutch.seated_force + x * (clutch.rate / 2 + x * (clutch.quadratic / 3 + x * clutch.cubic / 4)))
    shafts = (drive.stiffness * y.drive_twist**2 + load.stiffness * y.load_twist**2) / 2
    return kinetic, spring + shafts + (0.0 if machine.rigid else _contact_energy(clutch, world.outline, y.travel, x))


@compiled
def _contact_energy(clutch: Clutch, outline: Vector, travel: float, lift: float) -> float:
    return elastic.contact_energy(clutch, outline, travel, lift)
