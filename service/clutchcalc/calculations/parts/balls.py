"""The rules that every ring of balls obeys: room, contact pressure and self-locking."""

import numpy as np

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import DEG, MM, MPA
from clutchcalc.physics.arrays import Array, where
from clutchcalc.physics.elements import balls, contact, detent

PRESSURE_LIMIT_MPA = contact.STATIC_PRESSURE_LIMIT / MPA
MIN_PITCH_RATIO = 1.2
MIN_LOCKING_MARGIN_DEG = 5.0


def check_room(findings: Findings, circle_mm: Array, ball_mm: Array, count: Array | None, at: str = "") -> None:
    """Refuse balls that overlap, and check that a web is left between them. `at` prefixes the fields' paths."""
    findings.refuse(
        ball_mm >= circle_mm,
        "balls_overlap",
        f"{at}ball_diameter_mm",
        "A ball of {ball:g} mm reaches across the axis. Use a ball smaller than the {circle:g} mm ball circle.",
        ball=ball_mm,
        circle=circle_mm,
    )
    if count is None:
        return
    pitch = balls.centre_distance(circle_mm, count)
    findings.refuse(
        pitch < ball_mm * (1 - 1e-12),
        "balls_overlap",
        f"{at}ball_count",
        "The balls overlap. Use at most {most:.0f} of this size, or a ball circle above {circle:.4g} mm.",
        most=balls.most_that_fit(circle_mm, ball_mm),
        circle=circle_mm * ball_mm / pitch,
    )
    findings.at_least(
        "ball_spacing_mm",
        pitch,
        MIN_PITCH_RATIO * ball_mm,
        "Distance between ball centres, against 1.2 diameters, which leaves a web between them (our rule).",
    )


def check_pressure(findings: Findings, pressure: Array, limit_mpa: Array) -> None:
    """Check a Hertz pressure, in Pa, at peak torque."""
    findings.at_most("contact_pressure_mpa", pressure / MPA, limit_mpa, "Hertz pressure under a ball at peak torque.")


def seat_pressure(findings: Findings, force: Array, radius: Array, on_edge: Array, edge_mm: Array | None) -> Array:
    """Hertz pressure, in Pa, under a ball on a flat flank or, where `on_edge`, on the seat's straight edge."""
    on_flank = contact.pressure_on_plane(force, radius)
    if edge_mm is None:
        findings.warn(
            on_edge,
            "sharp_edge",
            "The ball bears on a sharp edge, where Hertz's theory does not hold. The pressure given is that on a flat "
            "surface, and the real one is higher. Give edge_radius_mm to check the edge.",
        )
        return on_flank
    rounded = contact.point_contact(force, 1 / radius + 1 / (edge_mm * MM), 1 / radius).max_pressure
    return where(on_edge, rounded, on_flank)


def warn_of_rounding(findings: Findings, angle: Array, lift: Array, radius: Array, edge_mm: Array | None) -> None:
    """The torques are those of a sharp edge. Warn if the rounding reaches the seated ball and would lower them."""
    if edge_mm is None:
        return
    loss = 1 - np.tan(detent.angle_on_rounded_edge(angle, lift, radius, edge_mm * MM)) / np.tan(angle)
    findings.warn(
        loss > 0.02,
        "rounded_edge",
        "The ball sits on the edge's rounding, so the real trip torque is about {loss:.0%} below this one, which is "
        "for a sharp edge. Use a smaller radius, or a deeper seat with a straight flank.",
        loss=loss,
    )


def refuse_self_locking(findings: Findings, angle: Array, friction: Array, guide: Array, field: str, mend: str) -> None:
    """Refuse a detent whose contact angle, in rad, locks it. `mend` may name the locking angle as {most}."""
    locks_at = detent.locking_angle(friction, guide)
    findings.refuse(
        angle >= locks_at * (1 - 1e-9),
        "self_locking",
        field,
        "The ball meets its seat at {angle:.3g}°, and with this friction the detent self-locks from {most:.3g}°, so it "
        "can never trip. " + mend,
        angle=angle / DEG,
        most=locks_at / DEG,
    )


def check_locking_margin(findings: Findings, margin: Array) -> None:
    """Check how far, in rad, the contact angle is from self-locking at the highest friction."""
    findings.at_least(
        "self_locking_margin_deg",
        margin / DEG,
        MIN_LOCKING_MARGIN_DEG,
        "Angle left before self-locking at the highest friction, against 5° (our rule).",
    )
