"""The one place that tells the kinds of limiter apart. A new kind is a module, and a field of `TorqueLimiter`."""

from typing import Protocol

from pydantic import Field

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Choice
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import listed
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.simulation.limiters import ball_detent, safety_overrunning
from clutchcalc.calculations.simulation.limiters.data_sheet import LimiterDataSheet
from clutchcalc.calculations.simulation.limiters.friction import FrictionClutch
from clutchcalc.calculations.simulation.limiters.protocol import Limiter, Site
from clutchcalc.calculations.simulation.limiters.rated import LimiterHalves, LimiterKind
from clutchcalc.calculations.simulation.limiters.rigid import RigidJoint
from clutchcalc.calculations.simulation.limiters.safety_overrunning import OverrunningClutch
from clutchcalc.calculations.simulation.limiters.shear_pin import ShearPin

FIELDS = ("clutch", "safety_overrunning", "limiter")
"""A request has at most one of these."""


class TorqueLimiter(LimiterHalves, Choice):
    """A limiter that is known by its torque. It holds exactly one of `rigid`, `shear_pin`, `friction`, `data_sheet`."""

    rigid: RigidJoint | None = Field(default=None, description="No limiter: a joint that never lets go.")
    shear_pin: ShearPin | None = Field(default=None, description="Pins that shear.")
    friction: FrictionClutch | None = Field(default=None, description="A slip clutch with friction linings.")
    data_sheet: LimiterDataSheet | None = Field(default=None, description="A bought ball limiter, from its data sheet.")

    @classmethod
    def options(cls) -> list[str]:
        return [name for name in cls.model_fields if name not in LimiterHalves.model_fields]

    @property
    def kind(self) -> LimiterKind:
        return next(value for _, value in self if isinstance(value, LimiterKind))


class WithLimiter(Protocol):
    """A request that may hold a limiter."""

    @property
    def clutch(self) -> Clutch | None: ...
    @property
    def safety_overrunning(self) -> OverrunningClutch | None: ...
    @property
    def limiter(self) -> TorqueLimiter | None: ...


def has_limiter(request: WithLimiter) -> bool:
    return any(getattr(request, name) is not None for name in FIELDS)


def limiter_of(request: WithLimiter, site: Site, findings: Findings) -> Limiter:
    """The request's one limiter, at its site. Raises `Refusal`."""
    given = [name for name in FIELDS if getattr(request, name) is not None]
    if len(given) != 1:
        has = f" This request has {listed(given)}." * bool(given)
        raise Refusal.at([*given, "clutch"][0], "invalid_request", f"Give exactly one of: {', '.join(FIELDS)}.{has}")
    if request.clutch is not None:
        return ball_detent.fitted(request.clutch, site, findings)
    if request.safety_overrunning is not None:
        return safety_overrunning.fitted(request.safety_overrunning, site, findings)
    assert request.limiter is not None
    return request.limiter.kind.fitted(request.limiter, site, findings)
