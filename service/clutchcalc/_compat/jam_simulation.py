"""The steps of `jam-simulation` as versions 0.1 and 0.2 gave them."""

from collections.abc import Sequence

from clutchcalc._compat.simulation import Jam, Simulation
from clutchcalc._compat.tracked_clutch import Detent, detent_of
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.jam_simulation.figures import figures_of_runs
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest
from clutchcalc.calculations.jam_simulation.setup import _detent, _motor, _overload, _shafts
from clutchcalc.calculations.jam_simulation.warnings import Peaks, warn
from clutchcalc.calculations.simulation import judging
from clutchcalc.calculations.simulation.limiters.ball_detent import BallDetent
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.dynamics.detent import contact_stiffness
from clutchcalc.physics.dynamics.outcome import Outcome


def jam_of(request: JamSimulationRequest, findings: Findings) -> tuple[Jam, Detent]:
    """The jam at the clutch's own friction, by the names of version 0.1."""
    detent, (drive, load) = _detent(request, Findings()), _shafts(request)
    resistance, jam_time = _overload(request.load, findings)
    return Jam(
        rigid=request.model == "rigid",
        motor=_motor(request, findings),
        drive=drive,
        load=load,
        speed=request.drive.speed_rpm * RPM,
        resistance=resistance,
        jam_time=jam_time,
        running_torque=request.load.torque_nm,
        arm=detent.arm,
        path=detent.path,
        ball_count=detent.ball_count,
        moving_mass=request.clutch.moving_mass_kg,
        spring=detent.spring,
        friction=detent.friction,
        guide_friction=detent.law.guide,
        trip_torque=detent.trip_torque,
        hertz_stiffness=contact_stiffness(detent) * detent.law.scale**1.5,
        impact_damping=detent.impact_damping,
        stop=min(detent.axial_stop, detent.spring.travel),
        duration=request.duration_s,
        stop_at_release=request.stop_at_release,
        tolerance=request.tolerance,
        samples=request.samples,
        detent=detent,
    ), detent_of(request.clutch, findings)


def figures_of(request: JamSimulationRequest, detent: Detent, simulation: Simulation, findings: Findings) -> Figures:
    """The same for one run, by the names of version 0.1."""
    return figures_of_runs(request, [simulation.machine_run], findings)


def warn_of_doubts(
    simulation: Simulation, first: Peaks, elastic: Peaks | None, swings: Peaks, later: Peaks | None, findings: Findings
) -> None:
    warn(simulation.machine_run, simulation.machine_run.outcome(), first, elastic, swings, later, findings)


MAX_RESIDUAL_PERCENT = 100 * judging.MAX_RESIDUAL_SHARE


def check_detent(
    request: JamSimulationRequest, detent: DetentClutch, outcomes: Sequence[Outcome], findings: Findings
) -> float:
    limiter = BallDetent(request.clutch, detent)
    readings = [judging.clutch_reading(outcome, limiter) for outcome in outcomes]
    judging.check_holding(limiter, request.load.torque_nm, findings)
    limiter.check(readings, findings)
    return readings[0].pressure
