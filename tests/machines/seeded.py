"""Made-up machines of ordinary sizes, the same for the same seed."""

import copy
from math import acos, pi, sqrt, tan

import numpy as np

from clutchcalc.calculations.core.paths import value_at


def between(rng, low, high):
    """Evenly spread on a logarithmic scale, to three digits."""
    return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.3g}")


def shaft_for(torque, stress_mpa):
    """The diameter, in whole millimetres, of a solid shaft that carries a torque at this shear stress."""
    return max(round((16e3 * torque / (pi * stress_mpa)) ** (1 / 3)), 12)


def machine(rng, backlash=True):
    """A machine, with the torque and the speed in rpm at which its clutch runs."""
    power, speed = between(rng, 0.75, 15), float(rng.choice([960, 1440, 1460]))
    torque = rng.uniform(0.5, 0.9) * 1e3 * power / (speed * pi / 30)
    inertia = float(f"{1.93e-4 * torque**1.41 * rng.uniform(1, 3):.3g}")
    if rng.random() < 0.6:
        plate = {"power_kw": power, "rated_speed_rpm": speed, "inertia_kg_m2": inertia}
        motor = {"induction": plate | {"breakdown_ratio": between(rng, 2.3, 3.2), "starting_ratio": 2.0}}
    else:
        limits = {"max_torque_nm": round(2.5 * torque, 1), "start_time_s": between(rng, 0.3, 1.5)}
        motor = {"speed_controlled": {"speed_rpm": speed, "inertia_kg_m2": inertia} | limits}

    def play():
        return {"backlash_deg": between(rng, 0.1, 1)} if backlash and rng.random() < 0.3 else {}

    def stage(name, ratio):
        nonlocal speed, torque
        figures = {"ratio": ratio, "efficiency": between(rng, 0.9, 0.98), "inertia_kg_m2": inertia / 4}
        speed, torque = speed / ratio, torque * ratio * figures["efficiency"]
        if rng.random() < 0.6:
            figures |= {"stiffness_nm_per_rad": round(torque * between(rng, 20, 200))} | play()
        return {"name": name, "stage": figures}

    def coupling(name):
        return {"name": name, "coupling": {"stiffness_nm_per_rad": round(torque * between(rng, 20, 200))} | play()}

    drive = [stage("belt", between(rng, 1.5, 3))] if rng.random() < 0.5 else []
    drive.append(stage("gearbox", between(rng, 3, 8)))
    if rng.random() < 0.6:
        sizes = {"outer_diameter_mm": shaft_for(torque, 25), "length_mm": between(rng, 100, 600)}
        drive.append({"name": "output shaft", "shaft": sizes})
    else:
        drive.append(coupling("coupling"))
    at_clutch = torque, speed

    driven = [coupling("flexible coupling")] if rng.random() < 0.4 else []
    if rng.random() < 0.3:
        driven.append(stage("chain", between(rng, 1.2, 2.5)))
    outer, length = round(1.3 * shaft_for(torque, 18)), between(rng, 1000, 6000)
    tube = {"outer_diameter_mm": outer, "inner_diameter_mm": round(0.8 * outer), "length_mm": length}
    if rng.random() < 0.6:
        flight = {"outer_diameter_mm": 3 * outer, "pitch_mm": 3 * outer, "thickness_mm": 3}
        driven.append({"name": "screw", "shaft": tube | {"flight": flight}})
    else:
        driven.append({"name": "line shaft", "shaft": tube})
        driven.append({"name": "drum", "inertia": {"inertia_kg_m2": float(f"{torque * between(rng, 1e-4, 1e-3):.3g}")}})
    return {"motor": motor, "drive": drive, "driven": driven, "load": {"torque_nm": round(torque, 1)}}, *at_clutch


