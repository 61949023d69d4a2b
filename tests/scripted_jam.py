"""The elastic jam, scripted in plain Python for SciPy's integrators. It shares no code with the service.

The tests hold the kernel against it, and the benchmark times the kernel against it. It knows a hard jam and a constant
motor. Friction is a smoothed Dahl bristle, where the kernel's is elasto-plastic.
"""

from itertools import pairwise
from math import hypot, pi, sqrt, tan

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

BRISTLE = 1e-7


def corners(clutch):
    """The corners about the seat at zero, the height of the seated centre, and the place of the front edge."""
    r, period = clutch["ball_diameter_mm"] / 2e3, pi * clutch["ball_circle_diameter_mm"] / 1e3 / clutch["ball_count"]
    if groove := clutch["track"].get("v_groove"):
        angle, depth = groove["flank_angle_deg"] * pi / 180, groove["depth_mm"] / 1e3
        edge = depth / tan(angle)
        seat, centre, rise, fall = [(-edge, 0), (0, -depth), (edge, 0)], r * sqrt(1 + tan(angle) ** 2) - depth, 0, 0
    else:
        hollow = clutch["track"]["hollow"]
        centre = r - hollow["depth_mm"] / 1e3
        edge = sqrt(r * r - centre * centre)
        seat = [(-edge, 0), (-edge, -r), (edge, -r), (edge, 0)]
        rise, fall = (tan(hollow.get(name, 0) * pi / 180) for name in ("working_angle_deg", "return_angle_deg"))
    run = (period - 2 * edge) * (fall / (rise + fall) if rise else 0.5)
    return [(edge + run - period, run * rise), *seat, (edge + run, run * rise)], centre, edge


def scripted(request):
    """The right-hand side, the starting state, the place of the front edge, and the three torques of a state."""
    clutch, drive, load = request["clutch"], request["drive"], request["load"]
    points, centre, edge = corners(clutch)
    r, arm, z = clutch["ball_diameter_mm"] / 2e3, clutch["ball_circle_diameter_mm"] / 2e3, clutch["ball_count"]
    force, rate, mass = clutch["spring_force_n"], clutch["spring_rate_n_per_mm"] * 1e3, clutch["moving_mass_kg"]
    f, g = clutch["friction"], clutch.get("guide_friction", clutch["friction"])
    j1, j21, j22 = drive["inertia_kg_m2"], drive["half_inertia_kg_m2"], load["half_inertia_kg_m2"]
    c1, c2, running = drive["stiffness_nm_per_rad"], load["stiffness_nm_per_rad"], load["torque_nm"]
    hertz, period, start = 4 / 3 * 210e9 / (2 * 0.91) * sqrt(r), 2 * pi * arm / z, points[0][0]
    segments = [
        (ax, ay, bx - ax, by - ay, (bx - ax) ** 2 + (by - ay) ** 2, ax - r, bx + r)
        for (ax, ay), (bx, by) in pairwise(points)
        if max(ay, by) > -r
    ]

    def contact(s, x, vs, vx, grip):
        s, y = (s - start) % period + start, centre + x
        along = up = rubbing = total = 0.0
        ended = True  # The segment before this one is nearest at its far end, so this one's corner may count.
        for ax, ay, dx, dy, square, low, high in segments:
            if not low < s < high:
                ended = True
                continue
            share = ((s - ax) * dx + (y - ay) * dy) / square
            counts, ended = (ended if share <= 0 else share < 1), share >= 1
            if counts:
                nx, ny = (s - ax - share * dx, y - ay - share * dy) if share > 0 else (s - ax, y - ay)
                distance = hypot(nx, ny)
                if distance < r:
                    nx, ny = nx / distance, ny / distance
                    n = max(0.0, hertz * (r - distance) ** 1.5 * (1 - 0.45 * (vs * nx + vx * ny)))
                    along += n * (f * grip * ny - nx)
                    up += n * (ny + f * grip * nx)
                    rubbing += n * (vs * ny - vx * nx)
                    total += n
        return z * arm * along, z * up, rubbing / total if total else 0.0

    def frictionless(t, state):
        twist, slip, driven, x, w1, w2, w3, v = state.tolist()
        torque, up, _ = contact(arm * slip, x, arm * (w2 - w3), v, 0.0)
        t1 = c1 * twist
        return (
            w1 - w2, w2 - w3, w3, v,
            (running - t1) / j1, (t1 - torque) / j21, (torque - c2 * driven) / j22, (up - force - rate * x) / mass,
        )  # fmt: skip

    def with_friction(t, state):
        twist, slip, driven, x, w1, w2, w3, v, grip, guide = state.tolist()
        torque, up, sliding = contact(arm * slip, x, arm * (w2 - w3), v, grip)
        t1, up = c1 * twist, up - force - rate * x - g * guide * abs(torque) / arm
        return (
            w1 - w2, w2 - w3, w3, v,
            (running - t1) / j1, (t1 - torque) / j21, (torque - c2 * driven) / j22, up / mass,
            (sliding - abs(sliding) * grip) / BRISTLE, (v - abs(v) * guide) / BRISTLE,
        )  # fmt: skip

    def torques(state):
        grip = state[8] if len(state) > 8 else 0.0
        through = contact(arm * state[1], state[3], arm * (state[5] - state[6]), state[7], grip)[0]
        return c1 * state[0], through, c2 * state[2]

    def lift_at(s):
        return brentq(lambda x: contact(s, x, 0, 0, 0)[1] - force - rate * x, -1e-4, 1e-4, xtol=1e-15)

    def surplus(s):
        return contact(s, lift_at(s), 0, 0, 0)[0] - running

    reach = 1e-5 if surplus(1e-5) > 0 else 5e-5  # A heavy spring presses the balls deeper.
    s = brentq(surplus, -reach, reach, xtol=1e-15)
    speed = drive["speed_rpm"] * pi / 30
    state = [running / c1, s / arm, running / c2, lift_at(s), speed, speed, speed, 0.0] + [0.0, 0.0] * bool(f or g)
    return (with_friction if f or g else frictionless), np.array(state), edge / arm, torques


def solve(request, method="LSODA", rtol=1e-9, until_release=True, **options):
    """SciPy's solution, and the drive, clutch and load torques of a state."""
    rates, state, release_angle, torques = scripted(request)

    def released(t, state):
        return state[1] - release_angle

    released.terminal = True
    sizes = np.array([1e-2, 1e-4, 1e-2, 1e-5, 1, 1, 1, 0.1, 1e3, 1e3])[: len(state)]
    events = released if until_release else None
    span = (0, request["duration_s"])
    return solve_ivp(rates, span, state, method, rtol=rtol, atol=rtol * sizes, events=events, **options), torques


def first_release(request, **options):
    """Its time, and the peak drive, clutch and load torques up to then."""
    solution, torques = solve(request, **options)
    return solution.t[-1], *np.abs([torques(state) for state in solution.y.T]).max(axis=0)
