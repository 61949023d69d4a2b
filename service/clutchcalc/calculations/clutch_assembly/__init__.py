"""`clutch-assembly`: a whole cage-type torque limiter round a `clutch` and a shaft."""

from clutchcalc.calculations.clutch_assembly._mounting import assume_shocks
from clutchcalc.calculations.clutch_assembly.build import Assembly, assemble, layout_name
from clutchcalc.calculations.clutch_assembly.models import (
    ClutchAssemblyRequest,
    ClutchAssemblyResult,
    WholeClutchResult,
)
from clutchcalc.calculations.clutch_assembly.parts_list import mounting, parts_list, spring_data_sheet
from clutchcalc.calculations.clutch_assembly.setting import setting_chart
from clutchcalc.calculations.clutch_assembly.wear import USUAL_HARDNESS_HRC, wear_and_heat
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Provenance
from clutchcalc.calculations.core.operation import Figures, Headline, NextStep, Operation, Table
from clutchcalc.calculations.core.paths import with_values
from clutchcalc.calculations.core.units import DEG
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.calculations.parts import ratings, sources

_MOST_DRAG = 0.05

PROVENANCE = Provenance(
    method="A cage-type torque limiter, sized from standard parts by static strength",
    status="ours",
    sources=[
        "DIN 6885-1 and ANSI B17.1, for keys",
        "DIN 981, for lock nuts",
        "ISO 898-1, for bolts",
        sources.ISO_76,
        sources.DIN_2092,
        sources.SHIGLEY,
    ],
    validation="The masses and inertias agree with the CAD solids within 2 %, and no two solids overlap. "
    "No clutch has been built from these drawings, and nothing is checked against measurements.",
)


def evaluate(request: ClutchAssemblyRequest, findings: Findings) -> Figures:
    assembly = assemble(request, findings)
    model, layout, loads = assembly.model, assembly.layout, assembly.layout.brief.loads
    lowest, highest = assembly.weakest.trip_torque, assembly.strongest.trip_torque
    setting, drag = (
        setting_chart(assembly),
        float(layout.drag(model.spring.seated_force, highest, model.friction_range[1])),
    )
    _check_range(request, setting, findings)
    _warn(findings, assembly, setting, drag / highest)
    if request.clutch.hardness_hrc is None:
        findings.assume("clutch.hardness_hrc", USUAL_HARDNESS_HRC, "which the drawings ask for")
    assume_shocks(request, loads.torque, findings)
    for unused in ("impact_damping_s_per_m", "contact_stiffness_factor"):
        findings.assume(f"clutch.{unused}", None, "")
    resolved = {path.removeprefix("clutch."): value for path, value in findings.defaults.items() if "clutch." in path}
    return {
        "trip_torque_nm": model.trip_torque,
        "min_trip_torque_nm": lowest,
        "max_trip_torque_nm": highest,
        "max_peak_torque_nm": loads.torque,
        "max_spring_force_n": loads.spring_force,
        "drag_torque_nm": drag,
        "outer_diameter_mm": assembly.outer_diameter_mm,
        "length_mm": assembly.length_mm,
        "mass_kg": assembly.mass_kg,
        "clutch": with_values(assembly.clutch, resolved),
        "ball_angles_deg": [round(angle / DEG, 9) for angle in layout.brief.ball_angles],
        "parts": parts_list(assembly),
        "spring": spring_data_sheet(assembly),
        "mounting": mounting(layout),
        "setting": setting,
        "wear": wear_and_heat(request, assembly, findings),
        "provenance": PROVENANCE,
    }


def _check_range(request: ClutchAssemblyRequest, setting: Figures, findings: Findings) -> None:
    if request.min_setting_ratio is None and layout_name(request) == "classic":
        return
    least = findings.default("min_setting_ratio", request.min_setting_ratio, 2.0, "as bought limiters have")
    findings.at_least(
        "setting_ratio",
        setting.get("max_safe_trip_torque_nm", 0.0) / setting.get("min_safe_trip_torque_nm", 1.0),
        least,
        "Trip torque at the tightest safe setting over that at the loosest.",
    )


