"""Against how hard a jam a limiter protects: the fastest stop that it passes, together with every slower one."""

from collections.abc import Iterator, Sequence
from math import degrees

from clutchcalc.calculations.core.findings import Tick
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.simulation._carried import named_for
from clutchcalc.studies.machine_protection._appraisal import RESERVE, Appraisal
from clutchcalc.studies.machine_protection._duty import SLOWEST_STOP_S
from clutchcalc.studies.machine_protection._trials import PERTURBED_RUNS, Run, Sampler, Trial, run_of

_DECADE = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
_RUNGS = [stop for power in range(-3, 1) for step in _DECADE if (stop := round(step * 10**power, 6)) < SLOWEST_STOP_S]
"""The stop times that are tried, from 1 ms up: ISO 3's preferred numbers."""
_REACH = 2.5
"""A stop is confirmed by runs from it up to this many times it."""


def safe_stop_of(appraisal: Appraisal, tick: Tick) -> Figures:
    """The fields of a design that tell its fastest safe stop. There are none if no event is a jam."""
    duty, runs = appraisal.duty, list(appraisal.runs)
    if not duty.jams or not runs:
        return {}
    stated, sampler, safe = (
        max(duty.jams.values()),
        Sampler(duty, appraisal.limiter.levels, appraisal.limiter.shapes, stream=1),
        None,
    )

    def holds(stop: float, *, complete: bool = False) -> bool:
        return appraisal.with_runs(_from(stop, runs), complete=complete).protects

    for stop in sorted({*_RUNGS, SLOWEST_STOP_S, stated}):
        if stop == stated and appraisal.protects:
            safe = stop
            break
        if not holds(stop):
            continue
        for trial in _confirming(appraisal, sampler, runs, stop, stated if stop < stated else SLOWEST_STOP_S):
            runs.append(run_of(duty, appraisal.limiter, trial, tick))
            if (1 + RESERVE) * appraisal.utilization_of(runs[-1].peaks) > 1 or runs[-1].crushed:
                break
        if holds(stop, complete=True):
            safe = stop
            break
    return {"stops": _curves(appraisal, runs)} | ({} if safe is None else _as_turn(appraisal, runs, safe))


def _from(stop: float, runs: Sequence[Run]) -> list[Run]:
    """The runs that are not jams faster than this."""
    return [run for run in runs if (run.trial.stop_time or stop) >= stop]


def _confirming(
    appraisal: Appraisal, sampler: Sampler, runs: Sequence[Run], stop: float, end: float
) -> Iterator[Trial]:
    """Every place at this stop, the worst so far first, then runs near the worst, and on to slower stops."""
    high = appraisal.limiter.levels.high

    def worst_first(among: Sequence[Run]) -> list[Run]:
        return sorted((run for run in among if run.trial.event.jam), key=appraisal.severity, reverse=True)

    for case in dict.fromkeys(run.trial.case for run in worst_first(runs)):
        yield sampler.plain(case, high, stop)
    yield from sampler.far_ends(stop)
    for _ in range(PERTURBED_RUNS + appraisal.limiter.shapes - 1):
        yield sampler.near(worst_first(_from(stop, runs))[0].trial, (stop, max(min(_REACH * stop, end), stop)))
    slowest, places = end if end < SLOWEST_STOP_S else min(_REACH * stop, end), list(appraisal.duty.jams)
    for order, slower in enumerate(sampler.stops_between(stop, max(slowest, stop), max(len(places), PERTURBED_RUNS))):
        yield sampler.spread(places[order % len(places)], stop_time=slower, grips=order % 2 == 0)


def _as_turn(appraisal: Appraisal, runs: Sequence[Run], stop: float) -> Figures:
    """With the angle through which the part of the worst jam turns as it slows evenly: ω·t/2."""
    duty = appraisal.duty
    jam = max((run for run in _from(stop, runs) if run.trial.event.jam), key=appraisal.severity).trial.event.jam
    assert jam is not None
    index = [element.name for element in duty.request.machine.elements].index(jam.element)
    travel = duty.machine.running_speed * duty.machine.referrals[index].speed * stop / 2
    linear = duty.request.machine.elements[index].is_linear
    moved = {"fastest_safe_stop_mm": travel / MM} if linear else {"fastest_safe_stop_deg": degrees(travel)}
    return moved | {"fastest_safe_stop_s": stop, "jammed_element": jam.element}


def _curves(appraisal: Appraisal, runs: Sequence[Run]) -> Figures:
    jams = [run for run in runs if run.trial.stop_time]
    times = [run.trial.stop_time or 0.0 for run in jams]
    stops = sorted({min(times), max(times), *(stop for stop in _RUNGS if min(times) < stop < max(times))})
    peaks = [[max(column) for column in zip(*(run.peaks for run in _from(stop, jams)), strict=True)] for stop in stops]
    return {
        "stop_time_s": stops,
        "elements": [
            {"name": element.name} | named_for(element, peak=column, allowed=element.allowed)
            for element, column in zip(appraisal.duty.request.machine.elements, zip(*peaks, strict=True), strict=True)
        ],
    }
