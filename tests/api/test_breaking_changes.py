import copy
import json
import runpy
import shutil
import subprocess
import sys

import pytest

from tests.api.support import RATING
from tests.processes import ROOT

SCRIPT = ROOT / ".ci" / "breaking_changes.py"
Comparison = runpy.run_path(str(SCRIPT))["Comparison"]

POST = ("paths", RATING, "post")
REQUEST = ("components", "schemas", "SafetyOverrunningRequest")
CHECK = ("components", "schemas", "Check")
FRICTION = (*REQUEST, "properties", "friction")
METHOD = (*REQUEST, "properties", "method")
TEXT = {"type": "string"}


def changes(client, path, edit):
    """The breaking changes when the value at a path is edited. An edit that gives None removes it."""
    old = client.app.openapi()
    parent = new = copy.deepcopy(old)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = edit(parent.get(path[-1])) if callable(edit) else edit
    if parent[path[-1]] is None:
        del parent[path[-1]]
    return set(Comparison(old, new))


@pytest.mark.parametrize(
    ("path", "edit", "said"),
    [
        (("paths", RATING), None, f"POST {RATING} is gone"),
        ((*POST, "operationId"), "rate", "operationId has changed"),
        ((*POST, "parameters"), [{"in": "query", "name": "x", "required": True, "schema": TEXT}], "x is now required"),
        ((*POST, "responses", "200"), None, "no longer answers 200"),
        ((*POST, "responses", "200", "content"), {}, "has lost application/json"),
        (METHOD, None, "SafetyOverrunningRequest.method is gone"),
        ((*REQUEST, "required"), lambda names: [*names, "method"], "method is now required"),
        ((*FRICTION, "maximum"), 0.5, "maximum has fallen"),
        ((*FRICTION, "minimum"), 0.01, "minimum has risen"),
        ((*FRICTION, "type"), "integer", "type has changed"),
        ((*METHOD, "enum"), ["published"], "now takes only"),
        ((*METHOD, "default"), "equilibrium", "default has changed"),
        ((*CHECK, "properties", "limit"), None, "Check.limit is gone"),
        ((*CHECK, "required"), [], "may now be absent"),
        ((*CHECK, "properties", "bound", "enum"), lambda names: [*names, "both"], "may now be other than"),
        (("components", "schemas", "FieldError", "properties", "pointer"), None, "FieldError.pointer is gone"),
    ],
)
def test_a_break_is_named(client, path, edit, said):
    assert any(said in change for change in changes(client, path, edit))


@pytest.mark.parametrize(
    ("path", "edit"),
    [
        (("paths", "/v1/new"), {"get": {"responses": {}}}),
        ((*POST, "parameters"), [{"in": "query", "name": "x", "schema": TEXT}]),
        ((*REQUEST, "properties", "note"), TEXT),
        ((*REQUEST, "required"), []),
        ((*FRICTION, "maximum"), 2),
        ((*FRICTION, "description"), "Other words."),
        ((*METHOD, "enum"), lambda names: [*names, "measured"]),
        ((*CHECK, "properties", "note"), TEXT),
    ],
)
def test_growth_is_no_break(client, path, edit):
    assert changes(client, path, edit) == set()


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_break_since_a_release_fails_however_many_commits_follow_it(tmp_path):
    (tmp_path / "openapi").mkdir()
    script = shutil.copytree(SCRIPT.parent, tmp_path / ".ci") / SCRIPT.name
    git = ["git", "-C", tmp_path, "-c", "user.name=test", "-c", "user.email=test@example.com"]
    subprocess.run([*git, "init", "-q", "-b", "main"], check=True)

    def status_after_committing(*paths, files=("openapi.json", "openapi-3.0.json")):
        spec = {"info": {"version": "1"}, "paths": {path: {"get": {"responses": {}}} for path in paths}}
        for name in files:
            (tmp_path / "openapi" / name).write_text(json.dumps(spec, indent=1))
        subprocess.run([*git, "add", "."], check=True)
        subprocess.run([*git, "commit", "-qm", "Change", "--no-gpg-sign"], check=True)
        return subprocess.run([sys.executable, script], capture_output=True, check=False).returncode

    assert status_after_committing("/draft", files=["openapi.json"]) == 0
    assert status_after_committing("/a") == 0
    assert status_after_committing("/a", "/b") == 0
    assert status_after_committing("/a") == 1
    assert status_after_committing("/c") == 1
    assert status_after_committing("/c", "/d") == 1
