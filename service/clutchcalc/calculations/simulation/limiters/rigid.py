"""No limiter: a joint that never lets go. With `switch_off.above_torque_nm`, the motor's own relay protects."""

from dataclasses import dataclass
from math import inf
from typing import Any

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.calculations.simulation.limiters.protocol import Limiter, Site
from clutchcalc.calculations.simulation.limiters.rated import LimiterHalves, LimiterKind, RatedLimiter, completed
from clutchcalc.calculations.simulation.readings import Condition
from clutchcalc.physics.dynamics.scenario import SlipClutch

_RATED_OVER_RUNNING = 3


class RigidJoint(LimiterKind):
    """A plain coupling in the limiter's place, to see what the machine feels with no limiter."""

    def fitted(self, whole: LimiterHalves, site: Site, findings: Findings) -> Limiter:
        whole = completed(whole, _RATED_OVER_RUNNING * site.running_torque or 1.0, findings)
        return _Rigid(whole=whole, torque=inf, scatter_percent=0.0)


@dataclass(frozen=True, kw_only=True)
class _Rigid(RatedLimiter):
    noun = "rigid joint"
    working = Working(
        steps=[
            Relation(
                "Torque through the rigid joint",
                r"T = k\,\psi",
                "A torsional spring that never lets go",
                where="k, ψ: stiffness and twist between its halves",
            )
        ]
    )

    @property
    def after_trip(self) -> str:
        return "Switch off, clear the jam and start again."

    def at(self, condition: Condition) -> SlipClutch:
        return SlipClutch(breakaway_torque=inf, slip_torque=inf, **self.halves)

    def fields(self, condition: Condition | None = None) -> dict[str, Any]:
        return {"limiter": self.whole}

    def setting_for(self, trip_torque: float) -> dict[str, float]:
        return {}
