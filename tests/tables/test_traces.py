from itertools import zip_longest

import pytest

from clutchcalc.tables.traces import TraceOptions, read_trace
from tests.simulated_logs import simulate
from tests.tables.support import as_bytes, refused, xlsx

LOG = simulate(1, (12, -11, 13), rate=200, ringing=0.4, drift=0.05, noise=0.003)


def trace(file, **options):
    return read_trace(as_bytes(file), TraceOptions(**options)).run()


def text(head, row):
    """`row` is a template of the seconds, the torque, the sample's index and the milliseconds."""
    samples = enumerate(zip(LOG.time, LOG.torque, strict=True))
    return head + "\n" + "".join(row.format(t, x, index, round(1000 * t)) + "\n" for index, (t, x) in samples)


def beside(*details):
    lines = text("", ",{:.3f},{:.3f},").split()
    return "".join(f"{left},{line}\n" for left, line in zip_longest(details, lines, fillvalue=","))


TWINCAT = "Name\tRig\n\nName\tShaft\nData-Type\tREAL64\nSampleTime[ms]\t5\nUnit\tNm (Torque)\nUnit Offset\t0"
TWO_CHANNELS = "Name\tSpeed\tName\tTorque\nSampleTime[ms]\t5\tSampleTime[ms]\t5\nOffset\t0\tOffset\t0"
LABVIEW = (
    "LabVIEW Measurement\t\n***End_of_Header***\t\nChannels\t1\nY_Unit_Label\tNm\nDelta_X\t0.005\n***End_of_Header***\t"
)

FILES = {
    "plain": (LOG.csv(), {}),
    "pound inches": (LOG.csv("t,Torque (lbf·in)", 1 / 0.112984829), {}),
    "volts": (LOG.csv("Time (s),Torque (V)", 0.2), {"torque_scale": 5}),
    "no header": (text("", "{:.3f} {:.3f}"), {}),
    "symbols": (text("t,T", "{:.3f},{:.3f}"), {}),
    "decimal commas": (text("Zeit;Drehmoment;Winkel\ns;Nm;°", "{:.3f};{:.3f};{}").replace(".", ","), {}),
    "milliseconds": (text("Sample,time_ms,torque_nm", "{2},{3},{1:.3f}"), {}),
    "serial monitor": (text("", "t={3}ms T={1:.3f}Nm"), {}),
    "clock": (text("Date,Time,Torque", "2026-02-03,09:15:{:06.3f},{:.3f}"), {}),
    "rounded times": (text("Time (s),Torque", "{:.2f},{:.3f}"), {}),
    "rate in a note": (text("Sample rate: 200 Hz\nTorque", "{1:.3f}"), {}),
    "rate as an option": (text("Sample,Torque", "{2},{1:.3f}"), {"sample_rate_hz": 200}),
    "labview": (text(f"{LABVIEW}\nX_Value\tUntitled\tComment", "\t{1:.4f}"), {}),
    "properties of a channel": (text(f"{TWINCAT}\n", "{3}\t{1:.3f}"), {}),
    "properties of two channels": (text(TWO_CHANNELS, "{3}\t1450\t{3}\t{1:.3f}"), {}),
    "increment beside the header": (
        text("X,CH1,Start,Increment,\nSequence,Volt,0.0e+00,5.0e-03,", "{2},{1:.3e},"),
        {"torque_scale": 1},
    ),
    "details beside the samples": (beside("Record Length,2000", "Source,CH1", "Vertical Units,V"), {"torque_scale": 1}),
    "the signal's unit in a note": (text("Vertical Units,V\nTIME,CH1", "{:.3f},{:.3f}"), {"torque_scale": 1}),
    "a clock and its milliseconds": (
        "No.,Date&Time,ms,CH1\nNO.,Time,ms,Nm\n"
        + "".join(
            f"{n + 1},2026/02/03 08:15:{n // 200:02},{n % 200 * 5},{'+-'[int(x < 0)]} {abs(x):.3f}\n"
            for n, x in enumerate(LOG.torque)
        ),
        {},
    ),
    "a state beside the torque": (
        "time_s,Step name,torque_nm\n"
        + "".join(
            f"{t},{'torque rising' if x > 3 else 'idle'},{x:.3f}\n" for t, x in zip(LOG.time, LOG.torque, strict=True)
        ),
        {},
    ),
    "an increment in the header": (text("CH1V,t0 = 0.0e+00s, tInc = 5.0e-03,", "{1:.3e},,"), {"torque_scale": 1}),
    "nanoseconds": (text("time_ns,torque_nm", "{3}000000,{1:.3f}"), {}),
    "a command": (text("Time (s),Torque demand (Nm),Load cell (Nm)", "{0:.3f},{2},{1:.3f}"), {}),
    "a signal in each row": (text("Time (s),Tag,Value,Unit", "{0:.3f},Speed,1450,rpm\n{0:.3f},Torque,{1:.3f},Nm"), {}),
    "a chosen signal": (text("time_s,what,value", "{0:.3f},A,{1:.3f}\n{0:.3f},B,12"), {"signal": "a"}),
    **{
        note: (text(f"{note}\nTorque (Nm)", "{1:.3f}"), {})
        for note in (
            "Samples per second: 200",
            "# Logged at 0.2 kHz, filter 50 Hz",
            "Sampling rate [Hz]: 200",
            "Rig 2 (200 samples/s)",
            "Sampling interval: 5 ms",
            "dt = 0.005",
            "Sample rate,200,Hz",
        )
    },
    "workbook": (xlsx(["Time (s)", "Torque (Nm)"], *zip(LOG.time, LOG.torque, strict=True)), {}),
}


