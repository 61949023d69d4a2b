"""Carrying a result into the next calculation: from a duty to a design, to its rating, to a jam.

Each function here is an operation's `next_steps`. They work on requests as JSON, so that operations can lead to each
other without importing each other.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from clutchcalc.calculations.core.assumptions import as_given
from clutchcalc.calculations.core.operation import NextStep
from clutchcalc.calculations.parts.detents import FaceDetent

Json = dict[str, Any]

RUNNING_LOAD_SHARE = 0.5
"""A placeholder for the running load, as a share of the trip torque."""
TRIP_WINDOW = 1.5
"""A placeholder for the highest trip torque, over the lowest."""

_JAM_BALL_CIRCLE_MM = 120
_JAM_MACHINE = {
    "drive.speed_rpm": (100, 0),
    "drive.inertia_kg_m2": (40, 0),
    "drive.half_inertia_kg_m2": (0.0157, 5),
    "drive.stiffness_nm_per_rad": (1600, 0),
    "load.half_inertia_kg_m2": (0.00925, 5),
    "load.stiffness_nm_per_rad": (1600, 0),
    "clutch.moving_mass_kg": (10, 3),
}
"""A made-up machine for a clutch of that ball circle: each value, and the power of size that it grows by."""
_RATING_FIELDS = {*FaceDetent.model_fields, "seat", "flank_angle_deg", "groove_depth_mm"}
_READINGS_A_MEASUREMENT = 1000


def of_drive_duty(result: Any) -> list[NextStep]:
    least = _rounded(result.design_torque_nm * 1.0005, 4)  # Rounded up, so that it is never under the duty.
    most = min(_rounded(TRIP_WINDOW * least, 3), result.inputs.permissible_torque_nm or float("inf"))
    made_up = {
        "max_trip_torque_nm": max(most, least),
        "friction_min": 0.06,
        "friction_max": 0.14,
        "max_ball_circle_diameter_mm": min(max(_rounded(30 * least ** (1 / 3), 2), 40), 1000),
    }
    known = {"min_trip_torque_nm": least, "speed_rpm": result.inputs.speed_rpm}
    return [NextStep("Find a clutch for this duty", "design-search", known | made_up, list(made_up))]


def of_ball_detent_design(result: Any) -> list[NextStep]:
    given = as_given(result)
    helical = given["spring"] | {
        "free_length_mm": _rounded(result.free_length_mm, 6),
        "count": given["ball_count"],
        "guided": result.inputs.springs_guided,
    }
    spring = {"helical": helical, "preload_deflection_mm": _rounded(result.preload_deflection_mm, 6)}
    rating = {name: value for name, value in given.items() if name in _RATING_FIELDS} | {"spring": spring}
    steps = [NextStep("Rate this design", "ball-detent", rating)]
    if result.clutch is not None:
        steps.append(_jam(_clutch_of(result), result.design_torque_nm, {"drive.speed_rpm": given["speed_rpm"]}))
    return steps


def of_ball_detent(result: Any) -> list[NextStep]:
    if result.clutch is None:
        return []
    clutch = _clutch_of(result)
    return [_jam(clutch, result.trip_torque_nm, {}), _curve(clutch)]


def of_torque_curve(result: Any) -> list[NextStep]:
    return [_jam(as_given(result)["clutch"], result.trip_torque_nm, {})]


def of_jam_simulation(result: Any) -> list[NextStep]:
    return [_curve(as_given(result)["clutch"])]


def of_bench_statistics(result: Any) -> list[NextStep]:
    return [to_calibration("Calibrate a clutch on them", _json(result.inputs)["series"])]


def to_calibration(label: str, series: Sequence[Json]) -> NextStep:
    """A calibration on the `series` of a bench test. The clutch is left empty, since only the user knows it.

    Settings that differ are taken for spring forces, which is marked as a placeholder.
    """
    differ = len({item.get("setting") for item in series}) > 1
    measurements = []
    for item in series:
        setting = {"field": "spring_force_n", "value": item.get("setting")}
        shared = {"settings": [setting]} if differ and "setting" in item else {}
        for start in range(0, len(item["torques_nm"]), _READINGS_A_MEASUREMENT):
            measurements.append(shared | {"torques_nm": item["torques_nm"][start : start + _READINGS_A_MEASUREMENT]})
    request: Json = {"base": {"ball_detent": {}}, "measurements": measurements}
    if all(item.get("name", "").endswith(" peaks") for item in series):
        request["measured"] = "peak"
    guessed = [f"measurements.{at}.settings.0.field" for at, item in enumerate(measurements) if "settings" in item]
    return NextStep(label, "calibration", request, guessed)


def of_calibration(result: Any) -> list[NextStep]:
    return [_rating("Rate the calibrated clutch", result.base)]


def of_design_search(result: Any) -> list[NextStep]:
    steps = []
    for index, design in enumerate(result.designs):
        steps.append(_rating("Rate", design.base, index))
        if design.jam_simulation is not None:
            steps.append(NextStep("Jam", "jam-simulation", _json(design.jam_simulation), design=index))
        elif design.clutch is not None and result.inputs.speed_rpm > 0:
            jam = _jam(_json(design.clutch), design.min_trip_torque_nm, {"drive.speed_rpm": result.inputs.speed_rpm})
            steps.append(NextStep("Jam", jam.operation, jam.request, jam.placeholders, index))
        if design.overrunning_assembly is not None:
            request = _json(design.overrunning_assembly)
            steps.append(NextStep("Whole clutch of this type", "overrunning-assembly", request, design=index))
        if design.assembly is not None:
            own = design.clutch is not None and design.clutch.spring == design.assembly.clutch.spring
            label = "Assembly" if own else "Whole detent for this window"
            steps.append(NextStep(label, "clutch-assembly", _json(design.assembly), design=index))
    return steps


def _rating(label: str, base: Any, design: int | None = None) -> NextStep:
    """The step to the calculation that a study's `base` holds."""
    ((key, request),) = _json(base).items()
    return NextStep(label, key.replace("_", "-"), request, design=design)


def _clutch_of(result: Any) -> Json:
    """A rating's whole `clutch`, with what the rating assumed left open again."""
    clutch = result.clutch.model_dump(mode="json", exclude_none=True, exclude_defaults=True)
    assumed = {item.field for item in result.assumptions or []}
    return {name: value for name, value in clutch.items() if name not in assumed}


def _curve(clutch: Json) -> NextStep:
    return NextStep("Torque curve", "torque-curve", {"clutch": clutch})


def _jam(clutch: Json, trip_torque: float, known: Mapping[str, float]) -> NextStep:
    """A jam of this clutch. What is not known of the machine is made up, and scaled to the clutch as a solid."""
    scale = clutch["ball_circle_diameter_mm"] / _JAM_BALL_CIRCLE_MM
    made_up = {
        path: max(_rounded(value * scale**power, 2), 1e-3 if power == 3 else 1e-9)
        for path, (value, power) in _JAM_MACHINE.items()
        if path not in known and path.removeprefix("clutch.") not in clutch
    } | {"load.torque_nm": _rounded(RUNNING_LOAD_SHARE * trip_torque, 2)}
    request: Json = {"duration_s": 0.5, "clutch": dict(clutch)}
    for path, value in (made_up | dict(known)).items():
        side, name = path.split(".")
        request.setdefault(side, {})[name] = value
    return NextStep("Simulate a jam", "jam-simulation", request, list(made_up))


def _json(model: Any) -> Json:
    return dict(model.model_dump(mode="json", exclude_none=True))


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
