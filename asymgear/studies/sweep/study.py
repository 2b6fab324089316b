"""Starting a sweep, going on with one, and reading one."""

from collections.abc import Mapping
from contextlib import closing, suppress
from os import PathLike
from pathlib import Path
from typing import Any

from asymgear.errors import AsymgearError, InputError
from asymgear.export.files import write_text
from asymgear.parallel.pool import Pool, WorkerPool
from asymgear.parallel.worker import worker_count
from asymgear.storage.checkpoint import State
from asymgear.storage.folder import JOURNAL_FILE, STUDY_FILE, add_to_manifest, check_free, lock_output, replacing
from asymgear.studies.sweep.checkpointer import (
    SWEEP_FILES,
    StatusReporter,
    SweepCheckpointer,
    write_outputs,
    write_tables,
)
from asymgear.studies.sweep.dispatch import Dispatcher
from asymgear.studies.sweep.journal import Summary, start_journal
from asymgear.studies.sweep.reading import load_study
from asymgear.studies.sweep.result import SweepResult
from asymgear.studies.sweep.schema import Study


def sweep(
    study: Study | Mapping[str, Any] | str | PathLike[str],
    *,
    out: str | PathLike[str],
    overwrite: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: StatusReporter | None = None,
) -> SweepResult:
    """Optimize and rate every design of a study: a design file, or a mapping of its tables, with a `sweep` table.

    The designs run in `workers` local processes, by default one a core, or on the Dask `scheduler` at that address.
    The rows do not depend on which. If the sweep is stopped, `resume` finishes it.
    """
    checked, folder = study if isinstance(study, Study) else load_study(study), Path(out)
    check_free(folder, SWEEP_FILES, overwrite)
    with closing(open_pool(workers, scheduler)) as pool, lock_output(folder, SWEEP_FILES, overwrite):
        start_sweep(checked, folder)
        return finish_sweep(folder, pool, 0.0, progress)


def start_sweep(study: Study, folder: Path) -> None:
    """A sweep with no rows yet, in place of whatever results the folder had."""
    with replacing(folder) as stage:
        write_text(stage / STUDY_FILE, study.to_toml())
        start_journal(stage, study)
    add_to_manifest(folder, [folder / name for name in SWEEP_FILES])


def finish_sweep(folder: Path, pool: Pool, spent: float, progress: StatusReporter | None) -> SweepResult:
    """Compute what the folder lacks. The caller holds its lock."""
    summary = _summary(folder)
    checkpointer = SweepCheckpointer(summary, spent, progress)
    try:
        with closing(pool):
            checkpointer.save(State.RUNNING)
            Dispatcher(summary, pool, checkpointer).run()
    except BaseException:
        with suppress(AsymgearError):
            checkpointer.save(State.STOPPED)
            write_tables(summary.result())
        raise
    write_outputs(summary.result())
    checkpointer.finish()
    return summary.result()


def load_sweep(run: str | PathLike[str]) -> SweepResult:
    """What a sweep's folder holds so far, even while it runs."""
    return _summary(Path(run)).result()


def _summary(folder: Path) -> Summary:
    for name in (STUDY_FILE, JOURNAL_FILE):
        if not (folder / name).is_file():
            raise InputError(f"{folder} is not the folder of a sweep: it has no {name}.")
    return Summary(folder, load_study(folder / STUDY_FILE))


def open_pool(workers: int | None, scheduler: str | None) -> Pool:
    """The workers of the Dask scheduler at this address, or else so many on this machine."""
    if scheduler is None:
        return WorkerPool(worker_count(workers))
    if workers is not None:
        raise InputError(
            "has no effect with a scheduler, whose own workers are all used. Give only one.", key="workers"
        )
    try:
        from asymgear.parallel.cluster import ClusterPool
    except ImportError as error:
        raise InputError(f"Dask is missing ({error}). Install the extra: asymgear[cluster].", "scheduler") from error
    return ClusterPool(scheduler)
