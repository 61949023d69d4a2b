"""The STEP file, read back by the CAD kernel, against the masses and the track that were calculated without it."""

import math
from itertools import combinations, product

import numpy as np
import pytest

from clutchcalc.cad.exports import export_track
from clutchcalc.calculations import overrunning_assembly
from clutchcalc.calculations.clutch_assembly import assemble
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.parts.clutch import clutch_of
from clutchcalc.calculations.parts.outlines import outline_of
from clutchcalc.operations import find
from clutchcalc.physics.assembly.layout import parts_of
from clutchcalc.physics.assembly.shapes import Place
from tests.cad.clutches import COUNT, DESIGNED, SOME, built, need_kernel, overrunning

WAVE = [{"position_mm": x, "height_mm": 3 * math.cos(math.pi * x / 30)} for x in np.linspace(0, 60, 1500).tolist()]
"""A smooth seat of many points, as a spline in a DXF gives."""


@pytest.fixture
def kernel():
    need_kernel()
    from tests.cad import kernel

    return kernel


def assert_is_the_rated_track(kernel, solid, clutch, seat_angle=0.0):
    """Heights of the solid along the ball circle, within 0.5 % of the ball's diameter."""
    model = clutch_of(clutch, Findings())
    track, radius = outline_of(model), clutch.ball_circle_diameter_mm / 2
    positions, heights = np.array(track.position_mm), np.array(track.height_mm)
    seat = np.linspace(track.rear_edge_mm, track.front_edge_mm, 24)
    land = np.linspace(track.front_edge_mm, positions[-1], 24)[:-1] if clutch.re_engagement == "every_seat" else []
    walls = positions[:-1][np.diff(positions) < 0.05 * np.abs(np.diff(heights))]
    places = [x for x in (*seat, *land) if np.abs(walls - x).min(initial=1e9) > 0.01 * clutch.ball_diameter_mm]
    found = kernel.heights(solid, radius, seat_angle + np.array(places) / radius)
    if clutch.groove_radius_mm:  # The root is rounded, where the ball cannot reach.
        reached = np.abs(places) > 0.8 * clutch.ball_diameter_mm / 2 * math.sin(model.trip_angle)
        places, found = np.array(places)[reached], found[reached]
    if clutch.track.hollow:  # The ball never touches the floor, and a hole is drilled deeper if its rounding needs it.
        found = np.maximum(found, heights.min())
    in_period = positions[0] + (places - positions[0]) % track.period_mm  # The outline may start after the rear edge.
    assert found == pytest.approx(np.interp(in_period, positions, heights), abs=0.005 * clutch.ball_diameter_mm)


@pytest.mark.parametrize("seed", [*SOME[:COUNT], *(pytest.param(seed, marks=pytest.mark.slow) for seed in DESIGNED)])
def test_the_step_file_holds_the_clutch_that_was_calculated(kernel, seed, tmp_path):
    result = built(seed)
    assembly = assemble(result.inputs)
    solids = kernel.read_step(kernel.step_of(assembly.parts, tmp_path), tmp_path)
    assert {name: len(copies) for name, copies in solids.items()} == {part.name: part.count for part in result.parts}

    inertia = {"hub": 0.0, "flange": 0.0}
    for line, part in zip(result.parts, assembly.parts, strict=True):
        assert kernel.is_valid(solids[line.name][0]), line.name
        volume, moment = kernel.measure(solids[line.name][-1])
        assert line.mass_kg == pytest.approx(part.density * volume, rel=0.02), line.name
        assert line.inertia_kg_m2 == pytest.approx(part.density * moment, rel=0.02), line.name
        inertia[part.half] += line.count * part.density * moment
    assert result.clutch.drive_half_inertia_kg_m2 == pytest.approx(inertia["hub"], rel=0.02)
    assert result.clutch.driven_half_inertia_kg_m2 == pytest.approx(inertia["flange"], rel=0.02)
    assert_is_the_rated_track(kernel, solids["Flange"][0], result.clutch, math.radians(result.ball_angles_deg[1]))

    path, at_rest = assembly.model.path, kernel.placed(assembly.parts, solids)
    pairs = list(combinations(at_rest, 2))
    for share in (0.4, 0.85, 1) if seed in DESIGNED else (1,):
        place = int(np.argmax(path.lift >= share * path.lift.max() - 1e-12))
        lifted = parts_of(assembly.layout, path.lift[place], path.travel[place] / assembly.model.arm)
        # The flange's half only turns, so it can meet nothing new but the balls.
        moved = [new for new, old in zip(lifted, assembly.parts, strict=True) if new != old and new.half == "hub"]
        assert {"Ball", "Thrust ring"} <= {part.name for part in moved}
        released, flange = kernel.placed(moved), kernel.turned(at_rest[1], lifted[1].places[0])
        still = [item for item in at_rest if item.name not in {"Flange", *(part.name for part in moved)}]
        pairs += [*combinations(released, 2), *product(released, [*still, flange])]
    assert [(a.name, b.name) for a, b in pairs if kernel.overlap(a, b)] == []


