"""The state that a limiter is in for one run, and what that run found. Both are plain JSON, so a job can store them."""

from clutchcalc.calculations.core.models import Record


class Condition(Record):
    """One of the states that a limiter may be in."""

    level: float
    """Of the figure that scatters in service: a ball clutch's friction, or a factor on another limiter's setting."""
    shape: int = 0
    """Which model to run, where several span what is not known of the limiter."""
    seed: int | None = None
    """Perturbs the run, for another sample of a chaotic motion."""


class Reading(Record):
    """What a run found, in SI. Each list has a figure for each element, on its own shaft."""

    condition: Condition
    duration: float
    peaks: list[float]
    peaks_to_release: list[float]
    clutch_torque: float
    """The greatest through the limiter up to its release."""
    later_clutch_torque: float
    shocks: list[float]
    """The greatest torques at the limiter's two connections, the driving one first."""
    lift: float
    """The greatest in the whole run."""
    heat: float
    slip_turns: float | None = None
    """Until standstill, if the motor came to rest."""
    motor_speed_ratio: float = 1.0
    """The highest speed of a motor whose torque never falls, over its running speed."""
    residual_share: float
    tripped: bool
    switched_off: bool
    stalled: bool = False
    dropped: bool = False
    """Whether nothing is left to hold up a weight."""
    unfinished: bool = False
    """Whether the run ended before the release that its event must bring."""
    chaotic: bool
    crushed: bool
    struck_stop: bool
    pressure: float = 0.0
    """Under a ball, up to the release. This and the next two are a limiter's own, and are zero if it has no balls."""
    impact_pressure: float = 0.0
    """The same after the release."""
    ball_force: float = 0.0
    """On the most loaded ball, in the whole run."""
