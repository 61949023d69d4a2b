"""A result as a report, or as pictures. Safe to call from any thread."""

from collections.abc import Collection
from typing import Any

from pydantic import Field

from clutchcalc.calculations.core.models import Record, Result
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.reports import wording
from clutchcalc.reports.options import ReportFormat, ReportOptions
from clutchcalc.reports.title_block import TitleBlock

__all__ = ["ReportFormat", "SvgFigure", "render_figures", "render_report"]


class SvgFigure(Record):
    """One picture of a result."""

    name: str = Field(description="Its name among the result's pictures.")
    title: str = Field(description="What it shows.")
    svg: str = Field(description="A whole SVG document, for a white ground.")


def render_report(
    operation: Operation[Any, Any],
    result: Result,
    title_block: TitleBlock,
    file_format: ReportFormat,
    options: ReportOptions | None = None,
) -> bytes:
    """The report as a file that needs no other. A `zip` holds both forms, the request, the result and any CAD files."""
    options = options or ReportOptions()
    if file_format == "zip":
        from clutchcalc.reports.bundle import bundle

        return bundle(operation, result, title_block, options)
    from clutchcalc.reports.compose import document_of, gathered
    from clutchcalc.reports.style import drawing

    if file_format == "pdf":
        from clutchcalc.reports.pdf import write
    else:
        from clutchcalc.reports.html import write
    subject = gathered(result, options)
    with drawing():
        return write(document_of(operation, subject, title_block, options))


def render_figures(
    operation: Operation[Any, Any],
    result: Result,
    width: int,
    units: UnitSystem = "si",
    only: Collection[str] | None = None,
) -> list[SvgFigure]:
    """The result's pictures, or `only` those with these names, laid out for a width in CSS pixels."""
    from clutchcalc.reports.pictures.catalogue import pictures_of
    from clutchcalc.reports.pictures.sheet import to_svg
    from clutchcalc.reports.style import drawing

    with drawing(), wording.writing(result, operation.labels, units):
        return [
            SvgFigure(name=picture.name, title=wording.converted(picture.title), svg=to_svg(picture.figure(width)))
            for picture in pictures_of(operation.name, result)
            if only is None or picture.name in only
        ]
