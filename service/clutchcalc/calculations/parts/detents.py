"""What every clutch with balls in a face has: friction, a guide, and the edge of a seat."""

from math import inf
from typing import Protocol

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.parts import concepts
from clutchcalc.calculations.parts.friction import FrictionRange, friction_range
from clutchcalc.calculations.parts.grooves import hollow_curvature
from clutchcalc.calculations.parts.springs import SprungBalls
from clutchcalc.physics.arrays import Array, tan
from clutchcalc.physics.clutches.ball_detent import least_depth
from clutchcalc.physics.clutches.detent_clutch import ReEngagement
from clutchcalc.physics.elements.constructions import CAGES, Construction, Frictions

FLANK_HINT = "Use a flank angle below {most:.3g}°, less friction, or a guide of larger diameter."
FLANK_MEND = FLANK_HINT
_AS_AT_THE_BALLS = "the same as at the balls"
_WITH_THE_RANGE = "the same as at the balls, over their whole range"


class FaceDetent(SprungBalls):
    """Balls pressed along the axis into seats in a face."""

    construction: concepts.Construction = "fixed_balls"
    friction: concepts.Friction
    friction_min: concepts.FrictionMin | None = None
    friction_max: concepts.FrictionMax | None = None
    guide_friction: concepts.GuideFriction | None = None
    guide_diameter_mm: concepts.GuideDiameter | None = None
    ring_friction: concepts.RingFriction | None = None
    edge_radius_mm: concepts.EdgeRadius | None = None
    groove_radius_mm: concepts.RaceRadius | None = None
    pitch_error_mm: concepts.PitchError | None = None
    hardness_hrc: concepts.Hardness | None = None
    contact_pressure_limit_mpa: concepts.SeatPressureLimit | None = None
    re_engagement: concepts.ReEngagement = "every_seat"

    @property
    def has_spring_for_each_ball(self) -> Array:
        helical = self.spring.helical if self.spring else None
        if helical is None or not lifts_each_ball_alone(self.construction, self.re_engagement):
            return False
        return helical.count == self.ball_count


def lifts_each_ball_alone(construction: Construction, re_engagement: ReEngagement) -> bool:
    """Whether one spring for each ball bears on that ball alone. In the other clutches, all of them press one ring."""
    return construction == "fixed_balls" and re_engagement == "every_seat"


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


class Constructed(Guided, Protocol):
    """A request that names its construction, and may give a friction range."""

    @property
    def construction(self) -> Construction: ...
    @property
    def ring_friction(self) -> float | None: ...
    @property
    def friction_min(self) -> float | None: ...
    @property
    def friction_max(self) -> float | None: ...


def frictions_of(clutch: Constructed, findings: Findings, at: str = "") -> tuple[Frictions, FrictionRange]:
    """The frictions at all contacts, and the range of the one at the balls."""
    span = friction_range(findings, clutch.friction, clutch.friction_min, clutch.friction_max, at)
    if not span.given:  # With a range, a friction that is left out has no one value: it moves with the range.
        findings.default(f"{at}guide_friction", clutch.guide_friction, clutch.friction, _AS_AT_THE_BALLS)
        if clutch.construction == "cage":
            findings.default(f"{at}ring_friction", clutch.ring_friction, clutch.friction, _AS_AT_THE_BALLS)
    else:
        if clutch.guide_friction is None:
            findings.assume(f"{at}guide_friction", clutch.friction, _WITH_THE_RANGE)
        if clutch.ring_friction is None and clutch.construction == "cage":
            findings.assume(f"{at}ring_friction", clutch.friction, _WITH_THE_RANGE)
    if clutch.construction not in CAGES:
        leverage = guide_leverage(clutch, findings, at)
    else:
        leverage = 1.0
        if clutch.guide_diameter_mm is not None:
            findings.warn(
                clutch.guide_diameter_mm != clutch.ball_circle_diameter_mm,
                "guide_diameter_unused",
                "In a cage the bores carry the torque, on the ball circle, so guide_diameter_mm plays no part.",
            )
    return Frictions(clutch.construction, clutch.guide_friction, clutch.ring_friction, leverage), span


def groove_radius_of(radius_mm: Array | None, ball_mm: Array, findings: Findings, at: str = "") -> Array:
    """The radius of the track and the ring across the balls' path, m. It is infinite if they are flat."""
    hollow_curvature(findings, radius_mm, ball_mm, f"{at}groove_radius_mm")
    return inf if radius_mm is None else radius_mm * MM


def guide_leverage(clutch: Guided, findings: Findings, at: str = "") -> Array:
    """The ball circle's diameter over the guide's, which refers the guide's friction to the balls."""
    circle = clutch.ball_circle_diameter_mm
    return circle / findings.default(
        f"{at}guide_diameter_mm", clutch.guide_diameter_mm, circle, "that of the ball circle"
    )


def guide_friction(clutch: Guided, findings: Findings, at: str = "") -> Array:
    """The detent law's g."""
    friction = findings.default(f"{at}guide_friction", clutch.guide_friction, clutch.friction)
    return friction * guide_leverage(clutch, findings, at)


def least_groove_depth(radius: Array, flank: Array, edge_mm: Array | None) -> Array:
    """A V-groove's default depth, m."""
    return least_depth(radius, flank, 0.0 if edge_mm is None else edge_mm * MM)


def groove_depth(
    findings: Findings,
    depth_mm: Array | None,
    radius: Array,
    flank: Array,
    edge_mm: Array | None,
    pitch: Array,
    field: str,
) -> Array:
    """The depth of a V-groove or a cone, m. It is refused if seats that are `pitch` apart cut into each other."""
    if depth_mm is None:
        least_mm = least_groove_depth(radius, flank, edge_mm) / MM
        depth_mm = findings.default(field, None, least_mm, "the least that seats the ball on the flank")
    depth = depth_mm * MM
    deepest = pitch / 2 * tan(flank)
    findings.refuse(
        depth > deepest * (1 + 1e-9),
        "impossible_geometry",
        field,
        "Neighbouring seats cut into each other. Use a depth of at most {most:.5g} mm, or fewer seats.",
        most=deepest / MM,
    )
    return depth
