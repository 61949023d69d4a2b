"""The steps of the comparison. Each option at each place is a chunk, and so is the specification."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import get_args

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.core.working import Working
from clutchcalc.calculations.machine_simulation.figures import PROVENANCE
from clutchcalc.calculations.machine_simulation.operation import DRIVE_LINE_STEPS
from clutchcalc.physics.driveline.frequencies import natural_frequencies
from clutchcalc.studies.core import chunks
from clutchcalc.studies.machine_protection import _results, _search
from clutchcalc.studies.machine_protection import study as protection
from clutchcalc.studies.machine_protection._constraints import switch_in_words
from clutchcalc.studies.machine_protection._deciding import deciding_assumptions, put_first
from clutchcalc.studies.machine_protection._duty import Duty, duty_of, given_limiter
from clutchcalc.studies.machine_protection._places import Place, bore_at, other_places
from clutchcalc.studies.machine_protection._safe_stop import safe_stop_of
from clutchcalc.studies.machine_protection._trials import unavoidable_torques
from clutchcalc.studies.machine_protection.models import (
    BORES_MM,
    DecidingAssumption,
    MachineProtectionRequest,
    ProtectionDesign,
    ProtectionDuty,
)
from clutchcalc.studies.protection_options import _kinds, _summary
from clutchcalc.studies.protection_options._specification import specification_of
from clutchcalc.studies.protection_options.models import (
    OptionKind,
    ProtectionOption,
    ProtectionOptionsRequest,
    ProtectionOptionsResult,
)

_FIGURES = (
    *(
        "margin_percent",
        "fastest_safe_stop_s",
        "fastest_safe_stop_deg",
        "fastest_safe_stop_mm",
        "after_trip",
        "warnings",
    ),
    *("trip_torque_nm", "min_trip_torque_nm", "max_trip_torque_nm", "outer_diameter_mm", "length_mm", "mass_kg"),
)
"""What an option takes over from its design."""


@dataclass(frozen=True)
class _Task:
    kind: OptionKind
    name: str
    find: Callable[[Duty, Tick], _kinds.Found]
    place: Place


def _duty(request: ProtectionOptionsRequest, findings: Findings, place: Place | None = None) -> Duty:
    """That of `machine-protection`, at the present place or at another."""
    given = {name: getattr(request, name) for name in ProtectionDuty.model_fields if name in request.model_fields_set}
    kind = findings.default("re_engagement", request.re_engagement, "any", "so the study chooses")
    moved = place.changes(request.machine) if place else {}
    return duty_of(MachineProtectionRequest(**given | moved | {"re_engagement": kind}), findings)


def _places(request: ProtectionOptionsRequest) -> list[Place]:
    machine = request.machine
    present = Place(len(machine.drive), request.bore_diameter_mm)
    if request.places is None:
        return [present, *other_places(machine, BORES_MM)]
    names, places = [element.name for element in (*machine.drive, *machine.driven[:-1])], []
    for index, asked in enumerate(request.places):
        if asked.after is not None and asked.after not in names:
            hint = f"Name an element of the main line that is not its last: {', '.join(f'‘{name}’' for name in names)}."
            raise Refusal.at(
                f"places.{index}.after", "unknown_element", f"No limiter can follow ‘{asked.after}’. {hint}"
            )
        count = 0 if asked.after is None else names.index(asked.after) + 1
        bore = asked.bore_diameter_mm or (present.bore_mm if count == present.count else bore_at(machine, count))
        if bore is None or not BORES_MM[0] <= bore <= BORES_MM[1]:
            hint = "No shaft of 6 to 125 mm beside this place tells its size. Give the diameter of the shaft there."
            raise Refusal.at(f"places.{index}.bore_diameter_mm", "invalid_request", hint)
        places.append(Place(count, bore))
    return list(dict.fromkeys(places))


def _tasks(request: ProtectionOptionsRequest) -> list[_Task]:
    """The quick ones first. A rigid joint is the same at any place, so it is tried where the limiter now is."""
    places, present = _places(request), Place(len(request.machine.drive), request.bore_diameter_mm)
    tasks = [
        _Task("none", "No limiter", _kinds.none, present),
        _Task("switch_off", "Switch-off", _kinds.switch_off, present),
    ]
    kinds: list[tuple[OptionKind, str, Callable[[Duty, Tick], _kinds.Found]]] = [
        ("shear_pin", "Shear pin", _kinds.shear_pin),
        ("friction", "Friction clutch", _kinds.friction),
        ("ball_clutch", "Ball clutch", _kinds.ball_clutch),
    ]
    kinds += [("given", own.name, _kinds.given(own)) for own in request.limiters or []]
    if request.must_overrun:
        kinds.append(("safety_overrunning", "Safety-overrunning clutch", _kinds.safety_overrunning))
    return tasks + [_Task(*kind, place) for kind in kinds for place in places]


def _plan(request: ProtectionOptionsRequest) -> chunks.Plan:
    duty = _duty(request, Findings())
    for index, own in enumerate(request.limiters or []):
        if (own.min_setting_nm or 0.0) > (own.max_setting_nm or inf):
            hint = "The lowest setting is above the highest. Swap them."
            raise Refusal.at(f"limiters.{index}.min_setting_nm", "inconsistent_inputs", hint)
        try:
            changes = {"limiter": own.limiter, "re_engagement": None, "switch_off": None}
            given_limiter(_kinds.changed(duty, changes), Findings())
        except Refusal as refusal:
            raise refusal.within(f"limiters.{index}") from None
    seconds = _search.runs_for(duty) * protection.RUN_SECONDS * max(len(request.machine.elements) / 6, 1)
    return chunks.Plan(len(_tasks(request)) + 1, seconds, seconds / 2)


def _run_chunk(request: ProtectionOptionsRequest, index: int, tick: Tick) -> Json:
    tasks, tick = _tasks(request), _never_back(tick)
    if index == len(tasks):
        return {"specification": specification_of(_duty(request, Findings()), tick).model_dump(exclude_none=True)}
    task, machine, noted = tasks[index], request.machine, Findings()
    option = {
        "kind": task.kind,
        "name": task.name,
        "place": task.place.name(machine),
        "after": task.place.after(machine),
        "not_covered": task.place.passed_by(machine) if request.events is None else [],
        "passed": False,
        "adds_switch": False,
        "warnings": [],
    }
    try:
        duty = _duty(request, noted, task.place)
        found = task.find(duty, tick)
    except Refusal as refusal:  # This option cannot be had at this place, which says nothing of the others.
        duty, found = _duty(request, Findings()), _kinds.Found(None, refusal.detail)
    if (appraisal := found.appraisal) is None:
        return _stored(option | {"setting": "None.", "summary": found.setting, "request": duty.request})
    duty, stop = appraisal.duty, found.stop or safe_stop_of(appraisal, tick)
    unavoidable = unavoidable_torques(duty, tick) if not appraisal.protects else [0.0] * len(appraisal.peaks)
    design = ProtectionDesign.model_validate(_results.design_of(appraisal, unavoidable, with_reserve=True) | stop)
    switch, verifying = duty.request.switch_off, duty.verifying(appraisal.limiter)
    adds_switch = switch not in (None, request.switch_off)
    option |= {name: getattr(design, name) for name in _FIGURES} | {
        "passed": design.passed,
        "summary": _summary.summary_of(design, option["not_covered"]),  # type: ignore[arg-type]
        "setting": found.setting + (f" {switch_in_words(switch)}" if switch and adds_switch else ""),
        "switch_off": switch,
        "adds_switch": adds_switch,
        "request": verifying.model_copy(update={"re_engagement": None}),
    }
    option |= found.more
    present = task.place.count == len(machine.drive)
    deciding = deciding_assumptions(appraisal, noted.assumed, None, tick, is_given=False) if present else []
    return _stored(option) | {"deciding": [item.model_dump(exclude_none=True) for item in deciding]}


def _stored(option: Figures) -> Json:
    return {
        "option": ProtectionOption.model_validate(option).model_dump(mode="json", exclude_none=True, exclude_unset=True)
    }


def _never_back(tick: Tick) -> Tick:
    """An option is an unknown number of searches, each of which counts from nothing. This creeps on with every tick."""
    ticks = 0

    def creeping(share: float) -> None:
        nonlocal ticks
        ticks += 1
        tick(ticks / (ticks + 200))

    return creeping


def _ranked(request: ProtectionOptionsRequest, outcomes: Sequence[Json]) -> list[tuple[ProtectionOption, Json]]:
    """Those that pass come first: one that covers every jam, overruns if it must, is simple and needs no change."""
    present = Place(len(request.machine.drive), 0.0).after(request.machine)

    def place(option: ProtectionOption) -> tuple[float, ...]:
        lacks = bool(option.not_covered), request.must_overrun and option.kind != "safety_overrunning"
        if option.passed:
            return (
                0,
                *lacks,
                option.adds_switch and option.kind != "switch_off",
                get_args(OptionKind).index(option.kind),
                option.after != present,
            )
        return 1, lacks[0], option.fastest_safe_stop_s or inf, -(option.margin_percent or -inf)

    options = [(ProtectionOption.model_validate(item["option"]), item) for item in outcomes if "option" in item]
    return sorted(options, key=lambda pair: place(pair[0]))


def _preview(request: ProtectionOptionsRequest, outcomes: Mapping[int, Json]) -> Json:
    return {"options": [stored["option"] for _, stored in _ranked(request, [outcomes[at] for at in sorted(outcomes)])]}


def _merge(request: ProtectionOptionsRequest, outcomes: Sequence[Json], findings: Findings) -> Figures:
    duty, ranked = _duty(request, findings), _ranked(request, outcomes)
    options = [option for option, _ in ranked]
    if request.places is None:
        names = ", ".join(dict.fromkeys(option.place for option in options))
        findings.assume("places", names, "the present one, and each other whose shaft size is known")
    reason = (
        "as each option's own verification lists, such as a pin's scatter, a lining's area and the halves' inertias"
    )
    findings.assume("limiters_not_given", "usual ones", reason)
    deciding: dict[str, DecidingAssumption] = {}
    for item in (
        DecidingAssumption.model_validate(item) for _, stored in ranked for item in stored.get("deciding", [])
    ):
        deciding.setdefault(item.field, item)
    put_first(list(deciding.values()), findings, "An option's")
    _results.warn_of_the_machine(duty, natural_frequencies(duty.machine, 0.0), None, findings)
    findings.warnings += _summary.notes_of(request, options)
    return {
        "running_speed_rpm": duty.machine.running_speed / RPM,
        "running_torque_nm": duty.machine.running_torque,
        "options": [_summary.with_its_reason(option, options) for option in options],
        "specification": outcomes[-1]["specification"],
        "deciding_assumptions": list(deciding.values()),
        "provenance": PROVENANCE.model_copy(update={"method": f"{protection.METHOD}. Model: {PROVENANCE.method}"}),
    }


STUDY = chunks.study(
    name="protection-options",
    title="Compare ways to protect a machine",
    summary="No limiter, a switch-off, a shear pin, a friction clutch, your limiters and a ball clutch, side by side.",
    request_model=ProtectionOptionsRequest,
    result_model=ProtectionOptionsResult,
    example=protection.STUDY.example,
    plan=_plan,
    run_chunk=_run_chunk,
    merge=_merge,
    preview=_preview,
    table=_summary.table,
    working=Working(steps=DRIVE_LINE_STEPS),
    verdict=_summary.verdict,
    headline=_summary.headline,
    labels=_summary.LABELS,
    next_steps=_summary.next_steps,
)