@pytest.mark.slow
def test_an_overlap_would_be_found(kernel):
    assembly = assemble(built(0).inputs)
    slipped_without_lifting = kernel.placed(parts_of(assembly.layout, 0.0, 0.01))
    found = {(a.name, b.name) for a, b in combinations(slipped_without_lifting, 2) if kernel.overlap(a, b)}
    assert found == {("Flange", "Ball")}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        pytest.param({"edge_radius_mm": 1.5}, marks=pytest.mark.slow),
        pytest.param({"track": {"polyline": {"points": WAVE}}}, marks=pytest.mark.slow),
        pytest.param({"ball_count": 1}, marks=pytest.mark.slow),
        pytest.param({"track": {"v_groove": {"flank_angle_deg": 30}}}, marks=pytest.mark.slow),
        pytest.param({"track": {"cone": {"flank_angle_deg": 30}}, "construction": "ball_ramp"}, marks=pytest.mark.slow),
    ],
)
def test_the_ring_of_the_screw_conveyors_track(kernel, changes, tmp_path):
    curve = find("torque-curve")
    clutch = curve.parse({"clutch": curve.example["clutch"] | changes}).clutch
    ((name, (ring,)),) = kernel.read_step(export_track(clutch, "step").content, tmp_path).items()
    assert name == "Track ring"
    assert kernel.is_valid(ring)
    assert_is_the_rated_track(kernel, ring, clutch)


@pytest.mark.slow
@pytest.mark.parametrize("torque", [5, 30, 200])
def test_an_overrunning_clutch_has_its_masses_and_lets_its_balls_out_both_ways(kernel, torque, tmp_path):
    result = overrunning(torque)
    assembly = overrunning_assembly.assemble(result.inputs)
    solids = kernel.read_step(kernel.step_of(assembly.parts, tmp_path), tmp_path)
    for line, part in zip(result.parts, assembly.parts, strict=True):
        volume, moment = kernel.measure(solids[line.name][0])
        assert (line.mass_kg, line.inertia_kg_m2) == pytest.approx(
            (part.density * volume, part.density * moment), rel=0.02
        )
    at_rest = kernel.placed(assembly.parts)
    assert [(a.name, b.name) for a, b in combinations(at_rest, 2) if kernel.overlap(a, b)] == []
    for share in (-1, 0.5, 1):
        parts = assembly.layout.parts(share * assembly.layout.brief.lift)
        moved = kernel.placed(
            [new for new, old in zip(parts, assembly.parts, strict=True) if new.half == "hub" and new != old]
        )
        flange, ball = (
            kernel.turned(at_rest[1], parts[1].places[0]),
            next(item for item in moved if item.name == "Ball"),
        )
        pairs = [*combinations(moved, 2), (ball, at_rest[0]), (ball, flange)]
        assert [(a.name, b.name) for a, b in pairs if kernel.overlap(a, b)] == []
        # The flange turns freely when the balls are out, and only then.
        turned = kernel.turned(flange, Place(math.pi / result.inputs.safety_overrunning.ball_count))
        assert kernel.overlap(turned, ball) == (abs(share) < 1)
