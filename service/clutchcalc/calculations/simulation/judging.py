"""What a run means. Every operation that simulates a machine reads and judges its runs here, by the same rules."""

from collections.abc import Sequence
from math import inf, tau

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.wording import listed
from clutchcalc.calculations.simulation.events import greatest_load
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.calculations.simulation.machine import Machine, MachineElement
from clutchcalc.calculations.simulation.readings import Condition, Reading
from clutchcalc.calculations.simulation.scenarios import Rig
from clutchcalc.physics.driveline.elements import Branch
from clutchcalc.physics.driveline.machine import Machine as MachineModel
from clutchcalc.physics.driveline.motors import ConstantMotor
from clutchcalc.physics.dynamics.outcome import Outcome
from clutchcalc.physics.dynamics.scenario import Overload, Scenario, Start, lets_go

RUNAWAY_RATIO = 1.2
MAX_RESIDUAL_SHARE = 0.005
_STALLED = 0.02
"""Of the motor's running speed."""
_STRUCK = 1.5
"""A torque this many times the limiter's own peak comes from its impacts."""


def reading_of(scenario: Scenario, outcome: Outcome, limiter: Limiter, condition: Condition) -> Reading:
    machine, reading = scenario.machine, clutch_reading(outcome, limiter)
    speed = (scenario.speed or machine.running_speed) * machine.motor_referral.speed
    stalled = (
        not (isinstance(scenario.event, Start) or reading.switched_off) and outcome.motor_speeds[0] < _STALLED * speed
    )
    ended = outcome.tripped or stalled or reading.switched_off
    return reading.model_copy(
        update={
            "condition": condition,
            "duration": scenario.duration,
            "shocks": _shocks(machine, outcome, max(reading.shocks)),
            "motor_speed_ratio": outcome.motor_speeds[1] / speed if isinstance(machine.motor, ConstantMotor) else 1.0,
            "stalled": stalled,
            "dropped": _drops(scenario, outcome, stalled=stalled),
            "unfinished": not ended and _must_end(scenario, limiter, condition),
        }
    )


def clutch_reading(outcome: Outcome, limiter: Limiter) -> Reading:
    """The part of a reading that the outcome alone tells."""
    ends = [peaks for peaks in (outcome.first, outcome.later) if peaks is not None]
    return Reading(
        condition=Condition(level=limiter.levels.nominal),
        duration=outcome.time,
        peaks=[element.peak_torque for element in outcome.elements],
        peaks_to_release=[element.first_release_torque for element in outcome.elements],
        clutch_torque=outcome.first.torque,
        later_clutch_torque=outcome.later.torque if outcome.later else 0.0,
        shocks=2 * [max(peaks.torque for peaks in ends)],
        lift=max(peaks.lift for peaks in ends),
        heat=outcome.clutch_heat,
        slip_turns=next((abs(e.slip_angle) / tau for e in outcome.events if e.kind == "standstill"), None),
        residual_share=outcome.residual_share,
        tripped=outcome.tripped,
        switched_off=outcome.switch_off_time is not None,
        chaotic=outcome.chaotic,
        crushed=outcome.crushed,
        struck_stop=bool(outcome.event_counts["axial_stop"]),
        **limiter.read(outcome),
    )


def _must_end(scenario: Scenario, limiter: Limiter, condition: Condition) -> bool:
    """Whether the event goes on until the limiter lets go or the motor stops, or has not yet played out."""
    event = scenario.event
    if not isinstance(event, Overload):
        return not isinstance(event, Start)
    load = greatest_load(scenario.machine, event)
    jams = event.jam is not None and event.jam.time <= scenario.duration
    return jams or load > limiter.torques(condition.level)[1] or event.points[-1][0] > scenario.duration


def _drops(scenario: Scenario, outcome: Outcome, *, stalled: bool) -> bool:
    """The limiter lets go of a weight, the weight itself overcomes the drive, or the brake is too weak for it."""
    machine, switch = scenario.machine, scenario.switch_off
    if outcome.dropped or (
        machine.overhauling and isinstance(scenario.event, Overload) and (outcome.tripped or stalled)
    ):
        return True
    weights = sum(placed.torque for placed in machine.loads if placed.load.overhauling) / machine.motor_referral.torque
    return switch is not None and outcome.switch_off_time is not None and switch.brake_torque < weights


