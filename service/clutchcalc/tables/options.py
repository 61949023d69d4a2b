"""What a caller may say about a file. Each field is a query parameter and a command-line option."""

import codecs
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field

from clutchcalc.calculations.core.fields import Text
from clutchcalc.calculations.core.models import Request

Encoding = Literal[
    "utf-8",
    "utf-16",
    "windows-1250",
    "windows-1251",
    "windows-1252",
    "windows-1253",
    "windows-1254",
    "windows-1257",
    "iso-8859-1",
    "koi8-u",
    "cp866",
    "gb18030",
    "shift_jis",
]
Delimiter = Literal["comma", "semicolon", "tab", "pipe", "space"]
DecimalMark = Literal["point", "comma"]


def known_encoding(name: object) -> str | None:
    """The listed name of an encoding, given any of its names.

    >>> known_encoding("CP1251"), known_encoding("rot13")
    ('windows-1251', None)
    """
    try:
        codec = codecs.lookup(str(name)).name
    except (LookupError, ValueError):
        return None
    return next((listed for listed in get_args(Encoding) if codecs.lookup(listed).name == codec), None)


class TableOptions(Request):
    """Each is worked out from the file when it is left out."""

    encoding: Annotated[Encoding | None, BeforeValidator(lambda name: known_encoding(name) or name)] = Field(
        default=None, description="The code page of a text file that is not Unicode."
    )
    delimiter: Delimiter | None = Field(default=None, description="What separates the cells of a text file.")
    decimal_mark: DecimalMark | None = Field(default=None, description="The other mark then groups thousands.")
    sheet: Text | None = Field(default=None, description="A workbook's sheet, by name or by number from 1.")
    header_row: int | None = Field(
        default=None, ge=0, le=1_000_000, description="The row of column names, from 1. 0 if the file has none."
    )
