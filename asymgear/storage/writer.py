"""Writing a run's folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from asymgear.design.design import Design, load_design
from asymgear.errors import InputError
from asymgear.export.files import write_bytes, write_json, write_text
from asymgear.export.pair_views import PICTURE_FILES, draw_picture, picture_names, warm_up
from asymgear.geometry.pair import Member
from asymgear.pipeline.result import Result
from asymgear.storage.checkpoint import checksum
from asymgear.storage.checkpointer import RunCheckpointer, SavedSearch
from asymgear.storage.folder import (
    CHECKPOINT_FILE,
    DESIGN_FILE,
    REPORT_FILE,
    RESULT_FILE,
    add_to_manifest,
    lock_output,
    manifest_files,
    remove_manifest_files,
    replacing,
)

_OUTLINE_FILES = tuple(f"{member.label}.{suffix}" for suffix in ("csv", "dxf") for member in Member)
RUN_FILES = (RESULT_FILE, DESIGN_FILE, *_OUTLINE_FILES, REPORT_FILE, *PICTURE_FILES, CHECKPOINT_FILE)


def write_run(result: Result, folder: Path, overwrite: bool) -> None:
    """The whole folder of a job that keeps no checkpoint, in place of any earlier run's files."""
    with lock_output(folder, RUN_FILES, overwrite), replacing(folder) as stage:
        write_files(result, stage)


@contextmanager
def new_run(design: Design, folder: Path, overwrite: bool) -> Iterator[RunCheckpointer]:
    """Hold the folder for a search, with its first checkpoint written. Earlier results stay until new ones come.

    A design that is refused on the way leaves no checkpoint.
    """
    with lock_output(folder, RUN_FILES, overwrite):
        fresh = not manifest_files(folder) and not any(
            (folder / name).exists() for name in (DESIGN_FILE, CHECKPOINT_FILE)
        )
        add_to_manifest(folder, [folder / CHECKPOINT_FILE, folder / DESIGN_FILE])
        checkpointer = RunCheckpointer(folder, replace(SavedSearch.of(design), earlier_design=_design_checksum(folder)))
        checkpointer.save()
        if not (folder / RESULT_FILE).exists():
            write_text(folder / DESIGN_FILE, design.to_toml())
        try:
            yield checkpointer
        except InputError:
            (folder / CHECKPOINT_FILE).unlink(missing_ok=True)
            if fresh:
                remove_manifest_files(folder)
            raise


def check_unedited(folder: Path, saved: SavedSearch) -> None:
    """Raise InputError if design.toml was changed since the start, since the run would pass over the change."""
    if _design_checksum(folder) in (None, saved.earlier_design):
        return
    if load_design(folder / DESIGN_FILE) not in (saved.design, load_design(saved.document)):
        raise InputError(
            f"{folder / DESIGN_FILE} was changed after the run began, and the checkpoint is of the design before. "
            "Undo the change, or start a new run with `asymgear optimize`."
        )


def _design_checksum(folder: Path) -> str | None:
    path = folder / DESIGN_FILE
    return checksum(path.read_bytes().hex()) if path.is_file() else None


def load_writers() -> None:
    """Import what `write_files` needs, while there is time to spare."""
    warm_up()
    for module in ("cad.dxf", "cad.points", "report.run"):
        import_module(f"asymgear.export.{module}")


def write_files(result: Result, folder: Path) -> None:
    from asymgear.export.cad.dxf import write_dxf
    from asymgear.export.cad.points import write_outline_csv
    from asymgear.export.report.run import run_report

    write_text(folder / DESIGN_FILE, result.design.to_toml())
    for member in Member:
        outline = result.gears[member].final.outline
        write_outline_csv(outline, folder / f"{member.label}.csv")
        write_dxf(outline, folder / f"{member.label}.dxf")
    pictures = {name: draw_picture(result, name) for name in picture_names(result)}
    for name, png in pictures.items():
        write_bytes(folder / name, png)
    write_text(folder / REPORT_FILE, run_report(result, pictures))
    write_json(folder / RESULT_FILE, result.to_dict())
