"""The parts as solids in Open CASCADE, in millimetres, and their STEP file.

Only the child process of `step` imports this: the kernel holds the GIL, keeps global settings and can crash.
"""

from collections.abc import Iterable, Sequence
from io import BytesIO
from itertools import accumulate, pairwise
from math import cos, hypot, pi, sin
from pathlib import Path
from typing import Any

from OCP.Approx import Approx_ParametrizationType
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Sewing,
    BRepBuilderAPI_Transform,
)
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepFill import BRepFill
from OCP.BRepLib import BRepLib
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakePipeShell, BRepOffsetAPI_ThruSections
from OCP.BRepPrimAPI import (
    BRepPrimAPI_MakeBox,
    BRepPrimAPI_MakeCylinder,
    BRepPrimAPI_MakePrism,
    BRepPrimAPI_MakeRevol,
    BRepPrimAPI_MakeSphere,
    BRepPrimAPI_MakeTorus,
)
from OCP.collections import Array2_gp_Pnt, HArray1_double, HArray1_gp_Pnt, HArray1_gp_Pnt2d, List_TopoDS_Shape
from OCP.GC import GC_MakeArcOfCircle
from OCP.Geom import Geom_CylindricalSurface
from OCP.Geom2d import Geom2d_Line
from OCP.Geom2dAPI import Geom2dAPI_Interpolate
from OCP.GeomAPI import GeomAPI_Interpolate, GeomAPI_PointsToBSplineSurface
from OCP.gp import gp, gp_Ax2, gp_Ax3, gp_Circ, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d, gp_Trsf, gp_Vec
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.ShapeFix import ShapeFix_Solid
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from clutchcalc.physics.assembly.parts import Part
from clutchcalc.physics.assembly.seats import Seats, Station
from clutchcalc.physics.assembly.shapes import (
    Ball,
    Bar,
    Body,
    Flutes,
    Helix,
    Holes,
    Place,
    Point,
    Race,
    Radial,
    Slot,
    Turned,
)
from clutchcalc.physics.assembly.standards import MM

Shape = Any
_OVERRUN = 0.3 * MM
"""How far a tool reaches past the surface that it opens, or a tongue into its ring."""
_SEAM = 1.2345
"""The seam of each turned face lies at this odd angle, away from the slots and the holes."""


def _point(x: float, y: float, z: float) -> gp_Pnt:
    return gp_Pnt(x / MM, y / MM, z / MM)


def location(place: Place) -> TopLoc_Location:
    flip, turn, shift = gp_Trsf(), gp_Trsf(), gp_Trsf()
    flip.SetRotation(gp.OX_s(), pi * place.flipped)
    turn.SetRotation(gp.OZ_s(), place.angle)
    shift.SetTranslation(gp_Vec(0, 0, place.shift / MM))
    return TopLoc_Location(shift.Multiplied(turn).Multiplied(flip))


def pieces(shape: Shape, kind: TopAbs_ShapeEnum = TopAbs_ShapeEnum.TopAbs_SOLID) -> list[Shape]:
    explorer, found = TopExp_Explorer(shape, kind), []
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found


def solid_of(body: Body) -> Shape:
    match body:
        case Ball():
            return BRepPrimAPI_MakeSphere(_point(body.offset, 0, body.z), body.radius / MM).Solid()
        case Bar():
            return _block(body.bottom, body.bottom + body.height, body.width, body.start, body.end)
        case Helix():
            return _spring(body)
        case Radial():
            return _rod(body, 0.0)
        case Turned():
            return _turned(body)


def _block(inner: float, outer: float, width: float, start: float, end: float) -> Shape:
    return BRepPrimAPI_MakeBox(_point(inner, -width / 2, start), _point(outer, width / 2, end)).Solid()


def _rod(radial: Radial, overrun: float) -> Shape:
    axis, length = gp_Ax2(_point(radial.inner - overrun, 0, radial.z), gp.DX_s()), radial.outer - radial.inner
    return BRepPrimAPI_MakeCylinder(axis, radial.thread.tap_drill / 2 / MM, (length + 2 * overrun) / MM).Solid()


