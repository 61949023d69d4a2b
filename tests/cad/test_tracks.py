"""A track's way to DXF, and the way back."""

import io
import math

import ezdxf
import numpy as np
import pytest
from ezdxf.math import Matrix44

from clutchcalc.cad.exports import export_track
from clutchcalc.cad.track_reader import is_dxf, read_dxf_track
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.operations import find
from tests.cad.clutches import SOME, request_of
from tests.support import example, run

CONVEYOR = example("torque-curve")["clutch"]
VEE = [(-8, 0), (-4, 0), (0, -3), (4, 0), (9, 0)]


def drawing(units=4, version="R2010"):
    document = ezdxf.new(version, units=units, setup=["linetypes"])
    return document, document.modelspace()


def saved(document, fmt="asc"):
    stream = io.StringIO() if fmt == "asc" else io.BytesIO()
    document.write(stream, fmt=fmt)
    return stream.getvalue().encode() if fmt == "asc" else stream.getvalue()


def points_of(document, fmt="asc", **options):
    data = saved(document, fmt)
    assert is_dxf(data)
    return np.array([(point.position_mm, point.height_mm) for point in read_dxf_track(data, **options).points])


def refusal_of(document, **options):
    with pytest.raises(Refusal) as caught:
        read_dxf_track(document if isinstance(document, bytes) else saved(document), **options)
    return caught.value


def assert_round_trip(clutch, units="si", keep_edge_radius=False):
    content = export_track(find("torque-curve").parse({"clutch": clutch}).clutch, "dxf", units).content
    audit = ezdxf.read(io.StringIO(content.decode())).audit()
    assert not audit.errors and not audit.fixes
    again = clutch | {"track": {"polyline": read_dxf_track(content).model_dump()}}
    if not keep_edge_radius:
        again.pop("edge_radius_mm", None)
    first, second = (run("torque-curve", {"clutch": item}) for item in (clutch, again))
    for name in ("trip_torque_nm", "peak_torque_nm", "max_lift_mm", "period_deg"):
        assert getattr(second, name) == pytest.approx(getattr(first, name), rel=0.005), name
    angles = np.array(first.series.slip_angle_deg)
    middles = (angles[1:] + angles[:-1])[np.diff(angles) > 1e-4 * first.period_deg] / 2
    curves = [np.interp(middles, item.series.slip_angle_deg, item.series.torque_nm) for item in (first, second)]
    assert curves[1] == pytest.approx(curves[0], abs=0.005 * first.peak_torque_nm)


@pytest.mark.parametrize("seed", SOME)
def test_a_track_read_back_gives_the_same_torque_curve(seed):
    clutch = request_of(seed)["clutch"]
    if clutch["re_engagement"] == "manual":  # Its curve would end at the seat's edge, and leave the land uncompared.
        clutch = clutch | {"re_engagement": "every_seat"}
    assert_round_trip(clutch, "us" if seed % 2 else "si", keep_edge_radius=seed % 5 == 2)


def test_a_disengaging_clutch_lifts_to_the_land_over_a_drawn_rounded_edge():
    clutch = request_of(51)["clutch"]
    content = export_track(find("torque-curve").parse({"clutch": clutch}).clutch, "dxf").content
    drawn = clutch | {"track": {"polyline": read_dxf_track(content).model_dump()}, "edge_radius_mm": None}
    seat, radius = clutch["track"]["v_groove"], clutch["ball_diameter_mm"] / 2
    lift = seat["depth_mm"] + radius - radius / math.cos(math.radians(seat["flank_angle_deg"]))
    assert clutch["re_engagement"] == "manual"
    assert run("torque-curve", {"clutch": drawn}).max_lift_mm == pytest.approx(lift, rel=1e-3)


@pytest.mark.parametrize("changes", [{}, {"edge_radius_mm": 2}, {"construction": "ball_ramp"}])
def test_the_screw_conveyors_track_read_back(changes):
    assert_round_trip(CONVEYOR | changes)


@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_lines_in_any_order_and_direction_with_small_gaps_and_a_double(fmt):
    document, space = drawing()
    for start, end in ((VEE[3], VEE[2]), (VEE[0], VEE[1]), (VEE[4], VEE[3]), (VEE[1], VEE[0]), ((-4.002, 0), VEE[2])):
        space.add_line(start, end)
    space.add_text("Seat")
    space.add_line((0, -6), (0, 3), dxfattribs={"linetype": "CENTER"})
    assert points_of(document, fmt) == pytest.approx(np.array(VEE), abs=0.003)


