"""`jam-simulation`: what a drive train feels when its load jams and the clutch lets go."""

from clutchcalc.calculations import next_steps
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.jam_simulation import _running, verdict
from clutchcalc.calculations.jam_simulation.request import JamSimulationRequest
from clutchcalc.calculations.jam_simulation.result import JamSimulationResult
from clutchcalc.calculations.parts.detent_formulas import law_formulas, law_symbols


def _rigid(result: JamSimulationResult) -> bool:
    return result.inputs.model == "rigid"


def _elastic(result: JamSimulationResult) -> bool:
    return result.inputs.model == "elastic"


WORKING = Working(
    symbols={
        "T_b": "static_trip_torque_nm",
        "T_p": "first_release.peak_load_torque_nm",
        "k_d": "dynamic_factor",
        "D": "inputs.clutch.ball_circle_diameter_mm",
        "F": "trip_spring_force_n",
        "theta": "contact_angle_deg",
        **law_symbols("inputs.clutch"),
    },
    steps=[
        *law_formulas("Static trip torque", "T_b", "D / 2 * F", "theta", "contact_angle_deg", "inputs.clutch"),
        Relation(
            "Driving side",
            r"J_1 \ddot\varphi_1 = T_d - T_1, \quad J_{21} \ddot\varphi_2 = T_1 - T_m, \quad "
            r"T_1 = c_1 (\varphi_1 - \varphi_2) + d_1 (\dot\varphi_1 - \dot\varphi_2)",
            "Bulgakov 2024, eq. 1, with damping",
            where="J₁, φ₁: the motor's inertia and angle; J₂₁, φ₂: of the driving half; c₁, d₁, T₁: stiffness, damping "
            "and torque of the shaft between them; Td: the motor's torque; Tm: the torque through the balls",
        ),
        Relation(
            "Driven side",
            r"J_{22} \ddot\varphi_3 = T_m - T_2, \quad J_3 \ddot\varphi_4 = T_2 - T_r, \quad "
            r"T_2 = c_2 (\varphi_3 - \varphi_4) + d_2 (\dot\varphi_3 - \dot\varphi_4)",
            "Bulgakov 2024, eq. 1, with damping",
            where="J₂₂, φ₃: inertia and angle of the driven half; J₃, φ₄: of the load; c₂, d₂, T₂: stiffness, damping "
            "and torque of the shaft between them; Tr: the load's resistance",
        ),
        Relation(
            "Torque through a rigid ball",
            r"T_m = u\,\frac{F(\lambda) + m u (T_1/J_{21} + T_2/J_{22}) - m (R \dot\psi r)^2/q^3}"
            r"{1 + m u^2 (1/J_{21} + 1/J_{22})}, \quad u = \frac{R (s_0 - s)}{q}, \quad q = \sqrt{r^2 - (s_0 - s)^2}",
            "From Bulgakov 2024, eq. 13 and 14",
            _rigid,
            where="F(λ): spring force at the lift λ; m: moving mass; R, r: radii of ball circle and ball; ψ = φ₂ − φ₃; "
            "s = R·ψ; s₀: half the hollow's width",
        ),
        Relation(
            "Force of each contact",
            r"N = K \delta^{1.5} (1 + 1.5\,a\,\dot\delta) \geq 0, \quad K = \frac{4}{3} E^* \sqrt{r}",
            "Hertz contact with impact damping",
            _elastic,
            where="δ: penetration; a: impact damping; E*: effective modulus of steel on steel; r: ball radius",
        ),
        Relation(
            "Torque through the balls",
            r"T_m = z R \sum N (\sin\theta + \mu f \cos\theta), \quad -1 \leq \mu \leq 1",
            "The sum of a ball's contacts, with friction that holds or slides",
            _elastic,
            where="z: ball count; R: ball circle radius; θ: each contact's angle; μ: the share of friction in use, "
            "which is less for a ball that rolls",
        ),
        Relation(
            "The moving half",
            r"m \ddot\lambda = z \sum N (\cos\theta - \mu f \sin\theta) - F(\lambda) - \mu_g\, g\, |T_m| / R",
            "Axial equilibrium, with friction in the guide",
            _elastic,
            where="m: moving mass; F(λ): spring force at the lift λ; μg: the share of the guide's friction in use",
        ),
        Formula("Dynamic factor", "k_d = T_p / T_b", "The load shaft's first-release peak over the static trip torque"),
    ],
)

CALCULATION = Operation(
    name="jam-simulation",
    title="Jam simulation",
    summary="The peak torques that a drive train really feels when its load jams, and how the clutch then slips.",
    group="dynamics",
    request_model=JamSimulationRequest,
    result_model=JamSimulationResult,
    example={
        "duration_s": 0.5,
        "clutch": {
            "ball_circle_diameter_mm": 120,
            "ball_diameter_mm": 24,
            "ball_count": 2,
            "track": {"hollow": {"depth_mm": 4.6}},
            "spring_force_n": 200,
            "spring_rate_n_per_mm": 10,
            "friction": 0,
            "moving_mass_kg": 10,
        },
        "drive": {"speed_rpm": 100, "inertia_kg_m2": 40, "half_inertia_kg_m2": 0.0157, "stiffness_nm_per_rad": 1600},
        "load": {"torque_nm": 10, "half_inertia_kg_m2": 0.00925, "stiffness_nm_per_rad": 1600},
    },
    evaluate=_running.evaluate,
    working=WORKING,
    table=lambda result: dict(result.series),
    broadcasts=False,
    seconds=_running.seconds,
    job=_running.JOB,
    verdict=verdict.verdict,
    headline=verdict.headline,
    labels=verdict.LABELS,
    next_steps=next_steps.of_jam_simulation,
)
