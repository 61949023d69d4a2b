"""The steps of the study. A design has a chunk for each candidate, and a verification is one chunk."""

from collections.abc import Sequence
from typing import NamedTuple

from clutchcalc.calculations.core.findings import Findings, Tick
from clutchcalc.calculations.core.long_runs import Json
from clutchcalc.calculations.core.models import ResultWarning
from clutchcalc.calculations.core.operation import Figures
from clutchcalc.calculations.core.units import RPM
from clutchcalc.calculations.core.working import Formula, Working
from clutchcalc.calculations.machine_simulation.figures import PROVENANCE
from clutchcalc.calculations.machine_simulation.operation import AUGER, DRIVE_LINE_STEPS
from clutchcalc.calculations.simulation.limiters.choice import has_limiter, limiter_of
from clutchcalc.physics.driveline.frequencies import natural_frequencies
from clutchcalc.studies.core import chunks
from clutchcalc.studies.core.points import part_of
from clutchcalc.studies.design_search._for_machines import CANDIDATES, Candidate, note_assumptions
from clutchcalc.studies.machine_protection import _results, _search, summary
from clutchcalc.studies.machine_protection._appraisal import Appraisal
from clutchcalc.studies.machine_protection._constraints import all_constraints
from clutchcalc.studies.machine_protection._deciding import deciding_assumptions, put_first
from clutchcalc.studies.machine_protection._duty import Duty, duty_of, given_limiter
from clutchcalc.studies.machine_protection._remedies import Remedies
from clutchcalc.studies.machine_protection._safe_stop import safe_stop_of
from clutchcalc.studies.machine_protection._trials import Run, unavoidable_torques
from clutchcalc.studies.machine_protection.models import (
    MachineProtectionRequest,
    MachineProtectionResult,
    ProtectionDesign,
)

RUN_SECONDS = 0.01
"""A guess at the work in one run, for a machine of a few elements."""
METHOD = (
    "Each limiter is simulated in the machine over its whole range of friction or scatter, in jams from the fastest "
    "stop to 3 s, and in seeded, perturbed runs"
)


def plan(request: MachineProtectionRequest) -> chunks.Plan:
    duty = duty_of(request, Findings())
    if has_limiter(request):
        given_limiter(duty, Findings())
    seconds = _search.runs_for(duty) * RUN_SECONDS * max(len(request.machine.elements) / 6, 1)
    return chunks.Plan(1 if has_limiter(request) else CANDIDATES, seconds, seconds / 2)


def run_chunk(request: MachineProtectionRequest, index: int, tick: Tick) -> Json:
    duty, outcome, searching = duty_of(request, Findings()), {}, part_of(tick, 0, 3, 4)
    if has_limiter(request):
        appraisal = _search.appraised(duty, given_limiter(duty, Findings()), searching)
    elif (candidate := _search.first_candidate(duty, index, searching)) is not None:
        candidate, appraisal = _search.sized(duty, candidate, searching)
        outcome = {"candidate": candidate.to_json()}
    else:
        return {}
    if appraisal.complete and (has_limiter(request) or appraisal.protects):
        probing = part_of(tick, 3, 0, 4)
        outcome["probed"] = _probed(appraisal, safe_stop_of(appraisal, probing), probing)
    runs = [run.model_dump(exclude_none=True) for run in appraisal.runs]
    return outcome | {"runs": runs, "complete": appraisal.complete}


def _probed(appraisal: Appraisal, stop: Figures, tick: Tick) -> Json:
    """The fields of a design that take runs beyond its own: its safe `stop`, and what its verdict turns on."""
    request, noted = appraisal.duty.request, Findings()
    duty, is_given = duty_of(request, noted), has_limiter(request)
    if is_given:
        given_limiter(duty, noted)
    deciding = deciding_assumptions(appraisal, noted.assumed, stop.get("fastest_safe_stop_s"), tick, is_given=is_given)
    return stop | {"deciding_assumptions": [item.model_dump(exclude_none=True) for item in deciding]}


class _Tried(NamedTuple):
    candidate: Candidate | None
    appraisal: Appraisal
    probed: Json


def _restored(duty: Duty, outcome: Json, findings: Findings) -> _Tried:
    candidate = Candidate.from_json(duty.site, outcome["candidate"]) if "candidate" in outcome else None
    appraisal = Appraisal(duty, candidate.limiter if candidate else given_limiter(duty, findings), ())
    runs = list(map(Run.model_validate, outcome["runs"]))
    return _Tried(candidate, appraisal.with_runs(runs, complete=outcome["complete"]), outcome.get("probed", {}))


def _shown(duty: Duty, tried: Sequence[_Tried]) -> list[_Tried]:
    """The limiter that was given, or the designs in their order."""
    if has_limiter(duty.request):
        return list(tried)
    designs = {id(item.appraisal): item for item in tried if item.appraisal.complete and item.appraisal.protects}
    chosen = _results.chosen([item.appraisal for item in designs.values()], duty.request.max_designs)
    return [designs[id(appraisal)] for appraisal in chosen]