def test_a_file_that_an_editor_has_saved_again():
    document, space = drawing()
    space.add_lwpolyline(VEE)
    text = saved(document).decode()
    saves = (
        text.encode("utf-16"),
        text.encode("utf-8-sig"),
        *(text.replace("\n", end).encode() for end in ("\r", " \r\n")),
    )
    for data in saves:
        assert is_dxf(data)
        assert [(point.position_mm, point.height_mm) for point in read_dxf_track(data).points] == VEE


def circular_seat(space, kind):
    """A seat of radius 5 about (2, 3), with a longer land on its right."""
    start = math.degrees(math.atan2(-3, -4)) % 360
    if kind == "polyline":
        return space.add_lwpolyline([(-5, 0, 0), (-2, 0, 0.5), (6, 0, 0), (15, 0, 0)], format="xyb")
    space.add_line((-5, 0), (-2, 0))
    space.add_line((6, 0), (15, 0))
    arc = space.add_arc((2, 3), 5, start, 540 - start)
    return {"arc": lambda: arc, "spline": arc.to_spline, "ellipse": arc.to_ellipse}[kind]()


@pytest.mark.parametrize("kind", ["polyline", "arc", "spline", "ellipse"])
@pytest.mark.parametrize("way", ["plain", "mirrored", "block"])
def test_curves_are_followed_exactly(kind, way):
    document, space = drawing()
    circular_seat(document.blocks.new("SEAT") if way == "block" else space, kind)
    if way == "mirrored":
        for entity in space:
            entity.transform(Matrix44.scale(1, 1, -1) if kind in ("spline", "ellipse") else Matrix44.y_rotate(math.pi))
    if way == "block":
        document.blocks.new("OUTER").add_blockref("SEAT", (1, 0), dxfattribs={"xscale": -1})
        space.add_blockref("OUTER", (-1, 0))
    points = points_of(document)
    side = 1 if way == "plain" or (way == "mirrored" and kind in ("spline", "ellipse")) else -1
    assert sorted(side * points[[0, -1], 0]) == pytest.approx([-5, 15])
    assert np.hypot(*(points[1:-1] - (2 * side, 3)).T) == pytest.approx(5, abs=1e-6)
    assert points[:, 1].min() == pytest.approx(-2, abs=1e-4)


def test_long_curves_are_thinned_to_the_points_that_a_track_may_have():
    document, space = drawing()
    space.add_lwpolyline([(4 * i, 0, 0.5 * (-1) ** i) for i in range(9)], format="xyb")
    points = points_of(document)
    assert 1000 < len(points) <= 2000
    assert (points[:, 1].min(), points[:, 1].max()) == pytest.approx((-1, 1), abs=1e-3)


def test_units_are_converted_or_asked_for():
    for units, factor in ((1, 25.4), (5, 10)):
        document, space = drawing(units)
        space.add_lwpolyline(VEE)
        assert points_of(document) == pytest.approx(factor * np.array(VEE))
    for units, version in ((0, "R2010"), (0, "R12"), (6, "R2010")):
        document, space = drawing(units, version)
        space.add_polyline2d(VEE)
        refused = refusal_of(document)
        assert (refused.code, refused.faults[0].pointer) == ("ambiguous_table", "/length_unit")
        assert points_of(document, mm_per_unit=1) == pytest.approx(np.array(VEE))


def test_the_tracks_layer_is_found_or_asked_for():
    document, space = drawing()
    space.add_lwpolyline(VEE, dxfattribs={"layer": "Seat"})
    space.add_lwpolyline([(-50, -50), (50, -50), (50, 50), (-50, 50)], close=True, dxfattribs={"layer": "Frame"})
    assert points_of(document) == pytest.approx(np.array(VEE))
    space.add_lwpolyline([(x, y + 20) for x, y in VEE], dxfattribs={"layer": "Old"})
    assert refusal_of(document).faults[0].choices == ("Old", "Seat", "Frame")
    assert points_of(document, layer="seat") == pytest.approx(np.array(VEE))
    document.layers.add("Old").freeze()
    assert points_of(document) == pytest.approx(np.array(VEE))


def test_a_track_with_a_gap_between_two_layers_is_not_taken_in_part():
    document, space = drawing()
    space.add_lwpolyline(VEE[:4], dxfattribs={"layer": "Seat"})
    space.add_line((4.1, 0), (9, 0), dxfattribs={"layer": "Land"})
    assert refusal_of(document).faults[0].pointer == "/layer"


