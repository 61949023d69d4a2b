"""The energy that a machine holds at one moment, for the balance that checks every run."""

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import outer
from clutchcalc.physics.dynamics import clutches, modal
from clutchcalc.physics.dynamics.clutch_state import Clutch, Track
from clutchcalc.physics.dynamics.line_state import (
    Basis,
    Line,
    Link,
    ModeState,
)
from clutchcalc.physics.dynamics.records import Records
from clutchcalc.physics.dynamics.state import Run


@outer
def held(
    line: Line,
    clutch: Clutch,
    track: Track,
    basis: Basis,
    modes: Records[ModeState],
    links: Records[Link],
    speeds: Vector,
    runs: Records[Run],
) -> tuple[float, float]:
    """The kinetic and the elastic energy of the run in `runs[0]`, J. The clutch spring's is counted from the seat."""
    run, spring = runs[0], clutch.spring
    x, kinetic = run.clutch.lift, clutch.moving_mass * run.clutch.lift_speed**2 / 2
    elastic = x * (spring.seated_force + x * (spring.rate / 2 + x * (spring.quadratic / 3 + x * spring.cubic / 4)))
    if not run.clutch.latched:
        elastic += clutches.contact_energy(clutch, track, run)
    for node in range(len(line.inertias)):
        speed = speeds[node] if run.entering else modal.dot(basis.turns[node], modes.velocity)
        kinetic += line.inertias[node] * speed**2 / 2
    for i in line.springs:
        twist, flank = links[i].twist if run.entering else modal.twist(basis, modes, links, i), links[i].flank
        elastic += line.stiffness[i] * (flank * twist - abs(flank) * line.slack[i]) ** 2 / 2
    return kinetic, elastic
