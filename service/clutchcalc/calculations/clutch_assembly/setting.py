"""The setting chart: the trip torque against the turns of the adjusting nut, and the range that is safe."""

from dataclasses import replace
from typing import Any

import numpy as np

from clutchcalc.calculations.clutch_assembly.build import Assembly, loads_of
from clutchcalc.calculations.clutch_assembly.checks import check_disc_preload, check_parts
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.calculations.parts.clutch_checks import check_clutch
from clutchcalc.calculations.parts.springs import pressing_of
from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.assembly.layout import Layout
from clutchcalc.physics.assembly.springs import Coils, Discs
from clutchcalc.physics.clutches.detent_clutch import DetentClutch

SPRING_TRAVEL = "spring_travel_mm"
_STEPS = (0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500)
"""In turns of the nut."""
_MOST_STEPS = 30
_HALVINGS = 9


def setting_chart(assembly: Assembly) -> dict[str, Any]:
    brief, pitch = assembly.layout.brief, assembly.layout.side.thread.pitch
    loosest, tightest, limited_by = _safe_range(assembly)
    preloads = charted_preloads(assembly.layout)
    models = [set_to(assembly, preload)[1] for preload in preloads[1:]]
    chart = {
        "nut_turns": (preloads / pitch).tolist(),
        "preload_deflection_mm": (preloads / MM).tolist(),
        "thread_pitch_mm": pitch / MM,
        "set_turns": brief.preload / pitch,
        "limited_by": limited_by,
    }
    tolerance = assembly.spring_tolerance
    chart["trip_torque_nm"] = [0.0, *(model.trip_torque for model in models)]
    chart["min_trip_torque_nm"] = [0.0, *((1 - tolerance) * model.smoothest.trip_torque for model in models)]
    chart["max_trip_torque_nm"] = [0.0, *((1 + tolerance) * model.roughest.trip_torque for model in models)]
    if tightest is not None:
        for name, preload in (("min", loosest), ("max", tightest)):
            chart[f"{name}_safe_turns"] = preload / pitch
            chart[f"{name}_safe_trip_torque_nm"] = set_to(assembly, preload)[1].trip_torque
    return chart


def charted_preloads(layout: Layout) -> Vector:
    """From none to the tightest, in m, at round turns of the nut and as designed."""
    brief, pitch = layout.brief, layout.side.thread.pitch
    step = pitch * next(step for step in _STEPS if brief.most_preload / pitch / step <= _MOST_STEPS)
    steps = (
        preload
        for preload in np.arange(0, brief.most_preload - step / 5, step)
        if not preload or abs(preload - brief.preload) > step / 50
    )
    return np.unique([0.0, *steps, brief.preload, brief.most_preload])


def set_to(assembly: Assembly, preload: float) -> tuple[Clutch, DetentClutch]:
    """The same clutch with its nut at another preload, in m."""
    assert assembly.clutch.spring is not None
    spring = assembly.clutch.spring.model_copy(update={"preload_deflection_mm": float(preload) / MM})
    clutch = assembly.clutch.model_copy(update={"spring": spring})
    return clutch, replace(assembly.model, spring=pressing_of(clutch, Findings(), 0.0).law)


def check_setting(assembly: Assembly, preload: float, findings: Findings) -> None:
    """Check the clutch and these same parts with the nut at a preload, in m."""
    clutch, model = set_to(assembly, preload)
    model = model.with_spring_times(1 + assembly.spring_tolerance)
    check_clutch(clutch, model, findings)
    given = assembly.layout.brief.loads
    check_parts(findings, assembly.layout, loads_of(model, given.radial_force, given.hub_torque, given.flange_torque))
    if isinstance(springs := assembly.layout.brief.springs, Discs):
        check_disc_preload(findings, preload, springs.least_preload)


def tightest_preload(assembly: Assembly) -> float:
    """The preload, in m, beyond which the springs have too little travel for the balls to lift."""
    brief = assembly.layout.brief
    return (brief.springs.most_deflection - brief.lift) * (1 - 1e-9)


def failed_check(assembly: Assembly, preload: float) -> str | None:
    """The check that fails worst at a preload."""
    check_setting(assembly, preload, findings := Findings())
    failed = [limit for limit in findings.limits if not limit.passed]
    return max(failed, key=lambda limit: limit.utilization).name if failed else None


def _safe_range(assembly: Assembly) -> tuple[float, float | None, str]:
    """The least and the greatest safe preload, and what limits the greatest. That is None if no preload is safe."""
    brief = assembly.layout.brief
    loosest, above = brief.springs.least_preload, tightest_preload(assembly)
    if isinstance(brief.springs, Coils):
        loosest = min(loosest, brief.preload)
    if above < loosest:
        return loosest, None, SPRING_TRAVEL
    starts = min(max(brief.preload, loosest), above), loosest, (loosest + above) / 2
    safe = next((preload for preload in starts if failed_check(assembly, preload) is None), None)
    if safe is None:
        return loosest, None, failed_check(assembly, starts[0]) or SPRING_TRAVEL
    # A loose setting can fail too, since the balls share a light load less evenly.
    return _last_safe(assembly, safe, loosest)[0], *_last_safe(assembly, safe, above)


def _last_safe(assembly: Assembly, safe: float, end: float) -> tuple[float, str]:
    """The last safe preload on the way from a safe one to the `end` of the springs' range, and what stops it there."""
    if (failed := failed_check(assembly, end)) is None:
        return end, SPRING_TRAVEL
    for _ in range(_HALVINGS):
        middle = (safe + end) / 2
        if (name := failed_check(assembly, middle)) is None:
            safe = middle
        else:
            end, failed = middle, name
    return safe, failed
