"""Redraw the manual's pictures of the papers' trends from the sweeps beside this file.

python docs/examples/redraw.py
"""

import json
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from clutchcalc.operations import find
from clutchcalc.reports import wording
from clutchcalc.reports.style import SERIES

EXAMPLES = Path(__file__).parent
IMAGES = EXAMPLES.parent / "images"


def draw(axes: Axes, example: str, title: str) -> None:
    sweep = find("sweep")
    request = sweep.parse(json.loads((EXAMPLES / f"sweep-{example}.json").read_text("utf-8")))
    varied, *outputs = sweep.run(request).columns
    for column, colour, dashes in zip(outputs, SERIES, ("-", "--", "-."), strict=False):
        label = wording.label(column.name.rpartition(".")[2])
        axes.plot(varied.values, column.values, dashes, color=colour, label=label)
    axes.set(title=title, xlabel=wording.heading(varied.name.rpartition(".")[2]), ylabel=outputs[0].unit)
    axes.set_ylim(0, 1.45 * axes.get_ylim()[1])
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, fontsize="small", loc="upper left")


def picture(name: str, rows: int, panels: dict[str, str]) -> None:
    figure = Figure(figsize=(10, 3.2 * rows), layout="constrained")
    for axes, (example, title) in zip(figure.subplots(rows, len(panels) // rows).flat, panels.items(), strict=True):
        draw(axes, f"{name}-{example}", title)
    figure.savefig(IMAGES / f"{name}-trends.png", dpi=90, metadata={"Software": None})


if __name__ == "__main__":
    picture("malashchenko", 2, {str(number): f"After figure {number}" for number in range(10, 16)})
    picture("bulgakov", 1, {"speed": "A moving mass of 10 kg", "mass": "At 100 rpm"})