def detent(rng, trip_torque):
    """Fixed balls in sharp hollows, which `scripted_machine` knows, tripping at about this torque."""
    circle = round(22 * trip_torque ** (1 / 3))
    ball, depth, friction = round(circle / 9, 1), round(circle / 60, 2), float(rng.choice([0, 0.05, 0.1]))
    angle = acos(1 - 2 * depth / ball)
    force = 2e3 * trip_torque / circle * (1 / tan(angle + friction) - friction)
    mass = 2.5 * (circle / 160) ** 3
    return {
        "ball_circle_diameter_mm": circle,
        "ball_diameter_mm": ball,
        "ball_count": int(rng.choice([6, 8, 12])),
        "track": {"hollow": {"depth_mm": depth}},
        "spring_force_n": round(force),
        "spring_rate_n_per_mm": round(force / 10 / sqrt(depth)),
        "friction": friction,
        "moving_mass_kg": mass,
        "drive_half_inertia_kg_m2": mass * (circle / 1500) ** 2,
        "driven_half_inertia_kg_m2": mass * (circle / 1800) ** 2,
    }


def jam(rng, machine):
    """A jam anywhere on the driven side."""
    element = machine["driven"][rng.integers(len(machine["driven"]))] if rng.random() < 0.5 else machine["driven"][-1]
    place = {"position_mm": round(rng.uniform(0.05, 1) * element["shaft"]["length_mm"])} if "shaft" in element else {}
    return {"jam": {"element": element["name"]} | place}


def simulation(seed):
    """A `machine-simulation` request in which the clutch trips, in a jam or an overload."""
    rng = np.random.default_rng(seed)
    made, torque, _ = machine(rng)
    event = jam(rng, made)
    event["jam"]["stop_time_s"] = between(rng, 0.004, 0.03)
    if seed % 4 == 3:
        event = {"overload": {"added_torque_nm": 5 * made["load"]["torque_nm"], "rise_time_s": 0.05}}
    clutch = detent(rng, 1.6 * torque) | {"re_engagement": "manual"}
    return {"machine": made, "clutch": clutch, "event": event, "duration_s": 0.15}


def protection(seed):
    """A `machine-protection` request. Its limits are tight enough that some seeds give no design."""
    rng = np.random.default_rng(1000 + seed)
    made, torque, _ = machine(rng)
    made["drive"][-1]["allowed_torque_nm"] = round(torque * between(rng, 3.5, 8))
    longest = next(element for element in made["driven"] if "shaft" in element)
    longest["allowed_torque_nm"] = round(made["load"]["torque_nm"] * between(rng, 4, 10))
    low = float(rng.choice([0.05, 0.06, 0.08]))
    request = {"machine": made, "bore_diameter_mm": shaft_for(torque, 20), "friction_min": low, "friction_max": 0.14}
    if rng.random() < 0.6:
        request["switch_off"] = {"delay_s": between(rng, 0.02, 0.1), "brake_torque_nm": between(rng, 5, 50)}
    return request


def any_protection(seed):
    """The same, but every fourth machine has a branch, and every fourth ends in a rack that moves a table."""
    request, rng = protection(seed), np.random.default_rng(2000 + seed)
    made = request["machine"]
    torque = made["load"]["torque_nm"]
    if seed % 4 == 2:
        chain = {"name": "side chain", "stage": {"ratio": 1.5, "stiffness_nm_per_rad": round(60 * torque)}}
        beater = {"name": "beater", "inertia": {"inertia_kg_m2": torque * between(rng, 1e-5, 1e-4)}}
        side = [chain | {"allowed_torque_nm": round(torque * between(rng, 7, 12))}, beater]
        made["driven"].append({"name": "side", "branch": {"elements": side, "load": {"torque_nm": 0.4 * torque}}})
        made["load"]["torque_nm"] = 0.7 * torque
    if seed % 4 == 3:
        force = round(0.9 * torque / 0.05)
        made["driven"] += [
            {"name": "rack", "linear_drive": {"pitch_diameter_mm": 100, "efficiency": 0.9}},
            {"name": "rod", "spring": {"stiffness_n_per_mm": force}, "allowed_force_n": force * between(rng, 5, 9)},
            {"name": "table", "mass": {"mass_kg": force * between(rng, 0.003, 0.02)}},
        ]
        made["load"] = {"force_n": force}
    return request


def changed(request, changes):
    """A copy of a request with the values at some dotted paths replaced. None removes one."""
    request = copy.deepcopy(dict(request))
    for path, value in changes.items():
        parent, _, last = path.rpartition(".")
        holder = value_at(request, parent) if parent else request
        holder[last] = copy.deepcopy(value)
        if value is None:
            del holder[last]
    return request
