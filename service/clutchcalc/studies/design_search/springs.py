"""Helical springs that give a clutch its force and fit inside it. Lengths are in mm."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from clutchcalc.calculations.core.findings import ArrayFindings
from clutchcalc.calculations.core.units import MM, N_PER_MM
from clutchcalc.calculations.parts.balls import MIN_PITCH_RATIO
from clutchcalc.calculations.parts.coils import Winding, coil_of
from clutchcalc.physics.arrays import Array
from clutchcalc.physics.elements.balls import centre_distance
from clutchcalc.physics.elements.helical_spring import CLASH_ALLOWANCE, WIRES, Coil
from clutchcalc.studies.design_search.clutches import Rows, join, size, take
from clutchcalc.studies.design_search.models import DesignSearchRequest

MIN_PRELOAD_MM = 2.0
"""Less could not be set or kept: at this preload, 0.1 mm of wear takes 5 % off the trip torque."""

LENGTH_STEP_MM = 0.5
SLACK = 1e-3
"""Kept from every limit that the preload bears on, so that it can be rounded to four digits."""


@dataclass(frozen=True)
class SpringTable:
    """Every spring that the duty's sizes can wind, softest first."""

    duty: DesignSearchRequest
    rows: Rows

    @classmethod
    def of(cls, duty: DesignSearchRequest) -> "SpringTable":
        sizes, material = duty.sizes, WIRES[duty.spring_material]
        least, most = round(material.min_diameter / MM, 6), round(material.max_diameter / MM, 6)
        wire, index, turns = np.array([*product(sizes.wire_diameters_mm, sizes.spring_indices, sizes.active_coils)]).T
        rows = {"wire": wire, "coil": np.round(wire * (index + 1), 1), "turns": turns}
        coil = _coil(duty, rows)
        rows |= {
            "rate": coil.rate / N_PER_MM,
            "solid": coil.solid_length / MM,
            "yield_deflection": coil.shear_yield / coil.shear_stress(coil.rate) / MM,
        }
        rows = take(rows, (least <= wire) & (wire <= most))
        return cls(duty, take(rows, np.argsort(rows["rate"], kind="stable")))

    def fitted(self, clutches: Rows) -> Rows:
        """Each clutch with each spring that suits it, but for those that another beats in both softness and size.

        On a given clutch a softer spring gives a lower peak and a lower pressure, so those can never be the best.
        """
        parts = []
        for central in (True, False):
            rows = self.pairs(clutches, central=central)
            if size(rows):
                # The pairs come clutch by clutch, softest first. The offset makes the running minimum start afresh.
                ranks = np.unique(rows["volume"], return_inverse=True)[1] - rows["clutch"] * size(rows)
                parts.append(take(rows, np.append(True, ranks[1:] < np.minimum.accumulate(ranks)[:-1])))
        rows = join(parts)
        return take(clutches, rows.pop("clutch")) | rows if rows else {}

    def pairs(self, clutches: Rows, *, central: bool) -> Rows:
        """Every sound spring for each clutch, by its index: one around the shaft, or else one behind each ball."""
        duty, table = self.duty, self.rows
        circle, ball, count, force, lift = (
            clutches[key][:, None] for key in ("circle", "ball", "count", "force", "lift")
        )
        springs, inner = np.ones_like(count) if central else count, duty.min_inner_diameter_mm
        if central:
            fits = (table["coil"] - 2 * table["wire"] >= inner) & (table["coil"] <= circle + ball)
        else:
            fits = table["coil"] <= np.minimum(centre_distance(circle, count) / MIN_PITCH_RATIO, circle - inner)
        preload = force / springs / table["rate"]
        travel = (1 + CLASH_ALLOWANCE) * (preload + lift) * (1 + SLACK)
        clutch, spring = np.nonzero(fits & (preload >= MIN_PRELOAD_MM) & (travel <= table["yield_deflection"]))

        rows = take(table, spring) | {
            "clutch": clutch,
            "springs": springs[clutch, 0],
            "preload": preload[clutch, spring],
        }
        circle, ball, lift = circle[clutch, 0], ball[clutch, 0], lift[clutch, 0]
        free = np.ceil((rows["solid"] + travel[clutch, spring]) / LENGTH_STEP_MM) * LENGTH_STEP_MM
        outer = circle + (ball if central else np.maximum(ball, rows["coil"]))
        length = ball + free - rows["preload"]
        sound = (
            (free - rows["solid"] <= rows["yield_deflection"])  # It takes no set, even if pressed solid.
            & ((rows["preload"] + lift) * (1 + SLACK) <= _coil(duty, rows).buckling_deflection(free * MM) / MM)
            & (length + SLACK * rows["preload"] <= duty.max_length_mm)
            & (outer <= (duty.max_outer_diameter_mm or np.inf))
        )
        return take(rows | {"free_length": free, "outer": outer, "volume": volume_cm3(outer, length)}, sound)


def length_mm(rows: Mapping[str, Array]) -> Array:
    """Of a ball and its fitted spring."""
    return rows["ball"] + rows["free_length"] - rows["preload"]


def volume_cm3(diameter_mm: Array, length_mm: Array) -> Array:
    return np.pi / 4 * diameter_mm**2 * length_mm / 1000


def _coil(duty: DesignSearchRequest, rows: Rows) -> Coil:
    winding = Winding.model_construct(
        wire_diameter_mm=rows["wire"],
        outer_diameter_mm=rows["coil"],
        active_coils=rows["turns"],
        material=duty.spring_material,
    )
    return coil_of(winding, ArrayFindings())
