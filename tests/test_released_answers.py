"""A program that reads a field of a released answer still finds it, whatever the figure now is."""

import gzip
import json

import pytest

from clutchcalc.operations import find
from tests.jobs.make_stored import STORED
from tests.support import with_heavy_ones_slow


def read(path):
    return json.loads(gzip.decompress((STORED / path).read_bytes()))


def fields_in(value, path=""):
    """The path to each value. All the items of a list share one."""
    if isinstance(value, dict):
        return {field for key, item in value.items() for field in fields_in(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {field for item in value for field in fields_in(item, path)}
    return {path}


def request_of(result):
    """Release 0.1's samples keep only the inputs, with their defaults. Take out the one that is now worked out."""
    default = ("contact_pressure_limit_mpa", 4200)
    return json.loads(result, object_pairs_hook=lambda pairs: dict(pair for pair in pairs if pair != default))["inputs"]


ANSWERS = {
    f"0.1-{index}-{item['kind']}": (item["kind"], request_of(item["result"]), item["result"])
    for index, item in enumerate(read("format-1/results.json.gz"))
} | {
    f"0.2-{item['job']['kind']}": (item["job"]["kind"], item["request"], item["results"]["application/json"])
    for item in read("format-2/sqlite.json.gz")
    if "results" in item
}


@pytest.mark.parametrize("name", with_heavy_ones_slow(ANSWERS))
def test_a_released_request_gives_every_field_that_it_gave(name):
    kind, request, released = ANSWERS[name]
    operation = find(kind)
    answer = json.loads(operation.run(operation.parse(request), direct=False).to_json())
    lost = fields_in(json.loads(released)) - fields_in(answer)
    assert not {field for field in lost if ".warnings." not in field}
