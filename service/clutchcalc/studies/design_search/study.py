"""The steps of a design search."""

from collections.abc import Sequence

import numpy as np

from clutchcalc.calculations import next_steps
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.models import Provenance, Verdict
from clutchcalc.calculations.core.operation import Figures, Headline, Table
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import counted
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.calculations.parts import ratings, sources
from clutchcalc.studies.core import chunks
from clutchcalc.studies.core.points import part_of
from clutchcalc.studies.design_search import _whole, designs, jams, pareto
from clutchcalc.studies.design_search.binding import binding_constraints
from clutchcalc.studies.design_search.clutches import join, size, take
from clutchcalc.studies.design_search.duty import duty_of
from clutchcalc.studies.design_search.models import DesignSearchRequest, DesignSearchResult
from clutchcalc.studies.design_search.search import Search, ball_circles
from clutchcalc.studies.design_search.sizes import DiscSize

MAX_COMBINATIONS = 2 * 10**9
COMBINATION_SECONDS = 1e-8
THIN_MARGIN_PERCENT = 2.0

PROVENANCE = Provenance(
    method="Every combination of the sizes, rated by ball-detent and by safety-overrunning's equilibrium method",
    status="ours",
    sources=[sources.SUDKE, sources.MALASHCHENKO, sources.SHIGLEY, sources.DIN_2092, sources.ISO_76],
    validation="Agrees with brute force on small spaces. The ratings behind it are not checked against measurements.",
)
JAM_PROVENANCE = Provenance(
    method="Every combination of the sizes rated by ball-detent, and a pool of the best run through an elastic jam",
    status="ours",
    sources=[sources.SUDKE, sources.BULGAKOV, sources.SHIGLEY, sources.ISO_76],
    validation="Each design is simulated, but not every candidate. The models are not checked against measurements.",
)


_WHOLE_PROVENANCE = Provenance(
    method="A seeded evolutionary search over the sizes of a whole clutch, each design built by clutch-assembly",
    status="ours",
    sources=[sources.DIN_2092, sources.SHIGLEY, sources.ISO_76],
    validation="Compared with a long random search. It is not checked against measurements.",
)


def plan(request: DesignSearchRequest) -> chunks.Plan:
    if request.bore_diameter_mm is not None:
        duty_of(request, Findings())
        return chunks.Plan(1, 1.0)
    search, sizes = Search(duty_of(request, Findings())), request.sizes
    if "helical" in (search.duty.spring_types or ()) and not size(search.springs.rows):
        detail = f"{request.spring_material} is made in none of these sizes. Use other sizes, or another material."
        raise Refusal.at("sizes.wire_diameters_mm", "inconsistent_inputs", detail)
    angles = sum(len(family.angles) for family in search.families)
    clutches = len(ball_circles(request)) * len(sizes.ball_diameters_mm) * len(sizes.ball_counts) * angles
    combinations = clutches * len(search.springs)
    if combinations > MAX_COMBINATIONS:
        detail = f"These sizes make {combinations:,} combinations, and the limit is {MAX_COMBINATIONS:,}. List fewer."
        raise Refusal.at("sizes", "too_many_points", detail)
    if request.drive_train:
        return jams.plan(search.duty, request.drive_train)
    return chunks.Plan(1, combinations * COMBINATION_SECONDS)


def run_chunk(request: DesignSearchRequest, index: int, tick: Tick) -> Json:
    if request.bore_diameter_mm is not None:
        found = _whole.requests_for(duty_of(request, Findings()), tick)
        return {"assemblies": [item.model_dump(mode="json", exclude_none=True) for item in found]}
    search = Search(duty_of(request, Findings()), part_of(tick, 0, 0.2 if request.drive_train else 1, 1))
    if request.drive_train:
        pool, turns = jams.pool(search), plan(request).chunks
        rows = jams.screen(search.families[0], take(pool, slice(index, None, turns)), part_of(tick, 0.2, 0.8, 1))
    else:
        rows = search.as_drawn(search.best())
    return {"candidates": {name: column.tolist() for name, column in rows.items()}}


