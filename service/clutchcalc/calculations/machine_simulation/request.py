"""The request: a machine, its clutch, and what happens to it."""

from typing import Annotated

from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Request
from clutchcalc.calculations.parts import balls, concepts
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.parts.grooves import GrooveRadius
from clutchcalc.calculations.parts.springs import SprungBalls
from clutchcalc.calculations.simulation.events import MAX_DURATION_S, MachineEvent, SwitchOff
from clutchcalc.calculations.simulation.machine import Machine


class OverrunningClutch(SprungBalls):
    """A safety-overrunning clutch, as `safety-overrunning` rates it, with its masses."""

    groove_angle_deg: concepts.GrooveAngle
    friction: concepts.Friction
    friction_min: concepts.FrictionMin | None = None
    friction_max: concepts.FrictionMax | None = None
    groove_radius_mm: GrooveRadius | None = None
    contact_pressure_limit_mpa: concepts.PressureLimit = balls.PRESSURE_LIMIT_MPA
    moving_mass_kg: Annotated[
        float, Number("Mass that moves axially: the balls and their ring.", 0.001, 100_000, example=0.2)
    ]
    drive_half_inertia_kg_m2: Annotated[
        float, Number("Moment of inertia of the driving half.", 1e-9, 1e6, example=0.001)
    ]
    driven_half_inertia_kg_m2: Annotated[
        float, Number("Moment of inertia of the driven half.", 1e-9, 1e6, example=0.001)
    ]


class MachineSimulationRequest(Request):
    """A machine with a clutch, and one event. Give either `clutch` or `safety_overrunning`."""

    machine: Machine = Field(description="The motor, the drive line and the load.")
    clutch: Clutch | None = Field(default=None, description="A face detent, with its moving mass and inertias.")
    safety_overrunning: OverrunningClutch | None = Field(
        default=None, description="A safety-overrunning clutch, in place of `clutch`."
    )
    event: MachineEvent = Field(description="What happens.")
    switch_off: SwitchOff | None = Field(default=None, description="A limit switch. Default: the motor runs on.")
    duration_s: (
        Annotated[
            float,
            Number(
                "Time to simulate: up to 10 s in a direct call, and an hour as a job. Default: long enough for the "
                "event.",
                1e-5,
                MAX_DURATION_S,
                example=0.5,
            ),
        ]
        | None
    ) = None
    samples: Annotated[int, Number("The most points in each array of `series`.", 10, 20_000, example=2000)] = 2000
    tolerance: Annotated[
        float, Number("Relative error allowed in each step of the solver.", 1e-8, 1e-3, example=1e-5)
    ] = 1e-5
