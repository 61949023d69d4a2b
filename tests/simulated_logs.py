"""Torque logs with known trips, written without any of the code that finds them."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Log:
    time: np.ndarray
    torque: np.ndarray
    trips: list
    """The time and the signed peak of each."""
    running: float = 0

    def csv(self, head="Time (s),Torque (Nm)", scale=1):
        return (
            head + "\n" + "".join(f"{t:.5f},{x * scale:.4f}\n" for t, x in zip(self.time, self.torque, strict=True))
        ).encode()


def simulate(
    seed,
    peaks=(12,) * 8,
    *,
    rate=500,
    rise=1.0,
    rest=2.0,
    shape="ramp",
    noise=0.01,
    drift=0.0,
    ringing=0.0,
    ratchets=0,
    ratchet_period=0.06,
    ratchet_share=0.8,
    aborted=0,
    glitches=0,
    hum=0.0,
):
    """Noise, drift, ringing, ratcheting and hum are shares of the highest peak. `aborted` loadings end in no trip."""
    random, top = np.random.default_rng(seed), max(map(abs, peaks), default=10)
    parts, trips = [np.zeros(int(rest * rate / 2))], []
    for place, peak in enumerate(peaks):
        if place < aborted:
            hump = np.linspace(0, 0.7 * peak, int(rise * rate))
            parts += [hump, hump[::-1], np.zeros(int(rest * rate))]
        x = np.linspace(0, 1, int(rise * rate * random.uniform(0.8, 1.25)))
        loading = {
            "ramp": x,
            "kneed": np.minimum(3 * x, 0.85 + 0.15 * x),
            "rounded": np.sin(np.pi / 2 * x),
            "eased": x**2,
        }
        parts.append(peak * loading[shape])
        trips.append(((sum(map(len, parts)) - 1) / rate, peak))
        tooth = np.linspace(0, 1, int(ratchet_period * rate))
        parts += [peak * ratchet_share * random.uniform(0.9, 1.1) * tooth for _ in range(ratchets)]
        after = np.arange(1, max(int(rest * rate * random.uniform(0.8, 1.25)), 2)) / rate
        parts.append(peak * (np.exp(-after / 0.004) - ringing * np.exp(-after / 0.12) * np.sin(2 * np.pi * 18 * after)))
    torque = np.concatenate([*parts, np.zeros(5)]) if peaks else np.zeros(20 * rate)
    time = np.arange(len(torque)) / rate
    share = time / time[-1]
    torque = torque + top * (drift * (share + 0.3 * np.sin(5 * share)) + hum * np.sin(2 * np.pi * 50.3 * time))
    torque += random.normal(0, noise * top, len(torque))
    torque[random.integers(0, len(torque), glitches)] += top * random.choice([-1.5, 0.8, 2], glitches)
    return Log(time, torque, trips)


def working_machine(seed, events, *, rate=200, running=None, ripple=None, noise=None, sign=1):
    """A machine with a clutch that trips near 700 N·m. Each of `trips` is its time, peak, kind and rise.

    An event is a `jam`, a `slow_overload`, a `start` that trips, or a `stop`. After each, the machine starts again.
    """
    random = np.random.default_rng(seed)
    running = running or random.uniform(120, 480)
    ripple = random.uniform(0, 0.12) if ripple is None else ripple
    noise, frequency = noise or random.uniform(1, 9), random.uniform(0.7, 9)
    parts, trips = [], []

    def seconds(length):
        return np.arange(1, max(round(length * rate), 1) + 1) / rate

    def rippled(length):
        time = seconds(length) + sum(map(len, parts)) / rate
        return running * (1 + ripple * (np.sin(2 * np.pi * frequency * time) + 0.3 * np.sin(5.3 * frequency * time)))

    def trip(kind, loading, rise):
        parts.append(loading)
        peak = loading[-1]
        trips.append(((sum(map(len, parts)) - 1) / rate, peak, kind, rise))
        tooth = np.linspace(-0.2, 1, max(round(random.uniform(0.03, 0.3) * rate), 4))
        parts.extend(peak * random.uniform(0.6, 1.1) * tooth for _ in range(random.choice([0, 0, 3, 15])))
        after = seconds(random.uniform(1.2, 4))
        parts.append(-0.3 * peak * np.exp(-after / 0.08) * np.sin(2 * np.pi * 15 * after))

    def start():
        top, after = random.uniform(1.1 * running, 600), seconds(random.uniform(4, 10))
        swing = np.cos(2 * np.pi * random.choice([0, 6]) * after)
        parts.append(np.linspace(0, top, len(seconds(random.uniform(0.05, 0.6)))))
        parts.append(rippled(after[-1]) + (top - running) * np.exp(-after / 0.3) * swing * 0.9)

    parts.append(rippled(5))
    for kind in events:
        peak = random.normal(700, 15)
        if kind in ("stop", "start"):
            parts.append(running * np.exp(-seconds(3) / random.choice([0.01, 0.2])))
        if kind == "start":
            rise = len(seconds(random.uniform(0.05, 1))) / rate
            trip(kind, peak * seconds(rise) / rise, rise)
        elif kind != "stop":
            rise = len(seconds(10 ** random.uniform(*((-1.5, 0) if kind == "jam" else (0.6, 1.8))))) / rate
            loading = rippled(rise) + (peak - running) * seconds(rise) / rise
            loading = np.append(loading, np.linspace(loading[-1], 2 * peak, rate)) if loading.max() < peak else loading
            trip(kind, np.minimum(loading[: (loading >= peak).argmax() + 1], peak), rise)
        start()
    torque = np.concatenate(parts)
    return Log(np.arange(len(torque)) / rate, sign * torque + random.normal(0, noise, len(torque)), trips, running)
