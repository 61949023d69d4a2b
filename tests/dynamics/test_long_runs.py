"""Slices, checkpoints and work budgets."""

import json

import pytest

from clutchcalc.calculations.core.findings import no_tick
from clutchcalc.calculations.jam_simulation import CALCULATION
from clutchcalc.calculations.simulation import runs
from tests.support import example, refusal

NAME = "jam-simulation"


def sliced(request):
    """The result of a job whose every checkpoint goes through JSON, and those checkpoints' sizes."""
    checkpoint, sizes, done = None, [], False
    while not done:
        piece = CALCULATION.job.advance(request, checkpoint, no_tick)
        stored = json.dumps(piece.checkpoint, allow_nan=False)
        checkpoint, done = json.loads(stored), piece.done
        sizes.append(len(stored))
    return CALCULATION.job.finish(request, checkpoint), sizes


@pytest.mark.parametrize(
    "changes",
    [
        {"duration_s": 3, "clutch__friction": 0.1},
        {
            "model": "rigid",
            "load__inertia_kg_m2": 0.05,
            "load__overload": {"ramp": {"added_torque_nm": 9, "rise_time_s": 0.5}},
        },
    ],
)
def test_a_run_is_the_same_to_the_last_bit_wherever_it_is_paused(monkeypatch, changes):
    request = CALCULATION.parse(example(NAME, **changes))
    whole = CALCULATION.run(request)
    monkeypatch.setattr(runs, "TICK_WORK", 1 + whole.steps // 500)
    result, sizes = sliced(request)
    assert len(sizes) > 10
    assert result.to_json() == whole.to_json()


def test_a_checkpoint_does_not_grow_with_the_duration():
    motor = {"linear": {"no_load_speed_rpm": 105}}
    short, long = (sliced(CALCULATION.parse(example(NAME, duration_s=time, drive__motor=motor))) for time in (30, 300))
    assert long[0].steps == pytest.approx(10 * short[0].steps, rel=0.2)
    assert max(long[1]) < 1.2 * max(short[1])


def test_progress_is_reported_and_can_stop_the_run():
    class Stop(BaseException):
        pass

    seen = []

    def tick(progress):
        seen.append(progress)
        if len(seen) == 2:
            raise Stop

    with pytest.raises(Stop):
        CALCULATION.run(CALCULATION.parse(example(NAME, duration_s=3600)), direct=False, tick=tick)
    assert 0 < seen[0] < seen[1] < 1


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"duration_s": 10.5}, "use_job"),
        ({"duration_s": 10, "load__stiffness_nm_per_rad": 1e10, "load__half_inertia_kg_m2": 1e-4}, "use_job"),
        ({"duration_s": 10, "load__half_inertia_kg_m2": 1e-9, "load__damping_nm_s_per_rad": 1e6}, "too_stiff"),
    ],
)
def test_too_much_work_gets_a_clear_answer(changes, code):
    refused = refusal(NAME, **changes)
    assert refused.code == code
    assert ("/v1/calculations/jam-simulation/jobs" in refused.detail) == (code == "use_job")
