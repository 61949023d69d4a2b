"""Shorthand for tests of calculations."""

import copy
import math
import os
from functools import cache

import pytest

from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.units import unit_of
from clutchcalc.calculations.core.working import Formula
from clutchcalc.operations import find

AT_LENGTH = bool(os.environ.get("CLUTCHCALC_TEST_AT_LENGTH"))
"""Whether the fuzzing tests take minutes in place of seconds."""

FUNCTIONS = {name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sqrt", "cbrt", "exp")}
FUNCTIONS |= {"cot": lambda x: 1 / math.tan(x), "ln": math.log, "pi": math.pi, "abs": abs, "min": min, "max": max}


def skip_unless_required(reason):
    """For a job test that lacks a program which `.ci/packages` installs."""
    (pytest.fail if os.environ.get("CLUTCHCALC_TEST_POSTGRES") == "required" else pytest.skip)(reason)


def with_heavy_ones_slow(names):
    """Operations' names as a test's parameters. A search for designs takes seconds for each request."""
    heavy = ("design-search", "machine-protection", "protection-options")
    return [pytest.param(name, marks=pytest.mark.slow) if name.endswith(heavy) else name for name in names]


def example(name, /, **changes):
    """An example request with changes. `a__b=1` sets a nested field, and None removes one."""
    request = copy.deepcopy(dict(find(name).example))
    for path, value in changes.items():
        *parents, last = path.split("__")
        target = request
        for key in parents:
            target = target.setdefault(key, {})
        if value is None:
            target.pop(last, None)
        else:
            target[last] = copy.deepcopy(value)
    return request


def run(name, request):
    """The result of a request. Every formula that its report would show is checked on the way."""
    operation = find(name)
    result = operation.run(operation.parse(request))
    check_formulas(operation, result)
    return result


def calculate(name, /, **changes):
    return run(name, example(name, **changes))


def refusal(name, /, **changes):
    with pytest.raises(Refusal) as caught:
        calculate(name, **changes)
    return caught.value


def warned(result):
    return {warning.code for warning in result.warnings}


def check(result, name):
    return next(item for item in result.checks if item.name == name)


@cache
def _mistyped_symbols(name):
    operation = find(name)
    return operation.working.unknown_paths(operation.result_model)


def check_formulas(operation, result):
    """Evaluate each formula that applies, in SI, against the result. Gives how many there were."""
    assert not _mistyped_symbols(operation.name)
    values = {}
    working = operation.working.of(result)
    for symbol, path in working.symbols.items():
        if (value := value_at(result, path)) is not None:
            unit = unit_of(next(key for key in reversed(path.split(".")) if not key.isdecimal()))
            values[symbol] = value * (unit.to_si if unit else 1)
    count = 0
    for step in working.steps:
        if not isinstance(step, Formula) or not step.when(result):
            continue
        symbol, expression = step.equation.split(" = ", 1)
        code = compile(expression, step.title, "eval")
        symbols = {symbol, *code.co_names} - FUNCTIONS.keys()
        assert symbols <= working.symbols.keys(), step.title
        if symbols <= values.keys():
            assert eval(code, FUNCTIONS | values) == pytest.approx(values[symbol], rel=1e-6, abs=1e-12), step.title
            count += 1
    return count
