"""Request fields that mean the same in every calculation."""

from typing import Annotated

from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.physics.clutches import detent_clutch
from clutchcalc.physics.elements import constructions

BallCircleDiameter = Annotated[float, Number("Diameter of the circle through the balls' centres.", 2, 5000, example=90)]
BallDiameter = Annotated[float, Number("Diameter of one ball.", 0.1, 300, example=14)]
BallCount = Annotated[int, Number("Number of balls.", 1, 500, example=6)]
GrooveAngle = Annotated[float, Number("Angle between each groove and the shaft's axis.", 1, 89, example=30)]
FlankAngle = Annotated[float, Number("Angle between the groove's flank and the face.", 1, 89, example=45)]
Speed = Annotated[float, Number("Speed of the shaft.", 0, 1e6, example=1500)]
RunningSpeed = Annotated[float, Number("Speed of the shaft.", 0.001, 1e6, example=1500)]
Power = Annotated[float, Number("Power that the drive transmits.", 1e-6, 2e6, example=1.5)]
ServiceFactor = Annotated[
    float, Number("Design torque over nominal: 1.25, or 1.5 with shocks or reversing.", 1, 10, example=1.25)
]
MovingMass = Annotated[
    float, Number("Mass that moves axially: the spring-loaded half and all it carries.", 0.001, 100_000, example=10)
]
Friction = Annotated[float, Number("Coefficient of sliding friction at the balls.", 0, 1, example=0.1)]
FrictionMin = Annotated[float, Number("Lowest friction in service, as when freshly greased.", 0, 1, example=0.05)]
FrictionMax = Annotated[float, Number("Highest friction in service, as when dry or worn.", 0, 1, example=0.15)]
GuideFriction = Annotated[
    float, Number("Friction in the spline or bores that guide the moving part. Default: `friction`.", 0, 1, example=0.1)
]
GuideDiameter = Annotated[
    float, Number("Diameter at which the guide carries the torque. Default: the ball circle's.", 1, 5000, example=40)
]
SpringForce = Annotated[float, Number("Force of all springs together, balls seated.", 0.001, 1e7, example=200)]
SpringRate = Annotated[float, Number("Rate of all springs together.", 0, 1e7, example=10)]
EdgeRadius = Annotated[float, Number("Radius to which the seat's edge is rounded.", 0.01, 100, example=1)]
RaceRadius = Annotated[
    float,
    Number(
        "Radius of the groove in the track and the ring, across the balls' path: about 0.53 ball diameters. "
        "Default: no groove.",
        0.05,
        5000,
        example=7.4,
    ),
]
Construction = Annotated[
    constructions.Construction,
    Field(
        description="How the balls are held. `fixed_balls`: they cannot spin. `cage`: they are free in bores of the "
        "hub, under a flat thrust ring that turns with it. `cage_on_bearing`: that ring is on a thrust bearing. "
        "`ball_ramp`: they roll between two equal facing seats."
    ),
]
ReEngagement = Annotated[
    detent_clutch.ReEngagement,
    Field(
        description="What follows a release. `every_seat` (ratcheting): the balls drop into the next seat. "
        "`one_position` (synchronous): they are unequally spaced, and meet their seats once in a turn. "
        "`manual` (disengaging): the moving half is held out, and passes no torque."
    ),
]
RingFriction = Annotated[
    float, Number("Friction between a ball and the thrust ring of a `cage`. Default: `friction`.", 0, 1, example=0.1)
]
PitchError = Annotated[
    float,
    Number("How far a seat may be out of place, either way. Default: the balls share evenly.", 0, 5, example=0.02),
]
Hardness = Annotated[
    float, Number("Rockwell C hardness of the softer of ball and seat. Default: 60 or more.", 20, 70, example=58)
]
SeatPressureLimit = Annotated[
    float,
    Number(
        "Hertz pressure allowed. Default: ISO 76's 4200 MPa, lowered in proportion to a hardness below 60 HRC.",
        1,
        20_000,
        example=4200,
    ),
]
PressureLimit = Annotated[
    float,
    Number("Hertz pressure allowed. 4200 MPa is ISO 76's for hardened bearing steel.", 1, 20_000, example=4200),
]
GrooveDepth = Annotated[
    float,
    Number(
        "Depth from the face to the groove's root. Default: the least that seats the ball on the flank.",
        1e-6,
        1e4,
        example=5,
    ),
]
Torque = Annotated[float, Number("Greatest torque that the clutch transmits.", 1e-6, 1e9, example=60)]
Inertia = Annotated[float, Number("Moment of inertia, referred to the clutch's shaft.", 1e-12, 1e12, example=0.05)]
Excitation = Annotated[
    float, Number("Frequency at which the load repeats, such as the shaft's speed.", 0.001, 1e6, example=25)
]
LoadSharingFactor = Annotated[float, Number("Load on the most loaded ball over the mean load.", 1, 10, example=1.2)]
HollowDepth = Annotated[float, Number("How far the ball sinks into the hollow.", 0.01, 150, example=4.6)]
KeyHeight = Annotated[float, Number("Height of the key's crest above the face.", 0.01, 200, example=2)]
KeyAngle = Annotated[float, Number("Angle between the ramp and the face.", 1, 89, example=20)]
KeyGap = Annotated[
    float, Number("From the crest to the hollow's near edge. Default: just clear of a seated ball.", 0, 2e4, example=3)
]
SeatCount = Annotated[int, Number("Seats around the circle. Default: one for each ball.", 1, 2000, example=6)]
