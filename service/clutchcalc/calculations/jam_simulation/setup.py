"""From a request to the physics' description of the jam, with every refusal that can be known beforehand."""

from dataclasses import replace
from math import acos, inf, sqrt

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import MM, RPM
from clutchcalc.calculations.jam_simulation.request import InductionMotor, JamLoad, JamSimulationRequest
from clutchcalc.calculations.parts.clutch import clutch_of
from clutchcalc.calculations.simulation.limiters.ball_detent import BallDetent, admit_elastic
from clutchcalc.calculations.simulation.scenarios import conditions_of
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.driveline.motors import induction_torque
from clutchcalc.physics.dynamics import four_inertias, state
from clutchcalc.physics.dynamics.scenario import RigidDetent, Scenario


def scenarios_of(request: JamSimulationRequest, findings: Findings) -> list[Scenario]:
    """The jam at the clutch's own friction, and then at each end of its range at which it carries the running load."""
    detent, running, speed = _detent(request, findings), request.load.torque_nm, request.drive.speed_rpm * RPM
    event = four_inertias.overload(*_overload(request.load, findings))
    nominal = Scenario(
        machine=four_inertias.machine(_motor(request, findings), *_shafts(request), speed, running),
        clutch=RigidDetent(detent) if request.model == "rigid" else detent,
        event=event,
        duration=request.duration_s,
        stop_at_release=request.stop_at_release,
        tolerance=request.tolerance,
        samples=0 if findings.brief else request.samples,
        speed=speed,
    )
    limiter = BallDetent(request.clutch, detent)
    return [
        nominal,
        *(replace(nominal, clutch=limiter.at(end), samples=0) for end in conditions_of(limiter, running)[1:]),
    ]


def detent_in(scenario: Scenario) -> DetentClutch:
    detent = scenario.clutch.detent if isinstance(scenario.clutch, RigidDetent) else scenario.clutch
    assert isinstance(detent, DetentClutch)
    return detent


def _detent(request: JamSimulationRequest, findings: Findings) -> DetentClutch:
    drive, load = request.drive, request.load
    detent = replace(
        clutch_of(request.clutch, findings),
        drive_half_inertia=drive.half_inertia_kg_m2,
        driven_half_inertia=load.half_inertia_kg_m2,
    )
    findings.refuse(
        load.torque_nm >= detent.trip_torque,
        "load_above_trip",
        "load.torque_nm",
        "The clutch trips at {trip:.5g} N·m, so it cannot carry this running load. Use a smaller load, or a spring "
        "force above {force:.5g} N.",
        trip=detent.trip_torque,
        force=detent.spring.seated_force * load.torque_nm / detent.trip_torque,
    )
    if request.model == "rigid":
        _admit_rigid(request, detent, findings)
    else:
        admit_elastic(request.clutch, detent, findings)
    return detent


def _shafts(request: JamSimulationRequest) -> tuple[state.Shaft, state.Shaft]:
    """A load that is jammed from the start never moves, so its inertia plays no part."""
    drive, load = (
        state.Shaft(
            side.inertia_kg_m2 or 1.0, side.half_inertia_kg_m2, side.stiffness_nm_per_rad, side.damping_nm_s_per_rad
        )
        for side in (request.drive, request.load)
    )
    return drive, load


def _admit_rigid(request: JamSimulationRequest, detent: DetentClutch, findings: Findings) -> None:
    hollow, path, law = request.clutch.track.hollow, detent.path, detent.law
    if hollow is None or abs(path.angle[0] - acos(1 - law.scale * hollow.depth_mm * MM / path.ball_radius)) > 1e-6:
        hint = "The rigid model knows only a ball on the edges of a hollow. Use the elastic model for this track."
        raise Refusal.at("model", "model_not_applicable", hint)
    frictions = {
        "friction": detent.friction,
        "guide_friction": law.guide,
        "ring_friction": law.ring,
        "friction_max": detent.friction_range[1],
    }
    for name, value in frictions.items():
        hint = "The rigid model has no friction. Set this to 0, or use the elastic model."
        findings.refuse(value > 0, "model_not_applicable", f"clutch.{name}", hint)
    findings.warn(
        hollow.working_angle_deg is not None,
        "grooves_ignored",
        "The rigid model follows the hollow's edge to its top, and leaves out the working groove.",
    )


def _motor(request: JamSimulationRequest, findings: Findings) -> state.Motor:
    motor, speed, running = request.drive.motor, request.drive.speed_rpm, request.load.torque_nm
    if motor.constant is not None:
        torque = findings.default(
            "drive.motor.constant.torque_nm", motor.constant.torque_nm, running, "the running load"
        )
        _warn_unsteady(findings, torque, running)
        return state.Motor(state.CONSTANT, torque)
    if motor.linear is not None:
        free = motor.linear.no_load_speed_rpm
        slip = _slip(findings, speed, free, "drive.motor.linear.no_load_speed_rpm")
        hint = "The motor's line passes through the running point, which needs a running load. Give one above zero."
        findings.refuse(running == 0, "inconsistent_inputs", "load.torque_nm", hint)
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
        hint = "With so little running load, the running point does not fix the motor's curve. Give the breakdown slip."
        findings.refuse(running < 1e-6 * most, "inconsistent_inputs", f"{at}breakdown_slip", hint)
        reserve = most / running
        breakdown_slip = findings.default(
            f"{at}breakdown_slip",
            None,
            slip * (reserve + sqrt(reserve**2 - 1)),
            "so that the curve passes through the running point",
        )
    _warn_unsteady(findings, induction_torque(slip, most, breakdown_slip), running)
    return state.Motor(state.KLOSS, most, motor.synchronous_speed_rpm * RPM, breakdown_slip)


def _slip(findings: Findings, speed_rpm: float, free_rpm: float, field: str) -> float:
    hint = "A motor under load runs slower than this. Use a speed above the running {speed:g} rpm."
    findings.refuse(free_rpm <= speed_rpm * (1 + 1e-6), "inconsistent_inputs", field, hint, speed=speed_rpm)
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
