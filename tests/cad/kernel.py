"""What the tests ask of the CAD kernel. Lengths are in mm, as in a STEP file."""

import math
from dataclasses import dataclass

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.collections import Sequence_TDF_Label
from OCP.gp import gp, gp_Dir, gp_Lin, gp_Pnt, gp_Trsf, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from clutchcalc.cad.solids import location, pieces, solid_of, write_step
from clutchcalc.physics.assembly.shapes import Helix, ring


def step_of(parts, folder):
    """The file that the child process would write, without the second that it takes to start."""
    write_step("Torque limiter", parts, folder / "written.step")
    return (folder / "written.step").read_bytes()


def read_step(content, folder):
    """Each part's placed solids, by the part's name."""
    (path := folder / "model.step").write_bytes(content)
    document, reader = TDocStd_Document(TCollection_ExtendedString("XmlXCAF")), STEPCAFControl_Reader()
    reader.ReadFile(str(path))
    assert reader.Transfer(document)
    roots, components, solids = Sequence_TDF_Label(), Sequence_TDF_Label(), {}
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    assert roots.Length() == 1
    XCAFDoc_ShapeTool.GetComponents_s(roots.Value(1), components)
    for label in [components.Value(i + 1) for i in range(components.Length())] or [roots.Value(1)]:
        part, name = TDF_Label(), TDataStd_Name()
        (part if XCAFDoc_ShapeTool.GetReferredShape_s(label, part) else label).FindAttribute(
            TDataStd_Name.GetID_s(), name
        )
        (solid,) = pieces(XCAFDoc_ShapeTool.GetShape_s(label))
        solids.setdefault(name.Get().ToExtString(), []).append(solid)
    return solids


def is_valid(solid):
    return BRepCheck_Analyzer(solid).IsValid()


def measure(solid):
    """The volume in m³, and ∫r²·dV about the axis in m⁵."""
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(solid, properties)
    return 1e-9 * properties.Mass(), 1e-15 * properties.MomentOfInertia(gp.OZ_s())


def heights(solid, radius, angles):
    """The top of a solid at some angles on a circle."""
    rays, found = IntCurvesFace_ShapeIntersector(), []
    rays.Load(solid, 1e-6)
    for angle in angles:
        rays.Perform(gp_Lin(gp_Pnt(radius * math.cos(angle), radius * math.sin(angle), 0), gp_Dir(0, 0, 1)), -1e4, 1e4)
        found.append(max(rays.Pnt(i + 1).Z() for i in range(rays.NbPnt())))
    return np.array(found)


@dataclass
class Placed:
    name: str
    solid: object
    low: np.ndarray
    high: np.ndarray


def _bounds(solid):
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(solid, box, False, False)
    return np.array(box.CornerMin().Coord()), np.array(box.CornerMax().Coord())


def _tube_round(helix):
    """A helical spring is stood in for by the tube that holds it, since booleans on a helix are slow and unsure."""
    shift = gp_Trsf()
    shift.SetTranslation(gp_Vec(1e3 * helix.offset, 0, 0))
    sizes = helix.mean_diameter - helix.wire_diameter, helix.mean_diameter + helix.wire_diameter
    assert helix.rise / helix.turns > helix.wire_diameter, "The coils touch."
    return solid_of(ring(*sizes, helix.start, helix.end)).Moved(TopLoc_Location(shift))


def placed(parts, solids=None):
    """The solids that were read, or else new ones. Of evenly spaced parts, the first stand for all."""
    found = []
    for part in parts:
        if isinstance(part.body, Helix) or solids is None:
            solid = _tube_round(part.body) if isinstance(part.body, Helix) else solid_of(part.body)
            copies = [solid.Moved(location(place)) for place in part.places]
            if solids is not None:
                (low, high), (tube_low, tube_high) = _bounds(solids[part.name][0]), _bounds(copies[0])
                assert (low > tube_low - 0.02).all() and (high < tube_high + 0.02).all()
        else:
            copies = solids[part.name]
        turns = np.diff([place.angle for place in part.places])
        if len(copies) > 2 and turns[0] > 0 and np.ptp(turns) < 1e-9:
            copies = copies[: 1 if part.name == "Ball" else 2]
        found += [Placed(part.name, solid, *_bounds(solid)) for solid in copies]
    return found


def overlap(first, second):
    """Whether two solids share more than 0.01 mm³."""
    if (np.minimum(first.high, second.high) - np.maximum(first.low, second.low)).min() < 1e-4:
        return False
    common = BRepAlgoAPI_Common(first.solid, second.solid)
    assert common.IsDone()
    return 1e9 * measure(common.Shape())[0] > 0.01


def turned(item, place):
    solid = item.solid.Moved(location(place))
    return Placed(item.name, solid, *_bounds(solid))
