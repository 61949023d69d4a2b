import csv
import io
import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import ezdxf
import pytest
from pypdf import PdfReader

from clutchcalc.cad.drawings import frame
from clutchcalc.cad.drawings.book import sheets_of
from clutchcalc.cad.drawings.sheet import Arc, Line, Text, towards
from clutchcalc.cad.exports import export_assembly
from clutchcalc.cad.marking import Marking
from clutchcalc.cad.pdf import to_svg
from clutchcalc.cad.sections import section_of
from clutchcalc.calculations.clutch_assembly import assemble
from clutchcalc.operations import find
from clutchcalc.reports.render import render_figures
from tests.cad.clutches import SOME, built, overrunning
from tests.support import calculate

NAME = "clutch-assembly"


def read(content):
    return ezdxf.read(io.StringIO(content.decode()))


def pages(result, units="si"):
    content = export_assembly(result, "pdf", units).content
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def crosses(box, start, end):
    """Whether a line passes through a box, by Liang and Barsky's clipping."""
    first, last = 0.0, 1.0
    for low, high, origin, step in ((box[i], box[i + 2], start[i], end[i] - start[i]) for i in (0, 1)):
        if abs(step) < 1e-12:
            if not low < origin < high:
                return False
        else:
            enter, leave = sorted(((low - origin) / step, (high - origin) / step))
            first, last = max(first, enter), min(last, leave)
    return first < last


def clashes(sheet):
    """Each text that leaves the border, or touches another text or a line."""
    strokes = list(sheet.strokes())
    texts = [(item.text, item.box()) for item in strokes if isinstance(item, Text)]
    paths = [[*item.points, *item.points[: item.closed]] for item in strokes if isinstance(item, Line)]
    for arc in (item for item in strokes if isinstance(item, Arc)):
        directions = (towards(arc.start + (arc.end - arc.start) * step / 24) for step in range(25))
        paths.append([(arc.centre[0] + arc.radius * x, arc.centre[1] + arc.radius * y) for x, y in directions])
    lines = [(min(a[0], b[0]), max(a[0], b[0]), a, b) for path in paths for a, b in pairwise(path)]
    for text, box in texts:
        if not (box[0] > frame.LEFT and box[2] < frame.RIGHT and box[1] > frame.BOTTOM and box[3] < frame.TOP):
            yield sheet.name, text, "outside"
        if any(crosses(box, a, b) for left, right, a, b in lines if left < box[2] and right > box[0]):
            yield sheet.name, text, "a line"
    for (text, a), (other, b) in combinations(texts, 2):
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]:
            yield sheet.name, text, other


@pytest.mark.parametrize("seed", SOME)
def test_no_label_overlaps_anything(seed):
    sheets = sheets_of(built(seed), "si" if seed % 2 else "us")
    assert [clash for sheet in sheets for clash in clashes(sheet)] == []
    for text in (item.text for sheet in sheets for item in sheet.strokes() if isinstance(item, Text)):
        text.encode("cp1252")  # The PDF's font has no other letters.


@pytest.mark.parametrize("seed", SOME)
def test_the_dxf_passes_the_audit_and_its_dimensions_measure_what_they_say(seed):
    units = "us" if seed % 2 else "si"
    document = read(export_assembly(built(seed), "dxf", units).content)
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    assert document.units == (1 if units == "us" else 4)
    dimensions = document.modelspace().query("DIMENSION")
    assert len(dimensions) > 30
    for dimension in dimensions:
        stated = float(re.search(r"[\d.]+", dimension.dxf.text)[0])
        stated /= 25.4 if units == "us" and dimension.dxf.text.startswith("M") else 1  # Threads stay metric.
        measured = dimension.get_measurement() * dimension.override().get("dimlfac")
        assert measured == pytest.approx(stated, abs=1e-4 if units == "us" else 1e-3), dimension.dxf.text


def test_each_made_part_has_a_sheet_with_what_a_machinist_needs():
    result = calculate(NAME, clutch__hardness_hrc=58)
    assembly, hub, flange, bush, ring, plate, springs = pages(result)
    assert all(part.name in assembly for part in result.parts)
    assert all(words in hub for words in ("Ø30 H7", "Keyway 8 JS9", "M45×1.5-6g", "16× Ø16.08 H8", "58 to 61 HRC"))
    assert all(words in flange for words in ("40° ±0.25°", "R6", "22.5° apart", "±0.01 mm", "58 to 61 HRC", "-6H"))
    assert "r6" in bush and "Tongue" in ring and "Tongue" in plate
    assert f"{result.setting.set_turns:.2f}" in springs and "90 mm" in springs


