"""Released names that have moved. Each still works at its old place, with a DeprecationWarning that names the new one.

The table is the TOML files in `moved/`, one for each package. A heading is a released module, which may or may not
still exist. Every path leaves out `clutchcalc.`.

    ["physics.old_module"]
    rate = "physics.new_module:rating"  # one name
    "*" = "physics.new_module"          # every other public name of that module

Code that only older programs need is a module in this package. Its heading then says what replaces it:

    _use = "clutchcalc.machine_protection"
"""

import sys
import tomllib
import warnings
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

PACKAGE = "clutchcalc"

Moves = Mapping[str, str]


def read_table(folder: Path) -> dict[str, Moves]:
    """The moves out of each module, by its full name."""
    table: dict[str, Moves] = {}
    for file in sorted(folder.glob("*.toml")):
        for module, moves in tomllib.loads(file.read_text(encoding="utf-8")).items():
            table[f"{PACKAGE}.{module}"] = {**table.get(f"{PACKAGE}.{module}", {}), **moves}
    return table


TABLE = read_table(Path(__file__).with_name("moved"))


def renamed(new: str) -> Any:
    """A class's attribute or method that now has another name: `old = renamed("new")`."""
    return _Renamed(new)


class _Renamed:
    def __init__(self, new: str) -> None:
        self._new = new

    def __set_name__(self, owner: type, name: str) -> None:
        self._message = f"{owner.__name__}.{name} is now {owner.__name__}.{self._new}."

    def __get__(self, instance: object, owner: type) -> Any:
        if instance is None:
            return getattr(owner, self._new, self)
        warnings.warn(self._message, DeprecationWarning, stacklevel=2)
        return getattr(instance, self._new)


def _public_names(module: ModuleType) -> list[str]:
    return [name for name in vars(module) if not name.startswith("_")]


def _forward(module: ModuleType) -> None:
    """Let a module answer for the names that have left it."""
    moves = TABLE[module.__name__]

    def places() -> dict[str, str]:
        rest = _public_names(import_module(f"{PACKAGE}.{moves['*']}")) if "*" in moves else []
        named = {name: place for name, place in moves.items() if name not in ("*", "_use")}
        return {name: f"{moves['*']}:{name}" for name in rest} | named

    def look_up(name: str) -> object:
        if name == "__all__":
            return sorted({*_public_names(module), *places()})
        if name.startswith("_") or not (place := moves.get(name) or places().get(name)):
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        home, new_name = f"{PACKAGE}.{place}".split(":")
        retired = "_use" in moves and "._" in home
        advice = f"is kept for older programs. Use {moves['_use']}" if retired else f"has moved to {home}.{new_name}"
        warnings.warn(f"{module.__name__}.{name} {advice}.", DeprecationWarning, stacklevel=2)
        return getattr(import_module(home), new_name)

    vars(module)["__getattr__"] = look_up


class _Remaining(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _forward(module)


class _Gone(Loader):
    def exec_module(self, module: ModuleType) -> None:
        _forward(module)


class _Finder(MetaPathFinder):
    """Imports the modules of the table. So they need no line of their own, and mypy lets no source use an old name."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in TABLE:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:
            return ModuleSpec(name, _Gone(), is_package=any(other.startswith(f"{name}.") for other in TABLE))
        spec.loader = _Remaining(name, spec.origin)
        return spec


sys.meta_path.insert(0, _Finder())
