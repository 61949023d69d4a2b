"""Tables from files."""

import io
import os

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support import calculate


@pytest.mark.slow
def test_a_bench_file_fills_the_form(tab):
    tab.visit()
    tab.follow("Evaluate a test", "Bench statistics")
    tab.upload("Upload a file", "rig.csv", "Зусилля;Момент\n1;2,0\n1;2,2\n2;4,1\n2;4,5\n".encode("utf-16"))
    expect(tab.page.get_by_role("region", name="How the file was read")).to_contain_text("4 rows used")
    assert tab.result()["grand_mean_nm"] == pytest.approx(3.2)
    tab.fill("/series/1/torques_nm", "4.1; 4.5; 4.2")
    assert tab.result()["grand_mean_nm"] == pytest.approx(3.4)


def test_a_file_that_can_be_read_two_ways_asks_which(tab):
    tab.tolerate(422)
    tab.open("bench-statistics")
    tab.upload("Upload a file", "rig.csv", b"force,left,right\n1,2.0,3.0\n1,2.2,3.2\n2,4.1,5.0\n2,4.5,5.2\n")
    question = tab.dialog.get_by_role("group", name="Question about the file")
    question.get_by_role("button", name="right").click()
    expect(tab.page.get_by_role("region", name="How the file was read")).to_contain_text("4 rows used")
    assert tab.result()["grand_mean_nm"] == pytest.approx(4.1)
    columns = tab.page.get_by_role("region", name="Columns of the file").locator("tbody tr")
    expect(columns).to_contain_text(["Setting", "Left out", "N·m, assumed"])

    tab.button("Read it another way").click()
    tab.dialog.get_by_label("Torque unit").fill("N·cm")
    tab.button("Read the file").click()
    expect(columns.last).to_contain_text("as you said")
    assert tab.result()["grand_mean_nm"] == pytest.approx(0.041)


@pytest.mark.slow
def test_a_tracks_points_come_from_a_file(tab):
    tab.open("torque-curve")
    tab.pick("/clutch/track", "Polyline")
    tab.upload("Read a table or DXF", "track.csv", b"position_mm,height_mm\n-9,0\n0,-9\n9,0\n")
    expect(tab.field("/clutch/track/polyline/points/2/position_mm")).to_have_value("9")
    tab.settle()
    assert tab.result()["contact_angle_deg"] == pytest.approx(45)


def test_a_part_family_goes_in_as_a_spreadsheet_and_comes_back_with_its_verdicts(tab):
    tab.tolerate(422)
    tab.open("ball-detent")
    tab.page.get_by_role("link", name="Spreadsheet").click()
    heading, row = tab.download("Download a template").read_text(encoding="utf-8-sig").splitlines()
    sheet = f"Number,hardnes_hrc,{heading}\n007,a,{row}\n=1+1,b,{row.replace(',', ',x', 1)}\n"
    tab.upload("Upload a spreadsheet", "family.csv", sheet.encode())
    tab.dialog.get_by_role("button", name="hardnes_hrc").click()

    rows = tab.page.get_by_role("region", name="Rows", exact=True).locator("tbody tr")
    expect(rows).to_contain_text([f"{calculate('ball-detent').trip_torque_nm:.4g}", "Not rated"])
    workbook = openpyxl.load_workbook(io.BytesIO(tab.download("Results as Excel workbook").read_bytes()))
    assert [cell.value for cell in workbook.worksheets[0]["A"]] == ["Number", "007", "=1+1"]


def log(rate_hz, peaks):
    """Each overload rises for a second to its peak, falls at once, and is followed by a second of rest."""
    torques = [peak * step / rate_hz if step <= rate_hz else 0 for peak in peaks for step in range(2 * rate_hz)]
    return ("time_s,torque_nm\n" + "".join(f"{n / rate_hz},{torque}\n" for n, torque in enumerate(torques))).encode()


