"""Retake the manual's picture of the workbench: `python -m docs.images.workbench`."""

import sys
from tempfile import TemporaryDirectory

from clutchcalc.operations import find
from tests.browser.chromium import MISSING, find_chromium, launch
from tests.browser.workbench import Workbench
from tests.processes import ROOT, serve

PICTURE = ROOT / "docs" / "images" / "workbench.png"


def main():
    path = find_chromium() or sys.exit(MISSING)
    with TemporaryDirectory() as folder, serve(folder, workers=2) as server, launch(path) as browser:
        tab = Workbench(browser, server.url, viewport={"width": 1800, "height": 1120})
        tab.open("protection-options", dict(find("protection-options").example))
        tab.page.screenshot(path=PICTURE)
    print(f"Wrote {PICTURE.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
