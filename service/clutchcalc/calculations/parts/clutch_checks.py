"""Every static check of a `clutch`, each at the worst end of its friction range."""

import numpy as np

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM, MPA
from clutchcalc.calculations.parts import balls
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.parts.springs import check_spring
from clutchcalc.physics.arrays import Array, anywhere, larger, where
from clutchcalc.physics.clutches._face_detent import FaceDetentModel
from clutchcalc.physics.clutches.detent_clutch import DetentClutch
from clutchcalc.physics.elements.contact import GROOVE_WIDTH


def check_clutch(
    clutch: Clutch,
    model: DetentClutch,
    findings: Findings,
    *,
    pressure: float = 0.0,
    lift: float = 0.0,
    at: str = "clutch.",
) -> float | None:
    """Check the balls' spacing and seating, self-locking, the contact pressure and the spring.

    `model` is the clutch in SI, from `clutch_of`. A simulation gives the greatest `pressure`, in Pa, and `lift`, in m,
    that it found, and they count where they exceed those of a slow overload. Returns the pressure that was checked, or
    None if the clutch self-locks at its highest friction, where the pressure has no bound.
    """
    if model.re_engagement == "one_position":
        balls.check_one_position(findings, clutch.ball_circle_diameter_mm, clutch.ball_diameter_mm, model.spacing)
    else:
        balls.check_spacing(findings, clutch.ball_circle_diameter_mm, clutch.ball_diameter_mm, clutch.ball_count)
    balls.check_seating(findings, model.ball_count, model.seat_count)
    checked = check_detent(model, findings, model.steepest_angle, round(model.pressure_limit / MPA, 9), pressure, at)
    on_edge = model.path.on_corners & (model.path.angle > 1e-9) & (model.forces.normal > 0)
    balls.warn_of_sharp_edge(findings, not model.edge_radius and on_edge.any())
    check_spring(clutch.spring, findings, max(model.max_lift, lift))
    return None if checked is None else float(checked)


def check_detent(
    model: FaceDetentModel, findings: Findings, steepest: Array, limit_mpa: Array, pressure: Array = 0.0, at: str = ""
) -> Array:
    """Check self-locking at the `steepest` contact angle, and every contact of a ball.

    Returns the pressure that was checked, which is absent where the clutch self-locks.
    """
    worst = model.roughest
    balls.check_locking(findings, steepest, worst.law.locking_angle, worst.friction)
    if model.pitch_error is None:
        balls.assume_even_share(findings, at)
    trips = steepest < worst.law.locking_angle
    if not isinstance(trips, np.ndarray) and not trips:
        return findings.only(False, np.nan)
    greatest = larger(pressure, model.worst_pressure)
    # A study's points that lock have failed already, and their pressure has no bound.
    balls.check_pressure(
        findings, greatest if np.all(trips) else where(trips, greatest, model.track_pressure), limit_mpa
    )
    if anywhere(model.groove_radius < np.inf):
        findings.at_most(
            "contact_width_mm",
            where(trips, model.contact_width(pressure), 0.0) / MM,
            GROOVE_WIDTH * 2 * model.ball_radius / MM,
            "Width of the widest contact ellipse, against that of its groove, 0.6 ball diameters (our rule).",
        )
    return findings.only(trips, greatest)
