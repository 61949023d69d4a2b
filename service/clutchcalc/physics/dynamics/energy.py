"""The energy that a machine holds at one moment, for the balance that checks every run."""

from clutchcalc.physics.compiled import compiled
from clutchcalc.physics.dynamics import clutches, modal
from clutchcalc.physics.dynamics.state import Basis, Clutch, Line, Records, Track


@compiled
def held(
    line: Line, clutch: Clutch, track: Track, basis: Basis, modes: Records, links: Records, runs: Records
) -> tuple[float, float]:
    """The kinetic and the elastic energy of the run in `runs[0]`, J. The clutch spring's is counted from the seat."""
    run = runs[0]
    x, kinetic = run.lift, clutch.moving_mass * run.lift_speed**2 / 2
    elastic = x * (clutch.seated_force + x * (clutch.rate / 2 + x * (clutch.quadratic / 3 + x * clutch.cubic / 4)))
    if not run.latched:
        elastic += clutches.contact_energy(clutch, track, run)
    for node in range(len(line.inertias)):
        speed, twist, flank = links[node].speed, links[node].twist, links[node].flank
        if not run.entering:
            speed = modal.dot(basis.turns[node], modes.velocity)
            twist += modal.dot(basis.twists[node], modes.position)
        kinetic += line.inertias[node] * speed**2 / 2
        elastic += line.stiffness[node] * (flank * twist - abs(flank) * line.slack[node]) ** 2 / 2
    return kinetic, elastic
