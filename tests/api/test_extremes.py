"""Input that fits the schema but no real machine ends in a finite answer or a named refusal."""

import json
import random

import pytest

from clutchcalc.operations import OPERATIONS
from tests.api.extremes import Extremes
from tests.support import AT_LENGTH, example, with_heavy_ones_slow

JAM = "/v1/calculations/jam-simulation"


def finite_or_refused(response, request):
    body = json.loads(response.text, parse_constant=pytest.fail)
    assert response.status_code in (200, 422), json.dumps(request)
    assert response.status_code == 200 or (body["code"] and body["errors"]), json.dumps(request)
    return body


@pytest.mark.parametrize("name", with_heavy_ones_slow(OPERATIONS))
def test_numbers_at_their_bounds_and_scrambled(client, name):
    operation = OPERATIONS[name]
    chance = random.Random(operation.name)
    extremes = Extremes(client.app.openapi(), chance)
    requests = [
        *extremes.at_each_bound(operation),
        *(extremes.scrambled(operation) for _ in range(300 if AT_LENGTH else 15)),
    ]
    if operation.job and not AT_LENGTH:
        requests = chance.sample(requests, 1 if name == "protection-options" else 4)  # One of these may take seconds.
    for request in requests:
        finite_or_refused(client.post(operation.route, json=request), request)


def test_the_lightest_parts_on_the_stiffest_shafts(client):
    schemas = client.app.openapi()["components"]["schemas"]
    request = example("jam-simulation", duration_s=10)
    for side in ("drive", "load"):
        fields = schemas[schemas["JamSimulationRequest"]["properties"][side]["$ref"].rpartition("/")[2]]["properties"]
        request[side]["half_inertia_kg_m2"] = fields["half_inertia_kg_m2"]["minimum"]
        request[side]["stiffness_nm_per_rad"] = fields["stiffness_nm_per_rad"]["maximum"]
    assert finite_or_refused(client.post(JAM, json=request), request)["code"] == "too_stiff"


def test_a_cage_that_locks_at_every_angle_at_its_highest_friction_fails(client):
    request = example("machine-simulation", clutch__friction_max=1)
    verdict = client.post("/v1/calculations/machine-simulation", json=request).json()["verdict"]
    assert verdict["status"] == "fail"
    assert "self-locking" in verdict["summary"]
