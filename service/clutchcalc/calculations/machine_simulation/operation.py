"""The operation: its verdict, its headline, its formulas and its example."""

from typing import Any

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Verdict
from clutchcalc.calculations.core.operation import Headline, Operation, Table
from clutchcalc.calculations.core.verdicts import verdict_of_checks
from clutchcalc.calculations.core.wording import quantity
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.machine_simulation import _running
from clutchcalc.calculations.machine_simulation._plan import plan_of
from clutchcalc.calculations.machine_simulation.request import MachineSimulationRequest
from clutchcalc.calculations.machine_simulation.result import ElementTorques, MachineSimulationResult
from clutchcalc.calculations.simulation.judging import check_labels, check_name
from clutchcalc.calculations.simulation.machine import MAX_ELEMENTS

AUGER = {
    "motor": {
        "induction": {
            "power_kw": 4,
            "rated_speed_rpm": 1440,
            "breakdown_ratio": 2.8,
            "starting_ratio": 2.2,
            "inertia_kg_m2": 0.011,
        }
    },
    "drive": [
        {"name": "V-belt", "stage": {"ratio": 2, "efficiency": 0.96, "stiffness_nm_per_rad": 400}},
        {"name": "gearbox", "stage": {"ratio": 8, "efficiency": 0.94, "inertia_kg_m2": 0.02}},
        {"name": "output shaft", "shaft": {"outer_diameter_mm": 40, "length_mm": 300}, "allowed_torque_nm": 1600},
    ],
    "driven": [
        {
            "name": "screw",
            "shaft": {
                "outer_diameter_mm": 60,
                "inner_diameter_mm": 50,
                "length_mm": 6000,
                "flight": {"outer_diameter_mm": 200, "pitch_mm": 200, "thickness_mm": 3},
            },
            "allowed_torque_nm": 1400,
        }
    ],
    "load": {"torque_nm": 300},
}
"""A grain auger, made up at an ordinary size."""

LABELS = {
    "switch_off": "Limit switch",
    "along": "Peak torque along the shaft",
    "max_peak_torque_nm": "Peak torque at the worst of the range",
    "max_first_release_torque_nm": "Up to the release, at the worst of the range",
    "min_trip_torque_nm": "Lowest trip torque",
    "max_trip_torque_nm": "Highest trip torque",
    "above_torque_nm": "Switch off above a motor torque of",
    "rigid": "Rigid joint",
    "data_sheet": "Bought, from its data sheet",
    "trips_within_friction_range": "Trips only in part of its range",
    "first_release_torque_nm": "Torque up to the release",
    "releases_in_start": "Number of starts that release",
    "no_limits": "No limits given",
    "speed_controlled": "Speed-controlled",
    "constant": "Constant torque",
    "induction": "Induction, on the mains",
    "supply_hz": "Supply frequency",
    "peak_running_torque_nm": "Running torque with its ripple",
    "peak_running_force_n": "Running force with its ripple",
    "loads_dropped": "Runs that drop the load",
    "load_falls": "The load falls",
    "probable_unit": "A size may be in another unit",
    "circuit_disagrees": "Circuit and nameplate disagree",
    "transients": "Electrical transients",
    "falls": "Fall of the load",
} | {
    check_name(index, carries): f"{word} in element {index + 1}"
    for index in range(2 * MAX_ELEMENTS)
    for carries, word in (("torque_nm", "Torque"), ("force_n", "Force"))
}


def _worst_peak(element: ElementTorques) -> float:
    return float(element.figure("max_peak") or element.figure("peak"))


def verdict(result: MachineSimulationResult) -> Verdict:
    starts = result.inputs.event.start is not None
    noun = "clutch" if result.inputs.limiter is None else "limiter"
    if result.first_release is not None:
        after = f"after {quantity(result.first_release.time_s, 'time_s', 3)}"
        lead = f"The {noun} releases {after}{', so the machine cannot start' * starts}."
    elif result.switch_off_time_s is not None:
        lead = f"The motor is switched off after {quantity(result.switch_off_time_s, 'time_s', 3)}."
    else:
        lead = f"The {noun} holds{' through the start' * starts}."
    if not all(check.passed for check in result.checks if check.name == "loads_dropped"):
        far, field = max(
            (fall.distance_mm or 0.0, "distance_mm") if fall.angle_deg is None else (fall.angle_deg, "angle_deg")
            for fall in result.falls or []
        )
        lead += f" The load falls: {quantity(far, field, 3)} by {quantity(result.simulated_time_s, 'time_s', 3)}."
    return verdict_of_checks(result, lead, LABELS | check_labels(result.inputs.machine))


def headline(result: MachineSimulationResult) -> list[str | Headline]:
    """The element nearest to its limit or, with no limits, the one that is most above its running torque."""
    index, element = max(
        enumerate(result.elements),
        key=lambda pair: (pair[1].utilization or 0.0, _worst_peak(pair[1]) / (pair[1].figure("running") or 1.0)),
    )
    given, limit = result.inputs.machine.elements[index], element.figure("allowed")
    peak = f"{'peak' if element.figure('max_peak') is None else 'max_peak'}_{given.carries}"
    allowed = "" if limit is None else f"Allowed: {quantity(limit, peak)}"
    return [
        Headline(f"elements.{index}.{peak}", f"Peak {given.quantity} in ‘{element.name}’", allowed),
        Headline(f"elements.{index}.unavoidable_{given.carries}", "Unavoidable part", "No clutch here can prevent it"),
        Headline("obstacle.peak_torque_nm", "Torque on the obstacle"),
        Headline("obstacle.peak_force_n", "Force on the obstacle"),
        Headline("first_release.time_s", "Time to release"),
        Headline("standstill_time_s", "Time to standstill"),
        "static_trip_torque_nm",
        Headline("while_holding.peak_clutch_torque_nm", "Peak torque through the clutch"),
        Headline("running_speed_rpm", "Speed of the clutch"),
    ]


