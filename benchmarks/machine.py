"""The auger's protection studies against one SciPy script of its jam, and on two workers against one.

The script knows only fixed balls in sharp seats, so its clutch is of that kind, with the first design's sizes, masses
and spring.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from benchmarks.workers import job_seconds
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.machine_simulation import CALCULATION as SIMULATION
from clutchcalc.calculations.parts.clutch import Clutch, clutch_of
from clutchcalc.studies.machine_protection.study import STUDY
from clutchcalc.studies.protection_options.study import STUDY as OPTIONS
from tests import scripted_machine

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def scripted_request(clutch: Clutch) -> dict[str, Any]:
    """Two seconds of the auger's jam, with the motor running on."""
    model = clutch_of(clutch, Findings())
    fields = clutch.model_dump(exclude_none=True)
    spring = {"spring_force_n": model.spring.seated_force, "spring_rate_n_per_mm": model.spring.rate / 1e3}
    event = {"jam": {"element": "screw", "position_mm": 3000}}
    return {"machine": STUDY.example["machine"], "clutch": fields | spring, "event": event, "duration_s": 2}


def against_the_script() -> bool:
    SIMULATION.run(SIMULATION.parse(SIMULATION.example))  # Loads the compiled kernel.
    whole, result = timed(partial(STUDY.run, STUDY.parse(STUDY.example)))
    script, _ = timed(partial(scripted_machine.solve, scripted_request(result.designs[0].clutch), 30, rtol=1e-5))
    print(f"The study takes {whole:.1f} s and the script {script:.1f} s: {whole / script:.2f} scripts (bar 0.5)")
    options, _ = timed(partial(OPTIONS.run, OPTIONS.parse(OPTIONS.example), direct=False))
    print(f"The options take {options:.1f} s: {options / script:.2f} scripts (bar 1.5, goal 0.2)")
    return whole / script <= 0.5 and options / script <= 1.5


def on_two_workers() -> bool:
    request = dict(STUDY.example)
    (one, alone), (two, shared) = (job_seconds(STUDY.name, request, request, count, tries=5) for count in (1, 2))
    print(f"As a job it takes {one:.1f} s on one worker and {two:.1f} s on two: ratio {one / two:.2f} (bar 1.7)")
    print(f"The two results are {'identical' if alone == shared else 'different'}")
    return one / two >= 1.7 and alone == shared


if __name__ == "__main__":
    sys.exit(not all([against_the_script(), on_two_workers()]))
