import numpy as np
import pytest

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.trip_trace import CALCULATION
from clutchcalc.operations import find
from tests.simulated_logs import Log, simulate, working_machine
from tests.support import run, warned

BOTH_WAYS = (12, -12, 12.5, 11.5, -11, -12.4, 12, -12)

LOGS = {
    "clean": {"noise": 0},
    "noisy": {"noise": 0.04},
    "negative": {"peaks": (-300,) * 5},
    "both directions": {"peaks": BOTH_WAYS, "ringing": 0.5},
    "several settings": {"peaks": (4, 4, 8, 8, 14, 14, 4), "ringing": 0.5, "noise": 0.004},
    "one trip": {"peaks": (12,), "ringing": 0.6, "ratchets": 5},
    "drift": {"drift": 0.3},
    "drift against the trips": {"drift": -0.3, "peaks": BOTH_WAYS},
    "ringing": {"ringing": 0.9},
    "ratcheting": {"ratchets": 25},
    "ratcheting above the trip": {"ratchets": 8, "ratchet_share": 1.2},
    "slow ratcheting": {"ratchets": 4, "ratchet_period": 0.3, "ratchet_share": 1, "rise": 0.3, "rest": 3},
    "no rests": {"rest": 0},
    "short rests": {"rest": 0.5, "ringing": 0.4, "drift": 0.1},
    "quick": {"rate": 5000, "rise": 0.1, "rest": 1.5, "ringing": 0.5, "ratchets": 6, "ratchet_period": 0.02},
    "slow": {"rate": 50, "rise": 8, "rest": 5, "drift": 0.1},
    "long rests": {"rest": 20, "rate": 200, "drift": 0.2},
    "knee": {"shape": "kneed"},
    "rounded": {"shape": "rounded"},
    "eased": {"shape": "eased", "drift": 0.1},
    "aborted loadings": {"aborted": 3},
    "glitches": {"glitches": 12},
    "hum": {"hum": 0.015},
    "everything": {
        "peaks": BOTH_WAYS,
        "noise": 0.02,
        "drift": 0.15,
        "ringing": 0.5,
        "ratchets": 10,
        "aborted": 1,
        "glitches": 4,
    },
}


def found(log, **more):
    return CALCULATION.run(CALCULATION.parse({"time_s": log.time.tolist(), "torque_nm": log.torque.tolist(), **more}))


def signed(result):
    return [trip.peak_torque_nm * (1 if trip.direction == "positive" else -1) for trip in result.trips]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", LOGS)
def test_every_trip_is_found_and_no_other(kind, seed):
    given = LOGS[kind]
    log = simulate(seed, **given)
    result, (times, peaks) = found(log), np.transpose(log.trips)
    late = given.get("rise", 1) * (0.15 if kind in ("knee", "rounded") else 0.03)
    assert [trip.time_s for trip in result.trips] == pytest.approx(times, abs=late)
    assert signed(result) == pytest.approx(
        peaks, abs=np.abs(peaks).max() * (0.008 + given.get("noise", 0.01) + given.get("hum", 0))
    )


@pytest.mark.parametrize("shape", ["ramp", "kneed", "rounded"])
def test_noise_does_not_raise_the_peaks(shape):
    """The highest sample would be too high by more than the noise, which is 0.24 N·m."""
    result = found(simulate(1, (12,) * 60, noise=0.02, shape=shape, rest=1))
    assert result.mean_peak_torque_nm == pytest.approx(12, abs=0.03)
    assert result.noise_nm == pytest.approx(0.24, rel=0.05)


@pytest.mark.parametrize("seed", range(3))
def test_a_log_with_no_trip_has_none(seed):
    noise = simulate(seed, ())
    share = noise.time / noise.time[-1]
    for torque in (
        noise.torque,
        np.zeros_like(share),
        noise.torque + 3 * share,
        np.convolve(noise.torque, np.hanning(30), "same"),
        noise.torque + 5 * np.sin(300 * share),
        noise.torque + 10 * np.maximum(1 - np.abs(8 * share - 4), 0),
    ):
        noise.torque = torque
        result = found(noise)
        assert (result.trips, result.verdict.status) == ([], "caution")


