"""The DBOS queue. A task is one workflow: the whole of a sliced job, or one chunk of a study.

No task waits for another, so one queue cannot deadlock, and a worker that crashes costs only its own task a try.
The names here are stored with every task, and are part of the job format.
"""

import logging
from typing import Any

import sqlalchemy as sa
from dbos import DBOS, DBOSClient, DBOSPortableJSONSerializer, EnqueueOptions, WorkflowStatus
from dbos import error as dbos_error

from clutchcalc.jobs.database import Database, outages
from clutchcalc.jobs.models import Unavailable
from clutchcalc.jobs.tables import FORMAT

APPLICATION = "clutchcalc"
VERSION = f"jobs-{FORMAT}"
QUEUE = "tasks"
WORKFLOW = "task"
STEP = "advance"
POLL_S = 0.1

# DBOS installs a handler of its own unless it finds one. This sends its warnings to the service's log.
_dbos_log = logging.getLogger("dbos")
_dbos_log.addHandler(logging.NullHandler())
_dbos_log.setLevel(logging.WARNING)
# It would say this at every try while the server is down, which we report once and with the reason.
_dbos_log.addFilter(lambda record: "to verify existence of" not in record.getMessage())


class Queue:
    def __init__(self, database: Database) -> None:
        """Open the queue, and set up or migrate the database. Raises `Unavailable`."""
        with outages():
            database.create_file()
            try:
                DBOS.migrate(database.url.render_as_string(hide_password=False))
            except dbos_error.DBOSException as error:
                raise Unavailable(str(error)) from error
            database.create_tables()
            self.client = DBOSClient(
                system_database_engine=database.engine,
                serializer=DBOSPortableJSONSerializer(),
                application_name=APPLICATION,
                retry_connection_errors=False,
            )
            self.client.register_queue(QUEUE, worker_concurrency=1, polling_interval_sec=POLL_S)

    def add(self, connection: sa.Connection, job_id: str, index: int) -> None:
        """Queue a task if the transaction commits. Chunks of a study under way go before jobs that have not begun."""
        options: EnqueueOptions = {
            "queue_name": QUEUE,
            "workflow_name": WORKFLOW,
            "workflow_id": task_id(job_id, index),
            "app_version": VERSION,
            "priority": 1 if index else 2,
        }
        self.client.enqueue_in_transaction(connection, options, job_id, index)

    def tasks(self, **filters: Any) -> list[WorkflowStatus]:
        with outages():
            return self.client.list_workflows(load_input=False, load_output=False, **filters)

    def withdraw(self, job_id: str) -> None:
        """Take an ended job's waiting tasks off the queue. Its running ones see for themselves that it has ended."""
        if waiting := self.tasks(workflow_id_prefix=f"{job_id}.", status="ENQUEUED"):
            with outages():
                self.client.cancel_workflows([task.workflow_id for task in waiting])


def task_id(job_id: str, index: int) -> str:
    return f"{job_id}.{index}"


def job_of(task_id: str) -> str:
    return task_id.partition(".")[0]
