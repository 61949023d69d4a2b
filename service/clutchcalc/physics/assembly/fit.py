"""The room that the parts need between a shaft's bore and the balls. Lengths in m. All of these rules are ours."""

from functools import lru_cache
from math import hypot, pi, sin

from clutchcalc.physics.assembly.standards import MM, SLEEVES, Key, Sleeve, disc_clearance, round_down, round_up

WALL = 1 * MM
"""The least steel between a hole or a pocket and whatever is beside it."""
LEAST_WEB = 0.3 * MM
MOST_LIFT = 0.8
"""Of the ball's radius. Beyond it the ball's equator leaves the cage's bore."""
MOST_GUIDE = 180 * MM
"""The largest guide for disc springs that the largest nut still covers."""
MOST_SPRING_CIRCLE = 1.25
"""In ball circles."""


@lru_cache(maxsize=256)
def sleeves_around(key: Key) -> list[Sleeve]:
    """The sizes that leave a wall of 5 % of the bore, and 1.2 mm at least, over the keyway and under the groove."""
    wall, corner = max(1.2 * MM, 0.05 * key.bore), hypot(key.keyway_floor, key.width / 2)
    return [
        sleeve
        for sleeve in SLEEVES
        if sleeve.root_diameter / 2 - corner >= wall and sleeve.groove_floor - key.bore / 2 >= wall
    ]


def bush_wall(journal: Sleeve) -> float:
    return round_up(max(1.5 * MM, 0.03 * journal.diameter), 0.5 * MM)


def hole_diameter(ball_diameter: float) -> float:
    """Of a bore in the cage, which leaves the ball room to roll in grease."""
    return round_up(ball_diameter + max(0.05 * MM, 0.005 * ball_diameter), 0.01 * MM)


def least_ball_circle(journal: Sleeve, ball_diameter: float, seat_width: float) -> float:
    """The ball circle at which the seats, `seat_width` across, just clear the flange's bush."""
    return journal.diameter + 2 * bush_wall(journal) + 4 * WALL + max(ball_diameter, seat_width)


def ball_circle_around(guide_diameter: float, ball_diameter: float) -> float:
    """The least ball circle at which the balls go into the cage past the springs' guide."""
    return guide_diameter + ball_diameter + 2 * WALL


def disc_guide(inner_diameter: float) -> float:
    """Diameter of the hub under discs of this bore."""
    return round_down(inner_diameter - disc_clearance(inner_diameter), 0.1 * MM)


def bore_over(guide: float) -> float:
    """The smallest bore of a disc on a guide of this diameter."""
    return guide + disc_clearance(guide + disc_clearance(guide))


def least_disc_bore(sleeve: Sleeve) -> float:
    """The smallest bore of a disc that goes over a thread."""
    return bore_over(sleeve.diameter)


def pocket_diameter(coil_diameter: float) -> float:
    """Of the pocket for a helical spring, which swells as it is compressed."""
    return round_up(1.03 * coil_diameter + 0.2 * MM, 0.1 * MM)


def least_coil_bore(sleeve: Sleeve) -> float:
    """The smallest inner diameter of one helical spring round the hub."""
    return sleeve.diameter + 2 * WALL


def least_spring_circle(sleeve: Sleeve, coil_diameter: float, count: int) -> float:
    """The smallest circle on which the pockets of several springs clear the hub and each other."""
    pocket = pocket_diameter(coil_diameter)
    return max(sleeve.diameter + pocket + 4 * WALL, (pocket + WALL) / sin(pi / count))


def most_coil_diameter(sleeve: Sleeve, circle: float, count: int) -> float:
    """The largest of `count` helical springs that fit on a circle."""
    pocket = min(circle - sleeve.diameter - 4 * WALL, circle * sin(pi / count) - WALL)
    return round_down((round_down(pocket, 0.1 * MM) - 0.2 * MM) / 1.03, 0.1 * MM)
