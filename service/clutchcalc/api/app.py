"""The app factory."""

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from fastapi_offline import FastAPIOffline

from clutchcalc import __version__
from clutchcalc.api import _query, problems
from clutchcalc.api.access import RefuseForeignPages, RequireKey
from clutchcalc.api.context import Context
from clutchcalc.api.limits import LimitBodies
from clutchcalc.api.metrics import Metrics, serve_metrics
from clutchcalc.api.observation import Observe
from clutchcalc.api.routes import (
    _comparisons,
    batches,
    calculations,
    exports,
    figures,
    health,
    jobs,
    reports,
    spec,
    tables,
    warmup,
    workbench,
)
from clutchcalc.api.routing import ShortCut
from clutchcalc.settings import Settings

DESCRIPTION = """Calculates ball-type safety and overrunning clutches.

Each field's name ends in its unit. A number may also be sent as text with a unit, such as `"3/8 in"` or `"30°"`.
A weak design is a 200 with a failed check. An impossible one is a 422 that says what to change.
A query parameter that a route does not know is refused, or named in the answer's header `X-Ignored-Parameters`.
"""
LOG_ROUTE = "/v1/calculations/trip-trace/csv"


def create_app(settings: Settings | None = None) -> FastAPI:
    """Build the service. Nothing is opened or started until the app's lifespan begins."""
    context = Context(settings or Settings())
    app: FastAPI = FastAPIOffline(
        title="clutchcalc",
        version=__version__,
        description=DESCRIPTION,
        redoc_url=None,
        telemetry={"tracing": False, "metrics": False, "logs": False},
        static_url="/docs/static",
        swagger_ui_parameters={"validatorUrl": None, "docExpansion": "none", "filter": True},
    )
    app.state.context = context
    problems.install(app)
    public = (calculations, jobs, reports, _comparisons, batches, tables, exports)
    for routes in (*public, figures, health, spec, warmup, workbench):
        routes.install(app, context)
    metrics = Metrics(context)
    serve_metrics(app, metrics)
    _add_middleware(app, context.settings, metrics)
    return app


def _add_middleware(app: FastAPI, settings: Settings, metrics: Metrics) -> None:
    """A request passes through these from the last to the first."""
    app.add_middleware(ShortCut, app.routes)
    app.add_middleware(_query.NameUnknownParameters, app.routes)
    app.add_middleware(RequireKey if settings.api_keys else RefuseForeignPages, settings)
    app.add_middleware(LimitBodies, settings.max_body_bytes, {LOG_ROUTE: settings.log_limit_bytes})
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST", "DELETE"],
            allow_headers=["Authorization", "Idempotency-Key", "Prefer", "X-API-Key", "X-Request-Id"],
            expose_headers=[
                "Content-Disposition",
                "Location",
                "Preference-Applied",
                "Retry-After",
                _query.HEADER,
                "X-Passed-Through",
                "X-Request-Id",
                "X-Rows-Not-Rated",
            ],
            allow_private_network=True,
        )
    app.add_middleware(Observe, metrics)
