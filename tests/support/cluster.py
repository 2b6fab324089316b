"""A Dask scheduler and its workers on loopback, each in a folder of its own."""

import json
import os
import subprocess
import sys

import psutil

from tests.support.sweeps import wait_for

LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    def __init__(self, folders):
        self._folders, self._processes = folders, []

    def start_scheduler(self):
        file = self._folders.mktemp("cluster") / "scheduler.json"
        self.scheduler = self._start("", "scheduler", "--port", "0", "--scheduler-file", str(file))
        self.address = json.loads(wait_for(lambda: file.exists() and file.read_text()))["address"]

    def add_workers(self, count, startup="", wait=True):
        """Start workers. The code `startup` runs first in each of them and in its children."""
        from distributed import Client

        workers = [self._start(startup, "worker", self.address, "--nthreads", "1", "--no-nanny") for _ in range(count)]
        if wait:
            with Client(self.address, set_as_default=False) as client:
                client.wait_for_workers(count, timeout=240)
        return workers

    def close(self):
        for process in self._processes:
            for each in [*process.children(recursive=True), process] if process.poll() is None else []:
                each.kill()
            process.wait()

    def _start(self, startup, *arguments):
        home = self._folders.mktemp("node")
        (home / "sitecustomize.py").write_text(startup)
        path = os.pathsep.join(filter(None, [str(home), os.environ.get("PYTHONPATH")]))
        command = [sys.executable, "-m", "dask", *arguments, *LOCAL]
        process = psutil.Popen(command, cwd=home, env=os.environ | {"PYTHONPATH": path}, stderr=subprocess.DEVNULL)
        self._processes.append(process)
        return process
