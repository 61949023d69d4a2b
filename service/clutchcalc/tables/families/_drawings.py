"""The drawings of a whole family as one ZIP file."""

import io
import re
import zipfile
from time import monotonic

from clutchcalc.cad.exports import export_assembly
from clutchcalc.cad.marking import Marking
from clutchcalc.calculations import clutch_assembly, overrunning_assembly
from clutchcalc.calculations.clutch_assembly.models import WholeClutchResult
from clutchcalc.calculations.core.csv_export import to_csv
from clutchcalc.calculations.core.findings import default_tick
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.tables.cells import shown
from clutchcalc.tables.families.output import RatedFamily
from clutchcalc.tables.families.rating import OTHER_CLUTCH, RatedRow

_LONGEST_NAME = 40


def drawings_zip(rated: RatedFamily, units: UnitSystem = "si", seconds: float | None = None) -> bytes:
    """The results, a folder of drawings for each row that has any, and a list that says why the others have none.

    No row's drawings are begun after `seconds`.
    """
    out, deadline = io.BytesIO(), None if seconds is None else monotonic() + seconds
    parts = [_part_of(rated, item) for item in rated.rows]
    folders, reasons = [], []
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("results.xlsx", rated.to_xlsx())
        for index, (item, part) in enumerate(zip(rated.rows, parts, strict=True)):
            default_tick.get()(index / len(parts))
            late = deadline is not None and monotonic() > deadline
            folder = re.sub(r"[^\w-]+", "-", f"row-{item.row.number:03} {part}").strip("-")
            reason = _why_not(item, late) or _draw(archive, folder, item, part, units)
            folders.append("" if reason else folder)
            reasons.append(reason or OTHER_CLUTCH * (OTHER_CLUTCH in item.warnings))
        rows = [item.row.number for item in rated.rows]
        archive.writestr("drawings.csv", to_csv({"row": rows, "part": parts, "folder": folders, "problem": reasons}))
    return out.getvalue()


def _part_of(rated: RatedFamily, item: RatedRow) -> str:
    """The row's first cell that was passed through, which is usually its part number."""
    table = rated.family.table
    own = (column for column in table.columns if column.index not in table.ledger.roles | table.ledger.reasons)
    text = next((shown(item.row.cell(column.index)) for column in own), "")
    return "".join(filter(str.isprintable, text[:_LONGEST_NAME]))


def _why_not(item: RatedRow, late: bool) -> str:
    if item.assembly is not None:
        return "The call ran out of time. Send this row again, or raise max_seconds." * late
    if item.verdict in ("error", "fail"):
        return item.problem or item.summary
    return "This row has no assembly to draw."


def _draw(archive: zipfile.ZipFile, folder: str, item: RatedRow, part: str, units: UnitSystem) -> str:
    """Add one row's files. If they cannot be made, say why."""
    assert item.assembly is not None
    # A drawing's fonts have Latin, Greek and Cyrillic letters.
    marking = Marking(part_number=re.sub("[^\x20-\u04ff]", "?", part))
    try:
        if isinstance(item.assembly, overrunning_assembly.OverrunningAssemblyRequest):
            result: WholeClutchResult = overrunning_assembly.CALCULATION.run(item.assembly)
        else:
            result = clutch_assembly.CALCULATION.run(item.assembly)
        files = [export_assembly(result, kind, units, marking) for kind in ("pdf", "dxf", "csv")]
    except Refusal as refusal:
        return refusal.detail
    for file in files:
        archive.writestr(f"{folder}/{file.name}", file.content)
    return ""
