import json
import math
import re
from dataclasses import replace

import pytest

from asymgear.cli.app import main
from asymgear.errors import InputError
from asymgear.geometry.flank import Side
from asymgear.studies.papers import study, turboprop
from asymgear.studies.papers.case import MODULUS, Case, contact_stress
from asymgear.studies.papers.study import PAPERS, paper_named, reproduce

KEYS = {"paper", "quantity", "published", "ours", "status", "note", "tolerance", "assumed"}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *((paper.name, paper.name) for paper in PAPERS),
        ("rating", "kapelevich-shekhtman-rating"),
        ("Direct Design", "kapelevich-direct-design"),
        ("2000", "kapelevich-2000-geometry"),
        ("di_francesco", "di-francesco-marini-1997"),
        ("ali", "alipiev-involute-lantern"),
    ],
)
def test_a_part_of_a_name_is_enough(text, name):
    assert paper_named(text).name == name


@pytest.mark.parametrize(
    ("text", "message"), [("kapelevich", "more than one"), ("litvin", "none named.*alipiev"), (" ", "none named")]
)
def test_other_names_are_refused_and_leave_no_folder(text, message, tmp_path, capsys):
    assert main(["reproduce", text]) == 2
    assert re.search(message, capsys.readouterr().err)
    assert not list(tmp_path.iterdir())


def test_the_command_writes_what_it_prints(tmp_path, capsys):
    assert main(["reproduce", "lantern", "--json"]) == 0
    document, folder = json.loads(capsys.readouterr().out), tmp_path / "runs" / "reproduce"
    assert json.loads((folder / "reproduce.json").read_text()) == document
    assert all(set(row) == KEYS and row["status"] == "agrees" for row in document["rows"])
    (ratio,) = (row for row in document["rows"] if "contact ratio" in row["quantity"])
    assert ratio["ours"] == pytest.approx(7 * math.tan(math.radians(43)) / math.tau)
    markdown, html = ((folder / name).read_text(encoding="utf-8") for name in ("report.md", "report.html"))
    (picture,) = re.findall(r"!\[.*\]\((.*)\)", markdown)
    assert (folder / picture).read_bytes().startswith(b"\x89PNG")
    assert markdown.count("| agrees |") == html.count("<td>agrees</td>") + 1 == len(document["rows"]) + 1
    assert "data:image/png" in html


def test_the_tables_are_printed(capsys):
    assert main(["reproduce", "lantern", "--out", "here"]) == 0
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("Tolerances", "pressure angle", "1.0389007", "Results: here"))


def test_an_earlier_picture_is_kept_and_nothing_is_computed(tmp_path):
    (tmp_path / "kapelevich-shekhtman-rating-face.png").write_text("mine")
    with pytest.raises(InputError, match="already exists"):
        reproduce(out=tmp_path, progress=lambda *_: pytest.fail("the work began"))


@pytest.mark.parametrize("paper", PAPERS, ids=lambda paper: paper.name)
def test_listing_a_papers_contents_builds_no_gears(paper, monkeypatch):
    monkeypatch.setattr(Case, "model", property(lambda _: pytest.fail("the work began")))
    sections, pictures = paper.contents()
    assert sections
    assert len({picture.name for picture in pictures}) == len(pictures) > 0


def test_a_dependence_is_solved_with_the_other_input():
    value = Case("rating").value(contact_stress, MODULUS)
    assert dict(value.otherwise)[MODULUS] == pytest.approx(value.ours * math.sqrt(200 / 206))


def test_the_generators_sets_are_the_same_gears():
    first, second = (Case(f"generator-{number}").pair for number in (1, 2))
    assert first.contact_ratio(Side.DRIVE) == pytest.approx(1.2, abs=0.001)
    assert [gear.tip_circle for gear in first.gears] == pytest.approx([gear.tip_circle for gear in second.gears])


def test_the_virtual_gears_have_the_helical_sets_force_and_contact():
    case, helix = Case("generator-virtual"), math.radians(14.5)
    force = 77 * 745.7 / (27000 * math.pi / 30) / (0.07425 * 17 / 96)
    assert case.model.design.load.torque / case.pair.gears[0].pitch_radius == pytest.approx(force, rel=1e-3)
    base_helix = math.asin(math.sin(helix) * math.cos(math.radians(20)))
    assert case.pair.contact_ratio(Side.DRIVE) == pytest.approx(1.37 / math.cos(base_helix) ** 2, abs=0.001)


def test_the_earlier_papers_ring_angles_differ_and_the_later_ones_agree():
    def statuses(rows):
        return {row.status for row in rows if "angle" in row.quantity}

    assert statuses(turboprop.geometry_paper_rows()) == {"differs"}
    assert statuses(turboprop.direct_design_rows()) == {"agrees"}


@pytest.mark.slow
@pytest.mark.parametrize("paper", PAPERS, ids=lambda paper: paper.name)
def test_every_paper_in_full(paper, tmp_path):
    shares = []
    result = reproduce(paper.name, out=tmp_path, progress=lambda _, share, __: shares.append(share))
    rows = result.to_dict()["rows"]
    assert shares == sorted(set(shares))
    assert shares[-1] == 1
    assert len({row["quantity"] for row in rows}) == len(rows)
    assert all(path.stat().st_size for path in result.files)
    assert all(row["note"] and "is not known" not in row["note"] for row in rows if row["status"] != "agrees")
    assert all(row["status"] == "not comparable" for row in rows if "vibration" in row["quantity"])
    assert sum("guards off" in row["quantity"] for row in rows) == sum("guards on" in row["quantity"] for row in rows)


def test_two_workers_give_the_rows_of_one_process(monkeypatch):
    monkeypatch.setattr("asymgear.studies.papers.study.worker_count", lambda _: 2)
    first = paper_named("lantern")
    monkeypatch.setattr(study, "PAPERS", (first, replace(first, name="again")))
    results = {paper.name: paper for paper in reproduce().papers}
    assert results["again"].rows == results[first.name].rows == reproduce("lantern").papers[0].rows
