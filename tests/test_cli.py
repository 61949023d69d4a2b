import io
import json
import subprocess
import sys

import pytest

from clutchcalc import __version__
from clutchcalc.cli import main
from tests.support import example


def clutchcalc(*arguments, stdin=b""):
    command = [sys.executable, "-m", "clutchcalc", *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, timeout=300, check=False)


@pytest.mark.parametrize(("name", "encoding"), [("ball-detent", "utf-16"), ("jam-simulation", "utf-8-sig")])
def test_an_example_runs_to_the_result_that_the_service_gives(client, tmp_path, name, encoding):
    request = clutchcalc("example", name).stdout.decode()
    (tmp_path / "request.json").write_text(request, encoding)  # as Windows PowerShell's > and Notepad save it
    ran = clutchcalc("run", name, tmp_path / "request.json")
    assert json.loads(ran.stdout) == client.post(f"/v1/calculations/{name}", json=json.loads(request)).json()


def test_the_version_is_printed():
    assert clutchcalc("--version").stdout.decode().split() == ["clutchcalc", __version__]


def test_a_series_is_printed_as_csv():
    ran = clutchcalc("run", "torque-curve", "-", "--csv", stdin=json.dumps(example("torque-curve")).encode())
    assert ran.stdout.splitlines()[0] == b"slip_angle_deg,travel_mm,lift_mm,contact_angle_deg,torque_nm"


@pytest.mark.parametrize(
    ("arguments", "stdin", "said"),
    [
        (["example", "ball-detnet"], b"", b"nearest name is ball-detent"),
        (["run", "ball-detent", "no-such-file.json"], b"", b"Cannot read no-such-file.json"),
        (["run", "ball-detent", "-"], b"{", b"line 1, column 2"),
        (["run", "ball-detent", "-"], b"{}", b"/flank_angle_deg: This field is required"),
    ],
)
def test_a_mistake_is_named_without_a_traceback(arguments, stdin, said, monkeypatch, capsysbinary):
    monkeypatch.setattr(sys, "argv", ["clutchcalc", *arguments])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
    with pytest.raises(SystemExit) as stopped:
        main()
    printed = capsysbinary.readouterr()
    assert (stopped.value.code, printed.out) == (1, b"")
    assert said in printed.err
