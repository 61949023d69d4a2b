"""A face with a ramp key before each hollow, and the stretch of it on which a thrown ball may land."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Request
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import DEG, MM
from clutchcalc.calculations.parts import concepts
from clutchcalc.calculations.parts.rings import check_ring
from clutchcalc.physics.arrays import Array
from clutchcalc.physics.clutches.ramp_key import Key

STEEPEST_KEY_DEG = 70
SEATED_CLEARANCE = 0.02
"""Between a seated ball and the key when no gap is given, as a share of the ball's radius. A track uses the same."""


class KeyedFace(Request):
    """The balls, and the face that they slip over."""

    ball_circle_diameter_mm: concepts.BallCircleDiameter
    ball_diameter_mm: concepts.BallDiameter
    ball_count: concepts.BallCount | None = None
    key_height_mm: Annotated[float, Number("Height of the key's crest above the face.", 0.01, 200, example=2)]
    key_angle_deg: Annotated[float, Number("Angle between the ramp and the face.", 1, 89, example=20)]
    hollow_depth_mm: (
        Annotated[float, Number("How far the ball sinks into the hollow.", 0.01, 150, example=2)] | None
    ) = None
    key_gap_mm: (
        Annotated[
            float,
            Number(
                "From the crest to the hollow's near edge. Default: just clear of a seated ball.", 0, 2e4, example=3
            ),
        ]
        | None
    ) = None
    seat_count: (
        Annotated[int, Number("Seats around the circle. Default: one for each ball.", 1, 2000, example=6)] | None
    ) = None


@dataclass(frozen=True)
class Landing:
    """Distances from the ball's centre at launch, m. A quiet landing lies between `first` and `last`."""

    hollow_start: Array
    first: Array
    last: Array


def key_of(face: KeyedFace, findings: Findings) -> Key:
    """The key in SI. It is refused if the ball never touches its ramp."""
    check_ring(findings, face.ball_circle_diameter_mm, face.ball_diameter_mm, face.ball_count)
    key = Key(face.key_height_mm * MM, face.key_angle_deg * DEG, face.ball_diameter_mm * MM / 2)
    findings.refuse(
        key.launch_lift < 0,
        "key_too_low",
        "key_height_mm",
        "The ball strikes the key's crest and never touches its ramp. Use a height above {least:.4g} mm, or an angle "
        "below {most:.3g}°.",
        least=(key.height - key.launch_lift) / MM,
        most=np.arccos(np.maximum(1 - key.height / key.ball_radius, 0.0)) / DEG,
    )
    findings.warn(
        face.key_angle_deg > STEEPEST_KEY_DEG,
        "steep_key",
        "A key steeper than 70° throws the half backwards with a heavy blow, which this model leaves out.",
    )
    return key


def landing_of(face: KeyedFace, findings: Findings, key: Key) -> Landing | None:
    """Where the hollow and the next key lie, or None if the request does not describe them."""
    if face.hollow_depth_mm is None:
        if face.key_gap_mm is not None or face.seat_count is not None:
            raise Refusal.at("hollow_depth_mm", "invalid_request", "A gap or seats need a hollow. Add its depth.")
        findings.warn(True, "no_window", "Give hollow_depth_mm and ball_count to get the speed window and its checks.")
        return None
    if face.ball_count is None and face.seat_count is None:
        raise Refusal.at(
            "ball_count", "invalid_request", "The speed window needs the hollows' spacing. Add this field."
        )
    radius, depth = key.ball_radius, face.hollow_depth_mm * MM
    findings.refuse(
        depth >= radius,
        "impossible_geometry",
        "hollow_depth_mm",
        "A ball that sinks to its centre can never climb out. Use a depth below the ball's radius, {radius:g} mm.",
        radius=radius / MM,
    )
    edge = _half_chord(radius, depth)
    clear = _half_chord(radius, depth + key.height) - edge
    gap = findings.default("key_gap_mm", face.key_gap_mm, (clear + SEATED_CLEARANCE * radius) / MM) * MM
    findings.refuse(
        gap < clear,
        "impossible_geometry",
        "key_gap_mm",
        "The key keeps the ball from seating in its hollow. Use a gap above {least:.4g} mm.",
        least=clear / MM,
    )
    period = (
        np.pi * face.ball_circle_diameter_mm * MM / findings.default("seat_count", face.seat_count, face.ball_count)
    )
    landing = Landing(key.launch_setback + gap, key.launch_setback + gap + 2 * edge, period - key.climb)
    findings.refuse(
        landing.last <= landing.first,
        "impossible_geometry",
        "key_height_mm",
        "There is no room to land between a hollow and the next key: {short:.4g} mm are missing. Use a lower or "
        "steeper key, a smaller gap, or fewer seats.",
        short=(landing.first - landing.last) / MM,
    )
    return landing


def _half_chord(radius: Array, height: Array) -> Array:
    """Half the ball's greatest width up to a height above its lowest point."""
    height = np.minimum(height, radius)
    return np.sqrt(height * (2 * radius - height))
