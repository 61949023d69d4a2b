"""The elastic kernel against the same equations in lean Python on SciPy, and how it scales with duration.

The case is Bulgakov's conveyor: 10 kg, 100 rpm, 10 simulated seconds.
"""

import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from clutchcalc.calculations.jam_simulation import CALCULATION as JAM
from tests import scripted_jam

REQUEST = dict(JAM.example) | {"duration_s": 10}
COMPARED_S = 0.2
"""Accuracy is the error in lift up to this time: the release and the first landings, before chaos takes over."""


def best_time(work: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeats))


def scripted_at_equal_accuracy() -> tuple[float, str]:
    """The time of SciPy's fastest method, at the loosest tolerance at which it is as accurate as the kernel."""
    short = REQUEST | {"duration_s": COMPARED_S}
    truth = scripted_jam.solve(short, "DOP853", 1e-12, until_release=False, dense_output=True)[0].sol
    series = JAM.run(JAM.parse(short)).series
    allowed = np.abs(np.array(series.lift_mm) / 1e3 - truth(series.time_s)[3]).max()
    print(f"kernel's error in lift over the first {COMPARED_S} s: {allowed * 1e6:.3g} µm")
    found = []
    for method in ("LSODA", "RK45", "DOP853"):
        for rtol in 10 ** -np.arange(3, 11, 0.5):
            solved = scripted_jam.solve(short, method, rtol, until_release=False)[0]
            if np.abs(solved.y[3] - truth(solved.t)[3]).max() <= allowed:
                seconds = best_time(partial(scripted_jam.solve, REQUEST, method, rtol, until_release=False), 2)
                print(f"{method} matches it at rtol {rtol:.1e}, and takes {seconds:.3f} s")
                found.append((seconds, method))
                break
    return min(found)


def long_run(duration: float) -> tuple[float, int]:
    """Seconds and peak bytes, with a motor that holds its speed so that each second is the same work."""
    drive = REQUEST["drive"] | {"motor": {"linear": {"no_load_speed_rpm": 105}}}
    run = partial(JAM.run, JAM.parse(REQUEST | {"duration_s": duration, "drive": drive}), direct=False)
    seconds = best_time(run, 2)
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def longest_stall() -> float:
    """The longest that this thread waits for the interpreter while another simulates."""
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(JAM.run, JAM.parse(REQUEST | {"duration_s": 600}), direct=False)
        longest = 0.0
        while not running.done():
            longest = max(longest, best_time(partial(time.sleep, 0.001), 1))
    return longest


def main() -> int:
    ours = best_time(partial(JAM.run, JAM.parse(REQUEST)), 30)
    theirs, method = scripted_at_equal_accuracy()
    print(f"the whole calculation takes {ours * 1e3:.1f} ms: {theirs / ours:.0f} times as fast as {method} (bar 20)")
    (short_s, short_bytes), (long_s, long_bytes) = long_run(360), long_run(3600)
    print(f"an hour takes {long_s:.2f} s: {long_s / short_s:.1f} times as long as six minutes (bar 12)")
    print(f"and peaks at {long_bytes / 1e6:.1f} MB: {long_bytes / short_bytes:.2f} times the memory (bar 1.2)")
    print(f"another thread waits at most {longest_stall() * 1e3:.0f} ms while a simulation runs")
    return int(theirs / ours < 20 or long_s / short_s > 12 or long_bytes / short_bytes > 1.2)


if __name__ == "__main__":
    sys.exit(main())
