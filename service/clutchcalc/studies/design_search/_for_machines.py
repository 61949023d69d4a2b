"""The ball clutches that a protection study tries in a machine, and how one grows when its runs are too much for it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, lru_cache
from math import ceil, log

from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Findings, Limit, Tick, no_tick
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.simulation._rounding import rounded_down, rounded_up
from clutchcalc.calculations.simulation.limiters import ball_detent
from clutchcalc.calculations.simulation.limiters.protocol import Site
from clutchcalc.calculations.simulation.readings import Reading
from clutchcalc.studies.design_search.optimiser import ClutchBrief, most_hub_torque_nm, smallest

CANDIDATES = 4
_USUAL_SHOCK = 3.0
"""A first guess at the greatest torque on the key and the bolts, over the lowest trip torque."""
_SHOCK_RESERVE = 1.25
"""On the torques that the runs so far put on the key and the bolts, for the runs that follow."""
_FORCE_STEP = 1.6
"""The balls' reserve of force is a power of this, so that candidates share the optimiser's answers."""
_MOST_FORCE_RESERVE = 11.0
_OF_THE_BALLS = {"contact_pressure_mpa": 3.0, "contact_width_mm": 3.0, "trip_torque_drift_percent": 1.0}
"""The checks that a reserve of force mends, each with the power of its excess by which that must grow."""


@dataclass(frozen=True)
class Candidate:
    """The design of this `rank` among those that the optimiser gives for the `brief`."""

    site: Site
    brief: ClutchBrief
    rank: int
    assembly: ClutchAssemblyRequest

    @cached_property
    def limiter(self) -> ball_detent.BallDetent:
        return ball_detent.built(self.assembly, self.site, is_made=True)

    def grown(
        self, faults: Sequence[Limit], readings: Sequence[Reading], trip_torque: float, tick: Tick
    ) -> "Candidate | None":
        """One that may pass the checks that this one failed, if there is one. `trip_torque` would hold in a start."""
        brief, failed = self.brief, {fault.name: float(fault.utilization) for fault in faults}
        hub, flange = (rounded_up(_SHOCK_RESERVE * shock) for shock in self.limiter.shocks_in(readings))
        hub = max(min(hub, _most_on_hub(self.assembly.bore_diameter_mm)), brief.hub_shock_torque_nm or 0.0)
        shocks = {"hub_shock_torque_nm": hub, "flange_shock_torque_nm": max(flange, brief.flange_shock_torque_nm or 0)}
        needs = max([1.0, *(failed.get(name, 0.0) ** power for name, power in _OF_THE_BALLS.items())])
        reserve = brief.force_reserve * _FORCE_STEP ** ceil(log(needs) / log(_FORCE_STEP))
        torque = max(brief.min_trip_torque_nm, trip_torque if "start_torque_nm" in failed else 0.0)
        wider = replace(brief, force_reserve=round(reserve, 3), min_trip_torque_nm=torque)
        if reserve > _MOST_FORCE_RESERVE:
            return None
        if wider == brief:  # The same balls may do, on a stronger key.
            if not failed.keys() & shocks.keys() or all(getattr(brief, name) == shocks[name] for name in shocks):
                return None
            stronger = self.assembly.model_copy(update=shocks)
            if all(limit.passed for limit in ball_detent.build_of(stronger).findings.limits):
                return replace(self, brief=replace(brief, **shocks), assembly=stronger)  # type: ignore[arg-type]
        return _of_rank(self.site, replace(wider, **shocks), self.rank, tick)  # type: ignore[arg-type]

    def to_json(self) -> Json:
        assembly = self.assembly.model_dump(mode="json", exclude_unset=True)
        return {"brief": asdict(self.brief), "rank": self.rank, "assembly": assembly}

    @classmethod
    def from_json(cls, site: Site, stored: Json) -> "Candidate":
        assembly = ClutchAssemblyRequest.model_validate(stored["assembly"])
        return cls(site, ClutchBrief(**stored["brief"]), stored["rank"], assembly)


def candidate_for(
    site: Site,
    trip_torque: float,
    frictions: tuple[float, float],
    room: tuple[float | None, float | None],
    rank: int,
    tick: Tick = no_tick,
) -> Candidate | None:
    """One that just holds this torque. If none suits the room, the speed or the shaft, it is one that fails there."""
    assert site.bore_mm is not None
    shock = rounded_up(_USUAL_SHOCK * trip_torque)
    brief = ClutchBrief(
        bore_diameter_mm=site.bore_mm,
        min_trip_torque_nm=max(trip_torque, 0.001),
        friction_min=frictions[0],
        friction_max=frictions[1],
        re_engagement=site.re_engagement or "every_seat",  # type: ignore[arg-type]
        speed_rpm=site.speed / RPM,
        force_reserve=_FORCE_STEP,
        max_outer_diameter_mm=room[0],
        max_length_mm=room[1],
        hub_shock_torque_nm=min(shock, _most_on_hub(site.bore_mm)),
        flange_shock_torque_nm=shock,
    )
    roomy = replace(brief, max_outer_diameter_mm=None, max_length_mm=None)
    bare = replace(roomy, speed_rpm=None, force_reserve=1.0, hub_shock_torque_nm=None, flange_shock_torque_nm=None)
    thicker = (replace(bare, bore_diameter_mm=min(round(share * site.bore_mm), 125)) for share in (1.3, 1.7, 2.5))
    briefs = dict.fromkeys([brief, roomy, replace(roomy, speed_rpm=None), bare, *thicker])
    return _of_rank(site, next((item for item in briefs if _smallest(item)), brief), rank, tick)


def note_assumptions(re_engagement: str | None, findings: Findings) -> None:
    """What every candidate takes for granted."""
    findings.default("re_engagement", re_engagement, "every_seat", "which makes the simplest clutch")
    findings.assume("pitch_error_mm", ball_detent.PITCH_ERROR_MM, ball_detent.PITCH_ERROR_REASON)


@lru_cache(maxsize=256)
def _smallest(brief: ClutchBrief) -> list[ClutchAssemblyRequest]:
    return smallest(brief, CANDIDATES)


def _of_rank(site: Site, brief: ClutchBrief, rank: int, tick: Tick) -> Candidate | None:
    tick(0.0)
    found = _smallest(brief)
    if rank >= len(found):
        return None
    here = {"speed_rpm": site.speed / RPM, "bore_diameter_mm": site.bore_mm}
    return Candidate(site, brief, rank, found[rank].model_copy(update=here))


def _most_on_hub(bore_mm: float) -> float:
    return rounded_down(0.999 * most_hub_torque_nm(bore_mm))
