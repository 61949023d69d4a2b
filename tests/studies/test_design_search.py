import itertools
import math

import numpy as np
import pytest
from scipy.optimize import brentq

from clutchcalc._compat.cages import cage_clutches
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from tests.studies.support import as_job, pointer
from tests.support import calculate, check, example, refusal, run, warned

SMALL = {
    "ball_circle_diameters_mm": [50, 80, 110],
    "ball_diameters_mm": [8, 14],
    "ball_counts": [6, 12],
    "flank_angles_deg": [35, 55],
    "groove_angles_deg": [20, 35],
    "wire_diameters_mm": [1.1, 1.6, 2.5, 5],
    "spring_indices": [5, 9],
    "active_coils": [4.5, 9.5],
}
FEW_BALLS = {"ball_diameters_mm": [5, 6.35, 9.525], "ball_counts": [12, 20]}
FALLING_BRANCH = {"disc_proportions", "disc_near_flat"}


def seeded_duty(seed):
    rng = np.random.default_rng(seed)
    torque, friction = 10 ** rng.uniform(-0.3, 3), rng.uniform(0.03, 0.1)
    return {
        "min_trip_torque_nm": torque,
        "max_trip_torque_nm": torque * rng.uniform(1.35, 2),
        "speed_rpm": rng.uniform(0, 3000),
        "friction_min": friction,
        "friction_max": friction + rng.uniform(0.01, 0.06),
        "max_ball_circle_diameter_mm": round(torque ** (1 / 3) * rng.uniform(35, 60)),
        "clutch_types": [["ball_detent", "safety_overrunning"], ["ball_detent"], ["safety_overrunning"]][seed % 3],
    }


def has_crest(design):
    disc = design.spring.disc
    return disc is not None and disc.cone_height_mm > math.sqrt(2) * disc.thickness_mm


def assert_meets(design, duty):
    """Send a design back to its rating, as JSON, at both ends of the friction range."""
    [(key, request)] = design.base.model_dump(exclude_none=True).items()
    for friction in (duty.friction_min, duty.friction_max):
        rated = run(key.replace("_", "-"), request | {"friction": friction})
        assert duty.min_trip_torque_nm <= rated.trip_torque_nm <= duty.max_trip_torque_nm
        assert len(rated.checks) >= 4 and all(item.passed for item in rated.checks)
        assert warned(rated) <= {"methods_disagree"} | (FALLING_BRANCH if has_crest(design) else set())
    assert rated.peak_torque_nm <= (duty.max_peak_torque_nm or math.inf)
    assert rated.peak_torque_nm <= duty.max_peak_to_trip_ratio * rated.trip_torque_nm
    assert request.get("method", "equilibrium") == "equilibrium"
    circle, ball, count = (request[name] for name in ("ball_circle_diameter_mm", "ball_diameter_mm", "ball_count"))
    assert duty.min_inner_diameter_mm + ball <= circle <= duty.max_ball_circle_diameter_mm
    assert design.adjustment_percent >= duty.min_adjustment_percent
    if (disc := design.spring.disc) is not None:
        assert duty.min_inner_diameter_mm <= disc.inner_diameter_mm < circle - ball
        assert design.spring.preload_deflection_mm >= 0.15 * disc.series_count * disc.cone_height_mm
        assert design.disc_name or duty.sizes.discs
        return
    coil = request["spring"]["helical"]
    across = coil["outer_diameter_mm"]
    assert ball + coil["free_length_mm"] - request["spring"]["preload_deflection_mm"] <= duty.max_length_mm
    if coil["count"] == 1:
        assert duty.min_inner_diameter_mm + 2 * coil["wire_diameter_mm"] - 1e-9 <= across <= circle + ball
    else:
        assert coil["count"] == count
        assert across < circle * math.sin(math.pi / count) and circle - across >= duty.min_inner_diameter_mm - 1e-9


@pytest.mark.parametrize("seed", [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 18))])
def test_every_design_passes_its_rating_at_both_ends_of_the_friction_range(seed):
    result = run("design-search", seeded_duty(seed))
    assert result.designs
    for design in result.designs:
        assert_meets(design, result.inputs)
    for discs in (False, True):
        kind = [item for item in result.designs if (item.spring.disc is not None) == discs]
        merits = [(item.volume_cm3, item.accuracy_coefficient, item.peak_to_trip_ratio) for item in kind]
        assert not any(np.all(np.less_equal(a, b)) for a, b in itertools.permutations(merits, 2))


