"""Bought limiters from their makers' data sheets, one to a row, as the `limiters` of `protection-options`."""

from typing import Annotated, Any

from pydantic import Field

from clutchcalc.calculations.core import wording
from clutchcalc.calculations.core.fields import Number, Text
from clutchcalc.calculations.core.models import Record, ResultWarning
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.refusal import Fault, Refusal
from clutchcalc.calculations.parts.file_readings import FromFile
from clutchcalc.calculations.simulation.limiters.choice import TorqueLimiter
from clutchcalc.calculations.simulation.limiters.data_sheet import LimiterDataSheet
from clutchcalc.calculations.simulation.limiters.rated import LimiterHalves
from clutchcalc.calculations.simulation.machine import ElementName
from clutchcalc.tables import faults
from clutchcalc.tables.account import account_of
from clutchcalc.tables.cells import Row
from clutchcalc.tables.families.columns import Fields
from clutchcalc.tables.families.rating import in_the_files_words
from clutchcalc.tables.families.requests import Family, FamilyOptions, read_family
from clutchcalc.tables.headings import words
from clutchcalc.tables.options import TableOptions

_MOST_ROWS = 50
_OTHER_NAMES = {
    "name": ["model", "designation", "order code", "part", "part no", "part number", "limiter"],
    "trip_torque_nm": ["torque", "set torque", "torque setting", "overload torque", "disengagement torque"],
    "min_setting_nm": ["min torque", "torque from", "min trip torque"],
    "max_setting_nm": ["max torque", "torque to", "max trip torque"],
    "accuracy_percent": ["tolerance", "torque tolerance", "torque accuracy"],
    "stroke_mm": ["travel", "switching travel", "switching distance", "actuation path"],
    "outer_diameter_mm": ["od", "outside diameter", "diameter"],
    "mass_kg": ["weight"],
    "max_speed_rpm": ["speed", "speed limit"],
    "re_engagement": ["reengagement", "engagement", "reset"],
}
_RE_ENGAGEMENTS = {
    **dict.fromkeys(["ratchet", "ratcheting", "multi position"], "every_seat"),
    **dict.fromkeys(["synchronous", "single position"], "one_position"),
    **dict.fromkeys(["disengaging", "free running", "full disengagement", "manual reset"], "manual"),
}

_Torque = Annotated[float, Number("A torque that it is, or can be, set to.", 1e-3, 1e7, example=600)]


class LimiterOptions(TableOptions):
    """A column is given by its heading, or by its number from 1."""

    keep_column: list[Text] = Field(
        default=[], max_length=256, description="A column to leave unread, though it looks like a field."
    )


class BoughtLimiter(Record):
    """One row, as an item of `limiters`."""

    name: str = Field(description="Its name in the file.")
    limiter: TorqueLimiter = Field(description="Its `data_sheet`, with any inertias and stiffness.")
    min_setting_nm: float | None = Field(default=None, description="The lowest torque that it can be set to.")
    max_setting_nm: float | None = Field(default=None, description="The highest torque that it can be set to.")


class LimitersFromFile(Record):
    """Bought limiters, and how their file was read."""

    limiters: list[BoughtLimiter] = Field(description="For the field `limiters` of `protection-options`.")
    warnings: list[ResultWarning] = Field(description="Warnings about the file as a whole.")
    file: FromFile = None


class _Row(LimiterDataSheet, LimiterHalves):
    """A catalogue gives a range of settings, where a data sheet of one limiter gives its trip torque."""

    name: ElementName
    trip_torque_nm: _Torque | None = None  # type: ignore[assignment]
    min_setting_nm: _Torque | None = None
    max_setting_nm: _Torque | None = None


class _Rows:
    request_model = _Row

    def label(self, path: str) -> str:
        return wording.label(path)


def read_limiters(data: bytes, options: LimiterOptions) -> LimitersFromFile:
    """Raises `Refusal`, with a fault for each bad row."""
    subject = _Rows()
    family = read_family(subject, data, FamilyOptions(**dict(options)), Fields(subject, _OTHER_NAMES))
    if (count := len(family.table.rows)) > _MOST_ROWS:
        raise faults.too_large(f"The table has {count} limiters. Keep at most {_MOST_ROWS}, or set skip_rows.")
    limiters, found = [], list[Fault]()
    for row in family.table.rows:
        try:
            limiters.append(_limiter(family, row))
        except Refusal as refusal:
            found += [
                Fault("", f"Row {row.number}, {in_the_files_words(family, row, item)}") for item in refusal.faults
            ]
    if found:
        raise Refusal("invalid_cell", f"{found[0].detail} Correct the file, or set skip_rows.", found)
    return LimitersFromFile(limiters=limiters, warnings=family.table.doubts, file=account_of(family.table))


def _limiter(family: Family[_Rows], row: Row) -> BoughtLimiter:
    request = family.request(row)
    said = " ".join(words(str(request.get("re_engagement", ""))))
    if said in _RE_ENGAGEMENTS:
        request["re_engagement"] = _RE_ENGAGEMENTS[said]
    given: dict[str, Any] = validate(_Row, request).model_dump(exclude_unset=True)
    name, low, high = given.pop("name"), given.pop("min_setting_nm", None), given.pop("max_setting_nm", None)
    if (low is None) != (high is None) or (low is not None and low > high):
        raise Refusal.at("max_setting_nm", "invalid_cell", "Give both ends of the range of settings, the lower first.")
    if low is not None:
        given.setdefault("trip_torque_nm", (low + high) / 2)
    halves = {field: given.pop(field) for field in LimiterHalves.model_fields if field in given}
    limiter = TorqueLimiter(data_sheet=validate(LimiterDataSheet, given), **halves)
    return BoughtLimiter(name=name, limiter=limiter, min_setting_nm=low, max_setting_nm=high)