def test_a_closed_section_gives_its_top():
    document, space = drawing()
    space.add_lwpolyline([*VEE[2:], (9, -8), (-8, -8), *VEE[:2]], close=True)
    assert points_of(document) == pytest.approx(np.array(VEE))


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([VEE[:2], [(-3.5, 0), *VEE[2:]]], "not joined"),
        ([VEE, [VEE[2], (0, 5)]], "More than two curves meet at x = 0 mm, y = -3 mm"),
        ([[(0, 0), (5, 0), (4, -2), (9, -2), (10, 0)]], "doubles back"),
        ([[(0, 0), (5, 0)]], "flat"),
        ([], "no visible lines"),
    ],
)
def test_what_is_no_track_is_refused(lines, words):
    document, space = drawing()
    for line in lines:
        space.add_lwpolyline(line)
    assert words in refusal_of(document).detail


def test_damaged_and_endless_files_are_refused():
    document, space = drawing()
    space.add_lwpolyline(VEE)
    data = saved(document)
    assert "cut short" in refusal_of(data[: len(data) // 2]).detail
    assert "Save the drawing as DXF" in refusal_of(b"AC1032\0\0\0\0").detail
    assert not is_dxf(b"0\n1\n2\n")

    document.blocks.new("LOOP").add_blockref("LOOP", (0, 0))
    space.add_blockref("LOOP", (0, 0))
    assert refusal_of(saved(document, "bin")).code == "unreadable_table"

    document, space = drawing()
    for level in range(10):
        block = document.blocks.new(f"B{level}")
        for _ in range(10):
            block.add_blockref(f"B{level - 1}", (0, 0)) if level else block.add_arc((0, 0), 1, 0, 90)
    space.add_blockref("B9", (0, 0))
    assert refusal_of(document).code == "table_too_large"


def test_a_scaled_view_is_not_read_at_the_size_that_it_is_drawn():
    def view(dimension=None, note=None):
        document, space = drawing()
        space.add_lwpolyline(2 * np.array(VEE))
        if dimension is not None:
            space.add_linear_dim((0, 9), (-16, 0), (18, 0), dimstyle="Standard", **dimension).render()
        if note:
            space.add_text(note)
        return document

    for document in (view({"override": {"dimlfac": 0.5}}), view({"text": "17"}), view(note="DETAIL A (2 : 1)")):
        (fault,) = refusal_of(document).faults
        assert (fault.pointer, fault.choices) == ("/scale", ("2:1", "1:1"))
        assert points_of(document, scale=2) == pytest.approx(np.array(VEE))
    assert points_of(view({"override": {"dimlfac": 1}}, "SCALE 5:1")) == pytest.approx(2 * np.array(VEE))


@pytest.mark.parametrize("header", ["", "0 SECTION 2 HEADER 9 $ACADVER 1 AC1006 0 ENDSEC "])
def test_a_polyline_in_a_file_that_claims_an_early_release(header):
    corners = "".join(f"10 {x} 20 {y} " for x, y in VEE)
    polyline = f"0 LWPOLYLINE 100 AcDbEntity 8 0 100 AcDbPolyline 90 5 70 0 {corners}"
    tags = f"{header}0 SECTION 2 ENTITIES {polyline}0 ENDSEC 0 EOF"
    track = read_dxf_track(tags.replace(" ", "\n").encode(), 1)
    assert [(point.position_mm, point.height_mm) for point in track.points] == VEE


def test_curves_that_overlap_are_one_outline():
    document, space = drawing()
    space.add_arc((0, 0), 3, 180, 360)
    space.add_arc((0, 0), 3, 200, 300)
    for start, end in [(-8, -4), (-3, -6), (3, 9), (5, 7), (9, 8)]:
        space.add_line((start, 0), (end, 0))
    points = points_of(document)
    assert points[[0, -1]] == pytest.approx(np.array([(-8, 0), (9, 0)]))
    assert np.hypot(*points[1:-1].T) == pytest.approx(3, abs=1e-3)


@pytest.mark.parametrize("place", [lambda x, y: (2, x, y), lambda x, y: (0, y, x)])
def test_a_track_on_the_yz_plane(place):
    document, space = drawing()
    space.add_polyline3d([place(*point) for point in VEE])
    assert points_of(document) == pytest.approx(np.array(VEE))


def test_a_header_that_makes_the_seat_absurd_is_warned_of(client):
    def warnings(units, **query):
        document, space = drawing(units)
        space.add_lwpolyline(VEE)
        headers = {"Content-Type": "application/dxf"}
        return (
            client.post("/v1/tracks/csv", content=saved(document), params=query, headers=headers).json().get("warnings")
        )

    assert "76.2 mm deep" in warnings(1)[0]["message"]
    assert warnings(4) is warnings(1, length_unit="in") is warnings(1, length_unit="mm", scale="1:1") is None
