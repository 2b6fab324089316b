"""`asymgear status`."""

import shlex
from typing import Any

from asymgear.cli.options import Json
from asymgear.cli.output import print_json, say
from asymgear.cli.overnight import RunArgument, duration
from asymgear.export.tables.table import figures


def command(run: RunArgument, as_json: Json = False) -> None:
    """Show the progress of a run or a sweep, its best so far and the time left."""
    from asymgear.api.runs import status
    from asymgear.storage.checkpoint import Job, State

    found = status(run)
    if as_json:
        print_json(found.to_dict())
        return
    spent = f" after {duration(found.seconds)}" if found.seconds else ""
    say(f"{found.name}: {found.kind} {found.state}, {int(100 * found.fraction)} %{spent}")
    if found.progress:
        say("\n".join(_sweep_lines(found.progress) if found.kind is Job.SWEEP else _gear_lines(found.progress)))
    if found.state is not State.FINISHED:
        say(f"Time left: {'not known yet' if found.seconds_left is None else 'about ' + duration(found.seconds_left)}")
    if found.state is State.STOPPED:
        say(f"To go on: asymgear resume {shlex.quote(run.as_posix())}")


def _sweep_lines(progress: dict[str, Any]) -> list[str]:
    from asymgear.studies.sweep.tables import count_line, value_text

    lines, best = [count_line(progress)], progress["best"]
    if best:
        stresses = f"root {figures(best['root_stress'])} MPa, contact {figures(best['contact_stress'])} MPa"
        lines.append(f"Best so far: row {best['row']}, {stresses}")
        lines += [f"  {key} = {value_text(value)}" for key, value in best["values"].items()]
    return lines


def _gear_lines(progress: dict[str, Any]) -> list[str]:
    return [
        f"{label}: baseline {figures(gear['baseline'])} MPa, "
        + (f"best so far {figures(gear['best'])} MPa, " if gear["best"] else "")
        + f"{gear['evaluations']:,} shapes"
        for label, gear in progress.items()
    ]
