"""Ball-type safety and overrunning clutches, calculated.

Each calculation and study is a function here. It takes the fields of its request as keywords.

>>> import clutchcalc
>>> rating = clutchcalc.ball_detent(
...     ball_circle_diameter_mm=90, ball_diameter_mm="1/2 in", ball_count=6, flank_angle_deg=45,
...     friction=0.08, spring_force_n=400, spring_rate_n_per_mm=20,
... )
>>> round(rating.trip_torque_nm, 2)
23.32

The names are loaded on first use, so that the import is quick. `__init__.pyi` holds their types.
"""

from importlib import import_module as _import
from importlib.util import find_spec as _find_spec

from clutchcalc import _compat as _compat
from clutchcalc.version import __version__ as __version__


def _exports() -> dict[str, object]:
    return _import("clutchcalc.python.exports").EXPORTS


def __getattr__(name: str) -> object:
    if name == "__all__":
        return sorted(_exports())
    # `from clutchcalc import logs` asks here before it imports the module.
    if name.isidentifier() and not name.startswith("_") and not _find_spec(f"{__name__}.{name}") and name in _exports():
        return globals().setdefault(name, _exports()[name])
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_exports()})
