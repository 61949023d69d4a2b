"""Long runs on a durable queue. This is the only package that imports DBOS.

DBOS hands out tasks, fences off a worker that has lost one, and counts the tries. What a caller sees of a job, with its
checkpoint and its result, is in our own tables in the same database, so that a job and its first task are stored in one
transaction.
"""
