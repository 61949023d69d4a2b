"""The typeface of PDFs and pictures, and what to do with the characters that it cannot set."""

import unicodedata
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")
REGULAR = str(_FOLDER / "DejaVuSans.ttf")
BOLD = str(_FOLDER / "DejaVuSans-Bold.ttf")


@cache
def _in_font() -> frozenset[int]:
    return frozenset(FT2Font(REGULAR).get_charmap()) & frozenset(FT2Font(BOLD).get_charmap())


def _can_set(character: str) -> bool:
    # The font has Arabic and Hebrew letters, but ReportLab would set them unjoined and in the wrong order.
    return (
        ord(character) in _in_font()
        and ord(character) <= 0xFFFF
        and unicodedata.bidirectional(character) not in ("R", "AL", "AN")
        and unicodedata.category(character) not in ("Cc", "Cf", "Co", "Zl", "Zp")
    )


def printable(text: str) -> str:
    """The text, with its code point in place of each character that would be set wrongly or not at all.

    >>> printable("Муфта 軸")
    'Муфта [U+8EF8]'
    """
    return "".join(character if _can_set(character) else f"[U+{ord(character):04X}]" for character in text)