def test_what_is_not_counted_is_listed():
    log = simulate(1, (12, 12, 1.5, 12, 12), aborted=1, noise=0.003)
    end = np.searchsorted(log.time, log.trips[-1][0] - 0.1)
    log.time, log.torque = log.time[:end], log.torque[:end]
    result = found(log)
    assert [peak.reason for peak in result.rejected_peaks] == ["slow_release", "too_low", "cut_off"]
    assert (result.trip_count, warned(result)) == (3, {"peaks_not_counted"})
    assert found(log, min_peak_torque_nm=1, max_release_s=5).trip_count == 5


def test_a_pause_that_is_set_decides_what_is_ratcheting():
    log = simulate(1, (12, 12), ratchets=3, ratchet_period=0.2)
    assert [trip.later_peak_count for trip in found(log).trips] == [3, 3]
    assert found(log, min_pause_s=0.1).trip_count == 8


def test_a_running_torque_is_not_taken_off_in_silence():
    log = simulate(1)
    log.torque += 4
    assert "zero_offset" in warned(found(log))
    assert found(log, zero="logged").mean_peak_torque_nm == pytest.approx(16, abs=0.1)


def test_a_load_held_before_the_trip_is_not_the_zero():
    log = simulate(1, rise=0.5)
    for time, _ in log.trips:
        held = (log.time > time - 1.5) & (log.time < time)
        log.torque[held] += np.maximum(4 - np.convolve(log.torque, np.ones(9) / 9, "same")[held], 0)
    assert signed(found(log)) == pytest.approx([12] * 8, abs=0.2)


def test_stick_slip_on_the_way_up_is_no_trip():
    log = simulate(1)
    log.torque -= 1.3 * ((log.time % 0.1 < 0.03) & (log.torque > 2) & (log.torque < 9))
    assert signed(found(log)) == pytest.approx([12] * 8, abs=0.2)


def test_a_transducer_beyond_its_range_is_flagged():
    log = simulate(1)
    log.torque = np.minimum(log.torque, 10)
    assert "clipped" in warned(found(log))


@pytest.mark.parametrize(
    ("request_", "pointer"),
    [
        ({}, "/time_s"),
        ({"time_s": [0, 1]}, "/time_s"),
        ({"time_s": [0, 2, 1]}, "/time_s/2"),
        ({"time_s": [1, 1, 1]}, "/time_s/1"),
    ],
)
def test_bad_times_are_refused(request_, pointer):
    with pytest.raises(Refusal) as caught:
        CALCULATION.run(CALCULATION.parse({"torque_nm": [0, 1, 0]} | request_))
    assert caught.value.faults[0].pointer == pointer


def test_any_short_log_gives_a_result():
    random = np.random.default_rng(1)
    for _ in range(300):
        torque = random.choice([0, 0, 1, -1, 5, 1e8, 1e-300], random.integers(3, 120)) * random.choice([1, 0.5], 1)
        CALCULATION.run(CALCULATION.parse({"torque_nm": torque.tolist(), "sample_rate_hz": 10})).to_json()


def test_the_peaks_go_on_to_the_statistics():
    step, *_ = CALCULATION.next_steps(found(simulate(1, BOTH_WAYS)))
    series = run(step.operation, step.request).series
    assert [(item.name, item.count) for item in series] == [("Positive peaks", 4), ("Negative peaks", 4)]


