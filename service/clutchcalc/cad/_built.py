"""From the result of an assembly of any kind back to its parts."""

from clutchcalc.calculations import overrunning_assembly
from clutchcalc.calculations.clutch_assembly._mounting import Built
from clutchcalc.calculations.clutch_assembly.build import assemble
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest, WholeClutchResult


def built_of(result: WholeClutchResult) -> Built:
    if isinstance(result.inputs, ClutchAssemblyRequest):
        return assemble(result.inputs)
    assert isinstance(result.inputs, overrunning_assembly.OverrunningAssemblyRequest)
    return overrunning_assembly.assemble(result.inputs)
