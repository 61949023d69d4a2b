"""`submit`: queue a job on a running service."""

import json
import uuid
from typing import TYPE_CHECKING, Annotated, Any

import typer

from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.commands.files import Name, RequestFile, print_text, read_file

if TYPE_CHECKING:
    from clutchcalc.jobs.remote import RemoteService


def register(app: typer.Typer) -> None:
    app.command()(submit)


def submit(
    name: Name,
    request: RequestFile,
    url: Annotated[str, typer.Option(envvar="CLUTCHCALC_URL", help="The service.")] = "http://127.0.0.1:8000",
    wait: Annotated[bool, typer.Option("--wait", help="Show progress, then print the result and not the job.")] = False,
    csv: Annotated[bool, typer.Option("--csv", help="With --wait, print the series or table as CSV.")] = False,
    api_key: Annotated[str | None, typer.Option(envvar="CLUTCHCALC_API_KEY", help="If the service needs one.")] = None,
    idempotency_key: Annotated[
        str | None, typer.Option(help="A name for this submission. Given again, it finds the same job.")
    ] = None,
    job_name: Annotated[str, typer.Option("--name", help="A name by which to tell this job from others.")] = "",
    callback_url: Annotated[str, typer.Option(help="An address for the service to call when the job ends.")] = "",
) -> None:
    """Queue a long run on a service, and print the job."""
    from clutchcalc.jobs.remote import connect
    from clutchcalc.operations import OPERATIONS, find

    operation = find(name)
    if operation.job is None:
        names = ", ".join(item.name for item in OPERATIONS.values() if item.job is not None)
        raise Refusal("not_found", f"{name} is quick and has no job. Use `clutchcalc run`, or submit one of: {names}.")
    if csv and not (wait and operation.table is not None):
        reason = f"{name} has no series or table." if wait else "There is a table to print only with --wait."
        raise typer.BadParameter(reason, param_hint="--csv")
    body = read_file(request)
    query = {key: value for key, value in (("name", job_name), ("callback_url", callback_url)) if value}
    with connect(url, api_key) as service:
        job = service.submit(operation.route, body, idempotency_key or uuid.uuid4().hex, patient=wait, **query)
        if not wait:
            print_text(json.dumps(job, indent=2))
            return
        result = service.result(_watch(service, job), "text/csv" if csv else "application/json")
        print_text(result if csv else json.dumps(json.loads(result), indent=2, ensure_ascii=False))


def _watch(service: "RemoteService", job: dict[str, Any]) -> dict[str, Any]:
    """Show a job's progress on standard error until it has ended."""
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
    console.print(f"Job {job['id']}")
    try:
        with Progress(*Progress.get_default_columns(), TimeElapsedColumn(), console=console) as progress:
            bar = progress.add_task("queued", total=1)
            for job in service.follow(job):  # noqa: B020
                progress.update(bar, completed=job["progress"], description=job["status"])
    except KeyboardInterrupt:
        console.print(f"The job goes on. To stop it, POST to /v1/jobs/{job['id']}/cancel.")
        raise typer.Exit(130) from None
    return job
