"""Studies for tests, and a pool that gives rows by a formula with a known optimum."""

import contextlib
import time

import psutil

from asymgear.parallel.pool import Event
from asymgear.studies.sweep.reading import load_study
from asymgear.studies.sweep.result import RowStatus, SweepRow
from asymgear.studies.sweep.study import finish_sweep, start_sweep

DRIVE, COAST = "pair.drive_angle", "pair.coast_angle"
QUICK = {"search": {"method": "gradient", "max_evaluations": 4}, "model": {"mesh_error": 0.1}}


def document(table, **pair):
    """Without a drive angle in `pair`, the study has no design of its own."""
    pair = {"teeth": [20, 49], "module": 5.0, "face_width": 30.0} | pair
    return {"pair": pair, "load": {"torque": 900.0}, "sweep": table}


def study(table, **pair):
    return load_study(document(table, **pair))


def row(number, root, contact, ratio=1.5, land=0.4):
    figures = {"root_stress": root, "contact_stress": contact, "contact_ratio_drive": ratio, "top_land_factor": land}
    return SweepRow(number, {}, RowStatus.OK, figures=figures)


def bowl(task):
    """The least root stress is 200, at 31.3° and 22.1°."""
    drive, coast = task.values.get(DRIVE, 25.0), task.values.get(COAST, 20.0)
    figures = row(0, 200 + (drive - 31.3) ** 2 + (coast - 22.1) ** 2, 2000 - 20 * drive, 2.5 - drive / 30).figures
    return SweepRow(task.number, dict(task.values), RowStatus.OK, figures=figures)


class FormulaPool:
    """Delivers the latest task first, so that rows come out of order when it has several workers."""

    def __init__(self, workers=1, formula=bowl, stop_after=None):
        self.count, self.formula, self.stop_after = workers, formula, stop_after
        self.waiting, self.computed = [], []

    def workers(self):
        return self.count

    def submit(self, task):
        self.waiting.append(task)

    def next_event(self, timeout):
        if len(self.computed) == self.stop_after:
            raise KeyboardInterrupt
        task = self.waiting.pop(-1 if self.count > 1 else 0)
        self.computed.append(task.arguments[0].number)
        return Event(task, self.formula(*task.arguments), ended=True)

    def close(self):
        pass


def formula_sweep(study, folder, pool=None):
    start_sweep(study, folder)
    return finish_sweep(folder, pool or FormulaPool(), 0.0, None)


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


def is_gone(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


def workers_of(pid=None):
    """The asymgear workers that a process has started."""
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with contextlib.suppress(psutil.Error):
            found += [child] if "worker_process" in " ".join(child.cmdline()) else []
    return found
