"""Request fields for the duty that a part works under."""

from typing import Annotated

from clutchcalc.calculations.core.fields import Number

Torque = Annotated[float, Number("Greatest torque that the clutch transmits.", 1e-6, 1e7, example=60)]
Inertia = Annotated[float, Number("Moment of inertia, referred to the clutch's shaft.", 1e-9, 1e6, example=0.05)]
Excitation = Annotated[
    float, Number("Frequency at which the load repeats, such as the shaft's speed.", 0.001, 1e6, example=25)
]
LoadSharingFactor = Annotated[float, Number("Load on the most loaded ball over the mean load.", 1, 10, example=1.2)]
