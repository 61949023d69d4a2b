"""Tables from files."""

import pytest
from playwright.sync_api import expect


def test_a_bench_file_fills_the_form(tab):
    tab.visit()
    tab.follow("Evaluate a test", "Bench statistics")
    tab.upload("Upload a file", "rig.csv", "Зусилля;Момент\n1;2,0\n1;2,2\n2;4,1\n2;4,5\n".encode("utf-16"))
    expect(tab.tile("Reading count")).to_have_text("4")
    assert tab.figure("Grand mean") == 3.2
    tab.fill("/series/1/torques_nm", "4.1; 4.5; 4.2")
    assert tab.figure("Grand mean") == 3.4


def test_a_file_that_can_be_read_two_ways_asks_which(tab):
    tab.tolerate(422)
    tab.open("bench-statistics")
    tab.upload("Upload a file", "rig.csv", b"force,left,right\n1,2.0,3.0\n1,2.2,3.2\n2,4.1,5.0\n2,4.5,5.2\n")
    expect(tab.dialog.locator(":focus")).to_have_attribute("aria-invalid", "true")
    expect(tab.dialog).to_contain_text("right")
    tab.dialog.get_by_label("Setting column").fill("force")
    tab.dialog.get_by_label("Torque column").fill("right")
    tab.button("Read the file").click()
    expect(tab.tile("Reading count")).to_have_text("4")
    assert tab.figure("Grand mean") == pytest.approx(4.1)


def test_a_tracks_points_come_from_a_file(tab):
    tab.open("torque-curve")
    tab.pick("/clutch/track", "Polyline")
    tab.upload("Upload points", "track.csv", b"position_mm,height_mm\n-9,0\n0,-9\n9,0\n")
    expect(tab.field("/clutch/track/polyline/points/2/position_mm")).to_have_value("9")
    tab.settle()
    assert tab.result()["contact_angle_deg"] == pytest.approx(45)
