"""Mathtext set as placed glyphs, which a page draws in its own way."""

from dataclasses import dataclass
from functools import lru_cache

from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser

SIZE = 11.5
"""Of the type, in points, as is every length here."""
LINE = 440.0
"""The widest that a piece of a formula may be, to fit a page."""

_PARSER = MathTextParser("path")


@dataclass(frozen=True)
class Glyph:
    font_file: str
    size: float
    character: str
    x: float
    y: float


@dataclass(frozen=True)
class Math:
    """A piece of a formula that is never broken. It reaches `height` above its baseline and `depth` below."""

    tex: str
    width: float
    height: float
    depth: float
    glyphs: tuple[Glyph, ...]
    bars: tuple[tuple[float, float, float, float], ...]
    """The rules of fractions and roots, as left, bottom, width and height."""


@lru_cache(maxsize=2048)
def typeset(tex: str) -> Math:
    # Mathtext rounds to whole dots, so it is set large and scaled down.
    zoom = 8
    font = FontProperties(size=SIZE * zoom, math_fontfamily="stix")
    parsed = _PARSER.parse(f"${tex}$", dpi=72, prop=font)
    glyphs = tuple(
        Glyph(str(face.fname), size / zoom, chr(code), x / zoom, y / zoom)
        for face, size, code, *_, x, y in parsed.glyphs
    )
    bars = tuple((x / zoom, y / zoom, width / zoom, height / zoom) for x, y, width, height in parsed.rects)
    return Math(tex, parsed.width / zoom, (parsed.height - parsed.depth) / zoom, parsed.depth / zoom, glyphs, bars)
