"""What the user says of a report: whose it is, and for which part."""

from pydantic import Field, field_validator

from clutchcalc.calculations.core.fields import Text
from clutchcalc.calculations.core.models import Request


class TitleBlock(Request):
    """Each entry is one line of text. One that is left out stays blank, to be filled in by hand."""

    project: Text = Field(default="", description="The project's name, for the report's title block.")
    part_number: Text = Field(default="", description="The part that the report is filed with.")
    author: Text = Field(default="", description="Who prepared the calculation.")
    revision: Text = Field(default="", description="The revision, for the title block of the drawings.")
    owner: Text = Field(default="", description="Whose drawings they are.")
    approver: Text = Field(default="", description="Who approved the drawings.")

    @field_validator("project", "part_number", "author", "revision", "owner", "approver")
    @classmethod
    def _was_decoded(cls, text: str) -> str:
        if "\N{REPLACEMENT CHARACTER}" in text:
            raise ValueError("Some characters were lost on the way here. Send the text as UTF-8.")
        return text
