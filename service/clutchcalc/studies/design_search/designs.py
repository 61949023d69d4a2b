"""From the search's candidates to the designs that it returns."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from clutchcalc.calculations.core.operation import Figures
from clutchcalc.studies.design_search import pareto
from clutchcalc.studies.design_search.clutches import Family, Rows, join, size, take
from clutchcalc.studies.design_search.search import Search
from clutchcalc.studies.design_search.springs import volume_cm3

MERITS = ("size", "accuracy", "peak_to_trip_ratio")


def as_drawn(search: Search, rows: Rows) -> Rows:
    """The candidates with their preloads rounded to four digits, and rated again."""
    if not size(rows):
        return rows
    rows = rows | {"preload": np.array([float(f"{preload:.4g}") for preload in rows["preload"]])}
    rows["volume"] = volume_cm3(rows["outer"], _length(rows))
    families = enumerate(search.families)
    return join([search.rated(family, take(rows, rows["family"] == index), slack=0) for index, family in families])


def shortlist(search: Search, front: Rows) -> list[tuple[dict[str, float], Figures]]:
    """The chosen few of a Pareto set, each as a candidate and as a design."""
    if not size(front):
        return []
    grades, chosen = pareto.grades(front), []
    for index in sorted(pareto.spread(front, search.duty.max_designs), key=lambda index: front["family"][index]):
        row = {name: column[index].item() for name, column in front.items()}
        merits = [merit for merit, grade in zip(MERITS, grades, strict=True) if grade[index] == grade.min()]
        chosen.append((row, _design(search.families[int(row["family"])], row) | {"best_for": merits}))
    return chosen


def _length(rows: Mapping[str, Any]) -> Any:
    return rows["ball"] + rows["free_length"] - rows["preload"]


def _design(family: Family, row: Mapping[str, float]) -> Figures:
    """Every figure comes from single requests to the rating, as a caller who checks the design would send them."""
    duty, operation = family.duty, family.operation
    middle = round((duty.friction_min + duty.friction_max) / 2, 12)
    frictions = duty.friction_min, min(max(middle, duty.friction_min), duty.friction_max), duty.friction_max
    low, nominal, high = (operation.parse(family.request(row, friction)) for friction in frictions)
    lowest, highest = operation.run(low), operation.run(high)
    margins = 1 - duty.min_trip_torque_nm / lowest.trip_torque_nm, duty.max_trip_torque_nm / highest.trip_torque_nm - 1
    geometry = {"ball_circle_diameter_mm", "ball_diameter_mm", "ball_count", "flank_angle_deg", "groove_angle_deg"}
    sizes: Figures = nominal.model_dump(include=geometry)
    return sizes | {
        "clutch_type": family.kind,
        "spring": nominal.spring,
        "spring_force_n": highest.spring_force_n,
        "spring_rate_n_per_mm": row["springs"] * row["rate"],
        "outer_diameter_mm": row["outer"],
        "length_mm": _length(row),
        "volume_cm3": row["volume"],
        "min_trip_torque_nm": lowest.trip_torque_nm,
        "max_trip_torque_nm": highest.trip_torque_nm,
        "max_peak_torque_nm": highest.peak_torque_nm,
        "accuracy_coefficient": highest.accuracy_coefficient,
        "peak_to_trip_ratio": highest.peak_torque_nm / highest.trip_torque_nm,
        "window_margin_percent": 100 * min(margins),
        "checks": highest.checks,
        "warnings": list({warning.code: warning for warning in lowest.warnings + highest.warnings}.values()),
        "base": {family.kind: nominal},
    }
