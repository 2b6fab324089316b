"""What `sweep`, `resume` and `status` share: their options, a sweep's progress and its closing tables."""

import shlex
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.text import Text

from asymgear.cli.output import note, print_json, say, warn

if TYPE_CHECKING:
    from asymgear.storage.checkpoint import Status
    from asymgear.studies.sweep.result import SweepResult

RunArgument = Annotated[Path, typer.Argument(metavar="RUN", help="The folder of a run or a sweep.", show_default=False)]
Workers = Annotated[
    int | None, typer.Option("--workers", metavar="N", min=1, help="Use at most N processes. [default: one a core]")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="A Dask scheduler to run the sweep's designs on.")
]


def duration(seconds: float) -> str:
    if seconds < 99.5:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


@contextmanager
def sweep_progress() -> Iterator[Callable[["Status"], None]]:
    """What `sweep` takes as `progress`."""
    from asymgear.cli.progress import progress_display

    with progress_display() as display:
        yield lambda status: display.update("sweep", status.fraction, _progress_text(status))


def _progress_text(status: "Status") -> str:
    from asymgear.export.tables.table import figures
    from asymgear.studies.sweep.tables import count_line

    parts, best = [count_line(status.progress)], status.progress["best"]
    if best:
        parts.append(f"best {figures(best['root_stress'])} MPa (row {best['row']})")
    if status.state == "running" and not status.progress["workers"]:
        parts.append("waiting for workers")
    elif status.state == "running" and status.seconds_left:
        parts.append(f"about {duration(status.seconds_left)} left")
    return "; ".join(parts)


def show_sweep(result: "SweepResult", as_json: bool) -> None:
    from asymgear.cli.output import show_tables
    from asymgear.storage.folder import REPORT_FILE
    from asymgear.studies.sweep.checkpointer import RESULTS_FILE
    from asymgear.studies.sweep.tables import best_table, count_line, front_table, sweep_verdict

    if as_json:
        print_json(result.to_dict())
    else:
        say(Text(result.study.name, "bold"))
        say(count_line(result.counts) + "\n")
        show_tables([front_table(result), best_table(result)] if result.best else [])
        say("\n".join(sweep_verdict(result)))
    warn(result.warnings)
    lines = [f"Results: {result.folder / RESULTS_FILE}", f"Report:  {result.folder / REPORT_FILE}"]
    if result.best:
        lines.append(f"Full run: asymgear sweep {shlex.quote(result.folder.as_posix())} --row {result.best.number}")
    (note if as_json else say)("\n".join(lines))
