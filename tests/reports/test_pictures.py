import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import Circle, Polygon

from clutchcalc.operations import OPERATIONS
from clutchcalc.reports.pictures import marks
from clutchcalc.reports.pictures.catalogue import pictures_of
from clutchcalc.reports.style import drawing
from tests.machines.test_any_drive import AXIS, BEATERS
from tests.reports.support import example_result, result_of
from tests.support import run, with_heavy_ones_slow

ROUNDED_SEAT = [(-14, 0), (-9, -3), (-4, -4.4), (4, -4.4), (9, -3), (14, 0)]


@pytest.fixture(autouse=True)
def _drawing():
    with drawing():
        yield


def figure_of(name, picture, /, **changes):
    result = result_of(name, **changes)
    return result, next(item for item in pictures_of(name, result) if item.name == picture).figure(640)


@pytest.mark.parametrize("name", with_heavy_ones_slow(sorted(OPERATIONS.keys() - {"published-regression"})))
def test_nothing_is_clipped_or_unlabelled_at_phone_width(name):
    pictures = pictures_of(name, example_result(name))
    assert pictures
    for picture in pictures:
        figure = picture.figure(320)
        box = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer()).transformed(figure.dpi_scale_trans)
        assert figure.bbox.padded(2).contains(*box.p0) and figure.bbox.padded(2).contains(*box.p1), picture.name
        for axes in (axes for axes in figure.axes if axes.axison):
            assert any(other.get_xlabel() for other in axes.get_shared_x_axes().get_siblings(axes)), picture.name
            assert axes.get_ylabel() or not len(axes.get_yticks()), picture.name


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("ball-detent", {}),
        ("ball-detent", {"groove_depth_mm": 2}),
        ("ball-detent", {"groove_depth_mm": 9, "flank_angle_deg": 30}),
        ("safety-overrunning", {}),
        ("safety-overrunning", {"groove_angle_deg": 70}),
        ("radial-detent", {}),
        ("roller-freewheel", {}),
        ("torque-curve", {}),
        ("torque-curve", {"clutch__track": {"v_groove": {"flank_angle_deg": 40}}}),
        (
            "torque-curve",
            {"clutch__track": {"polyline": {"points": [{"position_mm": x, "height_mm": y} for x, y in ROUNDED_SEAT]}}},
        ),
    ],
)
def test_the_drawn_ball_touches_its_seat_and_does_not_sink_into_it(name, changes):
    drawn = figure_of(name, "seat", **changes)[1].axes[0].patches
    ball = next(patch for patch in drawn if isinstance(patch, Circle))
    outlines = [patch.get_xy() for patch in drawn if isinstance(patch, Polygon) and patch.get_linewidth()]
    points = np.concatenate([np.linspace(outline[:-1], outline[1:], 400).reshape(-1, 2) for outline in outlines])
    assert np.hypot(*(points - ball.center).T).min() == pytest.approx(ball.radius, rel=1e-3)


def test_a_heat_map_puts_each_value_at_its_inputs_whatever_their_order():
    forces, angles = [70, 10, 60, 20, 50, 30, 40], [50, 45, 40, 35, 30, 25, 20, 15]
    vary = [{"field": "spring_force_n", "values": forces}, {"field": "groove_angle_deg", "values": angles}]
    axes = figure_of("sweep", "rated_torque_nm", vary=vary)[1].axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Spring force (N)", "Groove angle (°)")
    # Rated torque grows with the force and falls with the angle, and the colours brighten as it grows.
    green = np.asarray(axes.images[0].get_array()[..., 1], dtype=float)
    assert (np.diff(green, axis=1) >= 0).all() and (np.diff(green, axis=0) <= 0).all()
    assert green[0, -1] > green[-1, 0]


def test_a_sweep_of_three_fields_is_cut_at_the_middle_of_the_shortest_and_says_so():
    vary = [
        {"field": "spring_force_n", "values": [40, 50]},
        {"field": "groove_angle_deg", "values": [20, 30, 40, 45]},
        {"field": "ball_circle_diameter_mm", "values": [60, 80, 100]},
    ]
    figure = figure_of("sweep", "rated_torque_nm", vary=vary)[1]
    line = next(line for line in figure.axes[0].lines if line.get_label() == "Ball circle diameter 80 mm")
    assert line.get_ydata() == pytest.approx(0.08 * 50 / (4 * np.tan(np.radians(line.get_xdata()))))
    assert "Spring force is held at 50 N." in [text.get_text() for text in figure.texts]


def test_the_jam_chart_keeps_the_peak_and_marks_each_event():
    result, figure = figure_of("jam-simulation", "jam")
    lines = {line.get_label(): line for axes in figure.axes for line in axes.lines}
    assert max(lines["Load shaft"].get_ydata()) == max(result.series.load_torque_nm)
    landings = [event.time_s for event in result.events if event.kind == "landing"]
    assert list(lines[f"Landing ({result.event_counts.landing})"].get_xdata()) == landings


def test_thinning_keeps_spikes_gaps_and_ends():
    values = np.sin(np.arange(100_003) / 900)
    values[[777, 50_001, 70_000]] = 9, -9, np.nan
    kept = marks.extremes(values)
    assert {0, 777, 50_001, 70_000, 100_002} <= set(kept)
    assert len(kept) < 1.1 * marks.MAX_POINTS


def test_a_drive_line_shows_each_branch_and_each_force():
    for request, words in ((BEATERS, {"From ‘upper’", "upper beater", "Jam"}), (AXIS, {"350 kg", "3000 N", "Crash"})):
        picture = pictures_of("machine-simulation", run("machine-simulation", request))[0]
        assert words <= {text.get_text() for axes in picture.figure(640).axes for text in axes.texts}
