"""How far a shaft swings on after the clutch has let go of it."""

from math import pi, sqrt

import numpy as np

from clutchcalc.physics.dynamics.state import Shaft

_PHASES = np.linspace(0.0, 2 * pi, 129)


def free_swing(shaft: Shaft, torque: float, winding_speed: float) -> float:
    """The greatest torque, N·m, in a shaft between two free masses, from its present torque and rate of twist.

    With the reduced inertia J, the torque obeys J·T″ + d·T′ + c·T = 0, and starts with T′ = c·Δω − d·T/J.

    >>> round(free_swing(Shaft(np.inf, 0.01, 1600, 0), 30, 10), 1)  # √(T² + c·J·Δω²)
    50.0
    """
    inertia = 1 / (1 / shaft.inertia + 1 / shaft.half_inertia)
    frequency = sqrt(shaft.stiffness / inertia)
    damping_ratio = shaft.damping / (2 * inertia * frequency)
    slope = shaft.stiffness * winding_speed / frequency - 2 * damping_ratio * torque
    # The roots, in units of the frequency. The small offset parts them at critical damping.
    spread = np.sqrt(complex(damping_ratio**2 - 1, 1e-12))
    slow, fast = -1 / (damping_ratio + spread), -damping_ratio - spread
    share = (slope - fast * torque) / (slow - fast)
    return float(np.abs((share * np.exp(slow * _PHASES) + (torque - share) * np.exp(fast * _PHASES)).real).max())