def brute_force(kind, duty):
    """Every combination of SMALL by single requests, with the manual's rules written out again. Gives the merits."""
    operation = find(kind.replace("_", "-"))
    angles = SMALL["flank_angles_deg" if kind == "ball_detent" else "groove_angles_deg"]
    for circle, ball, count, angle in itertools.product(*list(SMALL.values())[:3], angles):
        clutch = {"ball_circle_diameter_mm": circle, "ball_diameter_mm": ball, "ball_count": count}
        clutch |= {"friction": duty.friction_max, "friction_min": duty.friction_min, "friction_max": duty.friction_max}
        if kind == "ball_detent":
            alpha = math.radians(angle)
            depth = ball / 2 * math.sin(alpha) ** 2 / math.cos(alpha) + ball / 4 * (1 - math.cos(alpha))
            if count * 1.5 * ball * math.sin(alpha) > 0.98 * math.pi * circle:
                continue
            clutch |= {"flank_angle_deg": angle, "edge_radius_mm": ball / 4}
            clutch |= {"groove_depth_mm": math.ceil(100 * depth) / 100}
        else:
            clutch |= {"groove_angle_deg": angle, "speed_rpm": duty.speed_rpm, "method": "equilibrium"}

        def rate(clutch=clutch, **spring):
            return operation.run(operation.parse(clutch | spring))

        def force_for(output, torque):
            return brentq(lambda f: getattr(rate(spring_force_n=f, spring_rate_n_per_mm=0), output) - torque, 1, 1e5)

        try:
            least = force_for("min_trip_torque_nm", duty.min_trip_torque_nm * 1.001)
        except Refusal:
            continue
        most = force_for("max_trip_torque_nm", duty.max_trip_torque_nm * 0.999)
        if least > most or circle - ball < duty.min_inner_diameter_mm:
            continue
        force, bare = math.sqrt(least * most), rate(spring_force_n=1, spring_rate_n_per_mm=0)
        lift = bare.ball_lift_mm if kind == "ball_detent" else bare.ball_travel_mm
        for wire, index, turns, springs in itertools.product(*list(SMALL.values())[5:], (1, count)):
            across = round(wire * (index + 1), 1)
            preload = force / springs / (81_000 * wire**4 / (8 * (across - wire) ** 3 * turns))
            solid = (turns + 2) * wire
            free = math.ceil(2 * (solid + 1.15 * 1.2 * (preload + lift) * 1.001)) / 2
            if springs == 1:
                fits = across - 2 * wire >= duty.min_inner_diameter_mm and across <= circle + ball
            else:
                fits = across <= min(circle * math.sin(math.pi / count) / 1.2, circle - duty.min_inner_diameter_mm)
            if not fits or preload < 2 or ball + free - preload > duty.max_length_mm:
                continue
            coil = {"wire_diameter_mm": wire, "outer_diameter_mm": across, "active_coils": turns, "count": springs}
            rated = rate(spring={"helical": coil | {"free_length_mm": free}, "preload_deflection_mm": preload})
            stress = check(rated, "spring_stress_mpa").utilization
            ratio = rated.peak_torque_nm / rated.trip_torque_nm
            if check(rated, "spring_buckling_deflection_mm").utilization > 1 / 1.2:
                continue
            if all(item.passed for item in rated.checks) and stress * (free - solid) <= preload + lift and ratio <= 2:
                outer = circle + (ball if springs == 1 else max(ball, across))
                yield math.pi / 4e3 * outer**2 * (ball + free - preload), rated.accuracy_coefficient, ratio


def graded(volume, accuracy, ratio):
    return volume, math.floor((accuracy - 1) / 0.01), math.floor((ratio - 1) / 0.05)


@pytest.mark.parametrize("kinds", [["ball_detent"], ["safety_overrunning"], ["ball_detent", "safety_overrunning"]])
def test_on_a_small_space_the_search_matches_brute_force(kinds, monkeypatch):
    monkeypatch.setattr("clutchcalc.studies.design_search.search._PAIRS_AT_ONCE", 40)  # So that blocks get skipped.
    duty = {"min_trip_torque_nm": 12, "max_trip_torque_nm": 20, "speed_rpm": 1500}
    result = calculate("design-search", sizes=SMALL, clutch_types=kinds, max_designs=100, **duty)
    every = {graded(*merits) for kind in kinds for merits in brute_force(kind, result.inputs)}
    front = sorted(b for b in every if not any(a != b and np.all(np.less_equal(a, b)) for a in every))
    found = sorted(
        graded(item.volume_cm3, item.accuracy_coefficient, item.peak_to_trip_ratio) for item in result.designs
    )
    assert len(every) > 2 * len(front) >= 2
    assert np.array(found) == pytest.approx(np.array(front), rel=1e-3)