def _wire(edges: Iterable[Shape]) -> Shape:
    wire = BRepBuilderAPI_MakeWire()
    for edge in edges:
        wire.Add(edge)
    return wire.Wire()


def _face(points: Sequence[gp_Pnt], arcs: Sequence[int] = ()) -> Shape:
    """A flat face. `arcs` are the indices of those points that are the middle of an arc, and not corners."""
    corners = [index for index in range(len(points)) if index not in arcs]
    edges = []
    for first, last in pairwise([*corners, corners[0]]):
        if first + 1 in arcs:
            arc = GC_MakeArcOfCircle(points[first], points[first + 1], points[last]).Value()
            edges.append(BRepBuilderAPI_MakeEdge(arc).Edge())
        elif points[first].Distance(points[last]) > 1e-6:
            edges.append(BRepBuilderAPI_MakeEdge(points[first], points[last]).Edge())
    return BRepBuilderAPI_MakeFace(_wire(edges), True).Face()


def _boolean(operation: Any, shape: Shape, tools: Sequence[Shape]) -> Shape:
    if not tools:
        return shape
    arguments, others = List_TopoDS_Shape(), List_TopoDS_Shape()
    arguments.Append(shape)
    for tool in tools:
        others.Append(tool)
    operation.SetArguments(arguments)
    operation.SetTools(others)
    operation.Build()
    (solid,) = pieces(operation.Shape())
    return solid


def _turned(body: Turned) -> Shape:
    face = _face([_point(radius, 0, z) for radius, z in body.outline]).Moved(location(Place(_SEAM)))
    added: list[Shape] = []
    removed: list[Shape] = []
    for feature in body.features:
        if isinstance(feature, Slot):
            (added if feature.kind == "tongue" else removed).append(_slot(feature))
        elif isinstance(feature, Holes):
            axis = gp_Ax2(_point(feature.radius, 0, feature.start), gp.DZ_s())
            hole = BRepPrimAPI_MakeCylinder(axis, feature.diameter / 2 / MM, (feature.end - feature.start) / MM).Solid()
            removed += [hole.Moved(location(Place(angle))) for angle in feature.angles]
        elif isinstance(feature, Flutes):
            flute = _flute(feature)
            removed += [flute.Moved(location(Place(angle))) for angle in feature.angles]
        elif isinstance(feature, Radial):
            removed.append(_rod(feature, 2 * _OVERRUN))
        elif isinstance(feature, Race):
            centre = gp_Ax2(_point(0, 0, feature.bottom - feature.groove_radius), gp.DZ_s())
            torus = BRepPrimAPI_MakeTorus(centre, feature.radius / MM, feature.groove_radius / MM).Solid()
            removed.append(torus.Moved(location(Place(_SEAM))))
        elif feature.kind == "ruled":
            added.append(_band(feature))
        elif feature.kind == "grooved":
            added.append(_grooved_band(feature))
        else:
            seat = _seat(feature)
            removed += [seat.Moved(location(Place(angle))) for angle in feature.angles]
    solid = _boolean(BRepAlgoAPI_Fuse(), BRepPrimAPI_MakeRevol(face, gp.OZ_s()).Shape(), added)
    return _boolean(BRepAlgoAPI_Cut(), solid, removed)


def _slot(slot: Slot) -> Shape:
    inner, outer = (0.0, slot.floor) if slot.kind == "keyway" else (slot.floor, slot.surface + _OVERRUN)
    if slot.kind == "cut":
        inner, outer = 0.0, slot.floor + _OVERRUN
    return _block(inner, outer, slot.width, slot.start, slot.end).Moved(location(Place(slot.angle)))


