"""From a request to the physics' description of the jam, with every refusal that can be known beforehand."""

from math import acos, inf, sqrt

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import MM, RPM
from clutchcalc.calculations.jam_simulation.request import InductionMotor, JamLoad, JamSimulationRequest
from clutchcalc.calculations.parts.tracked_clutch import Detent, detent_of
from clutchcalc.physics.dynamics import state
from clutchcalc.physics.dynamics.simulation import Jam
from clutchcalc.physics.elements.contact import hertz_stiffness

MAX_STATIC_PENETRATION = 0.02
"""Of the ball's radius. Hertz's theory, and the geometry of the seat, assume far less."""


def jam_of(request: JamSimulationRequest, findings: Findings) -> tuple[Jam, Detent]:
    clutch, drive, load = request.clutch, request.drive, request.load
    detent = detent_of(clutch, findings)
    findings.refuse(
        load.torque_nm >= detent.trip_torque,
        "load_above_trip",
        "load.torque_nm",
        "The clutch trips at {trip:.5g} N·m, so it cannot carry this running load. Use a smaller load, or a spring "
        "force above {force:.5g} N.",
        trip=detent.trip_torque,
        force=detent.spring.law.seated_force * load.torque_nm / detent.trip_torque,
    )
    stiffness = clutch.contact_stiffness_factor * float(hertz_stiffness(detent.path.ball_radius))
    if request.model == "rigid":
        _admit_rigid(request, detent, findings)
    else:
        _admit_elastic(request, detent, stiffness, findings)
    resistance, jam_time = _overload(load, findings)
    return Jam(
        rigid=request.model == "rigid",
        motor=_motor(request, findings),
        drive=state.Shaft(
            drive.inertia_kg_m2, drive.half_inertia_kg_m2, drive.stiffness_nm_per_rad, drive.damping_nm_s_per_rad
        ),
        # A load that is jammed from the start never moves, so its inertia plays no part.
        load=state.Shaft(
            load.inertia_kg_m2 or 1.0, load.half_inertia_kg_m2, load.stiffness_nm_per_rad, load.damping_nm_s_per_rad
        ),
        speed=drive.speed_rpm * RPM,
        resistance=resistance,
        jam_time=jam_time,
        running_torque=load.torque_nm,
        arm=detent.arm,
        path=detent.path,
        ball_count=clutch.ball_count,
        moving_mass=clutch.moving_mass_kg,
        spring=detent.spring.law,
        friction=detent.friction,
        guide_friction=detent.guide_friction,
        trip_torque=detent.trip_torque,
        hertz_stiffness=stiffness,
        impact_damping=clutch.impact_damping_s_per_m,
        stop=min(_stop(request, detent, findings), detent.spring.law.travel),
        duration=request.duration_s,
        stop_at_release=request.stop_at_release,
        tolerance=request.tolerance,
        samples=request.samples,
    ), detent


def _admit_rigid(request: JamSimulationRequest, detent: Detent, findings: Findings) -> None:
    hollow, path = request.clutch.track.hollow, detent.path
    if hollow is None or abs(path.angle[0] - acos(1 - hollow.depth_mm * MM / path.ball_radius)) > 1e-6:
        mend = "The rigid model knows only a ball on the edges of a hollow. Use the elastic model for this track."
        raise Refusal.at("model", "model_not_applicable", mend)
    for name, value in (("friction", detent.friction), ("guide_friction", detent.guide_friction)):
        mend = "The rigid model has no friction. Set this to 0, or use the elastic model."
        findings.refuse(value > 0, "model_not_applicable", f"clutch.{name}", mend)
    findings.warn(
        hollow.working_angle_deg is not None,
        "grooves_ignored",
        "The rigid model follows the hollow's edge to its top, and leaves out the working groove.",
    )


def _admit_elastic(request: JamSimulationRequest, detent: Detent, stiffness: float, findings: Findings) -> None:
    deepest = min(MAX_STATIC_PENETRATION * detent.path.ball_radius, 0.25 * detent.path.lift[detent.path.leaving].max())
    most = request.clutch.ball_count * stiffness * deepest**1.5
    findings.refuse(
        detent.spring.law.seated_force > most,
        "contact_overload",
        "clutch.spring" if request.clutch.spring else "clutch.spring_force_n",
        "The spring alone presses the balls too far into the track for its shape to mean anything. Use a force below "
        "{most:.3g} N, more or larger balls, or a deeper seat.",
        most=most,
    )


