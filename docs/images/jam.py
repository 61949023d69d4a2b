"""Redraws jam.png, the README's chart, from the example of `jam-simulation`."""

from pathlib import Path

from clutchcalc.operations import find
from clutchcalc.reports.pictures.jams import jam_simulation
from clutchcalc.reports.style import drawing

operation = find("jam-simulation")
result = operation.run(operation.parse(operation.example))
with drawing():
    figure = next(jam_simulation(result)).figure(800)
    figure.savefig(Path(__file__).with_suffix(".png"), dpi=108, metadata={"Software": None})
