"""A calculation's working: each formula in symbols and in numbers, and the legend of its symbols."""

import ast
import re
from dataclasses import dataclass

from clutchcalc.calculations.core.models import Result
from clutchcalc.calculations.core.paths import value_at
from clutchcalc.calculations.core.units import DEG, RPM
from clutchcalc.calculations.core.working import Formula, Relation, Working
from clutchcalc.reports import wording
from clutchcalc.reports.document import Block, Cell, Column, Step, Table, Value
from clutchcalc.reports.notation import Notation, Term, amount, names_in, names_outside_trigonometry, symbol
from clutchcalc.reports.typesetting import LINE, Math, typeset

_EQUALS = r"=\ "
_IN_SYMBOLS = Notation(symbol, r"\,")


@dataclass(frozen=True)
class _Known:
    """A symbol's value in this result."""

    path: str
    value: float

    @property
    def unit(self) -> str:
        return wording.unit_symbol(self.path)

    def spellings(self, radians: bool = False) -> list[tuple[str, str]]:
        """Digits and unit: as a formula takes them, then as the result has them if that differs.

        A turn and a degree do not cancel as other units do, so put in as they are they would not give the answer shown.
        """
        value, unit = wording.shown(self.value, self.unit)
        own = wording.given(self.value, self.unit) if self.path.startswith("inputs.") else wording.number(value), unit
        if self.unit == "rpm":
            return [(wording.number(self.value * RPM, wording.DIGITS + 1), "rad/s"), own]
        if self.unit == "°" and radians:
            return [(wording.number(self.value * DEG), "rad"), own]
        return [own]

    @property
    def in_si(self) -> str:
        unit = wording.unit_at(self.path)
        return wording.number(self.value * (unit.to_si if unit else 1), wording.DIGITS + 1)

    @property
    def text(self) -> str:
        return " = ".join(wording.with_unit(*spelling) for spelling in reversed(self.spellings()))


def working_blocks(working: Working, result: Result) -> list[Block]:
    """The steps that apply to this result, then their legend."""
    working = working.of(result)
    values = {name: (path, value_at(result, path)) for name, path in working.symbols.items()}
    known = {name: _Known(path, value) for name, (path, value) in values.items() if value is not None}
    blocks: list[Block] = []
    used: dict[str, _Known] = {}
    for step in working.steps:
        if not step.when(result):
            continue
        if isinstance(step, Relation):
            where = wording.converted(step.where)
            blocks.append(Step(step.title, step.source, None, [relation_pieces(step.tex)], step.tex, where))
            continue
        subject, source = step.equation.split(" = ", 1)
        expression = ast.parse(source, mode="eval").body
        names = [subject, *names_in(expression)]
        if all(name in known for name in names):
            used |= {name: known[name] for name in names}
            blocks.append(_formula(step, subject, expression, known))
    return [*blocks, _legend(used)] if used else blocks


def _formula(formula: Formula, subject: str, expression: ast.expr, known: dict[str, _Known]) -> Step:
    bare = set() if known[subject].unit == "°" else names_outside_trigonometry(expression)

    def spelt(name: str) -> Term:
        return amount(known[name].in_si) if formula.empirical else amount(*known[name].spellings(name in bare)[0])

    in_numbers = Notation(spelt, r" \cdot ")
    answer = [_EQUALS + amount(*spelling).tex for spelling in known[subject].spellings()]
    first, *rest = _IN_SYMBOLS.pieces(expression)
    lines = [[_EQUALS + first, *rest]]
    if names_in(expression) and not isinstance(expression, ast.Name):
        first, *rest = in_numbers.pieces(expression)
        lines.append([_EQUALS + first, *rest])
    lines[-1] += answer
    pieces = [[typeset(tex) for tex in line] for line in lines]
    if sum(piece.width for line in pieces for piece in line) < 0.9 * LINE:
        pieces = [[piece for line in pieces for piece in line]]
    text = f"{formula.equation} = {known[subject].text}"
    return Step(formula.title, wording.converted(formula.source), typeset(symbol(subject).tex), pieces, text)


def relation_pieces(tex: str) -> list[Math]:
    """A relation, cut between the equations that it sets side by side. Its fractions are full size."""
    parts = re.split(r"\\q?quad\b", tex.replace(r"\frac", r"\dfrac").replace("'", "′"))
    return [typeset(part) for part in (*(part + r"\quad" for part in parts[:-1]), parts[-1])]


def _legend(used: dict[str, _Known]) -> Table:
    entries: list[list[Cell]] = [
        [typeset(symbol(name).tex), wording.label(item.path.removeprefix("inputs.")), Value(item.text, item.path)]
        for name, item in sorted(used.items(), key=lambda entry: entry[0].casefold())
    ]
    half = (len(entries) + 1) // 2
    entries.append(["", "", ""])
    rows = [entries[row] + entries[half + row] for row in range(half)]
    columns = [Column("", 0.8), Column("Quantity", 3.1), Column("Value", 1.9)]
    return Table(columns * 2, rows, title="Symbols")
