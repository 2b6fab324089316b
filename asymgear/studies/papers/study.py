"""Recomputing the papers, and writing their values beside ours."""

import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from os import PathLike
from queue import Empty, SimpleQueue

from asymgear.errors import InputError
from asymgear.export.files import json_bytes
from asymgear.parallel.worker import Worker, worker_count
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
        raise InputError(f'paper: "{text}" fits more than one: {names}. Give more of the name.')
    raise InputError(f'paper: there is none named "{text}". The papers are {names}.')


def _computed(papers: Sequence[Paper], draw: bool, progress: Reporter | None) -> Reproduction:
    results = {}
    with closing(compute(papers, draw)) as events:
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


Events = Generator[PaperProgress | PaperResult, None, None]


def compute(papers: Sequence[Paper], draw: bool) -> Events:
    """Each paper's steps and then its result; those of different papers may be interleaved."""
    if len(papers) > 1 and worker_count(None) > 1:
        yield from _side_by_side(papers, draw)
        return
    for paper in papers:
        yield from _events(paper, draw)


def _events(paper: Paper, draw: bool) -> Events:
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


def _side_by_side(papers: Sequence[Paper], draw: bool) -> Events:
    waiting: SimpleQueue[Paper] = SimpleQueue()
    arrivals: SimpleQueue[PaperProgress | PaperResult | Exception] = SimpleQueue()
    for paper in papers:
        waiting.put(paper)

    def follow(worker: Worker) -> None:
        try:
            with suppress(Empty):
                while True:
                    for event in worker.stream(_events, (waiting.get_nowait(), draw), _HANG_LIMIT):
                        arrivals.put(event)
        except Exception as error:
            arrivals.put(error)

    with ExitStack() as stack:
        for _ in range(_WORKERS):
            threading.Thread(target=follow, args=(stack.enter_context(closing(Worker())),), daemon=True).start()
        missing = len(papers)
        while missing:
            try:
                arrival = arrivals.get(timeout=0.5)  # an endless wait is deaf to Ctrl-C on Windows
            except Empty:
                continue
            if isinstance(arrival, Exception):
                raise arrival
            missing -= isinstance(arrival, PaperResult)
            yield arrival
