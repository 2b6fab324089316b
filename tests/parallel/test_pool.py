import os
from contextlib import closing

import pytest

from asymgear.errors import InputError
from asymgear.parallel.pool import Task, WorkerPool, run_parallel
from asymgear.parallel.worker import WorkerLost, worker_count
from tests.support import worker_jobs


def test_every_item_of_every_task_arrives_and_this_process_takes_part():
    items = list(run_parallel([Task(worker_jobs.named, (name,)) for name in "abc"], 2))
    assert sorted(name for name, _ in items) == list("abc")
    assert dict(items)["a"] == os.getpid()


def test_a_lost_task_goes_on_once_from_its_last_item():
    def resumed(task, last):
        return Task(worker_jobs.named, (f"after {last}",))

    tasks = [Task(worker_jobs.toil, (5,)), Task(worker_jobs.crash, ())]
    items = list(run_parallel(tasks, 2, resumed))
    (crashed,) = (item for item in items if isinstance(item, int))
    assert f"after {crashed}" in [item[0] for item in items if isinstance(item, tuple)]
    with pytest.raises(WorkerLost, match="crashed"):
        list(run_parallel(tasks, 2))


def test_what_a_task_raises_in_a_worker_is_raised_here():
    with pytest.raises(InputError, match="too few"):
        list(run_parallel([Task(worker_jobs.toil, (5,)), Task(worker_jobs.refuse, ())], 2))


def test_a_frozen_program_does_not_start_itself_as_a_worker(monkeypatch):
    monkeypatch.setattr("sys.frozen", True, raising=False)
    with closing(WorkerPool(worker_count(4))) as pool:
        assert (pool.workers(), pool.run(Task(worker_jobs.named, ("a",))).item) == (1, ("a", os.getpid()))
