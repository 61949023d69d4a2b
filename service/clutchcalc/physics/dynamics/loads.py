"""The loads, and the friction that holds an end of the line at rest.

Loads with no spring between them share a node, and perhaps share it with the motor's brake. They then stop and break
away together, and while they are held each bears the same share of the most that it can.
"""

from math import sin

from clutchcalc.physics.compiled import inner, unfused
from clutchcalc.physics.dynamics import modal
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.line_state import Basis
from clutchcalc.physics.dynamics.state import Run, World


@inner
def size(world: World, run: Run, load: int, time: float) -> float:
    """A weight's torque, or the most that friction resists with."""
    if load:
        return world.loads[load].torque
    table = world.load_table
    return float(table[run.load.knot, 1] + table[run.load.knot, 2] * (time - table[run.load.knot, 0]))


@inner
def sense(world: World, load: int) -> int:
    """The sign of its torque, or 0 while it is held."""
    return 1 if world.loads[load].overhauls else world.ends[world.loads[load].end].direction


@inner
def ripple(world: World, link: int, angle: float) -> float:
    torque = 0.0
    for i in range(len(world.ripples)):
        if world.ripples[i].link == link:
            torque += world.ripples[i].amplitude * sin(world.ripples[i].order * angle)
    return torque


@inner
def friction(world: World, run: Run, end: int, time: float) -> float:
    """The most that an end resists with."""
    most = world.plan.brake_torque if end == 0 and run.motor.switched_off else 0.0
    for i in range(len(world.loads)):
        if world.loads[i].end == end and not world.loads[i].overhauls:
            most += size(world, run, i, time)
    return most


@inner
def net_torque(world: World, node: int) -> float:
    """Of all the links on a node, in the trial state."""
    line, torque = world.line, 0.0
    for i in range(line.first_terms[node], line.first_terms[node + 1]):
        torque += line.terms[i].weight * world.links[line.terms[i].link].new_torque
    return torque


@unfused
def _share(part: float, whole: float) -> float:
    """A true division, since the inverse of a tiny friction overflows."""
    return part / whole


@inner
def share_holding(world: World, run: Run, end: int, time: float) -> None:
    """An end that is at rest takes whatever reaches it."""
    holding = world.ends[end].holding = net_torque(world, world.ends[end].node)
    most = friction(world, run, end, time)
    if most == 0:
        return
    if end == 0 and run.motor.switched_off:
        world.links[0].new_torque -= holding * _share(world.plan.brake_torque, most)
    for i in range(len(world.loads)):
        if world.loads[i].end == end and not world.loads[i].overhauls:
            world.links[world.loads[i].link].new_torque += holding * _share(size(world, run, i, time), most)


@inner
def book_branches_and_falls(world: World, run: Run, basis: Basis) -> None:
    """Book the work of a step on the branches' loads, and note how far each weight has fallen."""
    for i in range(len(world.loads)):
        load = world.loads[i]
        turn = modal.dot(basis.twists[load.link], world.modes.shift)
        if i:
            run.ledger.load_work += sense(world, i) * load.torque * turn
        if rarely(load.overhauls):
            angle = modal.twist(basis, world.modes, world.links, load.link) + turn
            load.highest = max(load.highest, angle)
            load.fall = max(load.fall, load.highest - angle)
