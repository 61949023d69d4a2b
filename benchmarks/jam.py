"""The kernel against the same equations in lean Python on SciPy and against version 0.1, and how it scales.

Times are of the processor, and the best of several tries.
"""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np

from clutchcalc.operations import find
from tests import scripted_jam, scripted_machine
from tests.dynamics.support import SCREW

JAM, MACHINE = find("jam-simulation"), find("machine-simulation")
ROOT, RELEASE = Path(__file__).parents[1], "7d59ab2"
CONVEYOR = dict(JAM.example) | {"duration_s": 10}
"""Bulgakov's: 10 kg, 100 rpm."""
COMPARED_S = 0.2
"""The conveyor's accuracy is its error in lift up to this time: the first landings, before chaos takes over."""
SWEEP = {
    "base": {"jam_simulation": dict(JAM.example) | {"duration_s": 0.02}},
    "vary": [{"field": "clutch.spring_force_n", "start": 180, "stop": 260, "steps": 50}],
    "outputs": ["first_release.peak_load_torque_nm"],
}
SWEEPER = """
import json, sys, time
from clutchcalc.operations import find
sweep = find("sweep")
request = sweep.parse(json.loads(sys.argv[1]))
for _ in sys.stdin:
    started = time.thread_time()
    sweep.run(request)
    print(time.thread_time() - started, flush=True)
"""


def best_time(work: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(work, timer=time.thread_time, number=1, repeat=repeats))


def machine_time(request: dict[str, Any], repeats: int = 10) -> float:
    return best_time(partial(MACHINE.run, MACHINE.parse(request), direct=False), repeats)


def conveyor() -> bool:
    """Against SciPy's fastest method, at the loosest tolerance at which it is as accurate as the kernel."""
    short = CONVEYOR | {"duration_s": COMPARED_S}
    truth = scripted_jam.solve(short, "DOP853", 1e-12, until_release=False, dense_output=True)[0].sol
    series = JAM.run(JAM.parse(short)).series
    allowed = np.abs(np.array(series.lift_mm) / 1e3 - truth(series.time_s)[3]).max()
    found = []
    for method in ("LSODA", "RK45", "DOP853"):
        for rtol in 10 ** -np.arange(3, 11, 0.5):
            solved = scripted_jam.solve(short, method, rtol, until_release=False)[0]
            if np.abs(solved.y[3] - truth(solved.t)[3]).max() <= allowed:
                script = partial(scripted_jam.solve, CONVEYOR, method, rtol, until_release=False)
                found.append((best_time(script, 2), f"{method} at rtol {rtol:.1e}", script))
                break
    (_, method, script), calculate = min(found), partial(JAM.run, JAM.parse(CONVEYOR))
    # They take turns, so that a slow spell of the machine falls on both.
    rounds = [
        (best_time(script, 1), best_time(calculate, 10), best_time(partial(calculate, brief=True), 10))
        for _ in range(10)
    ]
    theirs, ours, brief = np.min(rounds, axis=0)
    print(f"Bulgakov's conveyor, 10 s, within {allowed * 1e6:.2g} µm: {method} takes {theirs:.2f} s")
    print(f"  the whole calculation takes {ours * 1e3:.1f} ms: {theirs / ours:.0f} times as fast (bar 100, goal 300)")
    print(f"  without its series and events, {brief * 1e3:.1f} ms: {theirs / brief:.0f} times")
    return theirs / ours >= 100


def screw() -> bool:
    """SciPy gets the fewest lumps and the loosest tolerance that keep its design peaks within 1 % of a fine mesh's."""
    truth = scripted_machine.solve(SCREW, lumps=100, rtol=1e-7, until_release=True).first_release
    result = MACHINE.run(MACHINE.parse(SCREW))
    error = np.abs([element.first_release_torque_nm for element in result.elements] / truth - 1).max()
    found = []
    for method in ("LSODA", "RK45", "DOP853"):
        for lumps, rtol in ((lumps, rtol) for lumps in (8, 12, 16, 24, 32, 48, 64) for rtol in (1e-4, 1e-5, 1e-6)):
            peaks = scripted_machine.solve(SCREW, lumps, method, rtol, until_release=True).first_release
            if np.abs(peaks / truth - 1).max() <= max(error, 0.01):
                seconds = best_time(partial(scripted_machine.solve, SCREW, lumps, method, rtol), 1)
                found.append((seconds, f"{method} with {lumps} lumps at rtol {rtol:.0e}"))
                break
    (theirs, method), ours = min(found), machine_time(SCREW)
    print(f"The 6 m screw, 2 s, within {100 * error:.2f} %: {method} takes {theirs:.2f} s")
    print(f"  the whole calculation takes {ours * 1e3:.1f} ms: {theirs / ours:.0f} times as fast (bar 50, goal 200)")
    return theirs / ours >= 50


