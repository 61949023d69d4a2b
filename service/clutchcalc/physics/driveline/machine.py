"""A machine, and how each of its parts counts at the clutch's shaft."""

from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import NamedTuple

from clutchcalc.physics.driveline.elements import Branch, Element, Harmonic, Load, Stage
from clutchcalc.physics.driveline.motors import Motor


@dataclass(frozen=True)
class Referral:
    """How a shaft counts at the clutch, with power flowing from the motor to every load.

    A shaft that turns u times as fast as the clutch, through stages of efficiency η, counts with u·η times its torque
    if it is upstream, and with u/η times if it is downstream.
    """

    speed: float = 1.0
    """Its speed over the clutch's."""
    torque: float = 1.0
    """The torque at the clutch for each N·m on it."""

    @property
    def inertia(self) -> float:
        """The factor on its inertia, its stiffness and its damping."""
        return self.speed * self.torque

    def after(self, element: Element) -> "Referral":
        """The same for the shaft that leaves an element on this one."""
        if not isinstance(element, Stage):
            return self
        return Referral(self.speed / element.ratio, self.torque / (element.ratio * element.efficiency))


class PlacedLoad(NamedTuple):
    load: Load
    referral: Referral
    branch: int | None
    """The index of the branch that it ends, or None for the main line's load."""
    behind_limiter: bool

    @property
    def torque(self) -> float:
        """At the clutch's shaft."""
        return self.load.torque * self.referral.torque


class _Placed(NamedTuple):
    element: Element
    inlet: Referral
    carried: float
    """The running torque that passes through it, at the clutch's shaft."""


@dataclass(frozen=True, kw_only=True)
class Machine:
    """A motor, the main line on each side of the clutch in the order in which power flows, and a load."""

    motor: Motor
    drive: tuple[Element, ...]
    driven: tuple[Element, ...]
    load_torque: float
    """The running torque at the end of the main line, on that shaft. `Load` explains it and the last two fields."""
    damping_ratio: float = 0.02
    """Share of critical damping in each elastic mode."""
    overhauling: bool = False
    ripple: tuple[Harmonic, ...] = ()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Every run looks its machine up in several caches."""
        return hash((self.motor, self.drive, self.driven, self.load_torque))

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        """All of them, depth first: each branch is followed by its own elements."""
        return tuple(placed.element for placed in self._tree[0])

    def behind_limiter(self, index: int) -> bool:
        return index >= self.drive_indices[-1]

    @cached_property
    def drive_indices(self) -> tuple[int, ...]:
        """Where each element of `drive` stands in `elements`, and lastly the first of `driven`."""
        return tuple(_count(self.drive[:end]) for end in range(len(self.drive) + 1))

    def feels_limiter(self, index: int) -> bool:
        """Whether a load behind the limiter can load this element. One in a branch before the limiter has its own."""
        return self.behind_limiter(index) or (
            index in self.drive_indices and not isinstance(self.elements[index], Branch)
        )

    @cached_property
    def motor_referral(self) -> Referral:
        stages = [element for element in self.drive if isinstance(element, Stage)]
        return Referral(prod(s.ratio for s in stages), prod(s.ratio * s.efficiency for s in stages))

    @cached_property
    def inlets(self) -> tuple[Referral, ...]:
        """Of the shaft that drives each element."""
        return tuple(placed.inlet for placed in self._tree[0])

    @cached_property
    def referrals(self) -> tuple[Referral, ...]:
        """Of each element's own shaft, which for a stage is its output."""
        return tuple(placed.inlet.after(placed.element) for placed in self._tree[0])

    @property
    def loads(self) -> tuple[PlacedLoad, ...]:
        """The main line's, and then each branch's in the order of the elements."""
        return self._tree[1]

    @property
    def load_referral(self) -> Referral:
        return self.loads[0].referral

    @property
    def drops_load(self) -> bool:
        """Whether a weight would fall if the clutch let go."""
        return any(placed.load.overhauling and placed.torque > 0 and placed.behind_limiter for placed in self.loads)

    @cached_property
    def running_torque(self) -> float:
        """Through the clutch in steady running, N·m."""
        return sum(placed.torque for placed in self.loads if placed.behind_limiter)

    @cached_property
    def running_torques(self) -> tuple[float, ...]:
        """Through each element in steady running, on its own shaft."""
        return tuple(placed.carried / own.torque for placed, own in zip(self._tree[0], self.referrals, strict=True))

    @cached_property
    def motor_torque(self) -> float:
        """On the motor's own shaft in steady running, N·m."""
        return sum(placed.torque for placed in self.loads) / self.motor_referral.torque

    @property
    def running_speed(self) -> float:
        """Of the clutch, where the motor meets the load, rad/s. The motor must be able to carry `motor_torque`."""
        return self.motor.speed_at(self.motor_torque) / self.motor_referral.speed

    @cached_property
    def _tree(self) -> tuple[tuple[_Placed, ...], tuple[PlacedLoad, ...]]:
        placed: list[_Placed] = []
        loads: list[PlacedLoad] = []

        def walk(line: tuple[Element, ...], shaft: Referral, load: Load, branch: int | None) -> float:
            """Place a line and its load, and give the running torque that it takes."""
            indices = []
            for element in line:
                indices.append(index := len(placed))
                placed.append(_Placed(element, shaft, 0.0))
                if isinstance(element, Branch):
                    placed[index] = _Placed(element, shaft, walk(element.elements, shaft, element.load, index))
                shaft = shaft.after(element)
            loads.append(PlacedLoad(load, shaft, branch, branch is None or self.behind_limiter(branch)))
            carried = loads[-1].torque
            for index in reversed(indices):
                if isinstance(placed[index].element, Branch):
                    carried += placed[index].carried
                else:
                    placed[index] = placed[index]._replace(carried=carried)
            return carried

        main_load = Load(self.load_torque, self.overhauling, self.ripple)
        walk(self.drive + self.driven, self.motor_referral, main_load, None)
        return tuple(placed), tuple(sorted(loads, key=lambda load: -1 if load.branch is None else load.branch))


def _count(line: tuple[Element, ...]) -> int:
    return sum(1 + _count(element.elements) if isinstance(element, Branch) else 1 for element in line)
