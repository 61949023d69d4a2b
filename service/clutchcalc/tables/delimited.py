"""From text to rows of cells."""

import csv
import io
import re
from collections.abc import Iterator

from clutchcalc.tables import faults, serial_logs
from clutchcalc.tables.cells import MAX_CELLS, MAX_ROWS, Row, gather, is_number, sample
from clutchcalc.tables.headings import is_unit, without_unit, words
from clutchcalc.tables.options import Delimiter, TableOptions

# In order of trust: a comma or a space may be part of a number.
_CHARACTERS: dict[Delimiter, str] = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
_SEP_LINE = re.compile(r'"?sep=([^\w\r\n."])"?[,; \t]*(?=[\r\n])', re.IGNORECASE)
_LINE_END = re.compile(r"\r\n?|\n")
_SPACED_CELL = re.compile(r'"([^"]*)"|([^ \t]+(?:(?<=,) [^\s\d]+| ?[(\[][^()\[\]]{0,20}[)\]])?)')
_WHOLE_PAIR = re.compile(r"[+-]?\d+(?:,(\d+))?")
_ONE_COLUMN = "\x1f"
_HEAD = 200_000
_BRACKETED_POINT = re.compile(
    r"^[ \t]*[({\[]([-+\d.eE]+(?:[,;] ?[-+\d.eE]+){1,2})[)}\]][,;]?[ \t]*(?=\r|$)", re.MULTILINE
)

NAMES = {character: name for name, character in _CHARACTERS.items()}
"""The name of each delimiter."""


def split(text: str, options: TableOptions) -> tuple[list[Row], str]:
    """The rows that hold something, and the character that separates their cells."""
    if declared := _SEP_LINE.match(text):
        text = text[declared.end() :]
    text = _BRACKETED_POINT.sub(lambda point: point[1].replace(",", "\t") if ";" not in point[1] else point[1], text)
    if options.delimiter:
        delimiter = _CHARACTERS[options.delimiter]
    else:
        delimiter = declared[1] if declared else _likely_delimiter(text, options)
    if text.count("\n") > MAX_ROWS or (delimiter != " " and text.count(delimiter) > MAX_CELLS):
        raise faults.too_large(f"The table has over {MAX_ROWS} rows or {MAX_CELLS} cells. Keep only what you need.")
    return gather(serial_logs.rows(text) if delimiter == serial_logs.LOG else _rows(text, delimiter)), delimiter


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = io.StringIO(text, newline=None)
    if delimiter == " ":
        for number, line in enumerate(lines, 1):
            yield Row(number, [quoted or bare for quoted, bare in _SPACED_CELL.findall(line[:_HEAD].strip())])
        return
    reader, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if reader.line_num > number:
                _check_quotes(number, cells, delimiter)
            yield Row(number, tuple(map(str.strip, cells)))
            number = reader.line_num + 1
    except csv.Error:
        raise faults.invalid_cell(f"Row {number} has an endless cell. Look there for a stray quotation mark.") from None


def _check_quotes(number: int, cells: list[str], delimiter: str) -> None:
    """A cell may run over several lines, but not over lines that are rows of numbers."""
    swallowed = (line for cell in cells for line in cell.split("\n")[1:])
    if any(is_number(part.strip(' "')) for line in swallowed for part in line.split(delimiter)):
        raise faults.invalid_cell(f"Row {number} opens a quotation that swallows the rows below it. Remove the mark.")


def _likely_delimiter(text: str, options: TableOptions) -> str:
    """The first character that splits most lines of figures into cells, with a number among them."""
    lines = [line.strip(" ") for line in _LINE_END.split(text[:_HEAD])]
    figures = [line[:10_000] for line in sample([line for line in lines if re.search(r"\d", line)])]
    counts = {
        delimiter: sum(_splits(line, delimiter) for line in figures)
        for delimiter in _CHARACTERS.values()
        if not (delimiter == "," and options.decimal_mark == "comma" and '"' not in text)
    }
    alone = sum(is_number(line.strip('"')) for line in figures)
    most = max(counts.values())
    delimiter = next((delimiter for delimiter, count in counts.items() if 2 * count > most), _ONE_COLUMN)
    if serial_logs.is_log(lines, figures, max(most, alone), delimiter):
        return serial_logs.LOG
    if 2 * most <= alone:
        return _ONE_COLUMN
    if delimiter == "," and options.decimal_mark is None and _is_one_column_of_decimals(lines):
        return _ONE_COLUMN
    return delimiter


def _splits(line: str, delimiter: str) -> bool:
    if delimiter == " ":
        cells = line.split(" ")
        return sum(map(is_number, cells)) > 1 and is_number(cells[0])
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    if delimiter == "," and any(re.fullmatch(r"[+-]?[\d.]+ +[\d.+-]+", cell) for cell in cells):
        return False
    return len(cells) > 1 and any(is_number(cell.strip()) for cell in cells)


def _is_one_column_of_decimals(lines: list[str]) -> bool:
    """Whether lines such as `12,5` hold one number each, and not two."""
    start = next((index for index, line in enumerate(lines) if _WHOLE_PAIR.fullmatch(line)), None)
    if start is None:
        return False
    pairs = [_WHOLE_PAIR.fullmatch(line) for line in lines if line and re.match(r"[+-]?\d", line)]
    if 2 * pairs.count(None) >= len(pairs):
        return False
    above = [line for line in lines[:start] if line and not re.match(r"[+-]?\d", line)]
    heading = next(csv.reader([above[-1][:10_000]])) if above else []
    with_unit = len(heading) == 2 and is_unit(heading[1]) and not is_unit(heading[0]) and heading[1].startswith(" ")
    if len(heading) > 1 and not with_unit:
        return False
    if above and words(above[-1][:200]) != without_unit(above[-1][:200]):
        return True
    if any(pair and re.match(r"0\d", pair[1] or "") for pair in pairs):
        return True
    raise faults.ambiguous(
        "delimiter",
        f"Row {start + 1} and those below, such as {faults.quoted(lines[start])}, may hold two whole numbers or one "
        "with a decimal comma. Add a header, or set delimiter to comma for two, or set decimal_mark to comma for one.",
    )
