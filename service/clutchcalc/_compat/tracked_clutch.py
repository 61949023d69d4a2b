"""The names under which version 0.1 gave the `clutch` object and its SI model. `parts.clutch` holds both."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.parts import balls
from clutchcalc.calculations.parts.clutch import Clutch, clutch_of
from clutchcalc.calculations.parts.outlines import TrackOutline, outline_under
from clutchcalc.calculations.parts.springs import Pressing, check_spring
from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.elements.ball_path import BallPath

__all__ = ["Detent", "TrackOutline", "TrackedClutch", "detent_of"]

TrackedClutch = Clutch


@dataclass(frozen=True)
class Detent:
    """A view of a `DetentClutch`, with its static torque at each point of the ball's path."""

    arm: float
    path: BallPath
    spring: Pressing
    friction: float
    guide_friction: float
    torques: Vector
    edge_radius: float = 0.0
    scale: int = 1

    @property
    def trip(self) -> int:
        """Index of the greatest torque on the way to the seat's steepest part."""
        return int(np.argmax(self.torques[: self.path.steepest + 1]))

    @property
    def trip_torque(self) -> float:
        return float(self.torques[self.trip])

    def outline(self) -> TrackOutline:
        return outline_under(self.path, self.edge_radius, self.scale)


def detent_of(clutch: Clutch, findings: Findings) -> Detent:
    """As `clutch_of`, with the checks of the balls' spacing and of self-locking."""
    model = clutch_of(clutch, findings)
    balls.check_spacing(findings, clutch.ball_circle_diameter_mm, clutch.ball_diameter_mm, clutch.ball_count)
    balls.check_seating(findings, model.ball_count, model.seat_count)
    worst = model.at_friction(model.friction_range[1])
    balls.check_locking(findings, model.steepest_angle, worst.law.locking_angle, worst.friction)
    spring = Pressing(model.spring, partial(check_spring, clutch.spring, findings))
    law = model.law
    return Detent(model.arm, model.path, spring, law.flank, law.guide, model.torques, model.edge_radius, law.scale)
