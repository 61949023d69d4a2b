"""`serve`: run the HTTP service."""

from pathlib import Path
from typing import Annotated, Any

import typer


def register(app: typer.Typer) -> None:
    app.command()(serve)


def serve(
    host: Annotated[str | None, typer.Option(help="Address to listen on.", show_default="127.0.0.1")] = None,
    port: Annotated[int | None, typer.Option(help="Port to listen on.", show_default="8000")] = None,
    data_dir: Annotated[Path | None, typer.Option(help="Folder for stored jobs.")] = None,
    workers: Annotated[int | None, typer.Option(help="Worker processes for jobs.", show_default="one a core")] = None,
) -> None:
    """Run the service."""
    import uvicorn

    from clutchcalc.api.app import create_app
    from clutchcalc.settings import Settings

    given: dict[str, Any] = {"host": host, "port": port, "data_dir": data_dir, "workers": workers}
    settings = Settings(**{name: value for name, value in given.items() if value is not None})
    uvicorn.run(create_app(settings), host=settings.host, port=settings.port)
