"""The first page: from a machine's data to a dossier."""

import json
import re
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.workbench import METRIC, OVERFLOW, PHONE, UNNAMED, encoded
from tests.processes import PATIENCE_S
from tests.reports.support import Page
from tests.reports.test_dossier import BELT, axis

FORMAT_1 = Path(__file__).parent / "projects" / "format-1.clutchcalc.json"
PROJECT = json.loads(FORMAT_1.read_text(encoding="utf-8"))
AUGER = PROJECT["request"]
PASSING = re.compile("pass|caution")


def fill_in(tab, part, values):
    card = tab.page.get_by_role("group", name=part, exact=True)
    for label, value in values.items():
        card.get_by_label(label, exact=True).fill(str(value))


def add(tab, button, name, values):
    tab.button(button).click()
    card = tab.page.locator(".part:focus-within")
    for label, value in values.items():
        card.get_by_label(label, exact=True).fill(str(value))
    card.get_by_label("Name").fill(name)


def describe_the_auger(tab):
    """Each figure comes from a nameplate, a catalogue or a drawing, and is typed once."""
    motor = {"Power, kW": 4, "Rated speed, rpm": 1440, "Breakdown ratio": 2.8, "Starting ratio": 2.2}
    fill_in(tab, "Motor", motor | {"Inertia, kg·m²": 0.011})
    belt = {"Ratio": 2, "Efficiency": 0.96, "Stiffness, N·m/rad": 400}
    add(tab, "Add belt or chain before the clutch", "V-belt", belt)
    add(tab, "Add gearbox before the clutch", "gearbox", {"Ratio": 8, "Efficiency": 0.94, "Inertia, kg·m²": 0.02})
    shaft = {"Outer diameter, mm": 40, "Length, mm": 300, "Allowed torque, N·m": 1600}
    add(tab, "Add shaft before the clutch", "output shaft", shaft)
    fill_in(tab, "Clutch", {"Bore diameter, mm": 40, "Lowest friction": 0.06, "Highest friction": 0.14})
    tube = {"Outer diameter, mm": 60, "Inner diameter, mm": 50, "Length, mm": 6000, "Allowed torque, N·m": 1400}
    flight = {"Flight diameter, mm": 200, "Flight pitch, mm": 200, "Flight thickness, mm": 3}
    add(tab, "Add screw after the clutch", "screw", tube | flight)
    fill_in(tab, "Load", {"Running torque, N·m": 300})
    fill_in(tab, "Limit switch", {"Delay, s": 0.05})


def open_project(tab, content, name="machine.json"):
    with tab.page.expect_file_chooser() as chooser:
        tab.button("Open project").click()
    chooser.value.set_files({"name": name, "mimeType": "application/json", "buffer": content})


@pytest.fixture
def no_study(tab):
    """For tests of the page alone: the study is refused at once, so that it costs nothing."""
    tab.tolerate(422)
    refusal = {"code": "invalid_request", "detail": "Not run in this test."}
    tab.page.route("**/v1/studies/*/jobs*", lambda call: call.fulfill(status=422, json=refusal))


def test_the_first_page_is_empty_and_names_what_it_needs(tab):
    tab.visit("#/")
    expect(tab.page.get_by_role("heading", level=1)).to_have_text("Protect a machine")
    assert tab.page.locator(".fields input.number").evaluate_all("(all) => all.filter((box) => box.value)") == []
    expect(tab.status).to_contain_text("Motor: power")
    expect(tab.button("Comparison as PDF")).to_be_disabled()

    tab.button("Compare the options").click()
    expect(tab.field("/machine/motor/induction/power_kw")).to_be_focused()
    tab.button("Add screw after the clutch").click()
    assert tab.request()["machine"]["driven"] == [{"name": "screw", "shaft": {"flight": {}}}]
    expect(tab.status).to_contain_text("screw: length")


def test_the_auger_is_typed_once_and_drawn_as_it_is_typed(tab):
    tab.page.set_viewport_size(PHONE)
    tab.visit("#/")
    describe_the_auger(tab)
    assert tab.request() == AUGER | {"re_engagement": "any"}
    assert tab.placeholders() == []
    parts = ["Motor", "V-belt", "gearbox", "output shaft", "Clutch", "screw", "Load"]
    expect(tab.page.locator(".drive-line b")).to_have_text(parts)
    expect(tab.status).to_contain_text("Ready")
    assert (tab.page.evaluate(OVERFLOW), tab.page.evaluate(UNNAMED)) == (0, 0)

    fill_in(tab, "Limit switch", {"Delay, s": ""})
    assert "switch_off" not in tab.request()


