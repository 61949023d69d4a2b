"""An induction motor's equivalent circuit, and the one that fits a nameplate."""

from dataclasses import dataclass
from functools import lru_cache
from math import sqrt

import numpy as np

from clutchcalc.physics.arrays import Vector

MAGNETIZING_REACTANCE = 2.2
"""Of a fitted circuit, in units of the voltage squared over the rated air-gap power."""
STARTING_CURRENT = 2.9
"""A fitted circuit's, over the breakdown ratio, in units of the rated air-gap power over the voltage. With a power
factor of 0.82 and a breakdown ratio of 2.8, that is about 6.5 times the rated current."""
_WEIGHTS = np.array([300.0, 300.0, 30.0, 30.0, 0.5, 1.0])
"""Of the misses in the rated, breakdown and starting torques, a hump above them, the stator's resistance and the
starting current."""
_PULL, _MOST_STEPS = 0.1, 60
"""The weight that keeps a fit near its first guess, and the most steps that it takes."""


@dataclass(frozen=True, kw_only=True)
class Circuit:
    """One phase of the equivalent star at the supply's frequency, in volts and ohms."""

    voltage: float
    """Line to line."""
    stator: complex
    """Its resistance and its leakage reactance."""
    magnetizing_reactance: float
    cages: tuple[complex, ...]
    """The same for each of the rotor's one or two cages, which lie in parallel."""

    def current(self, slip: Vector) -> tuple[Vector, Vector]:
        """The size of the steady current in a line, A, and the whole power that crosses the air gap, W."""
        rotor = sum(slip / (cage.real + 1j * slip * cage.imag) for cage in self.cages)
        gap = 1 / (rotor + 1 / (1j * self.magnetizing_reactance))
        current = np.abs(self.voltage / sqrt(3) / (self.stator + gap))
        return current, 3 * current**2 * np.real(gap)

    def torque(self, slip: Vector, synchronous_speed: float) -> Vector:
        """In steady running, N·m."""
        return self.current(slip)[1] / synchronous_speed

    @property
    def reactances(self) -> Vector:
        """From the currents in the stator and in each cage to their fluxes."""
        return self.magnetizing_reactance + np.diag([winding.imag for winding in (self.stator, *self.cages)])


@lru_cache(maxsize=64)
def fitted_circuit(rated_slip: float, breakdown_ratio: float, starting_ratio: float) -> tuple[Circuit, float]:
    """A double cage for 1 V and a rated air-gap power of 1 W, and the slip at its breakdown torque.

    Three torques leave two of its five unknowns open. So, as far as the torques allow, the stator has the resistance of
    the two cages in parallel, and the starting current is the usual one. The starting cage has half the stator's
    leakage. The fit takes damped Gauss-Newton steps on the logarithms of the unknowns.
    """
    crest = rated_slip * (breakdown_ratio + sqrt(breakdown_ratio**2 - 1))
    last = min(2 * crest, (1 + crest) / 2, 1.0)
    slips = np.concatenate([[rated_slip, 1.0], np.geomspace(rated_slip, last, 60), np.geomspace(last, 1, 20)])
    running_side, highest = slice(2, 62), max(breakdown_ratio, starting_ratio)

    def circuit(logs: Vector) -> Circuit:
        stator, leakage, running, running_leakage, starting = np.exp(logs).tolist()
        cages = complex(running, running_leakage), complex(starting, leakage / 2)
        stator = complex(stator, leakage)
        return Circuit(voltage=1.0, stator=stator, magnetizing_reactance=MAGNETIZING_REACTANCE, cages=cages)

    def misses(logs: Vector) -> Vector:
        (currents, powers), (stator, _, running, _, starting) = circuit(logs).current(slips), np.exp(logs)
        found = [powers[0], powers[running_side].max(), powers[1], max(powers.max(), highest)]
        found += [stator * (1 / running + 1 / starting), sqrt(3) * currents[1]]
        wanted = [1.0, breakdown_ratio, starting_ratio, highest, 1.0, STARTING_CURRENT * breakdown_ratio]
        return np.append(_WEIGHTS * np.log(np.divide(found, wanted)), _PULL * (logs - guess))

    leakage = 1 / (2 * breakdown_ratio)
    logs = guess = np.log([0.6 * rated_slip, 0.35 * leakage, rated_slip, 0.8 * leakage, 0.5 * leakage + 2 * rated_slip])
    miss, damping = misses(logs), 100.0
    for _ in range(_MOST_STEPS):
        slopes = np.array([misses(logs + 1e-6 * unit) - miss for unit in np.eye(len(logs))]) * 1e6
        while damping < 1e9:
            step = np.linalg.solve(slopes @ slopes.T + damping * np.eye(len(logs)), -slopes @ miss).clip(-1, 1)
            if (new_miss := misses(logs + step)) @ new_miss < miss @ miss:
                break
            damping *= 8
        else:
            break
        gain, logs, miss, damping = miss @ miss - new_miss @ new_miss, logs + step, new_miss, damping / 4
        if gain < 1e-5:
            break
    return circuit(logs), float(slips[running_side][circuit(logs).current(slips[running_side])[1].argmax()])
