"""How far a step is out, and how long the next one may be."""

from math import sqrt

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import clutches, recorder
from clutchcalc.physics.dynamics.clutch_state import (
    RIGID,
)
from clutchcalc.physics.dynamics.line_state import (
    AXIAL_PORT,
    CLUTCH_PORT,
    MOTOR_PORT,
    Basis,
    Port,
)
from clutchcalc.physics.dynamics.state import Run, World
from clutchcalc.physics.dynamics.step import Stage

FIRST_RELEASE_TIGHTENING, SEATED_TIGHTENING = 0.3, 0.05
"""The design figures come from the first release, so its tolerance is finer. It is finer still while the balls rest in
their seats, where the errors of many steps would add up to a ripple on a steady torque."""
_SHORTEST_CREST = 1e-9
"""s. A force that jumps hides a crest in any step, so it is closed in on no further."""
_SAFETY, _MAX_GROWTH = 0.85, 4.0


@inner
def error_of(world: World, run: Run, basis: Basis, middle: Stage, end: Stage, h: float, steady: bool) -> float:
    """In units of the tolerance. A step with `steady` ports is exact, but may still pass an event or a crest."""
    exact = steady and end.motion.lift <= world.clutch.seats.stop
    own, others = (0.0, 0.0) if exact else _relative_errors(world, run, basis, end, h)
    crest = recorder.unseen(world, run, middle, end, h) * (1 / recorder.MISS) if h > _SHORTEST_CREST else 0.0
    own = max(own, crest**2, clutches.overshoot(world.clutch, run, end.motion)) * (1 / _tightening(world, run))
    overflow = 0 * (end.motion.travel + end.motion.lift + end.forces.heat)  # It is then NaN, and never accepted.
    return float(max(own, others) * (1 / world.plan.tolerance) + overflow)


@inner
def _tightening(world: World, run: Run) -> float:
    if run.phase:
        return 1.0
    return SEATED_TIGHTENING if abs(run.clutch.slip_speed) < 0.01 * world.plan.least_speed else FIRST_RELEASE_TIGHTENING


@inner
def _relative_errors(world: World, run: Run, basis: Basis, end: Stage, h: float) -> tuple[float, float]:
    """The greatest error in the clutch's motion, and in the rest of the line, as shares of their sizes.

    While the balls touch, their penetration sets the size of their position, since a micrometre decides the contact
    force. In flight it is the depth of the seat. At the bottom of an impact, where they stand still, the size of their
    speed is the swing that the contact can give them.
    """
    clutch, plan, ports, y = world.clutch, world.plan, world.ports, end.motion
    touches = clutch.kind != RIGID and (run.clutch.touching or run.clutch.on_stop or end.forces.normal_force > 0)
    length = clutch.penetration + (run.clutch.depth if touches else clutch.seat_depth)
    along = _defect(ports[CLUTCH_PORT], run, h) * (clutch.arm * basis.clutch_mobility)
    up = _defect(ports[AXIAL_PORT], run, h) * (1 / clutch.moving_mass)
    swing = sqrt(max(run.clutch.depth, 0.0) * (abs(run.clutch.lift_acceleration) + abs(run.clutch.slip_acceleration)))
    scale = h * max(1 / (max(plan.least_speed, swing) + abs(y.lift_speed) + abs(y.slip_speed)), h / (3 * length))
    torque = 0.0
    for i in range(MOTOR_PORT, len(ports)):
        torque = max(torque, _defect(ports[i], run, h))
    return scale * max(along, up), torque * (0.02 / plan.torque_scale)


@inner
def _defect(port: Port, run: Run, h: float) -> float:
    """A steady force that would do as much harm as a port's straying from its parabola. It has three causes.

    The end may differ from its guess.

    A force that is a cubic in time strays by h³/128 times its third derivative, which the change of the bend gives.
    It strays as much one way as the other, so that only the fastest modes feel it, and an eighth of that is counted.

    What a cubic does not explain is a kink between this parabola and the last. Simpson's rule misses a mean force of
    h/180 times that kink, and twice that is counted. After an event there is no last parabola to compare with.
    """
    bent = port.bend - port.last_bend
    kink = port.slope - port.last_slope + bent * ((h - min(run.stepping.last_step, 4 * h)) / 6)
    reach, lasting = h * h * max(2 * h / (h + run.stepping.last_step), 1.0), 0.0 if run.stepping.after_event else h / 90
    return float(max(abs(port.end - port.predicted) / 2, abs(bent) * (reach / 1024), abs(kink) * lasting))


@inner
def resize(run: Run, h: float, wanted: float, error: float, limited: bool, lands: bool) -> None:
    """Set the next step from this one's error. One that was cut short, and passed with ease, tells nothing new."""
    proposal = _MAX_GROWTH * h
    if not error <= (_SAFETY / _MAX_GROWTH) ** 4:
        proposal = max(_SAFETY * h / sqrt(sqrt(error)), 0.1 * h) if error == error else 0.1 * h
    if run.clutch.touching:
        run.stepping.contact_step = wanted if limited and proposal >= _MAX_GROWTH * h else proposal
    elif lands:
        run.stepping.contact_step, run.stepping.event_step = proposal, min(run.stepping.event_step, proposal)
    else:
        run.stepping.contact_step, run.stepping.flight_step = proposal, wanted if limited and error <= 1 else proposal
