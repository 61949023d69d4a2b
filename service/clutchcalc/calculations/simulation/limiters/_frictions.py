"""The friction range over which a study runs a clutch with balls."""

from typing import TypeVar

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.models import Request
from clutchcalc.calculations.simulation.limiters.protocol import Site

FRICTION_MIN, FRICTION_MAX = 0.05, 0.15
GREASED = "for greased, hardened steel"

_Clutch = TypeVar("_Clutch", bound=Request)


def usual_range(low: float | None, high: float | None, findings: Findings) -> tuple[float, float]:
    """The range that a study asks for. An end that it leaves out is that of greased steel."""
    return (
        findings.default("friction_min", low, min(FRICTION_MIN, FRICTION_MIN if high is None else high), GREASED),
        findings.default("friction_max", high, max(FRICTION_MAX, low or 0.0), GREASED),
    )


def in_service(clutch: _Clutch, site: Site, findings: Findings) -> _Clutch:
    """The clutch with a range that covers the study's, its own range and its own friction, so that none is lost."""
    if site.frictions is None:
        return clutch
    own, ends = vars(clutch), {}
    usual = usual_range(*site.frictions, Findings())
    for name, asked, fallback, wider in zip(
        ("friction_min", "friction_max"), site.frictions, usual, (min, max), strict=True
    ):
        stated = [end for end in (asked, own[name]) if end is not None]
        ends[name] = end = wider(own["friction"], *(stated or [fallback]))
        findings.default(name, asked, end, "the clutch's own" if stated or end != fallback else GREASED)
        findings.warn(
            asked not in (None, end),
            "friction_range_widened",
            "The request gives {name} as {asked:g}, but the clutch's own friction reaches {end:g}. Every case covers "
            "both. To narrow the range, change the clutch's too.",
            name=name,
            asked=asked,
            end=end,
        )
    return clutch.model_copy(update=ends)
