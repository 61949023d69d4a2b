"""When a machine is not protected: what must change, cheapest first. Each change is tried before it is offered."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, product
from math import inf
from typing import Any

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.simulation._rounding import rounded_up
from clutchcalc.calculations.simulation.events import SwitchOff
from clutchcalc.calculations.simulation.limiters.ball_detent import QUIETER
from clutchcalc.calculations.simulation.limiters.choice import has_limiter
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.calculations.simulation.machine_setup import greatest_motor_torque
from clutchcalc.studies.machine_protection import _search
from clutchcalc.studies.machine_protection._appraisal import Appraisal
from clutchcalc.studies.machine_protection._duty import Duty, duty_of
from clutchcalc.studies.machine_protection._places import other_places
from clutchcalc.studies.machine_protection._safe_stop import safe_stop_of
from clutchcalc.studies.machine_protection.models import BORES_MM

Changes = Mapping[str, Any]
"""New values, by their dotted paths in the request."""

SWITCH_DELAY_S = 0.02
"""About what a proximity switch and a contactor take, or a servo drive's torque monitor."""
RELAY_DELAY_S = 0.2
"""That of the quickest current relays."""
LEAST_SERVICE_FACTOR = 1.1
_SHAFTS_MM = (8, 10, 12, 16, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 110, 125)
_SIZES = {"max_outer_diameter_mm": "outer_diameter_mm", "max_length_mm": "length_mm"}


def better_switches(duty: Duty, limiter: Limiter | None = None) -> list[SwitchOff]:
    """A plain switch if there is none, and then a quick one with a brake as strong as the motor.

    If the limiter never lets go, they watch the motor's torque. There are none if the motor has no torque to spare.
    """
    given, most = duty.request.switch_off, greatest_motor_torque(duty.machine)
    plain = SwitchOff(delay_s=SWITCH_DELAY_S)
    if limiter is not None and limiter.trip_torque == inf:
        above = rounded_up(1.001 * duty.service_factor * duty.machine.motor_torque)
        if not 0 < above < most:
            return []
        delay = RELAY_DELAY_S if duty.request.machine.motor.induction else SWITCH_DELAY_S
        plain = SwitchOff(delay_s=delay, above_torque_nm=above)
    base = given or plain
    brake = max(rounded_up(max(most, 2 * duty.machine.motor_torque * (most == duty.machine.motor_torque)), 2), 1e-3)
    changes = {"delay_s": min(plain.delay_s, base.delay_s), "brake_torque_nm": max(brake, base.brake_torque_nm or 0)}
    braked = with_values(base, changes)
    return [plain, braked] if given is None else [braked] * (braked != given)


