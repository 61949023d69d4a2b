"""Every study, by name."""

from typing import Any

from clutchcalc.calculations.core.operation import Operation
from clutchcalc.studies import sweep
from clutchcalc.studies.calibration import study as calibration
from clutchcalc.studies.design_search import study as design_search
from clutchcalc.studies.machine_protection import study as machine_protection
from clutchcalc.studies.protection_options import study as protection_options
from clutchcalc.studies.tolerance import study as tolerance

_ALL: list[Operation[Any, Any]] = [
    protection_options.STUDY,
    machine_protection.STUDY,
    sweep.STUDY,
    tolerance.STUDY,
    design_search.STUDY,
    calibration.STUDY,
]
STUDIES = {study.name: study for study in _ALL}