def merge(request: DesignSearchRequest, outcomes: Sequence[Json], findings: Findings) -> Figures:
    if request.bore_diameter_mm is not None:
        return _whole_clutches(duty_of(request, findings), outcomes[0]["assemblies"], findings)
    search = Search(duty_of(request, findings), findings.tick)
    rows = join([{name: np.array(column) for name, column in item["candidates"].items()} for item in outcomes])
    if size(rows):  # The chunks of a job that version 0.1 began have helical springs, and no columns for discs.
        rows = {name: np.zeros(size(rows)) for name in ("discs", "bore", "cone")} | rows
    front = join(pareto.by_spring(jams.surviving(search.duty, rows) if request.drive_train else rows))
    found, binding = designs.shortlist(search, front), []
    if not found:
        jammed = bool(size(rows))
        binding = jams.binding_constraints(search.duty, rows) if jammed else binding_constraints(request, findings.tick)
        findings.warn(True, "no_design", "No clutch meets this duty. {hint}", hint=_hint(binding, jammed=jammed))
    _warn(search, found, findings)
    return {
        "designs": _whole.with_assemblies(search.duty, found, lambda share: findings.tick(1.0)),
        "pareto_count": size(front),
        "binding_constraints": binding,
        "provenance": JAM_PROVENANCE if request.drive_train else PROVENANCE,
    }


def _whole_clutches(duty: DesignSearchRequest, requests: Sequence[Json], findings: Findings) -> Figures:
    found = _whole.designs_of(duty, [ClutchAssemblyRequest.model_validate(request) for request in requests])
    binding = [] if found else _whole.binding_constraints(duty, findings.tick)
    hint = _hint(binding, jammed=False) if binding else "Check the torques, the friction, the speed and the bore."
    findings.warn(not found, "no_design", "No clutch meets this duty. {hint}", hint=hint)
    return {
        "designs": found,
        "pareto_count": len(found),
        "binding_constraints": binding,
        "provenance": _WHOLE_PROVENANCE,
    }


def _warn(search: Search, found: Sequence[Figures], findings: Findings) -> None:
    findings.warn(
        any(design["window_margin_percent"] < THIN_MARGIN_PERCENT for design in found),
        "thin_margin",
        "Some designs are within {margin:g} % of the window's edge, which wear and a spring's tolerance would use up. "
        "Run a tolerance study on the one you choose.",
        margin=THIN_MARGIN_PERCENT,
    )
    findings.warn(
        any(design["clutch_type"] == "safety_overrunning" for design in found) and len(search.families) > 1,
        "one_way_clutch",
        "The safety-overrunning designs drive one way only, and freewheel the other. If the drive reverses or brakes, "
        "search for ball detents alone.",
    )
    highest_peak = max((design["max_peak_torque_nm"] for design in found), default=0.0)
    findings.warn(
        search.duty.max_peak_torque_nm is None and highest_peak > search.duty.max_trip_torque_nm,
        "peak_above_window",
        "The window limits the torque at which the balls start to move. Some designs then pass up to {peak:.4g} N·m "
        "before they release. If the machine must never see more than {most:g} N·m, give that as max_peak_torque_nm.",
        peak=highest_peak,
        most=search.duty.max_trip_torque_nm,
    )
    findings.warn(
        search.duty.drive_train and "safety_overrunning" in search.duty.clutch_types,
        "jam_not_modelled",
        "The jam simulation does not model the safety-overrunning clutch, so only ball detents were searched.",
    )
    if (train := search.duty.drive_train) is not None:
        findings.warn(
            found,
            "limit_held_for_duration",
            "The limit is held for the {time:g} s that were simulated, before and after the release. Slipping is "
            "chaotic, and may pass more later or at a slightly different speed: stop the drive within that time, and "
            "run a tolerance study on the design's jam_simulation.",
            time=train.duration_s,
        )


def _hint(binding: Sequence[Figures], *, jammed: bool) -> str:
    if not binding and jammed:
        return (
            "Some hold the window, but none releases soundly in the jam. Check that the overload passes the trip "
            "torque within duration_s, or use a lower speed or a lighter moving half."
        )
    if not binding:
        return "Moving its limits even tenfold does not help. Widen `sizes`, or check the torques and the friction."
    lead = "Any one of these is enough:" if binding[0]["enough_alone"] else "Make all of these changes:"
    return " ".join([lead, *(item["message"] for item in binding)])


