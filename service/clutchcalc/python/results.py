"""What a result can do in Python: show, plot and report itself.

The result models lie below the reports and cannot import them, so the API returns a subclass of each.
"""

from functools import cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.operation import Operation, Table
from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.us_units import UnitSystem
from clutchcalc.operations import find
from clutchcalc.python import notebook
from clutchcalc.python.arguments import naming_fields
from clutchcalc.reports.options import FORMAT_OF_SUFFIX, ReportOptions
from clutchcalc.reports.title_block import TitleBlock

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WIDTH = 700


class Presented(Result):
    """A result that shows itself in a notebook, and can plot and report itself."""

    operation: ClassVar[Operation[Any, Any]]

    def plots(self) -> dict[str, str]:
        """The title of each picture that `plot` can draw, by its name."""
        from clutchcalc.reports.pictures.catalogue import pictures_of

        return {picture.name: picture.title for picture in pictures_of(self.operation.name, self)}

    def plot(self, name: str | None = None, *, units: UnitSystem = "si", width: int = _WIDTH) -> "Figure":
        """One of the report's pictures as a Matplotlib figure, `width` points wide. By default it is the first."""
        from clutchcalc.reports.pictures.catalogue import pictures_of
        from clutchcalc.reports.pictures.sheet import to_svg
        from clutchcalc.reports.style import drawing
        from clutchcalc.reports.wording import writing

        with drawing(), writing(self, self.operation.labels, validate(ReportOptions, {"units": units}).units):
            pictures = pictures_of(self.operation.name, self)
            picture = next((item for item in pictures if name in (None, item.name)), None)
            if picture is None:
                names = ", ".join(item.name for item in pictures)
                raise Refusal("not_found", f"Name one of: {names}." if names else "This result has no picture.")
            figure = picture.figure(width)
            figure.draw_without_rendering()  # Ticks are made on the first draw, in the style that then holds.
        # A notebook shows a figure that pyplot does not know only if it has this.
        vars(figure)["_repr_svg_"] = lambda: to_svg(figure)
        return figure

    def report(
        self,
        path: str | PathLike[str],
        *,
        project: str = "",
        part_number: str = "",
        author: str = "",
        units: UnitSystem = "si",
        design: int = 1,
    ) -> Path:
        """Write the report to sign, as .pdf or .html. A .zip holds both, with the request and any CAD files.

        `design` is the one of a machine's designs that its dossier is for, counting from 1.
        """
        from clutchcalc.reports.render import render_report

        file = Path(path)
        if file.suffix.lower() not in FORMAT_OF_SUFFIX:
            raise Refusal("invalid_request", f"End the name {file.name!r} in .pdf, .html or .zip.")
        with naming_fields():
            title_block = validate(TitleBlock, {"project": project, "part_number": part_number, "author": author})
            options = validate(ReportOptions, {"units": units, "design": design})
            content = render_report(self.operation, self, title_block, FORMAT_OF_SUFFIX[file.suffix.lower()], options)
        file.write_bytes(content)
        return file

    def export(
        self,
        path: str | PathLike[str],
        *,
        file_format: str | None = None,
        project: str = "",
        part_number: str = "",
        author: str = "",
        revision: str = "",
        owner: str = "",
        approver: str = "",
        units: UnitSystem = "si",
    ) -> Path:
        """Write an assembly's drawings (.pdf, .dxf), solids (.step), parts list (.csv) or all its files (.zip).

        `file_format` may also be `solidworks` or `fusion`. Any other result with a clutch gives its track.
        """
        from clutchcalc.cad.exports import export, format_of
        from clutchcalc.cad.marking import Marking

        file = Path(path)
        with naming_fields():
            entries = {"project": project, "part_number": part_number, "author": author}
            title_block = validate(TitleBlock, entries | {"revision": revision, "owner": owner, "approver": approver})
            options = validate(ReportOptions, {"units": units})
            exported = export(self, format_of(file, file_format), options.units, Marking(**dict(title_block)))
        file.write_bytes(exported.content)
        return file

    def table(self) -> Table:
        """The result's series or table as columns by name, as `pandas.DataFrame` takes them."""
        if self.operation.table is None:
            raise Refusal("not_found", f"A result of {self.operation.key} has no series or table.")
        return self.operation.table(self)

    def __repr__(self) -> str:
        return notebook.as_text(self.operation, self)

    __str__ = __repr__

    def _repr_html_(self) -> str:
        return notebook.as_html(self.operation, self)


@cache
def result_class(name: str) -> type[Presented]:
    """An operation's result model with `Presented`, under the model's own name at the package's root."""
    operation = find(name)
    model = operation.result_model
    members = {"__module__": "clutchcalc", "__doc__": model.__doc__, "model_config": {"defer_build": True}}
    subclass: Any = type(model.__name__, (model, Presented), members | {"operation": operation})
    return subclass  # type: ignore[no-any-return]


def presented(operation: Operation[Any, Any], result: Result) -> Presented:
    """The same result as an instance of that class."""
    subclass = result_class(operation.name)
    subclass.model_rebuild()
    return subclass.model_construct(result.model_fields_set, **dict(result))
