"""All the sheets of one clutch."""

from datetime import UTC, datetime

from clutchcalc.cad._built import built_of
from clutchcalc.cad.drawings.assembly import assembly_sheet, spring_sheet
from clutchcalc.cad.drawings.frame import frame
from clutchcalc.cad.drawings.parts import part_sheet
from clutchcalc.cad.drawings.sheet import Sheet, shortened
from clutchcalc.cad.drawings.views import scale_text
from clutchcalc.cad.marking import UNMARKED, Marking
from clutchcalc.cad.units import Units
from clutchcalc.calculations.clutch_assembly.models import WholeClutchResult
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.version import __version__


def sheets_of(result: WholeClutchResult, system: UnitSystem = "si", marking: Marking = UNMARKED) -> list[Sheet]:
    """The assembly, each part that is made, and the springs with the setting table.

    A part's number is the clutch's, which is made up from its torque and its bore if none is given, and then its item.
    """
    assembly, units = built_of(result), Units(system)
    number = shortened(marking.part_number, 36) or f"TL{result.trip_torque_nm:.0f}-{result.inputs.bore_diameter_mm:.0f}"
    pages = [(assembly_sheet(assembly, result, units, number), "Assembly", 0, "See the parts list", result.mass_kg)]
    for part, line in zip(assembly.parts, result.parts, strict=True):
        if part.making:
            title = f"{line.name} (item {line.item})"
            pages.append((part_sheet(assembly, part, units), title, line.item, line.material, line.mass_kg))
    springs = next(line for part, line in zip(assembly.parts, result.parts, strict=True) if 0 < part.lifted < 1)
    mass = springs.count * springs.mass_kg
    pages.append((spring_sheet(result, units), "Springs and setting", springs.item, springs.material, mass))

    bore = units.length(result.inputs.bore_diameter_mm / 1000)
    product = f"Torque limiter, {units.torque(result.trip_torque_nm)}, bore {bore}"
    checks = "All pass" if all(check.passed for check in result.checks) else "FAILED: do not make"
    for page, (sheet, title, item, material, mass) in enumerate(pages, 1):
        first = [("Product", product, 105.0), ("Checks", checks, 45.0), ("Sheet", f"{page} of {len(pages)}", 25.0)]
        second = [
            ("Material", material, 75.0),
            ("Mass", units.figure(mass, "kg"), 30.0),
            ("Scale on A3", scale_text(sheet.scale) if page < len(pages) else "None", 22.0),
            ("clutchcalc", __version__, 23.0),
            ("Sizes in", units.symbol, 25.0),
        ]
        third = [
            ("Owner", marking.owner, 50.0),
            ("Approved by", marking.approver, 38.0),
            ("Drawing number", f"{number}-{item:02d}", 47.0),
            ("Revision", marking.revision, 15.0),
            ("Date", datetime.now(UTC).date().isoformat(), 25.0),
        ]
        sheet.extend(frame(title, [first, second, third], marking))
    return [sheet for sheet, *_ in pages]
