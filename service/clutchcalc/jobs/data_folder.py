"""The checks on where jobs are stored that a command makes before it starts anything."""

from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.jobs.database import database_url
from clutchcalc.settings import Settings


def check_storage(settings: Settings) -> None:
    """Raises `Refusal` for a database URL or a data folder that can never work."""
    database_url(settings)
    if settings.database_url is None:
        try:
            settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise _unusable(settings, error) from error


@contextmanager
def claim(settings: Settings) -> Iterator[None]:
    """Be the only service on this SQLite file. Any number may share a PostgreSQL database."""
    check_storage(settings)
    lock = FileLock(settings.data_dir / "service.lock", timeout=1)
    try:
        if settings.database_url is None:
            lock.acquire()
    except Timeout:
        detail = f"Another service is using {settings.data_dir}. Stop it, or give this one its own --data-dir."
        raise Refusal("data_dir_in_use", detail) from None
    except OSError as error:
        raise _unusable(settings, error) from error
    try:
        yield
    finally:
        lock.release()


def _unusable(settings: Settings, error: OSError) -> Refusal:
    detail = f"Cannot keep jobs in {settings.data_dir}: {error.strerror}. Name another folder with --data-dir."
    return Refusal("invalid_setting", detail)
