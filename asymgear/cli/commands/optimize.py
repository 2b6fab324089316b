"""`asymgear optimize`."""

from asymgear.cli.options import Force, Json, OptionalDesign, Out, Set, read_design
from asymgear.cli.overnight import Workers
from asymgear.cli.results_folder import resumable


def command(
    design: OptionalDesign = None,
    out: Out = None,
    workers: Workers = None,
    force: Force = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """Optimize both root fillets of a pair, and rate it.

    Writes the outlines, pictures, result.json and report.html to a new folder under runs/, or to --out.
    """
    from asymgear.api.runs import optimize
    from asymgear.cli.progress import search_progress
    from asymgear.cli.results_folder import results_folder
    from asymgear.cli.run_summary import show_result

    loaded = read_design(design, settings)
    with results_folder(out, loaded.name) as folder, resumable(folder), search_progress() as progress:
        result = optimize(loaded, out=folder, overwrite=force, workers=workers, progress=progress)
    show_result(result, as_json)
