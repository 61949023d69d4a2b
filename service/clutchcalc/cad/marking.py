"""What the user adds to every sheet."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Marking:
    project: str = ""
    part_number: str = ""
    author: str = ""
    placeholders: bool = False
    """Whether the design rests on inputs that nobody has confirmed."""
    revision: str = ""
    owner: str = ""
    approver: str = ""


UNMARKED = Marking()
