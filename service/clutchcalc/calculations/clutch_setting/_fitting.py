"""The friction that explains a clutch's measured peaks, and the preloads that give a torque. Lengths are in m."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from clutchcalc.calculations.clutch_assembly.build import Assembly
from clutchcalc.calculations.clutch_assembly.setting import set_to
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.parts.clutch import clutch_of
from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.clutches.detent_clutch import DetentClutch

NEARLY = 1 - 1e-9
_LOOSEST = 0.001 * MM
_PRELOADS_TRIED = 60


def fitted_friction(model: DetentClutch, peak: float) -> float | None:
    """The peak torque rises with the friction until the clutch locks. None if no friction from 0 to 1 gives `peak`."""

    def excess(friction: float) -> float:
        rough = model.at_friction(friction)
        return 1.0 if rough.steepest_angle >= rough.law.locking_angle else 1 - peak / float(rough.peak_torque)

    return float(brentq(excess, 0.0, 1.0, xtol=1e-12)) if excess(0.0) <= 1e-12 and excess(1.0) >= 0 else None


def with_friction(assembly: Assembly, friction: float) -> Assembly:
    """The same parts with another friction, and a range that covers it. Raises `Refusal`."""
    clutch, update = assembly.clutch, {"friction": friction}
    if clutch.friction_min is not None or clutch.friction_max is not None:
        low, high = assembly.model.friction_range
        update |= {"friction_min": min(low, friction), "friction_max": max(high, friction)}
    clutch = clutch.model_copy(update=update)
    return replace(assembly, clutch=clutch, model=clutch_of(clutch, Findings()))


def solid_preload(assembly: Assembly) -> float:
    """The preload at which the springs go solid just as the balls reach their greatest lift."""
    assert assembly.clutch.spring is not None
    spare = float(assembly.model.spring.travel) - assembly.model.max_lift
    return (assembly.clutch.spring.preload_deflection_mm * MM + spare) * NEARLY


def preloads_tried(assembly: Assembly) -> Vector:
    return np.linspace(_LOOSEST, solid_preload(assembly), _PRELOADS_TRIED)


def preloads_for(
    assembly: Assembly, torque: Callable[[DetentClutch], float], wanted: float, near: float
) -> list[float]:
    """Each preload that gives a torque, the nearest first. A disc spring may give it on either side of its crest."""

    def excess(preload: float) -> float:
        return torque(set_to(assembly, preload)[1]) / wanted - 1

    preloads = np.unique([*preloads_tried(assembly), near])
    excesses = np.array([excess(preload) for preload in preloads]).round(9)
    crossings = np.flatnonzero(excesses[:-1] * excesses[1:] < 0)
    found = [*preloads[excesses == 0], *(brentq(excess, *preloads[index : index + 2]) for index in crossings)]
    return sorted(map(float, found), key=lambda preload: abs(preload - near))


def gain(assembly: Assembly, preload: float) -> float:
    """The trip torque that a further metre of preload would add, at this rate."""
    looser, here = (set_to(assembly, share * preload)[1].trip_torque for share in (0.999, 1))
    return (here - looser) / (0.001 * preload)
