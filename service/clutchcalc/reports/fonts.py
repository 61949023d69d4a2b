"""The typeface of PDFs and pictures, and what to do with the characters that it cannot set."""

import unicodedata
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import get_font
from matplotlib.ft2font import FT2Font, LoadFlags

_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")
REGULAR = str(_FOLDER / "DejaVuSans.ttf")
BOLD = str(_FOLDER / "DejaVuSans-Bold.ttf")


@cache
def _in_font() -> frozenset[int]:
    return frozenset(FT2Font(REGULAR).get_charmap()) & frozenset(FT2Font(BOLD).get_charmap())


@cache
def _advance(character: str) -> float:
    font = get_font(REGULAR)
    font.set_size(100, 72)
    return font.load_char(ord(character), flags=LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


def width_of(text: str, size: float) -> float:
    """Of one printable line, in the unit of `size`."""
    return size * sum(map(_advance, text))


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