_COLUMNS = [
    *(
        "clutch_type",
        "ball_circle_diameter_mm",
        "ball_diameter_mm",
        "ball_count",
        "flank_angle_deg",
        "groove_angle_deg",
    ),
    *(f"spring.helical.{name}" for name in ("count", "wire_diameter_mm", "outer_diameter_mm", "active_coils")),
    *("spring.helical.free_length_mm", "spring.preload_deflection_mm", "outer_diameter_mm", "length_mm", "volume_cm3"),
    *("min_trip_torque_nm", "max_trip_torque_nm", "max_peak_torque_nm"),
    *("accuracy_coefficient", "peak_to_trip_ratio", "window_margin_percent", "first_release.peak_load_torque_nm"),
    *("max_load_torque_nm", "ball_size", "disc_name", "adjustment_percent"),
    *(f"spring.disc.{name}" for name in (*DiscSize.model_fields, "series_count")),
]


def table(result: DesignSearchResult) -> Table:
    """One row for each design."""
    return {path: [value_at(design, path) for design in result.designs] for path in _COLUMNS}


def verdict(result: DesignSearchResult) -> Verdict:
    if not result.designs:
        return Verdict(status="fail", summary=result.warnings[0].message)
    count, warned = len(result.designs), sum(bool(design.warnings) for design in result.designs)
    summary = f"{counted(count, 'design')} {'meets' if count == 1 else 'meet'} the duty, with every check passing."
    if warned:
        summary += f" {warned} of them {'has' if warned == 1 else 'have'} warnings to read."
    if result.warnings:
        summary += f" Read the search's {'warning' if len(result.warnings) == 1 else 'warnings'}."
    return Verdict(status="caution" if warned or result.warnings else "pass", summary=summary)


def headline(result: DesignSearchResult) -> list[Headline]:
    """The smallest design's figures, or else the least change that lets a design through."""
    if not result.designs:
        return [
            Headline(f"binding_constraints.{index}.needed", note="needed", named=item.field)
            for index, item in enumerate(result.binding_constraints)
        ]
    index = min(range(len(result.designs)), key=lambda index: result.designs[index].volume_cm3)
    names = ("outer_diameter_mm", "length_mm", "min_trip_torque_nm", "max_peak_torque_nm")
    return [Headline(f"designs.{index}.{name}", note=f"design {index + 1}, the smallest", named=name) for name in names]


LABELS = {name: text for name, text in ratings.LABELS.items() if not name.endswith("_torque_nm")} | {
    "min_trip_torque_nm": "Lowest trip torque",
    "max_trip_torque_nm": "Highest trip torque",
    "max_peak_torque_nm": "Highest peak torque",
    "min_adjustment_percent": "Least room to adjust",
    "adjustment_percent": "Room to adjust",
    "disc_name": "Standard disc",
    "pareto_count": "Designs that no other beats",
}

STUDY = chunks.study(
    name="design-search",
    title="Design search",
    summary="Buildable clutches, with their springs, that trip within a window over a whole range of friction.",
    request_model=DesignSearchRequest,
    result_model=DesignSearchResult,
    example={
        "min_trip_torque_nm": 40,
        "max_trip_torque_nm": 60,
        "speed_rpm": 300,
        "friction_min": 0.06,
        "friction_max": 0.1,
        "max_ball_circle_diameter_mm": 140,
    },
    plan=plan,
    run_chunk=run_chunk,
    merge=merge,
    table=table,
    verdict=verdict,
    headline=headline,
    labels=LABELS,
    next_steps=next_steps.of_design_search,
    working=Working(
        steps=[
            Relation(
                "The window",
                r"T_{low} \leq T_b(f_{min}) \leq T_b(f_{max}) \leq T_{high}",
                "Each design's own rating, with all of its checks",
                where="T_b: trip torque; f: friction; low, high: the window asked for",
            ),
            Relation(
                "The merits, each minimised",
                r"\frac{\pi}{4} D_o^2 L, \quad \frac{T_b(f_{max})}{T_b(f_{min})}, \quad \frac{T_p}{T_b}",
                "Size, and Malashchenko 2021, eq. 13 and 14",
                where="D_o, L: outer diameter and length; T_p: peak torque",
            ),
        ]
    ),
)