@pytest.mark.parametrize("torque", [30, *(pytest.param(torque, marks=pytest.mark.slow) for torque in (5, 200))])
def test_an_overrunning_clutch_is_drawn_with_grooves_of_both_hands(torque):
    result = overrunning(torque)
    assert [clash for sheet in sheets_of(result) for clash in clashes(sheet)] == []
    hands = ["right-hand", "left-hand"][:: 1 if result.inputs.driven_by == "hub" else -1]
    assert all(hand in page for hand, page in zip(hands, pages(result)[1:3], strict=True))


def test_every_sheet_has_a_standard_scale_a_number_and_a_whole_title_block():
    marking = Marking("Auger", "A-17", "Author", revision="C", owner="Owner's works", approver="Approver")
    sheets = sheets_of(built(50), "si", marking)
    texts = [{item.text for item in sheet.strokes() if isinstance(item, Text)} for sheet in sheets]
    assert {sheet.scale for sheet in sheets} <= {0.1, 0.2, 0.5, 1, 2, 5, 10}
    assert all({"C", "Owner's works", "Approver", "Date"} <= words for words in texts)
    assert all(f"A-17-{part.item:02d}" in texts[0] for part in built(50).parts)
    assert "A-17-01" in texts[1] and all("A" in words for words in texts[1:-1]), "Each part has its datum."
    assert any("ball-nosed tool" in text for text in texts[2]) and "Centre of the tool" in texts[2]


def test_one_position_sheets_list_the_angles():
    result = calculate(NAME, clutch__re_engagement="one_position", clutch__ball_count=6)
    angles = ", ".join(f"{round(angle, 3):g}°" for angle in result.ball_angles_deg)
    assert all(angles in page for page in pages(result)[1:3])


def test_a_track_of_few_corners_is_listed_as_it_was_before_its_edges_were_rounded():
    result = built(17)
    given = [(point.position_mm, point.height_mm) for point in result.clutch.track.polyline.points]
    listed = assemble(result.inputs).layout.flange.seats.sharp_corners()
    assert result.clutch.edge_radius_mm
    shift = 1e3 * listed[0][0] - given[0][0], 1e3 * listed[0][1] - given[0][1]
    for (x, z), corner in zip(listed, given, strict=True):
        assert (1e3 * x - shift[0], 1e3 * z - shift[1]) == pytest.approx(corner, abs=1e-3)


def test_us_drawings_are_in_inches_with_an_inch_key():
    result = calculate(NAME, bore_diameter_mm="1-1/8 in")
    assembly, hub, *_ = pages(result, "us")
    assert "Ø1.125 H7" in hub and "Keyway 0.250" in hub and " mm" not in hub
    assert "1/4 in square" in assembly and "lbf·ft" in assembly


def test_a_failed_design_says_so_on_every_sheet():
    sheets = pages(calculate(NAME, bore_diameter_mm=14))
    assert all("FAILED" in page for page in sheets)
    assert "key pressure" in sheets[0]


def test_a_sheet_is_well_formed_svg():
    root = ElementTree.fromstring(to_svg(sheets_of(calculate(NAME))[1]))
    assert "Ø30 H7" in root.itertext()


def test_the_section_has_the_area_of_what_it_cuts():
    """The ring's section is its rectangle above the axis, and that with its tongue below."""
    assembly = assemble(calculate(NAME).inputs)
    ring, side = assembly.layout.side.ring, assembly.layout.side
    loops = section_of(next(part for part in assembly.parts if part.name == "Thrust ring")).loops
    above, below = (abs(sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise([*loop, loop[0]]))) / 2 for loop in loops)
    assert above == pytest.approx(ring.thickness * (ring.annulus.outer_diameter - ring.annulus.inner_diameter) / 2)
    assert below - above == pytest.approx(side.tongue_length * 3.05e-3, rel=1e-4)


def test_the_reports_pictures_follow_the_inputs():
    first, second = (render_figures(find(NAME), calculate(NAME, bore_diameter_mm=bore), 600) for bore in (30, 22))
    assert [figure.name for figure in first] == ["section", "setting-chart"]
    assert first[0].svg != second[0].svg


@pytest.mark.parametrize(("units", "bore"), [("si", "30mm"), ("us", "1.181102in")])
def test_parameter_files(units, bore):
    result = calculate(NAME)
    lines = export_assembly(result, "solidworks", units).content.decode().splitlines()
    assert all(re.fullmatch(r'"\w+"= [\d.]+(mm|in|deg)?', line) for line in lines)
    assert {f'"bore_diameter"= {bore}', '"ball_count"= 16', '"seat_flank_angle"= 40deg'} <= set(lines)
    rows = list(csv.DictReader(io.StringIO(export_assembly(result, "fusion", units).content.decode())))
    assert list(rows[0]) == ["Name", "Unit", "Expression", "Value", "Comments", "Favorite"]
    assert [f'"{row["Name"]}"= {row["Expression"].replace(" ", "")}' for row in rows] == lines
    assert len({row["Name"] for row in rows}) == len(rows)
