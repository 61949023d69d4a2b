"""When nothing fits: what must change. A change is offered only once it has been tried and has given a design."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.machine_simulation.clutches import half_inertias
from clutchcalc.calculations.simulation.events import SwitchOff
from clutchcalc.physics.driveline.motors import InductionMotor, SpeedControlledMotor
from clutchcalc.studies.machine_protection import search
from clutchcalc.studies.machine_protection.appraisal import Appraisal
from clutchcalc.studies.machine_protection.building import CANDIDATES
from clutchcalc.studies.machine_protection.constraints import Changes, constraints_of, limit_path, no_clutch
from clutchcalc.studies.machine_protection.duty import START_MARGIN, Duty, duty_of
from clutchcalc.studies.machine_protection.models import ProtectionConstraint
from clutchcalc.studies.machine_protection.runs import unavoidable_torques
from clutchcalc.studies.machine_protection.search import rounded_up

SWITCH_DELAY_S = 0.02
"""About what a proximity switch and a contactor take."""
LEAST_SERVICE_FACTOR = 1.1
_BORES_MM = (8, 12, 16, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 110, 125)
_RANKS_TRIED = 2
"""For a change that is only an alternative, this many of the most promising candidates are tried."""
_SIZES = {"max_outer_diameter_mm": "outer_diameter_mm", "max_length_mm": "length_mm"}


@dataclass(frozen=True)
class Remedies:
    """`tried` holds each candidate that was found, by its rank."""

    duty: Duty
    tried: dict[int, Appraisal]
    tick: Tick

    def find(self) -> tuple[Appraisal | None, list[ProtectionConstraint]]:
        """The clutch that came nearest, and the changes: those that do alone, then those to make together."""
        nearest, duty = self._nearest(self.tried.values()), self.duty
        if nearest is None:
            changes = None if duty.request.clutch else self._for_a_sound_clutch()
            if changes is None:
                return None, [] if duty.request.clutch else [no_clutch(duty)]
            return None, constraints_of(duty, changes)
        unavoidable = self._unavoidable(nearest)
        limits = self._limits_for(nearest)
        hopeless = any(unavoidable[index] > limit for index, limit in duty.limits.items())
        alternatives = [] if hopeless else list(self._alternatives(nearest))
        # Only one set of changes can be marked as going together.
        offered = [changes for changes in alternatives if len(changes) == 1] + [limits]
        if len(limits) == 1:
            offered += [changes for changes in alternatives if len(changes) > 1][:1]
        return nearest, [item for changes in offered for item in constraints_of(duty, changes, unavoidable)]

    def _nearest(self, appraisals: Iterable[Appraisal]) -> Appraisal | None:
        """The clutch that is sound in itself and nearest to the limits, after all its runs."""
        promising = sorted((item for item in appraisals if item.is_sound), key=lambda item: item.shortfall)
        return next((whole for item in promising if (whole := search.completed(item, self.tick)).is_sound), None)

    def _limits_for(self, nearest: Appraisal) -> dict[str, float]:
        """The element limits that let this clutch through. No run depends on them, so its runs are the proof."""
        short = [index for index, limit in self.duty.limits.items() if nearest.demands[index] > limit]
        return {limit_path(self.duty, index): rounded_up(nearest.demands[index]) for index in short}

    def _unavoidable(self, nearest: Appraisal) -> dict[int, float]:
        """The least that an ideal clutch gives with this one's halves or far lighter ones, or that this one gives."""
        model, (drive, driven) = nearest.built.model, half_inertias(nearest.built.model)
        both = [unavoidable_torques(self.duty, model, (k * drive, k * driven), self.tick) for k in (1.0, 0.1)]
        return dict(enumerate(min(column) for column in zip(nearest.peaks, *both, strict=True)))

    def _alternatives(self, nearest: Appraisal) -> Iterator[Changes]:
        """Changes that leave the elements' limits as they are."""
        duty, (low, high) = self.duty, self.duty.frictions
        if min(appraisal.utilization_to_release for appraisal in self.tried.values()) < 1:
            once = [{"re_engagement": "one_position"}] * (duty.re_engagement == "every_seat")
            switches = [{"switch_off": switch} for switch in self._better_switches()]
            alone = [*self._first_that_works(switches), *self._first_that_works(once)]
            yield from alone or self._first_that_works({**one, **other} for one in switches[-1:] for other in once)
        if duty.request.clutch is not None:
            return
        yield from self._room_alone()
        if nearest.start_torque * START_MARGIN < duty.required_trip_torque:
            factors = (round((duty.service_factor + LEAST_SERVICE_FACTOR) / 2, 2), LEAST_SERVICE_FACTOR)
            yield from self._first_that_works({"service_factor": f} for f in factors if f < duty.service_factor)
        if low < (middle := round((low + high) / 2, 3)) < high:
            yield from self._first_that_works([{"friction_max": middle}])

    def _better_switches(self) -> list[SwitchOff]:
        """A plain switch if there is none, and then a quick one with a brake as strong as the motor."""
        given, motor, brake = self.duty.request.switch_off, self.duty.machine.motor, 2 * self.duty.machine.motor_torque
        if isinstance(motor, InductionMotor | SpeedControlledMotor):
            brake = motor.breakdown_torque if isinstance(motor, InductionMotor) else motor.max_torque
        plain = SwitchOff(delay_s=SWITCH_DELAY_S)
        braked = SwitchOff(
            delay_s=min(SWITCH_DELAY_S, (given or plain).delay_s),
            brake_torque_nm=min(max(rounded_up(brake, 2), (given or plain).brake_torque_nm or 0.0), 1e7),
        )
        return [plain, braked] if given is None else [braked] * (braked != given)

    @property
    def _no_room_limits(self) -> Changes:
        return {name: None for name in _SIZES if getattr(self.duty.request, name) is not None}

    def _room_alone(self) -> list[Changes]:
        """More room, if that alone gives a design."""
        roomy = self._design(self._no_room_limits, range(CANDIDATES)) if self._no_room_limits else None
        return self._first_that_works(self._more_room(roomy), range(CANDIDATES)) if roomy else []

    def _more_room(self, roomy: Appraisal) -> Iterator[dict[str, float]]:
        """Room for this clutch, and then more and more, since a search within other limits has other candidates."""
        for spare in (1.0, 1.1, 1.25, 1.5, 2.0):
            sizes = {name: rounded_up(spare * getattr(roomy.built.assembly, size)) for name, size in _SIZES.items()}
            yield {name: size for name, size in sizes.items() if size > (getattr(self.duty.request, name) or size)}

    def _for_a_sound_clutch(self) -> Changes | None:
        """No candidate is sound in itself. The room, the bore or the friction is at fault, and perhaps a limit too."""
        if room_alone := self._room_alone():
            return room_alone[0]
        bore, (low, high) = self.duty.request.bore_diameter_mm, self.duty.frictions
        options: list[Changes] = [{}] * bool(self._no_room_limits)
        for most in (limit for limit in (0.3, 0.15) if limit < high):
            options.append({"friction_max": most} | ({"friction_min": most / 2} if low > most else {}))
        larger, smaller = [size for size in _BORES_MM if size > bore], [size for size in _BORES_MM if size < bore]
        options += [{"bore_diameter_mm": float(size)} for size in (*larger, *smaller[::-2])]
        for option in options:
            if (roomy := self._smallest_sound({**self._no_room_limits, **option})) is None:
                continue
            for room in self._more_room(roomy):
                if (fitting := self._smallest_sound({**option, **room})) is not None:
                    return {**option, **room, **self._limits_for(fitting)}
        return None

    def _smallest_sound(self, changes: Changes) -> Appraisal | None:
        first = search.screened(self._changed(changes), 0, self.tick)
        return self._nearest([first] if first else [])

    def _first_that_works(self, options: Iterable[Changes], ranks: Sequence[int] = ()) -> list[Changes]:
        return next(([changes] for changes in options if changes and self._design(changes, ranks)), [])

    def _design(self, changes: Changes, ranks: Sequence[int] = ()) -> Appraisal | None:
        """A design for the changed request, found just as its own study would find it."""
        promising = sorted(self.tried, key=lambda rank: self.tried[rank].shortfall)[:_RANKS_TRIED]
        try:
            duty = self._changed(changes)
            found = (search.tried(duty, rank, self.tick) for rank in ranks or promising)
            return next((appraisal for appraisal in found if appraisal and appraisal.protects), None)
        except Refusal:  # A given clutch may not be buildable in the changed form, which is then no remedy.
            return None

    def _changed(self, changes: Changes) -> Duty:
        return duty_of(with_values(self.duty.request, changes), Findings())
