"""The heat of an overload, and the wear that the setting bears."""

from math import cos, pi
from typing import Any

import numpy as np

from clutchcalc.calculations.clutch_assembly.build import Assembly
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM
from clutchcalc.physics.assembly import wear
from clutchcalc.physics.assembly.layout import Brief, Layout

USUAL_HARDNESS_HRC = Brief.hardness_hrc
_MOST_RISE_K = 80


def wear_and_heat(request: ClutchAssemblyRequest, assembly: Assembly, findings: Findings) -> dict[str, Any]:
    model = assembly.strongest
    periods = max(request.slip_turns * 2 * pi * model.arm / model.path.track.period, 1.0)
    if model.re_engagement == "manual":
        periods = 1.0
    sliding, heat = (periods * work for work in wear.works_per_period(model.path.travel, model.forces.tangential))
    warmed = assembly.masses.each["Flange"][0] + model.ball_count * assembly.masses.each["Ball"][0]
    rise = heat / (wear.STEEL_HEAT_CAPACITY * warmed)
    findings.warn(
        rise > _MOST_RISE_K,
        "overheating",
        "One overload may warm the flange and the balls by {rise:.3g} K, which harms the grease and then the seats' "
        "hardness. Stop the drive sooner, with a limit switch on the thrust ring.",
        rise=rise,
    )
    # With one position, the other balls pass over a seat held up by the ring, and do not wear its flank.
    passes = periods if model.re_engagement == "one_position" else periods * model.ball_count / model.seat_count
    sink = _allowed_sink(assembly.layout, request.trip_torque_loss_percent / 100)
    depth = sink * cos(model.path.angle[model.trip])
    overloads = None
    if request.wear_coefficient is not None:
        force = float(model.forces.normal[model.trip]) / model.ball_count
        pressure, hardness = float(model.pressure(force, model.trip)), request.clutch.hardness_hrc or USUAL_HARDNESS_HRC
        overloads = depth / (passes * wear.depth_per_pass(request.wear_coefficient, force, pressure, hardness))
    return {
        "seat_passes": passes,
        "sliding_work_j": max(sliding, 0.0),
        "heat_j": heat,
        "temperature_rise_k": rise,
        "allowed_sink_mm": sink / MM,
        "allowed_wear_depth_mm": depth / MM,
        "overloads_to_wear_limit": overloads,
    }


def _allowed_sink(layout: Layout, loss: float) -> float:
    """How far the balls may sink, m, until the springs have lost a share of their force or the ring nears the cage."""
    brief = layout.brief
    deflections = np.linspace(0, brief.preload, 65)
    forces = np.maximum.accumulate([brief.springs.force(deflection) for deflection in deflections])
    relaxed = float(np.interp((1 - loss) * brief.springs.force(brief.preload), forces, deflections))
    return min(brief.preload - relaxed, 0.8 * (brief.ball_diameter / 2 - brief.seats.groove_depth - layout.cage.end))
