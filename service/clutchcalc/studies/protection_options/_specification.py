"""What to take to a maker's catalogue: the widest window in which a bought limiter was shown to pass."""

from collections.abc import Iterator

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.units import MM, RPM
from clutchcalc.calculations.core.wording import fill
from clutchcalc.calculations.simulation._rounding import rounded_down
from clutchcalc.calculations.simulation.limiters.ball_detent import QUIETER
from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter
from clutchcalc.calculations.simulation.limiters.data_sheet import LimiterDataSheet
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.calculations.simulation.limiters.rated import usual_size
from clutchcalc.studies.machine_protection import _search
from clutchcalc.studies.machine_protection._appraisal import Appraisal
from clutchcalc.studies.machine_protection._constraints import switch_in_words
from clutchcalc.studies.machine_protection._duty import Duty, given_limiter
from clutchcalc.studies.protection_options._kinds import best_of, changed, with_switches
from clutchcalc.studies.protection_options.models import LimiterSpecification

_NARROWEST, _WIDEST = 1.22, 3.0
"""The top of the window over its bottom. The narrowest is an accuracy of ±10 %."""
_STROKE = 0.02
"""Over the outer diameter."""
_HEAVIER = 1.5
"""The inertia that is tried, over that of a usual limiter."""
_KINDS = {"every_seat": "may ratchet", "one_position": "must engage once in a turn", "manual": "must disengage"}


def specification_of(duty: Duty, tick: Tick) -> LimiterSpecification:
    least = _search.needed_trip_torque(duty, Limiter.start_margin, tick)
    known = {"min_trip_torque_nm": least, "speed_rpm": duty.site.speed / RPM, "bore_diameter_mm": duty.site.bore_mm}
    asked = duty.request.re_engagement
    for kind in ["every_seat", *QUIETER["every_seat"]] if asked in (None, "any") else [str(asked)]:
        narrow = changed(duty, _bought(least, _NARROWEST * least, kind, 1.0))
        if (found := best_of(with_switches(narrow), tick, complete=False)).complete and found.protects:
            return _worded(next(_wider(found, least, kind, tick), found), known)
    message = fill(
        "A bought limiter must hold {least:g} N·m. At that setting, none of a usual size protects the machine here.",
        least=least,
    )
    return LimiterSpecification.model_validate(known | {"message": message})


def _wider(narrow: Appraisal, least: float, kind: str, tick: Tick) -> Iterator[Appraisal]:
    """Wider windows with heavier halves that pass, the widest first. No peak grows faster than the trip torque does."""
    room = min(1 / max(narrow.shortfall, 1e-9), _WIDEST / _NARROWEST)
    for share, inertia in ((1.0, _HEAVIER), (0.6, _HEAVIER), (0.6, 1.0)):
        duty = changed(narrow.duty, _bought(least, _NARROWEST * least * room**share, kind, inertia))
        found = _search.appraised(duty, given_limiter(duty, Findings()), tick, within=1.0)
        if found.complete and found.protects:
            yield found


def _bought(least: float, most: float, kind: str, inertia: float) -> dict[str, object]:
    """The changes that put a limiter of a usual size, whose accuracy fills this window, into a request."""
    most = rounded_down(most)
    diameter, _, mass = usual_size(most)
    assert diameter is not None and mass is not None
    sheet = {
        "trip_torque_nm": (least + most) / 2,
        "accuracy_percent": 100 * (most - least) / (most + least) * (1 - 1e-9),
        "stroke_mm": float(f"{_STROKE * diameter:.2g}"),
        "outer_diameter_mm": diameter,
        "mass_kg": mass,
        "re_engagement": kind,
    }
    half = max(rounded_down(inertia * mass * (diameter * MM) ** 2 / 16, 2), 1e-9)
    limiter = TorqueLimiter(
        data_sheet=LimiterDataSheet.model_validate(sheet), drive_half_inertia_kg_m2=half, driven_half_inertia_kg_m2=half
    )
    unused = ("friction_min", "friction_max", "re_engagement", "max_outer_diameter_mm", "max_length_mm")
    return dict.fromkeys(unused) | {"limiter": limiter}


def _worded(found: Appraisal, known: dict[str, float | None]) -> LimiterSpecification:
    request, limiter = found.duty.request, found.limiter
    assert request.limiter is not None and request.limiter.data_sheet is not None
    figures = known | {
        "max_trip_torque_nm": float(f"{limiter.max_trip_torque:.3g}"),
        "max_inertia_kg_m2": sum(limiter.half_inertias),
    }
    kind = request.limiter.data_sheet.re_engagement
    message = fill(
        "Look for a limiter that always trips between {min_trip_torque_nm:g} and {max_trip_torque_nm:g} N·m, at "
        "{speed_rpm:.3g} rpm, with a bore of {bore_diameter_mm:g} mm and an inertia of at most {max_inertia_kg_m2:.2g} "
        "kg·m². It {kind}.",
        kind=_KINDS[kind],
        **figures,
    )
    switch = f" {switch_in_words(request.switch_off)}" if request.switch_off else ""
    return LimiterSpecification.model_validate(
        figures
        | {"re_engagement": kind, "switch_off": request.switch_off, "message": message + switch, "request": request}
    )
