"""`asymgear resume`."""

from asymgear.cli.options import Json
from asymgear.cli.overnight import RunArgument, Scheduler, Workers, show_sweep, sweep_progress
from asymgear.cli.results_folder import resumable


def command(run: RunArgument, workers: Workers = None, scheduler: Scheduler = None, as_json: Json = False) -> None:
    """Go on with a stopped run or sweep, to the result that it would have had unbroken."""
    from asymgear.api.runs import resume, status
    from asymgear.cli.progress import search_progress
    from asymgear.cli.run_summary import show_result
    from asymgear.storage.checkpoint import Job
    from asymgear.studies.sweep.result import SweepResult

    display = sweep_progress if status(run).kind is Job.SWEEP else search_progress
    with resumable(run), display() as progress:
        result = resume(run, workers=workers, scheduler=scheduler, progress=progress)
    if isinstance(result, SweepResult):
        show_sweep(result, as_json)
    else:
        show_result(result, as_json)
