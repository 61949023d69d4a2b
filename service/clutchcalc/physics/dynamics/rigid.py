"""The `rigid` clutch: a ball that never leaves the frictionless edge of its hollow.

It follows from Bulgakov 2024, eq. 13 and 14. The printed eq. 20, like Hevko's eq. 3 to 5, has the clutch's slip where
the shafts' twists belong, and wrong signs and dimensions in its speed terms.
"""

from math import sqrt

from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.drive_train import Coupling, shaft_torques, spring_force
from clutchcalc.physics.dynamics.state import (
    DISSIPATED,
    DRIVE_HALF_SPEED,
    DRIVEN_HALF_SPEED,
    LIFT,
    LIFT_SPEED,
    TRAVEL,
    Machine,
    Run,
    State,
    unpacked,
)


@inner
def coupling(machine: Machine, side: int, y: State) -> Coupling:
    """Tm = u·[F + m·u·(T1/J21 + T2/J22) − m·(R·ψ′·r)²/q³] / [1 + m·u²·(1/J21 + 1/J22)].

    Here q = √(r² − (s₀ − s)²) and u = R·(s₀ − s)/q. The normal force comes out negative where a real ball has left.
    """
    clutch, j21, j22 = machine.clutch, machine.drive.half_inertia, machine.load.half_inertia
    r, mass = clutch.ball_radius, clutch.moving_mass
    drive_torque, load_torque = shaft_torques(machine, y)
    holding = (drive_torque * j22 + load_torque * j21) / (j21 + j22)
    if side == 0 and abs(holding) <= clutch.trip_torque:
        return Coupling(
            holding, 0.0, 0.0, abs(holding) * r / (clutch.ball_count * clutch.arm * clutch.front_edge), True
        )

    sign = side if side else (1 if holding > 0 else -1)
    offset = clutch.front_edge - sign * y.travel
    q = sqrt(r**2 - offset**2)
    u = sign * clutch.arm * offset / q
    spring = spring_force(clutch, clutch.seat_depth - r + q)
    curving = (clutch.arm * (y.drive_half_speed - y.driven_half_speed) * r) ** 2 / q**3
    axial = (spring + mass * (u * (drive_torque / j21 + load_torque / j22) - curving)) / (
        1 + mass * u**2 * (1 / j21 + 1 / j22)
    )
    return Coupling(u * axial, (axial - spring) / mass, 0.0, axial * r / q / clutch.ball_count, False)


@inner
def change_side(machine: Machine, run: Run) -> None:
    """Note a ball that has started to climb. One that has fallen back is stopped by the other edge without a bounce."""
    y, j21, j22 = unpacked(run.state), machine.drive.half_inertia, machine.load.half_inertia
    slip = y.drive_half_speed - y.driven_half_speed
    if run.side == 0:
        run.side = (slip > 0) - (slip < 0)
    elif run.side * slip < 0 and run.side * y.travel <= 1e-9 * machine.clutch.front_edge:
        lost = j21 * j22 / (j21 + j22) * slip**2 + machine.clutch.moving_mass * y.lift_speed**2
        run.state[DISSIPATED] += lost / 2
        run.state[DRIVE_HALF_SPEED] = run.state[DRIVEN_HALF_SPEED] = y.driven_half_speed + slip * j21 / (j21 + j22)
        run.state[TRAVEL] = run.state[LIFT] = run.state[LIFT_SPEED] = 0.0
        run.side, run.rates_stale = 0, True
