"""The rules between a gear's process and the keys of its tools. A value that was refused already is None here."""

from collections.abc import Iterator, Sequence
from typing import Any

from asymgear.design.document import KeyProblem
from asymgear.design.manufacturing_table import tooling_of
from asymgear.geometry.tolerances import Process

_GROUND = "is for an external gear that is hobbed or shaped"
_USES = {
    "wheel_radius": "is for a form-ground gear, or for one whose protuberance is less than its grinding_stock",
    "wire_diameter": 'is for process = "wire-edm"',
    "spark_gap": 'is for process = "wire-edm"',
    "grinding_stock": _GROUND,
    "protuberance": _GROUND,
}


def process_rules(table: Any, names: Sequence[str], ring_last: bool) -> Iterator[KeyProblem]:
    """Refuse a hobbed ring, and a tool's key where no gear, or not the gear that it is given for, has that tool."""
    if table is None or (table.process is None and "process" in table.model_fields_set):
        return
    processes = table.process or (None,) * len(names)
    if ring_last and processes[-1] is Process.HOBBED:
        working = ", ".join(f'"{process}"' for process in (*processes[:-1], Process.SHAPED))
        yield KeyProblem("manufacturing.process", f"a hob cannot cut a ring. Shape it: write [{working}]")
        return
    for key, use in _USES.items():
        if (values := getattr(table, key)) is None:
            continue
        rings = [ring_last and gear == len(names) - 1 for gear in range(len(names))]
        idle = [gear for gear, ring in enumerate(rings) if not _acts(key, table, gear, processes[gear], ring)]
        if len(idle) == len(names):
            yield KeyProblem(f"manufacturing.{key}", f"{use}, and has no effect here. Remove it, or change the process")
            continue
        for gear in idle:
            shaped_ring = rings[gear] and processes[gear] is Process.SHAPED and use is _GROUND
            if values[gear] and (len(set(values)) > 1 or shaped_ring):
                remedy = "Give it 0 in a list of values" if use is _GROUND else "Give one value"
                yield KeyProblem(f"manufacturing.{key}", f"{use}, and has no effect on the {names[gear]}. {remedy}")


def _acts(key: str, table: Any, gear: int, process: Process | None, ring: bool) -> bool:
    pre_cut = process is not None and process.generates and not ring
    if key == "wheel_radius":
        own = tooling_of(table, gear)
        notched = own.protuberance is not None and own.protuberance < (own.grinding_stock or 0.0)
        return process is Process.FORM_GROUND or (pre_cut and notched)
    return pre_cut if _USES[key] is _GROUND else process is Process.WIRE_EDM