@pytest.mark.parametrize("kind", FILES)
def test_each_form_of_a_log_gives_its_trips(kind):
    trips = trace(FILES[kind][0], **FILES[kind][1]).trips
    assert [trip.time_s for trip in trips] == pytest.approx([time for time, _ in LOG.trips], abs=0.011)
    assert [trip.peak_torque_nm for trip in trips] == pytest.approx([12, 11, 13], abs=0.08)


@pytest.mark.parametrize(
    ("file", "option"),
    [
        (text("Torque", "{1:.3f}"), "sample_rate_hz"),
        (text("", "{2}\t{1:.4f}"), "sample_rate_hz"),
        (text("Time,Torque", "{3},{1:.3f}"), "time_unit"),
        (LOG.csv("Time (s),Torque (V)"), "torque_unit"),
        (text("Time (s),Torque in,Torque out", "{0:.3f},{1:.3f},{1:.3f}"), "torque_column"),
        *(
            (LOG.csv(f"Time (s),{heading}"), "torque_unit")
            for heading in (
                "Torque [‰]",
                "Torque %",
                "Torque per mille",
                "Relative torque",
                "Torque (p.u.)",
                "Torque, %",
            )
        ),
        *(
            (LOG.csv(f"{note}\nTime (s),Torque"), "torque_unit")
            for note in ("Values in %", "Torque as 0.1 % of rated", "Unit: ‰", "ScaleFactor: 0.1")
        ),
        (LOG.csv("Time,Torque\ns,‰"), "torque_unit"),
        (beside("Record Length,2000", "Source,CH1", "Vertical Units,V"), "torque_unit"),
        (text("Time (s),Torque setpoint (Nm),Bridge (V)", "{0:.3f},{1:.3f},{1:.3f}"), "torque_column"),
        (text("Time (s),Motor torque (Nm),Load torque (Nm)", "{0:.3f},{1:.3f},{1:.3f}"), "torque_column"),
        (text("time_s,what,value", "{0:.3f},A,{1:.3f}\n{0:.3f},B,12"), "signal"),
        (text("Time (s),Torque limit (Nm),CH1", "{0:.3f},{2},{1:.3f}"), "torque_column"),
        (text("time_s,axis,torque_nm", "{0:.3f},1,{1:.3f}\n{0:.3f},2,12"), "signal"),
        (text("time_s,channel,value", "{0:.3f},1,{1:.3f}\n{0:.3f},2,12"), "signal"),
        (text("Time,Torque", "17700000{3:05}000000,{1:.3f}"), "time_unit"),
        (text("Sample rate: 1.000 Hz\nTorque", "{1:.3f}"), "sample_rate_hz"),
        (text("Filter: 50 Hz\nTorque", "{1:.3f}"), "sample_rate_hz"),
    ],
    ids=lambda value: value[:40],
)
def test_what_the_log_does_not_say_is_asked(file, option):
    assert refused(file, trace).faults[0].pointer == f"/{option}"


def test_a_bad_sample_or_a_second_recording_is_refused_by_its_row():
    lines = LOG.csv().decode().splitlines()
    assert "Row 1501" in refused("\n".join([*lines[:1500], "7.495,NaN", *lines[1501:]]), trace).detail
    assert f"Row {len(lines) + 1}" in refused("\n".join(lines + lines[1:]), trace).detail


def test_the_route_that_the_statistics_point_to_finds_the_trips(client):
    def post(route):
        return client.post(route, content=LOG.csv(), headers={"Content-Type": "text/csv"}).json()

    route = "/v1/calculations/trip-trace/csv"
    assert route in post("/v1/calculations/bench-statistics/csv")["detail"]
    assert (post(route)["trip_count"], post(route)["file"]["row_count"]) == (3, len(LOG.time))
