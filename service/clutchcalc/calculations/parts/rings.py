"""A ring of balls whose number a request may leave out."""

from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.parts.balls import check_room
from clutchcalc.physics.arrays import Array


def check_ring(findings: Findings, circle_mm: Array, ball_mm: Array, count: Array | None) -> None:
    """`check_room`. With no count, one ball must still fit, but nothing can be said of the spacing."""
    before = len(findings.limits)
    check_room(findings, circle_mm, ball_mm, 1 if count is None else count)
    if count is None:
        del findings.limits[before:]