@pytest.mark.parametrize("file", sorted(FORMAT_1.parent.iterdir()), ids=lambda file: file.name)
def test_a_project_of_any_format_opens_and_saves_whole(tab, no_study, file):
    project = json.loads(file.read_text(encoding="utf-8"))
    tab.visit("#/")
    open_project(tab, file.read_bytes())
    expect(tab.page.get_by_role("textbox", name="Project")).to_have_value(project["title_block"]["project"])
    expect(tab.page.get_by_role("radio", name="US", exact=True)).to_be_checked()
    assert tab.placeholders() == project["placeholders"]
    saved = json.loads(tab.download("Save project").read_text(encoding="utf-8"))
    assert saved | {"saved_by": ""} == {"study": "machine-protection"} | project | {"saved_by": "", "format_version": 2}

    tab.button("New").click()
    expect(tab.status).to_contain_text("Still needed")
    tab.page.go_back()
    expect(tab.field("/machine/driven/0/name")).to_have_value("screw")


def test_back_brings_each_machine_its_own_title_block(tab, no_study):
    tab.visit("#/")
    project = tab.page.get_by_role("textbox", name="Project")
    for name, bore in (("Auger", 40), ("Mixer", 55)):
        changes = {"title_block": {"project": name}, "request": AUGER | {"bore_diameter_mm": bore}}
        open_project(tab, json.dumps(PROJECT | changes).encode())
        expect(project).to_have_value(name)
    tab.page.go_back()
    expect(project).to_have_value("Auger")
    assert tab.request()["bore_diameter_mm"] == 40
    tab.page.go_back()
    expect(project).to_have_value("")


def test_a_file_that_is_no_project_is_refused_and_nothing_is_lost(tab):
    tab.visit("#/")
    tab.fill("/bore_diameter_mm", 35)
    files = [
        (b"\xff\xd8\xff", "not a clutchcalc project"),
        (b'{"ball_count": 3}', "not a clutchcalc project"),
        (FORMAT_1.read_bytes()[:-40], "not a clutchcalc project"),
        (json.dumps(PROJECT | {"format_version": 3}).encode(), "newer clutchcalc"),
        (json.dumps(PROJECT | {"request": []}).encode(), "damaged project"),
    ]
    for content, words in files:
        open_project(tab, content)
        expect(tab.dialog).to_contain_text(words)
        tab.button("Close").click()
    assert tab.request()["bore_diameter_mm"] == 35


def test_bought_limiters_come_from_a_spreadsheet_and_a_place_follows_its_element(tab):
    tab.visit("#/")
    tab.button("Add gearbox before the clutch").click()
    tab.page.get_by_role("button", name="Add your own places").click()
    tab.fill("/machine/drive/0/name", "worm gear")
    sheet = "Name,Trip torque (Nm),Stroke (mm),Outer diameter (mm),Mass (kg)\nA-50,600,2.5,160,5.5\nA-60,900,3,190,8\n"
    tab.upload("Read a spreadsheet", "catalogue.csv", sheet.encode())
    expect(tab.field("/limiters/1/limiter/data_sheet/trip_torque_nm")).to_have_value("900")
    assert (tab.request()["places"], tab.placeholders()) == ([{"after": "worm gear"}], [])


def test_each_option_is_shown_as_it_arrives(tab):
    option = {"name": "Shear pin", "place": "after ‘gearbox’", "passed": True, "summary": "It holds."}
    job = {"id": "running", "status": "running", "progress": 0.3, "preview": {"options": [option]}}
    tab.page.route(re.compile(r"/jobs(/running|\?.*)?$"), lambda call: call.fulfill(json=job))
    tab.visit(f"#/protection-options?request={encoded(AUGER)}")
    expect(tab.page.locator(".option-figures")).to_contain_text(["Shear pin"])
    job["preview"]["options"].append(option | {"name": "Friction clutch", "passed": False})
    expect(tab.page.locator(".option-figures .badge")).to_have_text(["Protects", "Fails"])
    expect(tab.status).to_have_attribute("data-tone", "busy")
    tab.visit()


