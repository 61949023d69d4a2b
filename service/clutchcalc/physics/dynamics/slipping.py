"""A limiter that is a spring until it slips: a friction clutch, a shear pin, a rigid joint, and the ideal clutch.

While it holds, its spring is a link of the line, so the modes span both sides and its stiffness sets no step. While it
slips, that link is cut and it passes a steady torque.
"""

from math import inf

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import seats, state
from clutchcalc.physics.dynamics.clutch_state import (
    SLIPPING,
    Anchor,
    Clutch,
    Forces,
    Seated,
    Slip,
)
from clutchcalc.physics.dynamics.scenario import IdealClutch, SlipClutch
from clutchcalc.physics.dynamics.state import Run

_IDEAL_GIVE = 2e-4
"""rad. How far the ideal clutch twists before it slips."""


def ideal(clutch: IdealClutch, running_torque: float) -> SlipClutch:
    """`running_torque` is the greatest in steady running."""
    return SlipClutch(
        stiffness=running_torque / _IDEAL_GIVE,
        breakaway_torque=running_torque,
        slip_torque=running_torque,
        drive_half_inertia=clutch.drive_half_inertia,
        driven_half_inertia=clutch.driven_half_inertia,
    )


def seated(given: SlipClutch, torque: float, *, releases: bool = True) -> Seated:
    clutch = Clutch(
        kind=SLIPPING,
        arm=1.0,
        trip_torque=given.breakaway_torque,
        penetration=_IDEAL_GIVE,
        seat_depth=_IDEAL_GIVE,
        slip=Slip(given.stiffness, given.slip_torque, given.parting_angle),
        releases=releases,
    )
    return Seated(clutch.as_floats(), travel=torque / given.stiffness if torque else 0.0)


@inner
def holds(clutch: Clutch, run: Run) -> bool:
    """Whether the clutch is a spring of the line just now."""
    return bool(clutch.kind == SLIPPING and run.clutch.side == 0 and not run.clutch.latched)


@inner
def forces(clutch: Clutch, run: Run) -> Forces:
    return Forces(run.clutch.side * clutch.slip.torque if run.clutch.side else 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, False)


@inner
def after_step(clutch: Clutch, run: Run, anchor: Anchor) -> None:
    if run.clutch.side:
        slip = run.clutch.side * (run.clutch.travel - anchor.travel)
        run.clutch.slipped += slip
        run.ledger.clutch_heat += clutch.slip.torque * slip
        run.ledger.sliding_work += clutch.slip.torque * slip
        run.log.peak_slip_power = max(run.log.peak_slip_power, clutch.slip.torque * abs(run.clutch.slip_speed))


@inner
def past_parting(clutch: Clutch, run: Run, travel: float) -> float:
    """How far a pin would be past its parting at this travel, as a share of its whole twist. With no pin, never."""
    if clutch.slip.parting_angle == inf:
        return -inf
    beyond = run.clutch.slipped + run.clutch.side * (travel - run.clutch.travel) - clutch.slip.parting_angle
    return float(beyond / (clutch.slip.parting_angle + clutch.trip_torque / clutch.slip.stiffness))


@inner
def switch(clutch: Clutch, run: Run) -> None:
    """Break away, stick again or part, whichever is due. `run.clutch.torque` is the torque just before."""
    friction = clutch.releases and clutch.slip.parting_angle == inf
    if run.clutch.side == 0:
        run.clutch.side = 1 if run.clutch.torque > 0 else -1
        run.ledger.clutch_heat += (run.clutch.torque**2 - clutch.slip.torque**2) / (2 * clutch.slip.stiffness)
        if friction:
            if run.phase == 0:
                seats.release(clutch, run)
            run.clutch.engaged = False
    elif run.clutch.slipped >= clutch.slip.parting_angle:
        run.ledger.clutch_heat += stored(clutch, run)
        seats.release(clutch, run)
        run.clutch.side, run.clutch.latched = 0, True
    else:
        run.clutch.side = 0
        if friction:
            seats.log(clutch, run, state.RE_ENGAGEMENT)
            run.clutch.engaged = True
    run.stale = True


@inner
def stored(clutch: Clutch, run: Run) -> float:
    """The energy in its spring while it slips, J. While it holds, the line counts that."""
    return clutch.slip.torque**2 / (2 * clutch.slip.stiffness) if run.clutch.side else 0.0
