"""The parts in words: what to make them of, and what to order."""

from typing import Any

from clutchcalc.calculations.clutch_assembly._mounting import Built
from clutchcalc.calculations.core.units import MM, MPA, N_PER_MM, RPM
from clutchcalc.calculations.core.wording import counted, number
from clutchcalc.physics.assembly import strength
from clutchcalc.physics.assembly._pieces import DISC_STEEL
from clutchcalc.physics.assembly.layout import Layout
from clutchcalc.physics.assembly.parts import Part
from clutchcalc.physics.assembly.seats import Seats
from clutchcalc.physics.assembly.shapes import Turned
from clutchcalc.physics.assembly.springs import Coils, Discs
from clutchcalc.physics.assembly.standards import centre_thread, in_mm, round_up
from clutchcalc.physics.elements.helical_spring import END_COILS

_ENDS = {
    "plain": "open",
    "plain_ground": "open and ground",
    "squared": "closed",
    "squared_ground": "closed and ground",
}


def parts_list(assembly: Built) -> list[dict[str, Any]]:
    return [
        {
            "item": item,
            "name": part.name,
            "count": len(part.places),
            "source": "make" if part.making else "buy",
            "material": part.material,
            "specification": part.order or _overall_size(part),
            "mass_kg": assembly.masses.each[part.name][0],
            "inertia_kg_m2": assembly.masses.each[part.name][1],
        }
        for item, part in enumerate(assembly.parts, 1)
    ]


def _overall_size(part: Part) -> str:
    assert isinstance(part.body, Turned)
    radii, places = zip(*part.body.outline, strict=True)
    top = max([*places, *(seats.crest for seats in part.body.features if isinstance(seats, Seats))])
    return f"Ø{in_mm(2 * max(radii), round(top - min(places), 6))}"


def spring_data_sheet(assembly: Built) -> dict[str, Any]:
    brief = assembly.layout.brief
    springs, seated, released = brief.springs, brief.preload, brief.preload + brief.lift
    side_by_side = springs.count if isinstance(springs, Coils) else 1
    first_edge = "inner" if assembly.layout.side.inner_edge_first else "outer"
    return (_disc_data(springs, first_edge) if isinstance(springs, Discs) else _coil_data(springs)) | {
        "force_tolerance_percent": 100 * assembly.spring_tolerance or None,
        "free_length_mm": springs.free_length / MM,
        "seated_length_mm": (springs.free_length - seated) / MM,
        "seated_force_n": springs.force(seated) / side_by_side,
        "released_length_mm": (springs.free_length - released) / MM,
        "released_force_n": springs.force(released) / side_by_side,
    }


def _disc_data(discs: Discs, first_edge: str) -> dict[str, Any]:
    stack = discs.stack
    packs = counted(stack.series, "single disc" if stack.parallel == 1 else "pack")
    nested = "" if stack.parallel == 1 else f" of {stack.parallel} nested discs"
    alternate = ", facing in turn one way and the other" if stack.series > 1 else ""
    return {
        "kind": "disc",
        "count": stack.series * stack.parallel,
        "material": DISC_STEEL,
        "arrangement": f"{packs}{nested}{alternate}. The first bears towards the balls with its {first_edge} edge.",
        "outer_diameter_mm": stack.outer_diameter / MM,
        "inner_diameter_mm": stack.inner_diameter / MM,
        "thickness_mm": stack.thickness / MM,
        "disc_height_mm": (stack.thickness + stack.cone_height) / MM,
        "solid_length_mm": (stack.free_length - stack.flat_deflection) / MM,
    }


def _coil_data(coils: Coils) -> dict[str, Any]:
    coil = coils.coil
    place = "One spring round the hub" if coils.count == 1 else f"{coils.count} matched springs in pockets"
    return {
        "kind": "helical",
        "count": coils.count,
        "material": coils.material,
        "arrangement": f"{place}, wound either way, with {_ENDS[coil.ends]} ends.",
        "outer_diameter_mm": coils.outer_diameter / MM,
        "inner_diameter_mm": coils.inner_diameter / MM,
        "wire_diameter_mm": coil.wire_diameter / MM,
        "active_coils": coil.active_coils,
        "total_coils": coil.active_coils + END_COILS[coil.ends],
        "rate_n_per_mm": coil.rate / N_PER_MM,
        "solid_length_mm": coil.solid_length / MM,
    }


def mounting(layout: Layout) -> dict[str, Any]:
    key, flange = layout.brief.key, layout.flange
    keys, keyed, switch = (key, layout.hub.key_length, layout.hub.key_count), not layout.hub.clamp, layout.switch
    grams = max(round(0.002 * flange.diameter * layout.length / MM**2), 1)
    return {
        "key_count": layout.hub.key_count,
        "key_width_mm": round(keyed * key.width / MM, 6),
        "key_height_mm": round(keyed * key.height / MM, 6),
        "key_length_mm": round(layout.hub.key_length / MM, 6),
        "key_torque_nm": layout.brief.loads.on_key,
        "key_bearing_area_mm2": strength.key_area(*keys) / MM**2,
        "key_pressure_mpa": strength.key_pressure(layout.brief.loads.on_key, *keys) / MPA if keyed else 0.0,
        "spigot_diameter_mm": round(flange.spigot_diameter / MM, 6),
        "bolt_circle_diameter_mm": round(flange.bolt_circle / MM, 6),
        "bolt_count": flange.bolt_count,
        "bolt_diameter_mm": round(flange.bolt.diameter / MM, 6),
        "bolt_tightening_torque_nm": flange.bolt.tightening_torque,
        "bolt_clamping_force_n": strength.CLAMP_SHARE * flange.bolt.proof_load,
        "bolt_grip_torque_nm": strength.bolt_grip(flange.bolt, flange.bolt_count, flange.bolt_circle),
        "radial_load_n": layout.brief.loads.radial_force or None,
        "axial_retention": _retention(layout),
        "switch_rim_diameter_mm": round(switch.diameter / MM, 6),
        "switch_position_mm": round((switch.z - layout.hub.start) / MM, 2),
        "switch_stroke_mm": round(switch.stroke / MM, 3),
        "max_speed_rpm": layout.max_speed / RPM,
        "grease": f"{layout.lubricant}, about {number(grams)} g. Renew it once a year.",
    }


def _retention(layout: Layout) -> str:
    bore, length = layout.brief.key.bore, in_mm(round(layout.length, 5))
    if layout.hub.clamp:
        return f"The shrink disc holds the hub. The shaft, h6 and free of grease, must fill all {length} of its bore."
    washer = min(round_up(1.25 * bore), layout.journal.diameter)
    return (
        f"Hold the hub between the shaft's shoulder and an end washer of Ø{in_mm(washer)}, with a screw "
        f"{centre_thread(bore)} in the shaft's centre hole. On an end longer than {length}, add a spacer."
    )