def table(result: MachineSimulationResult) -> Table:
    """The series, with a column for each element."""
    columns = {name: values for name, values in result.series if name != "elements" and values is not None}
    elements = zip(result.inputs.machine.elements, result.series.elements, strict=True)
    return columns | {f"elements.{given.name}.{given.carries}": getattr(own, given.carries) for given, own in elements}


def _has_transients(result: Any) -> bool:
    """A protection study has no one event, and always starts an induction motor with them."""
    motor, event = result.inputs.machine.motor.induction, getattr(result.inputs, "event", None)
    if motor is None or event is None:
        return motor is not None
    return event.start is not None and bool(motor.circuit if event.start.transients is None else event.start.transients)


DRIVE_LINE_STEPS = [
    Relation(
        "Referral to the clutch",
        r"J' = u^2 \eta\, J, \quad k' = u^2 \eta\, k, \quad T' = u\, \eta\, T",
        "Power flows from the motor to the load",
        where="u: a part's speed over the clutch's; η: efficiency of the stages between them, and its inverse "
        "downstream of the clutch; J, k, T: the part's inertia, stiffness and torque",
    ),
    Relation(
        "Induction motor",
        r"T = \frac{2 \lambda T_n}{s/s_k + s_k/s} + T_s \left(\frac{\max(s - s_k, 0)}{1 - s_k}\right)^2, \quad "
        r"s_k = s_n (\lambda + \sqrt{\lambda^2 - 1})",
        "Kloss's curve through the rated point",
        lambda result: result.inputs.machine.motor.induction is not None,
        where="s: slip; sₙ, Tₙ: rated slip and torque; λ: breakdown ratio; Tₛ: starting torque less Kloss's at rest",
    ),
    Relation(
        "Direct start of an induction motor",
        r"\dot\Psi = \omega\,(V - R\,I - j\,s\,\Psi), \quad \Psi = X\,I",
        "The two-axis model, from no flux",
        _has_transients,
        where="Ψ, I, R: flux, current and resistance of the stator and of each cage; V: a phase's voltage, and 0 in a "
        "cage; s: the slip, and 1 in the stator; ω: the supply's angular frequency; X: the reactances",
    ),
    Relation(
        "Linear drive",
        r"v = r\, \omega, \quad F = \eta\, T / r",
        "Power flows from the motor to the load",
        lambda result: any(element.linear_drive for element in result.inputs.machine.elements),
        where="r: a lead over 2π, or half a pitch diameter; η: efficiency; ω, T: its input's speed and torque",
    ),
    Relation(
        "A shaft, and the wave that a jam sends along it",
        r"\rho I_p\, \ddot\varphi = G I_p\, \varphi'', \quad T_w = T_0 + \omega \sqrt{k J}",
        "Torsional waves in a uniform rod",
        lambda result: any(element.shaft for element in result.inputs.machine.elements),
        where="φ: angle at each place; G·Iₚ, ρ·Iₚ: stiffness and inertia for its length; k, J: those of the whole "
        "shaft; T₀, ω: running torque and speed",
    ),
]
"""The laws of the simulation, for any result whose `inputs` has a `machine`."""


def _limiter_working(result: MachineSimulationResult) -> Working:
    own = plan_of(result.inputs, Findings()).rig.limiter.working
    trips = {"T_b": "static_trip_torque_nm", "T_min": "min_trip_torque_nm", "T_max": "max_trip_torque_nm"}
    return Working({**trips, **own.symbols}, own.steps)


WORKING = Working(
    symbols={
        "P": "inputs.machine.motor.induction.power_kw",
        "omega_n": "inputs.machine.motor.induction.rated_speed_rpm",
        "T_n": "motor_rated_torque_nm",
    },
    steps=[Formula("Rated torque of the motor", "T_n = P / omega_n", "Its nameplate"), *DRIVE_LINE_STEPS],
    more=_limiter_working,
)


CALCULATION = Operation(
    name="machine-simulation",
    title="Machine simulation",
    summary="The torque in every part of your machine as it starts, is overloaded or jams, against each part's limit.",
    group="dynamics",
    request_model=MachineSimulationRequest,
    result_model=MachineSimulationResult,
    example={
        "machine": AUGER,
        "clutch": {
            "construction": "cage",
            "ball_circle_diameter_mm": 125,
            "ball_diameter_mm": 25,
            "ball_count": 12,
            "track": {"v_groove": {"flank_angle_deg": 45}},
            "edge_radius_mm": 9,
            "spring_force_n": 7500,
            "spring_rate_n_per_mm": 150,
            "friction": 0.1,
            "moving_mass_kg": 1.8,
            "drive_half_inertia_kg_m2": 0.015,
            "driven_half_inertia_kg_m2": 0.015,
        },
        "event": {"jam": {"element": "screw", "position_mm": 3000}},
        "switch_off": {"delay_s": 0.05, "brake_torque_nm": 40},
        "duration_s": 0.2,
    },
    evaluate=_running.evaluate,
    working=WORKING,
    table=table,
    broadcasts=False,
    seconds=_running.seconds,
    job=_running.JOB,
    verdict=verdict,
    headline=headline,
    labels=LABELS,
)
