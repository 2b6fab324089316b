"""`asymgear sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from asymgear.cli.options import Force, Json, Out, Set, overrides
from asymgear.cli.overnight import Scheduler, Workers, show_sweep, sweep_progress
from asymgear.cli.results_folder import results_folder, resumable
from asymgear.errors import InputError


def command(
    study: Annotated[
        Path,
        typer.Argument(metavar="STUDY", help="A design file with a [sweep] table; with --row, the folder of a sweep."),
    ],
    out: Out = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    row: Annotated[int | None, typer.Option(metavar="N", help="Make this row of a sweep a full run.")] = None,
    force: Force = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """Optimize and rate many designs, and find their Pareto front.

    Writes results.csv, pareto.csv and report.html to a new folder under runs/, or to --out.
    """
    if row is not None:
        if scheduler is not None:
            raise InputError("--scheduler has no effect with --row: one design runs on this machine. Remove it.")
        _run_row(study, row, out, workers, force, settings, as_json)
        return
    if study.is_dir():
        raise InputError(f"{study} is a folder. Give --row N for one of its rows, or go on with `asymgear resume`.")
    from asymgear.studies.sweep.reading import load_study
    from asymgear.studies.sweep.study import sweep

    loaded = load_study(study, overrides(settings))
    with results_folder(out, loaded.name) as folder, resumable(folder), sweep_progress() as progress:
        result = sweep(loaded, out=folder, overwrite=force, workers=workers, scheduler=scheduler, progress=progress)
    show_sweep(result, as_json)


def _run_row(
    sweep: Path, row: int, out: Path | None, workers: int | None, force: bool, settings: list[str] | None, as_json: bool
) -> None:
    from asymgear.api.runs import optimize
    from asymgear.cli.progress import search_progress
    from asymgear.cli.run_summary import show_result
    from asymgear.studies.sweep.study import load_sweep

    design = load_sweep(sweep).design(row).with_values(overrides(settings))
    if out is not None and out.resolve() == sweep.resolve():
        raise InputError(f"--out: {out} holds the sweep itself. Give the run another folder.")
    with results_folder(out, design.name) as folder, resumable(folder), search_progress() as progress:
        result = optimize(design, out=folder, overwrite=force, workers=workers, progress=progress)
    show_result(result, as_json)