def _stop(request: JamSimulationRequest, detent: Detent, findings: Findings) -> float:
    if request.clutch.axial_stop_mm is None:
        return inf
    findings.refuse(
        request.clutch.axial_stop_mm * MM <= detent.path.lift.max(),
        "impossible_geometry",
        "clutch.axial_stop_mm",
        "The stop keeps the balls from passing over the track, which locks the clutch. Use more than {least:.5g} mm.",
        least=detent.path.lift.max() / MM,
    )
    return request.clutch.axial_stop_mm * MM


def _motor(request: JamSimulationRequest, findings: Findings) -> state.Motor:
    motor, speed, running = request.drive.motor, request.drive.speed_rpm, request.load.torque_nm
    if motor.constant is not None:
        torque = findings.default("drive.motor.constant.torque_nm", motor.constant.torque_nm, running)
        _warn_unsteady(findings, torque, running)
        return state.Motor(state.CONSTANT, torque)
    if motor.linear is not None:
        free = motor.linear.no_load_speed_rpm
        slip = _slip(findings, speed, free, "drive.motor.linear.no_load_speed_rpm")
        mend = "The motor's line passes through the running point, which needs a running load. Give one above zero."
        findings.refuse(running == 0, "inconsistent_inputs", "load.torque_nm", mend)
        return state.Motor(state.LINEAR, running / slip, free * RPM)
    assert motor.induction is not None
    return _induction_motor(motor.induction, speed, running, findings)


def _induction_motor(motor: InductionMotor, speed_rpm: float, running: float, findings: Findings) -> state.Motor:
    at, most = "drive.motor.induction.", motor.breakdown_torque_nm
    slip = _slip(findings, speed_rpm, motor.synchronous_speed_rpm, f"{at}synchronous_speed_rpm")
    findings.refuse(
        most <= running,
        "inconsistent_inputs",
        f"{at}breakdown_torque_nm",
        "The motor cannot carry the running load. Use a breakdown torque above {running:g} N·m.",
        running=running,
    )
    breakdown_slip = motor.breakdown_slip
    if breakdown_slip is None:
        mend = "With so little running load, the running point does not fix the motor's curve. Give the breakdown slip."
        findings.refuse(running < 1e-6 * most, "inconsistent_inputs", f"{at}breakdown_slip", mend)
        reserve = most / running
        breakdown_slip = findings.default(f"{at}breakdown_slip", None, slip * (reserve + sqrt(reserve**2 - 1)))
    _warn_unsteady(findings, 2 * most / (slip / breakdown_slip + breakdown_slip / slip), running)
    return state.Motor(state.KLOSS, most, motor.synchronous_speed_rpm * RPM, breakdown_slip)


def _slip(findings: Findings, speed_rpm: float, free_rpm: float, field: str) -> float:
    mend = "A motor under load runs slower than this. Use a speed above the running {speed:g} rpm."
    findings.refuse(free_rpm <= speed_rpm * (1 + 1e-6), "inconsistent_inputs", field, mend, speed=speed_rpm)
    return 1 - speed_rpm / free_rpm


def _warn_unsteady(findings: Findings, torque: float, running: float) -> None:
    findings.warn(
        abs(torque - running) > 0.02 * running,
        "unsteady_start",
        "At the starting speed the motor gives {torque:.4g} N·m against a load of {running:.4g} N·m, so the run does "
        "not start in steady rotation.",
        torque=torque,
        running=running,
    )


def _overload(load: JamLoad, findings: Findings) -> tuple[list[tuple[float, float]], float]:
    """The load's torque over time, and when it jams."""
    overload, points, jam_time = load.overload, [(0.0, load.torque_nm)], inf
    if overload.hard_jam is not None:
        jam_time = overload.hard_jam.time_s
    elif overload.ramp is not None:
        points.append((overload.ramp.rise_time_s, load.torque_nm + overload.ramp.added_torque_nm))
        jam_time = overload.ramp.rise_time_s if overload.ramp.ends_in_jam else inf
    else:
        assert overload.table is not None
        for index, point in enumerate(overload.table.points):
            findings.refuse(
                point.time_s < points[-1][0],
                "inconsistent_inputs",
                f"load.overload.table.points.{index}.time_s",
                "The points go in order of time. Use at least {least:g} s.",
                least=points[-1][0],
            )
            points.append((point.time_s, point.torque_nm))
    findings.refuse(
        jam_time > 0 and load.inertia_kg_m2 is None,
        "invalid_request",
        "load.inertia_kg_m2",
        "In this overload the load goes on turning, so its moment of inertia is needed. Add it.",
    )
    return points, jam_time
