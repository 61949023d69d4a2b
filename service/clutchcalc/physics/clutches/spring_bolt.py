"""Borys's overrunning-safety clutch with spring bolts, rebuilt from the text around his eq. 3.1 to 3.9.

Balls in inclined grooves push the halves apart. The driven half backs away against springs on its bolts, and the
clutch is free once it has moved by one ball diameter.
"""

import numpy as np

from clutchcalc.physics.arrays import Array


def torque_per_force(circle_diameter: Array, groove_angle: Array, friction: Array) -> Array:
    """Torque that each newton of spring force holds, m: D / (2·tan(α − ρ)). Infinite where α ≤ ρ."""
    return circle_diameter / (2 * np.maximum(np.tan(groove_angle - np.arctan(friction)), 0.0))


def normal_force(axial_force: Array, groove_angle: Array, friction: Array) -> Array:
    """Force between a sliding ball and its groove, N, for the ball's axial load: F / (sin α − f·cos α)."""
    return axial_force / (np.sin(groove_angle) - friction * np.cos(groove_angle))
