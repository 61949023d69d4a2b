"""The request: a machine, its clutch, and what happens to it."""

from typing import Annotated

from pydantic import Field

from clutchcalc.calculations.core.fields import Number
from clutchcalc.calculations.core.models import Request
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.simulation.events import MAX_DURATION_S, MachineEvent, SwitchOff
from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter
from clutchcalc.calculations.simulation.limiters.safety_overrunning import OverrunningClutch
from clutchcalc.calculations.simulation.machine import Machine


class MachineSimulationRequest(Request):
    """A machine with its limiter, and one event. Give one of `clutch`, `safety_overrunning` and `limiter`."""

    machine: Machine = Field(description="The motor, the drive line and the load.")
    clutch: Clutch | None = Field(default=None, description="A face detent, with its moving mass and inertias.")
    safety_overrunning: OverrunningClutch | None = Field(
        default=None, description="A safety-overrunning clutch, in place of `clutch`."
    )
    limiter: TorqueLimiter | None = Field(
        default=None, description="A bought limiter, a shear pin, a friction clutch or none, in place of `clutch`."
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
    seed: (
        Annotated[
            int, Number("Perturbs the run slightly, for another sample of a chaotic motion.", 0, 2**31 - 1, example=1)
        ]
        | None
    ) = None
    spring_force_factor: (
        Annotated[
            float,
            Number("Multiplies the force of the `clutch`'s springs, as their tolerance may.", 0.5, 1.5, example=1.05),
        ]
        | None
    ) = None
