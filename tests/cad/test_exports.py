"""The export routes and the command."""

import io
import json
import sys
import tempfile
import zipfile

import ezdxf
import pytest
from pypdf import PdfReader

from clutchcalc.cad import step
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.commands.export import export
from tests.cad.clutches import need_kernel
from tests.support import example

ROUTE = "/v1/calculations/clutch-assembly/export"
REQUEST = example("clutch-assembly")


@pytest.fixture
def no_kernel(monkeypatch):
    monkeypatch.setattr(step, "kernel_is_installed", lambda: False)


def test_a_step_file_with_named_parts(client):
    need_kernel()
    response = client.post(ROUTE, params={"format": "step"}, json=REQUEST)
    assert response.headers["content-disposition"] == 'attachment; filename="clutch-assembly.step"'
    assert response.text.startswith("ISO-10303-21;")
    assert all(f"PRODUCT('{name}'" in response.text for name in ("Torque limiter", "Hub", "Flange", "Disc spring"))


def test_without_the_kernel_step_says_how_to_install_it_and_the_rest_works(client, no_kernel):
    response = client.post(ROUTE, params={"format": "step"}, json=REQUEST)
    assert (response.status_code, response.json()["code"]) == (501, "cad_unavailable")
    assert "pip install 'clutchcalc[cad]'" in response.json()["detail"]
    archive = zipfile.ZipFile(io.BytesIO(client.post(ROUTE, params={"format": "zip"}, json=REQUEST).content))
    assert [name.rpartition(".")[2] for name in archive.namelist()] == ["pdf", "dxf", "txt", "txt", "csv", "csv"]
    assert b"clutchcalc[cad]" in archive.read("no-step-file.txt")
    assert archive.read("clutch-drawings.pdf") == client.post(ROUTE, json=REQUEST).content


@pytest.mark.parametrize(
    ("code", "status", "words"),
    [
        ("import os; os._exit(139)", 422, "could not build"),
        ("import time; time.sleep(30)", 422, "took more than"),
        ("raise SystemExit(3)", 501, "libgl1"),
    ],
)
def test_a_crash_or_a_hang_in_the_kernel_costs_one_request(client, monkeypatch, code, status, words):
    monkeypatch.setattr(step, "kernel_is_installed", lambda: True)
    monkeypatch.setattr(step, "COMMAND", (sys.executable, "-c", code))
    monkeypatch.setattr(step, "TIME_LIMIT_S", 0.5 if "sleep" in code else 30)
    response = client.post(ROUTE, params={"format": "step"}, json=REQUEST)
    assert response.status_code == status
    assert words in response.json()["detail"]
    assert client.post(ROUTE, params={"format": "csv"}, json=REQUEST).status_code == 200


def test_bad_requests_are_refused_as_the_calculation_refuses_them(client):
    assert client.post(ROUTE, json=REQUEST | {"bore_diameter_mm": 70}).json()["code"] == "bore_too_large"
    for query in ({"format": "iges"}, {"unit": "us"}):
        assert client.post(ROUTE, params=query, json=REQUEST).status_code == 422


def test_a_track_goes_out_as_dxf_and_comes_back_on_the_track_route(client):
    request = example("torque-curve")
    file = client.post("/v1/calculations/torque-curve/export", json=request)
    assert file.headers["content-type"] == "image/vnd.dxf"
    polyline = client.post("/v1/tracks/csv", content=file.content, headers={"content-type": "application/octet-stream"})
    again = {"clutch": request["clutch"] | {"track": {"polyline": polyline.json()}}}
    first, second = (client.post("/v1/calculations/torque-curve", json=body).json() for body in (request, again))
    assert second["peak_torque_nm"] == pytest.approx(first["peak_torque_nm"], rel=1e-6)


def test_the_title_block_takes_any_text_and_placeholders_are_stamped(client):
    query = {"project": "Шнек $1$ " * 20, "part_number": "<b>&%%c", "placeholder": ["/bore_diameter_mm", "/clutch"]}
    for page in PdfReader(io.BytesIO(client.post(ROUTE, params=query, json=REQUEST).content)).pages:
        assert "NOT FOR MANUFACTURE" in page.extract_text()
        assert "Part number: <b>&%%c" in page.extract_text()
    document = ezdxf.read(io.StringIO(client.post(ROUTE, params=query | {"format": "dxf"}, json=REQUEST).text))
    texts = [text.plain_text() for text in document.modelspace().query("TEXT")]
    assert "Part number: <b>&% %c" in texts
    assert any(text.startswith("Project: Шнек $1$") and text.endswith("…") for text in texts)


def test_the_command_takes_the_format_from_the_files_name(tmp_path):
    (request := tmp_path / "clutch.json").write_text(json.dumps(REQUEST))
    export("clutch-assembly", request, tmp_path / "a.PDF")
    assert (tmp_path / "a.PDF").read_bytes().startswith(b"%PDF")
    export("clutch-assembly", request, tmp_path / "b.csv", "fusion", "us")
    assert (tmp_path / "b.csv").read_text().splitlines()[1].startswith("bore_diameter,in,")
    export("clutch-assembly", request, tmp_path / "c.csv")
    assert "Thrust ring" in (tmp_path / "c.csv").read_text("utf-8")
    with pytest.raises(Refusal, match="Use pdf"):
        export("clutch-assembly", request, tmp_path / "d.pdf", "dxf")
    with pytest.raises(Refusal, match="overwrite the request"):
        export("clutch-assembly", request, request, "csv")


def test_a_step_export_has_nothing_on_disk_that_a_kill_could_leave(client, monkeypatch, tmp_path):
    """The stand-in for the kernel gives what it sees in the temporary folder while the export runs."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(step, "kernel_is_installed", lambda: True)
    monkeypatch.setattr(step, "COMMAND", (sys.executable, "-c", f"import os; print(os.listdir({str(tmp_path)!r}))"))
    assert client.post(ROUTE, params={"format": "step"}, json=REQUEST).text.strip() == "[]"