def test_the_short_list_keeps_the_best_in_each_merit():
    whole, short = (calculate("design-search", sizes=FEW_BALLS, max_designs=most) for most in (100, 6))
    assert len(short.designs) == 6 < len(whole.designs) == short.pareto_count
    assert {merit for design in short.designs for merit in design.best_for} == {
        "size",
        "accuracy",
        "peak_to_trip_ratio",
    }
    assert min(design.volume_cm3 for design in short.designs) == min(design.volume_cm3 for design in whole.designs)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"max_trip_torque_nm": 42}, "max_trip_torque_nm"),
        ({"max_ball_circle_diameter_mm": 40}, "max_ball_circle_diameter_mm"),
        ({"max_length_mm": 15}, "max_length_mm"),
        ({"max_outer_diameter_mm": 55}, "max_outer_diameter_mm"),
        ({"contact_pressure_limit_mpa": 1500}, "contact_pressure_limit_mpa"),
        ({"friction_max": 0.3}, "friction_max"),
    ],
)
@pytest.mark.slow
def test_when_nothing_fits_each_binding_constraint_moves_just_far_enough(changes, field):
    changes = changes | {"sizes": SMALL | {"ball_circle_diameters_mm": None}}
    result = calculate("design-search", **changes)
    assert (result.designs, warned(result)) == ([], {"no_design"})
    for item in result.binding_constraints:
        assert item.enough_alone
        assert calculate("design-search", **changes | {item.field: item.needed}).designs
    [item] = [item for item in result.binding_constraints if item.field == field]
    short = item.needed * (0.97 if item.needed > item.value else 1.03)
    assert not calculate("design-search", **changes | {field: short}).designs


def test_two_constraints_that_bind_together_are_both_named():
    changes = {"max_trip_torque_nm": 41, "max_length_mm": 5, "sizes": SMALL}
    binding = calculate("design-search", **changes).binding_constraints
    assert {(item.field, item.enough_alone) for item in binding} == {(f, False) for f in changes if f != "sizes"}
    assert calculate("design-search", **changes | {item.field: item.needed for item in binding}).designs


def test_sizes_that_can_never_work_say_so():
    result = calculate("design-search", sizes=SMALL | {"ball_counts": [400]})
    assert not result.binding_constraints
    assert "Widen `sizes`" in result.warnings[0].message


def test_a_clutch_too_weak_for_the_middle_of_the_window_is_set_near_its_low_end():
    result = calculate(
        "design-search",
        max_trip_torque_nm=4000,
        max_ball_circle_diameter_mm=90,
        spring_types=["helical"],
        sizes={"ball_diameters_mm": [8, 10, 14]},
    )
    assert_meets(result.designs[0], result.inputs)
    assert result.designs[0].min_trip_torque_nm < 45


def test_a_guide_and_a_material_reach_the_rating():
    guide = {"guide_friction": 0.12, "guide_diameter_mm": 40}
    result = calculate("design-search", clutch_types=["ball_detent"], spring_material="stainless_302", **guide)
    for design in result.designs:
        assert_meets(design, result.inputs)
        assert design.base.ball_detent.model_dump(include=guide.keys()) == guide
        assert design.spring.helical.material == "stainless_302"


@pytest.mark.parametrize("construction", ["fixed_balls", "cage", "cage_on_bearing", "ball_ramp"])
def test_a_construction_a_pitch_error_and_a_hardness_reach_the_clutch(construction):
    given = {"construction": construction, "pitch_error_mm": 0.01, "hardness_hrc": 56}
    result = calculate("design-search", sizes={"ball_diameters_mm": [9.525, 12], "ball_counts": [8, 16]}, **given)
    assert result.designs
    for design in result.designs:
        assert_meets(design, result.inputs)
        assert design.clutch.model_dump(include=given.keys()) == given
        curve = run("torque-curve", {"clutch": design.clutch.model_dump(exclude_none=True)})
        assert (curve.verdict.status, check(curve, "contact_pressure_mpa").limit) == ("pass", pytest.approx(3920))
        assert curve.max_peak_torque_nm == pytest.approx(design.max_peak_torque_nm, rel=1e-3)


def test_a_limit_on_the_peak_holds_and_its_absence_is_pointed_out():
    free, held = (calculate("design-search", sizes=FEW_BALLS, max_peak_torque_nm=most) for most in (None, 60))
    assert max(design.max_peak_torque_nm for design in free.designs) > 60
    assert ("peak_above_window" in warned(free), "peak_above_window" in warned(held)) == (True, False)
    for design in held.designs:
        assert_meets(design, held.inputs)
        assert check(design, "peak_torque_nm").value == design.max_peak_torque_nm
    assert any(design.disc_name for design in free.designs) and any(design.spring.helical for design in free.designs)
    assert any(design.ball_size.endswith(" in") for design in free.designs)


