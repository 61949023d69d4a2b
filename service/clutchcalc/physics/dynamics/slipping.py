"""A limiter that is a spring until it slips: a friction clutch, a shear pin, a rigid joint, and the ideal clutch.

While it holds, its spring is a link of the line, so the modes span both sides and its stiffness sets no step. While it
slips, that link is cut and it passes a steady torque. `run.side` is the direction of the slip, or 0 while it holds.
"""

from math import inf

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import seats, state
from clutchcalc.physics.dynamics.scenario import IdealClutch, SlipClutch
from clutchcalc.physics.dynamics.state import Anchor, Clutch, Forces, Run, Seated

_IDEAL_GIVE = 2e-4
"""rad. How far the ideal clutch twists before it slips."""


def ideal(clutch: IdealClutch, running_torque: float) -> SlipClutch:
    return SlipClutch(
        stiffness=running_torque / _IDEAL_GIVE,
        breakaway_torque=running_torque,
        slip_torque=running_torque,
        drive_half_inertia=clutch.drive_half_inertia,
        driven_half_inertia=clutch.driven_half_inertia,
    )


def seated(given: SlipClutch, torque: float, *, releases: bool = True) -> Seated:
    clutch = Clutch(
        kind=state.SLIPPING,
        arm=1.0,
        trip_torque=given.breakaway_torque,
        penetration=_IDEAL_GIVE,
        seat_depth=_IDEAL_GIVE,
        stiffness=given.stiffness,
        slip_torque=given.slip_torque,
        parting_angle=given.parting_angle,
        releases=releases,
    )
    return Seated(clutch.as_floats(), travel=torque / given.stiffness if torque else 0.0)


@inner
def holds(clutch: Clutch, run: Run) -> bool:
    """Whether the clutch is a spring of the line just now."""
    return bool(clutch.kind == state.SLIPPING and run.side == 0 and not run.latched)


@inner
def forces(clutch: Clutch, run: Run) -> Forces:
    return Forces(run.side * clutch.slip_torque if run.side else 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, False)


@inner
def after_step(clutch: Clutch, run: Run, anchor: Anchor) -> None:
    if run.side:
        slip = run.side * (run.travel - anchor.travel)
        run.slipped += slip
        run.clutch_heat += clutch.slip_torque * slip
        run.sliding_work += clutch.slip_torque * slip
        run.peak_slip_power = max(run.peak_slip_power, clutch.slip_torque * abs(run.slip_speed))


@inner
def past_parting(clutch: Clutch, run: Run, travel: float) -> float:
    """How far a pin would be past its parting at this travel, as a share of its whole twist. It is −1 for no pin."""
    if clutch.parting_angle == inf:
        return -1.0
    beyond = run.slipped + run.side * (travel - run.travel) - clutch.parting_angle
    return float(beyond / (clutch.parting_angle + clutch.trip_torque / clutch.stiffness))


@inner
def switch(clutch: Clutch, run: Run) -> None:
    """Break away, stick again or part, whichever is due. `run.clutch_torque` is the torque just before."""
    friction = clutch.releases and clutch.parting_angle == inf
    if run.side == 0:
        run.side = 1 if run.clutch_torque > 0 else -1
        run.clutch_heat += (run.clutch_torque**2 - clutch.slip_torque**2) / (2 * clutch.stiffness)
        if friction:
            if run.phase == 0:
                seats.release(clutch, run)
            run.engaged = False
    elif run.slipped >= clutch.parting_angle:
        run.clutch_heat += stored(clutch, run)
        seats.release(clutch, run)
        run.side, run.latched = 0, True
    else:
        run.side = 0
        if friction:
            seats.log(clutch, run, state.RE_ENGAGEMENT)
            run.engaged = True
    run.stale = True


@inner
def stored(clutch: Clutch, run: Run) -> float:
    """The energy in its spring while it slips, J. While it holds, the line counts that."""
    return clutch.slip_torque**2 / (2 * clutch.stiffness) if run.side else 0.0
