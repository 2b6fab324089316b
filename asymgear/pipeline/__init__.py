"""The one place where a job runs. Read `run.py` first."""
