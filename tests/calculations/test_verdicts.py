"""What holds for the verdict of every calculation, on seeded requests around each example."""

import copy
import json
import math
import pickle
import random
import re
from dataclasses import replace
from functools import cache

import pint
import pytest

from clutchcalc.calculations.catalogue import CALCULATIONS
from clutchcalc.calculations.core.fields import numeric_field
from clutchcalc.calculations.core.models import Verdict
from clutchcalc.calculations.core.operation import Headline
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import fill, unit_at
from clutchcalc.calculations.core.working import Formula, Working, leads_to_number
from clutchcalc.operations import OPERATIONS, find
from tests.support import FUNCTIONS, calculate, example, warned

LIMITED_FIGURES = {
    "contact_pressure_limit_mpa": r"(.*\.)?(?!hardness)\w*pressure_mpa",
    "crushing_stress_limit_mpa": r"\w*crushing_stress_mpa",
    "screw_stress_limit_mpa": r"\w*screw_stress_mpa",
    "stress_limit_mpa": r"reference_stress_mpa",
    "target_peak_torque_nm": r"\w*torque_nm",
    "permissible_torque_nm": r"\w*torque_nm",
    "load.allowed_torque_nm": r"(.*\.)?\w*load_\w*torque_nm",
}
"""Each upper limit that a user can give, and the figures of a result that it bounds."""

EXTRAS = {
    "ball-detent": {"construction": "cage", "pitch_error_mm": 0.005},
    "spring-bolt": {"load_sharing_factor": 1.3},
    "radial-detent": {
        "freewheel": {key: example("axial-freewheel")[key] for key in list(example("axial-freewheel"))[:4]}
    },
}


def by_cost(names):
    return [name if CALCULATIONS[name].broadcasts else pytest.param(name, marks=pytest.mark.slow) for name in names]


def leaves(data, prefix=""):
    """The dotted path and value of each number in decoded JSON, outside lists."""
    for key, value in data.items():
        if isinstance(value, dict):
            yield from leaves(value, f"{prefix}{key}.")
        elif type(value) in (int, float):
            yield prefix + key, value


def changed(request, values):
    request = copy.deepcopy(request)
    for path, value in values.items():
        parent, _, name = path.rpartition(".")
        holder = value_at(request, parent) if parent else request
        holder.pop(name, None) if value is None else holder.update({name: value})
    return request


def outcome(name, request):
    try:
        return find(name).run(find(name).parse(request), direct=False)
    except Refusal:
        return None


def field_of(name, field):
    """Where a request has this field: at its root or in its clutch."""
    return next((path for path in (field, f"clutch.{field}") if numeric_field(find(name).request_model, path)), None)


@cache
def seeded(name):
    """Requests that are answered, with their results. Each has about half of the example's numbers moved."""
    rng, base, found = random.Random(name), example(name, **EXTRAS.get(name, {})), []
    for _ in range(200):
        moves = {
            path: value * rng.uniform(0.6, 1.6)
            for path, value in leaves(base)
            if rng.random() < 0.5 and not numeric_field(find(name).request_model, path).whole
        }
        if (result := outcome(name, request := changed(base, moves))) is not None:
            found.append((request, result))
        if len(found) == (12 if CALCULATIONS[name].broadcasts else 4):
            return found
    raise AssertionError(f"Too few requests near the example of {name} are answered.")


@pytest.mark.parametrize("name", by_cost(CALCULATIONS))
def test_the_verdict_is_one_plain_line_that_follows_the_checks_and_warnings(name):
    for _, result in seeded(name):
        failed = not all(check.passed for check in result.checks)
        assert result.verdict.status in (
            {"fail"} if failed else {"caution", "fail"} if result.warnings else {"pass", "caution"}
        )
        assert not re.search(r"\n|[a-z]_[a-z]", result.verdict.summary)
        texts = [result.verdict.summary, *(item.message for item in result.warnings + result.assumptions)]
        assert not re.search(r"\de[+-]\d|\bnan\b|\binf\b", " ".join(texts))
        assert result.headline
        assert all(value_at(result, figure.path) == figure.value for figure in result.headline)


@pytest.mark.parametrize(
    "name", by_cost(name for name in CALCULATIONS if any(field_of(name, f) for f in LIMITED_FIGURES))
)
def test_no_check_passes_while_a_figure_breaks_the_limit_that_the_user_gave(name):
    for field, pattern in LIMITED_FIGURES.items():
        for request, result in seeded(name) if (path := field_of(name, field)) else ():
            data = json.loads(result.to_json())
            del data["inputs"]
            figures = {key: abs(value) for key, value in leaves(data) if re.fullmatch(pattern, key)}
            limit = 0.999 * max(figures.values(), default=0)
            if (tight := outcome(name, changed(request, {path: limit}))) is not None:
                assert any(check.limit == pytest.approx(limit) and not check.passed for check in tight.checks), figures
                assert tight.verdict.status == "fail"


def test_every_limit_in_a_request_is_covered():
    for operation in CALCULATIONS.values():
        fields = [
            name for name in operation.request_model.model_fields if re.search("_limit_|allowed|permissible", name)
        ]
        assert set(fields) <= LIMITED_FIGURES.keys()


def severity(check):
    """The limit of the drift is the band that the friction range itself gives, so only its value is comparable."""
    return check.value if check.name == "trip_torque_drift_percent" else check.utilization


