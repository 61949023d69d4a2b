"""Loads the compiled kernel as the service starts, and holds back readiness until it has."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Event, Thread

from fastapi import APIRouter, FastAPI

from clutchcalc.api.context import Context
from clutchcalc.api.problems import Problem
from clutchcalc.physics.dynamics.warm import warm_up


def install(app: FastAPI, context: Context) -> None:
    warm = Event()

    def load() -> None:
        warm_up()
        warm.set()

    def check() -> None:
        if not warm.wait(timeout=0.5):
            detail = "The simulation kernel is being compiled, which happens once. Try again shortly."
            raise Problem(503, "starting", detail, headers={"Retry-After": "2"})

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        Thread(target=load, name="warm-up", daemon=True).start()
        yield

    context.readiness_checks.append(check)
    app.include_router(APIRouter(lifespan=lifespan))
