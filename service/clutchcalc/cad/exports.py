"""Every file that can be exported, for the routes, the command line and the reports."""

import io
import zipfile
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal

from clutchcalc.cad import step
from clutchcalc.cad._built import built_of
from clutchcalc.cad.marking import UNMARKED, Marking
from clutchcalc.cad.parameters import for_fusion, for_solidworks, parameters_of
from clutchcalc.cad.units import Units
from clutchcalc.calculations.clutch_assembly import parts_table
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyResult, WholeClutchResult
from clutchcalc.calculations.clutch_assembly.seats import seats_of
from clutchcalc.calculations.core.csv_export import to_csv
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.calculations.parts.clutch import Clutch, clutch_of
from clutchcalc.calculations.parts.outlines import outline_of
from clutchcalc.physics.assembly.parts import track_ring

AssemblyFormat = Literal["pdf", "dxf", "step", "solidworks", "fusion", "csv", "zip"]
TrackFormat = Literal["dxf", "step"]

FILE_NAMES: dict[AssemblyFormat, str] = {
    "pdf": "clutch-drawings.pdf",
    "dxf": "clutch-drawings.dxf",
    "step": "clutch-assembly.step",
    "solidworks": "clutch-solidworks-equations.txt",
    "fusion": "clutch-fusion-parameters.csv",
    "csv": "clutch-parts-list.csv",
    "zip": "clutch-cad-files.zip",
}
MEDIA_TYPES = {
    ".pdf": "application/pdf",
    ".dxf": "image/vnd.dxf",
    ".step": "model/step",
    ".txt": "text/plain",
    ".csv": "text/csv",
    ".zip": "application/zip",
}


@dataclass(frozen=True)
class ExportedFile:
    name: str
    content: bytes

    @property
    def media_type(self) -> str:
        return MEDIA_TYPES[PurePath(self.name).suffix]


def format_of(file_name: str | PurePath | None, given: str | None = None) -> AssemblyFormat:
    """The format that is `given`, or else the one that a file's ending stands for. Raises `Refusal` if they differ."""
    suffix = PurePath(file_name or "").suffix.lower().replace(".stp", ".step")
    suited = [name for name, file in FILE_NAMES.items() if PurePath(file).suffix == suffix]
    if given is None and not suited:
        raise Refusal.at(
            "format", "invalid_request", "Give a format, or a file that ends in .pdf, .dxf, .step or .zip."
        )
    for name in suited[::-1] or FILE_NAMES:
        if given in (None, name):
            return name
    formats = " or ".join(suited or FILE_NAMES)
    raise Refusal.at("format", "invalid_request", f"That format does not suit this file. Use {formats}.")


def export(
    result: Result, file_format: AssemblyFormat, units: UnitSystem = "si", marking: Marking = UNMARKED
) -> ExportedFile:
    """A file of an assembly, or the track of any other result that has a clutch. Raises `Refusal`."""
    if isinstance(result, WholeClutchResult):
        return export_assembly(result, file_format, units, marking)
    clutch = getattr(result.inputs, "clutch", None) or getattr(result, "clutch", None)
    if not isinstance(clutch, Clutch):
        raise Refusal.at("", "invalid_request", "This result has no clutch with a track, so it has no CAD files.")
    if file_format != "dxf" and file_format != "step":
        detail = "A track is exported as dxf or step. For drawings, send the clutch to clutch-assembly."
        raise Refusal.at("format", "invalid_request", detail)
    return export_track(clutch, file_format, units)


def export_assembly(
    result: WholeClutchResult, file_format: AssemblyFormat, units: UnitSystem = "si", marking: Marking = UNMARKED
) -> ExportedFile:
    """One file of an assembly. A STEP file and the parts list are metric whatever `units` says. Raises `Refusal`."""
    return ExportedFile(FILE_NAMES[file_format], _content(result, file_format, Units(units), marking))


def assembly_files(
    result: WholeClutchResult, units: UnitSystem = "si", marking: Marking = UNMARKED
) -> list[ExportedFile]:
    """Every file of an assembly. If the STEP file cannot be made, a text that says why stands in its place."""
    files = []
    for file_format in FILE_NAMES:
        try:
            files += [export_assembly(result, file_format, units, marking)] if file_format != "zip" else []
        except Refusal as refusal:
            if refusal.code not in (step.UNAVAILABLE, step.FAILED):
                raise
            files.append(ExportedFile("no-step-file.txt", f"{refusal.detail}\n".encode()))
    if isinstance(result, ClutchAssemblyResult) and built_of(result).layout.flange.seats.kind == "ruled":
        files.append(export_track(result.clutch, "dxf", units))
    return files


def _content(result: WholeClutchResult, file_format: AssemblyFormat, units: Units, marking: Marking) -> bytes:
    # ezdxf and ReportLab take a while to load, and a service that draws nothing need not load them.
    from clutchcalc.cad.drawings.book import sheets_of

    match file_format:
        case "pdf":
            from clutchcalc.cad.pdf import to_pdf

            return to_pdf(sheets_of(result, units.system, marking), "Torque limiter")
        case "dxf":
            from clutchcalc.cad.dxf import sheets_to_dxf

            return sheets_to_dxf(sheets_of(result, units.system, marking), units)
        case "step":
            return step.to_step("Torque limiter", built_of(result).parts)
        case "solidworks" | "fusion":
            write = for_fusion if file_format == "fusion" else for_solidworks
            return write(parameters_of(built_of(result).layout, units))
        case "csv":
            return to_csv(parts_table(result)).encode()
        case "zip":
            out = io.BytesIO()
            with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
                for file in assembly_files(result, units.system, marking):
                    archive.writestr(file.name, file.content)
            return out.getvalue()


def export_track(clutch: Clutch, file_format: TrackFormat, units: UnitSystem = "si") -> ExportedFile:
    """One period of any clutch's track, unrolled, as DXF, or a ring with the whole track as STEP. Raises `Refusal`."""
    model = clutch_of(clutch, Findings())
    if file_format == "step":
        ring = track_ring(seats_of(clutch, model), model.ball_radius)
        return ExportedFile("track-ring.step", step.to_step("Track ring", [ring]))
    from clutchcalc.cad.dxf import plain_track, track_to_dxf

    # The section runs along the floor of a groove, and so is that of the same seats with none.
    seats = seats_of(clutch.model_copy(update={"groove_radius_mm": None}), model)
    outline, shown = outline_of(model), Units(units)
    if seats.kind == "ruled":
        corners = [(x * MM, z * MM, 0.0) for x, z in zip(outline.position_mm, outline.height_mm, strict=True)]
    else:
        corners = plain_track(seats, outline.period_mm * MM)
    caption = (
        f"One period of the track, unrolled along the ball circle of {shown.length(2 * model.arm)}. "
        "The origin is the centre of a seated ball."
    )
    return ExportedFile("track.dxf", track_to_dxf(corners, caption, shown))
