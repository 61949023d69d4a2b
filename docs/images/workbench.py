"""Retake the manual's picture of the workbench: `python -m docs.images.workbench`."""

import sys
from tempfile import TemporaryDirectory

from tests.browser.chromium import MISSING, find_chromium, launch
from tests.browser.workbench import Workbench
from tests.processes import ROOT, serve

PICTURE = ROOT / "docs" / "images" / "workbench.png"


def main():
    path = find_chromium() or sys.exit(MISSING)
    with TemporaryDirectory() as folder, serve(folder) as server, launch(path) as browser:
        tab = Workbench(browser, server.url, viewport={"width": 1360, "height": 960})
        tab.open("jam-simulation")
        tab.page.get_by_role("slider").fill("0.075")
        tab.field("/clutch/moving_mass_kg").focus()
        tab.page.evaluate("scrollTo(0, 0)")
        tab.charts()
        tab.page.screenshot(path=PICTURE)
    print(f"Wrote {PICTURE.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
