"""`asymgear init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from asymgear.cli.options import Force
from asymgear.cli.output import say


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")] = Path("design.toml"),
    force: Force = False,
) -> None:
    """Write a commented design file to start from."""
    from asymgear.api.runs import init

    path = init(file, overwrite=force)
    say(f"Wrote {path}. Edit it, then run: asymgear optimize {shlex.quote(path.as_posix())}")
