"""The curves in a DXF file's model space, as points in world coordinates, within fixed limits of work."""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import ceil, degrees, tau
from typing import Any, NamedTuple

import numpy as np
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Matrix44
from ezdxf.units import conversion_factor
from numpy.typing import NDArray

from clutchcalc.calculations.core.refusal import Refusal

MOST_ENTITIES = 20_000
"""With every block counted as often as it is inserted."""
MOST_SAMPLES = 300_000
_MOST_NESTED = 16
_ARC_STEP_DEG = 0.1
_SPLINE_SAMPLES = 4000
_MOST_SPLINE_POINTS = 2000
_MILLIMETRES = 4
_CONSTRUCTION_LINES = ("CENTER", "CENTRE", "DASH", "DIVIDE", "DOT", "HIDDEN", "PHANTOM", "ACAD_ISO")
_LENGTH_DIMENSIONS = (0, 1, 3, 4)
"""The types of a linear, an aligned, a diameter and a radius dimension."""
_LATER_ENTITY = re.compile(rb"^0\n(?:LWPOLYLINE|SPLINE|ELLIPSE)$", re.MULTILINE)
_SCALE_NOTE = re.compile(
    r"(?:(?:scale|ma(?:ß|ss)stab|[ée]chelle|escala|масштаб|\b[mм])[ :=]*|^|\()\s*"
    r"(\d+(?:[.,]\d+)?) ?: ?([1-9]\d?\d?(?:[.,]\d+)?)(?![\d:])",
    re.IGNORECASE,
)

# ezdxf logs each fault that it repairs, which would otherwise reach standard error.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Curve:
    """One line, arc or spline, as rows of x, y and z."""

    layer: str
    points: NDArray[np.float64]


def unreadable(detail: str, option: str = "") -> Refusal:
    return Refusal.at(option, "unreadable_table", detail)


def too_large(detail: str) -> Refusal:
    return Refusal.at("", "table_too_large", detail)


class _Contents(NamedTuple):
    curves: list[Curve]
    mm_per_unit: float | None
    dimension_scales: set[float]
    """Each dimension's drawn length over the length that it shows."""
    noted_scales: set[float]
    """The scales that texts such as "SCALE 2:1" state."""


def read_curves(data: bytes, *, binary: bool) -> tuple[list[Curve], float | None]:
    """The visible, solid curves, and the drawing's unit in mm if it states one. Raises `Refusal`."""
    return _contents(data, binary=binary)[:2]


def _contents(data: bytes, *, binary: bool) -> _Contents:
    if b"EOF" not in data[-4096:]:
        raise unreadable("The DXF has no end mark, so it is cut short. Export it again.")
    try:
        if binary:
            document = Drawing.load(binary_tags_loader(data))
        else:
            document, _ = recover.read(io.BytesIO(_with_true_version(data)))
        reader = _Reader(document)
        with np.errstate(all="ignore"):
            curves = list(reader.curves(document.modelspace(), Matrix44(), "0", 0))
        # A file that states no unit would be taken for metres, which is ezdxf's own default.
        stated = b"$INSUNITS" in data and document.units != 0
        unit = conversion_factor(document.units, _MILLIMETRES) if stated else None  # type: ignore[arg-type]
        return _Contents(curves, unit, reader.dimension_scales, reader.noted_scales)
    except Refusal:
        raise
    except Exception as error:  # ezdxf fails on a damaged file with errors of almost any class.
        raise unreadable("The DXF is damaged. Open it in a CAD program, and export it again.") from error


def _with_true_version(data: bytes) -> bytes:
    """OpenSCAD and others put entities of release 14 in a file that claims an earlier release, or none."""
    if not _LATER_ENTITY.search(data) or re.search(rb"\$ACADVER\n1\nAC10(?:1[2-9]|[2-9]\d)", data):
        return data
    if b"$ACADVER" in data:
        return re.sub(rb"(?<=\$ACADVER\n1\n).*", b"AC1015", data, count=1)
    version = b"2\nHEADER\n9\n$ACADVER\n1\nAC1015\n"
    if b"\n2\nHEADER\n" in data:
        return data.replace(b"2\nHEADER\n", version, 1)
    return b"0\nSECTION\n" + version + b"0\nENDSEC\n" + data


