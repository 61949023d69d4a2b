"""The operation: its verdict, its headline, its formulas and its example."""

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
from clutchcalc.calculations.simulation.judging import check_name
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
    "data_sheet": "Bought, from its data sheet",
    "trips_within_friction_range": "Trips only in part of its range",
    "first_release_torque_nm": "Torque up to the release",
    "releases_in_start": "Number of starts that release",
    "no_limits": "No limits given",
    "speed_controlled": "Speed-controlled",
    "constant": "Constant torque",
    "induction": "Induction, on the mains",
    "supply_hz": "Supply frequency",
} | {check_name(index): f"Torque in element {index + 1}" for index in range(2 * MAX_ELEMENTS)}


def _worst_peak(element: ElementTorques) -> float:
    return element.max_peak_torque_nm or element.peak_torque_nm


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
    named = {check_name(index): f"Torque in ‘{element.name}’" for index, element in enumerate(result.elements)}
    return verdict_of_checks(result, lead, LABELS | named)


def headline(result: MachineSimulationResult) -> list[str | Headline]:
    """The element nearest to its limit or, with no limits, the one that is most above its running torque."""
    index, element = max(
        enumerate(result.elements),
        key=lambda pair: (pair[1].utilization or 0.0, _worst_peak(pair[1]) / (pair[1].running_torque_nm or 1.0)),
    )
    peak = "peak_torque_nm" if element.max_peak_torque_nm is None else "max_peak_torque_nm"
    allowed = "" if element.allowed_torque_nm is None else f"Allowed: {quantity(element.allowed_torque_nm, peak)}"
    return [
        Headline(f"elements.{index}.{peak}", f"Peak torque in ‘{element.name}’", allowed),
        Headline(f"elements.{index}.unavoidable_torque_nm", "Unavoidable part", "No clutch here can prevent it"),
        Headline("first_release.time_s", "Time to release"),
        Headline("standstill_time_s", "Time to standstill"),
        "static_trip_torque_nm",
        Headline("while_holding.peak_clutch_torque_nm", "Peak torque through the clutch"),
        Headline("running_speed_rpm", "Speed of the clutch"),
    ]


def table(result: MachineSimulationResult) -> Table:
    """The series, with a column for each element."""
    columns = {name: values for name, values in result.series if name != "elements"}
    return columns | {f"elements.{element.name}.torque_nm": element.torque_nm for element in result.series.elements}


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
