"""Each kind of option, set as well as it can be in one duty."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from math import inf, pi

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.paths import value_at, with_values
from clutchcalc.calculations.core.wording import fill, quantity
from clutchcalc.calculations.simulation._rounding import rounded_down, rounded_up
from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter
from clutchcalc.calculations.simulation.limiters.friction import FrictionClutch
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.calculations.simulation.limiters.rated import usual_size
from clutchcalc.calculations.simulation.limiters.rigid import RigidJoint
from clutchcalc.calculations.simulation.limiters.shear_pin import ShearPin
from clutchcalc.studies.design_search._for_machines import CANDIDATES
from clutchcalc.studies.design_search._overrunning import overrunning_for
from clutchcalc.studies.machine_protection import _search
from clutchcalc.studies.machine_protection._appraisal import Appraisal
from clutchcalc.studies.machine_protection._duty import Duty, duty_of, given_limiter
from clutchcalc.studies.machine_protection._remedies import Changes, better_switches
from clutchcalc.studies.protection_options.models import NamedLimiter

_RE_ENGAGEMENTS = {"every_seat": "ratcheting", "one_position": "one-position", "manual": "disengaging"}
_NO_BALLS = dict.fromkeys(("friction_min", "friction_max", "re_engagement", "overload_count"))
_PIN_CIRCLE = 0.75
"""Over the diameter of a bought limiter of the same torque."""
_THINNEST_PIN_MM = 1.0


@dataclass(frozen=True)
class Found:
    """An option after all its runs, and what to fit in words. Without an appraisal, nothing could be built."""

    appraisal: Appraisal | None
    setting: str
    stop: Figures | None = None
    """Its fastest safe stop, if that is known already."""
    more: Figures = field(default_factory=dict)
    """Further fields of the option."""


def changed(duty: Duty, changes: Changes) -> Duty:
    return duty_of(with_values(duty.request, changes), Findings())


def with_switches(duty: Duty, limiter: Limiter | None = None) -> Iterator[Duty]:
    """The duty as it stands, and then with better and better switches."""
    yield duty
    yield from (changed(duty, {"switch_off": switch}) for switch in better_switches(duty, limiter))


def best_of(duties: Iterator[Duty], tick: Tick, *, complete: bool = True) -> Appraisal:
    """The limiter of the first duty in which it protects, or else of that in which it comes nearest."""
    tried: list[Appraisal] = []
    for duty in duties:
        tried.append(last := _search.appraised(duty, given_limiter(duty, Findings()), tick, within=1.0))
        if last.complete and last.protects:
            return last
        if last.utilization_to_release > 1 and last.limiter.trip_torque < inf:
            break  # A switch on the limiter would come too late.
    best = _least_changed(tried)
    return _search.appraised(best.duty, best.limiter, tick, best.runs) if complete else best


def _least_changed(tried: list[Appraisal]) -> Appraisal:
    """The first that is about as near to passing as any, so that no switch is asked for in vain."""
    nearest = min(map(_search.distance, tried))
    return next(item for item in tried if _search.distance(item) <= 1.05 * nearest)


def _holding(duty: Duty, limiter: TorqueLimiter) -> Duty:
    return changed(duty, _NO_BALLS | {"limiter": limiter})


def _best_setting(duty: Duty, tick: Tick) -> dict[str, float]:
    limiter = given_limiter(duty, Findings())
    needed = _search.needed_trip_torque(duty, limiter.start_margin, tick, limiter)
    return {path: rounded_up(value) for path, value in limiter.setting_for(needed).items()}


def _at_its_best(duty: Duty, tick: Tick) -> Appraisal:
    """Its estimated inertia follows its setting, so it is set twice."""
    for _ in range(2):
        duty = changed(duty, _best_setting(duty, tick))
    return best_of(with_switches(duty), tick)


def none(duty: Duty, tick: Tick) -> Found:
    rigid = _holding(changed(duty, {"switch_off": None}), TorqueLimiter(rigid=RigidJoint()))
    return Found(best_of(iter([rigid]), tick), "A plain coupling, and nothing to set.")


def switch_off(duty: Duty, tick: Tick) -> Found:
    own = duty.request.switch_off
    own = own if own and own.above_torque_nm else None
    rigid = _holding(changed(duty, {"switch_off": own}), TorqueLimiter(rigid=RigidJoint()))
    duties = list(with_switches(rigid, given_limiter(rigid, Findings())))[0 if own else 1 :]
    if not duties:
        return Found(None, "The motor never gives more than its running load needs, so no relay could tell a jam.")
    return Found(best_of(iter(duties), tick), "A plain coupling, with a relay or a monitor on the motor's torque.")


def shear_pin(duty: Duty, tick: Tick) -> Found:
    """One pin of class 8.8 between two flanges. For a small torque it is of soft steel, or else too thin to make."""
    torque, bore = 2 * duty.required_trip_torque, duty.request.bore_diameter_mm
    circle = float(round(max(_PIN_CIRCLE * (usual_size(torque).outer_diameter_mm or 0.0), 1.6 * bore + 6)))
    hard = torque > 520e-3 * pi / 4 * (2 * _THINNEST_PIN_MM) ** 2 * circle / 2
    pin = ShearPin(pin_diameter_mm=circle / 25, pin_circle_diameter_mm=circle, grade="8.8" if hard else "structural")
    found = _at_its_best(_holding(duty, TorqueLimiter(shear_pin=pin)), tick)
    words = "One pin of {grade}, necked to {diameter:g} mm, on a circle of {circle:g} mm."
    diameter = value_at(found.duty.request, "limiter.shear_pin.pin_diameter_mm")
    return Found(found, fill(words, grade="class 8.8" if hard else "S235 steel", diameter=diameter, circle=circle))


def friction(duty: Duty, tick: Tick) -> Found:
    clutch = FrictionClutch(slip_torque_nm=rounded_up(1.5 * duty.required_trip_torque))
    found = _at_its_best(_holding(duty, TorqueLimiter(friction=clutch)), tick)
    slip = value_at(found.duty.request, "limiter.friction.slip_torque_nm")
    return Found(found, f"Dry linings, set to slip at {quantity(slip, 'torque_nm')}.")


def given(own: NamedLimiter) -> Callable[[Duty, Tick], Found]:
    def option(duty: Duty, tick: Tick) -> Found:
        duty = _holding(duty, own.limiter)
        best = {path: torque for path, torque in _best_setting(duty, tick).items() if path.endswith("_nm")}
        words = "As you gave it."
        for path, torque in best.items():
            was = value_at(duty.request, path)
            within = min(
                max(torque, rounded_up(own.min_setting_nm or was, 6)), rounded_down(own.max_setting_nm or was, 6)
            )
            if within != was:
                duty = changed(duty, {path: within})
                words = fill(
                    "Set to {within:g} N·m within its range, in place of your {was:g} N·m.", within=within, was=was
                )
            if abs(within / torque - 1) > 0.02:
                words += fill(" The best setting here would be {torque:g} N·m.", torque=torque)
        return Found(best_of(with_switches(duty), tick), words)

    return option


def ball_clutch(duty: Duty, tick: Tick) -> Found:
    rounds = []
    for each in with_switches(duty):
        tried = []
        for candidate in filter(None, (_search.first_candidate(each, rank, tick) for rank in range(CANDIDATES))):
            tried.append(_search.sized(each, candidate, tick))
            if tried[-1][1].complete and tried[-1][1].protects:
                return _designed(tried[-1][1])
        if not tried:
            return Found(None, "No clutch that holds this torque can be built on this shaft.")
        rounds.append(tried)
        if all(appraisal.utilization_to_release > 1 for _, appraisal in tried):
            break
    bests = [min((appraisal for _, appraisal in tried), key=_search.distance) for tried in rounds]
    best = _least_changed(bests)
    return _designed(*_search.nearest_of(best.duty, rounds[[id(item) for item in bests].index(id(best))], tick))


def _designed(appraisal: Appraisal, stop: Figures | None = None) -> Found:
    clutch = appraisal.limiter.fields()["clutch"]
    words = "A {kind} clutch to make, with {count} balls of {ball:g} mm on a circle of {circle:g} mm."
    sizes = {"count": clutch.ball_count, "ball": clutch.ball_diameter_mm, "circle": clutch.ball_circle_diameter_mm}
    return Found(appraisal, fill(words, kind=_RE_ENGAGEMENTS[clutch.re_engagement], **sizes), stop)


def safety_overrunning(duty: Duty, tick: Tick) -> Found:
    torque = _search.needed_trip_torque(duty, Limiter.start_margin, tick)
    if (found := overrunning_for(duty.site, torque, duty.frictions)) is None:
        return Found(None, "No safety-overrunning clutch that holds this torque can be built on this shaft.")
    clutch, assembly, size = found
    duty = changed(duty, _NO_BALLS | {"safety_overrunning": clutch})
    words = "A clutch to make, with {count} balls of {ball:g} mm on a circle of {circle:g} mm. It also freewheels."
    sizes = {"count": clutch.ball_count, "ball": clutch.ball_diameter_mm, "circle": clutch.ball_circle_diameter_mm}
    return Found(
        best_of(with_switches(duty), tick), fill(words, **sizes), more={**size, "overrunning_assembly": assembly}
    )