@pytest.mark.slow
def test_the_auger_goes_from_an_empty_page_to_two_places_and_on_to_a_dossier(tab):
    tab.visit("#/")
    describe_the_auger(tab)
    tab.page.get_by_role("textbox", name="Project").fill("Grain auger")
    tab.page.get_by_role("button", name="Add your own places").click()
    tab.button("Add another to places").click()
    tab.pick("/places/1/after", "V-belt")
    tab.fill("/places/1/bore_diameter_mm", 25)
    tab.button("Compare the options").click()
    expect(tab.status).to_have_attribute("data-tone", PASSING, timeout=3000 * PATIENCE_S)
    options = json.loads(tab.download("Result as JSON").read_bytes())["options"]
    assert {option["after"] for option in options} == {"output shaft", "V-belt"}
    expect(tab.page.locator(".option-figures")).to_contain_text([option["place"] for option in options])
    tab.page.set_viewport_size(PHONE)
    assert (tab.page.evaluate(OVERFLOW), tab.page.evaluate(UNNAMED)) == (0, 0)

    tab.page.get_by_role("link", name="Open: ").first.click()
    expect(tab.page.locator(".design")).to_contain_text("Fastest safe stop")
    expect(tab.page.locator('[data-figure="stops"]')).to_be_visible()
    first_page = " ".join(PdfReader(tab.download("Dossier as PDF")).pages[0].extract_text().split())
    assert "Grain auger" in first_page
    assert "options that were compared" in first_page
    assert "placeholder" not in first_page.lower()

    tab.switch_units("US")
    assert not METRIC.findall(tab.page.locator("main").inner_text())
    assert tab.page.evaluate(OVERFLOW) == 0
    expect(tab.page.get_by_role("region", name="Earlier results")).to_contain_text(f"Of {len(options)} options")
    tab.follow("Back to the options", "Protect a machine")
    expect(tab.page.locator(".option-figures")).to_have_count(len(options))


@pytest.mark.slow
def test_when_nothing_fits_the_page_says_what_must_change_and_changes_it(tab):
    tab.open("machine-protection", axis(allowed=20, max_designs=1))
    expect(tab.status).to_have_attribute("data-tone", "fail")
    expect(tab.page.locator(".remedies")).to_contain_text(BELT)
    expect(tab.page.locator(".design.fail")).to_contain_text("The nearest clutch")

    tab.page.locator(".remedies button").last.click()
    expect(tab.status).to_have_attribute("data-tone", PASSING)
    assert tab.request()["machine"]["driven"][0]["allowed_torque_nm"] > 20
    assert "damping_ratio" not in tab.request()["machine"]
    earlier = tab.page.get_by_role("region", name="Earlier results").get_by_role("row").nth(1)
    expect(earlier).to_contain_text(re.compile(r"Fail.*allowed torque: 20\sN·m"))
    earlier.get_by_role("button", name="What changed").click()
    expect(tab.dialog).to_contain_text("llowed torque")


@pytest.mark.slow
def test_the_chosen_design_is_kept_and_the_page_says_of_it_what_its_dossier_says(tab):
    tab.open("machine-protection", axis(), placeholders=["/machine/motor"])
    first, second = tab.status.inner_text(), tab.page.get_by_role("radio", name="Design 2")
    second.check()
    expect(tab.page.get_by_role("heading", name="Design 2 in detail")).to_be_visible()
    verdict, project = tab.status.inner_text(), tab.download("Save project").read_bytes()
    assert verdict != first

    with tab.page.expect_download() as download:
        tab.button("Dossier as HTML").click()
    assert download.value.suggested_filename.endswith(" design 2.html")
    dossier = Page(download.value.path().read_bytes()).text
    assert " ".join(verdict.split()) in dossier
    for row in tab.page.locator(".cases tbody tr").all():
        assert f"{row.locator('th').inner_text().splitlines()[0]} {row.locator('.chosen').inner_text()}" in dossier
    assumed = [" ".join(text.split()) for text in tab.page.locator("details .assumed li span").all_text_contents()]
    listed = re.findall(r"(?:^| )(?:Lesser a|A)ssumptions (1 .*?) The request did not give", dossier)
    assert re.sub("|".join(rf"\d+ {re.escape(text)} ?" for text in assumed), "", " ".join(listed)) == ""
    assert all(text in dossier for text in assumed)

    with zipfile.ZipFile(tab.download("Everything as ZIP")) as archive:
        assert {".pdf", ".json", ".dxf"} <= {Path(name).suffix for name in archive.namelist()}

    def leave_and_come_back():
        tab.follow("See its parts and drawings", "Clutch assembly")
        tab.page.go_back()

    def open_it_afresh():
        tab.button("New").click()
        open_project(tab, project)

    for come_back in (tab.page.reload, leave_and_come_back, open_it_afresh):
        come_back()
        expect(second).to_be_checked()
        assert tab.status.inner_text() == verdict


@pytest.mark.slow
def test_a_failed_verification_says_what_must_change_and_that_holds_in_us_units(tab):
    tab.open("machine-protection", axis(max_designs=1))
    [design] = json.loads(tab.download("Result as JSON").read_bytes())["designs"]
    tab.open("machine-protection", axis(allowed=20, clutch=design["clutch"]))
    expect(tab.page.get_by_role("heading", name="What must change")).to_be_visible()
    changes = json.loads(tab.download("Result as JSON").read_bytes())["binding_constraints"]
    [needed] = [change["needed"] for change in changes if change["field"].endswith("allowed_torque_nm")]

    tab.switch_units("US")
    [shown] = re.findall(r"must carry ([\d.]+)\slbf·ft", tab.page.locator(".remedies").inner_text())
    assert needed <= float(shown) * 1.3558179483 < 1.001 * needed
