"""Two revisions, and their comparison."""

from typing import Any, Literal

from pydantic import Field

from clutchcalc.calculations.core.fields import Text
from clutchcalc.calculations.core.models import Check, Choice, HeadlineFigure, Record, Request, Verdict


class Revision(Choice):
    """One side of a comparison. It holds exactly one of `request`, `result` and `job_id`."""

    label: Text = Field(default="", description="Its name, such as Rev B. Default: the job's name, or Before or After.")
    request: dict[str, Any] | None = Field(default=None, description="A request, which is calculated now.")
    result: dict[str, Any] | None = Field(default=None, description="A result that you have kept, from any release.")
    job_id: Text | None = Field(default=None, description="A job of yours that has succeeded.")


class ComparisonRequest(Request):
    """Two revisions of one calculation or study."""

    kind: Text | None = Field(default=None, description="The calculation or study. A job tells its own.")
    before: Revision = Field(description="The earlier revision.")
    after: Revision = Field(description="The later revision.")


class ComparedRevision(Record):
    """One side of a comparison, in brief."""

    label: str = Field(description="Its name.")
    service_version: str = Field(description="The version of clutchcalc that calculated it.")
    input_hash: str = Field(description="SHA-256 of its inputs, as its report prints it.")
    verdict: Verdict = Field(description="Its verdict.")
    headline: list[HeadlineFigure] = Field(description="Its headline figures.")


class Change(Record):
    """One value that differs. A number is in `before` and `after`, and anything else in the two texts."""

    path: str = Field(description="Its dotted path. An item of a list goes by its name, if it has one.")
    label: str = Field(description="Its name for people.")
    change: Literal["changed", "added", "removed"] = Field(description="Whether both revisions have it, or only one.")
    unit: str = Field(description="The symbol of its unit. Empty for a pure number or a text.")
    before: float | None = Field(default=None, description="The earlier number.")
    after: float | None = Field(default=None, description="The later number.")
    change_percent: float | None = Field(default=None, description="The rise, as a share of the earlier number's size.")
    before_text: str | None = Field(default=None, description="The earlier text, choice or series in brief.")
    after_text: str | None = Field(default=None, description="The later text, choice or series in brief.")
    assumed: bool | None = Field(default=None, description="True for an input that neither request gave.")


class CheckChange(Record):
    """One check that differs."""

    path: str = Field(description="Its dotted path, which ends in its name.")
    label: str = Field(description="Its name for people.")
    change: Literal["now_fails", "now_passes", "changed", "added", "removed"] = Field(
        description="`now_fails` includes a new check that fails. `changed` has the same outcome, with other figures."
    )
    before: Check | None = Field(default=None, description="The earlier check.")
    after: Check | None = Field(default=None, description="The later check.")


class Comparison(Record):
    """What a revision changed. Numbers that agree to nine digits count as the same."""

    kind: str = Field(description="The calculation or study.")
    summary: str = Field(description="What changed, in a few sentences.")
    identical: bool = Field(description="Whether every input, figure, check and warning is the same.")
    before: ComparedRevision = Field(description="The earlier revision.")
    after: ComparedRevision = Field(description="The later revision.")
    inputs: list[Change] = Field(description="The inputs that differ, with their defaults filled in.")
    figures: list[Change] = Field(description="The figures that differ, those of a headline first.")
    checks: list[CheckChange] = Field(description="The checks that differ, those that now fail first.")
    warnings: list[Change] = Field(description="The warnings that came, went or changed. Each path ends in the code.")
