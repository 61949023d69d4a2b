"""What every assembly takes from its request: the shaft, the pull on the flange and the springs' tolerance."""

from typing import Any, Protocol

from clutchcalc.calculations.clutch_assembly.models import MountedRequest
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM, MPA
from clutchcalc.physics.assembly.layout import Layout
from clutchcalc.physics.assembly.parts import Masses, Part
from clutchcalc.physics.assembly.standards import key_for, usual_key_standard

USUAL_SPRING_TOLERANCE_PERCENT = 5.0
_PULLS = {"sprocket": 1.15, "toothed_pulley": 1.5, "v_pulley": 2.5}
"""The pull on the shaft over the force that passes the torque (our rule)."""


class Built(Protocol):
    """An assembly of any kind, as its parts list and its drawings need it."""

    @property
    def layout(self) -> Layout: ...
    @property
    def parts(self) -> list[Part]: ...
    @property
    def masses(self) -> Masses: ...
    @property
    def spring_tolerance(self) -> float: ...


def on_shaft(request: MountedRequest, findings: Findings, *, overhung: bool) -> dict[str, Any]:
    """The fields of a `Brief` that say how the clutch is mounted. The pull's offset matters if it is `overhung`."""
    bore, offset = request.bore_diameter_mm * MM, 0.0
    standard = findings.default("key_standard", request.key_standard, usual_key_standard(bore), "to suit the bore")
    if overhung:
        offset = findings.default("pull_offset_mm", request.pull_offset_mm, 5.0, "as for a plate wheel of 10 mm")
    return {
        "key": key_for(bore, standard),
        "shaft_yield": request.shaft_yield_mpa * MPA,
        "hub": request.hub,
        "adaptor": request.attachment == "coupling",
        "pull_offset": offset * MM,
    }


def spring_tolerance(request: MountedRequest, findings: Findings, *, classic: bool = False) -> float:
    """As a share."""
    usual = USUAL_SPRING_TOLERANCE_PERCENT, "for springs ordered to it, since stock discs may be 15 % too strong"
    fallback, reason = (0.0, "so the trip band is that of friction alone") if classic else usual
    return float(findings.default("spring_tolerance_percent", request.spring_tolerance_percent, fallback, reason)) / 100


def assume_shocks(request: MountedRequest, peak_torque: float, findings: Findings) -> None:
    for shock in ("hub_shock_torque_nm", "flange_shock_torque_nm"):
        if getattr(request, shock) is None:
            findings.assume(shock, peak_torque, "the peak of a slow release, which a sudden jam can exceed")


def pull_of(request: MountedRequest, torque: float, findings: Findings) -> float:
    """The radial load on the flange, N: as given, or that of the sprocket or the pulley at this torque."""
    factor, pitch = _PULLS.get(request.attachment or ""), request.pitch_diameter_mm
    findings.refuse(
        pitch is not None and (factor is None or request.radial_load_n > 0),
        "inconsistent_inputs",
        "pitch_diameter_mm",
        "This gives the pull of a sprocket or a pulley. Name that as the attachment and leave out radial_load_n, or "
        "leave this out.",
    )
    findings.refuse(
        factor is not None and pitch is None and not request.radial_load_n,
        "invalid_request",
        "pitch_diameter_mm",
        "The flange's bearing must take the pull of this attachment. Add this field, or give radial_load_n.",
    )
    if factor is None or pitch is None:
        return request.radial_load_n
    pull = factor * 2 * torque / (pitch * MM)
    findings.assume("radial_load_n", pull, f"which is {factor:g} times the force that passes the peak torque")
    return pull
