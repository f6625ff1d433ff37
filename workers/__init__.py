"""Run pending jobs, on Celery or on a thread of the server."""