def short_runs() -> bool:
    """The two versions take turns at the same sweep, each in a process of its own."""
    archive = subprocess.run(["git", "archive", RELEASE, "service"], cwd=ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        with _sweeper(Path(folder)) as released, _sweeper(ROOT) as present:
            rounds = [(_sweep_time(released), _sweep_time(present)) for _ in range(20)]
    theirs, ours = np.min(rounds, axis=0) / SWEEP["vary"][0]["steps"]
    print(f"A run of 20 ms in a sweep takes {ours * 1e3:.2f} ms, and {theirs * 1e3:.2f} ms in version 0.1:")
    print(f"  {theirs / ours:.1f} times as fast (bar 3)")
    return theirs / ours >= 3


def _sweeper(root: Path) -> subprocess.Popen[str]:
    command, env = [sys.executable, "-c", SWEEPER, json.dumps(SWEEP)], {"PYTHONPATH": str(root / "service")}
    return subprocess.Popen(command, env=os.environ | env, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def _sweep_time(sweeper: subprocess.Popen[str]) -> float:
    print(file=sweeper.stdin, flush=True)
    return float(sweeper.stdout.readline())


def duration() -> bool:
    """With a motor that holds its speed, so that each second is the same work."""
    drive, figures = CONVEYOR["drive"] | {"motor": {"linear": {"no_load_speed_rpm": 105}}}, []
    for seconds in (360, 3600):
        run = partial(JAM.run, JAM.parse(CONVEYOR | {"duration_s": seconds, "drive": drive}), direct=False)
        taken = best_time(run, 2)
        tracemalloc.start()
        run()
        figures.append((taken, tracemalloc.get_traced_memory()[1]))
        tracemalloc.stop()
    (hour, peak), (longer, larger) = figures[1], np.divide(figures[1], figures[0])
    print(f"An hour takes {hour:.2f} s: {longer:.1f} times as long as six minutes (bar 12)")
    print(f"  and peaks at {peak / 1e6:.1f} MB: {larger:.2f} times the memory (bar 1.2)")
    return longer <= 12 and larger <= 1.2


def elements() -> bool:
    """The screw's drive shaft is cut into ever more couplings and discs, with the same stiffness and inertia."""

    def cut_into(pairs: int) -> dict[str, Any]:
        parts = ({"coupling": {"stiffness_nm_per_rad": 1600 * pairs}}, {"inertia": {"inertia_kg_m2": 0.02 / pairs}})
        drive = [{"name": f"part {index}", **parts[index % 2]} for index in range(2 * pairs)]
        return SCREW | {"machine": SCREW["machine"] | {"drive": drive}}

    few, many = machine_time(cut_into(2)), machine_time(cut_into(10))
    stub = {"name": "stub", "shaft": {"outer_diameter_mm": 40, "length_mm": 50}}
    plain, sides = machine_time(SCREW), {"drive": [*SCREW["machine"]["drive"], stub]}
    sides["driven"] = [stub, *SCREW["machine"]["driven"]]
    stubbed = max(machine_time(SCREW | {"machine": SCREW["machine"] | {side: line}}) for side, line in sides.items())
    print(f"21 elements take {many / few:.1f} times as long as 5 (bar 4.2)")
    print(f"A 50 mm stub shaft makes the screw take {stubbed / plain:.2f} times as long (bar 2)")
    return many / few <= 4.2 and stubbed / plain < 2


def stalls() -> bool:
    """The longest that this thread waits for the interpreter while another simulates."""
    with ThreadPoolExecutor(1) as pool:
        running, longest = pool.submit(JAM.run, JAM.parse(CONVEYOR | {"duration_s": 600}), direct=False), 0.0
        while not running.done():
            longest = max(longest, timeit.timeit(partial(time.sleep, 0.001), number=1))
    print(f"Another thread waits at most {longest * 1e3:.0f} ms while a simulation runs")
    return True


PARTS = {part.__name__: part for part in (conveyor, screw, short_runs, duration, elements, stalls)}


def main(*names: str) -> int:
    """Run the named parts, or all."""
    missed = [name for name in names or PARTS if not PARTS[name]()]
    if missed:
        print(f"Below the bar: {', '.join(missed)}")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
