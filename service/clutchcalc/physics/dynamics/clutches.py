"""The one place that tells the kinds of clutch apart. A new kind is a module, and a line in each function here."""

from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import detent, overrunning, rigid, scenario, seats, slipping
from clutchcalc.physics.dynamics.clutch_state import (
    DETENT,
    OVERRUNNING,
    RIGID,
    SLIPPING,
    Anchor,
    Clutch,
    Forces,
    Motion,
    Seated,
    Track,
)
from clutchcalc.physics.dynamics.contact import spring_force
from clutchcalc.physics.dynamics.hints import rarely, usually
from clutchcalc.physics.dynamics.state import Run


def seated(clutch: scenario.Clutch, torque: float, speed: float, running_torque: float) -> Seated:
    """The clutch as the kernel takes it, at rest under this torque while it turns at this speed."""
    if isinstance(clutch, DetentClutch):
        return detent.seated(clutch, torque)
    if isinstance(clutch, scenario.RigidDetent):
        return rigid.seated(clutch)
    if isinstance(clutch, scenario.OverrunningClutch):
        return overrunning.seated(clutch, torque, speed)
    if isinstance(clutch, scenario.SlipClutch):
        return slipping.seated(clutch, torque)
    if isinstance(clutch, scenario.IdealClutch):
        return slipping.seated(slipping.ideal(clutch, running_torque), torque, releases=False)
    raise TypeError(f"The solver has no law for a clutch of the type {type(clutch).__name__}.")


@inner
def forces(
    clutch: Clutch, track: Track, run: Run, anchor: Anchor, y: Motion, holding: float, mobility: float
) -> Forces:
    """`holding` is the torque that would keep the slip speed as it is, and `mobility` the halves' 1/J₁ + 1/J₂."""
    if rarely(run.clutch.latched):
        return Forces(0.0, spring_force(clutch, y.lift), 0.0, 0.0, 0.0, 0.0, False)
    if usually(clutch.kind == DETENT):
        return detent.forces(clutch, track, anchor, y)
    if clutch.kind == RIGID:
        return rigid.forces(clutch, run.clutch.side, y, holding, mobility)
    if clutch.kind == OVERRUNNING:
        return overrunning.forces(clutch, run, anchor, y)
    return slipping.forces(clutch, run)


@inner
def limit_step(clutch: Clutch, track: Track, run: Run, h: float, margin: float) -> tuple[float, Anchor, bool]:
    """Shorten a step to end at the clutch's next event, and say whether nothing can touch during it.

    `margin` bounds the change of the slip's acceleration within the step.
    """
    if usually(clutch.kind == DETENT and not run.clutch.latched):
        return detent.limit_step(clutch, track, run, h, margin)
    if clutch.kind == RIGID:
        h = rigid.limit_step(clutch, run, h)
    elif clutch.kind == OVERRUNNING and not run.clutch.latched:
        h = overrunning.limit_step(clutch, run, h, margin)
    return (
        h,
        Anchor(run.clutch.travel, run.clutch.lift, run.clutch.guide_grip, 0, -1),
        bool(run.clutch.latched or clutch.kind == SLIPPING),
    )


@inner
def overshoot(clutch: Clutch, run: Run, y: Motion) -> float:
    """How far a step has run past an event that it should have ended at, as a share of that quantity's size."""
    if usually(clutch.kind == DETENT):
        return seats.past_edge(clutch, run, y.travel)
    if clutch.kind == RIGID:
        return rigid.overshoot(clutch, run, y.travel)
    return overrunning.overshoot(clutch, y.lift) if clutch.kind == OVERRUNNING and not run.clutch.latched else 0.0


@inner
def after_step(clutch: Clutch, track: Track, run: Run, anchor: Anchor, found: Forces) -> bool:
    """Carry the clutch's own state on past an accepted step. Gives whether its halves are to turn as one."""
    if rarely(run.clutch.latched):
        return False
    if usually(clutch.kind == DETENT):
        detent.after_step(clutch, track, run, anchor)
    elif clutch.kind == RIGID:
        return rigid.after_step(clutch, track, run, found)
    elif clutch.kind == OVERRUNNING:
        overrunning.after_step(clutch, run, anchor)
    else:
        slipping.after_step(clutch, run, anchor)
    if rarely(run.phase and clutch.latches):
        run.ledger.clutch_heat += contact_energy(clutch, track, run)
        run.ledger.clutch_heat += clutch.moving_mass * run.clutch.lift_speed**2 / 2
        run.clutch.lift_speed = run.clutch.depth = 0.0
        run.clutch.latched, run.stale, run.clutch.touching, run.clutch.on_stop = True, True, False, False
    return False


@inner
def contact_energy(clutch: Clutch, track: Track, run: Run) -> float:
    """Elastic energy in the contacts of a clutch that is not latched, J."""
    if clutch.kind == DETENT:
        return detent.contact_energy(clutch, track, run.clutch.travel, run.clutch.lift)
    if clutch.kind == OVERRUNNING:
        return overrunning.contact_energy(clutch, run.clutch.travel, run.clutch.lift)
    return slipping.stored(clutch, run) if clutch.kind == SLIPPING else 0.0
