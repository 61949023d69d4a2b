"""`trip-trace`: the trips in a transducer's log of torque over time."""

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clutchcalc.calculations.clutch_setting.models import MAX_PEAKS
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance, Verdict
from clutchcalc.calculations.core.operation import Figures, Headline, NextStep, Operation, Table
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import counted, quantity
from clutchcalc.calculations.core.working import Relation, Working
from clutchcalc.calculations.next_steps import to_calibration
from clutchcalc.calculations.parts import sources
from clutchcalc.calculations.parts.readings import verdict_of_warnings
from clutchcalc.calculations.parts.traces import Trip, TripTraceRequest, TripTraceResult
from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.bench.trips import QUICK_SUCCESSION_S, Found, Rules, find_trips

_OUTLINE_STRETCHES = 1000
_MOST_REJECTED = 100
_SLOW_ENOUGH_S = 0.1

LABELS = {
    "peak_sd_nm": "Standard deviation of the peaks",
    "clipped": "A transducer beyond its range",
    "close_trips": "Trips close together",
    "unlike_peaks": "Peaks of different sizes",
}

PROVENANCE = Provenance(
    method="Peaks that fall suddenly, with their height and the rise before them fitted by least squares",
    status="ours",
    sources=[sources.BORYS],
    validation="Checked on simulated logs with noise, drift, ripple and ratcheting. Not checked on a measured log.",
)

_REJECTIONS = {
    "start": {"reason": "too_low", "ordinary": "start"},
    "stop": {"reason": "slow_release", "ordinary": "stop"},
}
"""A machine's ordinary starts and stops, under the reasons that every program knows."""


def evaluate(request: TripTraceRequest, findings: Findings) -> Figures:
    time, logged = times_of(request), np.array(request.torque_nm)
    working = None if request.source is None else request.source == "machine"
    rules = Rules(
        request.min_peak_torque_nm, request.min_pause_s, request.max_release_s, request.zero == "rests", working
    )
    found = find_trips(time, logged, rules)
    zero = np.zeros_like(logged) if found.zero is None else found.zero
    peaks = np.array([trip.height for trip in found.trips])
    _note_assumptions(request, found, findings)
    _warn(request, found, time, findings)
    rejected = sorted(found.rejected, key=lambda item: -item[0].height)[:_MOST_REJECTED]
    kept = _outline(logged)
    figures = {
        "trip_count": len(peaks),
        "peak_sd_nm": peaks.std(ddof=1) if len(peaks) > 1 else None,
        "sample_count": len(logged),
        "duration_s": time[-1] - time[0],
        "noise_nm": found.noise,
        "drift_nm": np.ptp(zero),
        "trips": [
            {
                "time_s": trip.time,
                "peak_torque_nm": trip.height,
                "direction": "positive" if trip.sign > 0 else "negative",
                "zero_nm": zero[trip.index],
                "later_peak_count": trip.followers,
                "kind": trip.cause and trip.cause.kind,
                "rise_time_s": trip.rise,
                "running_torque_nm": trip.cause and trip.cause.running,
            }
            for trip in found.trips
        ],
        "rejected_peaks": [
            {"time_s": peak.time, "torque_nm": logged[peak.index]} | _REJECTIONS.get(reason, {"reason": reason})
            for peak, reason in sorted(rejected, key=lambda item: item[0].time)
        ],
        "outline": {"time_s": time[kept].tolist(), "torque_nm": logged[kept].tolist(), "zero_nm": zero[kept].tolist()},
        "provenance": PROVENANCE,
    }
    if len(peaks):
        figures |= {
            "mean_peak_torque_nm": peaks.mean(),
            "min_peak_torque_nm": peaks.min(),
            "max_peak_torque_nm": peaks.max(),
        }
    return figures


def times_of(request: TripTraceRequest) -> Vector:
    """The time of each sample. Samples that share a rounded time are spread evenly up to the next."""
    count = len(request.torque_nm)
    if request.sample_rate_hz is not None and request.time_s is None:
        return (request.start_time_s or 0.0) + np.arange(count, dtype=float) / request.sample_rate_hz
    if request.time_s is None or request.sample_rate_hz is not None or request.start_time_s is not None:
        raise Refusal.at("time_s", "invalid_request", "Give either time_s, or sample_rate_hz with any start_time_s.")
    if len(request.time_s) != count:
        detail = f"There are {len(request.time_s)} times for {count} samples. Give one time for each sample."
        raise Refusal.at("time_s", "invalid_request", detail)
    time = np.array(request.time_s)
    steps = np.diff(time)
    if (steps < 0).any() or not steps.any():
        detail = "The times must rise from one sample to the next. Give one recording at a time."
        raise Refusal.at(f"time_s.{(steps < 0).argmax() + 1}", "invalid_request", detail)
    fresh = np.concatenate([[0], np.flatnonzero(steps) + 1])
    end = time[-1] + (count - fresh[-1]) * (time[-1] - time[0]) / fresh[-1]
    return np.interp(np.arange(count), [*fresh, count], [*time[fresh], end]) if len(fresh) < count else time


