"""Motors. Every figure is in SI, on the motor's own shaft."""

from dataclasses import dataclass, replace
from math import ceil, pi, sqrt

import numpy as np

from clutchcalc.physics.driveline.circuit import Circuit, fitted_circuit

DROOP = 0.01
"""The share of its set speed that a speed-controlled motor loses for a gain in torque equal to its greatest."""


def induction_torque(slip: float, breakdown_torque: float, breakdown_slip: float, boost: float = 0.0) -> float:
    """Kloss's curve, T = 2·T_k / (s/s_k + s_k/s) at the slip s. The solver compiles this very function.

    Beyond the breakdown slip s_k, boost·((s − s_k)/(1 − s_k))² is added, so that the curve passes through the starting
    torque. For a motor that is turned backwards, a boost goes on along its tangent, and a negative one stays level.
    """
    torque = 2 * breakdown_torque * slip * breakdown_slip / (slip**2 + breakdown_slip**2)
    if slip > breakdown_slip and breakdown_slip < 1:
        share = (slip - breakdown_slip) / (1 - breakdown_slip)
        torque += boost * (share**2 if share <= 1 else 2 * share - 1 if boost > 0 else 1.0)
    return torque


@dataclass(frozen=True, kw_only=True)
class InductionMotor:
    """It follows `induction_torque`, but for a start with its electrical transients."""

    synchronous_speed: float
    breakdown_torque: float
    breakdown_slip: float
    inertia: float
    starting_torque: float | None = None
    """Without one, Kloss's curve holds all the way."""
    rated_slip: float | None = None
    """Where a fitted circuit meets Kloss's curve. By default that is at a third of the breakdown torque."""
    supply_frequency: float = 50.0
    circuit: Circuit | None = None

    @classmethod
    def from_nameplate(
        cls,
        *,
        power: float,
        rated_speed: float,
        supply_frequency: float,
        breakdown_ratio: float,
        starting_ratio: float,
        inertia: float,
    ) -> "InductionMotor":
        """The curve through the rated point: s_k = s_n·(λ + √(λ² − 1)), with the breakdown ratio λ.

        The rated speed, in rad/s, must be below that of a two-pole field, 2π times the supply frequency in Hz.
        """
        synchronous, rated_torque = synchronous_speed(rated_speed, supply_frequency), power / rated_speed
        return cls(
            synchronous_speed=synchronous,
            breakdown_torque=breakdown_ratio * rated_torque,
            breakdown_slip=(1 - rated_speed / synchronous) * (breakdown_ratio + sqrt(breakdown_ratio**2 - 1)),
            inertia=inertia,
            starting_torque=starting_ratio * rated_torque,
            rated_slip=1 - rated_speed / synchronous,
            supply_frequency=supply_frequency,
        )

    @property
    def starting_boost(self) -> float:
        """T_start − Kloss(1), N·m. It is zero for a curve that has no crest before standstill."""
        if self.starting_torque is None or self.breakdown_slip >= 1:
            return 0.0
        return self.starting_torque - induction_torque(1.0, self.breakdown_torque, self.breakdown_slip)

    def speed_at(self, torque: float) -> float:
        """Where the stable branch gives a torque below the breakdown torque, rad/s: s = s_k·x / (1 + √(1 − x²))."""
        share = torque / self.breakdown_torque
        return self.synchronous_speed * (1 - self.breakdown_slip * share / (1 + sqrt(1 - share**2)))

    def slope_at(self, torque: float) -> float:
        """The torque that it gains there for each rad/s that it loses."""
        step = 1e-6 * (self.breakdown_torque - torque)
        return step / (self.speed_at(torque) - self.speed_at(torque + step))

    def follows_circuit(self, transients: bool | None) -> bool:
        """In a start that asks for its transients, refuses them, or does neither."""
        return self.circuit is not None if transients is None else transients

    def starting_circuit(self) -> tuple[Circuit, float, float]:
        """Its own circuit or one fitted to its curve, and a breakdown slip and a boost as for `induction_torque`.

        No circuit has less starting torque than Kloss's curve, though the harmonics of a real motor's field can give
        it that. The boost makes up whatever a fitted circuit misses at rest.
        """
        if self.circuit is not None:
            return self.circuit, 1.0, 0.0
        slip, curve = (
            self.rated_slip or self.breakdown_slip / (3 + sqrt(8)),
            (self.breakdown_torque, self.breakdown_slip),
        )
        rated, starting = induction_torque(slip, *curve), self.starting_torque or induction_torque(1.0, *curve)
        unit, crest = fitted_circuit(slip, self.breakdown_torque / rated, starting / rated)
        circuit = replace(unit, voltage=sqrt(rated * self.synchronous_speed))
        return circuit, min(crest, 0.9), starting - float(circuit.torque(np.ones(1), self.synchronous_speed)[0])


@dataclass(frozen=True, kw_only=True)
class SpeedControlledMotor:
    """A servo, an inverter drive or a governed engine: T = T_run + T_max·(ω_set − ω)/(DROOP·speed), within ±T_max.

    In a start, the set speed rises evenly from rest over `start_time`.
    """

    speed: float
    max_torque: float
    inertia: float
    start_time: float = 1.0

    def speed_at(self, torque: float) -> float:
        return self.speed

    def slope_at(self, torque: float) -> float:
        return self.max_torque / (DROOP * self.speed)


@dataclass(frozen=True, kw_only=True)
class ConstantMotor:
    """The same torque at any speed. Bulgakov 2024, eq. 2."""

    speed: float
    inertia: float
    torque: float | None = None
    """By default, the running torque."""

    def speed_at(self, torque: float) -> float:
        return self.speed

    def slope_at(self, torque: float) -> float:
        return 0.0


@dataclass(frozen=True, kw_only=True)
class LinearMotor:
    """T = T_stall·(1 − ω/ω_free). Bulgakov 2024, eq. 3."""

    free_speed: float
    stall_torque: float
    inertia: float

    def speed_at(self, torque: float) -> float:
        return self.free_speed * (1 - torque / self.stall_torque)

    def slope_at(self, torque: float) -> float:
        return self.stall_torque / self.free_speed


Motor = InductionMotor | SpeedControlledMotor | ConstantMotor | LinearMotor


def synchronous_speed(rated_speed: float, supply_frequency: float) -> float:
    """The slowest rotating field that is faster than the rated speed, rad/s: 2π·f/p, for p pairs of poles.

    >>> round(synchronous_speed(1440 * pi / 30, 50) * 30 / pi)
    1500
    """
    field = 2 * pi * supply_frequency
    return field / max(ceil(field / rated_speed * (1 - 1e-12)) - 1, 1)


def typical_rotor_inertia(rated_torque: float) -> float:
    """J = 1.93·10⁻⁴·T^1.41, in kg·m² for a rated torque in N·m.

    It is within a factor of two for nine in ten of the 127 induction motors in Motive's Delphi catalogue.
    """
    return float(1.93e-4 * rated_torque**1.41)
