"""From a request to a checked assembly with its masses. It needs no CAD kernel, and suits a design search."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from clutchcalc.calculations.clutch_assembly._mounting import on_shaft, pull_of, spring_tolerance
from clutchcalc.calculations.clutch_assembly.checks import check_disc_preload, check_mounting, check_parts
from clutchcalc.calculations.clutch_assembly.fit import refuse_misfit
from clutchcalc.calculations.clutch_assembly.models import ClutchAssemblyRequest, LayoutName
from clutchcalc.calculations.clutch_assembly.seats import seats_of
from clutchcalc.calculations.core.findings import Findings
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.core.wording import label
from clutchcalc.calculations.parts.clutch import Clutch, clutch_of
from clutchcalc.calculations.parts.clutch_checks import check_clutch
from clutchcalc.calculations.parts.coils import coil_of
from clutchcalc.calculations.parts.discs import stack_of
from clutchcalc.calculations.parts.springs import Spring
from clutchcalc.physics.assembly import classic, compact, disengaging
from clutchcalc.physics.assembly.layout import USUAL_PITCH_ERROR, Brief, Layout
from clutchcalc.physics.assembly.parts import Masses, Part, masses_of
from clutchcalc.physics.assembly.springs import Coils, Discs, Springs
from clutchcalc.physics.assembly.strength import Loads
from clutchcalc.physics.clutches.detent_clutch import DetentClutch

MOST_SPRINGS = 60
"""Discs or helical springs in one assembly."""
MOST_SEATS = 120
LAYOUTS: dict[LayoutName, Callable[[Brief], Layout]] = {
    "classic": classic.lay_out,
    "compact": compact.lay_out,
    "disengaging": disengaging.lay_out,
}


@dataclass(frozen=True)
class Assembly:
    clutch: Clutch
    """The request's clutch, with its moving mass and the inertias of both halves."""
    model: DetentClutch
    layout: Layout
    parts: list[Part]
    masses: Masses
    spring_tolerance: float = 0.0
    """The share by which the springs' force may be off, either way."""

    @cached_property
    def weakest(self) -> DetentClutch:
        """The clutch at its lowest friction, with its weakest springs."""
        return self.model.with_spring_times(1 - self.spring_tolerance).smoothest

    @cached_property
    def strongest(self) -> DetentClutch:
        return self.model.with_spring_times(1 + self.spring_tolerance).roughest

    @property
    def mass_kg(self) -> float:
        return self.masses.total

    @property
    def outer_diameter_mm(self) -> float:
        return round(self.layout.outer_diameter / MM, 6)

    @property
    def length_mm(self) -> float:
        return round(self.layout.length / MM, 6)


def assemble(request: ClutchAssemblyRequest, findings: Findings | None = None) -> Assembly:
    """Size and weigh the parts. The checks of the rating and of the parts go to `findings`. Raises `Refusal`."""
    findings = findings or Findings()
    clutch, name = request.clutch, _layout_name(request, findings)
    spring = _refuse_other_clutches(clutch, findings)
    model = clutch_of(clutch, findings)
    _refuse_locking(model, findings)
    tolerance = spring_tolerance(request, findings, classic=name == "classic")
    strongest = model.with_spring_times(1 + tolerance) if tolerance else model
    pull = pull_of(request, strongest.roughest.peak_torque, findings)
    brief = Brief(
        ball_diameter=2 * model.ball_radius,
        ball_angles=tuple(map(float, model.ball_angles)),
        seats=seats_of(clutch, model),
        lift=model.max_lift,
        springs=springs_of(spring),
        preload=spring.preload_deflection_mm * MM,
        loads=loads_of(strongest, pull, request.hub_shock_torque_nm, request.flange_shock_torque_nm),
        **on_shaft(request, findings, overhung=pull > 0 and name != "classic"),
        hardness_hrc=clutch.hardness_hrc or Brief.hardness_hrc,
        pitch_error=USUAL_PITCH_ERROR if model.pitch_error is None else model.pitch_error,
    )
    refuse_misfit(brief)
    layout = LAYOUTS[name](brief)
    check_clutch(clutch, strongest, findings)
    check_parts(findings, layout, brief.loads)
    check_mounting(findings, layout, request.speed_rpm, request.shaft_end_length_mm)
    if isinstance(brief.springs, Discs):
        check_disc_preload(findings, brief.preload, brief.springs.least_preload)

    parts = layout.parts()
    masses = masses_of(parts)
    halves = masses.hub_inertia, masses.flange_inertia
    drive, driven = halves if request.driven_by == "hub" else halves[::-1]
    filled = {"moving_mass_kg": masses.moving, "drive_half_inertia_kg_m2": drive, "driven_half_inertia_kg_m2": driven}
    filled["moving_mass_kg"] = max(masses.moving, 0.001)  # The least that a request may hold.
    return Assembly(clutch.model_copy(update=filled), model, layout, parts, masses, tolerance)