def assert_told_rightly(seed):
    events = np.random.default_rng(seed).permutation(["jam", "jam", "slow_overload", "start", "stop"])[: 2 + seed % 4]
    log = working_machine(seed, events, sign=(-1) ** seed)
    result, (times, peaks, kinds, rises) = found(log), zip(*log.trips, strict=True)
    assert tuple(trip.kind for trip in result.trips) == kinds
    assert [trip.time_s for trip in result.trips] == pytest.approx(times, abs=0.6)
    assert [trip.peak_torque_nm for trip in result.trips] == pytest.approx(peaks, abs=5 + 3 * result.noise_nm)
    for trip, rise in zip(result.trips, rises, strict=True):
        assert trip.rise_time_s == pytest.approx(rise, rel=0.45)
        assert trip.running_torque_nm == (None if trip.kind == "start" else pytest.approx(log.running, rel=0.06))


@pytest.mark.parametrize("seed", range(24))
def test_each_trip_of_a_working_machine_is_found_and_told(seed):
    assert_told_rightly(seed)


@pytest.mark.parametrize("seed", range(8))
def test_a_machines_ordinary_starts_and_stops_are_no_trips(seed):
    assert found(working_machine(seed, ["stop"] * 3)).trips == []


def test_a_jam_goes_on_to_an_event_that_rises_as_fast():
    log = working_machine(3, ["slow_overload", "jam"], running=300, ripple=0.02, noise=2)
    steps = {step.operation: step for step in CALCULATION.next_steps(found(log))}
    request, study = steps["machine-protection"].request, find("machine-protection")
    (event,), (_, peak, _, rise) = study.parse(request | study.example).events, log.trips[1]
    assert event.overload.added_torque_nm / event.overload.rise_time_s == pytest.approx((peak - 300) / rise, rel=0.1)
    assert request["machine"] == {"load": {"torque_nm": pytest.approx(300, rel=0.02)}}
    assert steps["clutch-setting"].request["peak_torques_nm"][0] == pytest.approx(log.trips[0][1], rel=0.01)


@pytest.mark.parametrize(
    ("corners", "kind"),
    [
        ([(0, 0), (2, 0), (3, 690), (7, 700), (7.01, 0), (9, 0)], None),
        ([(0, 0), (2, 0), (3, 650), (7, 650), (7.5, 700), (7.51, 0), (9, 0)], None),
        ([(0, 300), (5, 300), (5.3, 700), (5.31, 0), (5.4, 0), (5.5, 300), (9, 300)], "jam"),
        ([(0, 300), (5, 300), (5.3, 700), (5.31, 60), (7, 60), (7.2, 420), (7.5, 300), (9, 300)], "jam"),
        ([(0, 50), (5, 50), (5.3, 700), (5.31, 0), (7, 0), (7.2, 200), (7.5, 50), (9, 50)], "jam"),
    ],
    ids=["held on a bench", "held and raised", "engages again", "drags", "runs light"],
)
def test_neither_a_held_load_nor_a_running_torque_spoils_a_peak(corners, kind):
    time = np.arange(27 * 200) / 200
    torque = np.interp(time % 9, *zip(*corners, strict=True)) + np.random.default_rng(1).normal(0, 2, len(time))
    trips = found(Log(time, torque, [])).trips
    assert [(trip.peak_torque_nm, trip.kind) for trip in trips] == [(pytest.approx(700, abs=5), kind)] * 3


@pytest.mark.parametrize(("rise", "duration", "kind"), [(0.5, 1, "jam"), (8, 4.5, "slow_overload")])
def test_a_log_from_the_machine_simulation_is_told_rightly(rise, duration, kind):
    simulation, event = find("machine-simulation"), {"overload": {"added_torque_nm": 900, "rise_time_s": rise}}
    request = simulation.parse(simulation.example | {"event": event, "duration_s": duration})
    series, time = simulation.run(request, direct=False).series, np.arange(-5, duration, 0.002)
    torque = np.interp(time, series.time_s, series.elements[-2].torque_nm)
    (trip,) = found(Log(time, torque + np.random.default_rng(1).normal(0, 4, len(time)), [])).trips
    assert (trip.kind, trip.running_torque_nm) == (kind, pytest.approx(request.machine.load.torque_nm, rel=0.02))
    assert (trip.peak_torque_nm - trip.running_torque_nm) / trip.rise_time_s == pytest.approx(900 / rise, rel=0.15)
