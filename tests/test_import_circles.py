"""No module needs, however indirectly, one that needs it. An import inside a function or for typing counts too."""

from graphlib import CycleError, TopologicalSorter

import grimp


def circle_in(package):
    graph = grimp.build_graph(package, cache_dir=None)
    try:
        TopologicalSorter({name: graph.find_modules_directly_imported_by(name) for name in graph.modules}).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_the_source_has_no_import_circle():
    assert circle_in("clutchcalc") is None


def test_a_circle_that_is_hidden_in_a_function_is_found(tmp_path, monkeypatch):
    (package := tmp_path / "circular").mkdir()
    (package / "__init__.py").touch()
    (package / "one.py").write_text("from circular import other\n")
    (package / "other.py").write_text("def later():\n    from circular import one\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert set(circle_in("circular")) == {"circular.one", "circular.other"}
