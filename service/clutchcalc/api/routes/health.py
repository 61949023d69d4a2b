"""Liveness and readiness."""

from fastapi import FastAPI
from pydantic import Field

from clutchcalc import __version__
from clutchcalc.api.context import Context
from clutchcalc.api.problems import problems
from clutchcalc.calculations.core.models import Record


class Health(Record):
    """A sign of life."""

    status: str = Field(description="Always `ok`.")
    version: str = Field(description="The version of clutchcalc.")


def install(app: FastAPI, context: Context) -> None:
    healthy = Health(status="ok", version=__version__)

    @app.get("/healthz", operation_id="healthz", summary="Is the process alive?", tags=["service"])
    async def healthz() -> Health:
        return healthy

    @app.get("/readyz", operation_id="readyz", summary="Can it serve?", tags=["service"], responses=problems(503))
    def readyz() -> Health:
        for check in context.readiness_checks:
            check()
        return healthy