def layout_name(request: ClutchAssemblyRequest) -> LayoutName:
    """The layout that the request names, or else the one that suits its clutch."""
    if request.layout is not None:
        return request.layout
    if request.clutch.re_engagement == "manual":
        return "disengaging"
    return "classic" if request.clutch.groove_radius_mm is None else "compact"


def _layout_name(request: ClutchAssemblyRequest, findings: Findings) -> LayoutName:
    name: LayoutName = findings.default("layout", request.layout, layout_name(request), "to suit the clutch")
    findings.refuse(
        (name == "disengaging") != (request.clutch.re_engagement == "manual"),
        "inconsistent_inputs",
        "layout",
        "The disengaging layout alone has a latch, and it is for a clutch whose re_engagement is manual. Change one of "
        "the two, or leave out the layout.",
    )
    findings.refuse(
        name == "classic" and request.clutch.groove_radius_mm is not None,
        "inconsistent_inputs",
        "layout",
        "The classic layout has no grooves. Use compact, or leave out clutch.groove_radius_mm.",
    )
    return name


def loads_of(
    model: DetentClutch, radial_force: float, hub_shock: float | None = None, flange_shock: float | None = None
) -> Loads:
    """The greatest loads of a slow release, each at the worst end of the friction range."""
    lowest, highest = model.smoothest, model.roughest
    return Loads(
        torque=highest.peak_torque,
        spring_force=float(model.greatest_spring_force),
        load_sharing=float(max(lowest.load_sharing_factor, highest.load_sharing_factor)),
        ring_friction=float(highest.law.ring),
        radial_force=radial_force,
        hub_torque=hub_shock or 0.0,
        flange_torque=flange_shock or 0.0,
    )


def springs_of(spring: Spring) -> Springs:
    """The rating has made the springs' refusals and warnings already."""
    if spring.disc is not None:
        return Discs(stack_of(spring.disc, Findings()))
    coils = spring.helical
    assert coils is not None
    return Coils(
        coil_of(coils, Findings()), coils.count, coils.free_length_mm * MM, coils.guided, label(coils.material)
    )


def _refuse_other_clutches(clutch: Clutch, findings: Findings) -> Spring:
    def refuse(where: bool, field: str, message: str) -> None:
        findings.refuse(where, "unsupported_clutch", f"clutch.{field}", message)

    spring, seats = clutch.spring, clutch.track.seat_count or clutch.ball_count
    refuse(
        clutch.construction != "cage",
        "construction",
        "The assembly has free balls in a cage, pressed by a ring that turns with the hub. Set construction to cage.",
    )
    refuse(
        spring is None,
        "spring",
        "An assembly needs a real spring. Give spring, with disc or helical, in place of the force and the rate.",
    )
    assert spring is not None
    refuse(clutch.ball_count < 3, "ball_count", "The thrust ring would tip on so few balls. Use at least 3.")
    refuse(clutch.ball_count > MOST_SEATS, "ball_count", f"Use at most {MOST_SEATS} balls in an assembly.")
    refuse(clutch.ball_diameter_mm < 2, "ball_diameter_mm", "No cage can be made for this ball. Use at least 2 mm.")
    refuse(
        seats % clutch.ball_count != 0 or seats > MOST_SEATS,
        "track.seat_count",
        f"Every ball needs a seat at the same time. Use a multiple of {clutch.ball_count}, up to {MOST_SEATS}.",
    )
    if spring.disc is not None:
        discs = spring.disc.series_count * spring.disc.parallel_count
        refuse(discs > MOST_SPRINGS, "spring.disc.series_count", f"Use at most {MOST_SPRINGS} discs in an assembly.")
    elif spring.helical is not None:
        refuse(spring.helical.count > MOST_SPRINGS, "spring.helical.count", f"Use at most {MOST_SPRINGS} springs.")
    return spring


def _refuse_locking(model: DetentClutch, findings: Findings) -> None:
    highest = model.friction_range[1]
    findings.refuse(
        model.steepest_angle >= model.roughest.law.locking_angle * (1 - 1e-9),
        "self_locking",
        "clutch.friction_max",
        "At a friction of {highest:g} the clutch locks, so no torque is known to size its parts for. Use a flatter "
        "seat, or lower the highest friction.",
        highest=highest,
    )