def _nearest(duty: Duty, tried: Sequence[_Tried], tick: Tick) -> _Tried | None:
    if not (candidates := [(item.candidate, item.appraisal) for item in tried if item.candidate]):
        return None
    appraisal, stop = _search.nearest_of(duty, candidates, tick)
    return _Tried(None, appraisal, _probed(appraisal, stop, tick))


def merge(request: MachineProtectionRequest, outcomes: Sequence[Json], findings: Findings) -> Figures:
    duty, tick = duty_of(request, findings), part_of(findings.tick, 0, 0, 1)
    tried = [_restored(duty, outcome, findings) for outcome in outcomes if outcome]
    if not has_limiter(request):
        note_assumptions(request.re_engagement, findings)
    shown, unavoidable = _shown(duty, tried), unavoidable_torques(duty, tick)
    first = shown[0] if shown else _nearest(duty, tried, tick)
    lead = first.appraisal if first else None
    frequencies = list(natural_frequencies(duty.machine, sum(lead.limiter.half_inertias) if lead else 0.0))
    _results.warn_of_the_machine(duty, frequencies, lead if shown else None, findings)
    of_machine = [ResultWarning(code=note.code, message=note.message()) for note in findings.warnings]

    def design(item: _Tried, merits: Sequence[str] = ()) -> ProtectionDesign:
        figures = _results.design_of(item.appraisal, unavoidable, with_reserve=not shown) | item.probed
        found = ProtectionDesign.model_validate(figures | {"best_for": merits})
        return found.model_copy(update={"verdict": summary.verdict_of(found, request, found.warnings + of_machine)})

    designs = list(map(design, shown, _results.merits_of([item.appraisal for item in shown])))
    nearest = design(first) if first and not shown else None
    leading = next(iter(designs), nearest)
    if lead is not None and leading is not None:
        findings.assumed |= lead.findings.assumed
        findings.limits += lead.findings.limits if shown else [*lead.reserve_checks, *lead.faults]
        findings.warnings[:0] = [note for note in lead.findings.warnings if shown or note.code == "stiffness_missing"]
        put_first(leading.deciding_assumptions or [], findings)
    safe_stop = leading.fastest_safe_stop_s if leading else None
    remedies = Remedies(duty, lead, [item.appraisal for item in tried], unavoidable, safe_stop, tick)
    return {
        "running_speed_rpm": duty.machine.running_speed / RPM,
        "running_torque_nm": duty.machine.running_torque,
        "peak_running_torque_nm": duty.running_crest if duty.running_crest > duty.machine.running_torque else None,
        "required_trip_torque_nm": duty.required_trip_torque,
        "allowed_clutch_torque_nm": duty.allowed_clutch_torque,
        "designs": designs,
        "nearest": nearest,
        "binding_constraints": [] if designs and designs[0].passed else all_constraints(remedies),
        "deciding_assumptions": leading.deciding_assumptions if leading else [],
        "natural_frequencies_hz": frequencies,
        "provenance": PROVENANCE.model_copy(update={"method": f"{METHOD}. Model: {PROVENANCE.method}"}),
    }


def _limiter_working(result: MachineProtectionResult) -> Working:
    if not result.designs:
        return Working()
    own = limiter_of(result.designs[0], duty_of(result.inputs, Findings()).site, Findings()).working
    trips = {"T_b": "designs.0.trip_torque_nm"} | {
        f"T_{end}": f"designs.0.{end}_trip_torque_nm" for end in ("min", "max")
    }
    return Working({**trips, **own.symbols}, own.steps)


STUDY = chunks.study(
    name="machine-protection",
    title="Protect a machine",
    summary="Design a clutch for a machine, or verify any limiter in it: in running, at the start and in every jam.",
    request_model=MachineProtectionRequest,
    result_model=MachineProtectionResult,
    example={
        "machine": AUGER,
        "bore_diameter_mm": 40,
        "friction_min": 0.06,
        "friction_max": 0.14,
        "switch_off": {"delay_s": 0.05},
    },
    plan=plan,
    run_chunk=run_chunk,
    merge=merge,
    table=summary.table,
    working=Working(
        symbols={
            "T_req": "required_trip_torque_nm",
            "K_s": "inputs.service_factor",
            "T_0": "running_torque_nm",
            "T_r": "peak_running_torque_nm",
        },
        steps=[
            Formula(
                "Least trip torque for running",
                "T_req = K_s * T_0",
                "The service factor",
                lambda result: result.peak_running_torque_nm is None,
            ),
            Formula(
                "Least trip torque for running", "T_req = K_s * T_r", "The service factor, on the crest of the ripple"
            ),
            *DRIVE_LINE_STEPS,
        ],
        more=_limiter_working,
    ),
    verdict=summary.verdict,
    headline=summary.headline,
    labels=summary.LABELS,
    next_steps=summary.next_steps,
)
