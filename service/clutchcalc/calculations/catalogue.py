"""Every calculation, by name."""

import pkgutil
from importlib import import_module
from typing import Any

from clutchcalc import calculations
from clutchcalc.calculations.core.operation import Operation

_MODULES = [
    import_module(f"{calculations.__name__}.{module.name}")
    for module in pkgutil.iter_modules(calculations.__path__)
    if module.name != "catalogue"
]
CALCULATIONS: dict[str, Operation[Any, Any]] = {
    module.CALCULATION.name: module.CALCULATION for module in _MODULES if hasattr(module, "CALCULATION")
}
