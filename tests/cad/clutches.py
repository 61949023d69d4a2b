"""Seeded requests for `clutch-assembly`, from 5 to 2000 N·m, with every kind of seat and spring."""

import math
import os
from functools import cache

import numpy as np
import pytest

from clutchcalc.cad.step import kernel_is_installed
from clutchcalc.calculations import overrunning_assembly
from clutchcalc.calculations.clutch_assembly import CALCULATION, fit
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.parts.clutch import Clutch, clutch_of
from clutchcalc.physics.elements.disc_spring import Stack
from clutchcalc.studies.design_search.optimiser import ClutchBrief, smallest, smallest_overrunning
from tests.support import skip_unless_required

COUNT = 50
SEATS = ("cone", "v_groove", "hollow", "polyline", "cone", "keyed", "v_groove")
SPRINGS = ("several", "disc", "single", "disc", "several")
DESIGNED = range(COUNT, COUNT + 18)
FEW = (0, 17, 48, 50, 51)
"""Between them they have each kind of spring, and each layout and kind of seat."""
SOME = [pytest.param(seed, marks=() if seed in FEW else pytest.mark.slow) for seed in range(DESIGNED.stop)]


def need_kernel():
    if not kernel_is_installed():
        (pytest.fail if os.environ.get("CI") == "true" else skip_unless_required)("The extra `cad` is not installed.")


def torque_of(seed):
    return 5 * 400 ** (seed / (COUNT - 1))


@cache
def built(seed):
    return CALCULATION.run(CALCULATION.parse(request_of(seed)))


def designed(seed):
    """The optimiser's clutch for 10 to 5000 N·m, with each layout, hub and attachment in turn."""
    torque = 10 * 500 ** ((seed - COUNT) / (len(DESIGNED) - 1))
    weak = seed % 7 == 3
    brief = ClutchBrief(
        bore_diameter_mm=round(5.2 * torque ** (1 / 3)),
        min_trip_torque_nm=torque / (40 if weak else 1),
        friction_min=0.06,
        friction_max=0.14,
        re_engagement=("manual", "one_position", "every_seat")[seed % 3],
        hub="clamping" if seed % 4 == 1 else "keyed",
        force_reserve=1 + seed % 2,
    )
    (request,) = smallest(brief, 1)
    return request.model_dump(exclude_none=True) | ({"attachment": "coupling"} if seed % 5 == 1 else {})


@cache
def overrunning(torque):
    duty = {"min_trip_torque_nm": torque, "friction_min": 0.05, "friction_max": 0.1, "max_peak_to_trip_ratio": 1.8}
    request = smallest_overrunning(ClutchBrief(bore_diameter_mm=round(6 * torque ** (1 / 3)), speed_rpm=200, **duty))
    return overrunning_assembly.CALCULATION.run(
        request.model_copy(update={"driven_by": "hub" if torque < 50 else "flange"})
    )


def request_of(seed):
    if seed in DESIGNED:
        return designed(seed)
    rng, torque = np.random.default_rng(seed), torque_of(seed)
    bore = round(4.9 * torque ** (1 / 3) * rng.uniform(1, 1.15))
    if seed % 9 == 4:
        bore = round(bore / 25.4 * 8) / 8 * 25.4
    ball = round(2.6 * torque ** (1 / 3) * rng.uniform(0.95, 1.15))
    circle = round(fit.least_ball_circle_mm(bore, 1.5 * ball) * rng.uniform(1.1, 1.3))
    seat, once = SEATS[seed % len(SEATS)], seed % 4 == 2 and SEATS[seed % len(SEATS)] not in ("polyline", "keyed")
    circle = max(circle, 11 * ball) if once else circle
    count = 8 if once else max(int(math.pi * circle / ball / (3.2 if seat == "keyed" else rng.uniform(1.6, 2))), 3)
    clutch = {
        "construction": "cage",
        "ball_circle_diameter_mm": circle,
        "ball_diameter_mm": ball,
        "ball_count": count,
        "track": _track(seat, ball, round(rng.uniform(40, 52))),
        "re_engagement": "one_position" if once else "every_seat",
        "friction": 0.1,
        "friction_min": 0.06,
        "friction_max": 0.14,
    }
    if seed % 3 != 1:
        clutch["edge_radius_mm"] = round((0.1 if seat in ("polyline", "keyed") else 0.35) * ball, 1)
    unit = clutch_of(Clutch(**clutch, spring_force_n=1, spring_rate_n_per_mm=0), Findings())
    force, lift = torque / unit.trip_torque, 1e3 * unit.max_lift
    kind = SPRINGS[seed % len(SPRINGS)]
    if kind == "disc" or force > 5000:
        spring = _discs(bore, force, lift, nested=1 + seed % 2)
    else:
        spring = _coils(bore, circle, force, lift, 1 if kind == "single" else 8, guided=seed % 2 == 1)
    return {"clutch": clutch | {"spring": spring}, "bore_diameter_mm": bore}


def _track(seat, ball, angle):
    depth = round(ball / 2 * (1 - math.cos(math.radians(angle))), 2)
    if seat == "polyline":
        corners = ((-0.62, 0), (-0.05, -0.42), (0.05, -0.42), (0.45, 0))
        return {"polyline": {"points": [{"position_mm": x * ball, "height_mm": y * ball} for x, y in corners]}}
    if seat == "keyed":
        return {"hollow": {"depth_mm": depth, "key": {"height_mm": 0.08 * ball, "angle_deg": 15}}}
    return {"hollow": {"depth_mm": depth}} if seat == "hollow" else {seat: {"flank_angle_deg": angle}}


def _discs(bore, force, lift, nested):
    """Discs as thick as gives the force at a quarter of their travel."""
    inner = math.ceil(fit.least_disc_bore_mm(bore))
    probe = Stack(2e-3 * inner, 1e-3 * inner, 1e-3, 1e-3, 1, nested)
    thickness = round((force / probe.force(0.25e-3)) ** 0.25, 2)
    series = math.ceil(lift / (0.45 * thickness))
    sizes = {"outer_diameter_mm": 2 * inner, "inner_diameter_mm": inner, "thickness_mm": thickness}
    disc = sizes | {"cone_height_mm": thickness, "series_count": series, "parallel_count": nested}
    return {"disc": disc, "preload_deflection_mm": round(0.25 * series * thickness, 2)}


def _coils(bore, circle, force, lift, count, guided):
    """The thinnest wire that bears the force at 450 MPa."""
    for wire in np.arange(0.5, 30, 0.1).round(1).tolist():
        outer = (
            fit.least_sleeve_mm(bore) + 3 + 2 * wire
            if count == 1
            else min(7 * wire, fit.most_coil_diameter_mm(bore, circle, count))
        )
        if 8 * force / count * (outer - wire) / (math.pi * wire**3) < 450:
            break
    active = 2 if count == 1 else 6
    preload = round(force / count * 8 * (outer - wire) ** 3 * active / (81_000 * wire**4), 2)
    free = round((active + 2) * wire + 1.5 * (preload + lift), 1)
    coil = {"wire_diameter_mm": wire, "outer_diameter_mm": round(outer, 1), "active_coils": active}
    return {
        "helical": coil | {"free_length_mm": free, "count": count, "guided": guided},
        "preload_deflection_mm": preload,
    }
