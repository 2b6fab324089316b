"""asymgear inside another program, whose process it must leave as it was."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from threadpoolctl import threadpool_info

from asymgear.solver.threads import one_thread

HOST = """
import locale, os, signal, subprocess, threading
from asymgear.mesher.session import gmsh_session

def mesh():
    with gmsh_session():
        pass

def settings():
    return locale.setlocale(locale.LC_ALL), subprocess.check_output(["sh", "-c", "echo $PATH $PYTHONPATH"])

caught, numbers = [], [signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT]
for number in numbers:
    signal.signal(number, lambda number, _: caught.append(number))
locale.setlocale(locale.LC_NUMERIC, "C.UTF-8")
before = settings()
thread = threading.Thread(target=mesh)
thread.start()
thread.join()
for number in (*numbers, signal.SIGPIPE):
    signal.raise_signal(number)
assert caught == numbers, caught
assert settings() == before, settings()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="POSIX signals, and a locale that every Linux has")
def test_first_use_from_a_thread_keeps_signals_locale_and_search_paths():
    done = subprocess.run([sys.executable, "-c", HOST], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_threads_that_overlap_each_have_one_blas_thread_and_leave_the_count_as_it_was():
    def counts():
        return {pool["filepath"]: pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    def solve(pause):
        with one_thread():
            time.sleep(pause)
            return set(counts().values())

    before = counts()
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(solve, (0.1, 0.3))) == [{1}, {1}]
    assert counts() == before
