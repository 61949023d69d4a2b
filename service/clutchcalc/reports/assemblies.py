"""The tables and drawings of a clutch's assembly."""

from dataclasses import replace
from functools import partial

from clutchcalc.cad.drawings.book import sheets_of
from clutchcalc.cad.drawings.sheet import Sheet
from clutchcalc.cad.marking import Marking
from clutchcalc.cad.pdf import draw_on, to_svg
from clutchcalc.calculations.clutch_assembly.models import WholeClutchResult
from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.parts.clutch import Clutch
from clutchcalc.reports import wording
from clutchcalc.reports.document import Block, Cell, Column, DrawingSheet, Table
from clutchcalc.reports.fonts import printable
from clutchcalc.reports.options import ReportOptions
from clutchcalc.reports.pictures.marks import spread
from clutchcalc.reports.tables import cell_at, tables_of
from clutchcalc.reports.title_block import TitleBlock

_SETTINGS_SHOWN = 11
_SETTING_COLUMNS = {
    "nut_turns": "Turns of the nut",
    "preload_deflection_mm": "Preload",
    "min_trip_torque_nm": "Trip torque, lowest friction",
    "trip_torque_nm": "Trip torque, nominal",
    "max_trip_torque_nm": "Trip torque, highest friction",
}
_SETTING_LISTS = [f"setting.{name}" for name in _SETTING_COLUMNS]


def assembly_tables(result: WholeClutchResult) -> list[Block]:
    masses = ["moving_mass_kg", "drive_half_inertia_kg_m2", "driven_half_inertia_kg_m2"]
    repeated = [f"clutch.{name}" for name in Clutch.model_fields if name not in masses]
    figures = tables_of(result, without=[*Result.model_fields, "parts", *repeated, *_SETTING_LISTS])
    return [*figures, parts_list(result), setting_table(result)]


def parts_list(result: WholeClutchResult) -> Table:
    rows: list[list[Cell]] = [
        [
            str(part.item),
            part.name,
            str(part.count),
            part.source.capitalize(),
            wording.converted(part.material),
            wording.converted(part.specification),
            cell_at(part, "mass_kg", f"parts.{index}."),
        ]
        for index, part in enumerate(result.parts)
    ]
    columns = [Column("Item", 0.6, "number"), Column("Part", 1.9), Column("Count", 0.75, "number"), Column("", 0.75)]
    columns += [Column("Material", 2.3), Column("Specification", 4)]
    mass = Column(f"Mass of one ({wording.shown_symbol('mass_kg')})", 1.45, "number")
    return Table([*columns, mass], rows, "Parts list")


def setting_table(result: WholeClutchResult) -> Table:
    """Evenly spread rows of the setting chart, within the safe range if there is one."""
    setting = result.setting
    low, high = setting.min_safe_turns, setting.max_safe_turns
    kept = [row for row, turns in enumerate(setting.nut_turns) if low is None or high is None or low <= turns <= high]
    as_set = min(range(len(setting.nut_turns)), key=lambda row: abs(setting.nut_turns[row] - setting.set_turns))
    shown = sorted({as_set, *(kept[place] for place in spread(len(kept), _SETTINGS_SHOWN))})
    rows: list[list[Cell]] = [[cell_at(result, f"{path}.{row}") for path in _SETTING_LISTS] for row in shown]
    rows[shown.index(as_set)][0] = replace(cell_at(result, f"setting.nut_turns.{as_set}"), mark="as designed")
    columns = [
        Column(f"{text} ({unit})" if (unit := wording.shown_symbol(name)) and unit != "turns" else text, 1, "number")
        for name, text in _SETTING_COLUMNS.items()
    ]
    return Table(
        columns,
        rows,
        "Settings of the nut" + (", none of them safe" if low is None else " that the clutch's parts bear"),
    )


def marking_of(title_block: TitleBlock, options: ReportOptions) -> Marking:
    """What the drawings' own title blocks repeat of a report's."""
    entries = {name: printable(getattr(title_block, name)) for name in TitleBlock.model_fields}
    return Marking(**entries, placeholders=bool(options.placeholder))


def drawings(result: WholeClutchResult, marking: Marking) -> list[DrawingSheet]:
    def page_of(sheet: Sheet) -> DrawingSheet:
        return DrawingSheet(sheet.name, partial(to_svg, sheet), lambda canvas, width: draw_on(canvas, sheet, width))

    return [page_of(sheet) for sheet in sheets_of(result, wording.units(), marking)]
