"""The assumptions on which a verdict turns, each with the value at which it does.

Each guess is moved to the ends of what is likely, with the limiter kept as it is. Its worst runs are made again, and
the turn is then narrowed down by halving.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import sqrt
from typing import Any

from clutchcalc.calculations.core.assumptions import name_of
from clutchcalc.calculations.core.fields import numeric_field
from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.models import Assumption
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import quantity
from clutchcalc.studies.machine_protection import _search
from clutchcalc.studies.machine_protection._appraisal import RESERVE, Appraisal
from clutchcalc.studies.machine_protection._duty import duty_of, given_limiter
from clutchcalc.studies.machine_protection._trials import Trial, run_of, worst_runs
from clutchcalc.studies.machine_protection.models import DecidingAssumption, MachineProtectionRequest

_LIKELY = {
    "breakdown_ratio": (2.0, 3.5),
    "starting_ratio": (1.6, 3.3),
    "damping_ratio": (0.005, 0.06),
    "efficiency": (0.75,),
}
"""By the field's name. An estimated inertia, and any guess about a `limiter`, may be off by a factor of two."""
_STAGE_STIFFNESS = (30_000, 100)
"""N·m/rad for each N·m of running torque: as good as rigid, and a soft gearbox."""
_FAR = 2.5
"""A stop time that may be this many times shorter than assumed decides nothing."""
_TURNS = " verdict turns at "
_HALVINGS = 4
_CONFIRMATIONS = 3


def deciding_assumptions(
    lead: Appraisal, assumed: Mapping[str, tuple[Any, str]], safe_stop: float | None, tick: Tick, *, is_given: bool
) -> list[DecidingAssumption]:
    """`assumed` holds the study's guesses by their paths. `lead` is the limiter that the verdict is about."""
    passes = lead.passes if is_given else lead.protects
    probe = _Probe(lead, passes, tick)
    turns = ((path, probe.turn(path, start, end)) for path, start, end in _ranges(lead, assumed))
    found = {path: turn for path, turn in turns if turn is not None}
    stated = assumed.get("stop_time_s", (None,))[0]
    if safe_stop is not None and stated is not None and passes == lead.protects and safe_stop > stated / _FAR:
        found["stop_time_s"] = safe_stop
    return [_worded(lead, passes, path, assumed[path][0], turn) for path, turn in found.items()]


def put_first(deciding: Sequence[DecidingAssumption], findings: Findings, whose: str = "The") -> None:
    """Move these to the front of the result's assumptions, each with the value at which the verdict turns."""
    first = {}
    for item in deciding:
        value, reason = findings.assumed[item.field]
        first[item.field] = value, f"{reason}. {_turn(item, whose)}"
    findings.assumed = first | {path: found for path, found in findings.assumed.items() if path not in first}


def reordered(assumptions: Sequence[Assumption], deciding: Sequence[DecidingAssumption]) -> list[Assumption]:
    """A result's assumptions as they would be with another design's deciding ones first."""
    turns = {item.field: f" {_turn(item)}." for item in deciding}
    worded = [
        item.model_copy(update={"message": item.message.partition(f" The{_TURNS}")[0] + turns.get(item.field, "")})
        for item in assumptions
    ]
    return sorted(worded, key=lambda item: item.field not in turns)


def _turn(item: DecidingAssumption, whose: str = "The") -> str:
    return f"{whose}{_TURNS}{quantity(item.turns_at, item.field)}"


def _ranges(lead: Appraisal, assumed: Mapping[str, tuple[Any, str]]) -> Iterator[tuple[str, float, float]]:
    """The path of each guess, the value that stands for it, and a far end of what it may really be."""
    duty = lead.duty
    running = duty.machine.running_torques
    for index in range(len(running)):
        if (path := f"machine.{duty.request.machine.path_of(index)}.stage.stiffness_nm_per_rad") in assumed:
            rigid, soft = (min(max(share * running[index], 0.01), 1e10) for share in _STAGE_STIFFNESS)
            yield path, rigid, soft
    near_its_own_limits = any(check.utilization > 0.5 and check.bound == "upper" for check in lead.own_findings.limits)
    for path, (value, _) in assumed.items():
        if not (isinstance(value, float) and value > 0 and (field := numeric_field(MachineProtectionRequest, path))):
            continue
        own = path.startswith("limiter.") and (near_its_own_limits or path.endswith(("_percent", "_kg_m2")))
        twice = own or path.endswith("induction.inertia_kg_m2")
        for end in (value / 2, 2 * value) if twice else _LIKELY.get(path.rpartition(".")[2], ()):
            yield path, value, min(max(end, field.number.low), field.number.high)


@dataclass(frozen=True)
class _Probe:
    lead: Appraisal
    passes: bool
    tick: Tick

    def turn(self, path: str, start: float, end: float) -> float | None:
        """The value nearest to `start` at which the verdict was found to be the other one, if there is such a value."""
        if not self._differs(path, end):
            return None
        same, other = start, end
        for _ in range(_HALVINGS):
            middle = float(f"{sqrt(same * other):.3g}")
            same, other = (same, middle) if self._differs(path, middle) else (middle, other)
        if self.passes:
            return other
        # A few runs can show a failure, but only all of them show a pass.
        values = dict.fromkeys(
            float(f"{other * (end / other) ** (n / (_CONFIRMATIONS - 1)):.3g}") for n in range(_CONFIRMATIONS)
        )
        return next((value for value in values if self._differs(path, value, whole=True)), None)

    def _differs(self, path: str, value: float, *, whole: bool = False) -> bool:
        lead = self.lead
        try:
            request = with_values(lead.duty.verifying(lead.limiter), {path: value})
            duty = duty_of(request, Findings())
            limiter = given_limiter(duty, Findings())
            if whole:
                found = _search.appraised(duty, limiter, self.tick, within=1.0)
                return found.complete and found.protects
            found, (low, _, high) = Appraisal(duty, limiter, ()), limiter.levels
            for trial in self._worst_trials if limiter.min_trip_torque > duty.machine.running_torque else ():
                level = {lead.limiter.levels.low: low}.get(trial.condition.level, high)
                run = run_of(duty, limiter, with_values(trial, {"condition.level": level}), self.tick)
                if not (found := found.with_runs([*found.runs, run])).passes:
                    break
        except Refusal:
            return False
        if self.passes:
            return not found.passes
        return found.is_sound and (1 + RESERVE) * found.utilization <= 1

    @property
    def _worst_trials(self) -> list[Trial]:
        lead = self.lead
        starts = [run for run in lead.runs if run.trial.event.start][:1]
        hardest = sorted(lead.runs, key=lambda run: run.impact_pressure)[-1:] if lead.faults else []
        worst = sorted(worst_runs(lead.duty, lead.runs), key=lead.severity, reverse=True)[:2]
        return [run.trial for run in (*worst, *hardest, *starts)]


def _worded(lead: Appraisal, passes: bool, path: str, value: Any, turn: float) -> DecidingAssumption:
    numeric, noun = isinstance(value, float), lead.limiter.noun
    taken = quantity(value, path) if numeric else value
    if path == "stop_time_s":
        outcome = f"This {noun} is shown to protect in stops of {quantity(turn, path)} or slower, and in no faster one."
    else:
        outcome = f"At {quantity(turn, path)}, this {noun} {'fails' if passes else 'passes'}. Find the real figure."
    name = name_of(lead.duty.request, path).replace("Motor: induction:", "The motor's")
    return DecidingAssumption(
        field=path,
        value=value if numeric else None,
        turns_at=turn,
        message=f"{name} decides the verdict. It is taken as {taken}. {outcome}",
    )
