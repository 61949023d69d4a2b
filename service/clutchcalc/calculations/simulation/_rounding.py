"""Rounding that errs to the safe side."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context


def rounded_up(value: float, digits: int = 3) -> float:
    """
    >>> rounded_up(1401.2), rounded_up(0.25)
    (1410.0, 0.25)
    """
    return float(Context(digits, ROUND_CEILING).create_decimal(repr(float(value))))


def rounded_down(value: float, digits: int = 3) -> float:
    return float(Context(digits, ROUND_FLOOR).create_decimal(repr(float(value))))