def _warn(findings: Findings, assembly: Assembly, setting: Figures, drag_share: float) -> None:
    findings.warn(
        assembly.layout.brief.loads.radial_force > 0 and drag_share > _MOST_DRAG,
        "bearing_drag",
        "Friction in the flange's bush and the other guides may add {percent:.0f} % to the trip torque. Set the clutch "
        "with its belt or chain under tension, or give the pulley a bearing of its own.",
        percent=100 * drag_share,
    )
    passes = all(limit.passed for limit in findings.limits)
    findings.warn(
        passes and setting["set_turns"] > setting.get("max_safe_turns", 0) * (1 + 1e-6),
        "setting_beyond_safe_range",
        "This preload leaves the springs too little travel for the balls' lift. Use less preload with stronger "
        "springs, or springs with more travel.",
    )


def parts_table(result: WholeClutchResult) -> Table:
    return {name: [getattr(part, name) for part in result.parts] for name in type(result.parts[0]).model_fields}


def _next_steps(result: ClutchAssemblyResult) -> list[NextStep]:
    clutch = result.clutch.model_dump(mode="json", exclude_none=True)
    return [NextStep("Show its torque curve", "torque-curve", {"clutch": clutch})]


WORKING = Working(
    symbols={
        "T": "mounting.key_torque_nm",
        "d": "inputs.bore_diameter_mm",
        "A": "mounting.key_bearing_area_mm2",
        "p": "mounting.key_pressure_mpa",
        "z_b": "mounting.bolt_count",
        "F_b": "mounting.bolt_clamping_force_n",
        "D_b": "mounting.bolt_circle_diameter_mm",
        "T_b": "mounting.bolt_grip_torque_nm",
        "n": "setting.set_turns",
        "s": "inputs.clutch.spring.preload_deflection_mm",
        "P": "setting.thread_pitch_mm",
    },
    steps=[
        Formula(
            "Pressure on the key",
            "p = 2 * T / (d * A)",
            "An even pressure on the key's side",
            lambda result: result.mounting.key_count > 0,
        ),
        Formula("Torque that the flange's bolts hold", "T_b = 0.12 * z_b * F_b * D_b / 2", "Our friction of 0.12"),
        Relation(
            "Stress in a web of the cage",
            r"\sigma = \frac{Q}{t\,w}\sqrt{(6\,x/w)^2 + 3}",
            "A cantilever from the hub",
            where="Q: force of the most loaded ball; t: the cage's thickness; w: the web's width at x from its waist",
        ),
        Formula("Turns of the adjusting nut", "n = s / P", "The thread's pitch"),
    ],
)

CALCULATION = Operation(
    name="clutch-assembly",
    title="Clutch assembly",
    summary="A whole torque limiter for your shaft: parts, masses, strength, a setting chart, drawings and CAD files.",
    group="clutch",
    request_model=ClutchAssemblyRequest,
    result_model=ClutchAssemblyResult,
    example={
        "clutch": {
            "construction": "cage",
            "ball_circle_diameter_mm": 100,
            "ball_diameter_mm": 16,
            "ball_count": 16,
            "track": {"cone": {"flank_angle_deg": 40}},
            "edge_radius_mm": 6,
            "spring": {
                "disc": {
                    "outer_diameter_mm": 90,
                    "inner_diameter_mm": 46,
                    "thickness_mm": 2.5,
                    "cone_height_mm": 3.2,
                    "series_count": 4,
                },
                "preload_deflection_mm": 2.4,
            },
            "friction": 0.1,
            "friction_min": 0.06,
            "friction_max": 0.14,
            "pitch_error_mm": 0.01,
        },
        "bore_diameter_mm": 30,
    },
    evaluate=evaluate,
    working=WORKING,
    table=parts_table,
    broadcasts=False,
    seconds=lambda request: 0.03,
    headline=[
        "trip_torque_nm",
        Headline("setting.set_turns", "Turns of the nut"),
        "outer_diameter_mm",
        "mass_kg",
    ],
    labels={
        **ratings.LABELS,
        "v_pulley": "V-belt pulley",
        "slip_turns": "Turns of slip in an overload",
        "nut_turns": "Turns of the nut",
        "set_turns": "Setting",
        "min_safe_turns": "Loosest safe setting",
        "max_safe_turns": "Tightest safe setting",
        "flange_bolt_torque_nm": "Torque on the flange's bolts",
    },
    next_steps=_next_steps,
)
