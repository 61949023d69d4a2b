"""The steps of a calibration. A fit is one sequence of work, so its job has one chunk."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations, count
from typing import Any

import numpy as np
from scipy.special import stdtrit

from clutchcalc.calculations import next_steps
from clutchcalc.calculations.core.findings import Findings, Tick, no_tick
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.operation import Figures, Table
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import UNITS
from clutchcalc.calculations.core.wording import in_sentence, label, listed, quantity
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.physics.arrays import Array
from clutchcalc.studies.calibration import fitting, summary
from clutchcalc.studies.calibration.experiment import Experiment, starting_values
from clutchcalc.studies.calibration.models import OUTPUTS, CalibrationRequest, CalibrationResult
from clutchcalc.studies.core import chunks
from clutchcalc.studies.core.base import Subject, symbol_at, unit_at
from clutchcalc.studies.core.points import check_shape, part_of, seconds_a_point

TYPICAL_STEPS = 10
MAX_INFLATION = 10.0
SIGNIFICANCE = 0.05


def plan(request: CalibrationRequest) -> chunks.Plan:
    subject, fields = Subject.of(request.base), [item.field for item in request.fit]
    subject.check_fields(fields, "fit.{}.field")
    if request.measured == "trip" and "peak" in request.output:
        detail = f"{request.output} is a peak, not a trip torque. Leave out `output`, or set `measured` to peak."
        raise Refusal.at("measured", "invalid_request", detail)
    subject.check_outputs([request.output], "output")
    if unit_at(request.output) is not UNITS["nm"]:
        raise Refusal.at("output", "invalid_request", "The readings are torques. Name an output that ends in _nm.")
    for index, item in enumerate(request.measurements):
        at = f"measurements.{index}.settings"
        subject.check_fields([setting.field for setting in item.settings], at + ".{}.field")
        for place, setting in enumerate(item.settings):
            if setting.field in fields:
                detail = f"{setting.field} is being fitted, so it cannot be set. Leave it out here or in `fit`."
                raise Refusal.at(f"{at}.{place}.field", "invalid_request", detail)
    experiment = Experiment.of(request)
    ranges = zip(fields, *experiment.bounds, experiment.typical_sizes, strict=True)
    for index, (path, low, high, size) in enumerate(ranges):
        field = subject.field(path)
        if field.whole:
            detail = f"{path} is a count, which cannot be fitted. Sweep it instead."
            raise Refusal.at(f"fit.{index}.field", "invalid_request", detail)
        if high - low <= 1e-9 * max(abs(high), size):
            detail = f"This leaves {path} no room. Use a low below high, within {field.number.low:g} to "
            raise Refusal.at(f"fit.{index}", "invalid_request", f"{detail}{field.number.high:g}.")
    if len(experiment.readings()[0]) <= len(fields):
        detail = f"An interval needs more readings than fitted fields. Give at least {len(fields) + 1} readings."
        raise Refusal.at("measurements", "too_few_readings", detail)
    check_shape(subject, {path: column[0] for path, column in experiment.settings.items()})
    if subject.operation.broadcasts:
        starting_values(experiment, no_tick)
    each = seconds_a_point(
        subject, {path: (column.min(), column.max()) for path, column in experiment.settings.items()}
    )
    runs = chunks.Plan(TYPICAL_STEPS * (2 * len(fields) + 2) * experiment.size, each).check("measurements")
    return chunks.Plan(1, runs.seconds)


def run_chunk(request: CalibrationRequest, index: int, tick: Tick) -> Json:
    """The fit. If the kind of torque is a guess, also the values that the other kind would give."""
    fit = _fit(request, tick)
    if request.kind_is_guessed and (subject := Subject.of(request.base)).operation.broadcasts:
        with suppress(Refusal):
            subject.check_outputs([OUTPUTS["peak"]], "output")
            fit["if_peaks"] = _fit(request.model_copy(update={"output": OUTPUTS["peak"]}), part_of(tick, 1, 0, 1))[
                "values"
            ]
    return fit


def _fit(request: CalibrationRequest, tick: Tick) -> Json:
    experiment, calls = Experiment.of(request), count(1)

    def next_tick() -> Tick:
        """The number of steps is not known, so each takes a share of what is left."""
        left = (1 - 1 / TYPICAL_STEPS) ** next(calls)
        return part_of(tick, 1 - left, left / TYPICAL_STEPS, 1)

    def model(parameters: Array) -> Array:
        torques = experiment.run(parameters, next_tick()).outputs[request.output]
        # Where the clutch holds no torque at all, nothing would lead the fit back.
        return experiment.evened(np.where(torques > 0, torques, np.nan)).reshape(len(parameters), -1)

    start, (readings, setting) = starting_values(experiment, part_of(tick, 0, 0, 1)), experiment.readings()
    counts = np.bincount(setting).astype(float)
    sizes = experiment.typical_sizes
    scale = np.where(np.abs(start) > 1e-3 * sizes, np.abs(start), sizes)
    means = np.bincount(setting, experiment.evened(readings)) / counts
    problem = fitting.Problem(model, means, counts, start, *experiment.bounds, scale, experiment.step)
    values, converged = fitting.solve(problem)
    points = experiment.run(values[None], next_tick())
    return {
        "start": start.tolist(),
        "values": values.tolist(),
        "at_edge": problem.at_edge(values).tolist(),
        "converged": converged,
        "jacobian": problem.jacobian(values).tolist(),
        "fitted": points.outputs[request.output].tolist(),
        "warnings": {m.code: m.message(int(m.where.argmax())) for m in points.marks if m.kind == "warning"},
        "provenance": chunks.provenance_json(points),
    }


def merge(request: CalibrationRequest, outcomes: Sequence[Json], findings: Findings) -> Figures:
    experiment, [fit] = Experiment.of(request), outcomes
    (readings, setting), fitted = experiment.readings(), np.array(fit["fitted"])
    precision = fitting.precision_of(np.array(fit["jacobian"]), noise=experiment.step / 10)
    freedom = len(readings) - precision.rank
    misses = experiment.evened(readings) - experiment.evened(fitted)[setting]
    repeats = misses - (np.bincount(setting, misses) / np.bincount(setting))[setting]
    squares = float(misses @ misses)
    pure_squares = float(repeats @ repeats) if np.abs(repeats).max() > 1e-12 * np.abs(misses).max() else 0.0
    p_value = fitting.lack_of_fit(squares, pure_squares, len(readings), experiment.size, precision.rank)

    parameters = _parameters(experiment, fit, precision, np.sqrt(squares / freedom), freedom, findings)
    _note_the_kind(request, fit, findings)
    _judge(experiment.fields, precision, findings)
    findings.warn(
        p_value is not None and p_value < SIGNIFICANCE,
        "lack_of_fit",
        "The model misses the readings by more than their own scatter explains (p = {p:.2g}), so the intervals are "
        "too narrow to trust. Look at the residuals, and check the base's other fields.",
        p=p_value,
    )
    findings.warn(not fit["converged"], "not_converged", "The fit did not settle. Start from its values, or fit fewer.")
    for code, message in fit["warnings"].items():
        findings.warn(True, code, "With the fitted values: {message}", message=message)
    residuals = readings - fitted[setting]
    values = dict(zip(experiment.fields, fit["values"], strict=True))
    values |= experiment.subject.pressure_limits(findings, [*values, *experiment.settings])
    return {
        "parameters": parameters,
        "correlations": [
            {"field": a, "other_field": b, "correlation": precision.correlation[i, j]}
            for (i, a), (j, b) in combinations(enumerate(experiment.fields), 2)
            if precision.has_effect[i] and precision.has_effect[j]
        ],
        "measurements": [
            {"mean_nm": np.mean(item.torques_nm), "fitted_nm": fit, "residuals_nm": (item.torques_nm - fit).tolist()}
            for item, fit in zip(request.measurements, fitted[experiment.setting_of], strict=True)
        ],
        "reading_count": len(readings),
        "degrees_of_freedom": freedom,
        "residual_sd_nm": np.linalg.norm(residuals) / np.sqrt(freedom),
        "residual_sd_percent": 100 * np.linalg.norm(residuals / fitted[setting]) / np.sqrt(freedom),
        "lack_of_fit_p_value": p_value,
        "base": {experiment.subject.operation.key: with_values(experiment.subject.request, values)},
        "provenance": chunks.provenance_over("Least squares, with linearised Student's t intervals", outcomes),
    }


def _note_the_kind(request: CalibrationRequest, fit: Json, findings: Findings) -> None:
    is_peak = request.measured == "peak" and request.output == OUTPUTS["peak"]
    findings.assume("output", "the peak torque" if is_peak else None, "since the readings are peaks")
    if not request.kind_is_guessed:
        return
    findings.assume(
        "measured", "the trip torque", "since the request does not say whether the readings are trips or peaks"
    )
    others = zip(request.fit, fit["values"], fit.get("if_peaks") or fit["values"], strict=True)
    changes = [
        f"{in_sentence(label(item.field))} is {quantity(other, item.field, 3)}, not {quantity(value, item.field, 3)}"
        for item, value, other in others
        if abs(other - value) > 1e-3 * abs(value) + 1e-6
    ]
    findings.warn(
        changes,
        "trip_torque_assumed",
        "The readings were taken as trip torques, at which the balls first move. A peak-hold wrench or a transducer's "
        "log gives the higher peak torque, and then {changes}. Set `measured` to trip or peak.",
        changes=listed(changes) if changes else "",
    )


def _parameters(
    experiment: Experiment, fit: Json, precision: fitting.Precision, sd: float, freedom: int, findings: Findings
) -> list[Figures]:
    t = stdtrit(freedom, (1 + experiment.request.confidence) / 2)
    parameters = []
    for index, path in enumerate(experiment.fields):
        value, error = fit["values"][index], sd * precision.error_factor[index]
        parameter = {"field": path, "unit": symbol_at(path), "value": value, "start": fit["start"][index]}
        if precision.determined[index]:
            number = experiment.subject.field(path).number
            ends = np.clip([value - t * error, value + t * error], number.low, number.high)
            parameter |= {"standard_error": error, "low": ends[0], "high": ends[1]}
        parameters.append(parameter)
        given = experiment.subject.given(path)
        findings.warn(
            given not in (None, parameter["start"]),
            "base_outside_bounds",
            "The base has {path} = {given:.6g}, which the bounds in `fit` rule out. The fit started from {start:.6g}.",
            path=path,
            given=given,
            start=parameter["start"],
        )
        findings.warn(
            precision.has_effect[index] and fit["at_edge"][index],
            "at_bound",
            "{path} stopped at {value:.4g}, at its bound or where the clutch becomes impossible, so its interval does "
            "not hold. Widen the bound, or look for another field that is wrong.",
            path=path,
            value=round(value, 6),
        )
    return parameters


def _judge(fields: Sequence[str], precision: fitting.Precision, findings: Findings) -> None:
    names = np.array(fields)
    findings.warn(
        not precision.has_effect.all(),
        "no_effect",
        "The torque does not depend on {fields} here, so the readings say nothing of it. Leave it out of `fit`.",
        fields=" or ".join(names[~precision.has_effect]),
    )
    tangled = precision.has_effect & (~precision.determined | (precision.inflation > MAX_INFLATION))
    if tangled.sum() == 1:
        tangled[np.argsort(np.abs(precision.correlation[tangled.argmax()]))[-2:]] = True
    findings.warn(
        tangled.any(),
        "not_identifiable",
        "The readings cannot tell {fields} apart: a change in one is made up by the others, and many other values fit "
        "as well. Measure one of them directly, or add readings at settings where they act differently.",
        fields=" and ".join(names[tangled]),
    )


def table(result: CalibrationResult) -> Table:
    """One row for each reading."""
    experiment = Experiment.of(result.inputs)
    readings, setting = experiment.readings()
    pairs = [(item.fitted_nm, residual) for item in result.measurements for residual in item.residuals_nm]
    columns: dict[str, Any] = {path: column[setting].tolist() for path, column in experiment.settings.items()}
    fitted, residuals = zip(*pairs, strict=True)
    return columns | {"measured_nm": readings.tolist(), "fitted_nm": fitted, "residual_nm": residuals}


def _at(spring_force_n: float, *torques_nm: float) -> Json:
    return {"settings": [{"field": "spring_force_n", "value": spring_force_n}], "torques_nm": list(torques_nm)}


STUDY = chunks.study(
    name="calibration",
    title="Calibration",
    summary="Friction, or any other fields, fitted to measured trip or peak torques, with confidence intervals.",
    request_model=CalibrationRequest,
    result_model=CalibrationResult,
    example={
        "base": {
            "ball_detent": {
                "ball_circle_diameter_mm": 90,
                "ball_diameter_mm": 14,
                "ball_count": 6,
                "flank_angle_deg": 45,
                "friction": 0.08,
                "spring_force_n": 200,
                "spring_rate_n_per_mm": 20,
                "edge_radius_mm": 3,
            }
        },
        "fit": [{"field": "friction"}],
        "measured": "trip",
        "measurements": [  # Made up: the model at a friction of 0.11, with scatter added.
            _at(100, 6.7, 6.3, 6.6, 6.6),
            _at(200, 13.1, 12.7, 13.1, 12.8),
            _at(300, 19.3, 19.8, 19.6, 19.5),
        ],
    },
    plan=plan,
    run_chunk=run_chunk,
    merge=merge,
    table=table,
    verdict=summary.verdict,
    headline=summary.headline,
    labels=summary.LABELS,
    next_steps=next_steps.of_calibration,
    working=Working(
        steps=[
            Relation(
                "The fit",
                r"\hat{p} = \arg\min_p \sum_i [T_i - T(x_i, p)]^2",
                "Least squares",
                where="p: the fitted fields; x, T: the settings and torque of each reading",
            ),
            Relation(
                "Confidence interval",
                r"\hat{p}_j \pm t_{n-k}\, s \sqrt{[(J^T J)^{-1}]_{jj}}",
                "Student's t, with the model linearised at the fit",
                where="n readings, k fields; s: residual standard deviation; J: the Jacobian",
            ),
        ]
    ),
)
