import io

from rich.console import Console

from asymgear.cli import output
from asymgear.cli.output import show_tables
from asymgear.export.tables.table import Table


def test_a_narrow_terminal_loses_no_digit_and_reads_no_markup(monkeypatch):
    screen = io.StringIO()
    monkeypatch.setattr(output, "stdout", Console(file=screen, width=24))
    show_tables([Table("[red]", ("", "a", "b"), (("name of a row", "123456.789", "123456.789"), ("[b]",)))])
    text = screen.getvalue()
    assert sum(map(str.isdigit, text)) == 18
    assert "[red]" in text and "[b]" in text
