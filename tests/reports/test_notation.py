import ast

import pytest

from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.operations import OPERATIONS
from clutchcalc.reports.notation import Notation, amount, names_in, symbol
from clutchcalc.reports.steps import relation_pieces, working_blocks
from clutchcalc.reports.typesetting import LINE, typeset
from tests.reports.support import example_result

SYMBOLS = Notation(symbol, " ")


def parsed(source):
    return ast.parse(source, mode="eval").body


@pytest.mark.parametrize(
    ("source", "tex"),
    [
        ("a - (b + c)", "a - (b + c)"),
        ("(a - b) + c", "a - b + c"),
        ("a * (b + c)", "a (b + c)"),
        ("-(a + b)", "{-}(a + b)"),
        ("a * -b", "a ({-}b)"),
        ("(a * b) ** 2", "(a b)^{2}"),
        ("(a**b) ** c", "(a^{b})^{c}"),
        ("(a / b) ** (2 / 3)", r"\left(\dfrac{a}{b}\right)^{2/3}"),
        ("a ** (1 / (b * c))", "a^{1/(b c)}"),
        ("c - -4 * a * b", "c - ({-}4 a b)"),
        ("a / 2 * b / c", r"\dfrac{a}{2} \cdot \dfrac{b}{c}"),
        ("a * 2", r"a \cdot 2"),
        ("2 * (a / b)", r"2 \cdot \dfrac{a}{b}"),
        ("sin(alpha) ** 2", r"\mathrm{sin}^{2}(\alpha)"),
        ("sqrt(abs(x_max))", r"\sqrt{\left|x_{\mathrm{max}}\right|}"),
    ],
)
def test_brackets_keep_the_meaning(source, tex):
    assert SYMBOLS.term(parsed(source)).tex == tex


def test_a_value_with_a_unit_or_a_sign_is_bracketed_where_it_must_be():
    numbers = Notation({"a": amount("2", "mm"), "b": amount("-3")}.get, " ")
    assert numbers.term(parsed("a**2 - b")).tex == r"(2\ \mathrm{mm})^{2} - ({-}3)"


def test_anything_but_arithmetic_is_refused():
    with pytest.raises(ValueError, match="cannot hold"):
        SYMBOLS.term(parsed("a.b"))


@pytest.mark.parametrize("shape", ["{0}", "a * ({0})", "b / ({0})", "sqrt({0})", "({0}) ** 2", "-max(a, {0})"])
def test_a_long_formula_is_cut_into_pieces_that_fit_and_loses_nothing(shape):
    terms = [f"x_{count}00" for count in range(10, 32)]
    pieces = SYMBOLS.pieces(parsed(shape.format(" + ".join(terms))))
    assert len(pieces) > 1
    assert all(typeset(piece).width <= LINE for piece in pieces)
    whole = "".join(pieces)
    assert all(symbol(term).tex in whole for term in terms)
    assert whole.count("[") == whole.count("]") == (shape != "{0}")


def test_a_speed_is_put_in_as_radians_a_second():
    blocks = working_blocks(OPERATIONS["drive-duty"].working, example_result("drive-duty"))
    assert r"149.75\ \mathrm{rad/s}" in "".join(piece.tex for line in blocks[0].lines for piece in line)


def test_an_angle_is_put_in_as_radians_where_it_is_a_factor():
    result = example_result("safety-overrunning")
    symbols = {"alpha": "inputs.groove_angle_deg", "s": "ball_travel_mm"}
    for equation, expected in (("s = 2 * alpha", r"0.5236\ \mathrm{rad}"), ("s = 2 * sin(alpha)", "30°")):
        step = working_blocks(Working(symbols, [Formula("Arc", equation, "Geometry")]), result)[0]
        assert expected in "".join(piece.tex for line in step.lines for piece in line)


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_step_can_be_typeset_even_if_the_example_does_not_use_it(name):
    working = OPERATIONS[name].working
    assert working.steps
    for step in working.steps:
        if isinstance(step, Relation):
            assert all(piece.width <= 1.3 * LINE for piece in relation_pieces(step.tex)), step.title
        else:
            assert isinstance(step, Formula)
            expression = parsed(step.equation.split(" = ", 1)[1])
            assert set(names_in(expression)) <= working.symbols.keys()
            assert all(typeset(piece).glyphs for piece in SYMBOLS.pieces(expression))
