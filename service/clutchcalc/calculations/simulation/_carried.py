"""An element that turns carries a torque, and one that moves in a line a force. Their figures differ only in name."""

from typing import Any

from clutchcalc.calculations.core.models import Record
from clutchcalc.calculations.simulation.machine import MachineElement


class Carried(Record):
    """A record with each figure twice, as `…_torque_nm` and as `…_force_n`, of which an element has one."""

    @property
    def carries(self) -> str:
        """The ending of its figures' names."""
        return "torque_nm" if getattr(self, "peak_force_n", None) is None else "force_n"

    def figure(self, name: str) -> Any:
        """Such as `peak`, in N·m or in N. It is None if there is no such figure."""
        return getattr(self, f"{name}_{self.carries}", None)


def named_for(element: MachineElement, **figures: Any) -> dict[str, Any]:
    """Figures such as `peak` under the names that they have for this element."""
    carries = element.carries
    return {f"{name}_{carries}": value for name, value in figures.items()}
