"""A service in the test's own process, where the test plays the worker one step at a time."""

from contextlib import contextmanager
from functools import cached_property

from fastapi.testclient import TestClient

from clutchcalc.api.app import create_app
from clutchcalc.jobs import tasks
from clutchcalc.jobs.database import Database
from clutchcalc.jobs.ledger import Ledger
from clutchcalc.jobs.queue import Queue
from tests.jobs.deployment import Caller


class Service(Caller):
    def __init__(self, http, settings):
        super().__init__(http)
        self.settings = settings
        self.database = Database(settings, patient=False)

    @cached_property
    def queue(self):
        return Queue(self.database)

    @cached_property
    def ledger(self):
        return Ledger(self.database, self.queue)

    def waiting(self):
        return [task.workflow_id for task in self.queue.tasks(status="ENQUEUED")]

    def step(self, job_id, index=0):
        return tasks.advance(self.ledger, job_id, index)

    def work(self):
        """Do every task on the queue."""
        while waiting := self.waiting():
            for task_id in waiting:
                job_id, index = task_id.split(".")
                while self.step(job_id, int(index)):
                    pass
            self.queue.client.delete_workflows(waiting)


@contextmanager
def in_process(settings):
    with TestClient(create_app(settings), base_url="http://127.0.0.1") as http:
        service = Service(http, settings)
        yield service
        service.database.engine.dispose()
