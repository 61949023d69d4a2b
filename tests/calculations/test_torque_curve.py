from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import calculate, refusal, warned

NAME = "torque-curve"
HOLLOW = {"hollow": {"depth_mm": 4.6}}
KEYED = {"hollow": {"depth_mm": 4.6, "key": {"height_mm": 2, "angle_deg": 20}}}
GROOVED = {"hollow": {"depth_mm": 4.6, "working_angle_deg": 5, "return_angle_deg": 20}}
PERIOD = pi * 115 / 2


def polyline(*points):
    return {"polyline": {"points": [{"position_mm": float(x), "height_mm": float(y)} for x, y in points]}}


def curve(track, **changes):
    return calculate(NAME, clutch__track=track, **changes)


def test_a_hollow_follows_bulgakovs_equations_11_to_13():
    result = curve(HOLLOW, clutch__friction=0)
    s, r, h = np.array(result.series.travel_mm), 12, 4.6
    edge = np.sqrt(r**2 - (r - h) ** 2)
    ahead = edge - s[s <= edge]
    lift = h - r + np.sqrt(r**2 - ahead**2)
    assert result.series.lift_mm[: len(lift)] == pytest.approx(lift, abs=1e-7)
    assert result.series.torque_nm[: len(lift)] == pytest.approx(
        0.0575 * (150 + 10 * lift) * ahead / (lift + r - h), abs=1e-7
    )


@given(st.lists(st.floats(-3, 3), min_size=3, max_size=12), st.floats(4, 15))
def test_without_friction_the_work_done_is_the_energy_in_the_spring(heights, pitch):
    points = [
        (0, 0),
        (12, -9),
        (24, 0),
        *((30 + pitch * 0.8 * i, height) for i, height in enumerate(heights)),
        (179, 0),
    ]
    series = curve(polyline(*points), clutch__friction=0).series
    torque, lift = np.array(series.torque_nm), np.array(series.lift_mm) / 1e3
    work = np.append(0, np.cumsum((torque[1:] + torque[:-1]) / 2 * np.diff(np.radians(series.slip_angle_deg))))
    stored = 150 * lift + 5e3 * lift**2
    assert work == pytest.approx(stored, abs=2e-3 * stored.max())


@pytest.mark.parametrize(
    ("track", "names", "lift"),
    [
        (HOLLOW, ["leaving_seat", "top", "seating"], 4.6),
        (GROOVED, ["leaving_seat", "working_groove", "return_groove", "seating"], 16.00877),
        (
            {"hollow": GROOVED["hollow"] | {"axial_shift_mm": 5}},
            ["leaving_seat", "working_groove", "top", "return_groove", "seating"],
            9.6,
        ),
        (KEYED, ["leaving_seat", "top", "key", "key_drop", "seating"], 6.6),
    ],
)
def test_the_stages_cover_the_period_in_order(track, names, lift):
    result = curve(track)
    assert [stage.name for stage in result.stages] == names
    ends = [0, *(stage.end_angle_deg for stage in result.stages)]
    assert [*(stage.start_angle_deg for stage in result.stages), 180] == pytest.approx(ends, abs=1e-6)
    assert result.max_lift_mm == pytest.approx(lift, rel=1e-6)


@pytest.mark.parametrize("track", [HOLLOW, GROOVED, KEYED, {"v_groove": {"flank_angle_deg": 40, "depth_mm": 9}}])
@pytest.mark.parametrize("shift", [0, 70])
def test_a_tracks_own_outline_as_a_polyline_gives_the_same_curve(track, shift):
    named = curve(track)
    drawn = curve(
        polyline(*((x + shift, y - shift) for x, y in zip(named.track.position_mm, named.track.height_mm, strict=True)))
    )
    for name in ("trip_torque_nm", "peak_torque_nm", "min_torque_nm", "max_lift_mm", "release_angle_deg"):
        assert getattr(drawn, name) == pytest.approx(getattr(named, name), rel=1e-6), name


def test_a_seat_that_straddles_the_ends_of_a_polyline_is_found():
    split = curve(polyline((0, -12), (12, 0), (PERIOD - 12, 0), (round(PERIOD, 2), -12)))
    whole = curve({"v_groove": {"flank_angle_deg": 45, "depth_mm": 12}})
    assert (split.trip_torque_nm, split.peak_torque_nm) == pytest.approx(
        (whole.trip_torque_nm, whole.peak_torque_nm), rel=1e-3
    )


def test_a_rounded_seat_trips_where_it_is_steepest():
    x = np.linspace(0, PERIOD, 721)
    result = curve(polyline(*zip(x, -20 * np.cos(2 * pi * x / PERIOD), strict=True)), clutch__friction=0)
    assert np.tan(np.radians(result.contact_angle_deg)) == pytest.approx(40 * pi / PERIOD, rel=1e-3)


def test_a_seat_count_sets_the_period():
    assert curve(HOLLOW | {"seat_count": 6}).period_deg == pytest.approx(60)
    assert "uneven_seats" in warned(curve(HOLLOW | {"seat_count": 3}))


def test_a_steep_working_groove_is_the_real_peak():
    result = curve({"hollow": {"depth_mm": 4.6, "working_angle_deg": 30, "return_angle_deg": 30}})
    assert "peak_after_release" in warned(result)
    assert result.peak_torque_nm > result.trip_torque_nm


@pytest.mark.parametrize(
    ("track", "code", "pointer"),
    [
        ({"hollow": {"depth_mm": 12}}, "impossible_geometry", "/hollow/depth_mm"),
        ({"hollow": {"depth_mm": 11.5}}, "self_locking", "/hollow/depth_mm"),
        (HOLLOW | {"seat_count": 20}, "impossible_geometry", "/hollow/depth_mm"),
        ({"hollow": {"depth_mm": 4.6, "working_angle_deg": 5}}, "invalid_request", "/hollow/return_angle_deg"),
        ({"hollow": GROOVED["hollow"] | {"axial_shift_mm": 12}}, "impossible_geometry", "/hollow/axial_shift_mm"),
        ({"hollow": GROOVED["hollow"] | KEYED["hollow"]}, "invalid_request", "/hollow/key"),
        (
            {"hollow": {"depth_mm": 4.6, "key": {"height_mm": 9, "angle_deg": 2}}},
            "impossible_geometry",
            "/hollow/key/height_mm",
        ),
        ({"v_groove": {"flank_angle_deg": 5, "depth_mm": 10}}, "impossible_geometry", "/v_groove/depth_mm"),
        (polyline((0, 0), (20, -5), (10, 0)), "impossible_geometry", "/polyline/points/2/position_mm"),
        (polyline((0, 0), (20, -5), (400, 0)), "impossible_geometry", "/polyline/points/2/position_mm"),
        (polyline((0, 0), (50, 0)), "impossible_geometry", ""),
        (polyline((0, 0), (0, 0)), "impossible_geometry", ""),
        (polyline((0, 0), (0, -20), (40, -20), (40, 0)), "self_locking", "/polyline/points"),
        (HOLLOW | {"v_groove": {"flank_angle_deg": 45}}, "invalid_request", ""),
    ],
)
def test_an_impossible_track_is_refused_at_its_field(track, code, pointer):
    refused = refusal(NAME, clutch__track=track)
    assert (refused.code, refused.faults[0].pointer) == (code, "/clutch/track" + pointer)
