"""The sheets of an OpenDocument spreadsheet (.ods).

The format writes a run of like cells or rows once, with a count. Libraries expand those counts, so that a file of a few
kilobytes can take gigabytes. Here a run of empty cells is only counted.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from functools import partial
from xml.etree.ElementTree import Element

from clutchcalc.tables.cells import MAX_COLUMNS, NOT_CALCULATED, Cell, Row, Sheet, Span, gather, stored, unmerged
from clutchcalc.tables.headings import is_unit

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")

_Run = tuple[int, int, tuple[Cell, ...]]
"""The number of a row, how many times it stands, and its cells."""


def sheets(archive: bytes) -> list[Sheet]:
    from defusedxml.ElementTree import iterparse

    found, hidden = [], set()
    runs: list[_Run] = []
    merged: list[Span] = []
    number = 1
    with zipfile.ZipFile(io.BytesIO(archive)) as parts, parts.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                count = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                if cells := _cells(element):
                    runs.append((number, count, cells))
                    merged += _spans(element, number)
                number += count
                element.clear()
            elif element.tag == f"{_TABLE}table":
                visible = element.get(f"{_TABLE}style-name") not in hidden
                found.append(Sheet(element.get(f"{_TABLE}name", ""), visible, partial(_rows, runs, merged)))
                runs, merged, number = [], [], 1
                element.clear()
            elif element.tag == f"{_STYLE}style" and any(item.get(f"{_TABLE}display") == "false" for item in element):
                hidden.add(element.get(f"{_STYLE}name"))
    return found


def _rows(runs: list[_Run], merged: list[Span]) -> list[Row]:
    return unmerged(gather(Row(number + step, cells) for number, count, cells in runs for step in range(count)), merged)


def _spans(row: Element, number: int) -> Iterator[Span]:
    index = 0
    for element in row:
        rows, columns = (int(element.get(f"{_TABLE}number-{kind}-spanned", 1)) for kind in ("rows", "columns"))
        if rows > 1 or columns > 1:
            yield number, number + rows - 1, index, index + columns - 1
        index += int(element.get(f"{_TABLE}number-columns-repeated", 1))


def _cells(row: Element) -> tuple[Cell, ...]:
    """Up to the last filled cell. A row that is too wide is cut just past the limit, where it is still refused."""
    cells: list[Cell] = []
    empty = 0
    for element in row:
        count = int(element.get(f"{_TABLE}number-columns-repeated", 1))
        if (cell := _cell(element)) == "":
            empty += count
            continue
        cells += [""] * min(empty, MAX_COLUMNS) + [cell] * min(count, MAX_COLUMNS + 1)
        empty = 0
        if len(cells) > MAX_COLUMNS:
            break
    return tuple(cells)


def _cell(element: Element) -> Cell:
    kind = element.get(f"{_OFFICE}value-type")
    text = "\n".join(_text(paragraph) for paragraph in element.findall(f"{_TEXT}p")).strip()
    if (
        element.get(f"{_TABLE}formula")
        and not len(element)
        and not element.get(f"{_OFFICE}value")
        and kind in (None, "float")
    ):
        return NOT_CALCULATED
    if _ERROR.fullmatch(text) or kind in (None, "string"):
        return text
    if kind == "boolean":
        return stored(element.get(f"{_OFFICE}boolean-value") == "true")
    if kind == "date":
        value = datetime.fromisoformat(element.get(f"{_OFFICE}date-value", ""))
        return stored(value, "yyyy-mm-dd" if value.time() == time() else "yyyy-mm-dd hh:mm:ss")
    if kind == "time":
        clock = _DURATION.fullmatch(element.get(f"{_OFFICE}time-value", ""))
        return ":".join(clock.groups()) if clock else text
    unit = text.lstrip("-−+0123456789.,' \u00a0")
    if kind == "float" and unit and is_unit(unit):
        return stored(float(element.get(f"{_OFFICE}value", "")), f'General" {unit}"')
    zeros = "0" * len(text) if re.fullmatch(r"0\d+", text) else "0%" if kind == "percentage" else "General"
    return stored(float(element.get(f"{_OFFICE}value", "")), zeros)


def _text(paragraph: Element) -> str:
    for space in paragraph.iter(f"{_TEXT}s"):
        space.text = " " * min(int(space.get(f"{_TEXT}c", 1)), 100)
    return "".join(paragraph.itertext())
