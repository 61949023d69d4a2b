"""The callbacks that are owed. Each is stored with its job, and falls due when that job ends, however it ends.

A try is claimed by moving the callback's time on. If the process dies during the try, that time comes and any other
process tries again. So a callback is delivered at least once.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import sqlalchemy as sa

from clutchcalc.jobs.database import Database
from clutchcalc.jobs.tables import callbacks, jobs

RETRY_AFTER_S = (5, 10, 30, 120, 600, 1800, 2 * 3600, 5 * 3600, 10 * 3600, 24 * 3600)
CLAIM_S = 15
"""Longer than a try may take."""


@dataclass(frozen=True)
class Claim:
    """One try at a callback. The first has the `number` 1."""

    job_id: str
    owner: str
    url: str
    origin: str
    number: int


class Outbox:
    def __init__(self, database: Database) -> None:
        self._database = database

    def claim(self, room: Mapping[str, int]) -> list[Claim]:
        """The callbacks that are due, up to so many for each origin. No other process gets the same."""
        is_due, callback = callbacks.c.due_at <= self._database.clock(), callbacks.c
        due = sa.select(callbacks, jobs.c.owner).join(jobs).where(is_due, jobs.c.finished_at.is_not(None))
        taken = {"attempts": callback.attempts + 1, "due_at": self._after(CLAIM_S)}
        claims = []
        with self._database.transaction() as connection:
            for origin, count in room.items():
                query = due.where(callback.origin == origin).order_by(callback.due_at, jobs.c.finished_at).limit(count)
                for row in connection.execute(query).all():
                    if connection.execute(_at_try(row.job_id, row.attempts).where(is_due).values(taken)).rowcount:
                        claims.append(Claim(row.job_id, row.owner, row.url, origin, row.attempts + 1))
        return claims

    def settle(self, claim: Claim, error: str | None, *, final: bool = False) -> None:
        """Note how a try went. After an `error` there is another, unless it was `final` or the last."""
        again = error is not None and not final and claim.number <= len(RETRY_AFTER_S)
        status = "pending" if again else "failed" if error else "delivered"
        due_at = self._after(RETRY_AFTER_S[claim.number - 1]) if again else None
        with self._database.transaction() as connection:
            connection.execute(_at_try(claim.job_id, claim.number).values(status=status, due_at=due_at, error=error))

    def _after(self, seconds: float) -> sa.ColumnElement[int]:
        return self._database.clock() + sa.literal(round(seconds * 1e6), sa.BigInteger)


def _at_try(job_id: str, attempts: int) -> sa.Update:
    return callbacks.update().where(callbacks.c.job_id == job_id, callbacks.c.attempts == attempts)
