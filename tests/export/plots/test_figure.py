import io
import subprocess
import sys

import matplotlib
import pytest
from PIL import Image

from asymgear.export.plots.figure import Margins, drawing, legend, panels, styled


@drawing
def titled(title):
    figure, (axes,) = panels(1, 2.0)
    axes.plot([0, 1], label=title)
    axes.set_title(title)
    legend(figure)
    return figure


@pytest.mark.filterwarnings("error")
def test_a_users_text_is_never_mathtext_and_may_have_any_letters():
    image = Image.open(io.BytesIO(titled(r"$\frac{ 5$ 歯車")))
    assert (image.format, image.size) == ("PNG", (1350, 300))


def test_the_callers_settings_neither_change_a_picture_nor_are_changed():
    plain = titled("a")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30, "axes.facecolor": "black"}):
        assert titled("a") == plain
        assert (matplotlib.rcParams["font.size"], matplotlib.rcParams["text.parse_math"]) == (30, True)


def test_panels_keep_their_margins_in_reading_order():
    with styled():
        figure, grid = panels(2, 5.0, rows=2, margins=Margins(1, 1, 1, 1, 1, 1))
    inches = [pytest.approx([length / figure.dpi for length in axes.bbox.bounds]) for axes in grid]
    assert inches == [[1, 3, 3, 1], [5, 3, 3, 1], [1, 1, 3, 1], [5, 1, 3, 1]]


def test_matplotlib_is_loaded_late_and_pyplot_never():
    script = (
        "import sys, asymgear.export.report.run; from asymgear.export.plots.run import warm_up; "
        "assert 'matplotlib' not in sys.modules; warm_up(); "
        "assert 'matplotlib' in sys.modules and 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
