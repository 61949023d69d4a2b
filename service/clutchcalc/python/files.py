"""Calculating from a file in Python. The options are those of the `/csv` routes."""

from os import PathLike
from pathlib import Path
from typing import Any

from clutchcalc.calculations.core.parsing import validate
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.parts.tracks import Polyline
from clutchcalc.python.arguments import naming_fields
from clutchcalc.python.results import presented

File = str | PathLike[str] | bytes


def read(name: str, file: File, /, **options: Any) -> Any:
    """The result of `bench_statistics`, `trip_trace` or `response_surface` for the table in a text file or a workbook.

    `file` is a path or the file's bytes. The result's `file` says how it was read.
    """
    from clutchcalc.tables.readers import READERS

    reader = READERS.get(name.replace("_", "-"))
    if reader is None:
        raise Refusal("not_found", f"Name one of: {', '.join(known.replace('-', '_') for known in READERS)}.")
    with naming_fields():
        upload = reader.read(_content(file), validate(reader.options, options))
        return presented(upload.operation, upload.run())


def read_track(file: File, /, **options: Any) -> Polyline:
    """The track in a DXF file or a table of points, to give as `track={"polyline": …}`."""
    from clutchcalc.tables import tracks

    with naming_fields():
        return tracks.read_track(_content(file), validate(tracks.TrackOptions, options))


def read_limiters(file: File, /, **options: Any) -> list[dict[str, Any]]:
    """The bought limiters in a table, one to a row, to give as `limiters` to `protection_options`."""
    from clutchcalc.tables import limiters

    with naming_fields():
        read = limiters.read_limiters(_content(file), validate(limiters.LimiterOptions, options))
    return [item.model_dump(exclude_none=True) for item in read.limiters]


def _content(file: File) -> bytes:
    return file if isinstance(file, bytes) else Path(file).read_bytes()
