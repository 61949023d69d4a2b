"""How the page and its files are served. These need no browser."""

import mimetypes
import re
from graphlib import TopologicalSorter
from urllib.parse import urljoin

import pytest

from clutchcalc.api.routes.workbench import WEB


def test_every_file_that_the_page_names_is_served_with_its_own_type(client, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    expected = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
    waiting, seen = re.findall(r'"(static/[^"]+)"', client.get("/").text), set()
    while waiting:
        if (path := waiting.pop()) not in seen:
            seen.add(path)
            response = client.get(path)
            assert response.headers["content-type"].startswith(expected[path.rpartition(".")[2]]), path
            waiting += [urljoin(path, name) for name in re.findall(r'from "([^"]+\.js)"', response.text)]
    assert "static/js/scrubber/scene.js" in seen


def test_the_scripts_import_each_other_in_no_circle():
    imports = {
        script.resolve(): {
            (script.parent / name).resolve(strict=True)
            for name in re.findall(r"""(?:from|import)[ (]["'](\.[^"']+)["']""", script.read_text(encoding="utf-8"))
        }
        for script in WEB.rglob("*.js")
    }
    assert list(TopologicalSorter(imports).static_order())[-1].name == "main.js"


def test_the_page_may_load_and_run_only_its_own_files(client):
    policy = client.get("/").headers["content-security-policy"]
    assert "default-src 'none'" in policy
    assert set(re.findall(r"'[^']+'|\S+:|\*", policy)) == {"'none'", "'self'", "'script'", "data:"}


def test_an_unchanged_file_is_not_sent_again(client):
    tag = client.get("/static/js/main.js").headers["etag"]
    assert client.get("/static/js/main.js", headers={"If-None-Match": tag}).status_code == 304
    assert client.get("/static/js/dom.js", headers={"If-None-Match": tag}).status_code == 200


@pytest.mark.parametrize("name", ["", "js", "nothing.js", "..%2Fsettings.py", "js%5Cmain.js", "%00", "x" * 500])
def test_anything_else_is_not_found(client, name):
    response = client.get(f"/static/{name}")
    assert (response.status_code, response.json()["code"]) == (404, "not_found")
