import re

import jsonschema_rs
import pytest

from clutchcalc.api import openapi
from clutchcalc.api.schemas import SCHEMAS, reachable, subschemas
from clutchcalc.operations import OPERATIONS
from tests.api.support import RATING, REQUEST
from tests.processes import ROOT
from tests.support import with_heavy_ones_slow

SERVED = {"openapi.json": lambda spec: spec, "openapi-3.0.json": openapi.as_3_0}


@pytest.fixture(scope="module")
def spec(client):
    return client.get("/openapi.json").json()


def operations(spec):
    return [operation for methods in spec["paths"].values() for operation in methods.values()]


def all_schemas(spec):
    return [(name, inner) for name, schema in spec["components"]["schemas"].items() for inner in subschemas(schema)]


def validator(spec, name):
    return jsonschema_rs.validator_for({"$ref": SCHEMAS + name, "components": spec["components"]})


@pytest.mark.parametrize("name", sorted({"openapi.json", *(path.name for path in ROOT.glob("openapi/*.json"))}))
def test_the_committed_document_is_the_one_that_is_served(client, spec, name):
    expected = SERVED[name](spec)
    is_fresh = (ROOT / "openapi" / name).read_text(encoding="utf-8") == openapi.as_text(expected)
    assert is_fresh, f"openapi/{name} is stale. Run `make openapi`."
    assert client.get(f"/{name}").json() == expected


def test_operation_ids_are_short_and_distinct(spec):
    ids = [operation["operationId"] for operation in operations(spec)]
    assert len(set(ids)) == len(ids)
    assert [name for name in ids if not re.fullmatch(r"[a-z][a-z_]{1,39}", name)] == []


def test_each_operation_has_one_success_and_only_problems_besides(spec):
    for operation in operations(spec):
        others = [response for status, response in operation["responses"].items() if not status.startswith("2")]
        assert len(others) == len(operation["responses"]) - 1, operation["operationId"]
        assert all(response["$ref"].startswith("#/components/responses/") for response in others)


def test_schemas_keep_to_what_generators_understand(spec):
    for name, schema in all_schemas(spec):
        assert re.fullmatch("[A-Z][A-Za-z0-9]+", name), "Two models share this name."
        assert not schema.keys() & {"anyOf", "oneOf", "allOf", "prefixItems", "const", "$defs"}, name
        assert schema.keys() & {"type", "$ref"}, name
        if "number" in schema.get("type", ""):
            assert schema["format"] == "double", name
        for field, inner in schema.get("properties", {}).items():
            assert inner.keys() & {"description", "$ref"}, f"{name}.{field}"
            assert "null" not in inner.get("type", ""), f"{name}.{field}"


def test_a_body_is_json_or_bytes_since_the_python_generator_takes_no_text(spec):
    media_types = {
        name for operation in operations(spec) for name in operation.get("requestBody", {}).get("content", ())
    }
    assert media_types == {"application/json", "application/octet-stream"}


def test_requests_are_closed_and_answers_are_open(spec):
    schemas = spec["components"]["schemas"]

    def used_in(bodies):
        return reachable([media["schema"] for body in bodies for media in body.get("content", {}).values()], schemas)

    sent = used_in(operation.get("requestBody", {}) for operation in operations(spec))
    received = used_in(response for operation in operations(spec) for response in operation["responses"].values())
    assert [name for name in sent if schemas[name].get("additionalProperties") is not False] == []
    assert [name for name in received if schemas[name].get("additionalProperties") is False] == []


def test_an_old_client_can_read_the_inputs_of_a_later_release(client, spec):
    result = client.post(RATING, json=REQUEST).json()
    result["inputs"] |= {"new_field": 1, "method": "new_method", "friction": 2}
    validator(spec, "SafetyOverrunningResult").validate(result)
    assert not validator(spec, "SafetyOverrunningRequest").is_valid(REQUEST | {"new_field": 1})


@pytest.mark.parametrize("name", with_heavy_ones_slow(OPERATIONS))
def test_an_example_and_its_answers_fit_the_document(client, spec, name):
    operation = OPERATIONS[name]
    validator(spec, operation.request_model.__name__).validate(dict(operation.example))
    validator(spec, operation.result_model.__name__).validate(
        client.post(operation.route, json=operation.example).json()
    )
    media_types = list(spec["paths"][operation.route]["post"]["responses"]["200"]["content"])
    assert media_types == ["application/json", "text/csv"][: 2 if operation.table else 1]


def test_a_sweep_column_may_hold_nulls_in_both_versions(spec):
    def item(document):
        return document["components"]["schemas"]["SweepColumn"]["properties"]["values"]["items"]

    assert item(spec) == {"type": ["number", "null"], "format": "double"}
    assert item(openapi.as_3_0(spec)) == {"type": "number", "nullable": True, "format": "double"}


def test_the_3_0_document_has_nothing_that_came_with_3_1(spec):
    older = openapi.as_3_0(spec)
    assert older["openapi"] == "3.0.3"
    assert older["paths"].keys() == spec["paths"].keys()
    for name, schema in all_schemas(older):
        assert "examples" not in schema, name
        assert isinstance(schema.get("type", ""), str), name
        assert "$ref" not in schema or len(schema) == 1, name


def test_the_viewer_needs_no_other_host(client):
    page = client.get("/docs").text
    assert "//" not in page
    links = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", page)
    assert len(links) >= 3
    assert {client.get(link).status_code for link in links} == {200}
    assert '"validatorUrl": null' in page


def test_no_default_is_null(client):
    assert '"default":null' not in client.get("/openapi.json").text
