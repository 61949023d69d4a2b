"""Whether a clutch fits on a shaft: the rules in millimetres for a design search, and the refusals with their fixes."""

from typing import NoReturn

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import MM
from clutchcalc.calculations.core.wording import fill
from clutchcalc.physics.assembly import fit
from clutchcalc.physics.assembly.layout import Brief
from clutchcalc.physics.assembly.springs import Coils, Discs
from clutchcalc.physics.assembly.standards import (
    Key,
    Sleeve,
    key_for,
    round_down,
    round_up,
    shrink_disc,
    usual_key_standard,
)

_TENTH = 0.1 * MM


def _least_sleeve(bore_mm: float) -> Sleeve:
    return _sleeve_around(key_for(bore_mm * MM, usual_key_standard(bore_mm * MM)))


def _sleeve_around(key: Key) -> Sleeve:
    if not (sleeves := fit.sleeves_around(key)):
        message = "No standard thrust bearing goes round this bore. Use at most 125 mm, or 4.5 in with an inch key."
        _refuse("bore_diameter_mm", "bore_too_large", message)
    return sleeves[0]


def least_sleeve_mm(bore_mm: float) -> float:
    """The smallest thread on a hub with this bore.

    >>> [least_sleeve_mm(bore) for bore in (19, 25, 40, 60)]
    [30.0, 40.0, 55.0, 80.0]
    """
    return round(_least_sleeve(bore_mm).diameter / MM, 6)


def least_ball_circle_mm(bore_mm: float, ball_mm: float) -> float:
    """The smallest ball circle round that hub, for seats no wider than the ball."""
    return round(fit.least_ball_circle(_least_sleeve(bore_mm), ball_mm * MM, 0.0) / MM, 6)


def least_disc_bore_mm(bore_mm: float) -> float:
    """The smallest inner diameter of a disc spring on that hub."""
    return round(fit.least_disc_bore(_least_sleeve(bore_mm)) / MM, 6)


def most_coil_diameter_mm(bore_mm: float, circle_mm: float, count: int) -> float:
    """The greatest outer diameter of `count` helical springs, 2 or more, that stand on the ball circle."""
    return round(fit.most_coil_diameter(_least_sleeve(bore_mm), circle_mm * MM, count) / MM, 6)


def refuse_misfit(brief: Brief, at: str = "clutch.") -> None:
    """Refuse a clutch that cannot be built round its bore. `at` prefixes the paths of the clutch's fields."""
    sleeve, radius = _sleeve_around(brief.key), brief.ball_diameter / 2
    if brief.seats.crest > (fit.MOST_LIFT - 1) * radius + 1e-9:
        _refuse(
            f"{at}track",
            "impossible_geometry",
            "The track rises {lift:.3g} mm over the seated ball's lowest point, which leaves no cage to hold the ball. "
            "Use a track that rises at most {most:.3g} mm, or a larger ball.",
            lift=brief.seats.crest + radius,
            most=fit.MOST_LIFT * radius,
        )
    if brief.hub == "clamping" and shrink_disc(brief.key.bore).bore > sleeve.root_diameter:
        _refuse("hub", "bore_too_large", "The nut does not go over the seat of a shrink disc for this bore. Use keyed.")
    if brief.web < fit.LEAST_WEB:
        _refuse(
            f"{at}ball_count",
            "balls_overlap",
            "The balls leave no web between their holes in the cage. Use fewer balls, or a larger ball circle.",
        )
    least = fit.least_ball_circle(sleeve, brief.ball_diameter, brief.seats.radial_width)
    if brief.ball_circle < least - 1e-9:
        _refuse(
            "bore_diameter_mm",
            "bore_too_large",
            "This bore leaves no hub inside the balls: with its keyway it needs a hub of {sleeve:g} mm. Use a ball "
            "circle of at least {least:g} mm{other}.",
            sleeve=sleeve.diameter,
            least=round_up(least, _TENTH),
            other=_or_smaller_bore(brief),
        )
    if isinstance(brief.springs, Discs):
        _refuse_discs(brief, brief.springs, sleeve, at)
    else:
        _refuse_coils(brief, brief.springs, sleeve, at)


def _refuse_discs(brief: Brief, discs: Discs, sleeve: Sleeve, at: str) -> None:
    field, guide = f"{at}spring.disc.inner_diameter_mm", fit.disc_guide(float(discs.stack.inner_diameter))
    if not brief.sleeves():
        _refuse(
            field,
            "spring_does_not_fit",
            "The discs do not go over the hub, which is {sleeve:g} mm across for this bore. Use discs with an inner "
            "diameter of at least {least:g} mm, or helical springs{other}.",
            sleeve=sleeve.diameter,
            least=fit.least_disc_bore(sleeve),
            other=_or_smaller_bore(brief),
        )
    if guide > fit.MOST_GUIDE:
        message = "No standard lock nut is large enough for these discs. Use an inner diameter of at most {most:g} mm."
        _refuse(field, "spring_does_not_fit", message, most=fit.MOST_GUIDE)
    least = fit.ball_circle_around(guide, brief.ball_diameter)
    if brief.ball_circle < least - 1e-9:
        _refuse(
            field,
            "spring_does_not_fit",
            "The hub under these discs covers the holes for the balls. Use discs with an inner diameter of at most "
            "{most:g} mm, or a ball circle of at least {least:g} mm.",
            most=round_down(guide - least + brief.ball_circle, _TENTH),
            least=round_up(least, _TENTH),
        )


def _refuse_coils(brief: Brief, coils: Coils, sleeve: Sleeve, at: str) -> None:
    if brief.sleeves():
        return
    field = f"{at}spring.helical.outer_diameter_mm"
    if coils.count == 1:
        _refuse(
            field,
            "spring_does_not_fit",
            "A single spring goes round the hub, which is {sleeve:g} mm across for this bore. Use an outer diameter of "
            "at least {least:g} mm, or set count to 3 or more for small springs behind the balls.",
            sleeve=sleeve.diameter,
            least=round_up(fit.least_coil_bore(sleeve) + 2 * float(coils.coil.wire_diameter), _TENTH),
        )
    most = fit.most_coil_diameter(sleeve, fit.MOST_SPRING_CIRCLE * brief.ball_circle, coils.count)
    _refuse(
        field,
        "spring_does_not_fit",
        "These springs do not fit side by side round the hub. Use {smaller}fewer springs, or a ball circle of at least "
        "{least:g} mm.",
        smaller=fill("an outer diameter of at most {most:g} mm, ", most=most / MM) if most > MM else "",
        least=round_up(fit.least_spring_circle(sleeve, coils.outer_diameter, coils.count) / fit.MOST_SPRING_CIRCLE),
    )


def _or_smaller_bore(brief: Brief) -> str:
    """The end of a sentence that offers the largest bore in whole millimetres with which the rest fits."""
    for bore in range(int(brief.key.bore / MM), 5, -1):
        if brief.with_key(key_for(bore * MM, "metric")).sleeves():
            return f", or a bore of at most {bore} mm"
    return ""


def _refuse(field: str, code: str, message: str, **values: float | str) -> NoReturn:
    """Each number is a length in m, which the message gives in mm."""
    in_mm = {name: value if isinstance(value, str) else value / MM for name, value in values.items()}
    raise Refusal.at(field, code, fill(message, **in_mm))
