"""With this folder on PYTHONPATH, every clutchcalc process has the toy operations, supervised workers too."""

from clutchcalc.operations import OPERATIONS
from tests.jobs.toys import TOYS

OPERATIONS.update(TOYS)