class _Reader:
    def __init__(self, document: Drawing) -> None:
        self.layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
        self.entities = self.samples = 0
        self.dimension_scales: set[float] = set()
        self.noted_scales: set[float] = set()

    def curves(self, entities: Iterable[Any], matrix: Matrix44, parent_layer: str, depth: int) -> Iterator[Curve]:
        for entity in entities:
            self._count()
            self._note_scale(entity, matrix)
            if entity.dxftype() not in ("LINE", "ARC", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "INSERT"):
                continue
            layer = parent_layer if entity.dxf.layer == "0" else entity.dxf.layer
            if not self._is_outline(entity, layer):
                continue
            if entity.dxftype() == "INSERT":
                yield from self._inserted(entity, matrix, layer, depth)
                continue
            rows = np.array(list(matrix.rows()))
            for points in self._pieces(entity):
                self._count(len(points))
                yield Curve(layer, points @ rows[:3, :3] + rows[3, :3])

    def _note_scale(self, entity: Any, matrix: Matrix44) -> None:
        if entity.dxftype() in ("TEXT", "MTEXT", "ATTRIB"):
            for note in _SCALE_NOTE.finditer(entity.plain_text()[:1000]):
                drawn, true = (float(part.replace(",", ".")) for part in note.groups())
                self.noted_scales |= {drawn / true} if drawn and true else set()
        elif entity.dxftype() == "INSERT":
            for attribute in entity.attribs:
                self._note_scale(attribute, matrix)
        elif entity.dxftype() == "DIMENSION" and entity.dimtype in _LENGTH_DIMENSIONS:
            with suppress(Exception):  # A damaged dimension spoils no track.
                scale = 1 / abs(entity.override().get("dimlfac", 1) or 1)
                if typed := re.fullmatch(r"[^\d<]{0,3}(\d+(?:[.,]\d+)?) ?[a-z\"]{0,4}", entity.dxf.text):
                    scale = entity.get_measurement() / float(typed[1].replace(",", "."))
                scale *= matrix.ux.magnitude
                self.dimension_scales.add(1.0 if abs(scale - 1) < 0.1 else float(f"{scale:.3g}"))

    def _count(self, samples: int = 0) -> None:
        self.entities, self.samples = self.entities + 1, self.samples + samples
        if self.entities > 2 * MOST_ENTITIES or self.samples > MOST_SAMPLES:
            raise too_large("The DXF holds too many curves to be one track. Export one period of the track alone.")

    def _is_outline(self, entity: Any, name: str) -> bool:
        layer, linetype = self.layers.get(name.casefold()), entity.dxf.linetype.upper()
        if layer is not None and linetype == "BYLAYER":
            linetype = layer.dxf.linetype.upper()
        hidden = entity.dxf.invisible or (layer is not None and (layer.is_off() or layer.is_frozen()))
        return not hidden and not linetype.startswith(_CONSTRUCTION_LINES)

    def _inserted(self, insert: Any, matrix: Matrix44, layer: str, depth: int) -> Iterator[Curve]:
        if depth >= _MOST_NESTED:
            raise unreadable("The DXF's blocks are nested too deeply, or contain themselves. Explode them.")
        if insert.mcount > MOST_ENTITIES:
            raise too_large("The DXF repeats a block too often. Export one period of the track alone.")
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            self._count()
            yield from self.curves(insert.block() or (), copy.matrix44() @ matrix, layer, depth + 1)

    def _pieces(self, entity: Any) -> Iterator[NDArray[np.float64]]:
        """Each stretch without a corner. ezdxf gives these points in world coordinates, mirrored systems included."""
        match entity.dxftype():
            case "LINE":
                yield _rows([entity.dxf.start, entity.dxf.end])
            case "ARC":
                sweep = (entity.dxf.end_angle - entity.dxf.start_angle) % 360
                yield _rows(entity.vertices(entity.dxf.start_angle + _steps(sweep)))
            case "ELLIPSE":
                sweep = degrees((entity.dxf.end_param - entity.dxf.start_param) % tau)
                yield _rows(entity.vertices(entity.dxf.start_param + np.radians(_steps(sweep))))
            case "SPLINE":
                yield from _spline(entity)
            case "POLYLINE" if not (entity.is_2d_polyline or entity.is_3d_polyline):
                return
            case "POLYLINE" if entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED:
                entity.vertices[:] = [vertex for vertex in entity.vertices if not vertex.dxf.flags & 16]
                yield from (points for part in entity.virtual_entities() for points in self._pieces(part))
            case _:
                yield from (points for part in entity.virtual_entities() for points in self._pieces(part))


def _rows(points: Iterable[Any]) -> NDArray[np.float64]:
    return np.array([point.xyz for point in points], dtype=float).reshape(-1, 3)


def _steps(sweep: float) -> NDArray[np.float64]:
    return np.linspace(0, sweep, ceil(sweep / _ARC_STEP_DEG) + 2)


def _spline(entity: Any) -> Iterator[NDArray[np.float64]]:
    """Samples that include every knot, at which a spline may have a corner."""
    if max(entity.control_point_count(), 4 * entity.fit_point_count()) > _MOST_SPLINE_POINTS or entity.dxf.degree > 11:
        raise too_large("A spline in the DXF has too many points. Export it as a polyline.")
    spline = entity.construction_tool()
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    between = np.linspace(knots[:-1], knots[1:], max(_SPLINE_SAMPLES // len(knots), 4), endpoint=False)
    yield _rows(spline.points([*between.T.ravel(), knots[-1]]))
