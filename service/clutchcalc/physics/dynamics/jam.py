"""A jam: a limit on one node's speed, which falls evenly to zero. It resists, and does not drag the node along.

It holds both ways only for `GRIP_TIME`, at rest, and if it `grips` while the motor is on. Even then it does not hold
up a weight that the clutch has let go.
"""

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import loads, modal, state
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.line_state import JAM_TRIGGER, Basis
from clutchcalc.physics.dynamics.scenario import GRIP_TIME
from clutchcalc.physics.dynamics.seats import log
from clutchcalc.physics.dynamics.state import JAMMED, LAGGING, NOISE, SLOWING, TURNING, Run, World


@inner
def holds(run: Run) -> bool:
    return run.jam.stage >= SLOWING


@inner
def ramp_speed(world: World, run: Run, time: float) -> float:
    """The most that the jam lets its node turn at."""
    return max(run.jam.speed + run.jam.acceleration * (time - world.plan.jam_time), 0.0)


@inner
def may_change(world: World, run: Run) -> bool:
    """Whether its node may fall behind it, or catch up with it."""
    if run.jam.stage == TURNING:
        return False
    grips = run.jam.stage == JAMMED or run.time < world.plan.jam_time + GRIP_TIME
    grips = grips or (world.plan.jam_grips and not run.motor.switched_off)
    return not grips or (world.plan.drops_load and run.phase > 0)


@inner
def excess(world: World, run: Run, basis: Basis, h: float) -> float:
    """How hard the jam would have to pull to keep its node on the ramp, or how far a lagging node has caught up."""
    node, plan = world.line.jam, world.plan
    if run.jam.stage == LAGGING:
        ahead = modal.dot(basis.turns[node], world.modes.new_velocity) - ramp_speed(world, run, run.time + h)
        return ahead / (state.SPEED_OVERSHOOT * plan.speed_scale)
    pull = world.line.inertias[node] * run.jam.acceleration - loads.net_torque(world, node)
    return float(pull / (state.TORQUE_OVERSHOOT * plan.torque_scale) - 1)


@inner
def book(world: World, run: Run, basis: Basis) -> None:
    """A jam that slows takes the work of the torques on its node, and that node's kinetic energy."""
    line, node, torque = world.line, world.line.jam, 0.0
    for i in range(line.first_terms[node], line.first_terms[node + 1]):
        link = world.links[line.terms[i].link]
        torque += line.terms[i].weight * (link.torque + link.new_torque) / 2
    turn = modal.dot(basis.turns[node], world.modes.shift)
    run.ledger.load_work += (torque - line.inertias[node] * run.jam.acceleration) * turn


@inner
def update(world: World, run: Run, basis: Basis) -> None:
    """Move on to the stage that is due. While the jam holds its node, no friction there can."""
    plan, node, jam, due = world.plan, world.line.jam, run.jam, world.triggers[JAM_TRIGGER].excess
    over = run.time >= plan.jam_time + plan.stop_time
    if rarely(jam.stage == TURNING and run.time >= plan.jam_time):
        jam.stage, jam.speed = SLOWING, max(modal.dot(basis.turns[node], world.modes.velocity), 0.0)
        jam.acceleration = -jam.speed / plan.stop_time if plan.stop_time else 0.0
    elif rarely(jam.stage == LAGGING):
        if due > (-NOISE if over else NOISE):
            jam.stage = SLOWING
    elif rarely(due > NOISE and (jam.stage == JAMMED or not over)):
        jam.stage = LAGGING
    main = world.ends[world.loads[0].end]
    if rarely(jam.stage == SLOWING and over):
        if node == main.node and main.direction and jam.speed:
            log(world.clutch, run, state.LOAD_STOP)
        jam.stage, jam.speed, jam.acceleration = JAMMED, 0.0, 0.0
        run.key = -1  # The change of modes sets its speed to exactly zero.
    if holds(run):
        for i in range(len(world.ends)):
            if rarely(world.ends[i].direction == 0 and world.ends[i].node == node):
                world.ends[i].direction = 1
