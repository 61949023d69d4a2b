"""From the search's candidates to the designs that it returns."""

from collections.abc import Mapping

from clutchcalc.calculations.core.operation import Figures
from clutchcalc.studies.design_search import jams, pareto
from clutchcalc.studies.design_search.clutches import Family, Rows, size
from clutchcalc.studies.design_search.search import Search
from clutchcalc.studies.design_search.springs import length_mm

MERITS = ("size", "accuracy", "peak_to_trip_ratio")


def shortlist(search: Search, front: Rows) -> list[Figures]:
    """The chosen few of a Pareto set, ball detents first."""
    if not size(front):
        return []
    grades, chosen = pareto.grades(front), []
    for index in sorted(pareto.spread(front, search.duty.max_designs), key=lambda index: front["family"][index]):
        row = {name: column[index].item() for name, column in front.items()}
        merits = [merit for merit, grade in zip(MERITS, grades, strict=True) if grade[index] == grade.min()]
        family = search.families[int(row["family"])]
        jam = jams.figures(family, row, search.tick) if search.duty.drive_train else {}
        chosen.append(_design(family, row) | jam | {"best_for": merits})
    return chosen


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
        "length_mm": length_mm(row),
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
        "clutch": family.tracked(row, nominal.friction) if family.kind == "ball_detent" else None,
    }
