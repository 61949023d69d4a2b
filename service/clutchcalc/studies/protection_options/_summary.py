"""What a comparison says in words: of each option, and of them all."""

from collections.abc import Sequence

from clutchcalc.calculations.core.findings import Findings, Note
from clutchcalc.calculations.core.models import Verdict
from clutchcalc.calculations.core.operation import Headline, NextStep, Table
from clutchcalc.calculations.core.wording import counted, fill, in_sentence, label, listed, margin, quantity
from clutchcalc.studies.machine_protection import summary as protection
from clutchcalc.studies.machine_protection.models import ProtectionDesign
from clutchcalc.studies.protection_options.models import (
    ProtectionOption,
    ProtectionOptionsRequest,
    ProtectionOptionsResult,
)

LABELS = protection.LABELS | {
    "none": "No limiter",
    "given": "Your own",
    "limiters": "Your own limiters",
    "must_overrun": "The load must overrun",
    "after": "After the element",
    "min_setting_nm": "Lowest setting",
    "max_setting_nm": "Highest setting",
    "max_inertia_kg_m2": "Greatest inertia",
    "limiters_not_given": "Figures of the pins and clutches",
}
_COLUMNS = (
    *("kind", "name", "place", "passed", "margin_percent", "fastest_safe_stop_s", "trip_torque_nm"),
    *("outer_diameter_mm", "length_mm", "mass_kg", "setting", "after_trip", "summary"),
)
_MOST_NAMED = 6


def summary_of(design: ProtectionDesign, not_covered: Sequence[str]) -> str:
    limited = [element for element in design.elements if element.utilization is not None]
    nearest = max(limited, key=lambda element: element.utilization or 0.0, default=None)
    failed = max((case for case in design.cases if not case.passed), key=lambda case: case.utilization, default=None)
    if nearest is not None and nearest.figure("unavoidable") > nearest.figure("allowed"):
        words = f"No limiter here can help ‘{nearest.name}’ in so hard a jam. {failed.description if failed else ''}"
    elif failed is not None:
        words = f"{failed.name}: {failed.description}"
    elif nearest is None:
        words = "It holds in running and at the start. No element has a limit to compare with."
    else:
        words = fill(
            "‘{name}’ reaches {share:.0f} % of its limit", name=nearest.name, share=100 * (nearest.utilization or 0)
        )
        words += "." if design.passed else ", which leaves too little reserve."
    if stop := protection.safe_stop_in_words(design):
        words += f" It protects {'' if design.passed else 'only '}{stop}."
    names = listed([f"‘{name}’" for name in not_covered])
    return words + f" It cannot help in a jam of {names}, before it." * bool(names)


def _named(option: ProtectionOption) -> str:
    if option.kind in ("none", "switch_off"):
        return "no limiter" if option.kind == "none" else "a switch-off on the motor's torque"
    what = f"‘{option.name}’" if option.kind == "given" else f"a {in_sentence(option.name)}"
    return f"{what} {option.place}" + ", with a limit switch" * option.adds_switch


def with_its_reason(option: ProtectionOption, options: Sequence[ProtectionOption]) -> ProtectionOption:
    """The option, whose request tells its dossier how it compares."""
    passing = [item for item in options if item.passed]
    words = f"It is one of {counted(len(options), 'option')} that were compared, of which {len(passing)} pass."
    if option is options[0]:
        words += " It is the simplest that does." if option.passed else " It comes nearest."
    else:
        words += f" The comparison put {_named(options[0])} first."
    others = [
        item for item in options if item is not option and (item.place == option.place or item.kind == option.kind)
    ]
    for passed, verb in ((True, "These pass too"), (False, "These fail")):
        named = [_named(item) + _margin_of(item) for item in others if item.passed == passed][:_MOST_NAMED]
        words += f" {verb}: {'; '.join(named)}." * bool(named)
    return option.model_copy(update={"request": option.request.model_copy(update={"why_chosen": words[:2000]})})


def _margin_of(option: ProtectionOption) -> str:
    percent = option.margin_percent
    return f" (margin {margin(percent)})" if percent is not None and (percent >= 0) == option.passed else ""


def notes_of(request: ProtectionOptionsRequest, options: Sequence[ProtectionOption]) -> list[Note]:
    """The warnings of the best option, and what any option's runs show of the machine's own description."""
    findings, best = Findings(), options[0]
    missing = (item for option in options for item in option.warnings if item.code == "stiffness_missing")
    for item in {item.code: item for item in (*list(missing)[:1], *best.warnings * best.passed)}.values():
        findings.warn(True, item.code, "{text}", text=item.message)
    findings.warn(
        request.must_overrun and best.passed and best.kind != "safety_overrunning",
        "freewheel_needed",
        "No safety-overrunning clutch passes, and the best option does not let the load overrun. Add a freewheel.",
    )
    findings.warn(
        best.passed and bool(best.not_covered),
        "jams_not_covered",
        "The best option sits behind {names}, and cannot help in a jam there. Use it only if no jam can happen there.",
        names=listed([f"‘{name}’" for name in best.not_covered]),
    )
    return findings.warnings


def verdict(result: ProtectionOptionsResult) -> Verdict:
    best, passing = result.options[0], sum(option.passed for option in result.options)
    if not best.passed:
        nearest = f"The nearest is {_named(best)}. {best.summary}"
        return Verdict(
            status="fail", summary=f"None of the {len(result.options)} options protects this machine. {nearest}"
        )
    enough = "This machine needs no limiter." if best.kind == "none" else f"A{_named(best)[1:]} is enough."
    if best.kind == "given":
        enough = f"Your {_named(best)} is enough."
    summary = (
        f"{enough} {best.summary} Of {len(result.options)} options, {passing} {'passes' if passing == 1 else 'pass'}."
    )
    if not result.warnings:
        return Verdict(status="pass", summary=summary)
    topics = listed([in_sentence(label(warning.code, LABELS)) for warning in result.warnings])
    return Verdict(status="caution", summary=f"{summary} Read the warnings: {topics}.")


def headline(result: ProtectionOptionsResult) -> list[str | Headline]:
    best = result.options[0]
    turn = best.fastest_safe_stop_deg
    return [
        Headline("options.0.trip_torque_nm", "Trip torque", f"{best.name}, {best.place}"),
        Headline("options.0.margin_percent", "Least margin", "Of any element, in any case"),
        Headline(
            "options.0.fastest_safe_stop_s",
            "Fastest safe stop",
            f"Within {quantity(turn, 'turn_deg', 2)}" if turn else "",
        ),
        "running_torque_nm",
    ]


def table(result: ProtectionOptionsResult) -> Table:
    return {name: [getattr(option, name) for option in result.options] for name in _COLUMNS}


def next_steps(result: ProtectionOptionsResult) -> list[NextStep]:
    return [
        NextStep(text, operation, request.model_dump(exclude_none=True), design=index)
        for index, option in enumerate(result.options)
        for text, operation, request in (
            ("Open this option", "machine-protection", option.request),
            ("See its parts and drawings", "overrunning-assembly", option.overrunning_assembly),
        )
        if request is not None
    ]
