"""A clutch's assembly, its files, and its track."""

import io
from urllib.parse import unquote

import ezdxf
import pytest
from playwright.sync_api import expect

from tests.support import example

pytestmark = pytest.mark.slow


def test_the_section_follows_the_inputs_and_every_file_can_be_taken(tab):
    tab.tolerate(501)
    tab.open("clutch-assembly", example("clutch-assembly"))
    section = tab.page.locator('[data-figure="section"] img')
    tab.charts()
    before = section.get_attribute("src")
    tab.fill("/bore_diameter_mm", 25)
    tab.charts()
    assert section.get_attribute("src") != before
    expect(tab.page.locator('[data-figure="setting-chart"]')).to_be_visible()
    rows = tab.page.get_by_role("region", name="Parts list").locator("tbody tr")
    expect(rows).to_contain_text([part["name"] for part in tab.result()["parts"]])

    assert tab.download("Drawings as PDF").read_bytes().startswith(b"%PDF")
    assert b"25mm" in tab.download("SolidWorks equations").read_bytes()
    tab.switch_units("US")
    assert ezdxf.readfile(tab.download("Drawings as DXF")).units == ezdxf.units.IN
    tab.charts()
    assert "N·m" not in unquote(tab.page.locator('[data-figure="setting-chart"] img').get_attribute("src"))


def test_a_file_that_rests_on_the_example_says_so_in_its_name(tab):
    tab.open("clutch-assembly")
    with tab.page.expect_download() as download:
        tab.button("Parts list as CSV").click()
    assert download.value.suggested_filename.startswith("UNCONFIRMED ")


def test_a_track_comes_from_a_drawing_that_does_not_state_its_unit(tab):
    tab.tolerate(422)
    drawing, text = ezdxf.new(units=0), io.StringIO()
    drawing.modelspace().add_lwpolyline([(-9, 0), (0, -9), (9, 0)])
    drawing.write(text)
    tab.open("torque-curve")
    tab.pick("/clutch/track", "Polyline")
    tab.upload("Read a table or DXF", "track.dxf", text.getvalue().encode())
    tab.dialog.get_by_role("button", name="mm", exact=True).click()
    expect(tab.page.locator(".file-note")).to_contain_text("track.dxf")
    tab.settle()
    assert tab.result()["contact_angle_deg"] == pytest.approx(45)
    assert not [pointer for pointer in tab.placeholders() if "/polyline/" in pointer]
    assert len(ezdxf.readfile(tab.download("Unrolled track as DXF")).modelspace()) > 0


def test_a_clutch_is_set_from_its_assembly_and_then_verified_in_no_machine_but_the_users(tab):
    tab.tolerate(422)
    tab.open("clutch-assembly", example("clutch-assembly", bore_diameter_mm=28))
    tab.follow("Set it from measured trips", "Setting a clutch in service")
    tab.fill("/peak_torques_nm", "198; 204")
    tab.fill("/target_trip_torque_nm", 240)
    expect(tab.status).to_contain_text("Tighten the nut")
    assert (tab.request()["assembly"]["bore_diameter_mm"], tab.placeholders()) == (28, [])

    tab.follow("Verify the machine with this setting", "Protect a machine")
    expect(tab.status).to_contain_text("Motor: power")
    assert tab.request()["clutch"]["ball_count"] == example("clutch-assembly")["clutch"]["ball_count"]


def test_an_overrunning_clutch_has_its_own_files(tab):
    tab.open("overrunning-assembly", example("overrunning-assembly"))
    assert "Light spring" in tab.download("Parts list as CSV").read_text(encoding="utf-8")
