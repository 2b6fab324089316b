import signal
import subprocess
import sys
from contextlib import closing

import psutil
import pytest

from asymgear.errors import InputError
from asymgear.parallel.worker import Worker, WorkerLost, worker_count
from tests.support import worker_jobs
from tests.support.sweeps import is_gone, wait_for


@pytest.fixture
def worker():
    with closing(Worker()) as started:
        yield started


def test_it_streams_items_and_errors_and_goes_on(worker):
    with pytest.raises(InputError, match="too few"):
        list(worker.stream(worker_jobs.refuse, ()))
    assert list(worker.stream(worker_jobs.count, (3,))) == [0, 1, 2]


def test_no_library_that_loads_finds_a_pipe_on_the_standard_descriptors(worker):
    assert list(worker.stream(worker_jobs.standard_descriptors, ())) == [[True, True]]
    assert list(worker.stream(worker_jobs.echo, (b"\r\n\x1a\n",))) == [b"\r\n\x1a\n"]


def test_the_worker_takes_its_pipes_before_it_loads_a_numerical_library():
    code = "import sys, asymgear.parallel.worker_process; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_crash_is_told_with_its_cause(worker):
    with pytest.raises(WorkerLost, match=r"crashed \(exit status 3\)"):
        list(worker.stream(worker_jobs.crash, ()))


def test_a_silent_worker_is_ended(worker):
    with pytest.raises(WorkerLost, match="hung"):
        list(worker.stream(worker_jobs.hang, (), hang_limit=1))
    assert not worker.alive


def test_long_work_with_signs_of_life_is_no_hang(worker):
    assert list(worker.stream(worker_jobs.toil, (12,), hang_limit=2)) == ["done"]


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
def test_stop_signals_are_left_to_the_parent(worker):
    process = psutil.Process(next(stream := worker.stream(worker_jobs.refuse, ())))
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        process.send_signal(number)
    with pytest.raises(InputError):
        next(stream)
    assert list(worker.stream(worker_jobs.count, (1,))) == [0]


def test_a_script_needs_no_main_guard_and_leaves_no_orphan(tmp_path, pytestconfig):
    script = tmp_path / "script.py"
    script.write_text(
        f"import sys; sys.path.append({str(pytestconfig.rootpath)!r})\n"
        "from asymgear.parallel.worker import Worker\n"
        "from tests.support.worker_jobs import hang\n"
        "for pid in Worker().stream(hang, ()): print(pid, flush=True)\n"
    )
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE) as parent:
        try:
            child = psutil.Process(int(parent.stdout.readline()))
            assert not child.children()
        finally:
            parent.kill()
    assert wait_for(lambda: is_gone(child), 30)


@pytest.mark.parametrize("workers", [0, -1, 1.5, True, "2"])
def test_a_bad_count_is_refused(workers):
    with pytest.raises(InputError, match="workers: must be a whole number"):
        worker_count(workers)


@pytest.mark.parametrize(("quota", "cores"), [("150000 100000", 2), ("max 100000", 64)])
def test_a_containers_quota_bounds_the_default_count(tmp_path, monkeypatch, quota, cores):
    (tmp_path / "cpu.max").write_text(quota)
    monkeypatch.setattr("asymgear.parallel.worker._CPU_QUOTA", tmp_path / "cpu.max")
    monkeypatch.setattr("os.sched_getaffinity", lambda _: set(range(64)), raising=False)
    assert worker_count(None) == cores
