"""A series that keeps every spike in bounded memory.

Each step adds a row to the series. When the rows run out, time is cut into buckets, and each keeps only the rows at
which a torque was highest or lowest or the lift was highest. The first release has buckets of its own, so that it stays
sharp at the start of a long run.
"""

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.compiled import compiled, inner
from clutchcalc.physics.dynamics.state import COLUMNS

_ELEMENTS = len(COLUMNS)
_TORQUE, _LIFT = COLUMNS.index("clutch_torque"), COLUMNS.index("lift")
_FULL, _MOST_GROWTHS = 0.85, 3
"""While the marked rows fill less than this share of their room, more buckets are tried, up to so many times."""


@compiled
def thin(rows: Vector, target: Vector, kept: Vector, release_time: float, most: int) -> int:
    """Copy at most `most` rows to the front of `target`, which may be `rows`, and give their number.

    `kept` is room for a mark on each row.

    The first row, the release and the last row stay, and so do the extremes of every torque if there is room for them.
    """
    count, split = len(rows), 0
    if count == 0:
        return 0
    while split < count and rows[split, 0] <= release_time:
        split += 1
    room, fewest = most - 3, 2 * (rows.shape[1] - _ELEMENTS) + 3
    if count <= most:
        _mark(rows, kept, 0, count, most)
    elif room < 2 * fewest or split == count:
        _mark(rows, kept, 0, count, room)
    else:
        marked = _mark(rows, kept, 0, split, max(room // 4, fewest, room - (count - split)))
        _mark(rows, kept, split, count, room - marked)
    kept[0] = kept[split - 1] = kept[count - 1] = True
    left = 0
    for row in range(count):
        if kept[row] and (left < most - 1 or row == count - 1):
            for column in range(rows.shape[1]):
                target[left, column] = rows[row, column]
            left += 1
    return left


@inner
def _mark(rows: Vector, kept: Vector, first: int, last: int, most: int) -> int:
    """Mark the extremes of about as many equal stretches of time as fit in `most` rows, and give their number."""
    if last - first <= most:
        for row in range(first, last):
            kept[row] = True
        return last - first
    # At first each torque and the lift are taken to mark a row and a half, since some share theirs.
    buckets, growths = max(int(most / (1.5 * (rows.shape[1] - _ELEMENTS + 1))), 1), _MOST_GROWTHS
    while True:
        marked = _mark_buckets(rows, kept, first, last, buckets)
        fitting = max(int(0.95 * buckets * most / marked), 1)
        if marked > most and buckets > 0:
            buckets, growths = min(fitting, buckets - 1), 0
        elif marked < _FULL * most and growths > 0:
            buckets, growths = fitting, growths - 1
        else:
            return marked


@inner
def _mark_buckets(rows: Vector, kept: Vector, first: int, last: int, buckets: int) -> int:
    """With no buckets there is still one, which keeps each torque's extreme on one side only."""
    width = (rows[last - 1, 0] - rows[first, 0]) / max(buckets, 1) * (1 + 1e-9)
    start, marked = first, 0
    while start < last:
        end_time = rows[first, 0] + width * (int((rows[start, 0] - rows[first, 0]) / width) + 1)
        end = start + 1
        while end < last and rows[end, 0] < end_time:
            end += 1
        marked += _mark_bucket(rows, kept, start, end, buckets > 0)
        start = end
    return marked


@inner
def _mark_bucket(rows: Vector, kept: Vector, start: int, end: int, both_ways: bool) -> int:
    """Mark the highest lift, and each torque's highest and lowest row, or else the one that is greater in size."""
    for row in range(start, end):
        kept[row] = False
    for column in range(_TORQUE, rows.shape[1]):
        if _LIFT < column < _ELEMENTS:
            continue
        low = high = start
        lowest = highest = rows[start, column]
        for row in range(start + 1, end):
            value = rows[row, column]
            low, high = row if value < lowest else low, row if value > highest else high
            lowest, highest = min(lowest, value), max(highest, value)
        sinks = column != _LIFT and -lowest > highest
        kept[high] |= both_ways or not sinks
        kept[low] |= sinks or (both_ways and column != _LIFT)
    marked = 0
    for row in range(start, end):
        marked += kept[row]
    return marked