def _outline(torque: Vector) -> NDArray[np.intp]:
    """The indices of the highest and the lowest sample in each short stretch."""
    size = -(-len(torque) // _OUTLINE_STRETCHES)
    stretches = np.pad(torque, (0, -len(torque) % size), mode="edge").reshape(-1, size)
    picks = np.array([stretches.argmin(axis=1), stretches.argmax(axis=1)]) + size * np.arange(len(stretches))
    return np.unique([0, *picks.ravel(), len(torque) - 1])


def _note_assumptions(request: TripTraceRequest, found: Found, findings: Findings) -> None:
    if request.min_peak_torque_nm is None:
        findings.assume("min_peak_torque_nm", found.least_peak, "a fifth of the highest peak, or else above the noise")
    if request.source is None:
        shown = "a" if found.working else "no"
        findings.assume(
            "source", "machine" if found.working else "bench", f"since the log shows {shown} running torque"
        )
    if request.zero == "rests" and found.zero is None:
        findings.assume("zero", "as logged", "since the log has no rests near zero from which to measure drift")
    elif "zero" not in request.model_fields_set:
        findings.assume("zero", "the level at rest", "so that drift is removed from the peaks")
    if found.glitches:
        findings.assume("glitches", found.glitches, "each one or two samples long, and left out as electrical faults")


def _warn(request: TripTraceRequest, found: Found, time: Vector, findings: Findings) -> None:
    trips = found.trips
    findings.warn(
        not trips,
        "no_trips",
        "No peak of at least {least:.3g} N·m rises gradually and falls suddenly. If the chart shows trips, set "
        "min_peak_torque_nm below them, or max_release_s above the time that they take to fall.",
        least=found.least_peak,
    )
    missed = [peak for peak, reason in found.rejected if reason in ("slow_release", "cut_off")]
    findings.warn(
        bool(trips and missed),
        "peaks_not_counted",
        "Not counted, since the torque fell slowly or the log ended: {count}, the first at {time:.5g} s. If the clutch "
        "did trip there, set max_release_s.",
        count=counted(len(missed), "peak"),
        time=missed[0].time if missed else 0,
    )
    if not trips:
        return
    peaks, places = np.array([trip.height for trip in trips]), np.array([trip.index for trip in trips])
    offset = 0.0 if found.zero is None else float(np.abs(found.zero).min())
    findings.warn(
        offset > 0.05 * peaks.mean() and "zero" not in request.model_fields_set,
        "zero_offset",
        "At rest the log reads {offset:.3g} N·m or more, which is taken off each peak as the transducer's offset. If "
        "that is a real running torque, the peaks are too low: set zero to logged.",
        offset=offset,
    )
    findings.warn(
        request.min_pause_s is None and bool((np.diff(time[places]) < QUICK_SUCCESSION_S).any()),
        "close_trips",
        "Some trips are less than {pause:g} s apart. If they are one overload that ratchets, set min_pause_s.",
        pause=QUICK_SUCCESSION_S,
    )
    samples = np.median([trip.rise for trip in trips]) * (len(time) - 1) / (time[-1] - time[0])
    findings.warn(
        samples < 50,
        "coarse_sampling",
        "Loading takes only {samples:.0f} samples, so a peak may be up to {share:.0f} % higher than was logged. "
        "Sample faster, or load more slowly.",
        samples=samples,
        share=100 / max(samples, 1),
    )
    held = [np.count_nonzero(found.torque[max(index - 10, 0) : index + 11] == found.torque[index]) for index in places]
    findings.warn(
        found.noise > 0
        and any(
            count > 8 and abs(found.torque[index]) == np.abs(found.torque).max()
            for count, index in zip(held, places, strict=True)
        ),
        "clipped",
        "The log stays at exactly {top:.4g} N·m at a peak, so the transducer is probably beyond its range and the "
        "true peak is higher. Use a wider range.",
        top=np.abs(found.torque).max(),
    )
    findings.warn(
        peaks.max() > 1.4 * peaks.min(),
        "unlike_peaks",
        "The peaks run from {low:.3g} to {high:.3g} N·m. If the setting was changed during the log, divide the trips "
        "by setting before you take statistics or calibrate.",
        low=peaks.min(),
        high=peaks.max(),
    )


def verdict(result: TripTraceResult) -> Verdict:
    if result.mean_peak_torque_nm is None:
        return Verdict(status="caution", summary="No trip was found in the log.")
    peak = quantity(result.mean_peak_torque_nm, "peak_torque_nm")
    kinds = Counter(trip.kind.replace("_", " ") for trip in result.trips if trip.kind)
    told = f" ({', '.join(counted(count, kind) for kind, count in kinds.items())})" if kinds else ""
    found = (
        f"Found {counted(result.trip_count, 'trip')}{told}, with a {'mean ' * (result.trip_count > 1)}peak of {peak}."
    )
    return verdict_of_warnings(result, f"{found} Check them on the chart.", LABELS)


def next_steps(result: TripTraceResult) -> list[NextStep]:
    """On to the statistics, and to a calibration, a setting and a jam of a clutch and machine yet to be described."""
    if not result.trips:
        return []
    directions: dict[str, list[float]] = {}
    for trip in result.trips:
        directions.setdefault(trip.direction, []).append(float(f"{trip.peak_torque_nm:.6g}"))
    series = [{"name": f"{name.capitalize()} peaks", "torques_nm": peaks} for name, peaks in directions.items()]
    return [
        NextStep("Statistics of the peaks", "bench-statistics", {"series": series}),
        to_calibration("Calibrate on the peaks", series),
        _setting(result.trips),
        *_jam(result.trips),
    ]


def _setting(trips: list[Trip]) -> NextStep:
    """A sudden trip overshoots the torque that the nut sets, so the slow ones are taken if there are any."""
    forwards = [trip for trip in trips if trip.direction == trips[-1].direction]
    slow = [trip for trip in forwards if (trip.rise_time_s or 0) >= _SLOW_ENOUGH_S] or forwards
    peaks = [float(f"{trip.peak_torque_nm:.6g}") for trip in slow[-MAX_PEAKS:]]
    return NextStep("Set the clutch", "clutch-setting", {"peak_torques_nm": peaks})


def _jam(trips: list[Trip]) -> list[NextStep]:
    """The steepest jam as a load that goes on rising at its rate, to twice the peak at which the clutch let go."""
    jams = [
        ((trip.peak_torque_nm - trip.running_torque_nm) / trip.rise_time_s, trip.running_torque_nm, trip.peak_torque_nm)
        for trip in trips
        if trip.kind == "jam" and trip.running_torque_nm and trip.rise_time_s
    ]
    if not jams:
        return []
    rate, running, peak = max(jams)
    added = 2 * peak - running
    overload = {"added_torque_nm": float(f"{added:.4g}"), "rise_time_s": float(f"{added / rate:.4g}")}
    request = {"machine": {"load": {"torque_nm": float(f"{running:.4g}")}}, "events": [{"overload": overload}]}
    return [NextStep("Protect the machine from this jam", "machine-protection", request)]


def table(result: TripTraceResult) -> Table:
    """One row for each trip."""
    return {name: [getattr(trip, name) for trip in result.trips] for name in Trip.model_fields}


def _example() -> dict[str, Any]:
    """Made up: four trips of about 12 N·m, each followed by ringing, on a zero that drifts."""
    time = np.arange(800) / 100
    since, peaks = time % 2 - 1.2, np.array([12.4, 12.1, 12.6, 12.3])[(time // 2).astype(int)]
    shape = np.where(since <= 1e-9, np.maximum(1 + since / 0.7, 0), -0.4 * np.exp(-12 * since) * np.sin(50 * since))
    return {
        "sample_rate_hz": 100,
        "torque_nm": (peaks * shape + 0.04 * time + 0.03 * np.sin(1e3 * time**2)).round(2).tolist(),
    }


WORKING = Working(
    steps=[
        Relation(
            "Noise",
            r"\sigma = \frac{Q_1(|T_{i-1} - 2 T_i + T_{i+1}|)}{0.3186 \sqrt{6}}",
            "Derived for clutchcalc",
            where="T: the samples; Q: their lower quartile",
        ),
        Relation(
            "Peak torque",
            r"T_p = \max_t |\hat{T}(t) - T_0(t)|",
            "Derived for clutchcalc",
            where="T with a hat: the least-squares fit to the samples near the top; T with 0: the zero, from the rests",
        ),
    ]
)

CALCULATION = Operation(
    name="trip-trace",
    title="Trips in a torque log",
    summary="The time and peak torque of each trip in a log, and whether a start, a jam or an overload caused it.",
    group="bench",
    request_model=TripTraceRequest,
    result_model=TripTraceResult,
    example=_example(),
    evaluate=evaluate,
    working=WORKING,
    table=table,
    broadcasts=False,
    seconds=lambda request: 2e-3 + 1e-6 * len(request.torque_nm),
    verdict=verdict,
    headline=[Headline("trip_count", "Trips"), "mean_peak_torque_nm", "min_peak_torque_nm", "max_peak_torque_nm"],
    labels=LABELS,
    next_steps=next_steps,
)