@dataclass(frozen=True)
class Remedies:
    """`nearest` is the limiter that came nearest, after all its runs. `tried` are all that were tried."""

    duty: Duty
    nearest: Appraisal | None
    tried: Sequence[Appraisal]
    unavoidable: Sequence[float]
    safe_stop: float | None
    tick: Tick

    def find(self) -> list[Changes]:
        """Each item is one remedy, whose changes go together."""
        hopeless = any(self.unavoidable[index] > limit for index, limit in self.duty.limits.items())
        here = [] if hopeless else self._at_this_place()
        elsewhere = [] if here or has_limiter(self.duty.request) else self._that_work(self._places())[:1]
        return [*here, *elsewhere, *self._stronger_machine(found=bool(here)), *self._slower_jams(found=bool(here))]

    def _at_this_place(self) -> list[Changes]:
        """The changes of the cheapest kind that is enough, if any is."""
        settings, engagements, switches = self._settings(), self._re_engagements(), self._switches()
        if self.tried and min(appraisal.utilization_to_release for appraisal in self.tried) >= 1 and not settings:
            # A switch on the limiter acts after the release, which is then too late.
            switches = [item for item in switches if item["switch_off"].above_torque_nm is not None]
        small = [*settings, *engagements, *switches]
        mixes = product([{}, *settings], [{}, *engagements], [{}, *switches[-1:]])
        together = [{**a, **b, **c} for a, b, c in mixes if sum(map(bool, (a, b, c))) > 1]
        return (
            self._that_work(small)
            or self._first_that_works(together)
            or self._that_work(self._narrower_duties())
            or self._first_that_works(chain(self._more_room(), self._bores()))
        )

    def _settings(self) -> list[Changes]:
        """A limiter that was given, set as low as the running and the start allow."""
        if self.nearest is None or not has_limiter(self.duty.request):
            return []
        limiter = self.nearest.limiter
        needed = _search.needed_trip_torque(self.duty, limiter.start_margin, self.tick, limiter)
        setting = limiter.setting_for(needed) if abs(needed / limiter.min_trip_torque - 1) > 0.01 else {}
        return [{path: rounded_up(value) for path, value in setting.items()}] * bool(setting)

    def _re_engagements(self) -> list[Changes]:
        request = self.duty.request
        if not has_limiter(request):
            return [{"re_engagement": kind} for kind in QUIETER.get(request.re_engagement or "every_seat", [])]
        own = self.nearest.limiter.other_re_engagements() if self.nearest else []
        return [changes | {"re_engagement": None} for changes in own]

    def _switches(self) -> list[Changes]:
        return [
            {"switch_off": switch}
            for switch in better_switches(self.duty, self.nearest.limiter if self.nearest else None)
        ]

    def _narrower_duties(self) -> Iterator[Changes]:
        duty, (low, high) = self.duty, self.duty.frictions
        if has_limiter(duty.request):
            return
        start_governs = self.nearest and self.nearest.limiter.min_trip_torque > 1.05 * duty.required_trip_torque
        if duty.service_factor > LEAST_SERVICE_FACTOR and not start_governs:
            yield {"service_factor": LEAST_SERVICE_FACTOR}
        if low < (middle := min(round((low + high) / 2, 3), 0.15)) < high:
            yield {"friction_max": middle}
        elif low >= 0.15:
            yield {"friction_min": 0.05, "friction_max": 0.15}

    def _more_room(self) -> Iterator[Changes]:
        """Room for the nearest limiter, and then more, since a search within other limits has other candidates."""
        if (appraisal := self.nearest) is None:
            return
        sizes = {name: getattr(appraisal.limiter.size, size) for name, size in _SIZES.items()}
        short = [name for name, size in sizes.items() if size and size > (getattr(self.duty.request, name) or inf)]
        for spare in (1.0, 1.1, 1.3) if short else ():
            yield {name: rounded_up(spare * sizes[name]) for name in short}

    def _bores(self) -> Iterator[Changes]:
        """Thicker shafts, but only if the limiter cannot be mounted on this one."""
        bore = self.duty.request.bore_diameter_mm
        faults = [fault.name for fault in self.nearest.faults] if self.nearest else ["hub"]
        if any(name.startswith(("key", "hub", "clamp")) for name in faults):
            yield from ({"bore_diameter_mm": float(size)} for size in _SHAFTS_MM if bore < size <= 4 * bore)

    def _places(self) -> Iterator[Changes]:
        """Only those at which the limiter still stands before every default jam."""
        request = self.duty.request
        for place in other_places(request.machine, BORES_MM):
            if request.events is not None or not place.passed_by(request.machine):
                yield place.changes(request.machine)

    def _stronger_machine(self, *, found: bool) -> list[Changes]:
        """The limits that let a sound limiter through. No run depends on how high they are, so its runs are the proof.

        If the nearest is not sound and no remedy was `found`, they go together with the least that makes one sound.
        """
        if self.nearest is not None and self.nearest.is_sound:
            return [limits] if (limits := _limits_for(self.nearest)) else []
        if found:
            return []
        settings = self._settings()[:1] or [{}]
        after = [{}, *self._switches()[-1:], *self._re_engagements()[-1:]]
        for bore, setting, other in product([{}, *self._bores()], settings, after):
            changes = {**bore, **setting, **other, **next(self._more_room(), {})}
            if changes and (sound := self._best(changes, within=inf)) is not None:
                return [changes | _limits_for(sound)]
        return []

    def _slower_jams(self, *, found: bool) -> list[Changes]:
        """Not a change to the machine, but to what it must bear: the user may know that no jam is so sudden.

        If the nearest limiter is safe at no stop, and nothing else was `found`, one that strikes less may be.
        """
        if self.safe_stop is not None:
            return self._that_work(self._stopping_in(self.safe_stop))
        if found or not self.duty.jams or self.nearest is None:
            return []
        if self.nearest.utilization_of(self.nearest.slow_peaks) > 1:  # Not even the slowest jam would do.
            return []
        for quieter in (*self._re_engagements()[-1:], *self._switches()[-1:]):
            whole = self._best(quieter, within=inf)
            stop = safe_stop_of(whole, self.tick).get("fastest_safe_stop_s") if whole else None
            if stop and (works := self._that_work({**quieter, **slower} for slower in self._stopping_in(stop))):
                return works
        return []

    def _stopping_in(self, stop: float) -> list[Changes]:
        if stop <= min(self.duty.jams.values()):
            return []
        if (events := self.duty.request.events) is None:
            return [{"stop_time_s": stop}]
        faster = (index for index, event in enumerate(events) if event.jam and (event.jam.stop_time_s or 0) < stop)
        return [{f"events.{index}.jam.stop_time_s": stop for index in faster}]

    def _that_work(self, options: Iterable[Changes]) -> list[Changes]:
        return [changes for changes in options if self._best(changes)]

    def _first_that_works(self, options: Iterable[Changes]) -> list[Changes]:
        return next(([changes] for changes in options if self._best(changes)), [])

    def _best(self, changes: Changes, within: float = 1.0) -> Appraisal | None:
        """A sound limiter for the changed request whose demands keep `within` the limits, as its own study finds it."""
        try:
            duty = duty_of(with_values(self.duty.request, changes), Findings())
            found = _search.attempts(duty, self.tick, within=within)
            return next((item for item in found if item.complete and item.is_sound and item.shortfall <= within), None)
        except Refusal:  # A given clutch may not be buildable in the changed form, which is then no remedy.
            return None


def _limits_for(appraisal: Appraisal) -> dict[str, float]:
    duty, demands = appraisal.duty, appraisal.demands
    return {duty.limit_path(at): rounded_up(demands[at]) for at, limit in duty.limits.items() if demands[at] > limit}
