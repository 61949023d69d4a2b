"""Columns that give the unit of another column in each row: `Unit`, `Ball diameter unit`, `Length unit`."""

import re
from itertools import takewhile

from clutchcalc.tables import faults
from clutchcalc.tables.cells import sample, shown
from clutchcalc.tables.families.columns import Fields, Match
from clutchcalc.tables.headings import is_unit, words
from clutchcalc.tables.table import Column, Table

_UNIT_WORD = re.compile(
    r"(?<![^\W_])(?:units?(?: of measure\w*)?|uom|u/m|unités?|unidad(?:es)?|одиниц\w+|единиц\w+"
    r"|[ео]д\. ?(?:изм|вим)\.?)(?![^\W_])|einheit(?:en)?|(?-i:(?<=[a-z])Units?$)",
    re.IGNORECASE,
)
_SYSTEMS = {"imperial", "us", "uscs", "english", "ips", "customary"}


def units_beside(table: Table, fields: Fields, matches: dict[int, Match], others: list[Column]) -> dict[int, Column]:
    """The column of units for each field's column that has one, by the latter's index. Raises `Refusal`."""
    found: dict[int, Column] = {}
    open_to: list[tuple[Column, list[int]]] = []
    for column in others:
        cells = [shown(cell) for cell in sample(table.cells(column))]
        subject, labelled = _UNIT_WORD.subn(" ", column.name[:120])
        subject = subject.strip(" _.-:,()[]")
        is_system = bool(_SYSTEMS & set(words(" ".join(cells)))) and (labelled or column.says({"system"}))
        if not cells or not (labelled or is_system or 2 * sum(map(is_unit, cells)) > len(cells)):
            continue
        suited = [index for index, match in matches.items() if _suits(match, set(cells))]
        unitless = [index for index, match in matches.items() if match.unit and not match.spelling]
        bare, left = [index for index in suited if index in unitless], column.index - 1
        named = fields.match(subject) if labelled and subject else None
        served = [index for index, match in matches.items() if named and match.path == named.path]
        served = served or [index for index in bare if labelled and _is_about(subject, matches[index])]
        if not served:
            if left in bare or (not subject and (left in suited or (labelled and not bare and left in unitless))):
                # As in "Min. torque, Max. torque, Unit", it serves the whole run of like columns before it.
                run = takewhile(bare.__contains__, range(left - 1, -1, -1)) if left in bare else ()
                served = [] if is_system else [left, *run]
            elif not subject and bare == [column.index + 1]:
                served = bare
            open_to.append((column, unitless if is_system else bare))
        if served:
            table.use(column, f"the unit of {faults.listed(matches[index].path for index in served)}")
        found |= dict.fromkeys(served, column)
    for column, indices in open_to:
        if unsure := [table.columns[index] for index in indices if index not in found]:
            detail = (
                f"Does {column} give the unit of {faults.listed(unsure)}? Put each unit in its heading or in a column "
                "of its own beside the numbers, or set keep_column to pass this column through unread."
            )
            raise faults.ambiguous("keep_column", detail, table.choices([column]))
    return found


def _suits(match: Match, spellings: set[str]) -> bool:
    return match.unit is not None and any(match.unit.sizes(text.strip("()[] ")) for text in spellings)


def _is_about(subject: str, match: Match) -> bool:
    """Whether "Length" or "Torque" is the field's dimension, or a part of its name."""
    said = set(words(subject))
    return bool(said) and match.unit is not None and said <= {*words(match.unit.dimension), *words(match.path)}
