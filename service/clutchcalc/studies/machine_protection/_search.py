"""Giving a limiter its runs, and sizing a candidate until it bears them."""

from collections.abc import Iterator, Sequence
from math import inf

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.simulation._rounding import rounded_up
from clutchcalc.calculations.simulation.limiters.choice import has_limiter
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.calculations.simulation.limiters.rated import LimiterHalves
from clutchcalc.calculations.simulation.limiters.rigid import RigidJoint
from clutchcalc.studies.core.points import part_of
from clutchcalc.studies.design_search._for_machines import CANDIDATES, Candidate, candidate_for
from clutchcalc.studies.machine_protection._appraisal import RESERVE, Appraisal
from clutchcalc.studies.machine_protection._duty import START, Duty, given_limiter
from clutchcalc.studies.machine_protection._safe_stop import safe_stop_of
from clutchcalc.studies.machine_protection._trials import Run, all_trials, first_trials, run_of

_SIZINGS = 5
"""How often a candidate is sized for what its own runs show."""
_START_RESERVE = 1.02
"""On a start's torque, which moves a little with the limiter's own masses."""
_MOST_COMPLETED = 3
_CHECKED_EVERY = 8
"""Runs between two looks at a limiter's own checks, which cost more than a look at the elements."""


def appraised(
    duty: Duty, limiter: Limiter, tick: Tick, done: Sequence[Run] = (), *, within: float | None = None
) -> Appraisal:
    """The limiter after all its runs, of which `done` are the first.

    With `within`, it is given up once it fails a check of its own, or an element passes that share of its limit. It
    still gets one run of each case, so that those which were given up can be compared.
    """
    runs: list[Run] = []
    appraisal = Appraisal(duty, limiter, ())
    if limiter.min_trip_torque <= duty.machine.running_torque:  # It slips in plain running, so no event can start.
        return appraisal.with_runs((), complete=True)
    for count, trial in enumerate(all_trials(duty, limiter, runs)):
        step = part_of(tick, count, 1, max(runs_for(duty), count + 10))
        runs.append(done[count] if count < len(done) else run_of(duty, limiter, trial, step))
        if within is None or (further := len(runs) - len(duty.cases)) < 0:
            continue
        over = any((1 + RESERVE) * appraisal.utilization_of(run.peaks) > within for run in runs)
        if over or (further % _CHECKED_EVERY == 0 and not appraisal.with_runs(runs).is_sound):
            return appraisal.with_runs(runs)
    return appraisal.with_runs(runs, complete=True)


def needed_trip_torque(duty: Duty, start_margin: float, tick: Tick, limiter: Limiter | None = None) -> float:
    """The lowest trip torque that holds in running and in a start, which is made with a rigid joint of its inertia."""
    running = duty.required_trip_torque if limiter is None else Appraisal(duty, limiter, ()).required_trip_torque
    if START not in duty.cases:
        return rounded_up(running)
    halves = LimiterHalves()
    if limiter is not None:
        drive, driven = limiter.half_inertias
        halves = LimiterHalves(drive_half_inertia_kg_m2=drive, driven_half_inertia_kg_m2=driven)
    joint = RigidJoint().fitted(halves, duty.site, Findings())
    start = run_of(duty, joint, first_trials(duty, joint)[0], part_of(tick, 0, 0, 1))
    return rounded_up(max(running, _START_RESERVE * start_margin * start.clutch_torque))


def first_candidate(duty: Duty, rank: int, tick: Tick) -> Candidate | None:
    """Set as low as the running and the start allow, which gives the least peaks."""
    torque = needed_trip_torque(duty, Limiter.start_margin, tick)
    return candidate_for(duty.site, torque, duty.frictions, duty.room, rank, part_of(tick, 0, 0, 1))


def sized(
    duty: Duty, candidate: Candidate, tick: Tick, done: Sequence[Run] = (), *, within: float = 1.0
) -> tuple[Candidate, Appraisal]:
    """A candidate that has grown until it passes its own checks, as long as the elements keep `within` their limits."""
    for sizing in range(_SIZINGS):
        step = part_of(tick, 1 - 0.5**sizing, 0.5 ** (sizing + 1), 1)
        appraisal = appraised(duty, candidate.limiter, step, done, within=within)
        if appraisal.is_sound or (1 + RESERVE) * appraisal.utilization > within or sizing == _SIZINGS - 1:
            break
        starting = _START_RESERVE * appraisal.limiter.start_margin * appraisal.start_torque
        trip = rounded_up(max(starting, appraisal.required_trip_torque))
        if (grown := candidate.grown(appraisal.faults, appraisal.runs, trip, part_of(step, 1, 0, 1))) is None:
            break
        done = appraisal.runs if grown.limiter.clutch == candidate.limiter.clutch else ()
        candidate = grown
    return candidate, appraisal


def attempts(duty: Duty, tick: Tick, *, within: float = 1.0) -> Iterator[Appraisal]:
    """The request's own limiter, or else each candidate, just as its study would try them."""
    if has_limiter(duty.request):
        yield appraised(duty, given_limiter(duty, Findings()), tick, within=within)
        return
    candidates = (first_candidate(duty, rank, tick) for rank in range(CANDIDATES))
    for candidate in filter(None, candidates):
        yield sized(duty, candidate, tick, within=within)[1]


def nearest_of(duty: Duty, tried: Sequence[tuple[Candidate, Appraisal]], tick: Tick) -> tuple[Appraisal, Figures]:
    """Of candidates that were given up, the one that comes nearest after all its runs, with its fastest safe stop.

    One that has a safe stop is nearer than one that has none, and a sound one is nearer than any other.
    """
    found: list[tuple[Appraisal, Figures]] = []
    for candidate, first in sorted(tried, key=lambda pair: distance(pair[1])):
        if any(whole.is_sound and whole.limiter.after_trip == first.limiter.after_trip for whole, _ in found):
            continue  # Another of the same re-engagement would fare much the same.
        whole = sized(duty, candidate, tick, first.runs, within=inf)[1]
        whole = whole if whole.complete else appraised(duty, whole.limiter, tick, whole.runs)
        found.append((whole, safe_stop_of(whole, tick)))
        if "fastest_safe_stop_s" in found[-1][1] or len(found) == _MOST_COMPLETED:
            break
    return min(
        found, key=lambda pair: (pair[1].get("fastest_safe_stop_s", inf), not pair[0].is_sound, distance(pair[0]))
    )


def distance(appraisal: Appraisal) -> float:
    """How far it is from passing: the greatest share of any limit that it uses, but for those that sizing mends."""
    faults = (float(fault.utilization) for fault in appraisal.faults if not fault.name.endswith("_shock_torque_nm"))
    return max(appraisal.utilization, *faults, 0.0)


def runs_for(duty: Duty) -> int:
    """About how many runs a limiter gets."""
    return 5 * len(duty.cases) + 20 + 50 * bool(duty.jams)
