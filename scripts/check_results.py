"""Check the installed asymgear against known values, in the current folder. It needs no test library."""

import io
import json
import math
from contextlib import redirect_stdout, suppress
from importlib import import_module
from pathlib import Path

import asymgear
from asymgear.cli import app
from asymgear.examples import example_path
from asymgear.pipeline.known_case import solve_known_case

POUND_FORCE_INCH = 0.45359237 * 9.80665 * 25.4  # N·mm, by definition


def command(*arguments: str) -> str:
    with redirect_stdout(io.StringIO()) as printed:
        assert app.main(arguments) == 0, arguments
    return printed.getvalue()


def main() -> None:
    (stress,) = solve_known_case()
    print(f"The standard pinion has {stress:.1f} MPa.")

    standard = str(example_path("standard"))
    design = asymgear.load_design(standard, {"load.torque": "1000 lbf*in", "pair.module": "0.1 in"})
    assert math.isclose(design.load.torque, 1000 * POUND_FORCE_INCH), design.load.torque
    assert math.isclose(design.pair.module, 2.54), design.pair.module

    with suppress(asymgear.InputError):
        asymgear.load_design(standard, {"pair.drive_angle": 0})
        raise AssertionError("A pressure angle of 0 was accepted.")

    assert "--workers" in command("optimize", "--help")
    settings = "--set", "search.method=gradient", "--set", "load.speed=1500"
    assert "Root stress" in command("optimize", standard, "--out", "run", "--workers", "1", *settings)
    pinion = json.loads(Path("run/result.json").read_bytes())["pinion"]
    assert math.isclose(pinion["baseline"]["tensile"], stress, rel_tol=1e-6), pinion["baseline"]
    assert 0.8 * stress < pinion["optimized"]["tensile"] < 0.9 * stress, pinion["optimized"]  # independently: 0.855
    assert "data:image/png" in Path("run/report.html").read_text(encoding="utf-8")

    files = asymgear.export_run("run", "step,dxf-arcs,svg,datasheet").files
    assert all(file.stat().st_size for file in files)
    assert "MANIFOLD_SOLID_BREP" in Path("run/export/pinion.step").read_text(encoding="ascii")
    import_module("asymgear.parallel.cluster")


if __name__ == "__main__":
    main()