def _flute(flutes: Flutes) -> Shape:
    """The tool for the groove at angle zero, lofted through turned copies of its section."""
    outline, points = flutes.outline(32), HArray1_gp_Pnt(1, 32)
    # The section starts where it lies in the air, so that its seam does too.
    first = 16 if flutes.radius < flutes.surface else 0
    for index, (radius, angle) in enumerate([*outline[first:], *outline[:first]], 1):
        points.SetValue(index, _point(radius * cos(angle), radius * sin(angle), 0))
    spline = GeomAPI_Interpolate(points, True, 1e-7)
    spline.Perform()
    section, loft = _wire([BRepBuilderAPI_MakeEdge(spline.Curve()).Edge()]), BRepOffsetAPI_ThruSections(True)
    loft.CheckCompatibility(False)
    start, length = flutes.start - _OVERRUN, flutes.end - flutes.start + 2 * _OVERRUN
    for z in (start + length * step / 8 for step in range(9)):
        placed = BRepBuilderAPI_Transform(section, location(Place(flutes.twist * z, z)).Transformation(), True)
        loft.AddWire(TopoDS.Wire(placed.Shape()))
    return loft.Shape()


def _seat(seats: Seats) -> Shape:
    """The tool for the seat at angle zero."""
    half = [*seats.corners[:-1], *seats.rounding(3)] if seats.edge_radius else list(seats.corners)
    arcs = [len(half) - 2] if seats.edge_radius else []
    above = seats.top + _OVERRUN
    half.append((seats.half_width, above))
    if seats.kind == "round":
        face = _face([_point(x, 0, z) for x, z in (*half, (0.0, above))], arcs)
        shift = gp_Trsf()
        shift.SetTranslation(gp_Vec(seats.radius / MM, 0, 0))
        return BRepPrimAPI_MakeRevol(face, gp.OZ_s()).Shape().Moved(TopLoc_Location(shift))
    whole = [*half, *((-x, z) for x, z in half[:0:-1])]
    arcs += [len(whole) - index for index in arcs]
    inner, outer = (seats.radius + way * seats.band_width / 2 for way in (-1, 1))
    start = max(inner**2 - seats.half_width**2, 0) ** 0.5 - _OVERRUN
    face = _face([_point(start, y, z) for y, z in whole], arcs)
    return BRepPrimAPI_MakePrism(face, gp_Vec((outer + _OVERRUN - start) / MM, 0, 0)).Shape()


def _on_cylinder(cylinder: Geom_CylindricalSurface, start: Point, end: Point) -> Shape:
    """The edge that is a straight line from one (angle, z) to another when the cylinder is unrolled."""
    turn, rise = end[0] - start[0], (end[1] - start[1]) / MM
    line = Geom2d_Line(gp_Pnt2d(start[0], start[1] / MM), gp_Dir2d(turn, rise))
    edge = BRepBuilderAPI_MakeEdge(line, cylinder, 0.0, hypot(turn, rise)).Edge()
    BRepLib.BuildCurves3d_s(edge, 1e-6)
    return edge


def _curve_on_cylinder(cylinder: Geom_CylindricalSurface, points: Sequence[Point], radius: float) -> Shape:
    """The edge that runs smoothly through points (angle, z) on a cylinder, at an even pace on a circle of `radius`."""
    if len(points) == 2:
        return _on_cylinder(cylinder, *points)
    places, steps = HArray1_gp_Pnt2d(1, len(points)), HArray1_double(1, len(points))
    chords = (hypot(radius * (b - a), zb - za) / MM for (a, za), (b, zb) in pairwise(points))
    for index, ((angle, z), along) in enumerate(zip(points, accumulate(chords, initial=0.0), strict=True), 1):
        places.SetValue(index, gp_Pnt2d(angle, z / MM))
        steps.SetValue(index, along)
    spline = Geom2dAPI_Interpolate(places, steps, False, 1e-12)
    spline.Perform()
    edge = BRepBuilderAPI_MakeEdge(spline.Curve(), cylinder).Edge()
    BRepLib.BuildCurves3d_s(edge, 1e-5, MaxSegment=4 * len(points))
    return edge