@pytest.mark.slow
def test_a_torque_log_is_charted_and_its_peaks_go_on_to_statistics_and_a_calibration(tab):
    tab.open("trip-trace")
    tab.upload("Upload a file", "slow.csv", log(50, [9, 9]))
    expect(tab.tile("Trips")).to_have_text("2")
    tab.upload("Upload a file", "fast.csv", log(2000, [12.0, 12.4, 12.2]))
    expect(tab.tile("Trips")).to_have_text("3")
    assert [trip["time_s"] for trip in tab.result()["trips"]] == pytest.approx([1, 3, 5], abs=0.01)
    assert tab.charts().count() > 0

    tab.follow("Statistics of the peaks", "Bench statistics")
    assert tab.result()["grand_mean_nm"] == pytest.approx(12.2, rel=1e-2)
    assert tab.placeholders() == []
    tab.page.go_back()
    tab.tolerate(422)
    tab.follow("Calibrate on the peaks", "Calibration")
    assert tab.request()["measured"] == "peak"
    expect(tab.field("/measured")).to_be_visible()
    assert tab.request()["base"] == {"ball_detent": {}}


@pytest.mark.slow
def test_a_long_log_outlasts_back_and_a_reload_and_no_example_takes_its_place(tab, new_tab):
    tab.open("trip-trace")
    tab.upload("Upload a file", "long.csv", log(12_000, [71 / 3] * 5))
    expect(tab.tile("Trips")).to_have_text("5")
    assert "request=" not in tab.page.url
    tab.follow("Statistics of the peaks", "Bench statistics")
    for come_back in (tab.page.go_back, tab.page.reload):
        come_back()
        expect(tab.tile("Trips")).to_have_text("5")

    other = new_tab(tab.url)
    other.page.goto(tab.page.url)
    expect(other.page.get_by_role("heading", level=1)).to_have_text("This link does not hold its inputs")


def family(tab, count, bad):
    tab.visit("#/family/ball-detent")
    heading, row = tab.download("Download a template").read_text(encoding="utf-8-sig").splitlines()
    rows = [f"P{n},{row.replace(',', ',x', n in bad)}" for n in range(count)]
    return "\n".join([f"Number,{heading}", *rows]).encode()


def test_a_familys_bad_rows_are_on_show_and_its_results_outlast_back_and_a_reload(tab):
    tab.upload("Upload a spreadsheet", "family.csv", family(tab, 60, bad=[40, 59]))
    refused = tab.page.get_by_role("row").filter(has_text="Not rated")
    expect(refused).to_contain_text(["P40", "P59"])
    tab.page.get_by_role("link", name="Calculations").click()
    expect(refused).to_have_count(0)
    for come_back in (tab.page.go_back, tab.page.reload):
        come_back()
        expect(refused).to_have_count(2)
    assert "P59" in tab.download("Results as CSV").read_text(encoding="utf-8-sig")


def test_a_sheet_that_is_saved_again_is_asked_for_again(tab, tmp_path):
    (sheet := tmp_path / "family.csv").write_bytes(family(tab, 2, bad=[]))
    tab.button("Upload a spreadsheet").click()
    tab.dialog.get_by_label("File", exact=True).set_input_files(sheet)
    tab.button("Read the file").click()
    expect(tab.status).to_contain_text("family.csv")

    sheet.write_bytes(sheet.read_bytes().replace(b"P1", b"Changed"))
    os.utime(sheet, (0, 1e9))
    assert "P1" in tab.download("Results as CSV").read_text(encoding="utf-8-sig")
    tab.button("Read it another way").click()
    tab.button("Read the file").click()
    expect(tab.dialog).to_contain_text("family.csv has changed")
    tab.dialog.get_by_label("File", exact=True).set_input_files(sheet)
    tab.button("Read the file").click()
    expect(tab.page.get_by_role("cell", name="Changed")).to_be_visible()
