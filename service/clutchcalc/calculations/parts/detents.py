"""What every clutch with balls in a face has: friction, a guide, and the edge of a seat."""

from typing import Protocol

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.parts import balls, concepts
from clutchcalc.calculations.parts.springs import SprungBalls
from clutchcalc.physics.arrays import Array
from clutchcalc.physics.clutches.ball_detent import least_depth

FLANK_MEND = "Use a flank angle below {most:.3g}°, less friction, or a guide of larger diameter."


class FaceDetent(SprungBalls):
    """Balls pressed along the axis into seats in a face."""

    friction: concepts.Friction
    guide_friction: concepts.GuideFriction | None = None
    guide_diameter_mm: concepts.GuideDiameter | None = None
    edge_radius_mm: concepts.EdgeRadius | None = None
    contact_pressure_limit_mpa: concepts.PressureLimit = balls.PRESSURE_LIMIT_MPA


class Guided(Protocol):
    """A request with a guide for its moving part."""

    @property
    def ball_circle_diameter_mm(self) -> float: ...
    @property
    def friction(self) -> float: ...
    @property
    def guide_friction(self) -> float | None: ...
    @property
    def guide_diameter_mm(self) -> float | None: ...


def guide_leverage(clutch: Guided, findings: Findings, at: str = "") -> Array:
    """The ball circle's diameter over the guide's, which refers the guide's friction to the balls."""
    circle = clutch.ball_circle_diameter_mm
    return circle / findings.default(f"{at}guide_diameter_mm", clutch.guide_diameter_mm, circle)


def guide_friction(clutch: Guided, findings: Findings, at: str = "") -> Array:
    """The detent law's g."""
    friction = findings.default(f"{at}guide_friction", clutch.guide_friction, clutch.friction)
    return friction * guide_leverage(clutch, findings, at)


def least_groove_depth(radius: Array, flank: Array, edge_mm: Array | None) -> Array:
    """A V-groove's default depth, m."""
    return least_depth(radius, flank, 0.0 if edge_mm is None else edge_mm * MM)
