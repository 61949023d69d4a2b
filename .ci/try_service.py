"""Use the service at CLUTCHCALC_URL as a newcomer would: a rating, a jam job, a PDF and the workbench."""

import os
import re
import time
from pathlib import Path

import httpx

WEB = Path(__file__).parents[1] / "service" / "clutchcalc" / "web"
RATING = "/v1/calculations/safety-overrunning"

client = httpx.Client(
    base_url=os.environ["CLUTCHCALC_URL"],
    headers={"X-API-Key": os.environ["CLUTCHCALC_API_KEY"]},
    timeout=120,
    event_hooks={"response": [httpx.Response.raise_for_status]},
    trust_env=False,
)
examples = {item["name"]: item["example"] for item in client.get("/v1/calculations").json()["items"]}

rating = client.post(RATING, json=examples["safety-overrunning"]).json()
print(f"  a rating: {rating['trip_torque_nm']:.3f} Nm")

job = client.post("/v1/calculations/jam-simulation/jobs", json=examples["jam-simulation"]).json()
while "finished_at" not in job:
    time.sleep(0.5)
    job = client.get(f"/v1/jobs/{job['id']}").json()
assert job["status"] == "succeeded", job
jam = client.get(job["result_url"]).json()
print(f"  a jam job: {jam['first_release']['peak_clutch_torque_nm']:.1f} Nm")

pdf = client.post(f"{RATING}/report", params={"format": "pdf"}, json=examples["safety-overrunning"]).content
assert pdf.startswith(b"%PDF")
print(f"  a PDF: {len(pdf)} bytes")

links = [link for page in ("/", "/docs") for link in re.findall(r'(?:src|href)="([^"#:]+)"', client.get(page).text)]
files = [f"/static/{path.relative_to(WEB).as_posix()}" for path in WEB.rglob("*.*") if path.suffix != ".html"]
assert links
assert files
assert all(client.get(link).content for link in links + files)
figures = client.post("/workbench/figures/jam-simulation", json=jam).json()["figures"]
assert figures
print(f"  the workbench: {len(files)} files, and {len(figures)} figures of the jam")