def _shocks(machine: MachineModel, outcome: Outcome, through_limiter: float) -> list[float]:
    """Each neighbouring element's peak, in a shaft at the limiter's end. A motor on the hub takes the limiter's own."""
    *before, behind = machine.drive_indices

    def at_limiter(index: int, end: int) -> float:
        if isinstance(machine.elements[index], Branch):  # It takes only a part of the torque there.
            return through_limiter
        felt = outcome.elements[index]
        peak = felt.peaks_along[end] if len(felt.peaks_along) else felt.peak_torque
        return float(peak * machine.referrals[index].torque)

    return [at_limiter(before[-1], -1) if before else through_limiter, at_limiter(behind, 0)]


def check_name(index: int, carries: str = "torque_nm") -> str:
    """Of the check on the element at this index of a result's `elements`. It counts from one, as a reader does."""
    return f"element_{index + 1}_{carries}"


def check_labels(machine: Machine) -> dict[str, str]:
    """Each element's check, under that element's name."""
    return {
        check_name(index, element.carries): f"{element.quantity.capitalize()} in ‘{element.name}’"
        for index, element in enumerate(machine.elements)
    }


def check_element(
    index: int, element: MachineElement, peak: float, findings: Findings, when: str = "in any run"
) -> None:
    if element.allowed is not None:
        description = f"Greatest {element.quantity} in ‘{element.name}’, {when}, against what it may carry."
        findings.at_most(check_name(index, element.carries), peak, element.allowed, description)


def check_holding(limiter: Limiter, running_torque: float, findings: Findings, crest: float = 0.0) -> None:
    """`crest` is the running torque at the crest of a ripple."""
    if (limiter.levels.low < limiter.levels.nominal or crest > running_torque) and limiter.min_trip_torque < inf:
        ripple = ", with its ripple" * (crest > running_torque)
        description = f"The lowest trip torque, against the running torque at the clutch{ripple}."
        findings.at_least("min_trip_torque_nm", limiter.min_trip_torque, max(running_torque, crest), description)


def check_weights(rig: Rig, readings: Sequence[Reading], findings: Findings, *, any_overload: bool = False) -> None:
    """With `any_overload`, a limiter that can let go of a weight fails even if it held in these runs."""
    if not any(placed.load.overhauling for placed in rig.machine.loads):
        return
    can_drop = rig.machine.drops_load and lets_go(rig.limiter.at(Condition(level=rig.limiter.levels.nominal)))
    dropped = max(sum(run.dropped for run in readings), any_overload and can_drop)
    findings.at_most("loads_dropped", dropped, 0, "Runs in which nothing is left to hold up an overhauling load.")
    findings.warn(
        dropped > 0 or can_drop,
        "load_falls",
        "The overhauling load falls {when}. Use a friction clutch or a torque monitor, with a brake that holds the "
        "load, or put a holding brake behind the limiter.",
        when=f"whenever this {rig.limiter.noun} lets go" if can_drop else "once it overcomes the drive or the brake",
    )


