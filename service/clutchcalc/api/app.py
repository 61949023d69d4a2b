"""The app factory."""

import pkgutil
from functools import cache
from importlib import import_module

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from clutchcalc import __version__
from clutchcalc.api import openapi, problems, routes
from clutchcalc.api.context import Context
from clutchcalc.settings import Settings

DESCRIPTION = """Calculates ball-type safety and overrunning clutches.

Each field's name ends in its unit. A number may also be sent as text with a unit, such as `"3/8 in"` or `"30°"`.
A weak design is a 200 with a failed check. An impossible one is a 422 that says what to change.
"""


def create_app(settings: Settings | None = None) -> FastAPI:
    """Build the service. Nothing is opened or started until the app's lifespan begins."""
    context = Context(settings or Settings())
    app: FastAPI = FastAPIOffline(title="clutchcalc", version=__version__, description=DESCRIPTION, redoc_url=None)
    problems.install(app)
    for module in pkgutil.iter_modules(routes.__path__):
        import_module(f"{routes.__name__}.{module.name}").install(app, context)
    app.openapi = cache(lambda: openapi.document(app))  # type: ignore[method-assign]
    return app
