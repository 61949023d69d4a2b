"""A branched machine against a SciPy script, unbranched ones against release 0.2.0, and ten times the elements.

Times are of the processor. What is compared takes turns, so that a slow spell of the computer falls on both.
"""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.jam import CONVEYOR, MACHINE, ROOT, best_time, machine_time
from tests import scripted_tree
from tests.dynamics.support import SCREW
from tests.machines import seeded

RELEASE = "82a8ac5"
BEATERS = json.loads((ROOT / "tests" / "cases" / "drives.json").read_bytes())[0]["request"]
TIMER = """
import json, sys, time
from clutchcalc.operations import find
for line in sys.stdin:
    name, given = json.loads(line)
    operation = find(name)
    request, started = operation.parse(given), time.thread_time()
    operation.run(request, direct=False)
    print(time.thread_time() - started, flush=True)
"""


def beaters() -> bool:
    """SciPy gets the fewest lumps and the loosest tolerance that keep its first peaks within 1 % of a fine mesh's.

    Neither has modal damping, and the clutch stays out once it has released.
    """

    def peaks(lumps: int, method: str, rtol: float) -> Any:
        return np.array(list(scripted_tree.solve(BEATERS, lumps, method, rtol).values()))

    truth, whole, found = peaks(48, "DOP853", 1e-6), BEATERS | {"duration_s": 2}, []
    for method in ("RK45", "DOP853", "LSODA"):
        for lumps, rtol in ((lumps, rtol) for lumps in (4, 8, 16, 32) for rtol in (1e-4, 1e-5)):
            if np.abs(peaks(lumps, method, rtol) / truth - 1).max() <= 0.01:
                script = partial(scripted_tree.solve, BEATERS | {"duration_s": 0.2}, lumps, method, rtol)
                found.append((best_time(script, 1), lumps, method, rtol))
                break
    _, lumps, method, rtol = min(found)
    theirs, ours = best_time(partial(scripted_tree.solve, whole, lumps, method, rtol), 1), machine_time(whole)
    print(f"The two beaters, 2 s: {method} with {lumps} lumps at rtol {rtol:.0e} takes {theirs:.1f} s")
    print(f"  the whole calculation takes {ours * 1e3:.0f} ms: {theirs / ours:.0f} times as fast (bar 50, goal 200)")
    return theirs / ours >= 50


def unbranched() -> bool:
    cases = {
        "the 6 m screw, 2 s": [(MACHINE.name, SCREW)],
        "the conveyor, 10 s": [("jam-simulation", CONVEYOR)],
        "the conveyor, 20 ms": [("jam-simulation", CONVEYOR | {"duration_s": 0.02})],
        "8 seeded machines": [(MACHINE.name, seeded.simulation(seed)) for seed in range(8)],
    }
    archive = subprocess.run(["git", "archive", RELEASE, "service"], cwd=ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        with _timer(Path(folder)) as released, _timer(ROOT) as present:
            ratios = {
                name: np.median([_time(present, runs) / _time(released, runs) for _ in range(30)])
                for name, runs in cases.items()
            }
    for name, ratio in ratios.items():
        print(f"Against release 0.2.0, {name}: {ratio:.2f} times the time (bar 1.15)")
    return max(ratios.values()) <= 1.15


def _timer(root: Path) -> subprocess.Popen[str]:
    command, env = [sys.executable, "-c", TIMER], os.environ | {"PYTHONPATH": str(root / "service")}
    return subprocess.Popen(command, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def _time(timer: subprocess.Popen[str], runs: list[tuple[str, Any]]) -> float:
    total = 0.0
    for run in runs:
        print(json.dumps(run), file=timer.stdin, flush=True)
        total += float(timer.stdout.readline())
    return total


def tenfold() -> bool:
    """The two beaters get ever more couplings and discs, in the drive and in the branch, that add up to the same."""

    def with_pairs(pairs: int) -> dict[str, Any]:
        parts = ({"coupling": {"stiffness_nm_per_rad": 1e5 * pairs}}, {"inertia": {"inertia_kg_m2": 0.02 / pairs}})
        added = [[{"name": f"{line} {index}", **parts[index % 2]} for index in range(2 * pairs)] for line in "ab"]
        machine, fork = BEATERS["machine"], "machine.driven.2.branch.elements"
        changes = {
            fork: added[0] + machine["driven"][2]["branch"]["elements"],
            "machine.drive": machine["drive"] + added[1],
        }
        return seeded.changed(BEATERS, changes | {"duration_s": 0.5})

    few, many = machine_time(with_pairs(1), 5), machine_time(with_pairs(27), 5)
    print(f"117 elements take {many / few:.1f} times as long as 13 (bar 30 for ten times as many)")
    return many / few <= 27


PARTS = {part.__name__: part for part in (beaters, unbranched, tenfold)}

if __name__ == "__main__":
    met = [PARTS[name]() for name in sys.argv[1:] or PARTS]
    sys.exit(not all(met))
