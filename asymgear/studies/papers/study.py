"""Recomputing the papers, and writing their values beside ours."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from os import PathLike

from asymgear.errors import InputError
from asymgear.export.files import json_bytes
from asymgear.parallel.pool import Task, run_parallel
from asymgear.parallel.worker import worker_count
from asymgear.storage.folder import StudyFiles
from asymgear.studies.papers import direct_design, downsizing, geometry_2000, lantern, rating
from asymgear.studies.papers.paper import Paper, Sketch
from asymgear.studies.papers.report import html_report, markdown_report, picture_file
from asymgear.studies.papers.result import PaperResult, Picture, Reproduction, Section

PAPERS = (rating.PAPER, direct_design.PAPER, geometry_2000.PAPER, downsizing.PAPER, lantern.PAPER)
_FILES = ("reproduce.json", "report.md", "report.html")

Reporter = Callable[[str, float, str], None]


def reproduce(
    paper: str | None = None,
    *,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    progress: Reporter | None = None,
) -> Reproduction:
    """Recompute the numerical results of one paper, or of all five, from the shipped design files.

    `paper` is a name, or a part that only one name has. With `out`, the rows are written there as JSON, Markdown and
    HTML, with the pictures. `progress` is told a paper's name, the share of its tables that is done, and the last one.
    """
    chosen = PAPERS if paper is None else (paper_named(paper),)
    names = [*_FILES, *(picture_file(each.name, name) for each in chosen for name in each.pictures)]
    files = None if out is None else StudyFiles.reserved(out, names, overwrite)
    result = _computed(chosen, files is not None, progress)
    return result if files is None else replace(result, files=files.write(_contents(result)))


def paper_named(text: str) -> Paper:
    wanted = "-".join(text.casefold().replace("_", " ").split())
    found = [paper for paper in PAPERS if wanted and wanted in paper.name]
    if len(found) == 1:
        return found[0]
    names = ", ".join(paper.name for paper in found or PAPERS)
    if found:
        raise InputError(f'"{text}" fits more than one: {names}. Give more of the name.', key="paper")
    raise InputError(f'there is none named "{text}". The papers are {names}.', key="paper")


def _computed(papers: Sequence[Paper], draw: bool, progress: Reporter | None) -> Reproduction:
    results = {}
    tasks = [Task(_events, (paper, draw), _HANG_LIMIT) for paper in papers]
    with closing(run_parallel(tasks, min(_WORKERS, worker_count(None)))) as events:
        for event in events:
            if isinstance(event, PaperResult):
                results[event.name] = event
            elif progress is not None:
                progress(event.paper, event.share, event.section)
    return Reproduction(tuple(results[paper.name] for paper in papers))


def _contents(result: Reproduction) -> list[bytes]:
    reports = (markdown_report(result).encode(), html_report(result).encode())
    return [json_bytes(result.to_dict()), *reports, *(each.png for paper in result.papers for each in paper.pictures)]


_WORKERS = 2  # more would end no sooner than the longest paper
_HANG_LIMIT = 1800.0  # seconds; a table takes about a minute


@dataclass(frozen=True)
class PaperProgress:
    paper: str
    share: float
    section: str


def _events(paper: Paper, draw: bool) -> Iterator[PaperProgress | PaperResult]:
    sections: list[Section] = []
    pictures: dict[str, Picture] = {}
    yield PaperProgress(paper.name, 0.0, "")
    for part in paper.parts():
        if not isinstance(part, Sketch):
            sections.append(part)
            yield PaperProgress(paper.name, len(sections) / paper.sections, part.title)
        elif draw:
            pictures[part.name] = Picture(part.name, part.title, part.caption, part.draw())
    drawn = tuple(pictures[name] for name in paper.pictures if draw)
    yield PaperResult(paper.name, paper.citation, paper.remarks, tuple(sections), drawn)
