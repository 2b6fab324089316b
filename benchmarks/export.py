"""How the cost of each export format grows with the number of teeth.

Run: python benchmarks/export.py

Each figure is the processor time for all the files of one format, for a pair with a 20-tooth pinion.
The exponent is that of the time against the pair's teeth, between the last two sizes: 1 is linear.
"""

import math
import tempfile
import time
from pathlib import Path

import asymgear
from asymgear.api.export import export_run
from asymgear.export.formats import FORMATS

PINION, GEARS = 20, (60, 250, 1000)


def make_run(teeth: int, folder: Path) -> Path:
    pair = {"teeth": [PINION, teeth], "module": 3, "drive_angle": 30, "coast_angle": 20, "face_width": 30}
    design = {"pair": pair, "load": {"torque": 300}, "search": {"method": "gradient"}}
    asymgear.optimize(asymgear.load_design(design), out=folder)
    return folder


def seconds(run: Path, name: str) -> float:
    start = time.process_time()
    export_run(run, name, overwrite=True)
    return time.process_time() - start


def report(name: str, times: list[float]) -> None:
    exponent = math.log(times[-1] / times[-2]) / math.log((PINION + GEARS[-1]) / (PINION + GEARS[-2]))
    print(f"{name:10}" + "".join(f"{value:10.2f} s" for value in times) + f"{exponent:10.2f}", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        runs = [make_run(teeth, Path(home, str(teeth))) for teeth in GEARS]
        print(f"{'teeth':10}" + "".join(f"{teeth:12}" for teeth in GEARS) + "  exponent")
        rows = []
        for name in FORMATS:
            try:
                seconds(runs[0], name)  # loads the format's libraries
                rows.append([seconds(run, name) for run in runs])
            except asymgear.AsymgearError as error:
                print(f"{name:10}{error}")
            else:
                report(name, rows[-1])
        report("all", [sum(column) for column in zip(*rows, strict=True)])


if __name__ == "__main__":
    main()