def test_each_design_can_be_tightened_by_its_room_to_adjust():
    for design in calculate(
        "design-search", clutch_types=["ball_detent"], sizes=FEW_BALLS, min_adjustment_percent=30
    ).designs:
        request = design.base.ball_detent.model_dump(exclude_none=True)

        def rated(preload, request=request):
            return run("ball-detent", request | {"spring": request["spring"] | {"preload_deflection_mm": preload}})

        preload = design.spring.preload_deflection_mm
        while (result := rated(preload)).spring_force_n < 1.29 * design.spring_force_n:
            preload *= 1.005
        assert all(item.passed for item in result.checks if item.name != "contact_pressure_mpa")


def test_a_disc_may_work_on_its_falling_branch():
    disc = {"outer_diameter_mm": 71.5, "inner_diameter_mm": 45.5, "thickness_mm": 0.7, "cone_height_mm": 1.4}
    sizes = {"discs": [disc], "ball_diameters_mm": [3], "flank_angles_deg": [20], "min_ball_to_circle_ratio": 0}
    duty = {"min_trip_torque_nm": 3.6, "max_trip_torque_nm": 4.3, "min_adjustment_percent": 0, "sizes": sizes}
    result = calculate("design-search", clutch_types=["ball_detent"], **duty)
    assert any(design.spring_rate_n_per_mm < 0 for design in result.designs)
    for design in result.designs:
        assert_meets(design, result.inputs)
        assert design.disc_name == "Preload disc for bearing 6306"


def test_each_design_for_one_position_has_its_angles():
    result = calculate("design-search", re_engagement="one_position", sizes={"ball_diameters_mm": [8, 10]})
    assert result.designs
    for design in result.designs:
        curve = run("torque-curve", {"clutch": design.clutch.model_dump(exclude_none=True)})
        assert (curve.verdict.status, len(curve.ball_angles_deg)) == ("pass", design.ball_count)


@pytest.mark.parametrize(
    ("torque", "bore", "re_engagement"), [(5, 12, "every_seat"), (16, 19, "one_position"), (2500, 70, "manual")]
)
def test_cage_clutches_can_be_built_on_their_shaft(torque, bore, re_engagement):
    clutches = cage_clutches(torque, 0.06, 0.14, bore, re_engagement=re_engagement, pressure_share=0.9, count=3)
    assert 1 < len(clutches) <= 3
    for clutch in (item.model_dump(exclude_none=True) for item in clutches):
        curve = run("torque-curve", {"clutch": clutch})
        assert torque <= curve.min_trip_torque_nm <= 1.01 * torque
        assert check(curve, "contact_pressure_mpa").utilization <= 0.902
        assert clutch["re_engagement"] == re_engagement
        assert run("clutch-assembly", {"clutch": clutch, "bore_diameter_mm": bore}).verdict.status != "fail"


def test_a_job_gives_the_direct_calls_result():
    request = example("design-search", sizes=SMALL)
    assert as_job("design-search", request)[1].to_json() == run("design-search", request).to_json()


def test_a_design_goes_back_to_its_route_and_into_a_table(client):
    request = example("design-search", sizes=SMALL)
    designs = client.post("/v1/studies/design-search", json=request).json()["designs"]
    [(key, base)] = designs[0]["base"].items()
    rated = client.post(f"/v1/calculations/{key.replace('_', '-')}", json=base).json()
    assert rated["max_trip_torque_nm"] == designs[0]["max_trip_torque_nm"]
    table = client.post("/v1/studies/design-search", json=request, headers={"Accept": "text/csv"}).text
    assert len(table.splitlines()) == len(designs) + 1


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"min_trip_torque_nm": 60}, "/min_trip_torque_nm"),
        ({"max_peak_torque_nm": 40}, "/max_peak_torque_nm"),
        ({"construction": "cage", "clutch_types": ["safety_overrunning"]}, "/construction"),
        ({"friction_min": 0.2}, "/friction_min"),
        ({"sizes": {"wire_diameters_mm": [10]}}, "/sizes/wire_diameters_mm"),
        ({"sizes": {"ball_counts": []}}, "/sizes/ball_counts"),
        (
            {
                "sizes": {
                    "ball_circle_diameters_mm": list(range(60, 120)),
                    "ball_diameters_mm": list(range(1, 41)),
                    "ball_counts": list(range(1, 21)),
                    "active_coils": list(range(1, 13)),
                }
            },
            "/sizes",
        ),
    ],
)
def test_a_bad_request_names_the_field(changes, place):
    assert pointer(refusal("design-search", **changes)) == place
