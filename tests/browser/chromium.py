"""Finding and starting a headless Chromium that talks to nothing but the page it is given."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

SETTING = "CLUTCHCALC_TEST_CHROMIUM"
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
MISSING = f"No Chromium: put one on PATH, or name it in {SETTING}."
QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find_chromium():
    """The browser's path, or None. A setting is taken at its word, so that a wrong one fails and does not skip."""
    return os.environ.get(SETTING) or next(filter(None, map(shutil.which, NAMES)), None)


@contextmanager
def launch(path):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET_FLAGS)
        try:
            yield browser
        finally:
            browser.close()
