"""The force that presses a clutch together, as the balls lift."""

from dataclasses import dataclass, replace

import numpy as np

from clutchcalc.physics.arrays import Array, clipped


@dataclass(frozen=True)
class SpringLaw:
    """F(λ) = seated_force + rate·λ + quadratic·λ² + cubic·λ³, in N for a lift λ in m.

    A cubic holds both kinds of spring exactly: a helical spring is linear, and Almen and László's disc spring is cubic.
    """

    seated_force: Array
    rate: Array
    quadratic: Array = 0.0
    cubic: Array = 0.0
    travel: Array = np.inf
    """The lift at which the spring goes solid or flat, m."""
    crest: Array = np.inf
    """The lift at which the force stops rising, m. Negative for a disc spring preloaded onto its falling branch."""

    def force(self, lift: Array) -> Array:
        """Spring force at a lift, N."""
        return self.seated_force + lift * (self.rate + lift * (self.quadratic + lift * self.cubic))

    def times(self, factor: Array) -> "SpringLaw":
        """A spring that is `factor` times as strong at every lift."""
        terms = ("seated_force", "rate", "quadratic", "cubic")
        return replace(self, **{term: factor * getattr(self, term) for term in terms})

    def strongest_lift(self, lift: Array) -> Array:
        """Where the force is greatest between the seat and `lift`, m."""
        return clipped(self.crest, 0.0, lift)