@pytest.mark.parametrize("name", by_cost(name for name in CALCULATIONS if field_of(name, "friction_max")))
def test_with_a_friction_range_every_check_is_made_at_its_worst_end(name):
    rng = random.Random(name)
    nominal, lowest, highest = (field_of(name, f"friction{end}") for end in ("", "_min", "_max"))
    compared = 0
    for request, _ in seeded(name):
        low, middle, high = rng.uniform(0.02, 0.07), rng.uniform(0.07, 0.1), rng.uniform(0.1, 0.2)
        ranged = outcome(name, changed(request, {lowest: low, nominal: middle, highest: high}))
        used = {check.name: severity(check) for check in ranged.checks} if ranged else {}
        for friction in (low, middle, high) if ranged and "self_locking" not in warned(ranged) else ():
            single = outcome(name, changed(request, {lowest: None, nominal: friction, highest: None}))
            if name == "ball-detent-design" or single is None:  # A design is sized anew for each nominal friction.
                continue
            for check in single.checks:
                assert used[check.name] >= severity(check) * (1 - 1e-6), (check.name, friction, request)
                compared += 1
    assert compared or name == "ball-detent-design"


@pytest.mark.parametrize("name", by_cost(CALCULATIONS))
def test_each_number_that_the_result_filled_in_is_an_assumption_or_changes_nothing(name):
    request, result = seeded(name)[0]
    given, listed = dict(leaves(request)), [item.field for item in result.assumptions]
    assert not given.keys() & listed
    for path, value in leaves(json.loads(result.to_json())["inputs"]):
        if path in given or path.endswith(("samples", "tolerance", "seed")) or path.startswith(tuple(listed)):
            continue
        other = outcome(name, changed(json.loads(result.to_json())["inputs"], {path: value * 2}))
        assert other is None or (other.checks, other.headline) == (result.checks, result.headline), path


@pytest.mark.parametrize(
    "name",
    by_cost(name for name in ("drive-duty", "ball-detent", "ball-detent-design", "torque-curve", "jam-simulation")),
)
def test_each_next_step_is_a_valid_request_whose_made_up_values_are_named(name):
    steps = find(name).next_steps(calculate(name))
    assert steps
    for step in steps:
        request = find(step.operation).parse(step.request)
        assert all(value_at(request, path) is not None for path in step.placeholders)
        assert bool(step.placeholders) == (step.operation in ("jam-simulation", "design-search"))


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_symbol_and_headline_leads_to_a_number(name):
    operation = OPERATIONS[name]
    assert operation.working.unknown_paths(operation.result_model) == []
    for item in () if callable(operation.headline) else operation.headline:
        assert leads_to_number(operation.result_model, item.path if isinstance(item, Headline) else item), item


def test_a_mistyped_symbol_path_is_found():
    paths = ["inputs.ball_cuont", "inputs.spring.helical", "trip_torque_nm.0", "checks.value", "provenance.method"]
    working = Working(dict(enumerate([*paths, "inputs.spring.helical.count", "checks.0.value"])))
    assert working.unknown_paths(find("ball-detent").result_model) == paths


@pytest.mark.parametrize("name", by_cost(CALCULATIONS))
def test_every_formula_holds_in_other_units_too_or_says_that_it_is_empirical(name):
    """A report puts US numbers into the formulas, which is right only for one with no hidden unit in its constants."""
    result, working, values = calculate(name), find(name).working, {}
    for symbol, path in working.symbols.items():
        if (value := value_at(result, path)) is not None:
            unit = unit_at(path)
            powers = pint.get_application_registry()(unit.symbol.replace("HRC", "1")) if unit else 1
            powers = getattr(powers, "dimensionality", {})
            scale = math.prod(size ** powers.get(base, 0) for base, size in (("[length]", 3.3), ("[mass]", 2.2)))
            values[symbol] = value * (unit.to_si if unit else 1) * scale
    for step in working.steps:
        if isinstance(step, Formula) and step.when(result) and not step.empirical:
            symbol, expression = step.equation.split(" = ", 1)
            if {symbol, *compile(expression, "", "eval").co_names} <= values.keys() | FUNCTIONS.keys():
                assert eval(expression, FUNCTIONS | values) == pytest.approx(values[symbol], rel=1e-5), step.title


def test_an_operations_own_verdict_cannot_pass_a_failed_check():
    lenient = replace(find("drive-duty"), verdict=lambda result: Verdict(status="pass", summary="Fine."))
    assert lenient.run(lenient.parse(example("drive-duty"))).verdict.summary == "Fine."
    verdict = lenient.run(lenient.parse(example("drive-duty", trip_torque_nm=10))).verdict
    assert verdict.status == "fail"
    assert verdict.summary == "1 of 2 checks fails: trip torque is 10 N·m, under its minimum of 15.03 N·m."


def test_a_job_gets_the_verdict_of_a_direct_call():
    sweep = find("sweep")
    request = sweep.parse(sweep.example)
    outcomes = [sweep.job.run_chunk(request, index, lambda share: None) for index in range(sweep.job.plan(request))]
    assert sweep.job.merge(request, outcomes, lambda share: None).to_json() == sweep.run(request).to_json()


@pytest.mark.parametrize(
    ("template", "value", "text"),
    [("{x:.3g}", 1513.2, "1510"), ("{x:g}", 2e7, "20000000"), ("{x:.2g}", 3.14e-5, "0.000031"), ("{x}", 12, "12")],
)
def test_a_message_has_plain_numbers(template, value, text):
    assert fill(template, x=value) == text


def test_a_refusal_passes_between_processes():
    refusal = pickle.loads(pickle.dumps(Refusal.at("a.b", "code", "Detail.")))
    assert (refusal.code, refusal.detail, refusal.faults[0].pointer) == ("code", "Detail.", "/a/b")
