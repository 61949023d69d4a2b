"""A released name works at its old place, and says where it has gone."""

from importlib import import_module

import pytest

from clutchcalc._compat import TABLE, renamed


@pytest.mark.parametrize("path", TABLE)
def test_every_moved_name_is_found_with_a_warning(path):
    module = import_module(path)
    moved = [name for name in module.__all__ if name not in vars(module)]
    assert moved
    for name in moved:
        with pytest.deprecated_call(match=rf"{path}\.{name} (has moved to clutchcalc\.|is kept for older programs)"):
            getattr(module, name)


def test_an_old_import_gives_the_very_same_class_and_names_its_new_place():
    from clutchcalc.calculations.simulation.machine import Machine

    with pytest.deprecated_call(match=r"has moved to clutchcalc\.calculations\.simulation\.machine\.Machine") as caught:
        from clutchcalc.calculations.machine_simulation.machine import Machine as Old
    assert Old is Machine
    assert caught[0].filename == __file__


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ImportError):
        from clutchcalc.calculations.machine_simulation.machine import Nothing  # noqa: F401


def test_a_renamed_attribute_warns():
    class Spring:
        energy = 3
        work = renamed("energy")

    with pytest.deprecated_call(match="Spring.work is now Spring.energy"):
        assert Spring().work == 3
