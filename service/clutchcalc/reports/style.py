"""The colours and type that pages and pictures share, and the turn that a thread takes to draw."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from cycler import cycler

INK = "#1b2430"
MUTED = "#566171"
RULE = "#cfd5dd"
WASH = "#f1f4f7"
STEEL = "#d9dee5"
# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = SERIES = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9")
TONES = {
    "pass": ("#17663a", "#e7f5ec"),
    "fail": ("#b3261e", "#fdecea"),
    "warn": ("#8a5300", "#fff5df"),
    "none": (MUTED, WASH),
}
"""Ink and ground, by what a verdict or a cell has to say."""

FONT_SIZE = 12
_SETTINGS: dict[str, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.parse_math": False,  # A dollar sign in a user's label is a dollar sign.
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=SERIES),
    "axes.xmargin": 0.02,
    "grid.color": "#e4e8ed",
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelsize": FONT_SIZE - 1,
    "ytick.labelsize": FONT_SIZE - 1,
    "lines.linewidth": 1.8,
    "svg.hashsalt": "clutchcalc",
}

_TURN = threading.RLock()


@contextmanager
def drawing() -> Iterator[None]:
    """Sole use of Matplotlib and ReportLab, whose settings and fonts are global, whatever matplotlibrc says."""
    with _TURN, matplotlib.style.context(["default", _SETTINGS]), np.errstate(all="ignore"):
        yield
