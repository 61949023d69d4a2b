"""The one page that a fitter takes to the machine."""

from clutchcalc.calculations.clutch_setting import instruction
from clutchcalc.calculations.clutch_setting.models import ClutchSettingResult
from clutchcalc.calculations.core.models import Result
from clutchcalc.reports import sections, wording
from clutchcalc.reports.document import Beside, Block, Cell, Column, Group, Table
from clutchcalc.reports.pictures.catalogue import pictures_of
from clutchcalc.reports.tables import tables_of

_CHECKS_SHOWN = 3
_PEAKS_SHOWN = 8


def setting_sheet(result: ClutchSettingResult) -> list[Block]:
    figures = tables_of(result, without=[*Result.model_fields, "clutch", "setting"])
    rows = [row[:3] for row in figures[0].rows if not isinstance(row, Group)]  # Without their descriptions.
    (chart,) = sections.Plates().of(pictures_of("clutch-setting", result), 400)
    blanks = ["Peak 1", "Peak 2", "Peak 3", "Date", "Set by", "Approved by"]
    provenance = result.provenance
    return [
        Table([Column("", 0.4, "number"), Column("", 12)], _steps(result), "What to do"),
        Table([Column(name) for name in blanks], [["\N{NO-BREAK SPACE}"] * len(blanks)], "After setting"),
        Beside(Table([Column("", 4), Column("", 1.3, "number"), Column("", 1.1)], rows, "Figures"), chart, 0.45),
        _nearest_checks(result),
        _basis(result),
        wording.prose(f"{provenance.method}. {provenance.validation} Springs: {'; '.join(provenance.sources)}."),
    ]


def _steps(result: ClutchSettingResult) -> list[list[Cell]]:
    passes = all(check.passed for check in result.checks)
    turns = result.preload_deflection_mm / result.setting.thread_pitch_mm
    steps = [
        "Switch the machine off and lock it out. Take the load off the clutch, and see that its balls are seated.",
        "Mark the nut against the hub, and release its lock.",
        f"{instruction(result.nut_turns)}{'' if passes else ', but only once what fails is put right'}. It then stands "
        f"{turns:.2f} turns from where the springs are just free of play.",
        "Lock the nut, and fit the guards.",
        "Overload the clutch slowly three times, and note the peaks below. They should be near "
        f"{wording.shown_quantity(result.peak_torque_nm, 'peak_nm')}.",
    ]
    return [[str(count), step] for count, step in enumerate(steps, 1)]


def _nearest_checks(result: ClutchSettingResult) -> Table:
    """Those that fail, and those that come nearest to failing."""
    order = sorted(range(len(result.checks)), key=lambda index: -result.checks[index].utilization)
    kept = [index for place, index in enumerate(order) if place < _CHECKS_SHOWN or not result.checks[index].passed]
    (table,) = sections.checks(result.checks)
    assert isinstance(table, Table)
    title = f"The {len(kept)} of {len(order)} checks that are nearest to their limits, with the parts as made"
    return Table(table.columns, [table.rows[index] for index in kept], title)


def _basis(result: ClutchSettingResult) -> str:
    def length(value: float) -> str:
        return wording.shown_quantity(value, "length_mm")

    given, clutch = result.inputs, result.clutch
    peaks = [wording.shown_quantity(peak, "peak_nm") for peak in given.peak_torques_nm[:_PEAKS_SHOWN]]
    more = " and more" * (len(given.peak_torques_nm) > _PEAKS_SHOWN)
    return (
        f"This is for a clutch with a bore of {length(given.assembly.bore_diameter_mm)}, {clutch.ball_count} balls of "
        f"{length(clutch.ball_diameter_mm)} on a circle of {length(clutch.ball_circle_diameter_mm)}, and a nut with a "
        f"pitch of {length(result.setting.thread_pitch_mm)}. At a preload of {length(given.present_preload_mm or 0)} "
        f"it showed peaks of {', '.join(peaks)}{more}. Keep this sheet: the next setting starts from its preload."
    )
