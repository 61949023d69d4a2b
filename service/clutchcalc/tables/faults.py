"""The ways in which a file is refused."""

from collections.abc import Iterable

from clutchcalc.calculations.core.refusal import Refusal

TOO_LARGE = "table_too_large"
_MAX_QUOTED = 40
_MAX_LISTED = 12


def unreadable(detail: str, option: str = "") -> Refusal:
    """The file holds no table, or not the one that `option` says."""
    return Refusal.at(option, "unreadable_table", detail)


def ambiguous(option: str, detail: str) -> Refusal:
    """The file can be read in more than one way, and `option` says which."""
    return Refusal.at(option, "ambiguous_table", detail)


def invalid_cell(detail: str) -> Refusal:
    return Refusal.at("", "invalid_cell", detail)


def too_large(detail: str) -> Refusal:
    return Refusal.at("", TOO_LARGE, detail)


def quoted(text: object) -> str:
    """A user's text for a message: short, and with no control characters."""
    text = str(text)
    return repr(text if len(text) <= _MAX_QUOTED else text[:_MAX_QUOTED] + "…")


def listed(items: Iterable[object]) -> str:
    texts = [str(item) for item in items]
    return ", ".join(texts[:_MAX_LISTED]) + (", …" if len(texts) > _MAX_LISTED else "")
