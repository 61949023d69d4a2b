"""Published figures and independent solutions, over HTTP. Each case names its source and its tolerance."""

import json
from pathlib import Path

import pytest

from clutchcalc.calculations.core.paths import value_at

CASES = [
    case for path in sorted(Path(__file__).with_name("cases").glob("*.json")) for case in json.loads(path.read_bytes())
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['calculation']}: {case['name']}")
def test_agrees_with_its_source(client, case):
    response = client.post(f"/v1/calculations/{case['calculation']}", json=case["request"])
    assert response.status_code == 200, response.text
    result = response.json()
    for path, expected in case["expect"].items():
        assert value_at(result, path) == pytest.approx(expected, rel=case["rel"], abs=case["abs"]), path
    assert set(case.get("warns", [])) <= {warning["code"] for warning in result["warnings"]}