def _runs(seats: Seats) -> list[list[list[Point]]]:
    """One period's faces as points (angle, z), in runs of less than half a turn that never end at a wall."""
    faces = [[(x / seats.radius, z) for x, z in face] for face in seats.faces()]
    pitch = faces[-1][-1][0] - faces[0][0][0]
    widest = max(range(len(faces)), key=lambda index: faces[index][-1][0] - faces[index][0][0])
    before, after = _halves(faces[widest])
    wrapped = [[(angle + pitch, z) for angle, z in face] for face in (*faces[:widest], before)]
    waiting, runs = [after, *faces[widest + 1 :], *wrapped], [list[list[Point]]()]
    while waiting:
        face, run = waiting.pop(0), runs[-1]
        width, reach = face[-1][0] - face[0][0], face[-1][0] - (run[0] if run else face)[0][0]
        if width > pi / 2:
            waiting[:0] = _halves(face)
        elif reach > pi / 2 and width > 1e-4:
            before, after = _halves(face)
            run.append(before)
            runs.append([after])
        else:
            run.append(face)
    return runs


def _halves(face: list[Point]) -> tuple[list[Point], list[Point]]:
    if len(face) == 2:
        (a, za), (b, zb) = face
        face = [face[0], ((a + b) / 2, (za + zb) / 2), face[1]]
    return face[: len(face) // 2 + 1], face[len(face) // 2 :]


def _band(seats: Seats) -> Shape:
    """A track of any outline, sewn from its faces. Cutting it with booleans would take minutes."""
    inner, outer = (2 * seats.radius + way * seats.band_width for way in (-1, 1))
    cylinders = [Geom_CylindricalSurface(gp_Ax3(gp.XOY_s()), diameter / 2 / MM) for diameter in (inner, outer)]
    period = []
    for run in _runs(seats):
        first, last = run[0][0], run[-1][-1]
        below = pairwise([last, (last[0], seats.band_base), (first[0], seats.band_base), first])
        outline = [*run, *below]
        sides = [[_curve_on_cylinder(cylinder, points, seats.radius) for points in outline] for cylinder in cylinders]
        period += [BRepFill.Face_s(sides[0][index], sides[1][index]) for index in range(len(run))]
        for cylinder, edges in zip(cylinders, sides, strict=True):
            period.append(BRepBuilderAPI_MakeFace(cylinder, _wire(edges), True).Face())
        period.append(_sector(seats, first[0], last[0]))
    return _sewn([_turned_by(face, angle) for angle in seats.angles for face in period], 1e-4)


def _turned_by(face: Shape, angle: float) -> Shape:
    return BRepBuilderAPI_Transform(face, location(Place(angle)).Transformation(), True).Shape()


def _sewn(faces: Iterable[Shape], tolerance_mm: float) -> Shape:
    sewing = BRepBuilderAPI_Sewing(tolerance_mm)
    for face in faces:
        sewing.Add(face)
    sewing.Perform()
    (shell,) = pieces(sewing.SewedShape(), TopAbs_ShapeEnum.TopAbs_SHELL)
    return ShapeFix_Solid().SolidFromShell(TopoDS.Shell(shell))


def _grooved_band(seats: Seats) -> Shape:
    """A band with a groove that follows the ball's way, sewn from the faces of each seat and each land."""
    reach, faces = seats.half_width / seats.radius, []
    seat = _grooved_run(seats, seats.ways_through_seat(9))
    for angle, following in pairwise([*seats.angles, seats.angles[0] + 2 * pi]):
        faces += [_turned_by(face, angle) for face in seat]
        if (land := following - angle - 2 * reach) * seats.radius > 1e-6:
            travels = (seats.radius * (angle + reach + land * step / 16) for step in range(17))
            faces += _grooved_run(seats, [[(travel, seats.top + seats.ball_radius, 0.0) for travel in travels]])
    return _sewn(faces, 2e-3)


def _grooved_run(seats: Seats, ways: list[list[Station]]) -> list[Shape]:
    """The groove, its shoulders, the walls and the underside along some stretches of the ball's way."""
    groove, band = seats.groove_width / 2, seats.band_width / 2
    strips = [-band, -groove], [groove * step / 4 for step in range(-4, 5)], [groove, band]
    faces = [
        _through([[seats.surface(station, offset) for offset in offsets] for station in way])
        for way in ways
        for offsets in strips
    ]
    first, last = ways[0][0][0] / seats.radius, ways[-1][-1][0] / seats.radius
    for offset in (-band, band):
        cylinder = Geom_CylindricalSurface(gp_Ax3(gp.XOY_s()), (seats.radius + offset) / MM)
        tops = [[seats.surface(station, offset)[1:] for station in way] for way in ways]
        below = pairwise([tops[-1][-1], (last, seats.band_base), (first, seats.band_base), tops[0][0]])
        edges = (_curve_on_cylinder(cylinder, points, seats.radius) for points in (*tops, *below))
        faces.append(BRepBuilderAPI_MakeFace(cylinder, _wire(edges), True).Face())
    return [*faces, _sector(seats, first, last)]


def _through(grid: list[list[tuple[float, float, float]]]) -> Shape:
    """The smooth face through a grid of points (radius, angle, z)."""
    points = Array2_gp_Pnt(1, len(grid), 1, len(grid[0]))
    for row, places in enumerate(grid, 1):
        for column, (radius, angle, z) in enumerate(places, 1):
            points.SetValue(row, column, _point(radius * cos(angle), radius * sin(angle), z))
    spline = GeomAPI_PointsToBSplineSurface()
    spline.Interpolate(points, Approx_ParametrizationType.Approx_IsoParametric, False)
    return BRepBuilderAPI_MakeFace(spline.Surface(), 1e-6).Face()


def _sector(seats: Seats, first: float, last: float) -> Shape:
    """The flat underside of a band between two angles."""
    inner, outer = (seats.radius + way * seats.band_width / 2 for way in (-1, 1))
    places = [
        (inner, first),
        (inner, (first + last) / 2),
        (inner, last),
        (outer, last),
        (outer, (first + last) / 2),
        (outer, first),
    ]
    return _face(
        [_point(radius * cos(angle), radius * sin(angle), seats.band_base) for radius, angle in places], (1, 4)
    )


def _spring(helix: Helix) -> Shape:
    radius, wire = helix.mean_diameter / 2, helix.wire_diameter / 2
    cylinder = Geom_CylindricalSurface(gp_Ax3(_point(helix.offset, 0, 0), gp.DZ_s(), gp.DX_s()), radius / MM)
    steps = int(helix.turns) + 1
    places = [(2 * pi * helix.turns * i / steps, helix.start + wire + helix.rise * i / steps) for i in range(steps + 1)]
    sweep = BRepOffsetAPI_MakePipeShell(_wire(_on_cylinder(cylinder, *ends) for ends in pairwise(places)))
    tangent = gp_Dir(0, 2 * pi * radius * helix.turns, helix.rise)
    circle = gp_Circ(gp_Ax2(_point(helix.offset + radius, 0, helix.start + wire), tangent), wire / MM)
    sweep.SetMode(gp.DZ_s())
    sweep.Add(_wire([BRepBuilderAPI_MakeEdge(circle).Edge()]))
    sweep.Build()
    sweep.MakeSolid()
    return sweep.Shape()


def write_step(name: str, parts: Sequence[Part], path: Path) -> None:
    path.write_bytes(step_bytes(name, parts))


def step_bytes(name: str, parts: Sequence[Part]) -> bytes:
    """An AP214 assembly in which each part is named, defined once and placed as often as it occurs."""
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())

    def named(label: Any, text: str) -> Any:
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(text))
        return label

    assembly = named(shapes.NewShape(), name) if len(parts) > 1 else None
    for part in parts:
        solid = solid_of(part.body)
        if not BRepCheck_Analyzer(solid).IsValid():
            raise ValueError(f"The solid of the part {part.name!r} is not valid.")
        label = named(shapes.AddShape(solid, False), part.name)
        for number, place in enumerate(part.places if assembly else (), 1):
            suffix = f" {number}" if len(part.places) > 1 else ""
            named(shapes.AddComponent(assembly, label, location(place)), part.name + suffix)
    shapes.UpdateAssemblies()
    writer, file = STEPCAFControl_Writer(), BytesIO()
    Interface_Static.SetCVal_s("write.step.schema", "AP214IS")
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    if not writer.Transfer(document) or writer.WriteStream(file) != IFSelect_ReturnStatus.IFSelect_RetDone:
        raise OSError("The STEP file was not written.")
    return file.getvalue()
