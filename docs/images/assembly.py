"""Redraws assembly.png and flange-sheet.svg from a compact clutch for an auger."""

from pathlib import Path

from clutchcalc.cad.drawings.book import sheets_of
from clutchcalc.cad.pdf import to_svg
from clutchcalc.operations import find
from clutchcalc.reports.pictures.assemblies import clutch_assembly
from clutchcalc.reports.style import drawing
from clutchcalc.studies.design_search.optimiser import ClutchBrief, smallest

auger = ClutchBrief(bore_diameter_mm=40, min_trip_torque_nm=490, friction_min=0.06, friction_max=0.14, force_reserve=2)
operation = find("clutch-assembly")
result = operation.run(smallest(auger, 1)[0])
with drawing():
    figure = next(clutch_assembly(result)).figure(520)
    figure.savefig(Path(__file__).with_suffix(".png"), dpi=108, metadata={"Software": None})
flange = next(sheet for sheet in sheets_of(result) if sheet.name == "Flange")
Path(__file__).with_name("flange-sheet.svg").write_text(to_svg(flange), encoding="utf-8")
