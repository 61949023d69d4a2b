"""The check that CI makes on the released Python names."""

import runpy

import pytest

from tests.processes import ROOT

RELEASED = {
    "a.py": """
from dataclasses import dataclass
LIMIT = 1
def rate(force, angle=30): ...
def _private(): ...
@dataclass
class Spring:
    force: float
    def work(self, lift): ...
""",
    "physics/dynamics/horizon.py": "def inside(): ...",
    "physics/dynamics/state.py": "class Shaft: ...\nclass World: ...",
}
A = RELEASED["a.py"]
TABLE = "_compat/moved/a.toml"
MOVED = "from clutchcalc.b import LIMIT, Spring, rate"
RENAMED = A.replace("def rate", "def rating") + "rate = rating"


@pytest.fixture
def losses(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / ".ci")
    script = runpy.run_path(str(ROOT / ".ci" / "lost_names.py"))

    def load(version, files):
        for folder in ("physics/dynamics", "_compat/moved"):
            (tmp_path / version / "clutchcalc" / folder).mkdir(parents=True)
        for name, text in (files | {f"{at}__init__.py": "" for at in ("", "physics/", "physics/dynamics/")}).items():
            if text is not None:
                (tmp_path / version / "clutchcalc" / name).write_text(text)
        return script["load"](tmp_path / version)

    return lambda changes: list(script["losses"](load("old", RELEASED), load("new", RELEASED | changes)))


@pytest.mark.parametrize(
    "changes",
    [
        {"a.py": MOVED, "b.py": A},
        {"a.py": RENAMED},
        {"a.py": None, "b.py": A, TABLE: '[a]\n"*" = "b"'},
        {"a.py": A.replace("def rate", "def rating"), TABLE: '[a]\nrate = "a:rating"'},
        {"a.py": A.replace("def work(self, lift): ...", "def energy(self, lift): ...\n    work = renamed('energy')")},
        {"a.py": "from clutchcalc import b\nrate = b.rate\nSpring = b.Spring\nLIMIT = b.LIMIT", "b.py": A},
        {"a.py": A.replace("angle=30", "angle=ANGLE, friction=0").replace("LIMIT = 1", "LIMIT = 2\nANGLE = 30")},
        {"a.py": A.replace("def _private(): ...", "").replace("force: float", "force: float\n    rate: float = 0")},
        {"physics/dynamics/horizon.py": None, "physics/dynamics/state.py": "class Shaft: ..."},
    ],
)
def test_moving_renaming_and_growing_lose_nothing(losses, changes):
    assert losses(changes) == []


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"a.py": None}, "clutchcalc.a:"),
        ({"a.py": A.replace("def rate", "def rating")}, "a.rate:"),
        ({"a.py": A.replace("angle=30", "angle=45")}, "rate(angle)"),
        ({"a.py": A.replace("def work(self, lift)", "def work(self)")}, "work(lift)"),
        ({"a.py": A.replace("force: float", "force: float\n    rate: float")}, "__init__(rate)"),
        ({"a.py": MOVED, "b.py": A.replace(", angle=30", "")}, "rate(angle)"),
        ({"a.py": MOVED, "b.py": A.replace("def rate", "def rating")}, "a.rate:"),
        ({"a.py": RENAMED.replace(", angle=30", "")}, "(angle)"),
        ({"a.py": None, "b.py": A.replace(", angle=30", ""), TABLE: '[a]\n"*" = "b"'}, "rate(angle)"),
        ({"physics/dynamics/state.py": ""}, "state.Shaft:"),
    ],
)
def test_a_loss_is_found_even_behind_an_alias(losses, changes, named):
    (loss,) = losses(changes)
    assert named in loss