def judge(limiter: Limiter, readings: Sequence[Reading], findings: Findings) -> None:
    """The limiter's own checks, and every doubt that the runs raise, whatever their events were."""
    limiter.check(readings, findings)
    if crushed := sum(run.crushed for run in readings):
        description = "Runs in which an impact drives the balls so deep that later peaks are unknown."
        findings.at_most("crushed_runs", crushed, 0, description)
        message = "An impact drives the balls deep into the track or the stop, and the run ends there."
        findings.warn(True, "contact_overload", message)
    findings.warn(
        any(run.stalled for run in readings),
        "motor_stalled",
        "The motor stalls{unless}. It needs its own protection, or a limiter that trips sooner.",
        unless=f", and the {limiter.noun} does not let go" * any(run.stalled and not run.tripped for run in readings),
    )
    unfinished = [run.duration for run in readings if run.unfinished and not run.crushed]
    findings.warn(
        bool(unfinished),
        "no_release",
        "The {noun} had not let go when the run ended at {time:g} s, so these may not be the event's peaks. Simulate "
        "for longer.",
        noun=limiter.noun,
        time=min(unfinished, default=0.0),
    )
    fastest = max((run.motor_speed_ratio for run in readings), default=0.0)
    findings.warn(
        fastest > RUNAWAY_RATIO,
        "motor_runaway",
        "The motor reaches {ratio:.3g} times its running speed. A real one would not keep its torque that far: give an "
        "induction motor, or another whose torque falls with its speed.",
        ratio=fastest,
    )
    findings.warn(
        any(run.struck_stop for run in readings),
        "axial_stop_struck",
        "The moving half is thrown so far that it strikes its stop, or the spring goes solid. Allow more travel.",
    )
    residual = max((run.residual_share for run in readings), default=0.0)
    findings.warn(
        residual > MAX_RESIDUAL_SHARE,
        "energy_residual",
        "The energy balance is out by {share:.2g} %. Use a finer tolerance before relying on this run.",
        share=100 * residual,
    )


def warn_of_one_event(limiter: Limiter, readings: Sequence[Reading], findings: Findings) -> None:
    """For the few runs of a single simulation, which a study's many would settle."""
    findings.warn(
        any(run.chaotic for run in readings),
        "chaotic_ratcheting",
        "Once the balls have landed, the motion is chaotic, and the peaks that follow are one sample of many. "
        "The machine-protection study takes the worst of many runs.",
    )
    tripping = [run.condition.level for run in readings if run.tripped]
    findings.warn(
        0 < len(tripping) < len(readings),
        "trips_within_friction_range",
        "The {noun} lets go at a trip torque of {torques} N·m, and holds elsewhere in the range of its {scatter}.",
        noun=limiter.noun,
        torques=listed([f"{limiter.torques(level)[0]:.4g}" for level in dict.fromkeys(tripping)]),
        scatter=limiter.scatter,
    )


def warn_of_no_limits(machine: Machine, findings: Findings) -> None:
    findings.warn(
        all(element.allowed is None for element in machine.elements),
        "no_limits",
        "No element has an allowed_torque_nm or allowed_force_n, so nothing here says that the machine is protected. "
        "Give the limit of each part that matters.",
    )


def warn_of_rigid_neighbours(
    machine: Machine, model: MachineModel, limiter: Limiter, readings: Sequence[Reading], findings: Findings
) -> None:
    """A part with no spring between it and the limiter takes every impact in full, which no real part does."""
    struck = [
        run for run in readings if max(run.clutch_torque, run.later_clutch_torque) > _STRUCK * limiter.peak_torque
    ]
    places = {element.name: index for index, element in enumerate(machine.elements)}
    for element in (*machine.drive[-1:], machine.driven[0]):
        index, stage = places[element.name], element.stage
        peak = max((run.peaks[index] for run in struck), default=0.0)
        if element.inertia is not None:
            remedy = "Add the shaft or the hub between them, as a shaft or as a coupling with its stiffness_nm_per_rad."
        elif stage is not None and stage.stiffness_nm_per_rad is None:
            remedy = f"Give its stiffness at machine.{machine.path_of(index)}.stage.stiffness_nm_per_rad."
        else:
            continue
        findings.warn(
            _STRUCK * limiter.peak_torque < peak * model.referrals[index].torque < inf,
            "stiffness_missing",
            "‘{name}’ is rigid and sits right on the {noun}, so it takes the balls' impacts directly: {peak:.4g} N·m, "
            "beside a {noun} that passes {own:.4g} N·m. A real part twists, and feels less. {remedy} A limit switch "
            "with a brake would end the impacts sooner.",
            name=element.name,
            noun=limiter.noun,
            peak=peak,
            own=limiter.peak_torque,
            remedy=remedy,
        )
