"""The modes of the states of the line that were met last, with their responses to the steps that were taken last.

All of it can be worked out again to the last bit, so it is no part of a run's state.
"""

from typing import Any, NamedTuple

import numpy as np

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import inner
from clutchcalc.physics.dynamics.hints import rarely
from clutchcalc.physics.dynamics.lanes import LANES, PACK, Packs
from clutchcalc.physics.dynamics.line_state import (
    Basis,
    ModeConstants,
)
from clutchcalc.physics.dynamics.oscillator import RESPONSES, RUNGS_PER_OCTAVE, responses
from clutchcalc.physics.dynamics.records import blank, layout

_ROWS = 16 * RUNGS_PER_OCTAVE
"""Rungs that are sixteen octaves apart share a row of the tables."""


class _Slot:
    key: int
    clutch_mobility: float
    top_up_step: float
    damped: bool


class Tables(NamedTuple):
    """Each row holds a time, and the `oscillator.responses` to it of each pack of modes and of the moving half."""

    times: Vector
    line: Packs
    lift: Vector


class Bank(NamedTuple):
    """Each array has a slot for each state. The first five make its `Basis`."""

    states: Any
    """Of the type `_Slot`."""
    modes: Any
    turns: Packs
    twists: Packs
    top_ups: Packs
    tables: Tables


def empty(slots: int, like: Basis) -> Bank:
    packs, states = len(like.modes), blank(_Slot, slots)
    states["key"] = -1
    turns, twists, top_ups = (
        np.empty((slots, len(rows), packs), PACK) for rows in (like.turns, like.twists, like.top_ups)
    )
    line, lift = np.empty((slots, _ROWS, packs, RESPONSES), PACK), np.empty((slots, _ROWS, RESPONSES))
    tables = Tables(np.empty((slots, _ROWS)), line, lift)
    return Bank(states, np.empty((slots, packs), layout(ModeConstants)), turns, twists, top_ups, tables)


def put(bank: Bank, slot: int, key: int, basis: Basis) -> None:
    bank.modes[slot], bank.turns[slot], bank.twists[slot], bank.top_ups[slot], *figures = basis
    bank.states[slot], bank.tables.times[slot] = (key, *figures), -1.0


@inner
def slot_of(bank: Bank, key: int) -> int:
    """It is −1 if the bank lacks this state."""
    for slot in range(len(bank.states)):
        if bank.states[slot].key == key:
            return slot
    return -1


@inner
def rows_for(tables: Tables, basis: Basis, lift_square: float, h: float, rung: int) -> tuple[int, int]:
    """The rows for a step and its half, which are filled if need be.

    A step that is not on the ladder borrows the rows of any `rung`. `lift_square` is the square of the moving half's
    frequency on its spring.
    """
    rows = rung % _ROWS, (rung + RUNGS_PER_OCTAVE) % _ROWS
    for row, time in ((rows[0], h), (rows[1], h / 2)):
        if rarely(tables.times[row] != time):
            tables.times[row] = time
            for i, value in enumerate(responses(lift_square, 0.0, time)):
                tables.lift[row, i] = value
            for j, fixed in enumerate(basis.modes):
                for lane in range(LANES):
                    for i, value in enumerate(responses(fixed.square.lanes[lane], fixed.damping.lanes[lane], time)):
                        tables.line[row, j, i].lanes[lane] = value
    return rows
