"""Malashchenko's safety-overrunning clutch: balls between opposite grooves, which press a ring off its seat.

The balls and the ring lift by λ while the halves slip by 2·λ·tan α along the ball circle, against the friction of the
`equilibrium` rating. At the grooves' end the balls come out, and the driving half runs free from then on. When the
driven half overruns, the grooves carry nothing, and the balls drop into the next ones.
"""

from math import pi, sqrt, tan

from clutchcalc.physics.clutches import safety_overrunning as statics
from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics import seats
from clutchcalc.physics.dynamics.clutch_state import (
    OVERRUNNING,
    Anchor,
    Balls,
    Clutch,
    Forces,
    Grooves,
    Motion,
    Seated,
    Seats,
    Spring,
)
from clutchcalc.physics.dynamics.contact import gripped, push, stored, time_to_bite, time_to_close
from clutchcalc.physics.dynamics.scenario import OverrunningClutch
from clutchcalc.physics.dynamics.state import Run
from clutchcalc.physics.elements.balls import ball_mass
from clutchcalc.physics.elements.contact import hertz_stiffness


def seated(given: OverrunningClutch, torque: float, speed: float) -> Seated:
    """At rest under a torque that has risen from nothing, so that friction is fully in use."""
    spring, count, slope = given.spring, given.ball_count, tan(given.groove_angle)
    rated = statics.Clutch(2 * given.arm, 2 * given.ball_radius, count, given.groove_angle, speed)
    stiffness = float(hertz_stiffness(given.ball_radius))

    def depth(force: float) -> float:
        return float((max(force, 0.0) / (count * stiffness)) ** (2 / 3))

    clutch = Clutch(
        kind=OVERRUNNING,
        arm=given.arm,
        trip_torque=statics.equilibrium_torque(rated, spring.seated_force, given.friction),
        penetration=depth(spring.seated_force),
        seat_depth=rated.ball_travel,
        moving_mass=given.moving_mass,
        spring=Spring(spring.seated_force, spring.rate, spring.quadratic, spring.cubic),
        balls=Balls(given.ball_radius, count, stiffness, given.impact_damping),
        seats=Seats(period=2 * pi * given.arm / count),
        grooves=Grooves(slope, given.friction, count * ball_mass(2 * given.ball_radius) * given.arm),
        latches=True,
    ).as_floats()
    grip, secant = float(torque > 0), sqrt(1 + slope**2)
    thrust = _thrust(slope, grip * given.friction, torque / given.arm, rated.centrifugal_force)
    # The spring is weaker by a few parts in a thousand where the ring has sunk into its seat.
    lift = -depth(spring.force(-depth(spring.seated_force - thrust)) - thrust)
    travel = 2 * slope * lift + 2 * secant * depth(secant * torque / given.arm)
    return Seated(clutch, travel=travel, lift=lift, grip=grip)


def _thrust(slope: float, friction: float, tangential: float, centrifugal: float) -> float:
    """The F of 2·F_t = (F + f·C)·cot(α − ρ) + f·F, with the friction f negative while the balls move back."""
    wedge, bore = slope - friction, 1 + friction * slope
    return (2 * tangential * wedge - friction * centrifugal * bore) / (bore + friction * wedge)


_compiled_thrust = inner(_thrust)


@inner
def _into_groove(clutch: Clutch, travel: float, lift: float) -> float:
    """A ball's penetration into each of its two grooves; or its rate, from the rates of travel and lift."""
    return (travel / 2 - clutch.grooves.slope * lift) / sqrt(1 + clutch.grooves.slope**2)


@inner
def forces(clutch: Clutch, run: Run, anchor: Anchor, y: Motion) -> Forces:
    depth, count = _into_groove(clutch, y.travel, y.lift), clutch.balls.number
    normal, groove_heat = push(clutch, max(depth, 0.0), _into_groove(clutch, y.slip_speed, y.lift_speed))
    seat, seat_heat = push(clutch, max(-y.lift, 0.0), -y.lift_speed)
    tangential = count * normal / sqrt(1 + clutch.grooves.slope**2)
    friction = clutch.grooves.friction * gripped(clutch, anchor.guide_grip, y.lift - anchor.lift)
    thrust = _compiled_thrust(
        clutch.grooves.slope, friction, tangential, clutch.grooves.unbalance * run.clutch.drive_half_speed**2
    )
    rubbing = (2 * clutch.grooves.slope * tangential - thrust) * y.lift_speed
    heat = rubbing + count * (2 * groove_heat + seat_heat)
    return Forces(clutch.arm * tangential, thrust + count * seat, heat, rubbing, normal, 0.0, False)


@inner
def limit_step(clutch: Clutch, run: Run, h: float, margin: float) -> float:
    """Shorten a step to end at the grooves' sides, at the ring's seat, or at the release."""
    rising, lifting = run.clutch.lift_speed, run.clutch.lift_acceleration
    closing = _into_groove(clutch, run.clutch.slip_acceleration + margin, lifting)
    gap, rate = (
        -_into_groove(clutch, run.clutch.travel, run.clutch.lift),
        -_into_groove(clutch, run.clutch.slip_speed, rising),
    )
    limit = min(
        time_to_bite(clutch, gap, rate, -closing),
        time_to_bite(clutch, run.clutch.lift, rising, lifting),
        time_to_close(clutch.seats.period / 2, -abs(run.clutch.slip_speed), 0.0),
        time_to_close(clutch.seat_depth / seats.STEPS_OUT_OF_SEAT, -abs(rising), -abs(lifting)),
        time_to_close(clutch.seat_depth - run.clutch.lift, -rising, -lifting),
    )
    return max(min(h, limit), 1e-6 * h)


@inner
def overshoot(clutch: Clutch, lift: float) -> float:
    return lift / clutch.seat_depth - 1


@inner
def after_step(clutch: Clutch, run: Run, anchor: Anchor) -> None:
    run.clutch.guide_grip = gripped(clutch, anchor.guide_grip, run.clutch.lift - anchor.lift)
    run.clutch.depth = max(_into_groove(clutch, run.clutch.travel, run.clutch.lift), -run.clutch.lift, 0.0)
    if run.clutch.lift >= clutch.seat_depth * (1 - 1e-7):
        seats.release(clutch, run)
    elif _into_groove(clutch, run.clutch.travel + clutch.seats.period, run.clutch.lift) < 0:
        run.clutch.travel += clutch.seats.period
        run.seats.passed -= 1


@inner
def contact_energy(clutch: Clutch, travel: float, lift: float) -> float:
    return 2 * stored(clutch, _into_groove(clutch, travel, lift)) + stored(clutch, -lift)
